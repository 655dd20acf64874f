"""Checks a table's totals, its empty and void rows, and the length of its rows."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial

import numpy as np

from minquota.importing.cells import is_mark, is_number, mark_value
from minquota.importing.grid import Body, Plan, row_numbers
from minquota.importing.numbers import typed_number
from minquota.importing.options import Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.importing.tables.rows import NO_BALLOTS, NOTE_ROWS, REPEATED_HEADERS, spans_of
from minquota.importing.tables.table import NO_ROWS, Table
from minquota.importing.words import is_share_label, is_total_word, labels_totals, makes_void
from minquota.model.arrays import Bools, Ints
from minquota.model.ballots import Ballots
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

EMPTY_ROWS = NoticeKind("empty-rows", "Empty, and not counted as ballots: {rows}.")
BLANK_ROWS = NoticeKind(
    "blank-rows", "Empty, and counted as blank ballots: {rows}.", remedies=(Remedy("skip_rows"),)
)
LAST_CELL_MISSING = NoticeKind(
    "last-cell-missing", "The file ends before this cell: it is cut off. If not, fill the cell in."
)
UNEVEN_ROW = CountedNoticeKind(
    "uneven-row",
    "This row has {found} cell where the header has {wanted}. The file is cut off, or a cell is "
    "missing or lacks its quotation marks. Correct the row, or leave it out.",
    "This row has {found} cells where the header has {wanted}. The file is cut off, or a cell is "
    "missing or lacks its quotation marks. Correct the row, or leave it out.",
    remedies=(Remedy("skip_rows", ("{row}",)),),
    counted="found",
)
ROW = NoticeKind("row", "row {row}")
LABELLED_ROW = NoticeKind("labelled-row", "row {row} ({label:quoted})")
TOTALS_UNCHECKED = NoticeKind("totals-unchecked", "The totals in {place} are left out.")
TOTALS_MATCH = NoticeKind(
    "totals-match", "The totals in {place} are left out; they match the ballots."
)
TOTALS_DIFFER = NoticeKind(
    "totals-differ",
    "The totals in {place} are left out, and do not match the ballots: {differences:list}.",
)
TOTAL_DIFFERS = NoticeKind("total-differs", "{name:quoted} has {found}, not {stated}")
TOTALS_OR_BALLOT = NoticeKind(
    "totals-or-ballot",
    "This row is labelled like totals, but holds marks. Say whether to leave it out or count it.",
    remedies=(Remedy("skip_rows", ("{row}",)), Remedy("keep_rows", ("{row}",))),
)
STATED_TOTALS_DIFFER = NoticeKind(
    "stated-totals-differ",
    "The totals that the file states are not the ballots’: {differences:list}.",
)
VOID_ROWS = NoticeKind("void-rows", "Left out as void: {rows}.")


def check_lengths(body: Body, plan: Plan) -> None:
    """In a text file, a row with too few or too many cells has been cut off or has slipped."""
    grid = body.grid
    if grid.widths is None or not plan.header_row:
        return
    widths, wanted = grid.widths[body.rows], int(grid.widths[plan.header_row - 1])
    uneven = np.zeros(len(widths), bool)
    if plan.roles[wanted - 1] is not Role.NAMES and 2 * (widths == wanted).sum() >= len(widths):
        uneven = widths > wanted
    if writes_out_no(body, plan):
        uneven |= widths < min(_columns_used(plan), wanted)
    elif _ends_mid_line(body):
        uneven[-1] |= widths[-1] < wanted <= widths[:-1].min()
    if uneven.any():
        entry = int(uneven.argmax())
        cause = UNEVEN_ROW(found=int(widths[entry]), wanted=wanted, row=int(body.rows[entry]) + 1)
        raise body.refusal(cause, entry=entry)


def check_last_cell(body: Body, plan: Plan) -> None:
    """A file that stops after a separator may have lost the 0 or 1 that every other row has."""
    if plan.header_row and _ends_mid_line(body) and writes_out_no(body, plan):
        last = body.columns[position := _columns_used(plan) - 1]
        # A row with no mark at all was left blank.
        begun = any(body.columns[other][-1] for other in plan.having(Role.CANDIDATE))
        if begun and not last[-1] and last.filled == len(body) - 1:
            raise body.refusal(LAST_CELL_MISSING(), position, len(body) - 1)


def _columns_used(plan: Plan) -> int:
    return max(i for i, role in enumerate(plan.roles) if role is not Role.IGNORE) + 1


def _ends_mid_line(body: Body) -> bool:
    return body.grid.ends_mid_line and body.rows[-1] == body.grid.height - 1 and len(body) > 1


def writes_out_no(body: Body, plan: Plan) -> bool:
    """Whether cells that do not approve say so, with a 0 or a no."""
    columns = (body.columns[position] for position in plan.having(Role.CANDIDATE))
    return any(mark_value(text) is False for column in columns for text in column.sample)


def with_blank_rows(reading: Reading, table: Table, body: Body, plan: Plan) -> Body:
    """An empty row is a blank ballot only where nothing else could show one."""
    grid, options = body.grid, reading.options
    first = plan.header_row or int(body.rows[0])
    empty = first + np.flatnonzero(grid.cells_filled[first:] == 0)
    kept = empty[np.isin(empty + 1, options.keep_rows)]
    empty = empty[(empty < body.rows[-1]) & ~np.isin(empty + 1, options.skip_rows)]
    if not len(empty) and not len(kept):
        return body
    is_labelled = any(
        role is Role.ID or (role not in (Role.CANDIDATE, Role.NAMES) and column.filled == len(body))
        for role, column in zip(plan.roles, body.columns, strict=True)
    )
    # Line ends that were converted twice leave an empty line after each row.
    filled = grid.rows_under(-1)
    between = np.arange(filled[0] + 1, filled[-1], 2)
    alternate = len(filled) > 2 and not (np.diff(filled) % 2).any()
    is_spaced = alternate and grid.is_short(between, 2).all()
    blank = NO_ROWS if is_labelled or writes_out_no(body, plan) else empty
    blank = np.setdiff1d(blank, between if is_spaced else NO_ROWS)
    # The gaps around a page's totals or a repeated header are layout, not ballots.
    others = [table.totals, *(table.left_out[kind] for kind in (NOTE_ROWS, REPEATED_HEADERS))]
    is_other, after = np.isin(filled, np.concatenate(others)), np.searchsorted(filled, blank)
    blank = np.union1d(blank[~(is_other[after] | is_other[after - 1])], kept)
    if len(skipped := np.setdiff1d(empty, blank)):
        reading.warn(EMPTY_ROWS(rows=row_numbers(skipped)))
    if len(blank):
        reading.doubt(BLANK_ROWS(rows=row_numbers(blank)))
    return body.only(np.union1d(body.rows, blank))


def void_rows(body: Body, position: int) -> Bools:
    """Under a header such as Valid, an empty cell says no, unless other cells do."""
    cells, header = body.columns[position], body.headers[position]
    is_void = cells.where(partial(makes_void, header))
    return cells.codes == 0 if makes_void(header, "no") and not is_void.any() else is_void


def without_void_rows(reading: Reading, body: Body, plan: Plan) -> Body:
    is_void = np.zeros(len(body), bool)
    for position in plan.having(Role.VALIDITY):
        is_void |= void_rows(body, position)
    if is_void.all():
        raise Refusal(NO_BALLOTS())
    if is_void.any():
        reading.warn(VOID_ROWS(rows=row_numbers(body.rows[is_void])))
    return body.only(body.rows[~is_void])


def check_totals(reading: Reading, body: Body, plan: Plan, totals: Ints, ballots: Ballots) -> None:
    columns = plan.having(Role.CANDIDATE)
    names = [plan.headers[position] for position in columns]

    @cache
    def sums_of(start: int, stop: int) -> list[list[Fraction]]:
        """Each candidate's approvals, with and without the weights."""
        part = ballots if stop - start == len(ballots) else ballots.take(np.arange(start, stop))
        weighted = part.marks.totals(part.weights, len(names)).tolist()
        plain = np.bincount(part.marks.candidates, minlength=len(names)).tolist()
        return [[Fraction(total, part.scale) for total in weighted], list(map(Fraction, plain))]

    for row in totals.tolist():
        cells = body.grid.row(row)
        words = [text for text in cells if text and not is_number(text)]
        label = next(filter(labels_totals, words), words[0] if words else "")
        place = LABELLED_ROW(row=row + 1, label=excerpt(label)) if label else ROW(row=row + 1)
        stated = [cells[position] if is_number(cells[position]) else "" for position in columns]
        in_marks = all(map(is_mark, stated))
        has_shares = "%" in "".join(cells) or (is_share_label(label) and not in_marks)
        if not any(stated) or reading.graded or has_shares:
            reading.warn(TOTALS_UNCHECKED(place=place))
            continue
        sums = (own for span in spans_of(body.rows, totals, row) for own in sums_of(*span))
        differences = min((_differences(names, own, stated) for own in sums), key=len)
        if not differences:
            reading.warn(TOTALS_MATCH(place=place))
        elif in_marks and (row < body.rows[-1] or not is_total_word(label)):
            raise Refusal(TOTALS_OR_BALLOT(row=row + 1), row=row + 1)
        else:
            reading.doubt(TOTALS_DIFFER(place=place, differences=shortlist(differences)))


def compare_totals(
    reading: Reading, names: Sequence[str], found: Sequence[Fraction], stated: Sequence[str]
) -> None:
    """For a format that states each candidate's total."""
    if (differences := _differences(names, found, stated)) and not reading.options.earlier_release:
        reading.doubt(STATED_TOTALS_DIFFER(differences=shortlist(differences)))


def _differences(
    names: Sequence[str], found: Sequence[Fraction], stated: Sequence[str]
) -> list[Notice]:
    """An empty text states nothing."""
    return [
        TOTAL_DIFFERS(name=excerpt(name), found=total, stated=excerpt(text))
        for name, total, text in zip(names, found, stated, strict=True)
        if text and total not in (typed_number(text, "."), typed_number(text, ","))
    ]
