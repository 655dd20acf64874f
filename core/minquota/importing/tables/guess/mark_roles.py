"""The role of each column in a table that has a column for each candidate.

A header can mislead, since people are called Ward and projects Other. So the plain cases come
first, and each of the others is a candidate only if it is marked as they are.
"""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from minquota.importing.cells import is_mark, mark_value
from minquota.importing.options import Role
from minquota.importing.refusal import roles
from minquota.importing.tables.guess.content import Content
from minquota.importing.tables.guess.roles import (
    IDS,
    WHICH_NUMBERS,
    assume_no_votes,
    is_figures,
    label_role,
)
from minquota.importing.tables.guess.state import Guess
from minquota.importing.words import Topic, makes_void, plain_words
from minquota.model.arrays import Ints
from minquota.model.contest import MAX_CANDIDATES
from minquota.runtime.notice import NoticeKind

TAKEN_FOR_UNMARKED_CANDIDATE = NoticeKind(
    "taken-for-unmarked-candidate",
    "Column {label} is empty, and is read as a candidate whom nobody marked.",
    remedies=roles("ignore"),
)
TAKEN_FOR_ROW_SUMS = NoticeKind(
    "taken-for-row-sums", "Column {label} adds up the marks of each row, and is ignored."
)
WRONG_ROW_SUM = NoticeKind(
    "wrong-row-sum",
    "This is not the number of marks in its row. Correct it or ignore the column, unless it "
    "says how many ballots each row stands for.",
    remedies=roles("ignore", "count"),
)
TAKEN_FOR_CANDIDATE = NoticeKind(
    "taken-for-candidate",
    "Column {label} holds marks, so it is read as a candidate.",
    remedies=roles("ignore"),
)
TAKEN_FOR_NO_CANDIDATE = NoticeKind(
    "taken-for-no-candidate",
    "Column {label} is not read as a candidate.",
    remedies=roles("candidate"),
)
CANDIDATE_OR_LABEL = NoticeKind(
    "candidate-or-label",
    "This column has a 1 in every row. It could be a candidate whom everybody approves, or "
    "describe the ballots. Say which.",
    remedies=roles("candidate", "precinct", "ignore"),
)
CANDIDATE_OR_QUESTION = NoticeKind(
    "candidate-or-question",
    "This column could be a candidate, or a question of its own with yes and no. Say which.",
    remedies=roles("ignore", "candidate"),
)
ONE_OF_THESE = NoticeKind(
    "one-of-these",
    "Every ballot marks exactly one of this column and those beside it. Say whether it is a "
    "candidate, or answers another question.",
    remedies=roles("ignore", "candidate"),
)
MARKED_BY_ALL = NoticeKind(
    "marked-by-all",
    "Column {label} is marked on every ballot, and is read as a candidate whom everybody approves.",
    remedies=roles("ignore"),
)
CANDIDATE_OR_WEIGHT = NoticeKind(
    "candidate-or-weight",
    "This column could be a candidate, or say how much each ballot counts. Say which.",
    remedies=roles("candidate", "weight"),
)

_FIELD = re.compile(r"\w+?(_+|/)(?=\w)")
_EMPTY_FIELD = re.compile(r"\b(id|by|status|url)$")
_ALSO_FIRST_NAMES = ("mark", "marks")
_ALSO_SURNAMES = ("ward", "branch", "place", "box", "mesa", "no", "table")
_AMOUNTS = (Topic.COUNT, Topic.WEIGHT)
_LABELS = (*_AMOUNTS, *IDS, Topic.PRECINCT, Topic.ASIDE, Topic.TOTAL)
_TOO_MANY_TO_AGREE = 20  # so many voters hardly ever all approve one candidate
_ROWS_JUDGED, _FEW_KINDS = 2_000, 8  # of ballot; two or three parties do split the voters exactly


