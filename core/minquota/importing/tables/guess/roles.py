"""The roles of the columns that describe a ballot, and the layout where cells name candidates."""

import re

import numpy as np

from minquota.importing.options import Layout, Role
from minquota.importing.refusal import roles
from minquota.importing.tables.guess.content import Content, share_names
from minquota.importing.tables.guess.state import Guess
from minquota.importing.words import Topic
from minquota.runtime.notice import NoticeKind, Remedy

TAKEN_FOR_IDS = NoticeKind(
    "taken-for-ids",
    "Column {label} is taken for ballot ids, and not for counts.",
    remedies=roles("count"),
)
TAKEN_FOR_COUNTS = NoticeKind(
    "taken-for-counts", "Column {label} is taken for the number of ballots that a row stands for."
)
TAKEN_FOR_NAMES = NoticeKind(
    "taken-for-names", "Column {label} is taken for the names of the approved candidates."
)
TAKEN_FOR_VOTERS = NoticeKind(
    "taken-for-voters",
    "Rows that agree in column {label} are read as one ballot.",
    remedies=(Remedy("layout", ("list",)),),
)
NOT_RECOGNISED = NoticeKind(
    "column-not-recognised",
    "Column {label} was not recognised, and is ignored.",
    remedies=(Remedy("columns", ("{column}",)),),
)
WHICH_NUMBERS_BY_NAMES = NoticeKind(
    "which-numbers-by-names",
    "These numbers could be ids, counts, weights or something else. Say which.",
    remedies=roles("id", "count", "weight", "precinct", "ignore"),
)
WHICH_NUMBERS = NoticeKind(
    "which-numbers",
    "These numbers could be ids, counts, weights or something else. Say which.",
    remedies=roles("id", "count", "weight", "precinct", "candidate", "ignore"),
)
ROWS_OF_SEVERAL_CONTESTS = NoticeKind(
    "rows-of-several-contests",
    "The rows belong to several contests. Save those of one in a file of their own, or ignore "
    "this column to count them all as one.",
    remedies=roles("ignore"),
)
MARK_OR_NOT = NoticeKind(
    "mark-or-not",
    "Say whether this column tells if the row's candidate is approved, or is to be ignored.",
    remedies=roles("mark", "ignore"),
)
NO_NAME_TWICE = NoticeKind(
    "no-name-twice",
    "No name occurs twice in this column, so it hardly holds votes. If it does, say so.",
    remedies=roles("names"),
)
ALWAYS_ONE_NAME = NoticeKind(
    "always-one-name",
    "Every row has the same text in this column, so it hardly holds votes. If it does, say so.",
    remedies=roles("names"),
)
RESULTS_NOT_BALLOTS = NoticeKind(
    "results-not-ballots",
    "This looks like each candidate's total, and totals cannot be analysed: ballots are needed. "
    "If each row does stand for equal ballots, say that this column holds their names.",
    remedies=roles("names"),
)
VOTERS_NOT_NAMES = NoticeKind(
    "voters-not-names",
    "Each row seems to be a candidate, with their voters in this column. A row for each ballot is "
    "needed. If the column does name candidates, say so.",
    remedies=roles("names"),
)

_ROWS_JUDGED = 2_000
IDS = (Topic.ID, Topic.VOTER)


def label_role(content: Content) -> Role | None:
    """For a column that evidently describes the ballot, and not its votes."""
    topic = content.topic
    if content.emails or content.times or topic in (Topic.PERSON, Topic.ASIDE, Topic.CONTEST):
        return Role.IGNORE
    if topic in IDS:
        return Role.ID if topic is Topic.ID or content.codes else Role.IGNORE
    if topic in (Topic.COUNT, Topic.WEIGHT) and content.mostly_numbers:
        return Role.COUNT if topic is Topic.COUNT else Role.WEIGHT
    return Role.PRECINCT if topic is Topic.PRECINCT else None


def assume_no_votes(guess: Guess, position: int, doubt: NoticeKind | None = None) -> None:
    """Gives a role to any column that holds no votes. Only one column can have each role."""
    content, role = guess.contents[position], label_role(guess.contents[position])
    numbers_rows = len(guess.body) > 2 and content.column[0] == "1" and content.serial
    may_be_ids = numbers_rows and content.header.lower().endswith(("ballots", "voters", "papers"))
    if role in (Role.COUNT, Role.WEIGHT) and (may_be_ids or guess.having(role)):
        guess.ask(WHICH_NUMBERS, position)
    elif content.topic is Topic.CONTEST and content.column.distinct > 1:
        guess.ask(ROWS_OF_SEVERAL_CONTESTS, position)
    elif role or doubt or content.empty:
        is_free = role and not content.empty and not guess.having(role)
        guess.assume(position, role if role and is_free else Role.IGNORE, doubt)
    elif is_figures(content, guess.layout):
        _assume_figures(guess, position, content)
    elif content.full and content.unique and position == 0 and not guess.having(Role.ID):
        guess.assume(position, Role.ID if content.codes else Role.IGNORE)
    else:
        guess.assume(position, Role.IGNORE, NOT_RECOGNISED)


def is_figures(content: Content, layout: Layout = Layout.MARKS) -> bool:
    """Whether it holds numbers, and not a few slips under a name or the answers to a question."""
    if layout is Layout.MARKS:
        return content.numbers and not content.marks and (content.full or bool(content.topic))
    return content.numbers and not content.marks and content.topic is not Topic.QUESTION


