"""A platform's layout as data, and what that data says about one of its exports."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from minquota.importing.cells import is_email, is_mark, is_time, is_value
from minquota.importing.contests import Answers, Question
from minquota.importing.grid import Cells, Grid, row_numbers
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.reading import Voting
from minquota.importing.tables.guess.content import Content, is_free_text
from minquota.importing.tables.guess.header import gives_units
from minquota.importing.tables.rows import NOTE_ROWS, sort_rows
from minquota.importing.tables.table import Table
from minquota.importing.words import by_question
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind

_FEW_RESPONSES = 6  # in fewer, no answer need recur


class RowRule(NamedTuple):
    """Responses with such a cell under such a header get a warning, and may be left out."""

    header: str
    cell: str
    warning: NoticeKind  # which takes them as `rows`
    left_out: bool = False


@dataclass(frozen=True)
class Platform:
    """Patterns are regular expressions. They see cells in lower case and without spaces."""

    name: str
    extensions: tuple[str, ...]
    # A pattern for the headers, with a space between each two, or a function that finds them.
    header: str | Callable[[Grid], Table | None]
    subheading: str | None = None  # such a pattern for a second row that is no response either
    roles: Mapping[str, Role] = field(default_factory=dict)  # by a pattern for the header
    # Patterns for the other headers as they are written, where each is a candidate. They have the
    # group `name`, and may have the group `question`.
    candidates: tuple[str, ...] = ()
    has_lists: bool = False  # each further column is a question whose cells name the candidates
    marks: Mapping[str, str] = field(default_factory=dict)  # what they mean, by a pattern for each
    row_rules: tuple[RowRule, ...] = ()
    approvals_in_row: str | None = None  # the header of a column that counts them, as a check
    titles_in: str | None = None  # the header over the names of candidates whom rows give by id
    # Adds what data cannot say. It returns False if the table is not the platform's after all.
    complete: Callable[[Table], bool] = lambda _table: True
    only_with_layout: Layout | None = None  # it has no header to be known by
    is_recent: bool = False  # earlier releases read it as any other table


def describe(platform: Platform, grid: Grid, options: ReadOptions) -> Table | None:
    finder = platform.header
    table = table_under(grid, finder) if isinstance(finder, str) else finder(grid)
    if table is None:
        return None
    for row in table.rows[:1].tolist():
        if platform.subheading and re.fullmatch(platform.subheading, grid.keys(row)):
            table.rows = table.rows[1:]
        elif gives_units(grid, row):
            table.leave_out(NOTE_ROWS, table.rows[:1])
    table.marks = platform.marks
    for position, key in enumerate(map(name_key, table.headers)):
        for header, role in platform.roles.items():
            is_free = role is Role.IGNORE or role not in table.roles.values()
            if is_free and re.fullmatch(header, key):
                table.roles.setdefault(position, role)
    sort_rows(table, options)  # people add to an export, as to any table
    for rule in platform.row_rules:
        _apply(rule, table)
    if names := [position for position, role in table.roles.items() if role is Role.NAMES]:
        table.questions.append(Question("", Layout.LONG, tuple(names)))
    for pattern in platform.candidates:
        _add_grids(table, re.compile(pattern, re.S))
    for position in table.free_columns() if platform.has_lists else ():
        add_list(table, table.headers[position], position)
    return table if len(table.rows) and platform.complete(table) else None


def _apply(rule: RowRule, table: Table) -> None:
    if (position := table.column(rule.header)) is None:
        return
    rows = table.rows_where(table.grid.columns[position], re.compile(rule.cell).fullmatch)
    if rule.left_out:
        table.leave_out(rule.warning, rows)
    elif len(rows):
        table.warnings.append(rule.warning(rows=row_numbers(rows)))


def _add_grids(table: Table, pattern: re.Pattern[str]) -> None:
    """The questions that have a column for each candidate. Leaves the names in the headers."""
    headers = {position: table.headers[position] for position in table.free_columns()}
    for name, positions in by_question(headers, pattern).items():
        for position in positions:
            table.headers[position] = pattern.sub(r"\g<name>", headers[position], 1)
        texts = {text for position in positions for text in table.answers(position).sample}
        if all(re.fullmatch(r"rank\d+", name_key(table.headers[i])) for i in positions):
            question = Question(name, Layout.CHOICES, tuple(positions), voting=Voting.RANKS)
        else:
            answers = several_if(not texts or any(map(is_value, texts)))
            question = Question(name, Layout.MARKS, tuple(positions), answers)
        table.questions.append(question)


def add_list(table: Table, name: str, position: int, may_be_typed: bool = True) -> None:
    """For a question in one column, unless voters did not choose its answers but typed them."""
    cells = table.answers(position)
    if cells.distinct and not (may_be_typed and holds_own_words(cells)):
        in_lists = Content(name, cells).combines and not all(map(is_mark, cells.sample))
        layout = Layout.LIST if in_lists else Layout.CHOICES
        table.questions.append(Question(name, layout, (position,), several_if(in_lists)))


def holds_own_words(cells: Cells) -> bool:
    if any(is_email(text) or is_time(text) for text in cells.sample):
        return True
    return len(cells) >= _FEW_RESPONSES and is_free_text(Content("", cells))


def several_if(allows_several: bool) -> Answers:
    return Answers.SEVERAL if allows_several else Answers.SINGLE


def in_any_order(*headers: str) -> str:
    """The pattern for a header row that has all these headers, wherever they were moved."""
    return "".join(f"(?=(.* )?({header})( |$))" for header in headers) + ".*"


def table_under(grid: Grid, pattern: str) -> Table | None:
    """Under the first row that matches the pattern."""
    rows = (row for row, keys in grid.top_keys if re.fullmatch(pattern, keys))
    return next((Table.under(grid, row) for row in rows), None)
