"""Hart Verity's export: an XML file for each sheet, in a folder or zip."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.documents import expecting, local_name, small_document
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import WRITE_IN, WRITE_IN_LINE
from minquota.importing.records.export import ContestLog, Export, Mark, loaded
from minquota.importing.refusal import check_bytes
from minquota.importing.spellings import with_listed
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, shortlist

ONLY_MARKED_CANDIDATES = NoticeKind(
    "only-marked-candidates", "The records name only those candidates whom somebody marked."
)
HART_ONE_SHEET = NoticeKind(
    "hart-one-sheet", "This is one sheet of an export. Its folder or zip holds all the ballots."
)
HART_NOT_READ = NoticeKind(
    "hart-not-read",
    "These lie in the export, but are no sheets and were not read: {members:quoted-list}. If "
    "they hold ballots, open them together with it.",
)
HART_PROVISIONAL = NoticeKind(
    "hart-provisional",
    "Provisional ballots in the export, which are counted like the others: {count:,}.",
)
HART_INVALID = NoticeKind(
    "hart-invalid",
    "Ballots that count as blank because the voting system found their vote for a party invalid: "
    "{count:,}.",
)
HART_SEATS_UNCLEAR = NoticeKind(
    "hart-seats-unclear",
    "The ballots disagree on how many votes the contest allows ({counts:list}). Check the seats.",
)

_ROOT = re.compile(r"(<\?.*?\?>\s*|<!--.*?-->\s*){0,5}<(\w+:)?Cvr[\s>]", re.S)
_SHEET_NAME = re.compile(r"(\w_)?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\.xml", re.I)
_VALUE = re.compile(r"[01]{1,1000}")  # a digit for each rank, or for each cumulative vote
_FILES_TRIED = 20

Allowed = dict[str, Counter[int]]  # for each contest, how many ballots allow each number of votes


def recognise(reading: Reading) -> bool:
    return any(_ROOT.match(file.opening) for file in _xml_files(reading.file)[:_FILES_TRIED])


def export_folder(path: Path) -> Path | None:
    """The export that this file is a sheet of, if any."""
    return path.parent if _SHEET_NAME.fullmatch(path.name) else None


def _xml_files(file: BallotFile) -> list[BallotFile]:
    names = (name for name in file.members if name.lower().endswith(".xml"))
    sheets = [file.members[name] for name in names if not name.lower().endswith(".sig.xml")]
    return sheets if file.members else [file]


def read(reading: Reading) -> Contest:
    export, unread = loaded(reading, _load)
    reading.found_encoding = reading.options.encoding or "utf-8"
    log = export.choose(reading)
    contest = export.counted(reading, replace(log, candidates=with_listed(reading, log.candidates)))
    reading.describe(ONLY_MARKED_CANDIDATES())
    if unread:
        reading.doubt(HART_NOT_READ(members=shortlist(unread)))
    return contest


def _load(reading: Reading) -> tuple[Export, list[str]]:
    """Also the names of whatever else in the export might hold ballots."""
    whole, export, unread = reading.file, Export(), []
    allowed: Allowed = defaultdict(Counter)
    files = _xml_files(whole)
    check_bytes(sum(file.size for file in files))
    for done, file in enumerate(files):
        if not done % 64:
            reading.progress(done / len(files))
        sheet = small_document(file, reading.options.encoding)
        if local_name(sheet) != "Cvr":
            unread.append(file.name)
            continue
        fields, precinct = _fields(sheet), _fields(_under(sheet, "PrecinctSplit"))["Name"]
        if fields["ProvisionalCode"]:
            export.remarks[HART_PROVISIONAL] += 1
        ballot = export.add_ballot(fields["CvrGuid"], precinct)
        with expecting(file.name):
            for contest in sheet.iter(sheet.tag.removesuffix("Cvr") + "Contest"):
                _add_contest(export, ballot, contest, allowed)
    for key, log in export.contests.items():
        if log.voting is Voting.MARKS:
            _settle_seats(log, allowed[key])
    if not whole.members:
        export.warnings.append(HART_ONE_SHEET())
    unread += [name for name in whole.members if name.lower().endswith(".zip")]
    return export, unread + sorted({path.parent.name for path in whole.path.glob("*/*.xml")})


def _fields(children: Iterable[Element]) -> defaultdict[str, str]:
    """The text of each, by its name."""
    return defaultdict(str, {local_name(c): " ".join((c.text or "").split()) for c in children})


def _under(parent: Element, name: str) -> Iterable[Element]:
    return next((child for child in parent if local_name(child) == name), ())


def _add_contest(export: Export, ballot: int, contest: Element, allowed: Allowed) -> None:
    fields = _fields(contest)
    flags = {name for name, text in fields.items() if text.lower() not in ("false", "0")}
    if not (key := fields["Id"] or fields["Name"]):  # the names of one contest vary
        raise KeyError("Id")
    if key not in export.contests:
        export.contests[key] = ContestLog(fields["Name"] or key, lines={"": WRITE_IN})
    log = export.contests[key]
    marks = [mark for option in _under(contest, "Options") for mark in _marks(log, option)]
    if "NoVote" in flags:  # in an open primary, the voter took another party's contests
        return
    if flags & {"InvalidVote", "InvalidStraightPartyVote"}:
        log.remarks[HART_INVALID] += 1
        log.add(ballot, ())
    elif "Overvoted" in flags:
        log.add(ballot, marks, overvoted=True)
    else:
        allowed[key][len(marks) + int(fields["Undervotes"] or 0)] += 1
        log.add(ballot, marks)


def _marks(log: ContestLog, option: Element) -> list[Mark]:
    fields = _fields(option)
    name, value = fields["Name"], fields["Value"]
    if not _VALUE.fullmatch(value):
        raise ValueError(value)
    if len(value) > 1:
        log.voting, log.may_be_scores = Voting.RANKS, True
    line = written = ""
    if name and not WRITE_IN_LINE.fullmatch(name):
        line = fields["Id"] or name
        if line not in log.lines:
            log.add_line(line, Candidate(name, line))
    elif (about := _fields(_under(option, "WriteInData")))["WriteInDataStatus"] == "Resolved":
        written = name_key(about["Text"])
    return [(line, written, rank, 1) for rank, digit in enumerate(value, 1) if digit == "1"]


def _settle_seats(log: ContestLog, allowed: Counter[int]) -> None:
    counts = [count for count, _ballots in allowed.most_common() if count > 0]
    log.seats = counts[0] if counts else None
    # The system has flagged the overvotes, so the limit is only stated where all ballots agree.
    log.most_marks = log.seats if len(counts) == 1 else None
    if len(allowed) > 1:
        log.warnings.append(HART_SEATS_UNCLEAR(counts=shortlist(sorted(allowed))))
