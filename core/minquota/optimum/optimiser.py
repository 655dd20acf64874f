"""The searches of one analysis, which share their committees and bounds."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from minquota.measures import Axiom
from minquota.optimum import ilp
from minquota.optimum.groups import Judge
from minquota.optimum.problem import Members, Problem
from minquota.optimum.result import Method, Optimum
from minquota.optimum.swaps import descend, greedy
from minquota.task import Task
from minquota.workers import Job, Workers


def _guess(problem: Problem, task: Task, axiom: Axiom) -> tuple[Members, Fraction]:
    judge = Judge(problem, axiom, task)
    return descend(judge, greedy(judge))


class Optimiser:
    def __init__(
        self,
        workers: Workers[Problem],
        axioms: Sequence[Axiom],
        time_limit: float,
        use_ilp: bool = False,
        on_change: Callable[[Optimum], None] = lambda _optimum: None,
    ) -> None:
        self._workers, self._time_limit, self._on_change = workers, time_limit, on_change
        self.optimum: dict[Axiom, Optimum] = {}
        self._guesses = {
            a: workers.submit(Job(partial(_guess, axiom=a), on_done=partial(self._guessed, a)))
            for a in axioms
        }

    def _guessed(self, axiom: Axiom, found: tuple[Members, Fraction]) -> None:
        self.optimum[axiom] = Optimum(axiom, found[1], Fraction(0), found[0], Method.ILP)
        self._on_change(self.optimum[axiom])

    def prove(
        self, axiom: Axiom, on_progress: Callable[[float | None], None] = lambda _s: None
    ) -> None:
        if not self._workers.result(self._guesses[axiom]):
            return
        started = time.monotonic()
        judge = Judge(self._workers.shared, axiom, self._workers.task.limited(self._time_limit))
        for members, alpha, bound in ilp.bisect(judge, self.optimum[axiom].members):
            self.optimum[axiom] = replace(
                self.optimum[axiom],
                members=members,
                alpha=alpha,
                lower_bound=bound,
                seconds=time.monotonic() - started,
            )
            self._on_change(self.optimum[axiom])