class _Plain:
    """Columns of marks, ranks or scores under a plain name."""

    def __init__(self, guess: Guess, positions: Sequence[int]) -> None:
        self.contents = guess.at(positions)
        self.first = min(positions, default=len(guess.contents))
        self.last = max(positions, default=0)
        # The usual marks, and the usual start of a header, are those of more than half of them.
        marked = [content.yes_marks for content in self.contents if content.yes_marks]
        uses = Counter(mark for own in marked for mark in own)
        self._marks = {mark for mark in uses if 2 * uses[mark] > len(marked)}
        # Beside people with two names, or numbered projects, a word such as Ward is no name.
        self.have_one_name = not positions or any(c.header.isalpha() for c in self.contents)
        fields = Counter(map(_field_of, self.contents))
        self._field = next((f for f in fields if 2 * fields[f] > len(positions)), None)

    def surround(self, position: int) -> bool:
        return self.first < position < self.last

    def are_marked_unlike(self, content: Content) -> bool:
        """As a column of 1s is where the ballots have crosses."""
        return bool(self._marks and content.yes_marks) and self._marks.isdisjoint(content.yes_marks)

    def are_unlike(self, position: int, content: Content) -> bool:
        """As Paid is, with its Yes and No beside crosses, or form_complete beside vote___1."""
        in_words = all(len(mark) > 1 for mark in content.yes_marks)
        is_by_a_program = content.full and content.numbers and not self.surround(position)
        if self.are_marked_unlike(content) and content.marks and (in_words or is_by_a_program):
            return True
        is_code = self._field or ("_" in content.header and content.header.islower())
        return bool(is_code) and self._field not in (None, _field_of(content))

    def could_hold(self, content: Content) -> bool:
        """Whether most of them hold ranks or scores, and this column's are in the same range."""
        graded = [other.column for other in self.contents if other.numbers and not other.marks]
        if not content.numbers or 2 * len(graded) <= len(self.contents):
            return False
        highest = max(len(self.contents) + 1, *(other.amounts().max() for other in graded))
        return bool(content.column.amounts().max() <= highest)


def _field_of(content: Content) -> str:
    return found[0] if (found := _FIELD.match(content.header)) else ""


def _is_name(content: Content) -> bool:
    return content.name_like and not content.header.endswith("?")


def guess_mark_roles(guess: Guess) -> None:
    if guess.question.titled and guess.question.positions:
        # Headers such as "Question [Ada]" name the candidates, and no other column is one.
        guess.roles |= dict.fromkeys(guess.question.positions, Role.CANDIDATE)
    else:
        _find_candidates(guess)
    # What is left describes the ballots, or adds up their marks.
    for position, content in guess.undecided().items():
        may_be_sums = is_figures(content) or (content.numbers and content.topic is Topic.TOTAL)
        wrong = _wrong_sums(guess, position) if may_be_sums and not label_role(content) else None
        if wrong is not None and not len(wrong):
            guess.assume(position, Role.IGNORE, TAKEN_FOR_ROW_SUMS)
        elif wrong is not None and content.topic is Topic.TOTAL:
            guess.ask(WRONG_ROW_SUM, position, int(wrong[0]))
        else:
            assume_no_votes(guess, position)


