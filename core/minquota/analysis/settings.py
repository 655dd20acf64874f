"""What the user chooses for an analysis."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace

from minquota.election import Election
from minquota.errors import InputError
from minquota.i18n import _
from minquota.measures import Axiom
from minquota.rules import DEFAULT_RULES, RULES

METHODS = ("auto", "ilp")


@dataclass(frozen=True, kw_only=True)
class Settings:
    seats: int | None = None  # None: the election's, or the size of the declared result
    declared: tuple[int, ...] | None = None  # None: the election's; empty: there is none
    rules: tuple[str, ...] = DEFAULT_RULES
    axioms: tuple[Axiom, ...] = tuple(Axiom)
    method: str = "auto"
    time_limit: float = 60.0  # seconds, for each search by itself
    count_blank: bool = True
    tie_order: tuple[int, ...] = ()  # these win ties, in this order; then file order
    tie_seed: int | None = None  # draws the tie order instead
    kept: tuple[tuple[int, ...], ...] = ()  # more committees to compare

    def resolved(self, election: Election) -> tuple["Settings", tuple[str, ...]]:
        """These settings checked, with nothing left open, and warnings of what was set aside."""
        self.check_choices()
        if not election.standing:
            raise InputError(_("The election has no candidates."))
        tally = election.tally
        if not tally.voters:
            raise InputError(_("The election has no ballots."))
        if not self.count_blank and tally.blank == tally.voters:
            raise InputError(_("Every ballot is blank, and blank ballots are left out."))
        seats = self._seats(election)
        warnings = []
        declared = election.declared if self.declared is None else self.declared
        if declared and (fault := committee_fault(election, seats, declared)):
            if self.declared is not None:
                raise InputError(_("The declared result does not fit. {fault}").format(fault=fault))
            message = _("The file's declared result is left out. {fault}")
            warnings.append(message.format(fault=fault))
            declared = ()
        kept = []
        for members in self.kept:
            if fault := committee_fault(election, seats, members):
                warnings.append(_("A kept committee is left out. {fault}").format(fault=fault))
            else:
                kept.append(tuple(sorted(members)))
        settings = replace(
            self,
            seats=seats,
            declared=tuple(sorted(declared)),
            rules=tuple(dict.fromkeys(self.rules)),
            axioms=tuple(axiom for axiom in Axiom if axiom in self.axioms),
            tie_order=self._full_tie_order(election),
            kept=tuple(kept),
        )
        return settings, tuple(warnings)

    def check_choices(self) -> None:
        _check_known(_("There is no rule “{name}”. Choose from: {known}."), self.rules, RULES)
        _check_known(_("There is no axiom “{name}”. Choose from: {known}."), self.axioms, Axiom)
        _check_known(
            _("There is no method “{name}”. Choose from: {known}."), [self.method], METHODS
        )
        if not self.axioms:
            raise InputError(_("Choose at least one axiom."))
        if not self.time_limit > 0:
            raise InputError(_("The time limit must be more than 0 seconds."))

    def _seats(self, election: Election) -> int:
        seats = election.seats if self.seats is None else self.seats
        if seats is None:
            seats = len(self.declared or election.declared)
            if not seats:
                raise InputError(_("The file does not say how many seats there are (--seats)."))
        if not 1 <= seats <= len(election.standing):
            message = _("Seats must be from 1 to the number of candidates, {limit}; not {seats}.")
            raise InputError(message.format(limit=len(election.standing), seats=seats))
        return seats

    def _full_tie_order(self, election: Election) -> tuple[int, ...]:
        everyone = range(len(election.candidates))
        if self.tie_seed is not None:
            drawn = drawn_tie_order(len(everyone), self.tie_seed)
            if self.tie_order and tuple(self.tie_order) != drawn:
                raise InputError(_("Give a tie order or a seed to draw one from, not both."))
            return drawn
        first = set(self.tie_order)
        if len(first) < len(self.tie_order) or not first <= set(everyone):
            raise InputError(_("The tie order must name candidates, each at most once."))
        return (*self.tie_order, *(c for c in everyone if c not in first))


def drawn_tie_order(candidate_count: int, seed: int) -> tuple[int, ...]:
    """Sorted by the SHA-256 of "seed,number", counting from 1: a lot that anyone can redraw."""

    def lot(position: int) -> bytes:
        return hashlib.sha256(f"{seed},{position + 1}".encode()).digest()

    return tuple(sorted(range(candidate_count), key=lot))


def committee_fault(election: Election, seats: int, members: tuple[int, ...]) -> str | None:
    """Why these candidates cannot be the committee, if they cannot."""
    if not all(0 <= member < len(election.candidates) for member in members):
        return _("It names someone who is not a candidate.")
    for place, member in enumerate(members):
        if election.candidates[member].withdrawn:
            return _("{name} has withdrawn.").format(name=election.labels[member])
        if member in members[:place]:
            return _("It names {name} twice.").format(name=election.labels[member])
    if len(members) != seats:
        message = _("Its number of members is {count}, and the number of seats is {seats}.")
        return message.format(count=len(members), seats=seats)
    return None


def _check_known(message: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in names:
        if name not in list(known):
            raise InputError(message.format(name=name, known=", ".join(known)))
