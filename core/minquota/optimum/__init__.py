"""The search for α*, the least α of any committee."""

from minquota.measures import Axiom
from minquota.optimum.optimiser import Optimiser
from minquota.optimum.problem import Problem
from minquota.optimum.result import Change, Method, Optimum, Repair
from minquota.profile import Profile
from minquota.task import Cancelled, Task
from minquota.workers import Workers

__all__ = ["Change", "Method", "Optimiser", "Optimum", "Problem", "Repair", "find_optimum"]


def find_optimum(profile: Profile, seats: int, axiom: Axiom, task: Task | None = None) -> Optimum:
    """One search, in this thread. Members are the profile's columns."""
    task = task or Task()
    with Workers[Problem](0, task) as workers:
        workers.share(Problem.of(profile, seats, task))
        optimiser = Optimiser(workers, [axiom], task.seconds_left)
        optimiser.prove(axiom)
    if axiom not in optimiser.optimum:
        raise Cancelled
    return optimiser.optimum[axiom]
