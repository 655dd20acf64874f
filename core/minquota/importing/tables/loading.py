"""The grid of a text file, or of the sheet of a workbook that holds the ballots."""

import re

from minquota.importing.grid import Grid
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.importing.tables.delimited import read_delimited
from minquota.importing.tables.guess import guess_table
from minquota.importing.tables.guess.content import share_names
from minquota.importing.tables.guess.header import find_header
from minquota.importing.tables.read.lists import sign_name
from minquota.importing.tables.workbook import is_workbook, read_workbook
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

SEPARATOR = NoticeKind("table-separator", "Cells are separated by {sign}.")
WORKBOOK_EMPTY = NoticeKind("workbook-empty", "The workbook is empty.")
SHEET = NoticeKind("sheet", "The sheet is {name:quoted}.")
NO_SUCH_SHEET = NoticeKind(
    "no-such-sheet",
    "No sheet {name:quoted} holds anything. These do: {sheets:quoted-list}.",
    remedies=(Remedy("sheet"),),
)
SEVERAL_SHEETS = NoticeKind(
    "several-sheets",
    "The workbook has several sheets: {sheets:quoted-list}. Choose one.",
    remedies=(Remedy("sheet"),),
)
SHEET_ASSUMED = NoticeKind(
    "sheet-assumed",
    "The sheet {name:quoted} is read, and not {others:quoted-list}.",
    remedies=(Remedy("sheet"),),
)

_MARKUP = re.compile(
    r"""<(\?xml|!doctype|html|table)|\{\s*"[^"\n]*"\s*:|\[\s*[{\[]|%PDF|\{\\rtf""", re.I
)


def is_table(reading: Reading) -> bool:
    file = reading.file
    plain = not (file.is_folder or file.is_zip or _MARKUP.match(file.opening))
    return plain or is_workbook(file)


def load_grid(reading: Reading) -> Grid:
    if reading.grid is None:
        file = reading.file
        if is_workbook(file):
            reading.grid = _sheet(reading)
            reading.describe(SHEET(name=excerpt(reading.grid.sheet)))
        else:
            key = (reading.encoding, reading.options.separator)
            reading.grid = file.kept("grid", key, lambda: read_delimited(reading, key[1]))
            reading.describe(SEPARATOR(sign=sign_name(reading.grid.separator)))
    return reading.grid


def _sheet(reading: Reading) -> Grid:
    grids, hidden = reading.file.kept("sheets", None, lambda: read_workbook(reading))
    reading.sheets = names = tuple(grid.sheet for grid in grids)
    if not grids:
        raise Refusal(WORKBOOK_EMPTY())
    if (chosen := reading.options.sheet) is not None:
        for keys in (map(name_key, names), map(str, range(1, len(names) + 1))):
            for key, grid in zip(keys, grids, strict=True):
                if key == name_key(chosen):
                    return grid
        raise Refusal(NO_SUCH_SHEET(name=excerpt(chosen), sheets=shortlist(names, 50)))
    if len(grids) == 1:
        return grids[0]
    likely = reading.file.kept("likely", None, lambda: list(filter(_looks_like_ballots, grids)))
    likely = [grid for grid in likely if grid.sheet not in hidden] or likely
    if len(likely) != 1:
        raise Refusal(SEVERAL_SHEETS(sheets=shortlist(names, 50)))
    others = shortlist(name for name in names if name != likely[0].sheet)
    reading.doubt(SHEET_ASSUMED(name=excerpt(likely[0].sheet), others=others))
    return likely[0]


def _looks_like_ballots(grid: Grid) -> bool:
    """Whether this sheet holds ballots, and not notes, a list of candidates or results."""
    try:
        guess = guess_table(find_header(grid).table(grid), ReadOptions())
    except Refusal:
        return False
    votes = guess.at(guess.having(Role.CANDIDATE) or guess.having(Role.NAMES))
    if guess.layout is Layout.MARKS:
        return len(votes) > 1 and (len(guess.body) > 1 or any(each.marks for each in votes))
    return share_names(votes) or any(each.lists or not each.unique for each in votes)
