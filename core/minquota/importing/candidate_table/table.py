"""Finds a candidate table in its file: the header, what each column holds, and the rows."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from minquota.importing.grid import Grid, Plan, check_row, find_column
from minquota.importing.options import Layout, Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.importing.tables.delimited import SEPARATORS, read_delimited
from minquota.importing.tables.rows import repeats_of
from minquota.importing.tables.workbook import is_workbook, read_workbook
from minquota.importing.words import COST_WORDS, WINNER_WORDS, is_total_label, plain_words
from minquota.model.arrays import Ints
from minquota.model.contest import MAX_CANDIDATES
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

NOT_A_TABLE = NoticeKind("candidates-not-a-table", "A candidate table is a CSV file or a workbook.")
NO_HEADER = NoticeKind(
    "candidates-no-header",
    "A candidate table needs a header row with “Name” and any of “Cost”, “Groups”, “Elected” and "
    "“Withdrawn”.",
    remedies=(Remedy("table_columns"),),
)
TOO_MANY_ROWS = NoticeKind(
    "candidates-too-many-rows", "A candidate table cannot have more than {limit:,} rows."
)
SEVERAL_SHEETS = NoticeKind(
    "candidates-several-sheets",
    "Each of these sheets could be the candidate table: {sheets:quoted-list}. Save the right one "
    "as a file of its own.",
)
SHEET = NoticeKind("candidates-sheet", "The candidates are on the sheet {name:quoted}.")
COLUMNS_ALIKE = NoticeKind(
    "candidates-columns-alike",
    "These columns would hold the same thing: {columns:quoted-list}. Keep one of them.",
    remedies=(Remedy("table_columns"),),
)
COLUMNS_IGNORED = NoticeKind(
    "candidates-columns-ignored", "These columns are not used: {columns:quoted-list}."
)
NO_ROWS = NoticeKind("candidates-no-rows", "There is no candidate under the header.")
TOO_MANY_CELLS = NoticeKind(
    "candidates-too-many-cells",
    "This row has more cells than the header. A name or an amount with the separator in it needs "
    "quotation marks.",
)
AMOUNT_SPLIT = NoticeKind(
    "candidates-amount-split",
    "The amount {text:quoted} seems to be split at its comma. Put it in quotation marks, or write "
    "it without the comma.",
)
TOTAL_LEFT_OUT = NoticeKind(
    "candidates-total-left-out", "Row {row}, {label:quoted}, is taken for a total and left out."
)

_DIGITS = re.compile(r"\d{1,3}(\.\d+)?( ?\D{1,3})?")
_NAMING = {Role.TITLE, Role.NUMBER}
_HEADER_ROWS = 30  # titles and notes may stand above the header
_MOST_ROWS = 2 * MAX_CANDIDATES  # some are titles, repeated headers or empty
_SINGLE_ROLES = (*_NAMING, Role.COST, Role.WINNER, Role.WITHDRAWN)
_CANDIDATE = (
    "(candidates?|projects?|proposals?|options?|kandydat|projekt|kandidat(in)?|candidat|projet)"
)
# In English, Polish, German and French, as `plain_words` leaves them.
_HEADERS = {
    Role.TITLE: rf"{_CANDIDATE}|({_CANDIDATE} ?)?(names?|title|titel)|full name|imie i nazwisko|"
    r"(nazwa|tytu[lł])( projektu| zadania)?|nom( du (projet|candidat))?|titre|intitule",
    Role.NUMBER: rf"({_CANDIDATE} ?)?(id|no|nr|number|numer|nummer|numero)|"
    "(nr|numer) (projektu|zadania)",
    Role.COST: rf"(\S+ )*({_CANDIDATE}|gesamt)?({COST_WORDS})( \S+)*",
    Role.GROUPS: "groups?|category|categories|tags?|grup[ay]|kategori(a|e|en)|gruppen?|groupes?|"
    "categorie",
    Role.DISTRICT: "district|region|ward|area|neighbou?rhood|constituency|sex|gender|party|"
    "department|dzielnica|osiedle|okreg|p[lł]ec|partia|bezirk|stadtteil|wahlkreis|geschlecht|"
    "partei|quartier|sexe|genre|parti",
    Role.WINNER: WINNER_WORDS,
    Role.WITHDRAWN: "withdrawn|withdrew|wycofan[yae]|zuruckgezogen|retiree?s?",
    Role.VOTES: "(total )?votes|approvals|g[lł]osy|liczba g[lł]osow|stimmen|voix",
}
# The platforms' lists of projects, by a pattern for their headers, each in lower case and without
# spaces. Any column that has no role here is ignored.
_PLATFORMS = {
    "id .*budget_amount.*": {  # Decidim
        Role.NUMBER: "id",
        Role.TITLE: "title(/.*)?",  # one for each language
        Role.COST: "budget_amount",
        Role.VOTES: "confirmed_votes",
        Role.DISTRICT: "(category|scope)/name/.*",
    },
    "id title description .*(picks|participants|votes).*": {  # Go Vocal
        Role.TITLE: "title",
        Role.COST: "cost",
        Role.VOTES: "picks.*",
        Role.GROUPS: "tags",
    },
    # OpenStad
    "inzendingid projectid .*": {
        Role.NUMBER: "inzendingid",
        Role.TITLE: "titel",
        Role.COST: "budget",
    },
    # Polis
    ".*comment-id .*comment-body.*": {Role.NUMBER: "comment-id", Role.TITLE: "comment-body"},
    # Consul. Its column Selected says that a project is on the ballot, and not that it won.
    "id .*(feasibility|viabilidad|machbarkeit|faisabilité) .*": {
        Role.NUMBER: "id",
        Role.TITLE: "title|título|titel|titre",
        Role.BRACKETED_COST: "feasibility|viabilidad|machbarkeit|faisabilité",
    },
}


@dataclass
class CandidateTable:
    grid: Grid
    plan: Plan
    rows: list[int]  # of the grid, each about one candidate
    total_row: int | None = None

    def texts(self, role: Role, row: int) -> list[str]:
        """The row's filled cells with this role."""
        return [text for i in self.plan.having(role) if (text := self.grid.columns[i][row])]


