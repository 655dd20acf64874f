"""The search for α*, the least α of any committee."""

from minquota.measures import Axiom
from minquota.optimum.optimiser import OPTIMISERS, Listener, Optimiser
from minquota.optimum.problem import Problem
from minquota.optimum.repair import find_repair
from minquota.optimum.result import Change, Method, Optimum, Repair
from minquota.profile import Profile
from minquota.task import Cancelled, Task
from minquota.workers import Workers

__all__ = [
    "OPTIMISERS",
    "Change",
    "Listener",
    "Method",
    "Optimum",
    "Problem",
    "Repair",
    "find_optimum",
    "find_repair",
]


def find_optimum(profile: Profile, seats: int, axiom: Axiom, task: Task | None = None) -> Optimum:
    """One search, in this thread. Members are the profile's columns."""
    task = task or Task()
    with Workers[Problem](0, task) as workers:
        workers.share(Problem.of(profile, seats, task))
        found = Optimiser(workers, [axiom], task.seconds_left, Listener()).run()
    if axiom not in found:
        raise Cancelled
    return found[axiom]
