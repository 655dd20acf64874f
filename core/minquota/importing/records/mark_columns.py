"""The CSV exports of Dominion and Clear Ballot, which have a column of marks for each candidate."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from minquota.importing.cells import mark_value
from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.documents import NAMES_ELSEWHERE, RECORD_LACKS_FIELD
from minquota.importing.grid import Body
from minquota.importing.numbers import whole_number
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import NO_MARK, WRITE_IN, WRITE_IN_LINE
from minquota.importing.records.export import CHOICE_UNLISTED
from minquota.importing.records.tabular import Records, TableContest, VoteColumn, top_rows
from minquota.importing.refusal import Refusal
from minquota.importing.spellings import warn_of_unused_marks
from minquota.importing.tables.delimited import read_delimited
from minquota.importing.tables.loading import load_grid
from minquota.model.arrays import Bools
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy
from minquota.runtime.phrases import excerpt

DOMINION_HEADER_SHORT = NoticeKind(
    "dominion-header-short",
    "A row of candidates and a row that names the id columns must follow this one.",
)
DOMINION_HEADER_UNPAIRED = NoticeKind(
    "dominion-header-unpaired",
    "A contest needs a candidate's name under it, and a candidate a contest.",
)
DOMINION_WITHOUT_SEATS = NoticeKind(
    "dominion-without-seats", "The contest gives no (Vote For=N), so overvotes cannot be found."
)
NAMES_FROM = NoticeKind("names-from", "Names are taken from {member}, whose SHA-256 is {sha256}.")
CLEAR_BALLOT_BAD_HEADER = NoticeKind(
    "clear-ballot-bad-header",
    "This header lacks its contest, its number of votes or its candidate, as in "
    "“Choice_1_1:Council:Vote For 2:Ada Ek:Party”.",
)
CLEAR_BALLOT_WITHOUT_IDS = NoticeKind(
    "clear-ballot-without-ids",
    "The columns that identify the ballots, such as BallotID, are missing. Open the export as it "
    "was written.",
)
CLEAR_BALLOT_WITHOUT_SEATS = NoticeKind(
    "clear-ballot-without-seats",
    "The export does not say how many votes the contest allows, so overvotes cannot be found.",
)
CLEAR_BALLOT_FLAGGED = NoticeKind(
    "clear-ballot-flagged",
    "Ballots in the file that have a Status or are marked as Remade, and are counted like the "
    "others: {count:,}.",
)
MAY_BE_TWO_CONTESTS = NoticeKind(
    "may-be-two-contests",
    "The columns from {name:quoted} on look like another contest of the same title, but are read "
    "as part of this one. If they are another, give it a title of its own in a copy of the file.",
)
PARTY_LINES = NoticeKind(
    "party-lines",
    "{name:quoted} has several columns, as on several party lines; they count as one.",
)
STRAY_MARK = NoticeKind(
    "record-stray-mark",
    "{text:quoted} is no mark: a cell holds 1, 0 or nothing. If the row is no ballot, leave it "
    "out.",
    remedies=(Remedy("skip_rows", ("{row}",)),),
)

_DOMINION_TITLE = re.compile(
    r"(.*)\(\s*(?:vote\s+for|number\s+of\s+positions)\s*=?\s*(\d{1,6})\s*(,[^()]*ranks[^()]*)?\)",
    re.I | re.S,
)
_DOMINION_RANKED_NAME = re.compile(r"(.*)\((\d{1,4})\)", re.S)  # as in "Ada(2)"
_DOMINION_LABELS = ("cvrnumber", "imprintedid"), ("precinctportion", "precinct")
_CLEAR_CHOICE = re.compile(r"Choice[_ ](\d{1,9})[_ ]\d{1,9}(?::(.*))?", re.I | re.S)
_CLEAR_DETAILS = re.compile(  # the contest, perhaps a rank, the rules, the name, perhaps a party
    r"(.*?)(?::(\d{1,4}))?((?::(?:Vote For|Number of Winners) \d{1,6})+):(.*?)(?::([^:]*))?",
    re.I | re.S,
)
_CLEAR_LISTS = (".choices.csv", ".contests.csv")  # beside the older form, whose headers are bare
_CLEAR_VOTE_FOR = re.compile(r"vote(rule|for|sallowed)|max\w*votes")
_CLEAR_LABELS = ("ballotid",), ("precinctstylename", "precinctid")
_DENSITY = re.compile(r"\s*\(\d+\s*%\)$")  # after a mark: how much of its oval is filled
_LEAST_COLUMNS = 2  # of a contest
_LEAST_OVERVOTED, _SHARE_OVERVOTED = 2, 0.1  # more than slips explain


def dominion_header(reading: Reading) -> list[tuple[int, list[str]]]:
    """The rows of contests, candidates and parties, if this is Dominion's export."""
    rows = top_rows(reading)
    for index, (_row, cells) in enumerate(rows):
        titles = [text for text in cells if "=" in text and _DOMINION_TITLE.fullmatch(text)]
        # A title that merely ends in (Vote For=3) starts in column A.
        if titles and (not cells[0] or (len(titles) > 1 and not all(cells))):
            return rows[index : index + 3]
        if index > 1 and "cvrnumber" in map(name_key, cells):
            titled, named = (list(map(bool, above)) for _row, above in rows[index - 2 : index])
            if titled == named and not all(named):
                return rows[index - 2 : index + 1]
    return []


