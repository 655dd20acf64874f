"""PrefLib's categories (.cat) and orders (.toc, .toi, .soc, .soi), and stakes (.dat)."""

import json
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from minquota.importing import documents
from minquota.importing.containers.ballot_file import blaming
from minquota.importing.numbers import whole_number
from minquota.importing.points import grades_of, with_grades
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, check_ballots, check_candidates
from minquota.importing.weights import weighed
from minquota.model.ballots import MAX_BALLOTS
from minquota.model.contest import Candidate, Contest
from minquota.model.marks import Marks
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, Remedy, shortlist

PREFLIB_ALTERNATIVE_TWICE = NoticeKind(
    "preflib-alternative-twice", "An alternative stands in two places on this line."
)
PREFLIB_VOTERS_UNSTATED = NoticeKind(
    "preflib-voters-unstated",
    "The header gives no NUMBER VOTERS, so a cut-off file would go unnoticed.",
)
PREFLIB_TWO_GROUPS = NoticeKind(
    "preflib-two-groups", "The ballots are orders of at most two groups; the first is approved."
)
PREFLIB_INDIFFERENT = CountedNoticeKind(
    "preflib-indifferent",
    "{count:,} voter puts everybody in one group; that is read as a blank ballot.",
    "{count:,} voters put everybody in one group; those are read as blank ballots.",
)
PREFLIB_TIED_LAST = NoticeKind(
    "preflib-tied-last",
    "Candidates tied in last place are never approved. Ballots affected: {count:,}.",
)
PREFLIB_APPROVED = NoticeKind(
    "preflib-approved", "The approved categories are: {names:quoted-list}."
)
PREFLIB_SOME_CATEGORIES = CountedNoticeKind(
    "preflib-some-categories",
    "Of the {count} category, only these count as approved: {names:quoted-list}. More of the top "
    "categories can be approved.",
    "Of the {count} categories, only these count as approved: {names:quoted-list}. More of the "
    "top categories can be approved.",
    remedies=(Remedy("approve_top"),),
)
STAKES_NOT_OPENED = NoticeKind(
    "stakes-not-opened",
    "Each voter counts once. If {member} gives their stakes, open the two files together.",
)
STAKES_TOO_FEW = NoticeKind(
    "stakes-too-few",
    "{other_file} lacks a stake for a voter of ballot line {number:,}. It is cut off, or belongs "
    "to other ballots.",
)
STAKES_TOO_MANY = NoticeKind(
    "stakes-too-many", "{other_file} has stakes of voters who are not in this file."
)

_TYPES = ("cat", "toc", "toi", "soc", "soi")
EXTENSIONS = (".cat", ".toc", ".toi", ".soc", ".soi", ".dat")
_BALLOT = re.compile(r"(\d{1,30})\s*:([\d\s,{}]*)", re.ASCII)
_STAKES = re.compile(r"([\d\s,{}]*):(.*)", re.ASCII)
_GROUP = re.compile(r"\{([\d\s,]*)\}|(\d{1,9})", re.ASCII)
_NAME = re.compile(r"ALTERNATIVE NAME (\d{1,9})")

Lines = Iterator[tuple[int, str]]  # with their numbers


def recognise(reading: Reading) -> bool:
    header = r"^#\s*(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)\s*:"
    return bool(re.search(header, reading.file.opening, re.I | re.M))


def is_stakes(reading: Reading) -> bool:
    kind = _stated(reading, "DATA TYPE") or reading.file.name.rpartition(".")[2]
    return kind.lower() == "dat" and bool(_stated(reading, "RELATES TO"))


def _stated(reading: Reading, key: str) -> str:
    found = re.search(rf"^#\s*{key}\s*:(.*)", reading.file.opening, re.I | re.M)
    return found[1].strip() if found else ""