def table_in(reading: Reading, grid: Grid, names: Collection[str]) -> CandidateTable:
    """A last row that is called Total is left out, unless that is one of the candidates' names."""
    plan = _plan(reading, grid)
    rows = plan.header_row + np.flatnonzero(grid.cells_filled[plan.header_row :])
    repeats = repeats_of(grid, plan.header_row - 1, rows) if plan.header_row else rows[:0]
    rows = rows[~np.isin(rows + 1, reading.options.skip_rows) & ~np.isin(rows, repeats)]
    table = CandidateTable(grid, plan, rows.tolist())
    _check_lengths(table, rows)
    for last in table.rows[-1:]:
        numbers = table.texts(Role.NUMBER, last)
        label = next(iter(table.texts(Role.TITLE, last) + numbers), "")
        is_candidate = name_key(label) in map(name_key, names) or any(map(str.isdecimal, numbers))
        if is_total_label(label) and not is_candidate:
            reading.warn(TOTAL_LEFT_OUT(row=last + 1, label=excerpt(label)))
            table.total_row = table.rows.pop()
    reading.ballot_rows = rows[: len(table.rows)]
    if not table.rows:
        raise Refusal(NO_ROWS())
    return table


def _check_lengths(table: CandidateTable, rows: Ints) -> None:
    """An amount such as 1,200 without quotation marks spills into the next column."""
    grid, headers = table.grid, table.plan.headers
    width = max((i + 1 for i, title in enumerate(headers) if title), default=len(headers))
    for row in table.rows:
        cells = [*grid.row(row), ""]
        costs = table.plan.having(Role.COST) if grid.separator == "," else []
        split = [i for i in costs if cells[i][-1:].isdecimal() and _DIGITS.fullmatch(cells[i + 1])]
        if any(cells[width:]) or (split and grid.widths is not None and grid.widths[row] > width):
            raise Refusal(TOO_MANY_CELLS(), row=row + 1)
        for i in split:
            beside = grid.columns[i + 1].take(rows).sample
            is_among_words = len(cells[i + 1]) > 1 and not all(map(_DIGITS.fullmatch, beside))
            if cells[i + 1].startswith("00") or is_among_words:
                raise Refusal(AMOUNT_SPLIT(text=f"{cells[i]},{cells[i + 1]}"), row=row + 1)