def read_dominion(reading: Reading) -> Contest:
    grid, header = load_grid(reading), dominion_header(reading)
    title_row, titles = header[0]
    labels = [i for i, title in enumerate(titles) if not title and grid.columns[i].distinct]
    labels = labels or [titles.index("")]
    if len(header) > 1 and header[1][1][labels[0]]:
        header[2:] = header[1:2]  # the ids are named beside the candidates: there are no parties
    if len(header) < 3 or not (label := header[2][1][labels[0]]) or label.isdecimal():
        raise Refusal(DOMINION_HEADER_SHORT(), row=title_row + 1)
    names, parties = (cells for _row, cells in header[1:])
    for position, title in enumerate(titles):
        if bool(title) != bool(names[position]) and (title or not parties[position]):
            raise Refusal(DOMINION_HEADER_UNPAIRED(), row=header[1][0] + 1, column=position)
    headers = [names[i] if title else parties[i] for i, title in enumerate(titles)]
    records = Records(reading, [row for row, _cells in header], headers, labels, *_DOMINION_LABELS)
    columns = [VoteColumn(i, 1, names[i], parties[i]) for i, title in enumerate(titles) if title]
    runs = groupby(columns, lambda column: titles[column.position])
    titled = [_dominion_contest(title, list(run)) for title, run in runs]
    # The row above the contests has the election's name and the software's version.
    above = ["", *(next(filter(None, cells)) for row, cells in grid.top_rows if row < title_row)]
    event = "" if re.fullmatch(r"\d+(\.\d+)+", above[-1]) else above[-1]
    return replace(_read(records, titled, DOMINION_WITHOUT_SEATS), event=event)


def _dominion_contest(title: str, columns: list[VoteColumn]) -> TableContest:
    contest = TableContest(title, columns=columns)
    if parts := _DOMINION_TITLE.fullmatch(title):
        contest.name, contest.seats = parts[1].strip(), int(parts[2]) or None
        contest.most_marks = contest.seats
    if parts and parts[3]:
        contest.voting = Voting.RANKS
        for place, column in enumerate(columns):
            if ranked := _DOMINION_RANKED_NAME.fullmatch(column.name):
                columns[place] = column._replace(name=ranked[1].strip(), rank=int(ranked[2]))
    return contest


def clear_ballot_header(reading: Reading) -> tuple[int, list[str]] | None:
    for row, cells in top_rows(reading):
        first = next(filter(None, map(_CLEAR_CHOICE.fullmatch, cells)), None)
        if first and (first[2] or {"rownumber", "ballotid", "boxid"} & set(map(name_key, cells))):
            return row, cells
    return None


def is_clear_ballot_list(reading: Reading) -> bool:
    file = reading.file
    return file.name.lower().endswith(_CLEAR_LISTS) and "contestid" in name_key(file.opening[:500])


def read_clear_ballot(reading: Reading) -> Contest:
    header_row, headers = clear_ballot_header(reading) or (0, [])
    matches = enumerate(map(_CLEAR_CHOICE.fullmatch, headers))
    choices = {position: found for position, found in matches if found}
    if not (labels := [i for i, text in enumerate(headers) if text and i not in choices]):
        raise Refusal(CLEAR_BALLOT_WITHOUT_IDS(), row=header_row + 1)
    records = Records(reading, [header_row], headers, labels, *_CLEAR_LABELS)
    if any(found[2] for found in choices.values()):
        titled = _from_headers(records.body, {i: found[2] or "" for i, found in choices.items()})
    else:
        titled = _from_lists(reading, {i: found[1] for i, found in choices.items()})
    contest = _read(records, titled, CLEAR_BALLOT_WITHOUT_SEATS)
    flags = filter(None, map(records.column, ("status", "remade")))
    flagged = [column.where(lambda text: mark_value(text) is not False) for column in flags]
    reading.warn_of(CLEAR_BALLOT_FLAGGED, np.any(flagged, axis=0).sum())
    return contest