def _assume_figures(guess: Guess, position: int, content: Content) -> None:
    """For numbers whose header says nothing."""
    if content.serial and not guess.having(Role.ID):
        is_evident = not content.header and len(guess.body) > 2
        guess.assume(position, Role.ID, None if is_evident else TAKEN_FOR_IDS)
    elif content.header.lower() == "n" and not guess.having(Role.COUNT):
        guess.assume(position, Role.COUNT, TAKEN_FOR_COUNTS)
    else:
        in_marks = guess.layout is Layout.MARKS
        guess.ask(WHICH_NUMBERS if in_marks else WHICH_NUMBERS_BY_NAMES, position)


def guess_name_roles(guess: Guess) -> None:
    names = guess.question.positions
    guess.roles |= dict.fromkeys(names, Role.NAMES)
    voter = _voter_column(guess)
    guess.layout = guess.options.layout or _layout(guess, voter)
    if guess.layout is Layout.LONG and voter is not None:
        guess.assume(voter, Role.ID)
    has_one_name = len(names) == 1 and not guess.contents[names[0]].lists
    for position, content in guess.undecided().items():
        is_mark = content.topic is Topic.MARK and (content.mostly_marks or content.numbers)
        is_open = not label_role(content) and not is_figures(content, guess.layout)
        if is_mark and has_one_name and not guess.having(Role.MARK):
            guess.assume(position, Role.MARK)
        elif guess.layout is Layout.LONG and is_open and _may_tell_votes_apart(guess, content):
            guess.ask(MARK_OR_NOT, position)
        else:
            assume_no_votes(guess, position)
    if names and names[0] not in guess.chosen:
        _question_names(guess, names[0], guess.at(names))


def _may_tell_votes_apart(guess: Guess, content: Content) -> bool:
    """As marks do, or "for" and "against": words that follow from neither voter nor candidate."""
    if content.mostly_marks or content.numbers:
        return not content.all_ones
    owners = guess.at((*guess.having(Role.ID), *guess.having(Role.NAMES)))
    words, *others = (each.column.codes[:_ROWS_JUDGED].tolist() for each in (content, *owners))
    varies = (len(set(zip(own, words, strict=True))) > len(set(own)) for own in others)
    return content.full and 1 < content.column.distinct < 5 and all(varies)


def _voter_column(guess: Guess) -> int | None:
    """The column that best tells which rows belong to one voter."""
    if chosen := guess.having(Role.ID):
        return chosen[0]
    # A column that merely numbers the rows gives way to one that names the voter.
    ranks = {
        position: (content.unique if content.topic in IDS else 2, -content.column.distinct)
        for position, content in guess.undecided().items()
        if content.topic in (*IDS, Topic.PERSON) or content.emails
        if content.column.distinct > 1 or content.codes  # and not "Anonymous" throughout
    }
    if ranks:
        return min(ranks, key=ranks.__getitem__)
    first = guess.contents[0]
    if 0 in guess.roles or first.topic or first.times or not first.full:
        return None
    is_told = guess.options.layout is Layout.LONG
    return 0 if is_told or (first.codes and not first.numbers) or _in_runs(first) else None


def _in_runs(content: Content) -> bool:
    """Whether equal cells follow one another, and numbers rise, as one voter's rows would."""
    runs = 1 + np.count_nonzero(np.diff(content.column.codes))
    falls = content.numbers and bool((np.diff(content.column.amounts()) < 0).any())
    return runs == content.column.distinct and not falls


def _layout(guess: Guess, position: int | None) -> Layout:
    """`position` is the voter's column."""
    if len(guess.question.positions) != 1:
        return Layout.CHOICES
    if position is None:
        return Layout.LIST
    voter, named = guess.at((position, *guess.question.positions))
    is_singular = named.topic is Topic.CANDIDATE and not re.search(r"s\b|en$", named.header.lower())
    # Names may hold commas and semicolons of their own, and voters then still take many rows.
    repeats = voter.column.filled - voter.column.distinct
    are_many = repeats >= (1 if is_singular else 5) and 4 * repeats >= len(guess.body)
    if named.lists and not (are_many and _in_runs(voter)):
        return Layout.LIST
    if voter.unique:  # the voter may stand only in the first of their rows
        gaps = not voter.full and (is_singular or 4 * voter.column.filled <= 3 * len(guess.body))
        return Layout.LONG if gaps and voter.topic in IDS else Layout.LIST
    if voter.topic not in IDS:
        if any(other.times and other.unique for other in guess.contents):
            return Layout.LIST
        guess.assume(position, Role.ID, TAKEN_FOR_VOTERS)
    return Layout.LONG


def _question_names(guess: Guess, position: int, contents: list[Content]) -> None:
    """Whatever text a table has is its best question, though it may hold no ballots at all."""
    first, options = contents[0], guess.options
    never_recur = not share_names(contents) and all(c.unique and not c.lists for c in contents)
    has_counts = len(guess.body) > 1 and guess.having(Role.COUNT)
    is_by_candidate = any(
        c.topic is Topic.CANDIDATE and c.unique for c in guess.contents[:position]
    )
    if never_recur and has_counts and first.topic is Topic.CANDIDATE:
        guess.ask(RESULTS_NOT_BALLOTS, position)
    elif is_by_candidate and first.lists and len(first.names) > len(guess.body) > 1:
        guess.ask(VOTERS_NOT_NAMES, position)
    elif guess.questions and options.contest:
        return
    elif never_recur and first.topic is None and not options.layout:
        guess.ask(NO_NAME_TWICE, position)
    elif first.topic in (None, Topic.PERSON) and not first.lists and len(contents) == 1:
        guess.assume(position, Role.NAMES, TAKEN_FOR_NAMES)
        if first.full and first.column.distinct == 1 and len(guess.contents) > 1:
            guess.ask(ALWAYS_ONE_NAME, position)
