"""What every job of one analysis works on."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from minquota.arrays import Bools, Indices, Words
from minquota.bitsets import BallotBits
from minquota.domains import Domains, detect, interval_ejr
from minquota.measures import Axiom, Measure, Shortfall
from minquota.profile import Profile
from minquota.task import Task

Members = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Problem:
    profile: Profile
    seats: int
    domains: Domains
    _within: dict[int, Bools] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, profile: Profile, seats: int, task: Task | None = None) -> "Problem":
        return cls(profile, seats, detect(profile, task))

    @cached_property
    def supporters(self) -> Bools:
        """Candidates × ballots."""
        return np.ascontiguousarray(self.profile.matrix.T)

    @cached_property
    def bits(self) -> BallotBits:
        return BallotBits(self.profile.weights)

    @cached_property
    def supporter_bits(self) -> Words:
        return self.bits.pack(self.supporters)

    @cached_property
    def most_approved(self) -> tuple[int, ...]:
        """All candidates, by falling approvals."""
        return tuple(np.argsort(-self.profile.approvals, kind="stable").tolist())

    def within(self, candidate: int) -> Bools:
        """The candidates whose supporters all approve this one."""
        if candidate not in self._within:
            bits = self.supporter_bits
            self._within[candidate] = ~(bits & ~bits[candidate]).any(axis=1)
        return self._within[candidate]

    @property
    def has_intervals(self) -> bool:
        structure = self.domains.structure
        return structure.voter_interval or structure.candidate_interval

    def measures(
        self, members: Indices, axioms: Iterable[Axiom], task: Task
    ) -> dict[Axiom, Measure]:
        shortfall = Shortfall(self.profile, members)

        def measure(axiom: Axiom) -> Measure:
            if axiom == Axiom.EJR and (quick := interval_ejr(self.profile, self.domains, members)):
                return quick
            return shortfall.measure(axiom, task)

        return {axiom: measure(axiom) for axiom in axioms}
