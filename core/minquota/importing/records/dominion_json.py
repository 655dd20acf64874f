"""Dominion's JSON export: CvrExport files with their manifests, in a folder or zip."""

import re
from collections import defaultdict
from dataclasses import replace
from operator import index
from pathlib import Path
from typing import Any

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.documents import RECORD_LACKS_FIELD, expecting, json_items
from minquota.importing.reading import WITHDRAWN_IN_FILE, Reading, Voting
from minquota.importing.records.contests import WRITE_IN_LINE
from minquota.importing.records.export import ContestLog, Export, loaded
from minquota.importing.refusal import Refusal, check_bytes
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, shortlist

AMBIGUOUS_MARKS = NoticeKind(
    "ambiguous-marks",
    "Ballots with a mark that the scanner found ambiguous, which is not counted: {count:,}.",
)
DOMINION_ONE_PART = NoticeKind(
    "dominion-one-part", "This is one part of an export, read with the manifests in its folder."
)
DOMINION_ONLY_MANIFEST = NoticeKind(
    "dominion-only-manifest", "This is only a manifest. Open the whole folder or zip of the export."
)
DOMINION_SAME_FILE = NoticeKind(
    "dominion-same-file",
    "{member} is the same file as {other_member}; its ballots would count twice.",
)
DOMINION_NOT_ENTITLED = NoticeKind(
    "dominion-not-entitled",
    "Of the ballots that do not carry this contest, some have it printed, but their voters were "
    "not entitled to vote in it: {count:,}.",
)
DOMINION_NOT_CURRENT = NoticeKind(
    "dominion-not-current",
    "Ballots in the export that have no current version, and are read as first scanned: {count:,}.",
)
DOMINION_SUPERSEDED = NoticeKind(
    "dominion-superseded",
    "Ballots in the export that have no current version, and are left out: {count:,}.",
)
DOMINION_FILTERED = NoticeKind(
    "dominion-filtered",
    "The export was limited to some tabulators, batches, precincts or ballot types, so it may not "
    "hold every ballot.",
)
DOMINION_CONTEST_DISABLED = NoticeKind(
    "dominion-contest-disabled", "The voting system has this contest disabled."
)
DOMINION_SEVERAL_EXPORTS = NoticeKind(
    "dominion-several-exports",
    "The zip holds more than one export. Unpack it, and open them together.",
)
DOMINION_MANIFEST_MISSING = NoticeKind(
    "dominion-manifest-missing", "The export lacks {member}, which has the names."
)

_EXPORT = re.compile(r"cvrexport.*\.json", re.I)
_MANIFEST = re.compile(r"\w+manifest\.json", re.I)
_USUAL_INVALID_CONTEST = 7
# In Configuration.json, these limit the export to some of the ballots.
_BALLOT_FILTER = re.compile(
    r"Include(Tabulator|ResultContainer|BallotType|PrecinctPortion)Filter|PrecinctPortionFilter"
)


def recognise(reading: Reading) -> bool:
    file = reading.file
    if file.members:
        return any(_EXPORT.fullmatch(member.name) for member in file.members.values())
    return file.opening.startswith("{") and bool(re.search(r'"(Sessions|List)"\s*:', file.opening))


def export_folder(path: Path) -> Path | None:
    """The export that this file is a part of, if any."""
    is_part = _EXPORT.fullmatch(path.name) or _MANIFEST.fullmatch(path.name)
    return path.parent if is_part and (path.parent / "ContestManifest.json").is_file() else None


def read(reading: Reading) -> Contest:
    if not reading.file.members:
        if '"Sessions"' not in reading.file.opening:
            raise Refusal(DOMINION_ONLY_MANIFEST())
        reading.warn(DOMINION_ONE_PART())
    manifests, export = loaded(reading, _load)
    reading.encoding_of(*_named(reading, "CandidateManifest.json"))
    contest = export.counted(reading, export.choose(reading))
    left_out = contest.left_out + export.remarks[DOMINION_SUPERSEDED]
    return replace(contest, left_out=left_out, **manifests.facts)


def _named(reading: Reading, name: str) -> list[BallotFile]:
    """The export's file of this name, if it has one."""
    files = reading.file.members or BallotFile(reading.file.path.parent).members
    found = [file for file in files.values() if file.name.lower() == name.lower()]
    if len(found) > 1:
        raise Refusal(DOMINION_SEVERAL_EXPORTS())
    if not found and name in ("ContestManifest.json", "CandidateManifest.json"):
        raise Refusal(DOMINION_MANIFEST_MISSING(member=name))
    return found


