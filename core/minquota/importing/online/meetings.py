"""The JSON of OpenSlides 4 and of Belenios, with which associations vote."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from minquota.importing.documents import NAMES_ELSEWHERE, expecting, json_items
from minquota.importing.numbers import exact_number
from minquota.importing.reading import Reading, Voting
from minquota.importing.records.contests import choose
from minquota.importing.records.export import ContestLog, Export, loaded
from minquota.importing.refusal import Refusal
from minquota.importing.tables.read.rows import compare_totals
from minquota.model.contest import Candidate, Contest
from minquota.runtime.notice import NoticeKind

ONLY_TOTALS = NoticeKind(
    "only-totals", "The file has only the totals of each election, and no single ballots."
)
NO_APPROVALS = NoticeKind(
    "openslides-no-approvals",
    "Voters could only vote against candidates, or give one several votes that the export does not "
    "tell from their weight. Such ballots cannot be read as approvals.",
)


def _document(reading: Reading) -> Any:
    reading.encoding_of(reading.file)
    return loaded(reading, lambda _reading: next(json_items(reading, reading.file, "")))


def is_openslides(reading: Reading) -> bool:
    start = r'\{(\s*"meeting"\s*:\s*\{|.*"_migration_index")'
    return bool(re.match(start, reading.file.opening, re.S))


def read_openslides(reading: Reading) -> Contest:
    with expecting(reading.file.name):
        meeting = _document(reading)
        if not (polls := list(_polls(meeting))):
            raise Refusal(ONLY_TOTALS())
        log = choose(reading, [log for log, _poll, _ballots in polls])
        _log, poll, ballots = polls[reading.contests.index(log)]
        return _read_poll(reading, meeting, replace(log, ballots=0), poll, ballots)


def _polls(meeting: Any) -> Iterator[tuple[ContestLog, Any, list[Any]]]:
    """Those that are elections, with their ballots. Votes that share a token are one ballot."""
    votes = defaultdict[int, list[Any]](list)
    for vote in meeting.get("vote", {}).values():
        if vote.get("user_token"):
            votes[vote["option_id"]].append(vote)
    for poll in meeting.get("poll", {}).values():
        kind, _slash, key = poll["content_object_id"].partition("/")
        if kind != "assignment" or poll.get("type") == "analog":
            continue
        election, ballots = meeting[kind][key], defaultdict(list)
        for option in (*poll["option_ids"], poll.get("global_option_id")):
            for vote in votes[option]:
                ballots[vote["user_token"]].append(vote)
        name, seats = election["title"], int(election.get("open_posts") or 0) or None
        if len(election.get("poll_ids", ())) > 1:
            name = f"{name}: {poll['title']}"
        voting = Voting.SCORES if (poll.get("max_votes_per_option") or 1) > 1 else Voting.MARKS
        if ballots:
            yield ContestLog(name, seats, len(ballots), voting), poll, list(ballots.values())


def _read_poll(reading: Reading, meeting: Any, log: ContestLog, poll: Any, ballots: Any) -> Contest:
    is_cumulative, export = log.voting is Voting.SCORES, Export()
    # A vote's weight is its voter's, or else its number of votes. It must not be both.
    is_both = is_cumulative and exact_number(poll["votesvalid"]) != len(ballots)
    if is_both or (not is_cumulative and poll["pollmethod"] == "N"):
        raise Refusal(NO_APPROVALS())
    if not is_cumulative:
        export.weights = [str(max(exact_number(v["weight"]) for v in own)) for own in ballots]
    options = {key: meeting["option"][str(key)] for key in poll["option_ids"]}
    for key, option in options.items():
        log.add_line(key, Candidate(_name(meeting, option)))
    totals = dict.fromkeys(options, Fraction())
    for own in ballots:
        marks = []
        for vote in (vote for vote in own if vote["value"] == "Y"):
            if (key := vote["option_id"]) in options:
                totals[key] += (amount := exact_number(vote["weight"]))
                marks.append((key, "", 0, amount if is_cumulative else 1))
            else:  # a general yes
                marks += [(key, "", 0, 1) for key in options]
        log.add(export.add_ballot(), marks)
    stated = [option.get("yes") or "" for option in options.values()]
    compare_totals(reading, [c.name for c in log.candidates], list(totals.values()), stated)
    return export.counted(reading, log)


def _name(meeting: Any, option: Any) -> str:
    """The file has much else about each person, and none of it is kept."""
    kind, _slash, key = (option.get("content_object_id") or "").partition("/")
    person = meeting[kind][key] if kind == "user" else {}
    name = " ".join(filter(None, (person.get("first_name"), person.get("last_name"))))
    return name or option.get("text") or str(option["id"])


def is_belenios_election(reading: Reading) -> bool:
    opening, keys = reading.file.opening, ('"questions"', '"answers"', '"uuid"')
    return opening.startswith("{") and all(key in opening for key in keys)


def is_belenios(reading: Reading) -> bool:
    """The result of all questions, or the ballots of one."""
    opening, has_names = reading.file.opening, any(map(is_belenios_election, reading.companions))
    is_result = bool(re.match(r'\{\s*"result"\s*:\s*\[\s*\[', opening))
    return is_result or (has_names and opening[0] in "[{")


def read_belenios(reading: Reading) -> Contest:
    """Only a question that was counted by shuffling the ballots has them in the result."""
    if not (companion := next(filter(is_belenios_election, reading.companions), None)):
        raise Refusal(NAMES_ELSEWHERE(files=("election.json",)))
    with expecting(reading.file.name):
        election, results = _document(reading.use(companion)), _document(reading)
        shuffled = [each for each in election["questions"] if each.get("type") == "NonHomomorphic"]
        if not shuffled:
            raise Refusal(ONLY_TOTALS())
        export, questions = Export(), election["questions"]
        if isinstance(results, list):  # the ballots of the one question
            questions, results = shuffled, {"result": [results]}
        for key, (question, ballots) in enumerate(zip(questions, results["result"], strict=True)):
            if question in shuffled:
                export.contests[key] = _question(election, question["value"], ballots)
        log = export.choose(reading)
        export.ids = export.precincts = [""] * log.ballots
        return export.counted(reading, log)


def _question(election: Any, question: Any, ballots: list[list[int]]) -> ContestLog:
    """A ballot has a number for each answer. What the numbers mean is up to the election."""
    log = ContestLog(question["question"], equal_ranks=True, event=str(election.get("name", "")))
    for line, name in enumerate(question["answers"]):
        log.add_line(line, Candidate(name))
    for ballot, numbers in enumerate(ballots):
        given = zip(log.lines, map(int, numbers), strict=True)
        log.add(ballot, [(line, "", number, number) for line, number in given])
    if any(number not in (0, 1) for *_others, number in log.marks):
        log.voting, log.may_be_scores = Voting.RANKS, True
    return log
