"""Who is short of members under one committee, and the groups that they form."""

import math
from fractions import Fraction

import numpy as np

from minquota.arrays import Indices, as_indices
from minquota.measures.cohesive import CohesiveSearch
from minquota.measures.result import Axiom, Group, Measure
from minquota.profile import Profile
from minquota.task import Task


class Shortfall:
    """Measures one committee. Candidates are the profile's columns."""

    def __init__(self, profile: Profile, members: Indices) -> None:
        self._profile = profile
        self._members = as_indices(members)
        self._seats = len(members)
        self._satisfaction = profile.satisfaction(members)
        # No group is larger above this level, where every voter is short already.
        depth = min(self._seats, int(self._satisfaction.max(initial=0)) + 1)
        marks, width = profile.marks, profile.candidate_count
        self._lengths = marks.sizes()
        cells = np.repeat(self._satisfaction.astype(np.intp) * width, self._lengths)
        weights = np.repeat(profile.weights, self._lengths)
        exactly = np.bincount(cells + marks.candidates, weights, (depth + 1) * width)
        # Row ℓ − 1: the weight behind each candidate among the voters short at level ℓ.
        self._support = exactly.reshape(-1, width)[:depth].cumsum(axis=0).astype(np.int64)
        self._outside = self._support.copy()
        self._outside[:, self._members] = 0

    def measure(self, axiom: Axiom, task: Task | None = None) -> Measure:
        """Of equal groups, the witness is one of the lowest level."""
        witness = self._largest_behind_one(1 if axiom != Axiom.EJR_PLUS else len(self._outside))
        finished = True
        if axiom == Axiom.EJR:
            witness, finished = self._largest_cohesive(witness, None, task or Task())
        if not finished:
            return Measure(witness, self.measure(Axiom.EJR_PLUS).alpha)
        return Measure(witness, witness.alpha if witness else Fraction(0))

    def claims(self, axiom: Axiom, task: Task | None = None) -> tuple[list[Group], bool]:
        """The strongest group behind each non-member, strongest first; and whether that is sure.

        Every group shares a non-member, or its voters would not be short.
        """
        depth = len(self._outside) if axiom == Axiom.EJR_PLUS else 1
        groups: dict[tuple[int, ...], Group] = {}
        complete = True
        for candidate in np.flatnonzero(self._outside[-1]).tolist():
            group = self._largest_behind_one(depth, candidate)
            if axiom == Axiom.EJR:
                group, finished = self._largest_cohesive(group, candidate, task or Task())
                complete &= finished
            if group:
                groups[group.candidates] = group
        return sorted(groups.values(), key=lambda g: (-g.alpha, g.level, g.candidates)), complete

    def _group(self, level: int, candidates: tuple[int, ...], size: int) -> Group:
        alpha = self._profile.alpha(Fraction(size, level), self._seats)
        return Group(level, tuple(sorted(candidates)), size * self._profile.unit, alpha)

    def _largest_behind_one(self, depth: int, candidate: int | None = None) -> Group | None:
        best_level, best_candidate, best_size = 1, 0, 0
        for level, support in enumerate(self._outside[:depth], 1):
            strongest = int(support.argmax()) if candidate is None else candidate
            size = int(support[strongest])
            if size * best_level > best_size * level:
                best_level, best_candidate, best_size = level, strongest, size
        return self._group(best_level, (best_candidate,), best_size) if best_size else None

    def _largest_cohesive(
        self, best: Group | None, candidate: int | None, task: Task
    ) -> tuple[Group | None, bool]:
        """Improves on the group of level 1; with `candidate`, among groups that share them."""
        for level in self.cohesive_levels:
            floor = math.floor(best.voters / self._profile.unit * level / best.level) if best else 0
            group, finished = self.cohesive_group(level, floor, task, candidate)
            best = group or best
            if not finished:
                return best, False
        return best, True

    @property
    def cohesive_levels(self) -> range:
        """The levels above the first at which there can be an EJR group."""
        return range(2, min(self._seats, int(self._lengths.max(initial=0))) + 1)

    def cohesive_group(
        self, level: int, floor: int, task: Task, candidate: int | None = None
    ) -> tuple[Group | None, bool]:
        """A level's largest EJR group, if it weighs more than `floor`; and whether that is sure."""
        profile = self._profile
        row = min(level, len(self._support)) - 1
        outside = self._outside[row]
        if (outside.max() if candidate is None else outside[candidate]) <= floor:
            return None, True
        viable = self._support[row] > floor
        short = (self._satisfaction < level) & (self._lengths >= level)
        given = () if candidate is None else (candidate,)
        if candidate is not None:
            viable[candidate] = False
            short &= profile.matrix[:, candidate]
        columns = np.flatnonzero(viable)
        matrix = profile.matrix[short][:, columns]
        search = CohesiveSearch(matrix, profile.weights[short], level - len(given), floor, task)
        if not search.shared:
            return None, search.finished
        shared = (*given, *columns[list(search.shared)].tolist())
        return self._group(level, shared, search.size), search.finished