def read(reading: Reading) -> Contest:
    header: dict[str, str] = {}
    body = _body(reading, header)
    first = list(islice(body, 1))  # the header is above it
    by_header = "cat" if "NUMBER CATEGORIES" in header else ""
    kind = (header.get("DATA TYPE") or by_header or reading.file.name.rpartition(".")[2]).lower()
    if kind not in _TYPES:
        raise Refusal(documents.TYPE_UNKNOWN(key="DATA TYPE", type=kind, known=_TYPES))
    candidates = _candidates(header)
    if (whole_number(header.get("NUMBER VOTERS", "")) or 0) > MAX_BALLOTS:
        with reading.lines() as again:  # counting lines is far quicker than parsing them
            check_ballots(sum(line[0].isdecimal() for line in again))
    stakes = _stakes_for(reading, header)
    marks, counts = _ballots(reading, header, chain(first, body), len(candidates), kind != "cat")
    reading.counted = stakes is None
    weights = _weights(reading, stakes) if stakes else list(map(str, counts))
    if stakes:
        marks = marks.take(np.repeat(np.arange(len(marks)), counts))
    return Contest(candidates, weighed(reading, marks, weights), title=header.get("TITLE", ""))


def _body(reading: Reading, header: dict[str, str]) -> Lines:
    """The ballot lines; header lines go into `header` as they pass."""
    with reading.lines() as lines:
        for number, line in enumerate(lines, 1):
            line = line.strip(" \t\n\x1a")
            if line.startswith("#"):
                key, _colon, value = line[1:].partition(":")
                key = " ".join(key.upper().split())
                if key in header and (key.startswith("NUMBER") or _NAME.fullmatch(key)):
                    raise Refusal(documents.GIVEN_TWICE(name=key), line=number)
                header[key] = value.strip()
            elif line:
                yield number, line


def _candidates(header: dict[str, str]) -> tuple[Candidate, ...]:
    names = {int(found[1]): name for key, name in header.items() if (found := _NAME.fullmatch(key))}
    count = whole_number(header.get("NUMBER ALTERNATIVES", str(len(names))))
    if not count or count < 0:
        raise Refusal(documents.NUMBER_NEEDED(key="NUMBER ALTERNATIVES"))
    check_candidates(count)
    if strays := [number for number in names if not 1 <= number <= count]:
        raise Refusal(documents.STRAY_NUMBER(number=strays[0], first=1, last=count))
    return tuple(Candidate(names.get(n) or str(n), str(n)) for n in range(1, count + 1))


def _ballots(
    reading: Reading, header: dict[str, str], body: Lines, candidates: int, ordered: bool
) -> tuple[Marks, list[int]]:
    """The marks of each line, and its number of voters."""
    options, everybody = reading.options, set(range(1, candidates + 1))
    top = options.approve_top or (candidates if options.keep_points and ordered else 1)
    counts, sizes, approved, rankings, most_groups = [], [], array("h"), [], 0
    remarks = Counter({PREFLIB_INDIFFERENT: 0, PREFLIB_TIED_LAST: 0})
    for number, line in body:
        count, groups, is_complete = _parse(line, number, everybody)
        most_groups = max(most_groups, len(groups))
        if ordered and len(groups) > 2 and options.approve_top is None:
            reading.top_ranks()
        # An order that is made complete puts all whom the voter left out in one last group.
        has_rest = is_complete and (len(groups[-1]) > 1 or not ordered)
        if options.keep_points:
            rankings.append(groups[:-1] if has_rest else groups)
        if ordered and is_complete and len(groups) <= top and (has_rest or len(groups) == 1):
            groups = groups[:-1]
            remarks[PREFLIB_TIED_LAST if groups else PREFLIB_INDIFFERENT] += count
        counts.append(count)
        sizes.append(len(own := sorted(chain.from_iterable(groups[:top]))))
        approved.extend(own)
        check_ballots(len(counts))
    if (stated := whole_number(header.get("NUMBER VOTERS", ""))) is None:
        reading.warn(PREFLIB_VOTERS_UNSTATED())
    elif stated != sum(counts):
        raise Refusal(
            documents.COUNT_DIFFERS(key="NUMBER VOTERS", stated=stated, found=sum(counts))
        )
    if not ordered:
        _explain_categories(reading, header, most_groups)
    elif options.approve_top is None and not options.keep_points:
        reading.graded = True
        reading.warn(PREFLIB_TWO_GROUPS())
    else:
        reading.top_ranks()
    for kind, voters in remarks.items():
        reading.warn_of(kind, voters)
    marks = Marks.from_sizes(sizes, np.frombuffer(approved, np.int16) - 1)
    if reading.graded and options.keep_points:
        reading.options = options if ordered else replace(options, approve_top=top)
        ranks = grades_of(rankings)
        marks = with_grades(reading, marks, replace(ranks, candidates=ranks.candidates - 1))
    return marks, counts