def _find_candidates(guess: Guess) -> None:
    # 1. Marks, ranks or scores under a plain name are a candidate's, if they are all alike.
    named = [i for i in guess.question.positions if _is_name(guess.contents[i])]
    plain, apart = _Plain(guess, named), _marked_once_by_all(guess)
    for position in named:
        if plain.are_unlike(position, guess.contents[position]):
            guess.ask(CANDIDATE_OR_QUESTION, position)
        elif position in apart and len(apart) > 1:
            guess.ask(ONE_OF_THESE, position)
        else:
            guess.assume(position, Role.CANDIDATE, MARKED_BY_ALL if position in apart else None)

    # 2. Under any other header, they are a candidate's only if they are like those.
    plain = _Plain(guess, guess.having(Role.CANDIDATE))
    for position, content in guess.undecided().items():
        if not content.marks and not content.name_like and plain.could_hold(content):
            if content.topic not in _LABELS:
                guess.assume(position, Role.CANDIDATE, TAKEN_FOR_CANDIDATE)
            elif plain.surround(position) or _may_be_surname(position, content, plain):
                guess.ask(WHICH_NUMBERS, position)
        elif content.mostly_marks:
            _judge_marks(guess, position, content, plain)

    # 3. A column without a known mark may still be a candidate, who must not be dropped.
    plain = _Plain(guess, guess.having(Role.CANDIDATE))
    free = {position: content for position, content in guess.undecided().items() if content.header}
    others = {i for i, content in enumerate(guess.contents) if not content.empty}
    others.difference_update(guess.having(Role.CANDIDATE))
    for position, content in free.items():
        is_among = plain.surround(position)
        # An empty column beyond those that describe the ballot is one more of them.
        between = (*range(position, plain.first), *range(plain.last, position))
        is_beside = not plain.contents or others.isdisjoint(between)
        is_field = _EMPTY_FIELD.search(plain_words(content.header))
        if content.empty and _is_name(content) and (is_among or (is_beside and not is_field)):
            guess.assume(position, Role.CANDIDATE)
        elif content.empty and (is_among or _may_be_surname(position, content, plain)):
            guess.assume(position, Role.CANDIDATE, TAKEN_FOR_UNMARKED_CANDIDATE)
        elif content.empty and _is_name(content):
            guess.assume(position, Role.IGNORE, TAKEN_FOR_NO_CANDIDATE)
        elif _may_be_odd_marks(content, position, is_among):
            guess.assume(position, Role.CANDIDATE)  # reading it asks what they mean