def _from_headers(body: Body, details: dict[int, str]) -> list[TableContest]:
    titled: dict[object, TableContest] = {}
    for position, text in details.items():
        if not (parts := _CLEAR_DETAILS.fullmatch(text)):
            raise body.refusal(CLEAR_BALLOT_BAD_HEADER(), position)
        title, rank, stated, name, party = parts.groups()
        rules = {rule: int(n) or None for rule, n in re.findall(r"([a-z ]+) (\d+)", stated.lower())}
        most, voting = rules.get("vote for"), Voting.RANKS if rank else Voting.MARKS
        new = TableContest(title.strip(), rules.get("number of winners") or most, 0, voting, most)
        contest = titled.setdefault((new.name, new.seats, voting, most), new)
        contest.columns.append(VoteColumn(position, int(rank or 1), name.strip(), party))
    return list(titled.values())


def _from_lists(reading: Reading, choice_ids: dict[int, str]) -> list[TableContest]:
    choices = _list(reading, _CLEAR_LISTS[0], "choiceid", "contestid", "choicename")
    listed = _list(reading, _CLEAR_LISTS[1], "contestid", "contestname")
    titled: dict[str, TableContest] = {}
    for position, key in choice_ids.items():
        if key not in choices or not (row := listed.get(choices[key]["contestid"])):
            raise Refusal(CHOICE_UNLISTED(choice=key), column=position)
        stated = next((text for field, text in row.items() if _CLEAR_VOTE_FOR.fullmatch(field)), "")
        seats = whole_number(stated.lower().removeprefix("vote for ")) or None
        new = TableContest(row["contestname"], seats, most_marks=seats)
        column = VoteColumn(position, name=choices[key]["choicename"])
        titled.setdefault(row["contestid"], new).columns.append(column)
    return list(titled.values())


def _list(reading: Reading, ending: str, *fields: str) -> dict[str, dict[str, str]]:
    """The rows of a list that was opened with the ballots or lies beside them, by their ids."""
    stem = re.sub(r"(\.cvrs?)?\.\w+$", "", reading.file.name, flags=re.I)
    beside = BallotFile(reading.file.path.parent).members
    if given := [other for other in reading.companions if other.file.name.lower().endswith(ending)]:
        file = reading.use(given[0]).file
    elif names := [name for name in beside if name.lower() == stem.lower() + ending]:
        file = beside[names[0]]
        reading.describe(NAMES_FROM(member=file.name, sha256=file.digest))
    else:
        raise Refusal(NAMES_ELSEWHERE(files=tuple(stem + each for each in _CLEAR_LISTS)))
    grid = read_delimited(Reading(file, reading.options, reading.task), None)
    header = list(map(name_key, grid.row(0)))
    if lacking := [field for field in fields if field not in header]:
        raise Refusal(RECORD_LACKS_FIELD(member=file.name, field=lacking[0]))
    rows = (dict(zip(header, grid.row(row), strict=True)) for row in range(1, grid.height))
    return {row[fields[0]]: row for row in rows}


def _read(records: Records, titled: list[TableContest], without_seats: NoticeKind) -> Contest:
    reading, body, options = records.reading, records.body, records.reading.options
    contest = records.choose([part for each in titled for part in _told_apart(body, each)])
    carried = records.carrying(contest)
    cells = [body.columns[position] for position in contest.positions]
    warn_of_unused_marks(reading, (text for column in cells for text in column.texts))
    if not {"X", "x"} & set(options.yes_marks):
        # Some counties hide a contest by writing X in all of its cells.
        carried &= ~np.all([column.where(("X", "x").__contains__) for column in cells], axis=0)
    names: dict[str, tuple[int, str]] = {}  # each candidate's number and first spelling
    numbers, marks = [], []
    for position, _rank, name, _party in contest.columns:
        if WRITE_IN_LINE.fullmatch(name):
            numbers.append(WRITE_IN)
        else:
            if name_key(name) in names and contest.voting is Voting.MARKS:
                reading.doubt(PARTY_LINES(name=excerpt(names[name_key(name)][1])))
            numbers.append(names.setdefault(name_key(name), (len(names), name))[0])
        marks.append(_marks(reading, body, position, carried))
    if contest.voting is Voting.MARKS and (seam := _seam(contest, marks)):
        reading.doubt(MAY_BE_TWO_CONTESTS(name=excerpt(contest.columns[seam].name)))
    candidates = [Candidate(name) for _number, name in names.values()]
    columns = (np.where(own, np.int16(n), NO_MARK) for own, n in zip(marks, numbers, strict=True))
    result = records.counted(contest, carried, candidates, columns)
    if not contest.seats and not options.most_marks:
        reading.doubt(without_seats())
    return result