def _parse(line: str, number: int, everybody: set[int]) -> tuple[int, list[list[int]], bool]:
    """A line's count, its groups, and whether they hold everybody."""
    try:
        if not (parts := _BALLOT.fullmatch(line)):
            raise ValueError(line)
        nested = json.loads(f"[{parts[2].replace('{', '[').replace('}', ']')}]")
        groups = [group if isinstance(group, list) else [group] for group in nested]
        placed = set().union(*groups)
    except (ValueError, TypeError, RecursionError) as error:
        raise Refusal(documents.BAD_LINE(text=line, example="5: {1,2},3"), line=number) from error
    if not placed <= everybody:
        cause = documents.STRAY_NUMBER(number=min(placed - everybody), first=1, last=len(everybody))
        raise Refusal(cause, line=number)
    if len(placed) != sum(map(len, groups)):
        groups = [list(set(group)) for group in groups]
        if len(placed) != sum(map(len, groups)):
            raise Refusal(PREFLIB_ALTERNATIVE_TWICE(), line=number)
    return int(parts[1]), groups, len(placed) == len(everybody)


def _explain_categories(reading: Reading, header: dict[str, str], found: int) -> None:
    stated = whole_number(header.get("NUMBER CATEGORIES", "")) or found
    if found > stated:
        raise Refusal(documents.COUNT_DIFFERS(key="NUMBER CATEGORIES", stated=stated, found=found))
    top = reading.options.approve_top
    numbers = range(1, min(top or 1, found) + 1)
    names = shortlist(header.get(f"CATEGORY NAME {n}") or str(n) for n in numbers)
    reading.describe(PREFLIB_APPROVED(names=names))
    reading.graded = stated > 2 or top is not None
    if reading.graded:
        tell = reading.warn if top else reading.doubt
        tell(PREFLIB_SOME_CATEGORIES(count=stated, names=names))


def _stakes_for(reading: Reading, header: dict[str, str]) -> Reading | None:
    """The .dat that was opened with these ballots, if any."""
    for other in filter(is_stakes, reading.companions):
        if _stated(other, "RELATES TO") in (header.get("FILE NAME"), reading.file.name):
            return reading.use(other)
    related = re.split(r"[,\s]+", header.get("RELATED FILES", ""))
    if names := [name for name in related if name.lower().endswith(".dat")]:
        reading.warn(STAKES_NOT_OPENED(member=names[0]))
    return None


def _weights(reading: Reading, stakes: Reading) -> list[str]:
    """One for each voter. The stakes are listed by what their voters prefer."""
    stated, weights = defaultdict[object, list[str]](list), []
    with blaming(stakes.file):
        for number, line in _body(stakes, {}):
            if not (parts := _STAKES.fullmatch(line)):
                raise Refusal(
                    documents.BAD_LINE(text=line, example="{1, 2}: 500, 250"), line=number
                )
            stated[_preference(parts[1])] += parts[2].replace(",", " ").split()
    for number, (_line, text) in enumerate(_body(reading, {}), 1):
        voters, _colon, groups = text.partition(":")
        if len(own := stated[_preference(groups)]) < (count := int(voters)):
            raise Refusal(STAKES_TOO_FEW(other_file=stakes.file.name, number=number))
        weights += own[:count]
        del own[:count]
        check_ballots(len(weights))
    if any(stated.values()):
        raise Refusal(STAKES_TOO_MANY(other_file=stakes.file.name))
    return weights


def _preference(text: str) -> tuple[frozenset[int], ...]:
    """The categories, without empty ones at the end."""
    found = (re.findall(r"\d{1,9}", several or one) for several, one in _GROUP.findall(text))
    groups = [frozenset(map(int, numbers)) for numbers in found]
    while groups and not groups[-1]:
        groups.pop()
    return tuple(groups)
