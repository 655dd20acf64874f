"""JSON with an entry for each ballot, which has names in a list or under vote_1, vote_2, …"""

import re
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from minquota.importing.contests import choose_contest
from minquota.importing.documents import json_items
from minquota.importing.plausibility import doubt_names
from minquota.importing.points import Grades, with_grades
from minquota.importing.reading import REPEATED_MARKS, ContestEntry, Reading, Voting
from minquota.importing.records.contests import NO_MARK
from minquota.importing.records.export import ContestLog, loaded
from minquota.importing.refusal import Refusal, check_ballots
from minquota.importing.spellings import Spellings
from minquota.importing.tables.read.name_cells import READ_AS_NOBODY, no_votes_among
from minquota.importing.weights import weighed
from minquota.model.contest import Contest
from minquota.model.marks import Marks
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy, shortlist

ENTRY_NO_BALLOT = NoticeKind(
    "entry-no-ballot", "Entry {number:,} is no ballot: it is neither an object nor a list."
)
FIELD_WITHOUT_NAMES = NoticeKind(
    "field-without-names", "In ballot {number:,}, the field {field:quoted} is no list of names."
)
NO_FIELD_OF_NAMES = NoticeKind(
    "no-field-of-names",
    "This JSON is in no ballot format that MinQuota knows. Each ballot needs a list of names, or "
    "names in fields such as vote_1 and vote_2.",
)
FIELD_READ = NoticeKind("field-read", "The votes are in the field {field:quoted}.")
FIELD_ASSUMED = NoticeKind(
    "field-assumed", "The names in the field {field:quoted} are taken to be the approved ones."
)
OTHER_FIELDS = NoticeKind(
    "other-fields",
    "The votes are taken from the field {field:quoted}. These could hold votes too, and are not "
    "counted: {others:quoted-list}.",
    remedies=(Remedy("contest"),),
)
FIELDS_IGNORED = NoticeKind("fields-ignored", "These fields are ignored: {fields:quoted-list}.")

# JSON under a comment is refused here as invalid, so that it does not pass for a table.
_START = re.compile(r'((//|/\*|#|```).*\s+){0,20}+(\{\s*"[^"\n]*"\s*:|\[\s*[{\[]|\{\s*\}\s*\{)')
_WRAPPED = re.compile(r'"(ballots|votes|responses)"\s*:\s*\[\s*[{\[]', re.I)
_numbered = lru_cache(1024)(re.compile(r"(.*?[^\W\d_])[\s_#-]*(\d{1,4})", re.S).fullmatch)
_ROLES = {
    "yes": "yes|approv(e|ed|es|al|als)|(vote|choice|selection|candidate|option)s?|selected|ballot",
    "ranks": "rank(s|ed|ing|ings)?|pref(erences?)?|order",
    "no": "no|against|abstain(ed)?|abstentions?|disapproved?|rejected",
    "id": "(ballot|voter|random)?[_-]?id|tracking",
    "precinct": "precinct|district|ward",
    "weight": "weight|count|shares|(voting)?[_-]?power",
}
_PLAIN = {str, int, Decimal}
_MOST_FIELDS = 1000


class _Ballots:
    def __init__(self, reading: Reading) -> None:
        # For each field that holds names. A mark is a name with its place in the field, from 1.
        self.fields: dict[str, ContestLog] = defaultdict(lambda: ContestLog(""))
        # For each field that is an id, a precinct or a weight: its text on each ballot.
        self.labels: dict[str, dict[int, str]] = defaultdict(dict)
        self.ignored: dict[str, None] = {}
        self.count = 0
        opening, wrapped = reading.file.opening, _WRAPPED.search(reading.file.opening)
        # Without a path, there is one object a line.
        path = "item" if opening.startswith("[") else f"{wrapped[1]}.item" if wrapped else ""
        for entry in json_items(reading, reading.file, path, exact=True):
            if not isinstance(entry, dict | list):
                raise Refusal(ENTRY_NO_BALLOT(number=self.count + 1))
            self._add(entry if isinstance(entry, dict) else {"ballot": entry})
            self.count += 1
            check_ballots(self.count)
        if not path and self.count == 1:  # one document of some other kind
            raise Refusal(NO_FIELD_OF_NAMES())

    def _add(self, entry: dict[str, Any]) -> None:
        marks: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for key, value in entry.items():
            numbered = _numbered(key)
            if isinstance(value, list) and _PLAIN.issuperset(map(type, value)):
                marks[key] += [(str(name).strip(), place) for place, name in enumerate(value, 1)]
            elif numbered and type(value) in _PLAIN:
                marks[numbered[1]].append((str(value).strip(), int(numbered[2])))
            elif _role(key) in ("id", "precinct", "weight") and type(value) in _PLAIN:
                self.labels[key][self.count] = str(value).strip()
            elif value is not None and _role(numbered[1] if numbered else key) == "yes":
                raise Refusal(FIELD_WITHOUT_NAMES(number=self.count + 1, field=key))
            elif value is not None and len(self.ignored) < _MOST_FIELDS:
                self.ignored[key] = None
        for key, own in marks.items():
            self.fields[key].add(self.count, [mark for mark in own if mark[0]])
        if len(self.fields) > _MOST_FIELDS:
            raise Refusal(NO_FIELD_OF_NAMES())

    def texts(self, role: str) -> list[str] | None:
        """Each ballot's text in the first field with this role, if there is one."""
        found = [texts for key, texts in self.labels.items() if _role(key) == role]
        return [found[0].get(ballot, "") for ballot in range(self.count)] if found else None


