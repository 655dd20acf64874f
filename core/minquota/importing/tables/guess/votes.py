"""Lists the sets of columns that could hold a table's votes, each as a question.

Two things speak for a question: the kind of answers that it has, and the share of the ballots that
it explains. A table is opened only if one question clearly beats every other.
"""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from minquota.importing import words
from minquota.importing.cells import ORDINAL, is_mark
from minquota.importing.contests import Answers, Question
from minquota.importing.options import Layout, Role
from minquota.importing.tables.guess.content import (
    FILLERS,
    Content,
    is_free_text,
    share_filled,
    share_named,
    share_names,
)
from minquota.importing.tables.guess.state import Guess
from minquota.importing.words import Topic
from minquota.model.names import name_key

_ROWS_JUDGED, _MOST_GRADES = 200, 12
_FEW_ROWS = 6  # in fewer, names need not recur
_NUMBERED = (Topic.CHOICE, Topic.RANK)
_PREFIXED = re.compile(r"(?P<question>.+?)(: | - |/)\S.*", re.S)
_HEADS_A_CANDIDATE = re.compile(r"andid|andyd|option|proje|nominee|choice [a-z]$", re.I)
_NUMBERED_QUESTION = re.compile(r"q|question|frage|pytanie|pregunta|domanda|vraag")

Columns = dict[int, Content]


def find_questions(guess: Guess) -> list[Question]:
    """From left to right, and only those that agree with the user's layout and roles."""
    layout, free = guess.options.layout, guess.undecided()
    if layout is not Layout.MARKS and guess.having(Role.NAMES):
        headless = {i: content for i, content in free.items() if not content.header}
        return [_in_names(guess, _completed(guess, headless, guess.having(Role.NAMES)))]
    may_have_marks = layout in (None, Layout.MARKS)
    may_have_names = layout is not Layout.MARKS if layout else not guess.having(Role.CANDIDATE)

    # The headers that say most go first, and each column belongs to one kind of question.
    found = _numbered_choices(guess, free) if may_have_names else []
    found += _grids(guess, _without(free, found)) if may_have_marks else []
    free = _without(free, found)
    loose = _loose_marks(guess, free) if may_have_marks else None
    if loose and (loose.answers > Answers.STRAY or guess.body.headers[loose.positions[0]]):
        free = _without(free, [loose])  # but a lone X without a header may be a list's last name
    found += _named(guess, free) if may_have_names else []
    found = _beside_loose_marks(guess, loose, found) if loose else found
    return sorted(found, key=lambda question: question.positions)


def _without(free: Columns, questions: list[Question]) -> Columns:
    taken = {position for question in questions for position in question.positions}
    return {position: content for position, content in free.items() if position not in taken}


def _in_marks(guess: Guess, name: str, positions: list[int], answers: Answers) -> Question:
    name, share = name or guess.name_for(positions), share_filled(guess.at(positions))
    return Question(name, Layout.MARKS, tuple(positions), answers, share)


def _grids(guess: Guess, free: Columns) -> list[Question]:
    """One for each question whose columns have headers such as "Question [Ada]"."""
    questions, headers = [], {position: content.header for position, content in free.items()}
    for name, positions in words.by_question(headers, words.IN_GRID).items():
        used = [content for content in guess.at(positions) if not content.empty]
        answers = Answers.SINGLE  # ratings in words, or marks that we do not know
        if all(content.mostly_marks or content.mostly_numbers for content in used):
            are_clear = guess.graded or len(used) == 1 or all(content.marks for content in used)
            answers = Answers.SEVERAL if are_clear else Answers.LIKELY
        if len(positions) > 1 or name == words.GRID_QUESTION:  # alone, "Ada [Green]" is just a name
            questions.append(_in_marks(guess, name, positions, answers))
    return questions


def _loose_marks(guess: Guess, free: Columns) -> Question | None:
    """All other columns of marks, ranks or scores, as the candidates of one question."""
    marked = [position for position, content in free.items() if _is_marked(content)]
    graded = _graded(guess, free, marked)
    # Not a question of its own, or a label such as Ward with its 1s and 2s.
    names = [
        content
        for content in guess.at(marked)
        if not content.header.endswith("?") and content.topic is not Topic.MARK
        if content.name_like or (content.marks and not content.all_ones)
    ]
    positions = sorted({*marked, *graded, *([] if len(names) > 1 else _oddly_marked(free))})
    if len(positions) < 2:
        answers = Answers.STRAY
    elif len(names) > 1 or guess.graded:
        answers = Answers.SEVERAL
    else:
        answers = Answers.LIKELY if graded else Answers.SINGLE
    return replace(_in_marks(guess, "", positions, answers), titled=False) if positions else None


