"""Searches for α* on one core, in this version of MinQuota or in an earlier release.

Arguments: a ballot file, the seats or "budget", the standards, and the seconds for each. It prints
a JSON list with an entry for each standard. All seconds are processor time, so that a busy machine
changes little.
"""

import json
import sys
import time

import minquota
from minquota.model.feasibility import Budget, Feasibility
from minquota.model.profile import Profile
from minquota.runtime.task import Task
from minquota.runtime.workers import Workers
from minquota.search import OPTIMISERS, Listener, Problem
from minquota.standards import STANDARDS

nodes = 0


def count_nodes() -> None:
    """Counts every node that is bounded, in strong branching and near the incumbent too."""
    try:
        from minquota.search.tree import Tree
    except ImportError:
        from minquota.search.branch_and_cut.tree import Tree

        name, count = "_relaxation", None
    else:
        name, count = "explore", Tree.node_count.fget
    method = getattr(Tree, name)

    def counted(tree, *arguments):
        global nodes
        before = count(tree) if count else 0
        result = method(tree, *arguments)
        nodes += count(tree) - before if count else 1
        return result

    setattr(Tree, name, counted)


def main(path: str, size: str, names: str, seconds: str) -> None:
    contest = minquota.read_election(path)
    profile, allowed = (
        Profile.of(contest),
        Budget(contest.budget) if size == "budget" else int(size),
    )
    problem = Problem.of(profile, Feasibility.of(contest, profile.positions, allowed))
    count_nodes()
    time.monotonic = time.perf_counter = time.process_time
    with Workers(0, Task()) as workers:
        workers.share(problem)
        wanted = [STANDARDS[name] for name in names.split(",")]
        optima = OPTIMISERS["auto"](workers, wanted, float(seconds), Listener(), True).run()
    entries = [
        {
            "standard": str(name),
            "seconds": optimum.seconds,
            "alpha": str(optimum.alpha),
            "lower_bound": str(optimum.lower_bound),
            "nodes_of_all": nodes,
        }
        for name, optimum in optima.items()
    ]
    print(json.dumps(entries))


if __name__ == "__main__":
    main(*sys.argv[1:])