def _marks(reading: Reading, body: Body, position: int, carried: Bools) -> Bools:
    """For each ballot that carries the contest, whether this column is marked."""
    chosen = {name_key(text): True for text in reading.options.yes_marks}
    chosen |= {name_key(text): False for text in reading.options.no_marks}
    cells = body.columns[position].mapped(lambda text: _DENSITY.sub("", text))
    values = {text: chosen.get(name_key(text), mark_value(text)) for text in cells.texts}
    if len(strays := np.flatnonzero(cells.where(lambda text: values[text] is None) & carried)):
        cause = STRAY_MARK(text=cells[strays[0]], row=int(body.rows[strays[0]]) + 1)
        raise body.refusal(cause, position, int(strays[0]))
    return cells.where(values.get)[carried]


def _told_apart(body: Body, contest: TableContest) -> Iterator[TableContest]:
    """Columns under one title may still be several contests, such as each party's delegates."""
    for first, *others in _by_ballots(body, contest.columns):
        own = [first]
        for column in others:
            # Where the first line comes again, as in Yes, No, Yes, No, another contest starts.
            is_again = column[1:] == first[1:] and not WRITE_IN_LINE.fullmatch(column.name)
            if is_again and len(own) > 1:
                yield replace(contest, columns=own)
                own = []
            own.append(column)
        yield replace(contest, columns=own)


def _by_ballots(body: Body, columns: list[VoteColumn]) -> list[list[VoteColumn]]:
    """A ballot that carries a contest fills all of its cells, and any other ballot none."""
    is_whole = ~body.grid.is_short(body.rows, columns[-1].position + 1)
    groups = defaultdict(list)  # by the set of ballots that fill them, a bit for each
    for column in columns:
        filled = (body.columns[column.position].codes != 0) & is_whole
        groups[int.from_bytes(np.packbits(filled).tobytes())].append(column)
    texts = (text for column in columns for text in body.columns[column.position].texts[1:])
    if len(groups) == 1 or not any(mark_value(_DENSITY.sub("", text)) is False for text in texts):
        return [columns]  # without zeros, an empty cell may just be unmarked
    found, strays = [], []
    for own, group in groups.items():
        if len(group) > 1 or (own and not any(own & other for other in groups if other != own)):
            found.append(group)
        else:
            strays += group  # one column with a few cells missing is no contest of its own
    for stray in strays if found else ():
        distances = [min(abs(stray.position - c.position) for c in group) for group in found]
        found[distances.index(min(distances))].append(stray)
    return list(map(sorted, found)) or [columns]


def _seam(contest: TableContest, marks: Sequence[Bools]) -> int | None:
    """The column at which a second contest of the same title seems to start, if there is one."""
    positions, most = contest.positions, contest.most_marks
    write_ins = [WRITE_IN_LINE.fullmatch(column.name) for column in contest.columns]
    for place in range(1, len(positions)):
        is_parted = positions[place] > positions[place - 1] + 1  # by another contest
        own_write_ins = write_ins[place - 1] and not write_ins[place] and write_ins[-1]
        if is_parted or (own_write_ins and not all(write_ins[:place])):
            return place
    if not most:
        return None
    # Two contests, each voted within its limit, look like one that many ballots overvote.
    total, left = np.sum(marks, axis=0, dtype=np.int16), np.zeros(len(marks[0]), np.int16)
    overvoted = int((total > most).sum())
    if overvoted >= max(_LEAST_OVERVOTED, len(left) * _SHARE_OVERVOTED):
        for place in range(1, len(positions) - _LEAST_COLUMNS + 1):
            left += marks[place - 1]
            remaining = int(((left > most) | (total - left > most)).sum())
            if place >= _LEAST_COLUMNS and remaining <= overvoted * _SHARE_OVERVOTED:
                return place
    return None


# How each format is recognised, and how it is read.
DOMINION = dominion_header, read_dominion
CLEAR_BALLOT = clear_ballot_header, read_clear_ballot
