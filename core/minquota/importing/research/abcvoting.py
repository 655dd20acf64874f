"""abcvoting's .abc.yaml: a profile of 0-based candidate numbers."""

import json
import re
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from minquota.importing.documents import NUMBER_NEEDED, STRAY_NUMBER, YAML_WITHOUT_KEYS, load_yaml
from minquota.importing.numbers import whole_number
from minquota.importing.points import ON_BALLOT
from minquota.importing.reading import REPEATED_MARKS, Reading
from minquota.importing.refusal import Refusal, check_ballots, check_candidates
from minquota.importing.weights import weighed
from minquota.model.contest import Candidate, Contest
from minquota.model.marks import Marks
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, shortlist

ABC_UNKNOWN_KEYS = NoticeKind("abc-unknown-keys", "Unknown keys are ignored: {keys:quoted-list}.")
ABC_CANDIDATES_ASSUMED = CountedNoticeKind(
    "abc-candidates-assumed",
    "The key num_cand is missing; {count} candidate is assumed.",
    "The key num_cand is missing; {count} candidates are assumed.",
)
ABC_BAD_BALLOT = NoticeKind(
    "abc-bad-ballot", "Ballot {number} of the profile is not a list of candidate numbers."
)
ABC_WEIGHTS_UNEVEN = CountedNoticeKind(
    "abc-weights-uneven",
    "The key voter_weights needs one weight for the {count:,} ballot.",
    "The key voter_weights needs one weight for each of the {count:,} ballots.",
)
ABC_BAD_NAME = NoticeKind("abc-bad-name", "A comment that names a candidate is damaged.")

PROFILE_KEYS = "profile|num_cand|committeesize|voter_weights"  # any of them gives the format away
_KEYS = (*PROFILE_KEYS.split("|"), "description", "compute")
# The format has no names, and abcvoting refuses other keys, so we keep them in comments.
_NAME_COMMENT = re.compile(r'^# candidate (\d{1,4}): (".*")[ \t]*$', re.M)
_TAKEN_OUT = "read-as-json"


def recognise(reading: Reading) -> bool:
    keys = rf"""(?:^|\A\{{\s*)["']?({PROFILE_KEYS})["']? *:(\s|\[)"""
    if reading.file.name.lower().endswith((".yaml", ".yml")):
        keys += r"|^\w+:\s"
    return bool(re.search(keys + r"|^# candidate 0: \"", reading.file.opening, re.M))


def read(reading: Reading) -> Contest:
    with reading.blocks() as blocks:
        text = "".join(blocks)
    document = _document(reading, text)
    profile, weights, title = map(document.get, ("profile", "voter_weights", "description"))
    if not isinstance(profile, list):
        raise Refusal(YAML_WITHOUT_KEYS())
    if unknown := [key for key in document if key not in _KEYS]:
        reading.warn(ABC_UNKNOWN_KEYS(keys=shortlist(unknown)))
    check_ballots(len(profile))
    entries = _entries(profile)
    if (count := _whole(document, "num_cand")) is None:
        count = max(entries, default=-1) + 1
        reading.warn(ABC_CANDIDATES_ASSUMED(count=count))
    check_candidates(count)
    sizes = np.fromiter(map(len, profile), np.intp, len(profile))
    rows = np.repeat(np.arange(len(profile)), sizes)
    if entries and not 0 <= min(entries) <= max(entries) < count:
        place = next(i for i, entry in enumerate(entries) if not 0 <= entry < count)
        cause = STRAY_NUMBER(number=entries[place], first=0, last=count - 1)
        raise Refusal(ON_BALLOT(number=int(rows[place]) + 1, cause=cause))
    marks = Marks.from_pairs(len(profile), rows, entries)
    reading.warn_of(REPEATED_MARKS, (marks.sizes() != sizes).sum())
    if weights is not None:
        if not isinstance(weights, list) or len(weights) != len(profile):
            raise Refusal(ABC_WEIGHTS_UNEVEN(count=len(profile)))
        weights = [weight if isinstance(weight, str) else "…" for weight in weights]
    try:
        names = {int(number): json.loads(name) for number, name in _NAME_COMMENT.findall(text)}
    except ValueError as error:
        raise Refusal(ABC_BAD_NAME()) from error
    return Contest(
        tuple(Candidate(names.get(number) or str(number)) for number in range(count)),
        weighed(reading, marks, weights),
        title=title.strip() if isinstance(title, str) else "",
        seats=_whole(document, "committeesize"),
    )


def _document(reading: Reading, text: str) -> dict[str, Any]:
    # A profile is nearly always written as JSON, which parses some thirty times faster.
    if found := re.search(r"^profile:\s*(?=\[)", text, re.M):
        with suppress(ValueError, RecursionError):
            profile, end = json.JSONDecoder().raw_decode(text, found.end())
            line_ends = "\n" * text.count("\n", found.end(), end)
            rest = load_yaml(reading, text[: found.end()] + _TAKEN_OUT + line_ends + text[end:])
            if rest.get("profile") == _TAKEN_OUT:
                return rest | {"profile": profile}
    return load_yaml(reading, text)


def _entries(profile: list[Any]) -> list[Any]:
    """The numbers on all the ballots, one after another."""
    if set(map(type, profile)) <= {list}:
        entries = list(chain.from_iterable(profile))
        if set(map(type, entries)) <= {int}:
            return entries
    entries = []
    for number, ballot in enumerate(profile, 1):
        parts = ballot if isinstance(ballot, list) else [None]
        values = [None if isinstance(p, list | dict) else whole_number(str(p)) for p in parts]
        if None in values:
            raise Refusal(ABC_BAD_BALLOT(number=number))
        entries += values
    return entries


def _whole(document: dict[str, Any], key: str) -> int | None:
    value = document.get(key)
    number = whole_number(value) if isinstance(value, str) else None
    if value is not None and (number is None or number < 1):
        raise Refusal(NUMBER_NEEDED(key=key))
    return number
