"""Finds the row that names the columns, under any titles and over any parties, costs or units."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from minquota.importing import words
from minquota.importing.cells import ORDINAL, is_email, is_mark, is_number, is_time, is_value
from minquota.importing.grid import Cells, Grid, check_row
from minquota.importing.tables.rows import NOTE_ROWS, ruled_lines
from minquota.importing.tables.table import Table
from minquota.importing.words import IN_GRID, Topic, topic_of
from minquota.model.money import Money, read_money
from minquota.model.names import name_key
from minquota.runtime.errors import InputError

_ROWS_TRIED, _CELLS_SAMPLED = 40, 30_000
_VAGUE = (None, Topic.NOBODY)
_LABELS = (Topic.ID, Topic.VOTER, Topic.COUNT, Topic.WEIGHT, Topic.PRECINCT, Topic.PERSON)
_PREAMBLE = re.compile(r".*:|election|title|poll|wahl", re.I)
_IN_BRACKETS = re.compile(r"\(.+\)|\[.+\]|<.+>")


@dataclass(frozen=True)
class Header:
    row: int  # from 0; -1 if there is none
    first_row: int  # under it, or under the titles
    is_evident: bool = True
    has_subheading: bool = False  # a row of parties, units or costs, right under it
    rival: int | None = None  # a row that could as well be the header

    @property
    def top(self) -> int:
        """The first row under the titles."""
        return self.first_row if self.row < 0 else self.row

    def table(self, grid: Grid) -> Table:
        table = replace(Table.under(grid, self.row), rows=grid.rows_under(self.first_row - 1))
        # A label in a cell that is merged over two rows may stand in either.
        other = self.row + 1 if self.has_subheading else self.row - 1
        if other >= 0 and (self.has_subheading or grid.cells_filled[other] > 1):
            for position, text in enumerate(grid.row(other)):
                if topic_of(text) in (*_LABELS, Topic.ASIDE, Topic.TOTAL):
                    table.headers[position] = table.headers[position] or text
        table.leave_out(NOTE_ROWS, table.rows[: self.has_subheading])
        return table


def find_header(grid: Grid, chosen: int | None = None, skipped: tuple[int, ...] = ()) -> Header:
    """`chosen` and `skipped` count from 1, and a chosen 0 means that there is no header."""
    check_row(grid, chosen or 0)
    if chosen:
        return Header(chosen - 1, chosen, has_subheading=bool(_name_rows(grid, chosen - 1)))
    passed_over = {*(number - 1 for number in skipped), *ruled_lines(grid).tolist()}
    numbers = [row for row in grid.rows_under(-1)[:500].tolist() if row not in passed_over]
    if chosen == 0 or not numbers:
        return Header(-1, min(numbers, default=0))
    header = _Top(grid, numbers[: max(8, _CELLS_SAMPLED // len(grid.columns))]).header()
    # The header may be either of two rows of text.
    for upper in (header.row - 1, header.row):
        if upper < 0 or {upper, upper + 1} & passed_over:
            continue
        if rows := _name_rows(grid, upper, lower_is_labels=upper < header.row):
            rival = upper if len(rows) > 1 else None
            return Header(rows[-1], rows[-1] + 1, has_subheading=rows == [upper], rival=rival)
    return header


class _Top:
    """The first rows that hold anything."""

    def __init__(self, grid: Grid, numbers: list[int]) -> None:
        self.numbers, self.rows = numbers, list(map(grid.row, numbers))
        self.filled = [list(filter(None, row)) for row in self.rows]
        keys = {text: name_key(text) for text in set().union(*self.rows)}
        self.spelt = [tuple(map(keys.__getitem__, row)) for row in self.rows]

    def header(self) -> Header:
        first = self._past_titles()
        best = self._best_labelled(first - (first > 0 and self._heads_lists(first - 1)))
        if best is not None:
            row = self.numbers[best + self._continues_below(best)]
            return Header(row, row + 1)
        row = self.numbers[first]
        if self._is_ballot(first):
            return Header(-1, row, is_evident=False)
        rival = self.numbers[first + 1] if self._may_be_title(first) else None
        return Header(row, row + 1, any(map(is_value, self.rows[-1])), rival=rival)

    def _past_titles(self) -> int:
        """A title is a lone cell that recurs nowhere, or such as "Seats:" with its value."""
        count = 0
        for text, *others in self.filled[: min(_ROWS_TRIED, len(self.rows) - 1)]:
            is_lone = not others and not is_value(text) and not self._recurs(text)
            if not is_lone and not (len(others) == 1 and text.endswith(":")):
                break
            count += 1
        if any(len(cells) > 1 for cells in self.filled[count:]):
            return count
        # In one column, only a gap sets a title apart.
        gaps = (i for i in range(count, 0, -1) if self.numbers[i] > self.numbers[i - 1] + 1)
        return next(gaps, 0)

    def _best_labelled(self, start: int) -> int | None:
        """The row that most clearly labels what is below it, if any does."""
        best, best_score = None, 0
        for index in range(start, min(_ROWS_TRIED, max(1, len(self.rows) - 1))):
            if best is not None and self.spelt[index] == self.spelt[best]:
                break  # the header again, on the next page
            if (score := self._score(index)) > best_score:
                best, best_score = index, score
            elif best is not None and self._has_marks(index) and self._has_marks(index + 1):
                break  # one row of marks could be "Seats, 1" above the table; two are ballots
        return best

    def _score(self, index: int) -> int:
        row, score = self.rows[index], 0
        if index and is_number(row[0]) and any(self._recurs(t) for t in row if not is_value(t)):
            return 0  # a numbered ballot
        for position, text in enumerate(row):
            if _is_vote(text) or self._recurs(text) or _is_stamp(text):
                continue
            below = next((r[position] for r in self.rows[index + 1 :] if r[position]), "")
            if topic_of(text) not in _VAGUE or IN_GRID.fullmatch(text):
                score += 4 if below and topic_of(text) is not Topic.QUESTION else 3
            elif below and (_is_vote(below) or _is_stamp(below)):
                score += 4
        return score + len(self.filled[index]) if score else 0

    def _heads_lists(self, index: int) -> bool:
        """One cell above a wider table is its title, unless the rows below are lists of names."""
        label = self.filled[index][0]
        asks = label.endswith("?") or topic_of(label) not in (None, Topic.QUESTION)
        return topic_of(label) not in _VAGUE and (asks or self._is_ballot(index + 1))

    def _continues_below(self, index: int) -> bool:
        """Whether the next row names the options under a question, as SurveyMonkey has it."""
        if index + 2 >= len(self.rows):
            return False
        upper, lower, first = self.rows[index : index + 3]
        labels = [lower[i] for i, t in enumerate(upper) if topic_of(t) in _LABELS and first[i]]
        options = [text for i, text in enumerate(lower) if not upper[i]]
        return bool(labels) and not any(labels) and not all(map(is_mark, options))

    def _may_be_title(self, index: int) -> bool:
        """In one column, whether the next cell is as unlike the ballots below as this one is."""
        recur = [self._recurs(cells[0]) for cells in self.filled[index + 1 : index + 7]]
        return all(len(cells) == 1 for cells in self.filled) and recur == [False, *[True] * 5]

    def _is_ballot(self, index: int) -> bool:
        cells, row, below = self.filled[index], self.rows[index], self.rows[index + 1 :]
        names = [text for text in cells if not is_number(text)]
        if any(map(_is_stamp, cells)):
            return True
        ids = {other[0] for other in below} - {""}
        if not row[0] and len(set(row)) == len(row) and len(ids) == len(below) > 2:
            return False  # it has an empty corner, over the ballots' ids
        if self._has_marks(index):
            return len(set(names)) < len(cells) or any(map(self._recurs, names))
        if not names:
            return all(map(self._recurs, cells[1:] or cells))
        is_numbered = is_number(cells[0]) and not all(is_value(t) for r in below for t in r)
        return is_numbered or any(map(self._recurs, names)) or row in below

    def _has_marks(self, index: int) -> bool:
        """Whether the row is all marks, apart from what labels it on the left."""
        are_marks = list(map(is_mark, self.filled[index]))
        return are_marks[-1] and are_marks == sorted(are_marks)

    @cached_property
    def _rows_with(self) -> Counter[str]:
        """In how many different rows each name occurs. A repeated header is one row."""
        different = dict(zip(self.spelt, self.rows, strict=True)).values()
        return Counter(key for row in different for key in _keys("\n".join(set(row))))

    def _recurs(self, text: str) -> bool:
        keys = _keys(text)
        return bool(keys) and 2 * sum(self._rows_with[key] > 1 for key in keys) >= len(keys)


def _is_vote(text: str) -> bool:
    return is_value(text) and topic_of(text) is not Topic.MARK  # "Approved" is a header too


def _is_stamp(text: str) -> bool:
    """A time or an address, which marks its row as a ballot."""
    return (is_time(text) or is_email(text)) and not IN_GRID.fullmatch(text)


def _keys(text: str) -> set[str]:
    return {name_key(part) for part in re.split(r"[,;|\n]", text)} - {""}


def _name_rows(grid: Grid, upper: int, lower_is_labels: bool = False) -> list[int]:
    """Where this row and the next both head the ballots, those of them that may have the names."""
    if upper + 2 >= grid.height:
        return []
    above, below, *ballots = map(grid.row, range(upper, min(grid.height, upper + 7)))
    costs = costs_in(below)
    are_over_marks = all(above[i] and is_mark(ballots[0][i]) for i in costs)
    if are_over_marks and not all(is_mark(below[i]) for i in costs):
        return [upper]
    if grid.cells_filled[upper] >= grid.cells_filled[upper + 1] and gives_units(grid, upper + 1):
        # Units such as "id, name" could be the header themselves, under a title.
        units = list(filter(None, below))
        are_no_names = len(set(units)) < len(units) or all(map(_IN_BRACKETS.fullmatch, units))
        if are_no_names or not lower_is_labels:
            return [upper]
    return [upper + step for step in _beside_parties(above, below, ballots)]


def _beside_parties(upper: list[str], lower: list[str], ballots: list[list[str]]) -> list[int]:
    """Which of two rows over columns of marks may have the names, if the other has parties."""
    marked = [
        position
        for position, cells in enumerate(zip(*ballots, strict=True))
        if any(cells) and all(map(is_value, cells))
        if topic_of(upper[position]) in (*_VAGUE, Topic.CHOICE)
        if topic_of(lower[position]) in _VAGUE and not words.labels_parties(lower[position])
        if upper[position] or (position > 0 and lower[position])
    ]
    above, below = [upper[i] for i in marked], [lower[i] for i in marked]
    is_ballot = any(text and (is_value(text) or ORDINAL.fullmatch(text)) for text in lower)
    if is_ballot or len(marked) < 2 or len(set(above)) < len(marked):
        return []
    if any(map(words.labels_parties, lower)):
        return [0]
    is_remark = len(set(below) - {""}) < 2 and not any(
        map(words.is_party, below)
    )  # such as "spoilt"
    if is_remark or any(is_value(text) or _PREAMBLE.fullmatch(text) for text in above):
        return []
    if any(map(words.labels_parties, upper)):
        return [1]
    if len(set(below) - {""}) < len(marked):
        return [0]  # names are neither missing nor repeated
    pairs = list(zip(above, below, strict=True))
    for evidence in (
        sum(words.is_party(low) - words.is_party(high) for high, low in pairs),
        sum((" " in high) - (" " in low) for high, low in pairs),  # people have two names
    ):
        if 2 * abs(evidence) > len(marked):
            return [0] if evidence > 0 else [1]
    return [0, 1]


def gives_units(grid: Grid, row: int) -> bool:
    """Whether every cell of the row describes its column, and no ballot below has the like."""

    def describes(column: Cells, text: str) -> bool:
        if topic_of(words.plain_words(text)) is Topic.NOBODY:
            return False  # "(blank)" is a ballot
        if words.UNIT.fullmatch(text):
            return not np.any(column.codes[row + 1 :] == column.codes[row])
        below = np.arange(row + 1, min(len(column), row + 1_000))
        in_brackets = _IN_BRACKETS.fullmatch
        return bool(in_brackets(text)) and not any(map(in_brackets, column.take(below).sample))

    cells = [(column, column[row]) for column in grid.columns if column[row]]
    return bool(cells) and all(describes(column, text) for column, text in cells)


def costs_in(cells: list[str]) -> dict[int, Money]:
    """For a row that is labelled Cost, or whose amounts all name a currency. Else it is empty."""
    costs, labels = {}, []
    for position, text in enumerate(cells):
        try:
            costs[position] = read_money(text)
        except InputError:
            labels += [text] if text else []
    is_labelled = re.match(
        rf"({words.COST_WORDS})\b", words.plain_words(next(filter(None, cells), ""))
    )
    in_money = len(labels) < len(costs) and all(cost.currency for cost in costs.values())
    return costs if len(costs) > 1 and (is_labelled or in_money) else {}
