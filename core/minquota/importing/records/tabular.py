"""What the cast vote records that come as tables share: which rows are ballots of which contest."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

import numpy as np

from minquota.importing.grid import Body, Cells, Grid
from minquota.importing.reading import ContestEntry, Reading
from minquota.importing.records.contests import NO_MARK, OVERVOTE, Votes
from minquota.importing.refusal import Refusal
from minquota.importing.tables.loading import is_table, load_grid
from minquota.importing.tables.rows import repeats_of, ruled_lines
from minquota.importing.words import is_total_label
from minquota.model.arrays import Bools, Ints, Texts, as_texts
from minquota.model.contest import Candidate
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
RECORDS_CUT_OFF = NoticeKind("records-cut-off", "The file is cut off in this row.")
RECORD_SLIPPED = NoticeKind(
    "record-slipped", "This row has more cells than the header, so its votes have slipped."
)
RECORDS_LEFT_OUT = CountedNoticeKind(
    "records-left-out",
    "Left out on request, or as totals or a repeated header: row {rows:list}.",
    "Left out on request, or as totals or a repeated header: rows {rows:list}.",
)
RECORD_CUT_IN_CONTEST = NoticeKind(
    "record-cut-in-contest",
    "This row is cut off within a contest. Correct it, or leave it out.",
    remedies=(Remedy("skip_rows", ("{row}",)),),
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


@dataclass(frozen=True)
class Records:
    """The rows that hold one ballot each, and the number of redacted ones."""

    body: Body
    redacted: int
    id_headers: Sequence[str]  # as `name_key` gives them; the first that there is counts
    precinct_headers: Sequence[str]

    def carrying(self, contest: TableContest) -> tuple[Bools, Bools]:
        """Which rows carry the contest, and in which its cells are blanked out."""
        body = self.body
        filled, hidden = np.zeros((2, len(body)), bool)
        for column in (body.columns[position] for position in contest.positions):
            filled |= column.codes != 0
            if any(map(_REDACTED_CELL.fullmatch, column.texts)):
                hidden |= column.where(_REDACTED_CELL.fullmatch)
        is_short = body.grid.is_short(body.rows, max(contest.positions) + 1)
        if len(cut := body.rows[filled & ~hidden & is_short] + 1):
            raise Refusal(RECORD_CUT_IN_CONTEST(row=int(cut[0])), row=int(cut[0]))
        return filled & ~hidden, hidden

    def votes(
        self,
        contest: TableContest,
        carried: Bools,
        hidden: Bools,
        candidates: Sequence[Candidate],
        columns: Iterable[Ints],
    ) -> Votes:
        """Each of the contest's `columns` says whom each ballot that carries it marks there."""
        found = [(np.flatnonzero(whom != NO_MARK), whom[whom != NO_MARK]) for whom in columns]
        rows, marked = map(np.concatenate, zip(*found, strict=True))
        ranks = np.repeat([c.rank for c in contest.columns], [len(own) for own, _whom in found])
        del found
        overvoted = np.bincount(rows[marked == OVERVOTE], minlength=carried.sum()) > 0
        ids, precincts = (self._texts(h, carried) for h in (self.id_headers, self.precinct_headers))
        redacted, absent = self.redacted + int(hidden.sum()), int((~carried & ~hidden).sum())
        return Votes(candidates, rows, marked, ranks, overvoted, ids, precincts, redacted, absent)

    def _texts(self, headers: Sequence[str], rows: Bools) -> Texts:
        keys = list(map(name_key, self.body.headers))
        columns = [self.body.columns[keys.index(header)] for header in headers if header in keys]
        return columns[0].as_texts(rows) if columns else as_texts([])


def top_rows(reading: Reading) -> list[tuple[int, list[str]]]:
    """None if the file is no table."""
    return load_grid(reading).top_rows if is_table(reading) else []


def record_rows(reading: Reading, header_rows: list[int], labels: list[int]) -> tuple[Ints, int]:
    """The rows that hold one ballot each, and the number of redacted ones.

    `labels` are the columns that belong to no contest; the first of them numbers the ballots.
    """
    grid, options = load_grid(reading), reading.options
    rows = header_rows[-1] + 1 + np.flatnonzero(grid.cells_filled[header_rows[-1] + 1 :])
    other = np.isin(rows + 1, options.skip_rows)
    if grid.widths is not None and len(rows) > 1:
        widths, wanted = grid.widths[rows], grid.widths[header_rows[-1]]
        if grid.ends_mid_line and widths[-1] < widths[:-1].min():
            raise Refusal(RECORDS_CUT_OFF(), row=int(rows[-1]) + 1)
        slipped = rows[(widths > wanted) & ~other]
        if len(slipped) and 2 * (widths == wanted).sum() > len(rows):
            raise Refusal(RECORD_SLIPPED(), row=int(slipped[0]) + 1)
    if other.sum() < len(set(options.skip_rows)):
        reading.warn(SKIPPED_ROW_NO_BALLOT())
    ids, *words = (_words_only(grid.columns[position], rows) for position in labels)
    unnumbered = (ids.codes != 0) | (grid.columns[labels[0]].codes[rows] == 0)
    redacted = ids.where(_REDACTED_LABEL.search)
    for column in words:  # these may also be blanked out on a ballot whose marks are still there
        redacted |= column.where(_REDACTED_LABEL.search) & unnumbered
        redacted |= column.where(_SUMS_LABEL.search)
    other |= np.isin(rows, np.concatenate([repeats_of(grid, row, rows) for row in header_rows]))
    other |= ids.where(is_total_label)
    other |= _foot(reading, grid, rows, labels, unnumbered & ~redacted)
    if not options.earlier_release:
        other |= np.isin(rows, ruled_lines(grid))
    if numbers := (rows[other] + 1).tolist():
        reading.warn(RECORDS_LEFT_OUT(count=len(numbers), rows=shortlist(numbers)))
    is_ballot = ~other & ~redacted
    if 0 < 2 * len(odd := rows[is_ballot & unnumbered] + 1) < is_ballot.sum():
        reading.doubt(RECORDS_UNNUMBERED(rows=shortlist(odd.tolist()), row=int(odd[0])))
    return rows[is_ballot], int((redacted & ~other).sum())


def _words_only(column: Cells, rows: Ints) -> Cells:
    """These rows with their plain numbers emptied, so that testing their texts is quick."""
    is_word = ~np.fromiter(map(str.isdecimal, column.texts), bool, len(column.texts))
    codes = np.where(is_word, np.cumsum(is_word) - 1, 0)
    return Cells(list(compress(column.texts, is_word.tolist())), codes[column.codes[rows]])


def _foot(reading: Reading, grid: Grid, rows: Ints, labels: list[int], unnumbered: Bools) -> Bools:
    """The totals and notes under the last ballot. They have no number, precinct or other label."""
    is_earlier, end = reading.options.earlier_release, len(rows)
    while 2 * (end - 1) >= len(rows) and unnumbered[end - 1]:
        first, *others = (grid.columns[position][rows[end - 1]] for position in labels)
        if is_earlier and (first or any(others) or end < len(rows)):
            break  # earlier releases left out one row at most, and only if it had no label at all
        # Where the ids are the only labels, votes beside a word may well be a ballot's.
        is_named = first and not others and grid.cells_filled[rows[end - 1]] > 1
        if is_named or not all(map(is_total_label, filter(None, others))):
            break
        end -= 1
    return (np.arange(len(rows)) >= end) & grid.columns[labels[0]].codes[rows[:end]].all()
