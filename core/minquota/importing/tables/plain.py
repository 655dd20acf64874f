"""Reads a table that no known program wrote, by guessing its layout and asking what is open."""

from dataclasses import replace

import numpy as np

from minquota.importing.cells import is_mark
from minquota.importing.contests import announce_question
from minquota.importing.grid import Grid, row_numbers
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, column_letter, roles
from minquota.importing.tables.guess import guess_table
from minquota.importing.tables.guess.header import Header, costs_in, find_header
from minquota.importing.tables.guess.state import Guess
from minquota.importing.tables.guess.transposed import orientation, starts_with_names, turned
from minquota.importing.tables.loading import load_grid
from minquota.importing.tables.read.rows import check_last_cell, void_rows
from minquota.importing.tables.read.table import IGNORED_COLUMNS, read_table
from minquota.importing.tables.table import Table
from minquota.importing.words import may_scale_costs, scale_in, words_of
from minquota.model.contest import Contest
from minquota.model.money import Money
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy, shortlist

_NO_HEADER = Remedy("header_row", ("0",))
TITLE_ROWS = NoticeKind("title-rows", "Left out as a title above the table: {rows}.")
HEADER_ASSUMED = NoticeKind(
    "header-assumed",
    "Row {number} is taken for the header, and not for a ballot.",
    remedies=(_NO_HEADER,),
)
NO_HEADER = NoticeKind(
    "no-header", "The table has no header: row {number} is read as the first ballot."
)
HEADER_NEEDED = NoticeKind(
    "header-needed",
    "There seems to be no header with the candidates' names. Add one, say that there is none to "
    "name them by column, or give the row that does name them.",
    remedies=(_NO_HEADER, Remedy("header_row")),
)
HEADER_OR_TRANSPOSED = NoticeKind(
    "header-or-transposed",
    "No row names the candidates. If the first column does, the table is transposed. If not, add "
    "a header, or say that there is none to name them by column.",
    remedies=(Remedy("layout", ("transposed",)), _NO_HEADER),
)
WHICH_HEADER = NoticeKind(
    "which-header",
    "Rows {upper} and {lower} could both name the candidates, and the other their parties. "
    "Say which is the header.",
    remedies=(Remedy("header_row", ("{upper}",)), Remedy("header_row", ("{lower}",))),
)
HEADER_OR_BALLOT = NoticeKind(
    "header-or-ballot",
    "No other row has this name. Say whether this is the header, under a title, or a ballot.",
    remedies=(Remedy("header_row", ("{row}",)), Remedy("keep_rows", ("{row}",))),
)
NUMBERS_WITHOUT_HEADER = NoticeKind(
    "numbers-without-header",
    "The table has only numbers, and no header. Say that each is a candidate, or what each column "
    "holds.",
    remedies=(Remedy("layout", ("choices",)), Remedy("columns")),
)
BALLOT_ABOVE_HEADER = NoticeKind(
    "ballot-above-header",
    "This row looks like a ballot, but stands above the header in row {header}. "
    "Say which row is the header.",
    remedies=(Remedy("header_row"),),
)
MAY_BE_TRANSPOSED = NoticeKind(
    "may-be-transposed",
    "This column could name the candidates, with a ballot in each other column, as in a "
    "transposed table. Or each row could be a ballot. Say which layout it is.",
    remedies=(Remedy("layout", ("transposed",)), Remedy("layout", ("marks",))),
)
TAKEN_FOR_TRANSPOSED = NoticeKind(
    "taken-for-transposed",
    "The table is read as transposed: each row is a candidate, and each column a ballot.",
    remedies=(Remedy("layout", ("marks",)),),
)
TURNED = NoticeKind(
    "table-turned", "The table is turned, so that each ballot is a row. Rows are numbered so."
)
IN_TURNED_TABLE = NoticeKind(
    "in-turned-table",
    "{cause} Rows and columns are numbered with the table turned, so that each ballot is a row.",
)
DOUBTFUL_COLUMNS = NoticeKind(
    "doubtful-columns", "Say what each of these columns holds.\n{questions:lines}"
)
ABOUT_COLUMNS = CountedNoticeKind(
    "about-columns", "Column {columns:list}: {question}", "Each of {columns:list}: {question}"
)
SUMS_OR_COUNTS = NoticeKind(
    "sums-or-counts",
    "These numbers equal the number of marks in each row. If that is what they are, ignore the "
    "column. If not, say that they count ballots.",
    remedies=roles("ignore", "count"),
)
MAY_BE_VOID = NoticeKind(
    "may-be-void",
    "This column seems to say that some ballots are void or unfinished: {rows}. Say whether it "
    "tells which rows are left out, or is to be ignored.",
    remedies=roles("validity", "ignore"),
)