@lru_cache(maxsize=1024)
def _role(key: str) -> str:
    return next((role for role, form in _ROLES.items() if re.fullmatch(form, name_key(key))), "")


def recognise(reading: Reading) -> bool:
    return bool(_START.match(reading.file.opening))


def read(reading: Reading) -> Contest:
    reading.encoding_of(reading.file)
    found = loaded(reading, _Ballots)
    key = _choose_field(reading, found)
    top = reading.top_ranks() if _role(key) == "ranks" else None
    spellings, log = Spellings(reading), found.fields[key]
    no_votes = no_votes_among(reading, (name for name, _place in log.marks))
    # Whom nobody approves is a candidate too.
    refused = (m for other, own in found.fields.items() if _role(other) == "no" for m in own.marks)
    numbers = [
        NO_MARK if spellings.is_no_mark(name) or name in no_votes else spellings.number(name)
        for name, _place in (*log.marks, *refused)
    ]
    places = np.array([place for _name, place in log.marks], int)
    ranks = places + 1 - places.min(initial=1)  # some count from 0
    rows, marked, ranks = log.arrays(np.array(log.numbers), numbers, ranks.tolist())
    approves = ranks <= (top or np.inf)
    marks = Marks.from_pairs(found.count, rows[approves], marked[approves])
    repeats = marks.sizes() != np.bincount(rows[approves], minlength=found.count)
    if top and reading.options.keep_points:
        marks = with_grades(reading, marks, Grades(rows, marked, ranks))
    reading.warn_of(REPEATED_MARKS, repeats.sum())
    # An id may be one that a voter can be known by, so it is not kept.
    reading.check_ids(found.texts("id") or [])
    if no_votes:
        reading.warn(READ_AS_NOBODY(texts=shortlist(sorted(no_votes))))
    if found.ignored:
        reading.describe(FIELDS_IGNORED(fields=shortlist(found.ignored)))
    ballots = weighed(reading, marks, found.texts("weight"), found.texts("precinct"))
    contest = Contest(tuple(spellings.candidates()), ballots, key if reading.contests else "")
    doubt_names(reading, contest)
    return contest


def _choose_field(reading: Reading, found: _Ballots) -> str:
    """Several fields that could hold the votes are several contests."""
    if not (keys := [key for key in found.fields if _role(key) != "no"]):
        raise Refusal(NO_FIELD_OF_NAMES())
    key, usual = keys[0], [key for key in keys if _role(key) in ("yes", "ranks")]
    if len(keys) > 1:
        voting = {k: Voting.RANKS if _role(k) == "ranks" else Voting.MARKS for k in keys}
        entries = [ContestEntry(k, None, found.count, voting[k]) for k in keys]
        chosen = choose_contest(reading, entries, usual[0] if len(usual) == 1 else None)
        key = keys.pop(reading.contests.index(chosen))
        if reading.options.contest is None:
            reading.warn(OTHER_FIELDS(field=key, others=shortlist(keys)))
    names = {name for name, _place in found.fields[key].marks}
    if names and names <= {"0", "1"}:  # these would be marks
        raise Refusal(NO_FIELD_OF_NAMES())
    if all(map(str.isdecimal, names)) or (key not in usual and not reading.options.contest):
        reading.doubt(FIELD_ASSUMED(field=key))
    reading.describe(FIELD_READ(field=key))
    return key
