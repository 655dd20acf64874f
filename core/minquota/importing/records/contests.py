"""From the marks in cast vote records to a contest: ranks, scores, overvotes and write-ins."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from minquota.importing.contests import choose_contest
from minquota.importing.points import Grades, with_grades
from minquota.importing.reading import OVERVOTED_BALLOTS, ContestEntry, Reading, Voting
from minquota.importing.refusal import Refusal, check_ballots, check_candidates
from minquota.importing.weights import weighed
from minquota.model.arrays import Bools, Ints, Texts, as_texts
from minquota.model.contest import Candidate, Contest
from minquota.model.marks import Marks
from minquota.runtime.notice import NoticeKind

CONTEST_WITHOUT_BALLOTS = NoticeKind(
    "contest-without-ballots", "No ballot carries the contest {name:quoted}."
)
WRITE_INS_LEFT_OUT = NoticeKind(
    "write-ins-left-out", "Write-in marks for no listed candidate, which are left out: {count:,}."
)
BALLOTS_WITHOUT_CONTEST = NoticeKind(
    "ballots-without-contest",
    "Ballots that do not carry this contest, and are not counted: {count:,}.",
)
REDACTED_ROWS = NoticeKind(
    "redacted-rows", "Redacted rows, which hold no single ballot and are left out: {count:,}."
)
MOSTLY_OVERVOTED = NoticeKind(
    "mostly-overvoted",
    "Most ballots are overvoted. Check that this is one contest, and that the file states the "
    "right number of votes for it.",
)

# In place of a candidate's number.
WRITE_IN = -1
OVERVOTE = -2  # several marks in one rank, where the file does not say for whom
NO_MARK = -3

# The empty line for write-ins, as opposed to a write-in candidate's name.
WRITE_IN_LINE = re.compile(
    r"\W*((un)?(resolved|certified|qualified|declared|assigned) )?write[\W_]?ins?"
    r"( (line|candidate|total|vote)s?)?[\W\d_]*|UWI",
    re.I,
)
_FEW_BALLOTS = 10  # so few that most may be overvoted by chance

Entry = TypeVar("Entry", bound=ContestEntry)


@dataclass(frozen=True)
class Votes:
    """One contest's ballots. Mark i is on ballot `rows[i]`, and has a rank or score `grades[i]`."""

    candidates: Sequence[Candidate]
    rows: Ints
    marked: Ints  # a candidate, WRITE_IN or OVERVOTE
    grades: NDArray[Any]  # whole numbers, except for scores that are Fractions
    overvoted: Bools  # for each ballot, as the voting system saw it
    ids: Sequence[str] | Texts
    precincts: Sequence[str] | Texts
    redacted: int
    absent: int  # ballots that do not carry the contest
    weights: Sequence[str] | None = None

    def marks(self, kept: Bools) -> Marks:
        return Marks.from_pairs(len(self.overvoted), self.rows[kept], self.marked[kept])


def choose(reading: Reading, contests: Sequence[Entry]) -> Entry:
    contest = cast(Entry, choose_contest(reading, contests))
    if not contest.ballots:
        raise Refusal(CONTEST_WITHOUT_BALLOTS(name=contest.name))
    check_ballots(contest.ballots)
    return contest


def counted(reading: Reading, contest: ContestEntry, votes: Votes) -> Contest:
    check_candidates(len(votes.candidates))
    approves, overvoted = _approvals(reading, contest, votes)
    is_valid = ~overvoted[votes.rows]
    named = is_valid & (votes.marked >= 0)
    marks = votes.marks(named & approves)
    if reading.options.keep_points and contest.voting is not Voting.MARKS:
        kept = named & (votes.grades >= 1) if contest.voting is Voting.RANKS else named
        grades = Grades(votes.rows[kept], votes.marked[kept], votes.grades[kept])
        marks = with_grades(reading, marks, grades)
    reading.warn_of(OVERVOTED_BALLOTS, overvoted.sum())
    if 2 * overvoted.sum() > len(overvoted) > _FEW_BALLOTS:
        reading.doubt(MOSTLY_OVERVOTED())
    reading.warn_of(WRITE_INS_LEFT_OUT, (is_valid & approves & (votes.marked == WRITE_IN)).sum())
    reading.warn_of(BALLOTS_WITHOUT_CONTEST, votes.absent)
    reading.warn_of(REDACTED_ROWS, votes.redacted)
    reading.check_ids(list(votes.ids))
    ids, precincts = (as_texts(t) if any(t) else None for t in (votes.ids, votes.precincts))
    return Contest(
        tuple(votes.candidates),
        replace(weighed(reading, marks, votes.weights, precincts), ids=ids),
        title=contest.name,
        seats=contest.seats,
        overvoted=int(overvoted.sum()),
        left_out=votes.absent + votes.redacted,
        most_marks=contest.most_marks if contest.voting is Voting.MARKS else None,
        event=contest.event,
    )


def _approvals(reading: Reading, contest: ContestEntry, votes: Votes) -> tuple[Bools, Bools]:
    """Which marks are approvals, and which ballots are overvoted."""
    rows, marked, grades = votes.rows, votes.marked, votes.grades
    if contest.voting is Voting.SCORES:
        # A candidate's score on a ballot is the sum of their marks, as in cumulative voting.
        lowest = reading.lowest_score()
        pairs, pair_of_mark = np.unique(rows << 16 | marked - OVERVOTE, return_inverse=True)
        scores = np.zeros(len(pairs), grades.dtype)
        np.add.at(scores, pair_of_mark, grades)
        least: Any = lowest if scores.dtype == object else math.ceil(lowest)
        return (scores >= least)[pair_of_mark], votes.overvoted
    if contest.voting is Voting.RANKS:
        # Several candidates in a rank that counts are an overvote. Further down they do no harm.
        approves = (grades >= 1) & (grades <= min(reading.top_ranks(), 2**31))
        overvoted = np.zeros(len(votes.overvoted), bool)
        overvoted[rows[approves & (marked == OVERVOTE)]] = True
        if not contest.equal_ranks:
            order = np.flatnonzero(approves)[np.lexsort((grades[approves], rows[approves]))]
            one_rank = (np.diff(rows[order]) == 0) & (np.diff(grades[order]) == 0)
            overvoted[rows[order[1:][one_rank & (np.diff(marked[order]) != 0)]]] = True
        return approves, overvoted
    overvoted = votes.overvoted
    if contest.most_marks:
        # A candidate who is marked twice takes one vote, and every write-in takes one.
        write_ins = np.bincount(rows[marked == WRITE_IN], minlength=len(overvoted))
        overvoted = overvoted | (votes.marks(marked >= 0).sizes() + write_ins > contest.most_marks)
    return np.ones(len(rows), bool), overvoted
