"""Counts that fill one seat a round, and every way in which their ties can be broken."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from minquota.rules.outcome import Basis, Outcome, Round, Winners
from minquota.rules.poll import Poll


@dataclass(frozen=True)
class Choice:
    """Who has the best claim to the next seat: several candidates if they tie."""

    candidates: tuple[int, ...]
    basis: Basis
    value: Fraction
    level: int | None = None
    left_over: bool = False

    def round(self, winner: int) -> Round:
        losers = tuple(c for c in self.candidates if c != winner)
        return Round(winner, self.basis, self.value, losers, self.level, self.left_over)


@dataclass(frozen=True, eq=False)
class Count(ABC):
    """A count between two rounds. It never changes, so that a tie can be broken both ways."""

    poll: Poll
    elected: tuple[int, ...]

    @property
    @abstractmethod
    def choice(self) -> Choice | None:
        """None if the rule can elect nobody else."""

    @abstractmethod
    def after(self, winner: int) -> "Count":
        """The count once one of the choice's candidates is elected."""

    def completion(self) -> "Count":
        """What fills the seats that the rule leaves over; the count itself if nothing does."""
        return self

    def state(self) -> Hashable:
        """Counts in the same state go on alike."""
        return frozenset(self.elected)

    def independent(self, candidates: tuple[int, ...]) -> bool:
        """Whether electing one of these leaves the claims of the others as they are."""
        ballots = np.concatenate([self.poll.supporters[c] for c in candidates])
        return bool(np.bincount(ballots).max(initial=0) <= 1)

    def annotated(self, outcome: Outcome) -> Outcome:
        """Adds what the rounds do not show of how this count began."""
        return outcome


@dataclass(frozen=True, eq=False)
class Ranking(Count):
    """Elects by scores that stay as they are."""

    scores: list[int]
    unit: Fraction  # what a score of 1 stands for
    basis: Basis
    left_over: bool = False

    @cached_property
    def choice(self) -> Choice:
        hopeful = sorted(set(range(len(self.scores))).difference(self.elected))
        best = max(self.scores[c] for c in hopeful)
        leaders = tuple(c for c in hopeful if self.scores[c] == best)
        return Choice(leaders, self.basis, best * self.unit, left_over=self.left_over)

    def after(self, winner: int) -> Count:
        return replace(self, elected=(*self.elected, winner))

    def independent(self, candidates: tuple[int, ...]) -> bool:
        return True


def count_out(count: Count) -> Winners:
    """The winners of a count that always fills the seats."""
    winners = first_to_fill(count.poll, [count])
    assert winners
    return winners


def first_to_fill(poll: Poll, attempts: Iterable[Count]) -> Winners | None:
    """The winners of the first attempt that fills the seats; None if the attempts run out.

    With other tie-breaks an earlier attempt may fill them, or that one may fail, so tied
    committees come from every attempt up to the first that cannot fail.
    """
    branches = _Branches(poll)
    outcome = None
    for attempt in attempts:
        if outcome is None:
            # The attempt's own rounds, and twice as many again for its ties.
            branches.patience += 3 * poll.seats
        endings = branches.endings(attempt)
        rounds = next(endings)
        if outcome is None and len(rounds) == poll.seats:
            outcome = attempt.annotated(Outcome(_members(rounds), rounds))
        shortest = min(map(len, [rounds, *endings]))
        if outcome and (shortest == poll.seats or not branches.wanted):
            break
    else:
        branches.gave_up = True
    if outcome is None:
        return None
    committees = tuple(dict.fromkeys([outcome.members, *branches.committees]))[: poll.limit]
    settled = not branches.gave_up or len(committees) == branches.limit
    return Winners(replace(outcome, tied=len(committees) > 1 or not settled), committees, settled)


class _Branches:
    """Walks depth first through the tie-breaks of a count, the tie order's own first."""

    def __init__(self, poll: Poll) -> None:
        self.committees: dict[tuple[int, ...], None] = {}
        self.limit = poll.limit if poll.seats < poll.profile.candidate_count else 1
        self.patience = poll.patience
        self.gave_up = False
        self._poll = poll
        self._forks: list[tuple[Count, Choice, tuple[Round, ...], int]] = []
        self._seen: set[Hashable] = set()

    @property
    def wanted(self) -> bool:
        """Whether to look for more committees."""
        if len(self.committees) >= self.limit:
            return False
        self.gave_up |= self.patience < 0 or self._poll.task.should_stop
        return not self.gave_up

    def endings(self, start: Count) -> Iterator[tuple[Round, ...]]:
        """The rounds of each way to the end, which may come before the seats are filled."""
        self._forks.clear()
        self._seen.clear()
        yield self._follow(start, ()) or ()
        while self._forks and self.wanted:
            count, choice, rounds, winner = self._forks.pop()
            if not self._mirrors_earlier(choice, winner):
                ending = self._follow(count.after(winner), (*rounds, choice.round(winner)))
                if ending:
                    yield ending

    def _follow(self, count: Count, rounds: tuple[Round, ...]) -> tuple[Round, ...] | None:
        """Goes on by the tie order, and notes the forks. None on joining a way already taken."""
        while len(rounds) < self._poll.seats:
            self._poll.task.check()
            if self._forks or self._seen:
                state = count.state()
                if state in self._seen:
                    return None
                self._seen.add(state)
            self.patience -= 1
            count = _going_on(count)
            if not (choice := count.choice):
                return rounds
            winner, *others = self._alternatives(count, choice)
            self._forks += [(count, choice, rounds, other) for other in reversed(others)]
            count, rounds = count.after(winner), (*rounds, choice.round(winner))
        self.committees[_members(rounds)] = None
        return rounds

    def _alternatives(self, count: Count, choice: Choice) -> tuple[int, ...]:
        """No claim ever grows, so independent leaders who all fit are elected in any order."""
        leaders = choice.candidates
        all_fit = len(count.elected) + len(leaders) <= self._poll.seats
        return leaders[:1] if all_fit and leaders[1:] and count.independent(leaders) else leaders

    def _mirrors_earlier(self, choice: Choice, winner: int) -> bool:
        """A twin's branch has the same committees as the first twin's, with the two swapped."""
        kind = self._poll.first_twin
        twin = next(c for c in choice.candidates if kind[c] == kind[winner])
        return twin != winner and all((twin in w) == (winner in w) for w in self.committees)


def _going_on(count: Count) -> Count:
    """The count itself, or the one that takes over from it."""
    poll = count.poll
    if poll.approved.issubset(count.elected):
        scores = [0] * poll.profile.candidate_count
        return Ranking(poll, count.elected, scores, Fraction(0), Basis.TIE_ORDER, left_over=True)
    return count if count.choice else count.completion()


def _members(rounds: tuple[Round, ...]) -> tuple[int, ...]:
    return tuple(sorted(r.candidate for r in rounds))
