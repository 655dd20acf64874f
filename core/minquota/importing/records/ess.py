"""ES&S's export: a column for each vote that a contest allows, with a name in each cell."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from minquota.importing.grid import Body, Cells
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import NO_MARK, OVERVOTE, WRITE_IN, WRITE_IN_LINE
from minquota.importing.records.tabular import Records, TableContest, VoteColumn, top_rows
from minquota.importing.refusal import Refusal
from minquota.importing.spellings import Spellings
from minquota.importing.tables.loading import load_grid
from minquota.importing.tables.read.name_cells import distinct_cells
from minquota.importing.tables.workbook import pictured_cells
from minquota.model.contest import Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy

ESS_NAME_REPEATED = NoticeKind(
    "ess-name-repeated",
    "{text:quoted} is counted as a candidate, but stands more than once on some ballots. If it is "
    "the word for an overvote or an undervote, say that it is no mark.",
    remedies=(Remedy("no_marks", ("{text}",)),),
)
ESS_EMPTY_IN_STYLE = NoticeKind(
    "ess-empty-in-style",
    "Of the ballots that are not counted, some have a style that carries this contest: {count:,}. "
    "If their write-ins were pictures, open the original workbook, where those are kept.",
)
ESS_COLUMNS_MOVED = NoticeKind(
    "ess-columns-moved",
    "Votes come before the column Cast Vote Record, so the columns were moved, and those without "
    "a header cannot be told apart. Open the export as it was written.",
)
ESS_COLUMN_WITHOUT_CONTEST = NoticeKind(
    "ess-column-without-contest", "This column holds votes, but belongs to no contest."
)

FIRST_HEADER = "castvoterecord"
_LABEL = re.compile(
    r"castvoterecord|precinct(id|split)?|ballot(style|type|status)(id)?|(batch|box)(id|position)?|"
    r"serialnumber|tabulator\w*|reportinggroup|party"
)
# Offices choose their own words. These are the usual ones, as `name_key` gives them.
_UNDERVOTE = re.compile(r"(under(vote[sd]?|-vote)?|uv|skipped|blank|novote|noselection)?\.?")
_OVERVOTE = re.compile(r"(over(vote[sd]?|-vote)?|ov)\.?")
_PICTURE = "#VALUE!"  # what a picture in a cell gives; we put it under a picture over a cell too
_WRITE_IN = re.compile(rf"write[\W_]?in(\b|\d).*|{_PICTURE}|{WRITE_IN_LINE.pattern}", re.I | re.S)
_PLAIN = str.maketrans("‘’“”–—", "''\"\"--")  # a name that was retyped may have the curly forms
_CONTINUED = re.compile(r"(unnamed: \d+|column ?\d+|\.\.\.\d+)?", re.I)
_COPY = re.compile(r"\.\d+$")  # how pandas and R tell equal headers apart
_ORDINALS = "first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth"
_RANK = re.compile(
    rf"(?<![^\W_])(?:(?:(\d{{1,3}})(?:st|nd|rd|th)|({_ORDINALS}))[ _]+(?:choice|rank)"
    r"|(?:choice|rank|preference)[ _]*#?(\d{1,2}))(?![^\W_])",
    re.I,
)
_ID_SUFFIX = re.compile(r"\s*\(\d+\)$")  # in a ranked contest, each rank has ids of its own


def header(reading: Reading) -> tuple[int, list[str]] | None:
    for row, cells in top_rows(reading):
        keys = [name_key(text) for text in cells if text]
        if FIRST_HEADER in keys and len(keys) > 1:
            return row, cells
    return None


def read(reading: Reading) -> Contest:
    grid, (header_row, headers) = load_grid(reading), header(reading) or (0, [])
    keys = list(map(name_key, headers))
    first = keys.index(FIRST_HEADER)
    labels = [i for i in range(first, len(keys)) if _LABEL.fullmatch(keys[i])]
    records = Records(reading, [header_row], headers, labels, [FIRST_HEADER], ["precinct"])
    columns = list(grid.columns)
    pictures = reading.file.kept("pictures", grid.sheet, lambda: pictured_cells(reading, grid))
    for position in pictures.keys() - labels:
        cells = columns[position]
        is_pictured = np.isin(np.arange(grid.height), pictures[position]) & (cells.codes == 0)
        codes = np.where(is_pictured, np.int32(len(cells.texts)), cells.codes)
        columns[position] = Cells([*cells.texts, _PICTURE], codes)
    body = records.body = replace(records.body, grid=replace(grid, columns=columns))
    # Empty columns after the last one in use are padding, not votes.
    last = max(i for i, column in enumerate(body.columns) if column.distinct or headers[i])
    positions = [position for position in range(first, last + 1) if position not in labels]
    before = {name_key(text) for column in columns[:first] for text in column.texts}
    if first and (not positions or before & {"undervote", "overvote"}):
        raise Refusal(ESS_COLUMNS_MOVED(), row=header_row + 1)
    found = _contests(body, positions)
    return _read_contest(records, records.choose(found), found)


def _read_contest(records: Records, contest: TableContest, found: list[TableContest]) -> Contest:
    reading, body, carried = records.reading, records.body, records.carrying(contest)
    cells, kinds = distinct_cells(body.only(body.rows[carried]), contest.positions)
    spellings, is_ranked = Spellings(reading), contest.voting is Voting.RANKS
    numbers = np.array([_meaning(c, spellings, is_ranked, cells) for c in cells], np.int16)[kinds]
    candidates = spellings.candidates()
    if not is_ranked:
        # No ballot marks a candidate twice, so that is the office's word for a missing vote.
        in_order = np.sort(numbers, axis=1)
        repeated = in_order[:, 1:][in_order[:, 1:] == in_order[:, :-1]]
        for number in np.unique(repeated[repeated >= 0])[:3].tolist():
            reading.doubt(ESS_NAME_REPEATED(text=candidates[number].name))
    if _PICTURE not in cells and (count := _lost_pictures(records, contest, found)):
        reading.doubt(ESS_EMPTY_IN_STYLE(count=count))
    return records.counted(contest, carried, candidates, numbers.T)


def _meaning(cell: str, spellings: Spellings, is_ranked: bool, cells: Sequence[str]) -> int:
    key = name_key(_ID_SUFFIX.sub("", cell) if is_ranked else cell)
    if _UNDERVOTE.fullmatch(key) or spellings.is_no_mark(cell):
        return NO_MARK
    # Some offices list the names in an overvoted rank, with bars between them.
    if _OVERVOTE.fullmatch(key) or ("|" in cell and cell.partition("|")[0].strip() in cells):
        return OVERVOTE
    return WRITE_IN if _WRITE_IN.fullmatch(cell) else spellings.number(cell, key.translate(_PLAIN))


def _lost_pictures(records: Records, contest: TableContest, found: list[TableContest]) -> int:
    """Saving as CSV drops the pictures, and a ballot of write-ins then seems to lack the contest.

    It still has the style and the other contests of the ballots that carry it.
    """
    if (styles := records.column("ballotstyle")) is None:
        return 0
    # Equal for the ballots that have one style, and then also the same other contests.
    sheets, carried = styles.codes.astype(np.int64), records.carrying(contest)
    is_empty = records.lacking(contest) & (sheets != 0) & np.isin(sheets, sheets[carried])
    for other in found:
        if other.columns != contest.columns and is_empty.any():
            sheets = np.unique(2 * sheets + records.carrying(other), return_inverse=True)[1]
    return int((is_empty & np.isin(sheets, sheets[carried])).sum())


def _contests(body: Body, positions: list[int]) -> list[TableContest]:
    """`positions` are the columns that hold votes."""
    found: list[TableContest] = []
    for position in positions:
        text = body.headers[position]
        name, rank = _name_and_rank(text)
        last = found[-1] if found and found[-1].columns[-1].position == position - 1 else None
        if rank:
            _ranked_contest(found, last, name, rank).columns.append(VoteColumn(position, rank))
        elif last and (_CONTINUED.fullmatch(text) or _repeats(body, last, position, positions)):
            rank = last.columns[-1].rank + (last.voting is Voting.RANKS)
            last.columns.append(VoteColumn(position, rank))
        elif text:
            found.append(TableContest(name, columns=[VoteColumn(position)]))
        elif body.columns[position].distinct:
            raise body.refusal(ESS_COLUMN_WITHOUT_CONTEST(), position)
    for contest in found:
        contest.name = contest.name or body.headers[contest.positions[0]]
        if contest.voting is Voting.MARKS:
            contest.seats = contest.most_marks = len(contest.columns)
    return found


def _name_and_rank(text: str) -> tuple[str, int]:
    """As in "For Mayor Choice 2 (50)", or a bare "Choice 2". The rank is 0 if there is none."""
    if not (found := _RANK.search(text)):
        return " ".join(text.split()), 0
    rank = int(found[1] or found[3] or _ORDINALS.split("|").index(found[2].lower()) + 1)
    after = _ID_SUFFIX.sub("", _COPY.sub("", text[found.end() :]))
    name = f"{text[: found.start()]} {after}".replace("( )", "")
    return " ".join(name.split()).strip(" -–:,_"), rank


def _ranked_contest(
    found: list[TableContest], last: TableContest | None, name: str, rank: int
) -> TableContest:
    """The contest that a column with this rank belongs to, which is added if it is new."""
    named = [c for c in found if c.voting is Voting.RANKS and name_key(c.name) == name_key(name)]
    if named and (name or named[-1] is last) and all(c.rank != rank for c in named[-1].columns):
        return named[-1]
    if last and last.voting is Voting.RANKS and rank == last.columns[-1].rank + 1:
        return last
    if last and rank == 2 and len(last.columns) == 1 and name in ("", last.name):
        last.voting, last.columns = Voting.RANKS, [VoteColumn(last.positions[0], 1)]
        return last
    found.append(TableContest(name, voting=Voting.RANKS))
    return found[-1]


def _repeats(body: Body, last: TableContest, position: int, positions: list[int]) -> bool:
    """Whether a column repeats the header as one more vote, and is not a namesake's."""
    text = " ".join(body.headers[position].split())
    if last.name not in (text, _COPY.sub("", text)):
        return False
    neighbours = [body.headers[i] for i in (position - 1, position + 1) if i in positions]
    if any(map(_CONTINUED.fullmatch, neighbours)):
        return False  # in this file only a contest's first column has a header
    own, first = body.columns[position], body.columns[last.positions[0]]
    if 2 * ((own.codes != 0) & (first.codes != 0)).sum() <= max(own.filled, first.filled):
        return False  # they are on different ballots
    keys = {cell: name_key(cell) for cell in own.texts if not _WRITE_IN.fullmatch(cell)}
    names = {c for c, k in keys.items() if not (_UNDERVOTE.fullmatch(k) or _OVERVOTE.fullmatch(k))}
    shared = names & {name for i in last.positions for name in body.columns[i].texts}
    # No ballot names a candidate twice, but it may say Yes to two questions.
    twice = any((own.where(name.__eq__) & first.where(name.__eq__)).any() for name in shared)
    return not names or (bool(shared) and not twice)