def role_of(title: str) -> Role:
    """A remark in brackets, as in "Elected (yes/no)", does not change what a column holds."""
    return _role(plain_words(re.sub(r"[(\[].*", "", title[:200])), _HEADERS)


def _role(text: str, patterns: Mapping[Role, str]) -> Role:
    return next((role for role, form in patterns.items() if re.fullmatch(form, text)), Role.IGNORE)


def _roles(titles: Sequence[str]) -> tuple[list[Role], bool]:
    """Also whether these are a platform's headers."""
    keys = list(map(name_key, titles))
    for header, patterns in _PLATFORMS.items():
        if re.fullmatch(header, " ".join(keys)):
            return [_role(key, patterns) for key in keys], True
    return list(map(role_of, titles)), False


def find_header(grid: Grid) -> int | None:
    """The first row with a column that names the candidates, and one that says more of them."""
    for row in range(min(grid.height, _HEADER_ROWS)):
        roles, is_known = _roles(grid.row(row))
        if _NAMING & set(roles) and (is_known or set(roles) - {*_NAMING, Role.IGNORE}):
            return row
    return None


def load_grid(reading: Reading) -> Grid:
    file, separator = reading.file, reading.options.separator
    if is_workbook(file):
        grid = _sheet(reading)
    elif file.is_folder or file.is_zip:
        raise Refusal(NOT_A_TABLE())
    else:
        # Commas in amounts and in lists of groups can mislead the guess at the separator.
        signs = [separator] if separator else [None, *SEPARATORS]
        grids = (read_delimited(reading, sign) for sign in signs)
        with_header = (grid for grid in grids if find_header(grid) is not None)
        grid = next(with_header, None) or read_delimited(reading, separator)
    if grid.cells_filled[_MOST_ROWS:].any():
        raise Refusal(TOO_MANY_ROWS(limit=_MOST_ROWS))
    return grid


def _sheet(reading: Reading) -> Grid:
    grids, hidden = reading.file.kept("sheets", None, lambda: read_workbook(reading))
    if not grids:
        raise Refusal(NO_HEADER())
    fitting = [grid for grid in grids if grid.sheet == reading.options.sheet]
    fitting = fitting or [grid for grid in grids if find_header(grid) is not None]
    fitting = [grid for grid in fitting if grid.sheet not in hidden] or fitting or grids[:1]
    reading.sheets, reading.grid = tuple(grid.sheet for grid in grids), fitting[0]
    if len(fitting) > 1:
        raise Refusal(SEVERAL_SHEETS(sheets=shortlist(grid.sheet for grid in fitting)))
    reading.describe(SHEET(name=excerpt(fitting[0].sheet)))
    return fitting[0]


def _plan(reading: Reading, grid: Grid) -> Plan:
    """The user's column for a role replaces the guessed one."""
    options, row = reading.options, find_header(grid)
    if options.header_row is not None:
        check_row(grid, options.header_row)
        row = options.header_row - 1
    elif row is None:
        row = next(iter(np.flatnonzero(grid.cells_filled[:_HEADER_ROWS] > 1).tolist()), -1)
    titles = tuple(grid.row(row)) if row >= 0 else ("",) * len(grid.columns)
    guessed, is_known = _roles(titles)
    chosen = {find_column(titles, column): role for column, role in options.columns}
    replaced = set(chosen.values()).intersection(_SINGLE_ROLES)
    replaced |= {Role.VOTES} if options.earlier_release else set()
    roles = (chosen.get(i, Role.IGNORE if r in replaced else r) for i, r in enumerate(guessed))
    plan = Plan(row + 1, titles, Layout.MARKS, tuple(roles))
    reading.grid, reading.plan = grid, plan
    used = set(plan.roles) - {Role.IGNORE}
    if len(used) < 2 or not used & _NAMING:
        raise Refusal(NO_HEADER())
    if is_known:
        return plan
    for alike in (own for own in map(plan.having, _SINGLE_ROLES) if len(own) > 1):
        raise Refusal(COLUMNS_ALIKE(columns=shortlist(titles[i] for i in alike)), row=row + 1)
    if unused := [titles[i] for i in plan.having(Role.IGNORE) if titles[i] and i not in chosen]:
        reading.warn(COLUMNS_IGNORED(columns=shortlist(unused)))
    return plan
