"""Collects rows of cells into the columns of a grid."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

import numpy as np

from minquota.importing.grid import Cells, Grid, compacted
from minquota.importing.refusal import Refusal, check_ballots
from minquota.model.arrays import Ints
from minquota.model.ballots import MAX_BALLOTS
from minquota.runtime.notice import CountedNoticeKind, NoticeKind
from minquota.runtime.spreadsheet import without_guard

TOO_MANY_COLUMNS = CountedNoticeKind(
    "too-many-columns",
    "There is {count:,} column; the limit is 5,000 candidates.",
    "There are {count:,} columns; the limit is 5,000 candidates.",
)
NEARLY_EMPTY = NoticeKind(
    "table-nearly-empty",
    "The table spans {rows:,} rows and {columns:,} columns but is nearly empty. "
    "Delete the stray cells far from the ballots.",
)

MAX_COLUMNS = 16_384
_MAX_ROWS = 10 * MAX_BALLOTS  # the long layout takes a row for each mark
_PADDING = " \t\r\n\x0b\x0c\x1a\u00a0\u2007\u2009\u202f\u3000\u200b\ufeff"
_UNCLEAN = re.compile(f"\\0(?:[{_PADDING}=']|(?<=[{_PADDING}]\\0))")


class Numbering(dict[str, int]):
    """Numbers each text when it is first seen."""

    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def of(self, texts: Iterable[str], count: int = -1) -> Ints:
        return np.fromiter(map(self.__getitem__, texts), np.int32, count)


class GridBuilder:
    """Takes rows in batches, which may differ in length."""

    def __init__(self) -> None:
        # One ASCII character has its own code, so that a column of marks takes a byte a cell.
        self.codes = Numbering({"": 0} | {chr(code): code for code in range(1, 128)})
        self._parts: list[list[Ints]] = []
        self._widths: list[Ints] = []
        self._cells = 0
        self.height = 0

    def add(self, rows: Sequence[Sequence[str]]) -> None:
        widths = np.fromiter(map(len, rows), np.int32, len(rows))
        self.add_coded(self.codes.of(chain.from_iterable(rows), int(widths.sum())), widths)

    def add_coded(self, codes: Ints, widths: Ints) -> None:
        height, width = len(widths), max(int(widths.max(initial=0)), len(self._parts))
        self._cells += len(codes)
        check_shape(self.height + height, width, self._cells)
        if len(codes) == height * width:
            block = codes.reshape(height, width)
        else:
            block = np.zeros((height, width), np.int32)
            block[np.arange(width) < widths[:, None]] = codes
        for _new in range(width - len(self._parts)):
            self._parts.append([np.zeros(self.height, np.uint8)])
        largest = block.max(axis=0, initial=0)
        for part, cells, most in zip(self._parts, block.T, largest, strict=True):
            part.append(cells.astype(np.min_scalar_type(most)))
        self._widths.append(widths)
        self.height += height

    def widths(self) -> Ints:
        return np.concatenate([np.zeros(0, np.int32), *self._widths])

    def columns(self, check: Callable[[], None]) -> list[Cells]:
        texts = list(self.codes)
        self.codes.clear()
        columns = []
        for part in self._parts:
            check()
            column = compacted(texts, np.concatenate(part))
            unclean = _UNCLEAN.search("\0".join([*column.texts, ""]))
            columns.append(column.mapped(clean) if unclean else column)
            part.clear()
        return columns


def check_shape(height: int, width: int, cells: int) -> None:
    """Refuses a table whose rows times columns would take far more memory than its contents."""
    if height > _MAX_ROWS or (height > 2 * MAX_BALLOTS and width > 8):
        check_ballots(height)
    if width > MAX_COLUMNS:
        raise Refusal(TOO_MANY_COLUMNS(count=width))
    if height * width > 20_000_000 + 200 * cells:
        raise Refusal(NEARLY_EMPTY(rows=height, columns=width))


def clean(text: str) -> str:
    """Without padding, and without the wrappers that keep a spreadsheet from calculating."""
    text = text.strip(_PADDING)
    if not text or text[0] not in "='":
        return text
    if len(text) > 2 and text.startswith('="') and text.endswith('"'):
        return text[2:-1].replace('""', '"').strip(_PADDING)
    return without_guard(text)


def grid_of(rows: Sequence[Sequence[str]]) -> Grid:
    builder = GridBuilder()
    builder.add(rows)
    return Grid(builder.columns(lambda: None), builder.height)
