from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from minquota.profile import Profile


class Axiom(StrEnum):
    """From the weakest to the strongest: α can only rise along this order."""

    JR = "jr"
    EJR = "ejr"
    EJR_PLUS = "ejr+"

    @property
    def label(self) -> str:
        return self.value.upper()


@dataclass(frozen=True)
class Group:
    """All the voters who approve every one of `candidates` and fewer than `level` members."""

    level: int
    candidates: tuple[int, ...]
    voters: Fraction  # their weight, as entered
    alpha: Fraction  # voters / level, in Hare quotas

    def in_positions(self, profile: Profile) -> "Group":
        return replace(self, candidates=profile.to_positions(self.candidates))


@dataclass(frozen=True)
class Measure:
    """α of one committee. `upper` exceeds `alpha` only where EJR ran out of time."""

    witness: Group | None
    upper: Fraction

    @property
    def alpha(self) -> Fraction:
        return self.witness.alpha if self.witness else Fraction(0)

    @property
    def exact(self) -> bool:
        return self.alpha == self.upper

    def meets(self, quota: Fraction) -> bool | None:
        """Whether no group has a claim at this quota; None if the range lies on both sides."""
        return True if self.upper < quota else False if self.alpha >= quota else None

    def meets_hare(self) -> bool | None:
        return self.meets(Fraction(1))

    def meets_droop(self, seats: int) -> bool | None:
        droop = droop_quota(seats)
        return True if self.upper <= droop else False if self.alpha > droop else None

    def in_positions(self, profile: Profile) -> "Measure":
        return replace(self, witness=self.witness and self.witness.in_positions(profile))


def droop_quota(seats: int) -> Fraction:
    """In Hare quotas."""
    return Fraction(seats, seats + 1)
