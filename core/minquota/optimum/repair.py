"""The smallest changes that improve a given committee."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from minquota.measures import Axiom
from minquota.optimum.groups import Judge, OutOfTime
from minquota.optimum.problem import Members, Problem
from minquota.optimum.result import Change, Optimum, Repair
from minquota.optimum.swaps import Swaps
from minquota.task import Task
from minquota.workers import Job, Workers


def find_repair(
    workers: Workers[Problem],
    optimum: Optimum,
    declared: Members,
    time_limit: float,
    on_progress: Callable[[float | None], None],
) -> Repair | None:
    swap = workers.result(
        Job(partial(_best_swap, axiom=optimum.axiom, declared=declared))
        and workers.submit(
            Job(partial(_best_swap, axiom=optimum.axiom, declared=declared), time_limit)
        )
    )
    return swap and Repair(swap, _change(declared, optimum.members, optimum.alpha, False))


def _change(declared: Members, members: Members, alpha: Fraction, proven: bool) -> Change:
    leaving, joining = set(declared) - set(members), set(members) - set(declared)
    return Change(tuple(sorted(leaving)), tuple(sorted(joining)), alpha, proven)


def _best_swap(problem: Problem, task: Task, axiom: Axiom, declared: Members) -> Change | None:
    judge = Judge(problem, axiom, task)
    best = None
    try:
        best = _change(declared, declared, judge.alpha(declared), False)
        swaps = Swaps(judge, declared)
        while members := swaps.within(judge.scale.below(best.alpha)):
            best = _change(declared, members, judge.alpha(members), False)
    except OutOfTime:
        return best
    return Change(best.leaving, best.joining, best.alpha, not task.should_stop)