_MOST_ASKED = 60
_MOST_REMARKS = 2_000  # a column with more different texts holds ids or times


def read(reading: Reading) -> Contest:
    grid, options = load_grid(reading), reading.options
    if options.layout is Layout.TRANSPOSED:
        return _read_turned(reading, grid, find_header(grid))
    header = find_header(grid, options.header_row, options.skip_rows)
    may_be_turned = not options.layout and options.header_row is None
    if may_be_turned and orientation(header.table(grid)) is Layout.TRANSPOSED:
        reading.doubt(TAKEN_FOR_TRANSPOSED())
        return _read_turned(reading, grid, header)
    return _read(reading, grid, header, options)


def _read_turned(reading: Reading, original: Grid, top: Header) -> Contest:
    """From here on, options and notices number the rows and columns of the turned table."""
    reading.grid = grid = turned(original, top.top, top.row >= 0)
    reading.turned = True
    reading.describe(TURNED())
    options = replace(reading.options, layout=Layout.MARKS)
    try:
        contest = _read(reading, grid, find_header(grid, options.header_row or 1), options)
    except Refusal as refusal:
        refusal.cause = IN_TURNED_TABLE(cause=refusal.cause)
        raise
    return replace(contest, title=_title(original, top))


def _read(reading: Reading, grid: Grid, header: Header, options: ReadOptions) -> Contest:
    guess = guess_table(table := header.table(grid), options)
    reading.plan = plan = table.plan(guess.layout, guess.roles)
    reading.ballot_rows, body = table.rows, guess.body
    reading.progress(None)
    # First the layout, then the header, the contest and the columns: each bears on the next.
    is_upright = options.layout or grid.first_column in guess.chosen
    if not is_upright and orientation(header.table(grid)) is not Layout.MARKS:
        raise body.refusal(MAY_BE_TRANSPOSED(), grid.first_column)
    _ask_about_header(reading, table, header, guess)
    if guess.questions:
        announce_question(reading, guess.questions, guess.question, len(body))
        reading.doubtful |= options.contest is None
    _ask_about_columns(reading, guess)
    _check_titles(reading, header, guess)
    check_last_cell(body, plan)

    chosen = reading.contest if options.contest else None
    table.title = chosen.name if chosen else _title(grid, header)
    if header.has_subheading and header.row + 1 not in table.rows and not options.earlier_release:
        table.costs = _costs_under_names(grid, header.row + 1)
    # A header that is in doubt may be a ballot, with a voter's name in it.
    label = body.label if header.is_evident else column_letter
    contest = read_table(reading, table, body, plan, label)
    # A column headed Count may count the marks in its row, and not ballots.
    votes = plan.having(Role.CANDIDATE) or plan.having(Role.NAMES)
    for position in set(plan.having(Role.COUNT)) - guess.chosen:
        sizes = contest.ballots.marks.sizes()
        is_no_chance = len(sizes) > 5 or position > max(votes)
        if is_no_chance and sizes.max() > 1 and np.array_equal(sizes, contest.ballots.weights):
            reading.doubtful_columns = (position,)
            raise body.refusal(body.about(SUMS_OR_COUNTS, position), position)
    if not (plan.header_row and header.is_evident):
        reading.warn((HEADER_ASSUMED if plan.header_row else NO_HEADER)(number=header.top + 1))
    reading.warnings += guess.doubts
    reading.doubtful |= bool(guess.doubts) or not header.is_evident
    used = [i for i, content in enumerate(guess.contents) if content.header or not content.empty]
    if ignored := [position for position in used if plan.roles[position] is Role.IGNORE]:
        reading.warn(IGNORED_COLUMNS(columns=shortlist(map(label, ignored), 20)))
    return contest