def _marked_once_by_all(guess: Guess) -> list[int]:
    """The first or last few columns of marks, if each ballot marks one of them, as of M and F."""
    if len(guess.body) < _TOO_MANY_TO_AGREE:
        return []
    named = [i for i, content in enumerate(guess.contents) if content.marks and _is_name(content)]
    for side in (named[::-1], named):
        sums = np.zeros(len(guess.body), np.int8)
        for count, content in enumerate(guess.at(side[: len(side) // 2]), 1):
            sums += content.column.where(mark_value)
            if sums.max() > 1:
                break
            if sums.all():
                others = (c.column.where(mark_value)[:_ROWS_JUDGED] for c in guess.at(side[count:]))
                kinds = set(zip(*others, strict=True))
                return side[:count] if len(kinds) >= _FEW_KINDS else []
    return []


def _may_be_surname(position: int, content: Content, plain: _Plain) -> bool:
    """Labels stand before the candidates, so Ward after them may well be one of them."""
    words = plain_words(content.header)
    is_surname = words in _ALSO_SURNAMES and position > plain.first and plain.have_one_name
    is_fuller = content.full and not any(other.full for other in plain.contents)
    return words in _ALSO_FIRST_NAMES or (is_surname and not is_fuller)


def _may_be_odd_marks(content: Content, position: int, is_among: bool) -> bool:
    sample = content.sample
    is_sums = content.numbers and content.topic is Topic.TOTAL
    if content.empty or is_sums or label_role(content) or is_figures(content):
        return False
    if is_among or (content.full and (position == 0 or content.unique) and len(sample) > 1):
        return is_among  # at the edge, these are ids or voters
    if any(map(is_mark, sample)) and not content.lists:
        return True
    if content.full and content.codes and len(sample) == 1:
        return False  # the same code on every ballot, such as the poll's
    return len(sample) <= 3 and max(map(len, sample)) <= (2 if content.full else 12)


def _judge_marks(guess: Guess, position: int, content: Content, plain: _Plain) -> None:
    """For marks under a question, or under a header such as Ward, Count or Total."""
    topic, at_edge = content.topic, not plain.surround(position)
    is_total = topic is Topic.TOTAL and content.numbers
    is_yes_and_no = content.full and all(len(text) > 1 for text in content.sample)
    is_void_flag = topic is Topic.FLAG and makes_void(content.header, "yes")
    if is_void_flag or makes_void(content.header, "no"):
        guess.assume(position, Role.IGNORE)  # it is asked about later, if some ballots are void
    elif topic is Topic.FLAG:
        guess.ask(CANDIDATE_OR_QUESTION, position)
    elif _is_lone_question(guess, content):
        guess.assume(position, Role.IGNORE, TAKEN_FOR_NO_CANDIDATE)
    elif _is_name(content):
        guess.assume(position, Role.CANDIDATE)  # who has only dashes
    elif is_total and not (content.marks and len(_wrong_sums(guess, position))):
        return  # it is checked once all candidates are known
    elif topic in _LABELS and not content.marks and label_role(content):
        assume_no_votes(guess, position)  # wards 1, 1, 2 only resemble marks with a slip
    elif _is_by_another_hand(content, plain):
        assume_no_votes(guess, position, TAKEN_FOR_NO_CANDIDATE)
    elif topic in _LABELS and content.all_ones:
        # This is Ward 1, a count of 1, or a candidate whom everybody approves.
        may_be_name = plain_words(content.header) in _ALSO_SURNAMES and plain.have_one_name
        if not at_edge or (may_be_name and len(guess.body) < _TOO_MANY_TO_AGREE):
            guess.ask(CANDIDATE_OR_LABEL, position)
        else:
            assume_no_votes(guess, position, TAKEN_FOR_NO_CANDIDATE)
    elif at_edge and is_yes_and_no and (topic is Topic.ASIDE or plain.are_marked_unlike(content)):
        guess.ask(CANDIDATE_OR_QUESTION, position)
    elif at_edge and _could_be_weights(content, plain):
        guess.ask(CANDIDATE_OR_WEIGHT, position)
    elif position == 0 and topic in IDS and content.full and content.unique:  # the ids 0 and 1
        assume_no_votes(guess, position, TAKEN_FOR_NO_CANDIDATE)
    else:
        guess.assume(position, Role.CANDIDATE, TAKEN_FOR_CANDIDATE)


def _is_lone_question(guess: Guess, content: Content) -> bool:
    """As "Are you a member?" is among names. Where most are questions, they are the proposals."""
    marked = [other.header.endswith("?") for other in guess.contents if other.mostly_marks]
    return content.header.endswith("?") and 2 * sum(marked) < len(marked)


def _is_by_another_hand(content: Content, plain: _Plain) -> bool:
    """Whether every row has a mark unlike the voters', as a clerk's "yes" under Valid is."""
    is_label = content.topic in (Topic.ASIDE, Topic.NOBODY, Topic.PRECINCT)
    is_label |= content.topic in _AMOUNTS and content.all_ones
    return is_label and content.full and plain.are_marked_unlike(content)


def _could_be_weights(content: Content, plain: _Plain) -> bool:
    """Whether 1s and 0s could be weights or counts. A row with marks never has a count of 0."""
    if content.topic not in _AMOUNTS or not (content.full and content.numbers):
        return False
    is_zero = content.column.amounts() == 0
    has_marks = any(other.column.amounts()[is_zero].any() for other in plain.contents)
    return content.topic is Topic.WEIGHT or not has_marks


def _wrong_sums(guess: Guess, position: int) -> Ints:
    """The ballots for which this column is not the sum of their marks."""
    if guess.body.columns[position].distinct > MAX_CANDIDATES:
        return np.arange(len(guess.body))
    columns = (guess.body.columns[i] for i in guess.having(Role.CANDIDATE) if i != position)
    sums = sum(column.amounts() for column in columns)
    return np.flatnonzero(guess.body.columns[position].amounts() != sums)
