"""A table in memory: its cells, the rows under its header, and the plan for reading them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from minquota.importing.cells import mark_value
from minquota.importing.numbers import any_number, typed_count
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.refusal import Refusal, column_label, column_letter
from minquota.model.arrays import Bools, Floats, Ints, Texts, as_texts
from minquota.model.names import name_key
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Value, shortlist
from minquota.runtime.phrases import excerpt

ROWS = CountedNoticeKind("rows", "row {numbers:list}", "rows {numbers:list}")
NO_SUCH_COLUMN = NoticeKind(
    "no-such-column",
    "There is no single column {name:quoted}. Give the letter of one of these: {columns:list}.",
)
NO_SUCH_ROW = NoticeKind("no-such-row", "There is no row {number}: the table has {count:,}.")

_TOP_ROWS = 32


@dataclass(frozen=True, eq=False)
class Cells:
    """Row r holds `texts[codes[r]]`. The first text is empty, and every other one is in use."""

    texts: list[str]
    codes: Ints

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    @cached_property
    def filled(self) -> int:
        return int(np.count_nonzero(self.codes))

    @property
    def distinct(self) -> int:
        return len(self.texts) - 1

    @property
    def sample(self) -> list[str]:
        """Enough of the distinct texts to tell what kind of column this is."""
        return self.texts[1:301]

    def take(self, rows: Ints) -> "Cells":
        """`rows` must be rising."""
        unbroken = len(rows) and rows[-1] - rows[0] == len(rows) - 1
        codes = self.codes[rows[0] : rows[-1] + 1] if unbroken else self.codes[rows]
        return compacted(self.texts, codes)

    def where(self, test: Callable[[str], object]) -> Bools:
        passed = np.fromiter(map(bool, map(test, self.texts)), bool, len(self.texts))
        return passed.take(self.codes)

    def first(self, test: Callable[[str], object]) -> int | None:
        """The first row whose text passes the test."""
        rows = np.flatnonzero(self.where(test))
        return int(rows[0]) if len(rows) else None

    def mapped(self, change: Callable[[str], str]) -> "Cells":
        """Texts that become equal are one. `change` must leave the empty text empty."""
        changed = list(map(change, self.texts))
        if changed == self.texts:
            return self
        numbers = {text: number for number, text in enumerate(dict.fromkeys(changed))}
        new = np.fromiter(map(numbers.__getitem__, changed), self.codes.dtype, len(changed))
        return Cells(list(numbers), new[self.codes])

    def as_texts(self, rows: Ints | Bools | slice) -> Texts:
        return as_texts(list(map(self.texts.__getitem__, self.codes[rows].tolist())))

    def amounts(self) -> Floats:
        """Each cell as a number: a mark is 1 or 0, and any other text is 0."""
        values = [typed_count(t) or any_number(t) or mark_value(t) or 0 for t in self.texts]
        return np.array(values, float)[self.codes]


@dataclass(frozen=True, eq=False)
class Grid:
    columns: list[Cells]
    height: int
    separator: str = ""
    sheet: str = ""
    widths: Ints | None = None  # in a text file, how many cells each row has
    ends_mid_line: bool = False

    def row(self, row: int) -> list[str]:
        if 0 <= row < len(self._top):
            return list(self._top[row])
        return [column[row] for column in self.columns]

    @cached_property
    def _top(self) -> list[tuple[str, ...]]:
        """Every format looks at the first rows."""
        tops = (map(c.texts.__getitem__, c.codes[:_TOP_ROWS].tolist()) for c in self.columns)
        return list(zip(*tops, strict=True))

    @cached_property
    def top_rows(self) -> list[tuple[int, list[str]]]:
        """The first rows that hold anything. Somebody may have typed a title above an export."""
        return [(row, self.row(row)) for row in self.rows_under(-1)[:12].tolist()]

    @cached_property
    def top_keys(self) -> list[tuple[int, str]]:
        return [(row, self.keys(row)) for row, _cells in self.top_rows]

    def keys(self, row: int) -> str:
        """The `name_key` of each of its cells, with spaces between them."""
        return " ".join(map(name_key, self.row(row))).rstrip()

    @cached_property
    def cells_filled(self) -> Ints:
        """For each row, how many of its cells hold something."""
        counts = np.zeros(self.height, np.int16)
        for column in self.columns:
            counts += column.codes != 0
        return counts

    @property
    def first_column(self) -> int:
        """Past any margin."""
        return next((i for i, column in enumerate(self.columns) if column.distinct), 0)

    def rows_under(self, row: int) -> Ints:
        """Those that hold anything."""
        return row + 1 + np.flatnonzero(self.cells_filled[row + 1 :])

    def is_short(self, rows: Ints, width: int) -> Bools:
        return np.zeros(len(rows), bool) if self.widths is None else self.widths[rows] < width


def compacted(texts: list[str], codes: Ints) -> Cells:
    """Without the texts that are not in use."""
    if codes.dtype == np.uint8:
        # Bytes are translated several times faster than arrays are indexed.
        raw = codes.tobytes()
        early = bytes({0, *raw[:1000]})
        used = sorted({*early, *raw.translate(None, early)})
        table = bytes.maketrans(bytes(used), bytes(range(len(used))))
        return Cells([texts[code] for code in used], np.frombuffer(raw.translate(table), np.uint8))
    if int(codes.max(initial=0)) > 4 * len(codes):
        kept, codes = np.unique(np.append(codes, 0), return_inverse=True)
        return Cells([texts[code] for code in kept.tolist()], codes[:-1])
    present = np.bincount(codes, minlength=1) > 0
    present[0] = True
    numbers = (np.cumsum(present) - 1).astype(np.min_scalar_type(present.sum()))
    return Cells(list(compress(texts, present.tobytes())), numbers[codes])


@dataclass(frozen=True)
class Plan:
    header_row: int  # from 1; 0 if there is none
    headers: tuple[str, ...]
    layout: Layout
    roles: tuple[Role, ...]
    # What is known of a program's export need not be guessed. The user's options go first.
    decimal: str | None = None
    candidates: tuple[str, ...] = ()
    between_names: str | None = None  # a regular expression
    question: str = ""  # what the voters were asked

    def having(self, role: Role) -> list[int]:
        return [position for position, own in enumerate(self.roles) if own is role]


@dataclass(frozen=True, eq=False)
class Body:
    """Some rows of a grid, under their headers."""

    grid: Grid
    headers: tuple[str, ...]
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def columns(self) -> list[Cells]:
        return [column.take(self.rows) for column in self.grid.columns]

    def only(self, rows: Ints) -> "Body":
        return self if len(rows) == len(self) else Body(self.grid, self.headers, rows)

    def chosen_roles(self, options: ReadOptions) -> dict[int, Role]:
        return {find_column(self.headers, column): role for column, role in options.columns}

    def label(self, column: int) -> str:
        return column_label(column, self.headers[column])

    def about(self, kind: NoticeKind, position: int, **values: Value) -> Notice:
        """A notice about one column."""
        column = column_reference(self.headers, position)
        return kind(column=column, label=self.label(position), **values)

    def refusal(
        self, cause: Notice, column: int | None = None, entry: int | None = None
    ) -> Refusal:
        """`entry` is a position among these rows."""
        row = None if entry is None else int(self.rows[entry]) + 1
        header = "" if column is None else self.headers[column]
        return Refusal(cause, row=row, column=column, header=header)


def column_reference(headers: tuple[str, ...], position: int) -> str:
    """A name for this column, for the option `columns`, that fits no other column."""
    letter = column_letter(position)
    return f"@{position + 1}" if name_key(letter) in map(name_key, headers) else letter


def row_numbers(rows: Ints) -> Notice:
    """As in "rows 2, 5"."""
    return ROWS(count=len(rows), numbers=shortlist((rows + 1).tolist()))


def find_column(headers: tuple[str, ...], column: str) -> int:
    """A header goes before a letter, and a letter before a number. @3 is always a number."""
    if re.fullmatch(r"@\d{1,5}", column) and 0 < int(column[1:]) <= len(headers):
        return int(column[1:]) - 1
    positions = range(len(headers))
    for names in (headers, map(column_letter, positions), (str(i + 1) for i in positions)):
        found = [i for i, name in enumerate(names) if name_key(name) == name_key(column)]
        if len(found) == 1:
            return found[0]
    columns = shortlist((column_label(i, header) for i, header in enumerate(headers)), 30)
    raise Refusal(NO_SUCH_COLUMN(name=excerpt(column), columns=columns))


def check_row(grid: Grid, number: int) -> None:
    if not 0 <= number <= grid.height:
        raise Refusal(NO_SUCH_ROW(number=number, count=grid.height))
