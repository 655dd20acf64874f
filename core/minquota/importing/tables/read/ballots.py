"""From the rows of ballots and a plan to a contest, whether the plan is known or guessed."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from unicodedata import normalize

import numpy as np

from minquota.importing import words
from minquota.importing.cells import is_email
from minquota.importing.grid import Body, Plan, row_numbers
from minquota.importing.numbers import typed_count, typed_number
from minquota.importing.options import Layout, Role
from minquota.importing.points import Grades, with_grades
from minquota.importing.reading import Reading, warn_of_repeated_ids
from minquota.importing.refusal import (
    Refusal,
    check_ballots,
    check_candidates,
    check_total_weight,
    column_letter,
    roles,
)
from minquota.importing.tables.guess.content import Content
from minquota.importing.tables.read.mark_cells import read_grades, read_marks
from minquota.importing.tables.read.name_cells import read_names
from minquota.importing.weights import scaled_weights
from minquota.importing.words import Topic
from minquota.model.arrays import Ints, Texts
from minquota.model.ballots import PRECINCT, Ballots
from minquota.model.contest import Candidate, Contest
from minquota.model.marks import Marks
from minquota.model.names import name_key
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy
from minquota.runtime.phrases import excerpt

UNNAMED_CANDIDATE = NoticeKind(
    "unnamed-candidate-column",
    "This column holds marks, but has no name in row {header}. Name the candidate, give the "
    "header's row, or ignore the column.",
    remedies=(Remedy("header_row"), *roles("ignore")),
)
HEADER_TWICE = NoticeKind(
    "candidate-column-twice",
    "The name {name:quoted} is there twice: column {twin} has the same name. "
    "Rename one of the duplicates, or ignore one.",
    remedies=roles("ignore"),
)
WEIGHT_DIFFERS = NoticeKind(
    "weight-differs", "This count or weight differs from that in the voter's first row."
)
OVER_STATED_LIMIT = CountedNoticeKind(
    "over-stated-limit",
    "The question allows at most {most} marks, but {count:,} ballot has more. It counts in full.",
    "The question allows at most {most} marks, but {count:,} ballots have more. They count in "
    "full.",
    remedies=(Remedy("most_marks", ("{most}",)),),
)
VOTER_COLUMN_NEEDED = NoticeKind(
    "voter-column-needed",
    "The long layout needs the voter's column. Say which column holds the ids.",
    remedies=(Remedy("columns", ("COLUMN", "id")),),
)
ROW_WITHOUT_VOTER = NoticeKind(
    "row-without-voter",
    "This row names no voter. Fill in the voter on every row, unless each row is a ballot of "
    "its own.",
    remedies=(Remedy("layout", ("list",)),),
)
IDS_DIFFER_IN_CASE = NoticeKind(
    "ids-differ-in-case", "Voters whose ids differ only in case are read as one."
)
IDS_BY_PRECINCT = NoticeKind(
    "ids-by-precinct", "The same id in different precincts is read as different voters."
)
ROWS_WITHOUT_ID = NoticeKind("rows-without-id", "Without an id, but counted as ballots: {rows}.")
IDS_NOT_KEPT = NoticeKind("ids-not-kept", "The ids could identify people, so they are not kept.")
REPEATED_ADDRESSES = NoticeKind(
    "repeated-addresses", "Ballots from an address that voted before: {count:,}. All are counted."
)
BAD_COUNT = NoticeKind(
    "bad-count-cell", "A count must be a whole number from 0 up, but this is {text:quoted}."
)
BAD_WEIGHT = NoticeKind(
    "bad-weight-cell",
    "A weight must be a number from 0 up, written like the others, but this is {text:quoted}.",
)
EMPTY_AMOUNT = NoticeKind(
    "empty-amount", "This cell is empty, but each row needs its count or weight."
)
WHICH_DECIMAL_SIGN = NoticeKind(
    "which-decimal-sign",
    "The weight {text:quoted} could be {one} or {other}. Give the decimal sign.",
    remedies=(Remedy("decimal", ("point",)), Remedy("decimal", ("comma",))),
)
CANDIDATE_OR_NO_VOTE = NoticeKind(
    "candidate-or-no-vote",
    "This column seems to mark invalid or blank ballots, and to be no candidate. If it is ignored, "
    "a ballot with no other mark counts as blank. Say which it is.",
    remedies=roles("ignore", "candidate"),
)
CANDIDATE_OR_VOID = NoticeKind(
    "candidate-or-void",
    "This column seems to mark invalid ballots, and to be no candidate. Say whether it tells which "
    "rows are left out.",
    remedies=roles("validity", "ignore", "candidate"),
)


_MOST_GROUPS = 120  # as many as there are ages


def read_ballots(reading: Reading, body: Body, plan: Plan) -> Contest:
    ballot_of_row, first_rows = group_rows(reading, body, plan)
    check_ballots(len(first_rows))
    if plan.layout is Layout.MARKS:
        names = _candidate_names(reading, body, plan)
        marks = _marks_under_names(reading, body, plan.having(Role.CANDIDATE))
    else:
        names, marks = read_names(reading, body, plan, ballot_of_row)
    weights, scale = read_weights(reading, body, plan)
    if len(differing := np.flatnonzero(weights != weights[first_rows][ballot_of_row])):
        position = (plan.having(Role.WEIGHT) or plan.having(Role.COUNT))[0]
        raise body.refusal(WEIGHT_DIFFERS(), position, int(differing[0]))
    ids, columns = read_ids(reading, body, plan, first_rows), attribute_columns(body, plan)
    reading.attributes = tuple(columns)
    kept = dict(zip([PRECINCT], plan.having(Role.PRECINCT), strict=False))
    kept |= {name: columns[name] for name in reading.options.attribute_names if name in columns}
    attributes = {name: body.columns[i].as_texts(first_rows) for name, i in kept.items()}
    ballots = Ballots(marks, weights[first_rows], scale, ids, attributes)
    contest = Contest(tuple(map(Candidate, names)), ballots, overvoted=reading.overvoted)
    return _with_stated_limit(reading, contest, plan)


def _marks_under_names(reading: Reading, body: Body, positions: list[int]) -> Marks:
    marks = Marks.from_matrix(read_marks(reading, body, positions))
    if not (reading.graded and reading.options.keep_points):
        return marks
    grades = read_grades(reading, body, positions)
    rows, candidates = np.nonzero(grades)

    def refusal(cause: Notice, ballot: int) -> Refusal:
        return body.refusal(cause, entry=ballot)

    return with_grades(reading, marks, Grades(rows, candidates, grades[rows, candidates], refusal))


def _with_stated_limit(reading: Reading, contest: Contest, plan: Plan) -> Contest:
    """A form's question may say "choose up to 7". Only the user can make overvotes of more."""
    votes = (*plan.having(Role.CANDIDATE), *plan.having(Role.NAMES))
    question = plan.question or (reading.contest.name if reading.contest else "")
    reading.stated_most_marks = most = words.stated_most_marks(question or plan.headers[votes[0]])
    options = reading.options
    if most is None or options.most_marks or options.earlier_release or reading.graded:
        return contest
    if over := int((contest.ballots.marks.sizes() > most).sum()):
        reading.doubt(OVER_STATED_LIMIT(count=over, most=most))
        return contest
    return replace(contest, most_marks=most)


