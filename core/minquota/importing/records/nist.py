"""NIST SP 1500-103 cast vote records, in JSON and XML."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element

from minquota.importing.documents import elements, expecting, json_items, local_name
from minquota.importing.numbers import exact_number
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import WRITE_IN, WRITE_IN_LINE
from minquota.importing.records.export import ContestLog, Export, Mark, loaded
from minquota.importing.refusal import Refusal
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind

MARKS_DISALLOWED = NoticeKind(
    "marks-disallowed",
    "Ballots with a mark that the voting system disallowed, which is not counted: {count:,}.",
)
NIST_OMITTED = NoticeKind(
    "nist-omitted",
    "Ballots that omit this contest though their style has it, and count as blank: {count:,}.",
)
NIST_UNADJUDICATED = NoticeKind(
    "nist-unadjudicated",
    "Ballots that still need adjudication, on which only the clear marks count: {count:,}.",
)
NIST_CONTEST_TWICE = NoticeKind(
    "nist-contest-twice", "CVR number {number} carries the contest {id:quoted} twice."
)
NIST_SNAPSHOT_UNCLEAR = NoticeKind(
    "nist-snapshot-unclear", "A CVR does not say which of its snapshots is the current one."
)

Record = dict[str, Any]  # as in the JSON form, but any field may be a list
Style = dict[frozenset[str], list[int]]  # the ballots of one style that list each set of contests

_PARTS = ("Election", "GpUnit", "CVR", "Party")
# Two contests that are on this many ballots, and never on the same, are on different sheets.
_TELLING_BALLOTS = 20


def recognise(reading: Reading) -> bool:
    opening = reading.file.opening
    if opening.startswith("{"):
        return bool(re.search(r'"(CVR|GpUnit|ContestSelection)"\s*:|"CVR\.\w+"', opening))
    return opening.startswith("<") and ("CastVoteRecordReport" in opening or "<!ENTITY" in opening)


def read(reading: Reading) -> Contest:
    if reading.file.opening.startswith("{"):
        reading.encoding_of(reading.file)
    export = loaded(reading, _load)
    with expecting(reading.file.name):
        return export.counted(reading, export.choose(reading))


def _records(reading: Reading) -> Iterator[tuple[str, Record]]:
    """Each with the name of its part of the report."""
    if reading.file.opening.startswith("<"):
        for element in elements(reading, reading.file, *_PARTS):
            yield local_name(element), _as_record(element)
        return
    names_parties = False
    for step, part in enumerate(_PARTS):
        if part != "Party" or names_parties:  # each part takes a pass over the file
            for record in json_items(reading, reading.file, f"{part}.item", step, len(_PARTS)):
                names_parties |= part == "Election" and "PartyIds" in str(record)
                yield part, record


def _as_record(element: Element) -> Record:
    record: Record = {"@id": element.get("ObjectId")}
    for child in element:
        value = _as_record(child) if len(child) or child.get("ObjectId") else child.text or ""
        record.setdefault(local_name(child), []).append(value)
    return record


def _every(record: Record, key: str) -> list[Any]:
    value = record.get(key)
    return value if isinstance(value, list) else [] if value is None else [value]


def _text(record: Record, key: str) -> str:
    """Empty if the field is missing."""
    value = record.get(key)
    if isinstance(value, list):
        value = value[0] if value else None
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, dict):
        return _text(value, "Text") or _text(value, "Content")
    return str(value)


def _words(record: Record, key: str) -> list[str]:
    """Ids or statuses, which XML may put in one element with spaces between them."""
    return " ".join(_every(record, key)).split() if key in record else []


def _load(reading: Reading) -> Export:
    """The ballots may come before the contests and names that they refer to."""
    export, elections = Export(), []
    logs: dict[str, ContestLog] = defaultdict(lambda: ContestLog(""))
    styles: dict[tuple[str, ...], Style] = defaultdict(lambda: defaultdict(list))
    names: dict[str, str] = {}  # of candidates, parties and places, by their ids
    for part, record in _records(reading):
        if part != "CVR":
            if part == "Election":
                elections.append(record)
            for named in (record, *_every(record, "Candidate")):
                names[_text(named, "@id")] = _text(named, "Name")
            continue
        ballot_id = _text(record, "UniqueId") or _text(record, "BallotPrePrintedId")
        ballot = export.add_ballot(ballot_id, _text(record, "BallotStyleUnitId"))
        listed = _add_record(logs, ballot, record)
        if style := _text(record, "BallotStyleId"):
            sheet = (style, _text(record, "BallotSheetId"), _text(record, "ElectionId"))
            styles[*sheet, *_words(record, "PartyIds")][listed].append(ballot)
    export.precincts = [names.get(place) or place for place in export.precincts]
    for ballots in styles.values():
        _add_omitted_contests(logs, ballots)
    contests = [(own, contest) for own in elections for contest in _every(own, "Contest")]
    lines = (line for _own, contest in contests for line in _every(contest, "ContestSelection"))
    standing = {key for line in lines for key in _words(line, "CandidateIds")}
    people = (_text(one, "@id") for election in elections for one in _every(election, "Candidate"))
    # Those who are listed but stand on no line can be written in.
    others = (k for k in people if k not in standing and not WRITE_IN_LINE.fullmatch(names[k]))
    unlisted = {name_key(names[key]): Candidate(names[key], key) for key in others if names[key]}
    for election, contest in contests:
        log = export.contests[_text(contest, "@id")] = logs[_text(contest, "@id")]
        log.event = _text(election, "Name")
        _define_rules(log, contest)
        _define_lines(log, contest, names, unlisted)
    for key in logs:
        export.log(key)  # refuses a contest that no election defines
    return export


def _add_record(logs: dict[str, ContestLog], ballot: int, record: Record) -> frozenset[str]:
    """Returns the contests that it lists."""
    snapshots, current = _every(record, "CVRSnapshot"), _text(record, "CurrentSnapshotId")
    snapshots = [each for each in snapshots if _text(each, "@id") == current] or snapshots
    if len(snapshots) != 1:
        raise Refusal(NIST_SNAPSHOT_UNCLEAR())
    listed, statuses = set(), _words(snapshots[0], "Status")
    for contest in _every(snapshots[0], "CVRContest"):
        if (key := _text(contest, "ContestId")) in listed:
            raise Refusal(NIST_CONTEST_TWICE(number=ballot + 1, id=key))
        listed.add(key)
        _add_marks(logs[key], ballot, contest, statuses + _words(contest, "Status"))
    return frozenset(listed)


def _add_marks(log: ContestLog, ballot: int, contest: Record, statuses: list[str]) -> None:
    """A status holds for all that is below it: snapshot, contest, selection, position."""
    overvoted = "overvoted" in statuses or int(_text(contest, "Overvotes") or 0) > 0
    marks, remarks = [], {}
    for selection in _every(contest, "CVRContestSelection"):
        line, of_selection = _text(selection, "ContestSelectionId"), _words(selection, "Status")
        for position in _every(selection, "SelectionPosition") or _by_total(selection):
            status = statuses + of_selection + _words(position, "Status")
            indicated = _text(position, "HasIndication").lower()
            if indicated not in ("yes", "no", "unknown"):
                raise KeyError("HasIndication")
            if indicated == "unknown" or "needs-adjudication" in status:
                remarks[NIST_UNADJUDICATED] = 1
            if indicated != "yes":
                continue
            if "invalidated-rules" not in status and _text(position, "IsAllocable").lower() != "no":
                written = name_key(text) if (text := _text(position, "CVRWriteIn")) else ""
                rank = _text(position, "Rank") or _text(selection, "Rank")
                votes = (_text(position, "NumberVotes"), _text(position, "FractionalVotes"))
                marks.append((line, written, rank, _text(position, "Position"), votes))
            elif not overvoted:
                remarks[MARKS_DISALLOWED] = 1
    if "needs-adjudication" in statuses:
        remarks[NIST_UNADJUDICATED] = 1
    if remarks:
        log.remarks.update(remarks)
    log.add(ballot, marks, overvoted)


def _by_total(selection: Record) -> list[Record]:
    """In place of the positions that a selection should have."""
    total = _text(selection, "TotalNumberVotes")
    return [{"HasIndication": "yes", "NumberVotes": total}] if int(total or 0) else []


def _score(whole: str, fraction: str) -> int | Fraction:
    return int(whole or 0) + exact_number(fraction) if fraction else int(whole or 1)


def _add_omitted_contests(logs: dict[str, ContestLog], style: Style) -> None:
    """A contest that was not voted may be left off a ballot, whose style then still has it."""
    for key in set().union(*style):
        with_it = [listed for listed in style if key in listed]
        same_sheet = set().union(*with_it)
        is_telling = sum(len(style[listed]) for listed in with_it) >= _TELLING_BALLOTS
        for listed, ballots in style.items():
            other_sheet = is_telling and listed and same_sheet.isdisjoint(listed)
            if key not in listed and not other_sheet:
                logs[key].remarks[NIST_OMITTED] += len(ballots)
                for ballot in ballots:
                    logs[key].add(ballot, ())


def _define_rules(log: ContestLog, contest: Record) -> None:
    variation = _text(contest, "VoteVariation")
    allowed, elected = (int(_text(contest, k) or 0) for k in ("VotesAllowed", "NumberElected"))
    log.name = _text(contest, "Name") or _text(contest, "@id")
    log.seats = max(elected or allowed, 0) or None
    # Approval voting has no limit, so there VotesAllowed may merely give the seats.
    if allowed > 0 and not (variation == "approval" and elected in (0, allowed)):
        log.most_marks = allowed
    # VoteVariation is optional, so the marks have a say too.
    ranks = {int(rank) for _line, _written, rank, _oval, _votes in log.marks if rank}
    may_be_ranked = ranks and variation in ("", "other", "borda") and allowed <= 1
    if variation in ("cumulative", "range"):
        log.voting = Voting.SCORES
    elif variation == "rcv" or max(ranks, default=0) > 1 or may_be_ranked:
        log.voting = Voting.RANKS
    elif variation == "borda" or any(_score(*votes) not in (0, 1) for *_rest, votes in log.marks):
        log.voting = Voting.SCORES

    def as_mark(stated: Any) -> Mark:
        line, written, rank, oval, votes = stated
        if log.voting is not Voting.RANKS:
            return line, written, 0, _score(*votes) if log.voting is Voting.SCORES else 1
        # In any other variation, Position only says which of a candidate's ovals is marked.
        if not rank and not (oval and variation == "rcv"):
            raise KeyError("Rank")
        return line, written, int(rank or oval), 1

    log.as_mark = as_mark


def _define_lines(
    log: ContestLog, contest: Record, names: dict[str, str], unlisted: dict[str, Candidate]
) -> None:
    numbers: dict[Candidate, int] = {}  # one person may stand on several parties' lines
    log.lines[""] = WRITE_IN
    for selection in _every(contest, "ContestSelection"):
        line = _text(selection, "@id")
        ids = _words(selection, "CandidateIds") + _words(selection, "PartyIds")
        name = " / ".join(names.get(one) or one for one in ids) or _text(selection, "Selection")
        is_written = _text(selection, "IsWriteIn").lower() in ("1", "true")
        if WRITE_IN_LINE.fullmatch(name) or (is_written and not any(map(names.get, ids))):
            log.lines[line] = WRITE_IN
        else:
            candidate = Candidate(name or line, " ".join(ids) or line)
            log.lines[line] = numbers.setdefault(candidate, len(numbers))
    standing = {name_key(candidate.name) for candidate in numbers}
    for line, written, *_others in log.marks:
        if log.lines.get(line) == WRITE_IN and written in unlisted and written not in standing:
            numbers.setdefault(unlisted[written], len(numbers))
    log.candidates = list(numbers)