class _Manifests:
    @expecting("*Manifest.json")
    def __init__(self, reading: Reading) -> None:
        def items(name: str, path: str = "List.item") -> list[Any]:
            return [item for f in _named(reading, name) for item in json_items(reading, f, path)]

        stated, candidates = items("ContestManifest.json"), defaultdict(list)
        for entry in items("CandidateManifest.json"):
            candidates[entry["ContestId"]].append(entry)
        self.contests = {c["Id"]: _contest(c, candidates[c["Id"]]) for c in stated}
        places = items("PrecinctPortionManifest.json")
        self.precincts = {place["Id"]: str(place["Description"]) for place in places}
        [event, *_more] = items("ElectionEventManifest.json") or [{}]
        day = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", str(event.get("ElectionDate") or ""))
        name, place = (str(event.get(key) or "") for key in ("Description", "Jurisdiction"))
        self.facts: dict[str, Any] = {"event": name.strip(), "jurisdiction": place, "date": day}
        # One outstack condition says that the voter may not vote in a contest.
        conditions = items("OutstackConditionManifest.json")
        ids = {name_key(condition["Description"]): int(condition["Id"]) for condition in conditions}
        usual = None if _USUAL_INVALID_CONTEST in ids.values() else _USUAL_INVALID_CONTEST
        self.invalid_contest = ids.get("invalidcontest", usual)
        chosen = (key for own in items("Configuration.json", "") for key in own if own[key])
        self.is_filtered = any(map(_BALLOT_FILTER.fullmatch, chosen))


def _contest(stated: Any, candidates: list[Any]) -> ContestLog:
    seats = max(int(stated["VoteFor"]), 0) or None
    voting = Voting.RANKS if int(stated.get("NumOfRanks") or 0) > 1 else Voting.MARKS
    log = ContestLog(str(stated["Description"]).strip(), seats, 0, voting, most_marks=seats)
    for entry in candidates:
        name = entry["Description"].strip()
        is_line = str(entry.get("Type")).lower() == "writein" or WRITE_IN_LINE.fullmatch(name)
        candidate = Candidate(name, str(entry["Id"]), bool(entry.get("Disabled")))
        log.add_line(entry["Id"], None if is_line else candidate)
    if disabled := [candidate.name for candidate in log.candidates if candidate.withdrawn]:
        log.warnings.append(WITHDRAWN_IN_FILE(names=shortlist(disabled)))
    if stated.get("Disabled"):
        log.warnings.append(DOMINION_CONTEST_DISABLED())
    return log


def _load(reading: Reading) -> tuple[_Manifests, Export]:
    members, manifests = reading.file.members.values(), _Manifests(reading)
    parts = [file for file in members if _EXPORT.fullmatch(file.name)] or [reading.file]
    check_bytes(sum(part.size for part in parts))
    export, seen = Export(manifests.contests), dict[str, BallotFile]()
    for step, file in enumerate(parts):
        session = None
        with expecting(file.name):
            for session in json_items(reading, file, "Sessions.item", step, len(parts)):
                _add_session(export, manifests, session, reading.options.earlier_release)
        if session is None and '"Sessions"' not in file.opening:
            raise Refusal(RECORD_LACKS_FIELD(member=file.name, field="Sessions"))
        if session and (twin := seen.setdefault(file.digest, file)) is not file:
            raise Refusal(DOMINION_SAME_FILE(member=file.name, other_member=twin.name))
    for log in export.contests.values():
        if any(rank > 1 for _line, _written, rank, _score in log.marks):
            log.voting = Voting.RANKS
    if manifests.is_filtered:
        export.warnings.append(DOMINION_FILTERED())
    return manifests, export


def _add_session(export: Export, manifests: _Manifests, session: Any, earlier: bool) -> None:
    modified = session.get("Modified")
    version = modified if modified and modified["IsCurrent"] else session["Original"]
    if not version.get("IsCurrent", True):
        export.remarks[DOMINION_NOT_CURRENT if earlier else DOMINION_SUPERSEDED] += 1
        if not earlier:  # earlier releases counted it
            return
    parts = [str(session.get(key, "")) for key in ("TabulatorId", "BatchId", "RecordId")]
    ballot_id = "-".join(parts) if parts[-1].isdecimal() else ""  # some counties blank it out
    place = version.get("PrecinctPortionId")
    ballot = export.add_ballot(ballot_id, manifests.precincts.get(place, str(place or "")))
    for card in version.get("Cards", [version]):
        for contest in card["Contests"]:
            log = export.log(contest["Id"])
            if manifests.invalid_contest in (contest.get("OutstackConditionIds") or ()):
                log.remarks[DOMINION_NOT_ENTITLED] += 1
            elif isinstance(contest["Marks"], str):  # as in "*** REDACTED ***"
                log.redacted += 1
            else:
                _add_marks(log, ballot, contest)


def _add_marks(log: ContestLog, ballot: int, contest: Any) -> None:
    """IsVote is only the score, since some versions set it on no rank but the first."""
    marks = [
        (mark["CandidateId"], "", index(mark.get("Rank") or 1), bool(mark["IsVote"]))
        for mark in contest["Marks"]
        if mark["IsVote"] or not mark.get("IsAmbiguous")
    ]
    if len(marks) < len(contest["Marks"]):
        log.remarks[AMBIGUOUS_MARKS] += 1
    if (overvotes := contest.get("Overvotes")) is None:
        # Older versions do not count overvotes: they only disallow all the marks.
        overvotes = len(marks) > (log.seats or 0) and not any(mark[-1] for mark in marks)
    log.add(ballot, marks, bool(overvotes))
