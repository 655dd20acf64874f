"""Collects the ballots of an export in JSON or XML, each of which has marks in several contests."""

from array import array
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from minquota.importing.documents import expecting
from minquota.importing.reading import ContestEntry, Reading, Voting
from minquota.importing.records.contests import NO_MARK, WRITE_IN, Votes, choose, counted
from minquota.importing.refusal import Refusal, check_ballots
from minquota.model.arrays import Ints
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.notice import Notice, NoticeKind, Remedy

CHOICE_UNLISTED = NoticeKind(
    "choice-unlisted", "A ballot marks {choice:quoted}, which the contest's candidate list lacks."
)
CONTEST_UNDEFINED = NoticeKind(
    "contest-undefined", "A ballot carries the contest {id:quoted}, which the file does not define."
)
RANKS_OR_SCORES = NoticeKind(
    "ranks-or-scores",
    "The file does not say whether its numbers are ranks or scores. Say how many of the top ranks "
    "count as approved, or from which score a candidate does.",
    remedies=(Remedy("approve_top"), Remedy("approve_from")),
)

T = TypeVar("T")
# The line that is marked, the `name_key` of a write-in's text, the rank, and the score. Only a
# ranked contest heeds the rank. A score of 0 is no mark, unless the contest is scored.
Mark = tuple[Hashable, str, int | Fraction, int | Fraction]


@dataclass(eq=False)
class ContestLog(ContestEntry):
    """A contest with the marks that it has got so far."""

    may_be_scores: bool = False  # the file does not say whether its ranks are scores
    candidates: list[Candidate] = field(default_factory=list)
    lines: dict[Hashable, int] = field(default_factory=dict)  # a candidate, WRITE_IN or OVERVOTE
    aliases: dict[str, int] = field(default_factory=dict)  # other names that may be written in
    remarks: Counter[NoticeKind] = field(default_factory=Counter)  # with how many ballots each
    warnings: list[Notice] = field(default_factory=list)
    redacted: int = 0
    as_mark: Callable[[Any], Mark] = tuple  # for a format that adds marks in a form of its own
    marks: dict[Any, int] = field(default_factory=dict)  # the different ones, numbered
    marked: "array[int]" = field(default_factory=lambda: array("i"))  # those numbers, in turn
    # For each ballot: its number in the file, how many marks it has, and whether it is overvoted.
    numbers: "array[int]" = field(default_factory=lambda: array("i"))
    sizes: "array[int]" = field(default_factory=lambda: array("i"))
    overvoted: bytearray = field(default_factory=bytearray)

    def add_line(self, line: Hashable, candidate: Candidate | None) -> None:
        """A line without a candidate is for write-ins."""
        self.lines[line] = len(self.candidates) if candidate else WRITE_IN
        if candidate:
            self.candidates.append(candidate)

    def add(self, ballot: int, marks: Sequence[Hashable], overvoted: bool = False) -> None:
        known = self.marks
        for mark in marks:
            self.marked.append(known.setdefault(mark, len(known)))
        self.numbers.append(ballot)
        self.sizes.append(len(marks))
        self.overvoted.append(overvoted)
        self.ballots += 1

    def arrays(self, rows: Ints, whom: list[int], grades: list[Any]) -> tuple[Ints, Ints, Ints]:
        """The row, candidate and grade of every mark, from each ballot's row and `meanings`."""
        marked = np.array(whom, np.intp)[self.marked]
        kept = marked != NO_MARK
        return np.repeat(rows, self.sizes)[kept], marked[kept], np.array(grades)[self.marked][kept]

    def meanings(self) -> tuple[list[int], list[int | Fraction]]:
        """Whom each of the different marks is for, and its rank or score."""
        by_name = {name_key(c.name): n for n, c in enumerate(self.candidates)} | self.aliases
        numbers, grades = [], []
        for line, written, rank, score in map(self.as_mark, self.marks):
            grades.append(rank if self.voting is Voting.RANKS else score)
            if not grades[-1] and self.voting is not Voting.SCORES:
                numbers.append(NO_MARK)
            elif line not in self.lines:
                raise Refusal(CHOICE_UNLISTED(choice=str(line)))
            elif written and self.lines[line] == WRITE_IN:
                numbers.append(by_name.get(written, WRITE_IN))
            else:
                numbers.append(self.lines[line])
        return numbers, grades


@dataclass
class Export:
    contests: dict[Any, ContestLog] = field(default_factory=dict)  # by the file's ids for them
    ids: list[str] = field(default_factory=list)
    precincts: list[str] = field(default_factory=list)
    remarks: Counter[NoticeKind] = field(default_factory=Counter)  # these hold for all contests
    warnings: list[Notice] = field(default_factory=list)
    weights: list[str] | None = None

    def add_ballot(self, ballot_id: str = "", precinct: str = "") -> int:
        """Returns its number, by which its marks are added to the contests."""
        self.ids.append(ballot_id)
        self.precincts.append(precinct)
        check_ballots(len(self.ids))
        return len(self.ids) - 1

    def log(self, key: Hashable) -> ContestLog:
        if key not in self.contests:
            raise Refusal(CONTEST_UNDEFINED(id=str(key)))
        return self.contests[key]

    def choose(self, reading: Reading) -> ContestLog:
        options, logs = reading.options, list(self.contests.values())
        if options.approve_from is not None:
            logs = [replace(c, voting=Voting.SCORES) if c.may_be_scores else c for c in logs]
        log = choose(reading, logs)
        if log.may_be_scores and options.approve_top is None and options.approve_from is None:
            reading.graded = True
            raise Refusal(RANKS_OR_SCORES())
        return log

    def counted(self, reading: Reading, log: ContestLog) -> Contest:
        order = np.argsort(log.numbers, kind="stable")  # as the ballots come in the file
        own = sorted(log.numbers)
        votes = Votes(
            log.candidates,
            *log.arrays(np.argsort(order), *log.meanings()),
            np.array(log.overvoted, bool)[order],
            [self.ids[ballot] for ballot in own],
            [self.precincts[ballot] for ballot in own],
            log.redacted,
            max(0, len(self.ids) - log.ballots - log.redacted),
            self.weights,
        )
        contest = counted(reading, log, votes)
        for source in (log, self):
            reading.warnings += [kind(count=count) for kind, count in source.remarks.items()]
            reading.warnings += source.warnings
        return contest


def loaded(reading: Reading, load: Callable[[Reading], T]) -> T:
    """The file is gone through only once, however many of its contests are read."""
    key = (reading.options.encoding, reading.options.earlier_release)
    with expecting(reading.file.name):
        return reading.file.kept(load.__module__, key, lambda: load(reading))
