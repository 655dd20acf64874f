"""The BLT format of Hill, Wichmann and Woodall, as OpaVote, Loomio and Droop write it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, compress

import numpy as np

from minquota.importing.documents import BAD_LINE, STRAY_NUMBER
from minquota.importing.points import grades_of, with_grades
from minquota.importing.reading import REPEATED_MARKS, WITHDRAWN_IN_FILE, Reading
from minquota.importing.records.contests import WRITE_INS_LEFT_OUT
from minquota.importing.refusal import Refusal, check_ballots, check_candidates
from minquota.importing.weights import weighed
from minquota.model.contest import Candidate, Contest
from minquota.model.marks import Marks
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, Remedy, shortlist

BLT_CUT_OFF = NoticeKind(
    "blt-cut-off", "The line with a lone 0 that ends the ballots is missing: the file is cut off."
)
BLT_NAMES_MISSING = CountedNoticeKind(
    "blt-names-missing",
    "The file names only {found} of its {count} candidate: it seems to be cut off.",
    "The file names only {found} of its {count} candidates: it seems to be cut off.",
)
BLT_RANKS_OR_APPROVALS = NoticeKind(
    "blt-ranks-or-approvals",
    "A BLT file does not say whether its ballots approve or rank the candidates. Say how many of "
    "the top ranks count as approved. If the ballots are approvals, that is all {count}.",
    remedies=(Remedy("approve_top"), Remedy("keep_points")),
)
BLT_ALL_APPROVED = NoticeKind(
    "blt-all-approved",
    "Every candidate whom a ballot lists counts as approved, whatever the order.",
)

_SIZES = re.compile(r"(\d{1,18})\s+(\d{1,18})", re.ASCII)
_BALLOT = re.compile(r"(?:\([^()]*\)\s*)?(\d[\d./]*)((?:\s[\d\s=-]*)?)", re.ASCII)
_NICKNAME = re.compile(r"(?<![^\s=])[^\s=\d(][^\s=]*")
_QUOTED = r'"((?:[^"\\\n]|""|\\.)*+)"'
_COMMENT = re.compile(r"#.*|/\*.*?\*/")
_LINES_KEPT = 20_000  # parsed, since the same ballot comes many times

Ranking = list[list[int]]  # the candidates in each rank, numbered from 0


def recognise(reading: Reading) -> bool:
    lines = list(filter(None, map(_plain, reading.file.opening.splitlines())))
    if len(lines) < 2 or not _SIZES.fullmatch(lines[0]):
        return False
    if reading.file.name.lower().endswith(".blt"):
        return True
    if "0" in lines[:-1]:
        return lines[lines.index("0") + 1].startswith('"')
    ballots = [line for line in lines[1:-1] if not line.startswith(("-", "["))]
    return len(ballots) > 2 and all(line.endswith((" 0", "\t0")) for line in ballots)


def _plain(line: str) -> str:
    if '"' not in line and ("#" in line or "/*" in line):
        line = _COMMENT.sub("", line)
    return line.strip(" \t\n\x1a\u00a0")


def read(reading: Reading) -> Contest:
    with reading.lines() as text:
        lines = ((number, plain) for number, line in enumerate(text, 1) if (plain := _plain(line)))
        found = _Ballots(lines)
        names, title = _names([line for _number, line in lines], found.count)
    options, ranks = reading.options, found.most_ranks
    top, reading.graded = options.approve_top or found.count, ranks > 1
    if reading.graded and options.approve_top is None and not options.keep_points:
        raise Refusal(BLT_RANKS_OR_APPROVALS(count=ranks))
    if reading.graded and top < ranks:
        reading.top_ranks()
    elif reading.graded:
        reading.warn(BLT_ALL_APPROVED())
    reading.warn_of(REPEATED_MARKS, found.repeats)
    candidates = [
        Candidate(name or str(number), str(number), withdrawn=number in found.withdrawn)
        for number, name in enumerate(names, 1)
    ]
    if withdrawn := [candidate.name for candidate in candidates if candidate.withdrawn]:
        reading.warn(WITHDRAWN_IN_FILE(names=shortlist(withdrawn)))
    reading.counted = all(map(str.isdecimal, set(found.weights)))
    marks = Marks.from_lists(chain.from_iterable(own[:top]) for own in found.rankings)
    if reading.graded and options.keep_points:
        marks = with_grades(reading, marks, grades_of(found.rankings))
    if found.write_ins:
        is_kept = ~np.isin(np.arange(1, found.count + 1), list(found.write_ins))
        reading.warn(WRITE_INS_LEFT_OUT(count=int((~is_kept[marks.candidates]).sum())))
        marks = marks.renumbered(np.where(is_kept, np.cumsum(is_kept) - 1, -1))
        candidates = list(compress(candidates, is_kept))
    return Contest(tuple(candidates), weighed(reading, marks, found.weights), title, found.seats)


class _Ballots:
    """Reads the numbered lines up to the lone 0 that ends the ballots."""

    def __init__(self, lines: Iterator[tuple[int, str]]) -> None:
        self.withdrawn: set[int] = set()
        self.write_ins: set[int] = set()  # Droop calls these lines undeclared
        self.weights: list[str] = []
        self.rankings: list[Ranking] = []
        self.most_ranks = self.repeats = 0
        self._nicknames: dict[str, str] = {}  # with their numbers
        self._endings: set[bool] = set()  # either all ballots end in 0, or none
        number, line = next(lines)
        try:
            self.count, self.seats = map(int, line.split())
            check_candidates(self.count)
            parsed = lru_cache(_LINES_KEPT)(self._ballot)
            for number, line in lines:
                if line == "0":
                    return
                self._number = number
                if not self.weights and line.startswith(("[", "-")):
                    self._take_options(line)
                    continue
                weight, ranking, has_repeat = parsed(line)
                self.weights.append(weight)
                self.rankings.append(ranking)
                self.repeats += has_repeat
                check_ballots(len(self.weights))
        except ValueError as error:
            raise Refusal(BAD_LINE(text=line, example="5 1 2=3 0"), line=number) from error
        raise Refusal(BLT_CUT_OFF())

    def _take_options(self, line: str) -> None:
        """Withdrawn candidates, as "-2 -4", and Droop's options in brackets."""
        if nicknames := re.search(r"\[nick\s([^\]]*)\]", line):
            self._nicknames = {nick: str(n) for n, nick in enumerate(nicknames[1].split(), 1)}
        for option, words in re.findall(r"\[(\w+)([^\]]*)\]", line) or [("withdrawn", line)]:
            if option in ("withdrawn", "undeclared"):
                listed = self.withdrawn if option == "withdrawn" else self.write_ins
                listed.update(map(int, self._in_numbers(words).replace("-", " ").split()))
            elif option not in ("nick", "tie", "droop"):  # the last two say how Droop should count
                raise ValueError(option)
        self._check(self.withdrawn | self.write_ins)

    def _in_numbers(self, text: str) -> str:
        known = self._nicknames
        return _NICKNAME.sub(lambda word: known.get(word[0], word[0]), text) if known else text

    def _ballot(self, line: str) -> tuple[str, Ranking, bool]:
        """Its weight, its ranks, and whether it names someone twice."""
        parts = _BALLOT.fullmatch(self._in_numbers(line))
        ranks = re.sub(r"\s*=\s*", "=", parts[2]).split() if parts else []
        self._endings.add(closed := ranks[-1:] == ["0"])
        if not parts or len(self._endings) > 1:
            raise ValueError(line)
        # A dash is a rank that was skipped.
        ranks = ranks[:-1] if closed else ranks
        groups = [[] if rank == "-" else list(map(int, rank.split("="))) for rank in ranks]
        self._check(named := set(chain.from_iterable(groups)))
        ranking: Ranking = [[]]
        for group in groups:
            ranking[-1] += [number - 1 for number in group]
            # A withdrawn candidate takes no rank, and the later ones move up.
            if not group or not self.withdrawn.issuperset(group):
                ranking.append([])
        self.most_ranks = max(self.most_ranks, len(ranking) - 1)
        return parts[1], ranking, len(named) < sum(map(len, groups))

    def _check(self, numbers: set[int]) -> None:
        if strays := [number for number in numbers if not 1 <= number <= self.count]:
            cause = STRAY_NUMBER(number=min(strays), first=1, last=self.count)
            raise Refusal(cause, line=self._number)


def _names(lines: list[str], count: int) -> tuple[list[str], str]:
    """The candidates' names and the title. Scottish files put a party after each name."""
    lines = [line for line in lines if not line.startswith("#")]
    quoted = [re.findall(_QUOTED, line) if line.startswith('"') else [] for line in lines]
    texts = [text for own in quoted for text in own]
    one_a_line = len(lines) > count or not all(quoted) or len(texts) > count + 3
    if len(lines) >= count and one_a_line:
        texts = [own[0] if own else line for own, line in zip(quoted, lines, strict=True)]
    if len(texts) < count:
        raise Refusal(BLT_NAMES_MISSING(count=count, found=len(texts)))
    texts = [re.sub(r'""|\\"', '"', text).strip() for text in texts[: count + 1]]
    return texts[:count], "".join(texts[count:])
