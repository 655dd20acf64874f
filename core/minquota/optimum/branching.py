"""Chooses the candidate to branch on, by what deciding each has gained so far."""

from dataclasses import dataclass

import numpy as np

from minquota.arrays import Floats, Ints
from minquota.optimum.bound import Opening
from minquota.optimum.node import Branch

OUT_WEIGHT = 3
RULED_OUT_GAIN = 1.3
PRIOR = 0.1
PULL = 0.0
FLOOR = 0.1


@dataclass(frozen=True)
class Experience:
    """Row 0 is for leaving a candidate out, and row 1 for electing them."""

    gains: Floats  # in spare seats used up
    distances: Floats

    @classmethod
    def none(cls, candidate_count: int) -> "Experience":
        return cls(np.zeros((2, candidate_count)), np.zeros((2, candidate_count)))

    def __add__(self, other: "Experience") -> "Experience":
        return Experience(self.gains + other.gains, self.distances + other.distances)

    def record(self, branch: Branch, child: Opening | None) -> float:
        spare = branch.spare_seats + 1e-3
        gain = max(0.0, spare - child.spare_seats) if child else spare * RULED_OUT_GAIN
        self.gains[int(branch.elected), branch.candidate] += gain
        self.distances[int(branch.elected), branch.candidate] += max(FLOOR, branch.distance)
        return gain

    def knows(self, candidate: int) -> bool:
        return bool(self.distances[:, candidate].any())

    def ranking(self, opening: Opening) -> Ints:
        """Places among the free candidates, the most promising first; decided ones left out."""
        free, point = opening.node.free, opening.node.point
        assert point is not None
        usual = (self.gains.sum(axis=1) + 1e-3) / (self.distances.sum(axis=1) + 1e-3)
        rates = (self.gains[:, free] + PRIOR * usual[:, None]) / (self.distances[:, free] + PRIOR)
        out, elected = rates * np.maximum(FLOOR, [point, 1 - point])
        merits = merit(out, elected) * np.where(point > 0.02, 1, 1e-6)
        merits *= (opening.pull + 1e-6) ** PULL
        undecided = np.flatnonzero(~(opening.elected | opening.out))
        return undecided[np.argsort(-merits[undecided], kind="stable")]


def merit(gain_out, gain_elected):
    """Leaving a candidate out is the weaker decision, so its gain counts for more."""
    return (gain_out + 1e-3) ** OUT_WEIGHT * (gain_elected + 1e-3)