def _candidate_names(reading: Reading, body: Body, plan: Plan) -> list[str]:
    positions = plan.having(Role.CANDIDATE)
    check_candidates(len(positions))
    if not plan.header_row:
        return list(map(column_letter, positions))
    names = [body.headers[position] for position in positions]
    parts = list(filter(None, map(words.IN_GRID.fullmatch, names)))
    if len(parts) == len(names) and len({found["question"] for found in parts}) == 1:
        names = [found["name"].strip() for found in parts]
    seen: dict[str, int] = {}
    for position, name in zip(positions, names, strict=True):
        if not name:
            cause = body.about(UNNAMED_CANDIDATE, position, header=plan.header_row)
            raise body.refusal(cause, position, body.columns[position].first(bool))
        if (twin := seen.setdefault(name_key(name), position)) != position:
            cause = body.about(HEADER_TWICE, position, name=excerpt(name), twin=column_letter(twin))
            raise Refusal(cause, row=plan.header_row, column=position)
    for position in () if reading.options.earlier_release else positions:
        is_odd = words.is_no_vote(header := body.headers[position]) or words.is_abstention(header)
        if is_odd and position not in body.chosen_roles(reading.options):
            reading.doubtful_columns = (position,)
            kind = CANDIDATE_OR_VOID if words.makes_void(header, "x") else CANDIDATE_OR_NO_VOTE
            raise body.refusal(body.about(kind, position), position)
    return [" ".join(name.split()) for name in names]


def group_rows(reading: Reading, body: Body, plan: Plan) -> tuple[Ints, Ints]:
    """The ballot that each row belongs to, and each ballot's first row."""
    if plan.layout is not Layout.LONG:
        return np.arange(len(body)), np.arange(len(body))
    if not plan.having(Role.ID):
        raise Refusal(VOTER_COLUMN_NEEDED())
    [position] = plan.having(Role.ID)
    voters = body.columns[position].mapped(partial(normalize, "NFKC")).mapped(str.casefold)
    if voters.filled < len(voters):
        raise body.refusal(ROW_WITHOUT_VOTER(), position, int(voters.codes.argmin()))
    if voters.distinct < body.columns[position].distinct:
        reading.warn(IDS_DIFFER_IN_CASE())
    keys = voters.codes.astype(np.int64)
    for precincts in (body.columns[i] for i in plan.having(Role.PRECINCT)):
        keys = keys * len(precincts.texts) + precincts.codes
    _keys, first, kind = np.unique(keys, return_index=True, return_inverse=True)
    if len(first) > voters.distinct:
        reading.doubt(IDS_BY_PRECINCT())
    order = np.argsort(first)
    return np.argsort(order)[kind], first[order]