def _is_marked(content: Content) -> bool:
    """Whether the column holds marks. Ids from 1 up, and names such as X, do not count."""
    if content.marks:
        return content.echoes or not set(content.sample) <= FILLERS
    is_label = content.topic in (Topic.ID, Topic.VOTER, Topic.CANDIDATE)
    is_names = content.names_or_fillers or (content.asks and content.lists)
    return content.mostly_marks and not is_label and not is_names


def _graded(guess: Guess, free: Columns, marked: list[int]) -> list[int]:
    """The columns of ranks or scores. A few numbers beside more columns of marks are not that."""
    numeric = [
        position
        for position, content in free.items()
        if content.mostly_numbers and content.header and content.name_like
        if position not in marked and (content.numbers or not content.lists)
    ]
    if not numeric:
        return []
    amounts = {i: free[i].column.amounts()[free[i].column.codes != 0] for i in (*marked, *numeric)}
    highest = sorted(max(1, own.max()) for own in amounts.values())
    usual = highest[(len(highest) - 1) // 2]

    def stands_out(position: int) -> bool:
        """As the number of the row does, or the year of birth."""
        own = amounts[position]
        if position == 0 and free[0].serial and own.max() > max(highest[:-1], default=0):
            return True
        is_varied = len(np.unique(own[own > 0])) > 1  # and not just 0 or the project's cost
        is_far_above = own.min() > max(2 * usual, 12) or own.max() > 20 * usual
        return is_varied and bool(is_far_above) and not guess.options.earlier_release

    numeric = [position for position in numeric if not stands_out(position)]
    names = [content for content in guess.at(marked) if content.name_like]
    # A lone column of lists, or one under a question, has the numbers of candidates.
    is_names = len(numeric) == 1 and not names and (free[numeric[0]].asks or free[numeric[0]].lists)
    are_few = len(numeric) <= sum(content.marks for content in names)
    return [] if (is_names or are_few) and not guess.graded else numeric


def _oddly_marked(free: Columns) -> list[int]:
    """Columns whose shared texts are unknown marks or grades, as opposed to names.

    A ballot seldom names a candidate twice, but it repeats its marks all the time.
    """
    texts = {
        position: content
        for position, content in free.items()
        if content.header and content.topic is None and content.column.distinct <= _MOST_GRADES
        if not (content.mostly_numbers or content.mostly_marks or content.combines)
        if not (content.times or content.emails)
    }
    uses = Counter(key for content in texts.values() for key in content.names)
    shared = {i: each for i, each in texts.items() if any(uses[key] > 1 for key in each.names)}
    keys = set().union(*(content.names for content in shared.values()))
    columns = (content.column.as_texts(slice(_ROWS_JUDGED)).tolist() for content in shared.values())
    rows = [[k for k in map(name_key, row) if k in keys] for row in zip(*columns, strict=True)]
    repeats_often = 3 * sum(len(set(row)) < len(row) for row in rows) >= len(rows)
    are_marks = len(keys) < len(shared) or repeats_often or all(map(ORDINAL.fullmatch, keys))
    return list(shared) if are_marks else []


def _beside_loose_marks(guess: Guess, loose: Question, others: list[Question]) -> list[Question]:
    """Ranks the columns of marks lower if another question has headers that speak of votes."""
    if loose.answers is Answers.STRAY:
        return [loose, *others]
    others = [other for other in others if not _may_be_candidate(guess, other, loose)]
    headed = (
        other.answers
        for other in others
        if other.layout is Layout.MARKS
        or words.speaks_of_votes(guess.body.headers[other.positions[0]])
        if 2 * other.share >= 1
    )
    strongest = max(headed, default=Answers.STRAY)
    in_words = all(len(mark) > 1 for each in guess.at(loose.positions) for mark in each.sample)
    # In a form, "Board: Ada" and "Audit: Cy" may be two questions, or name two parties.
    groups = words.by_question({i: guess.body.headers[i] for i in loose.positions}, _PREFIXED)
    if guess.is_form and len(groups) > 1 and min(map(len, groups.values())) > 1:
        others += [
            replace(loose, name=name, positions=tuple(positions), titled=True)
            for name, positions in groups.items()
        ]
    if strongest is Answers.SEVERAL:  # they are the form's other questions, such as Paid
        loose = replace(loose, answers=Answers.SINGLE)
    elif strongest is Answers.LIKELY and in_words:  # Yes and No could be those, or the votes
        loose = replace(loose, answers=min(loose.answers, Answers.LIKELY))
    return [loose, *others]


def _may_be_candidate(guess: Guess, question: Question, loose: Question) -> bool:
    """Whether a column of text may be one more column of marks, which we do not know."""
    position = question.positions[0]
    is_among = loose.positions[0] < position < loose.positions[-1]
    is_weak = question.answers <= Answers.SINGLE and question.layout is not Layout.MARKS
    return is_weak and (is_among or any(map(is_mark, guess.contents[position].sample)))


def _numbered_choices(guess: Guess, free: Columns) -> list[Question]:
    """Columns such as Choice 1 and Choice 2, which hold a name each."""
    numbered = [position for position, content in free.items() if content.topic in _NUMBERED]
    used = [content for content in guess.at(numbered) if not content.empty]
    # Under "Candidate 1" a number is a rank or score; under "Choice 1" it is a candidate.
    has_values = all(content.mostly_marks or content.mostly_numbers for content in used)
    if all(c.marks for c in used) or (has_values and _HEADS_A_CANDIDATE.search(used[0].header)):
        return []
    if all(content.combines for content in used) and not share_names(used):
        # "Vote 1" and "Vote 2" are two questions if each has lists of its own names.
        return [_in_names(guess, [position]) for position in numbered if not free[position].empty]
    return [_in_names(guess, numbered)]


def _named(guess: Guess, free: Columns) -> list[Question]:
    """Each column of text, or each set of them that hold the same names."""
    positions = [position for position, content in free.items() if _could_name(content)]
    positions = positions or [i for i, content in free.items() if _could_name_at_all(i, content)]
    if len(positions) > 1 and positions[0] == 0 and _names_voters(*guess.at(positions)):
        del positions[0]
    groups = [_completed(guess, free, group) for group in _grouped(guess, positions)]
    taken = {position for group in groups for position in group[1:]}
    questions = []
    for group in (group for group in groups if group[0] not in taken):
        readings = [whole := _in_names(guess, group)]
        used = [position for position in group if not free[position].empty]
        # The same people may stand for Chair and for Treasurer, and others in Race 1 and Race 2.
        if len(used) > 1 and not _are_choices(guess.at(used)):
            readings += [_in_names(guess, [position]) for position in used]
        best = max(reading.answers for reading in readings)  # for all, so that the user is asked
        questions += [replace(reading, answers=best, share=whole.share) for reading in readings]
    if len(questions) > 1 and not any(guess.body.headers):
        # Nothing says that these are separate questions, or that one has the voters.
        questions.append(replace(_in_names(guess, positions), answers=Answers.SINGLE))
    return questions


def _in_names(guess: Guess, positions: list[int]) -> Question:
    name, contents = guess.name_for(positions), guess.at(positions)
    layout = Layout.LIST if len(positions) == 1 else Layout.CHOICES
    answers = _answers(guess, contents)
    return Question(name, layout, tuple(positions), answers, share_named(contents))


def _answers(guess: Guess, contents: list[Content]) -> Answers:
    content, *others = contents
    if others:
        return Answers.SEVERAL if _are_choices(contents) else Answers.SINGLE
    if content.topic is Topic.CANDIDATE:
        if any(c.topic in (Topic.ID, Topic.VOTER) and not c.unique for c in guess.contents):
            return Answers.SEVERAL  # on a row each
        if content.mostly_numbers and not content.lists:
            return Answers.SINGLE  # or the scores of a candidate called Project
    if content.numbers and content.lists:
        return Answers.SINGLE  # 1,2 is a list, or a weight with a decimal comma
    column = content.column
    in_pairs = all(text.count(",") == 1 and ";" not in text for text in content.sample)
    is_people = in_pairs and 10 * column.distinct > 9 * column.filled >= 9 * _FEW_ROWS
    if content.combines and not is_people:  # each another "Surname, First name"
        return Answers.SEVERAL
    is_own = is_free_text(content)
    is_about_votes = words.speaks_of_votes(content.header) and (
        not is_own or len(column) < _FEW_ROWS
    )
    if is_about_votes or content.topic in (Topic.CANDIDATE, *_NUMBERED):
        return Answers.LIKELY
    if is_own and content.lists:
        return Answers.SINGLE  # among many candidates, few names need recur
    return Answers.STRAY if is_own or column.distinct == 1 else Answers.SINGLE


def _could_name(content: Content) -> bool:
    if content.empty or content.emails or content.times:
        return False
    if content.topic is Topic.ID:
        return content.lists
    is_text = not content.marks and (content.lists or not content.mostly_numbers)
    is_open = content.topic is None or content.asks
    return content.topic in (Topic.CANDIDATE, *_NUMBERED) or (is_open and is_text)


def _could_name_at_all(position: int, content: Content) -> bool:
    """For a table with no better column: numbers under a question, or names that recur."""
    if content.header.lower() == "name":
        return position > 0 and not content.unique and not content.emails
    return content.numbers and content.topic in (Topic.QUESTION, Topic.MARK)


def _names_voters(first: Content, *others: Content) -> bool:
    """Whether the first column has each row's voter: an id, or a name that is never chosen."""
    is_chosen = any(first.names & other.names for other in others)
    is_label = first.codes or (first.full and first.unique and len(first.column) > 2)
    return is_label and not (is_chosen or first.combines or words.speaks_of_votes(first.header))


def _grouped(guess: Guess, positions: list[int]) -> list[list[int]]:
    """Columns of single names belong together if they share a name or a numbered header."""
    groups: list[tuple[list[int], set[object]]] = []
    for position, content in zip(positions, guess.at(positions), strict=True):
        members, links, stem = [position], set[object](content.names), words.stem_of(content.header)
        if stem and stem != words.plain_words(content.header) and _one_series([content]):
            links.add(("series", stem))
        if content.lists and content.header:
            links.clear()
        for other in [group for group in groups if group[1] & links]:
            groups.remove(other)
            members, links = other[0] + members, other[1] | links
        groups.append((sorted(members), links))
    return sorted(members for members, _links in groups)


def _completed(guess: Guess, free: Columns, group: list[int]) -> list[int]:
    """With the columns to its right that go on with it, though they share no name with it."""
    grid, rows = guess.body.grid, guess.body.rows
    while content := free.get(position := group[-1] + 1):
        last = guess.contents[group[-1]]
        if content.header:
            is_linked = len(group) > 1 or bool(content.names & last.names)
            goes_on = is_linked and _one_series([last, content]) and content.names_or_fillers
        elif grid.is_short(rows, position + 1).any():
            # Names typed without quotation marks run on into columns that have no header.
            goes_on = not content.empty and not content.numbers
        else:
            # Without any header, a full column of other names may be the votes beside their voters.
            is_ragged = grid.is_short(rows, len(grid.columns)).any()
            follows_voters = content.full and len(group) == 1 and not (last.header or is_ragged)
            goes_on = _could_name(content) and not follows_voters
        if not goes_on:
            break
        group = [*group, position]
    return group


def _are_choices(contents: list[Content]) -> bool:
    """Whether these are evidently the places on one ballot, each for a name."""
    if all(content.topic in _NUMBERED for content in contents) or not contents[-1].header:
        return True
    # Those who name fewer candidates leave the last places empty.
    filled = [content.column.codes != 0 for content in contents]
    in_order = not any((later & ~earlier).any() for earlier, later in pairwise(filled))
    tapering = in_order and filled[-1].sum() < filled[0].sum()
    return _one_series(contents) and (tapering or share_names(contents))


def _one_series(contents: list[Content]) -> bool:
    """Whether the headers differ only in a number, as "Board 1" and "Board 2" do."""
    stems = {words.stem_of(content.header) for content in contents if content.header}
    return len(stems) < 2 and not any(map(_NUMBERED_QUESTION.fullmatch, stems))
