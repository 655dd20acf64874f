"""From a table and its plan to a contest, whether the plan is a platform's or was guessed."""

from collections.abc import Callable
from dataclasses import replace

from minquota.importing.cells import is_number, mark_key
from minquota.importing.costs import with_costs
from minquota.importing.grid import Body, Plan, row_numbers
from minquota.importing.options import Layout, Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.importing.tables.read.ballots import read_ballots
from minquota.importing.tables.read.rows import (
    check_lengths,
    check_totals,
    with_blank_rows,
    without_void_rows,
)
from minquota.importing.tables.rows import NOTE_ROWS
from minquota.importing.tables.table import MAYBE, NO, Table
from minquota.model.contest import Contest
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

LAYOUT = NoticeKind("table-layout", "The layout is {layout:quoted}.")
HEADER_ROW = NoticeKind("header-row", "Row {number} is the header.")
IGNORED_COLUMNS = NoticeKind("ignored-columns", "Ignored columns: {columns:list}.")
NO_VOTES_COLUMN = NoticeKind(
    "no-votes-column",
    "No column holds marks or candidates' names. If these are ballots, give the header's row, "
    "and say which columns are candidates or hold names.",
    remedies=(
        Remedy("header_row"),
        Remedy("columns", ("COLUMN", "candidate")),
        Remedy("columns", ("COLUMN", "names")),
    ),
)
ROLE_NOT_IN_LAYOUT = NoticeKind(
    "role-not-in-layout", "The layout {layout} has no columns with the role {role}."
)
ROLE_TWICE = NoticeKind("role-twice", "Only one column can have the role {role}.")
RESULT_OR_BALLOT = NoticeKind(
    "result-or-ballot",
    "This row is labelled {label:quoted}, unlike the ballots. Say whether to leave it out or count "
    "it.",
    remedies=(Remedy("skip_rows", ("{row}",)), Remedy("keep_rows", ("{row}",))),
)
IF_NEED_BE = NoticeKind(
    "if-need-be",
    "{text:quoted} means “if need be”. Say whether that counts as an approval.",
    remedies=(Remedy("yes_marks", ("{text}",)), Remedy("no_marks", ("{text}",))),
)
_ROLE_NOTES = {
    Role.NAMES: NoticeKind("names-columns", "The names are in column {columns:list}."),
    Role.MARK: NoticeKind("mark-column", "Column {columns:list} says whether a row approves."),
    Role.ID: NoticeKind("id-column", "The ballot ids are in column {columns:list}."),
    Role.COUNT: NoticeKind(
        "count-column", "Column {columns:list} says how many ballots a row stands for."
    ),
    Role.WEIGHT: NoticeKind("weight-column", "The weights are in column {columns:list}."),
    Role.PRECINCT: NoticeKind("precinct-column", "The precincts are in column {columns:list}."),
}


def read_table(
    reading: Reading, table: Table, body: Body, plan: Plan, label: Callable[[int], str]
) -> Contest:
    """`body` has the table's rows, and `label` names a column in a description."""
    _check_roles(reading, body, plan)
    check_lengths(body, plan)
    if (row := table.odd_row) is not None and row in body.rows:
        text = table.grid.columns[table.grid.first_column][row]
        raise Refusal(RESULT_OR_BALLOT(label=excerpt(text), row=row + 1), row=row + 1)
    with_void = with_blank_rows(reading, table, body, plan)
    body = without_void_rows(reading, with_void, plan)
    reading.ballot_rows = body.rows
    contest = read_ballots(reading, _in_usual_marks(reading, table, body, plan), plan)
    check_totals(reading, body, plan, table.totals, contest.ballots)

    reading.describe(LAYOUT(layout=plan.layout.value))
    if plan.header_row:
        reading.describe(HEADER_ROW(number=plan.header_row))
    for role, kind in _ROLE_NOTES.items():
        if plan.having(role):
            reading.describe(kind(columns=shortlist(map(label, plan.having(role)))))
    for kind, rows in table.left_out.items():
        if len(rows):
            reading.warn(kind(rows=row_numbers(rows)))
            reading.doubtful |= kind is NOTE_ROWS
    reading.warnings += table.warnings
    contest = with_costs(contest, [table.costs.get(i) for i in plan.having(Role.CANDIDATE)])
    left_out = sum(map(len, (table.totals, *table.left_out.values()))) + len(with_void) - len(body)
    return replace(contest, title=table.title, left_out=left_out)


def _check_roles(reading: Reading, body: Body, plan: Plan) -> None:
    in_marks = plan.layout is Layout.MARKS
    if not plan.having(Role.CANDIDATE if in_marks else Role.NAMES):
        raise Refusal(NO_VOTES_COLUMN())
    for role in (Role.NAMES, Role.MARK) if in_marks else (Role.CANDIDATE,):
        if plan.having(role):
            cause = ROLE_NOT_IN_LAYOUT(layout=plan.layout.value, role=role.value)
            raise body.refusal(cause, plan.having(role)[0])
    for role in (Role.ID, Role.COUNT, Role.WEIGHT, Role.PRECINCT):
        if len(plan.having(role)) > 1:
            raise body.refusal(ROLE_TWICE(role=role.value), plan.having(role)[1])
    bears = {
        "decimal": plan.having(Role.WEIGHT),
        "list_separator": plan.layout is Layout.LIST,
        "candidates": not in_marks,
        "yes_marks": in_marks or plan.having(Role.MARK),
    }
    for option, has_effect in bears.items():
        if getattr(reading.options, option) and not has_effect:
            reading.no_effect(option)


def _in_usual_marks(reading: Reading, table: Table, body: Body, plan: Plan) -> Body:
    """Replaces the platform's own signs with usual marks, unless the user gave them a meaning."""
    if not table.marks and not table.ticks:
        return body
    options, columns = reading.options, list(body.grid.columns)
    settled = set(map(mark_key, (*options.yes_marks, *options.no_marks)))
    for position in (*plan.having(Role.CANDIDATE), *plan.having(Role.NAMES)):
        usual = {text: table.meaning(position, text) for text in columns[position].texts}
        for text, mark in usual.items():
            is_score = mark == NO and is_number(text) and options.approve_from is not None
            if mark_key(text) in settled or is_score:
                usual[text] = text
            elif mark == MAYBE and (entry := body.columns[position].first(text.__eq__)) is not None:
                raise body.refusal(IF_NEED_BE(text=excerpt(text)), position, entry)
            elif mark == NO and plan.roles[position] is Role.NAMES:
                usual[text] = ""
        columns[position] = columns[position].mapped(usual.__getitem__)
    return Body(replace(body.grid, columns=columns), body.headers, body.rows)