def read_ids(reading: Reading, body: Body, plan: Plan, first_rows: Ints) -> Texts | None:
    """Names and e-mail addresses may tell voters apart, but never become ids."""
    is_row_each = plan.layout is not Layout.LONG
    for column in (body.columns[position] for position in plan.having(Role.IGNORE)):
        if is_row_each and is_email("\n".join(column.sample)):
            addresses = column.mapped(lambda text: text.lower() if "@" in text else "")
            if repeats := addresses.filled - addresses.distinct:
                reading.doubt(REPEATED_ADDRESSES(count=repeats))
    for position in plan.having(Role.ID):
        column = body.columns[position]
        warn_of_repeated_ids(reading, column.filled - column.distinct if is_row_each else 0)
        content = Content(body.headers[position], column)
        if not content.full:
            reading.doubt(ROWS_WITHOUT_ID(rows=row_numbers(body.rows[column.codes == 0])))
        of_ballots = content.topic is Topic.ID and not content.emails
        if of_ballots or (content.codes and content.topic is not Topic.PERSON):
            return column.as_texts(first_rows)
        reading.describe(IDS_NOT_KEPT())
    return None


def attribute_columns(body: Body, plan: Plan) -> dict[str, int]:
    """The columns that describe the voters and do not name them, by the attribute's name."""
    columns: dict[str, int] = {}
    for position in sorted((*plan.having(Role.IGNORE), *plan.having(Role.PRECINCT))):
        content = Content(body.headers[position], body.columns[position])
        named = content.topic in (Topic.PERSON, Topic.VOTER, Topic.ID, Topic.TOTAL)
        # An attribute puts voters in groups, so few of them can have a value of their own.
        one_each = content.column.distinct > max(_MOST_GROUPS, len(body) / 2)
        unfit = content.empty or named or one_each or content.emails or content.times
        if not unfit and (name := words.attribute_name(content.header)):
            columns.setdefault(name, position)
    return columns


def read_weights(reading: Reading, body: Body, plan: Plan) -> tuple[Ints, int]:
    """Each row's count times its weight as whole numbers, and the scale that makes them so."""
    decimals = reading.options.decimal or plan.decimal or ".,"
    values, kinds = [Fraction(1)], np.zeros(len(body), np.int64)
    for position in (*plan.having(Role.COUNT), *plan.having(Role.WEIGHT)):
        own = _amounts(body, position, decimals if plan.roles[position] is Role.WEIGHT else None)
        codes = body.columns[position].codes
        pairs, kinds = np.unique(kinds * len(own) + codes, return_inverse=True)
        values = [values[pair // len(own)] * own[pair % len(own)] for pair in pairs.tolist()]
    reading.counted = bool(plan.having(Role.COUNT)) and not plan.having(Role.WEIGHT)
    if plan.having(Role.WEIGHT):
        return scaled_weights(reading, values, kinds)
    # A number of ballots is never rounded.
    check_total_weight(max(values))
    return np.array(list(map(int, values)), np.int64)[kinds], 1


def _amounts(body: Body, position: int, decimals: str | None) -> list[Fraction]:
    """Each text of the column as a weight with one of these decimal signs, or else as a count."""
    column = body.columns[position]
    readings: list[Sequence[Fraction | int | None]] = [
        [typed_number(text, sign) for text in column.texts[1:]] for sign in decimals or ""
    ] or [list(map(typed_count, column.texts[1:]))]
    best, *others = sorted(readings, key=lambda values: values.count(None))
    is_bad = np.array([True, *(value is None or value < 0 for value in best)])[column.codes]
    if is_bad.any():
        text = excerpt(column[entry := int(is_bad.argmax())])
        cause = (BAD_WEIGHT if decimals else BAD_COUNT)(text=text) if text else EMPTY_AMOUNT()
        raise body.refusal(cause, position, entry)
    for other in (values for values in others if None not in values and values != best):
        rows = zip(column.texts[1:], best, other, strict=True)
        text, one, another = next(row for row in rows if row[1] != row[2])
        cause = WHICH_DECIMAL_SIGN(text=excerpt(text), one=one or 0, other=another or 0)
        raise body.refusal(cause, position, column.first(text.__eq__))
    return [Fraction(value or 0) for value in (0, *best)]
