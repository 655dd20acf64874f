"""What the cast vote records that come as tables share: which rows are ballots of which contest."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import compress
from typing import NamedTuple

import numpy as np

from minquota.importing.grid import Body, Cells
from minquota.importing.reading import ContestEntry, Reading
from minquota.importing.records.contests import NO_MARK, OVERVOTE, Votes, choose, counted
from minquota.importing.refusal import Refusal
from minquota.importing.tables.loading import is_table, load_grid
from minquota.importing.tables.read.rows import UNEVEN_ROW
from minquota.importing.tables.rows import repeats_of, ruled_lines
from minquota.importing.words import is_total_label
from minquota.model.arrays import Bools, Ints
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, Remedy, shortlist

SKIPPED_ROW_NO_BALLOT = NoticeKind(
    "skipped-row-no-ballot", "A row that was to be left out holds no ballot, so that has no effect."
)
RECORDS_UNNUMBERED = NoticeKind(
    "records-unnumbered",
    "These rows are counted, though they lack the number that other ballots have: {rows:list}. "
    "Leave out any that is no ballot.",
    remedies=(Remedy("skip_rows", ("{row}",)),),
)
RECORDS_LEFT_OUT = CountedNoticeKind(
    "records-left-out",
    "Left out on request, or as totals or a repeated header: row {rows:list}.",
    "Left out on request, or as totals or a repeated header: rows {rows:list}.",
)

_REDACTED_LABEL = re.compile(r"redacted|aggregated", re.I)
_SUMS_LABEL = re.compile(r"aggregated", re.I)
_REDACTED_CELL = re.compile(r"redacted.*|\*+", re.I)


class VoteColumn(NamedTuple):
    position: int
    rank: int = 1
    name: str = ""  # if it is one candidate's
    party: str = ""


@dataclass(eq=False)
class TableContest(ContestEntry):
    columns: list[VoteColumn] = field(default_factory=list)

    @property
    def positions(self) -> list[int]:
        return [column.position for column in self.columns]


def top_rows(reading: Reading) -> list[tuple[int, list[str]]]:
    """None if the file is no table."""
    return load_grid(reading).top_rows if is_table(reading) else []


@dataclass
class Records:
    """The rows under the header that hold one ballot each."""

    reading: Reading
    header_rows: list[int]
    headers: Sequence[str]
    labels: list[int]  # the columns of no contest; the first of them numbers the ballots
    id_headers: Sequence[str]  # as `name_key` gives them; the first that there is counts
    precinct_headers: Sequence[str]

    def __post_init__(self) -> None:
        reading, header = self.reading, self.header_rows[-1]
        self.grid = grid = load_grid(reading)
        rows = grid.rows_under(header)
        other = np.isin(rows + 1, reading.options.skip_rows)
        if grid.widths is not None and len(rows) > 1:
            widths, wanted = grid.widths[rows], grid.widths[header]
            uneven = (widths > wanted) & (2 * (widths == wanted).sum() > len(rows))
            uneven[-1] |= grid.ends_mid_line and widths[-1] < widths[:-1].min()
            self._refuse_uneven(rows[uneven & ~other])
        if other.sum() < len(set(reading.options.skip_rows)):
            reading.warn(SKIPPED_ROW_NO_BALLOT())
        ids, *words = (_words_only(grid.columns[position], rows) for position in self.labels)
        unnumbered = (ids.codes != 0) | (grid.columns[self.labels[0]].codes[rows] == 0)
        redacted = ids.where(_REDACTED_LABEL.search)
        for column in words:  # these may also be blanked out on a ballot that keeps its marks
            if (labelled := column.where(_REDACTED_LABEL.search)).any():
                redacted |= labelled & (unnumbered | column.where(_SUMS_LABEL.search))
        other |= np.isin(rows, np.hstack([repeats_of(grid, row, rows) for row in self.header_rows]))
        other |= ids.where(is_total_label)
        other[self._end_of_ballots(rows, unnumbered & ~redacted) :] = True
        if not reading.options.earlier_release:
            other |= np.isin(rows, ruled_lines(grid))
        if numbers := (rows[other] + 1).tolist():
            reading.warn(RECORDS_LEFT_OUT(count=len(numbers), rows=shortlist(numbers)))
        is_ballot = ~other & ~redacted
        if 0 < 2 * len(odd := rows[is_ballot & unnumbered] + 1) < is_ballot.sum():
            reading.doubt(RECORDS_UNNUMBERED(rows=shortlist(odd.tolist()), row=int(odd[0])))
        self.body = Body(grid, tuple(self.headers), rows[is_ballot])
        self.redacted = int((redacted & ~other).sum())

    def _end_of_ballots(self, rows: Ints, unnumbered: Bools) -> int:
        """Totals and notes may follow them, which have no number, precinct or other label."""
        ids, *labels = (self.grid.columns[position] for position in self.labels)
        end, has_labels = len(rows), any(column.codes[rows].any() for column in labels)
        while 2 * (end - 1) >= len(rows) and unnumbered[end - 1]:
            word, *others = (column[rows[end - 1]] for column in (ids, *labels))
            # Where ballots have no other labels, votes beside a word may well be a ballot's.
            may_be_ballot = word and not has_labels and self.grid.cells_filled[rows[end - 1]] > 1
            if may_be_ballot or not all(map(is_total_label, filter(None, others))):
                break
            if self.reading.options.earlier_release and (word or any(others) or end < len(rows)):
                break  # those left out one row at most, and only if it had no label at all
            end -= 1
        return end if ids.codes[rows[:end]].all() else len(rows)

    def _refuse_uneven(self, rows: Ints) -> None:
        if len(rows) and self.grid.widths is not None:
            found, wanted = self.grid.widths[[rows[0], self.header_rows[-1]]].tolist()
            row = int(rows[0]) + 1
            raise Refusal(UNEVEN_ROW(found=found, wanted=wanted, row=row), row=row)

    def column(self, *headers: str) -> Cells | None:
        keys = list(map(name_key, self.headers))
        return next((self.body.columns[keys.index(key)] for key in headers if key in keys), None)

    def lacking(self, contest: TableContest) -> Bools:
        empty = (self.body.columns[position].codes == 0 for position in contest.positions)
        return reduce(np.logical_and, empty, np.ones(len(self.body), bool))

    def carrying(self, contest: TableContest) -> Bools:
        """Which rows have the contest, without its cells being blanked out."""
        carried, rows = ~self.lacking(contest), self.body.rows
        for column in (self.body.columns[position] for position in contest.positions):
            if any(map(_REDACTED_CELL.fullmatch, column.texts)):
                carried &= ~column.where(_REDACTED_CELL.fullmatch)
        self._refuse_uneven(rows[carried & self.grid.is_short(rows, contest.positions[-1] + 1)])
        return carried

    def choose(self, found: list[TableContest]) -> TableContest:
        for contest in found:
            contest.ballots = int(self.carrying(contest).sum())
        return choose(self.reading, found)

    def counted(
        self, contest: TableContest, carried: Bools, people: list[Candidate], whom: Iterable[Ints]
    ) -> Contest:
        """For each column, `whom` says whom each ballot that carries the contest marks there."""
        found = [(np.flatnonzero(own != NO_MARK), own[own != NO_MARK]) for own in whom]
        ranks = np.repeat([c.rank for c in contest.columns], [len(rows) for rows, _whom in found])
        rows, marked = map(np.concatenate, zip(*found, strict=True))
        del found
        overvoted = np.bincount(rows[marked == OVERVOTE], minlength=carried.sum()) > 0
        labels = (self.column(*headers) for headers in (self.id_headers, self.precinct_headers))
        ids, precincts = (column.as_texts(carried) if column else () for column in labels)
        absent = int(self.lacking(contest).sum())
        redacted = self.redacted + int((~carried).sum()) - absent
        votes = Votes(people, rows, marked, ranks, overvoted, ids, precincts, redacted, absent)
        return counted(self.reading, contest, votes)


def _words_only(column: Cells, rows: Ints) -> Cells:
    """These rows with their plain numbers emptied, so that testing their texts is quick."""
    is_word = ~np.fromiter(map(str.isdecimal, column.texts), bool, len(column.texts))
    codes = np.where(is_word, np.cumsum(is_word) - 1, 0)
    return Cells(list(compress(column.texts, is_word.tolist())), codes[column.codes[rows]])