def _ask_about_header(reading: Reading, table: Table, header: Header, guess: Guess) -> None:
    in_marks, rival = guess.layout is Layout.MARKS, header.rival
    if in_marks and header.row < 0 and reading.options.header_row is None:
        cause = HEADER_OR_TRANSPOSED() if starts_with_names(table) else HEADER_NEEDED()
        raise Refusal(cause, row=header.first_row + 1)
    if in_marks and rival is not None:
        raise Refusal(WHICH_HEADER(upper=rival + 1, lower=header.row + 1), row=rival + 1)
    if rival is not None and rival + 1 not in reading.options.keep_rows:
        raise Refusal(HEADER_OR_BALLOT(row=rival + 1), row=rival + 1)
    if guess.asked and header.row < 0 and all(c.numbers or c.empty for c in guess.contents):
        raise Refusal(NUMBERS_WITHOUT_HEADER())


def _ask_about_columns(reading: Reading, guess: Guess) -> None:
    """About all doubtful columns at once."""
    body, reading.doubtful_columns = guess.body, tuple(sorted(guess.asked))
    if len(guess.asked) == 1:
        [(position, (question, entry))] = guess.asked.items()
        raise body.refusal(body.about(question, position), position, entry)
    labels: dict[Notice, list[str]] = {}
    for position, (question, _entry) in sorted(guess.asked.items()):
        labels.setdefault(question(column="COLUMN"), []).append(body.label(position))
    if lines := tuple(
        ABOUT_COLUMNS(count=len(own), columns=shortlist(own, _MOST_ASKED), question=cause)
        for cause, own in labels.items()
    ):
        raise Refusal(DOUBTFUL_COLUMNS(questions=lines))
    # A column may say that some rows do not count. Only the user can have them left out.
    for position in sorted(set(guess.having(Role.IGNORE)) - guess.chosen):
        if body.columns[position].distinct <= _MOST_REMARKS:
            is_void = void_rows(body, position)
            if is_void.any() and not is_void.all():
                reading.doubtful_columns, rows = (position,), row_numbers(body.rows[is_void])
                raise body.refusal(body.about(MAY_BE_VOID, position, rows=rows), position)


def _check_titles(reading: Reading, header: Header, guess: Guess) -> None:
    """What stands above the header is left out, so it must not be ballots."""
    grid, options = guess.body.grid, reading.options
    titles = np.flatnonzero(grid.cells_filled[: header.top])
    candidates = [grid.columns[position] for position in guess.having(Role.CANDIDATE)]
    for row in titles[-50:].tolist() if options.header_row is None else ():
        cells = [column[row] for column in candidates if column[row]]
        if len(cells) > 1 and all(map(is_mark, cells)) and row + 1 not in options.skip_rows:
            raise Refusal(BALLOT_ABOVE_HEADER(header=header.row + 1), row=row + 1)
        reading.doubtful |= len(cells) == len(candidates) > 1
    if len(titles):
        reading.warn(TITLE_ROWS(rows=row_numbers(titles)))


def _title(grid: Grid, header: Header) -> str:
    row, cells = grid.top_rows[0]
    title = max(cells) if row < header.top and grid.cells_filled[row] == 1 else ""
    return "" if "@" in title else " ".join(title.lstrip("# ").split())


def _costs_under_names(grid: Grid, row: int) -> dict[int, Money]:
    """None if a title or their label may say that they are in another unit."""
    costs = costs_in(cells := grid.row(row))
    label = " ".join(cells[: min(costs, default=0)])
    has_scale = any(scale_in(" ".join(grid.row(above))) for above in range(row + 1))
    return {} if has_scale or any(map(may_scale_costs, words_of(label))) else costs
