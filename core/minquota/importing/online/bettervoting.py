"""BetterVoting's JSON export: the election with its races, and each ballot's scores."""

import re
from typing import Any

from minquota.importing.documents import json_items
from minquota.importing.numbers import exact_number
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import OVERVOTE, WRITE_IN
from minquota.importing.records.export import ContestLog, Export, Mark, loaded
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind

BALLOTS_NOT_CAST = NoticeKind(
    "ballots-not-cast",
    "Ballots that were not submitted or were replaced, and are left out: {count:,}.",
)

_SCORED, _RANKED = ("STAR", "STAR_PR"), ("IRV", "STV", "RankedRobin")


def recognise(reading: Reading) -> bool:
    opening = reading.file.opening
    keys = (r'"race_id"\s*:', r'"([Ee]lection|[Bb]allots)"\s*:')
    return opening.startswith("{") and all(re.search(key, opening) for key in keys)


def read(reading: Reading) -> Contest:
    reading.encoding_of(reading.file)
    export = loaded(reading, _load)
    return export.counted(reading, export.choose(reading))


def _load(reading: Reading) -> Export:
    capitals = re.search(r'"(Election|Ballots)"\s*:', reading.file.opening)
    about, ballots = ("Election", "Ballots") if capitals else ("election", "ballots")
    if (election := next(json_items(reading, reading.file, about), None)) is None:
        raise KeyError(about)
    export = Export({str(race["race_id"]): _contest(election, race) for race in election["races"]})
    for ballot in json_items(reading, reading.file, f"{ballots}.item"):
        # A ballot that its voter changed later is no longer the head of its history.
        if ballot.get("head") is False or ballot.get("status") not in (None, "submitted"):
            export.remarks[BALLOTS_NOT_CAST] += 1
            continue
        number = export.add_ballot(*(str(ballot.get(k) or "") for k in ("ballot_id", "precinct")))
        for key, vote in {str(vote["race_id"]): vote for vote in ballot["votes"]}.items():
            marks: list[Any] = [
                (str(s.get("candidate_id") or ""), s.get("write_in_name") or "", str(s["score"]))
                for s in vote["scores"]
                if s.get("score") is not None
            ]
            if rank := vote.get("overvote_rank"):
                marks.append((OVERVOTE, "", str(rank)))
            export.log(key).add(number, marks)
    for log in export.contests.values():
        scores = {score for *_others, score in map(_as_mark, log.marks)}
        if log.voting is Voting.MARKS and scores - {0, 1}:
            log.voting = Voting.SCORES
        log.lines = {line: WRITE_IN for line, written, _score in log.marks if written} | log.lines
    return export


def _as_mark(stated: Any) -> Mark:
    line, written, text = stated
    score = exact_number(text)
    grade = int(score) if score.denominator == 1 else score
    return line, name_key(written), grade, grade


def _contest(election: Any, race: Any) -> ContestLog:
    name, method = str(race.get("title") or race["race_id"]).strip(), race.get("voting_method")
    log = ContestLog(name, int(race.get("num_winners") or 0) or None, lines={OVERVOTE: OVERVOTE})
    log.event, log.as_mark = str(election.get("title") or ""), _as_mark
    if method in _SCORED + _RANKED:
        log.voting = Voting.SCORES if method in _SCORED else Voting.RANKS
        log.equal_ranks = method == "RankedRobin"
    for entry in race["candidates"]:
        line = str(entry["candidate_id"])
        log.add_line(line, Candidate(entry["candidate_name"].strip(), line))
    log.aliases = {name_key(candidate.name): n for n, candidate in enumerate(log.candidates)}
    for entry in race.get("write_in_candidates") or ():
        if entry.get("approved"):
            number = log.aliases.setdefault(name_key(entry["candidate_name"]), len(log.candidates))
            if number == len(log.candidates):
                log.candidates.append(Candidate(entry["candidate_name"].strip()))
            log.aliases |= {name_key(alias): number for alias in entry.get("aliases") or ()}
    return log
