"""Keeps the ranks or scores of ballots as points, beside the approvals that they stand for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minquota.importing.numbers import number_text
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.model.arrays import Ints
from minquota.model.ballots import MAX_POINTS
from minquota.model.contest import PointScale
from minquota.model.marks import Marks
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy

RANKS_AS_POINTS = CountedNoticeKind(
    "ranks-as-points",
    "The first rank gets {count:,} point, and each further rank one less.",
    "The first rank gets {count:,} points, and each further rank one less.",
)
SCORES_AS_POINTS = NoticeKind("scores-as-points", "Each ballot keeps the points that it gives.")
IMPOSSIBLE_POINTS = NoticeKind(
    "impossible-points",
    "Points must be whole numbers from 0 to {limit:,}, but this is {text:quoted}.",
    remedies=(Remedy("approve_from"),),
)
ON_BALLOT = NoticeKind("on-ballot", "Ballot {number:,}: {cause}")
POINTS_NOT_KEPT = NoticeKind("points-not-kept", "Only approvals are counted, not points. {cause}")
APPROVALS_DO_NOT_FOLLOW = NoticeKind(
    "approvals-do-not-follow", "No number of points divides the approved candidates from the rest."
)


def _on_ballot(cause: Notice, ballot: int) -> Refusal:
    return Refusal(ON_BALLOT(number=ballot + 1, cause=cause))


@dataclass(frozen=True)
class Grades:
    """Ballot `rows[i]` gives the rank or score `values[i]` to `candidates[i]`."""

    rows: Ints
    candidates: Ints
    values: NDArray[Any]  # whole numbers, or Fractions
    refusal: Callable[[Notice, int], Refusal] = _on_ballot  # names the place of a ballot


def grades_of(ballots: Sequence[Sequence[Sequence[int]]]) -> Grades:
    """From each ballot's groups of candidates, the best first, to their ranks."""
    entries = [
        (row, candidate, rank)
        for row, groups in enumerate(ballots)
        for rank, group in enumerate(groups, 1)
        for candidate in group
    ]
    rows, candidates, ranks = np.array(entries, np.int64).reshape(-1, 3).T
    return Grades(rows, candidates, ranks)


def with_grades(reading: Reading, approvals: Marks, grades: Grades) -> Marks:
    """Scores are points. The first of L ranks gets L, and of a candidate's two ranks the better."""
    if reading.scored:
        return with_points(reading, approvals, grades, PointScale())
    values = grades.values.astype(np.int64)
    order = np.argsort(values, kind="stable")
    keys = grades.rows[order].astype(np.int64) << 16 | grades.candidates[order]
    best = order[np.unique(keys, return_index=True)[1]]
    most = int(values.max(initial=1))
    points = Grades(grades.rows[best], grades.candidates[best], most + 1 - values[best])
    return with_points(reading, approvals, points, PointScale(ranks=most))


def with_points(reading: Reading, approvals: Marks, points: Grades, scale: PointScale) -> Marks:
    """The points, if they give these very approvals. If not, the approvals and a warning."""
    options, values = reading.options, points.values
    impossible = (values < 0) | (values > MAX_POINTS) | (values % 1 != 0)
    if impossible.any():
        entry = int(impossible.argmax())
        cause = IMPOSSIBLE_POINTS(text=number_text(values.item(entry)), limit=MAX_POINTS)
        refusal = points.refusal(cause, int(points.rows[entry]))
        if options.keep_points or options.approve_from is None:
            raise refusal
        refusal.file = reading.file.name
        reading.doubt(POINTS_NOT_KEPT(cause=refusal.notice))
        return approvals
    whole = values.astype(np.int64)
    marks = Marks.from_pairs(len(approvals), points.rows, points.candidates, whole)
    if scale.ranks:
        support_from = rank_points(scale.ranks, options.approve_top)
    else:
        support_from = max(1, math.ceil(options.approve_from or 1))
    if marks.approving_from(support_from) != approvals:
        reading.doubt(POINTS_NOT_KEPT(cause=APPROVALS_DO_NOT_FOLLOW()))
        return approvals
    reading.describe(RANKS_AS_POINTS(count=scale.ranks) if scale.ranks else SCORES_AS_POINTS())
    reading.point_scale, reading.support_from = scale, support_from
    return marks


def rank_points(ranks: int, rank: int | None) -> int:
    """The points of this one of so many ranks. By default, those of the last."""
    return max(1, ranks + 1 - (rank or ranks))
