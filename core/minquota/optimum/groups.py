"""The groups that a search keeps small, and the judge that measures committees against them."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from minquota.arrays import Ints, Words
from minquota.measures import Axiom, Shortfall
from minquota.optimum.problem import Members, Problem
from minquota.optimum.scale import Scale
from minquota.task import Task


class OutOfTime(Exception):
    """A committee could not be measured in time."""


class Bloc(NamedTuple):
    """The voters who approve all of `shared`; those short at `level` are its group.

    A bloc has no claim once all of `shared` are elected. EJR+ says so outright, and under JR
    and EJR none of its voters is short then.
    """

    level: int
    shared: tuple[int, ...]


class Judge:
    """Knows every bloc of JR and of EJR+. EJR has too many: it learns those that matter."""

    def __init__(
        self, problem: Problem, axiom: Axiom, task: Task, learnt: Iterable[Bloc] = ()
    ) -> None:
        self.problem, self.axiom, self.task = problem, axiom, task
        self.scale = Scale.of(problem, axiom)
        count = problem.profile.candidate_count
        # Row r of `counts` tells the levels at which the voters who share `shared[r]` are a bloc.
        self.shared: list[tuple[int, ...]] = [(c,) for c in range(count)]
        self.counts = np.zeros((count, self.scale.depth), bool)
        self.counts[:, : self.scale.depth if axiom == Axiom.EJR_PLUS else 1] = True
        self.learnt: dict[Bloc, None] = {}
        self._voters = problem.supporter_bits
        self._totals = problem.profile.approvals
        self._learn(learnt)

    def alpha(self, members: Members) -> Fraction:
        """Exact."""
        bloc, alpha = self.worst_known(members)
        for bloc_alpha in self._learn_from(members, alpha, rising=True):
            alpha = max(alpha, bloc_alpha)
        return alpha

    def violated(self, members: Members, limit: Fraction) -> Bloc | None:
        """A bloc that puts α above `limit`, if there is any."""
        bloc, _alpha = self.worst_known(members, limit)
        if bloc is None and self._learn_from(members, limit, rising=False):
            bloc, _alpha = self.worst_known(members, limit)
        return bloc

    def worst_known(
        self, members: Members, above: Fraction = Fraction(0)
    ) -> tuple[Bloc | None, Fraction]:
        """The strongest known bloc, if its α exceeds `above`."""
        short = self._short(members)
        open_claim = np.ones(len(self.shared), bool)
        open_claim[list(members)] = False
        worst, (size, per) = None, (above * self.scale.quota).as_integer_ratio()
        for level in range(1, self.scale.depth + 1):
            large = self._totals > min(size * level // per, 2**53)
            rows = np.flatnonzero(self.counts[:, level - 1] & open_claim & large)
            if len(rows):
                sizes = self.problem.bits.weigh(self._voters[rows] & short[level - 1])
                largest = int(sizes.max())
                if largest * per > size * level:
                    worst, size, per = (
                        Bloc(level, self.shared[rows[sizes.argmax()]]),
                        largest,
                        level,
                    )
        return worst, self.scale.value(size, per)

    def blocs_over(self, caps: Ints) -> tuple[Ints, Ints]:
        """The rows of `shared` and the levels of the blocs that weigh more than their cap."""
        rows, depths = np.nonzero(self.counts & (self._totals[:, None] > caps))
        return rows, depths + 1

    def _short(self, members: Members) -> Words:
        """Row ℓ − 1: the ballots that approve fewer than ℓ members."""
        supporters = self.problem.supporter_bits[list(members)]
        depth = min(self.scale.depth, np.flatnonzero(self.counts.any(axis=0))[-1] + 1)
        at_least = np.zeros((depth, supporters.shape[1]), np.uint64)
        for approving in supporters:
            at_least[1:] |= at_least[:-1] & approving
            at_least[0] |= approving
        return ~at_least

    def _learn_from(self, members: Members, limit: Fraction, rising: bool) -> list[Fraction]:
        """Learns the EJR groups above `limit`, one a level at most, and returns their α."""
        if self.axiom != Axiom.EJR:
            return []
        if self.problem.has_intervals:
            witness = self.problem.measures(members, [Axiom.EJR], self.task)[Axiom.EJR].witness
            groups = [witness] if witness and witness.alpha > limit else []
        else:
            groups = []
            shortfall = Shortfall(self.problem.profile, members)
            for level in shortfall.cohesive_levels:
                cap = int(limit * self.scale.quota * level)
                group, finished = shortfall.cohesive_group(level, cap, self.task)
                if not finished:
                    raise OutOfTime
                if group:
                    groups.append(group)
                    limit = group.alpha if rising else limit
        self._learn(Bloc(group.level, group.candidates) for group in groups)
        return [group.alpha for group in groups]

    def _learn(self, blocs: Iterable[Bloc]) -> None:
        new = [bloc for bloc in dict.fromkeys(blocs) if bloc not in self.learnt]
        if not new:
            return
        self.learnt.update(dict.fromkeys(new))
        self.shared += [bloc.shared for bloc in new]
        counts = np.arange(1, self.scale.depth + 1) == np.array([[bloc.level] for bloc in new])
        bits = self.problem.supporter_bits
        voters = np.array([np.bitwise_and.reduce(bits[list(bloc.shared)]) for bloc in new])
        self.counts = np.concatenate([self.counts, counts])
        self._voters = np.concatenate([self._voters, voters])
        self._totals = np.concatenate([self._totals, self.problem.bits.weigh(voters)])
