"""The largest group of voters who all approve the same few candidates."""

import numpy as np

from minquota.arrays import Bools, Ints, Words
from minquota.bitsets import BallotBits
from minquota.task import Task


class CohesiveSearch:
    """Grows a set of shared candidates depth first.

    Sharing one more candidate can only shrink a group, so a candidate whose support within the
    group so far does not beat the best size is dropped from the whole branch.
    """

    def __init__(self, matrix: Bools, weights: Ints, count: int, floor: int, task: Task) -> None:
        """Looks for `count` columns that ballots weighing more than `floor` have in common."""
        self.size = floor
        self.shared: tuple[int, ...] | None = None
        self.finished = True
        self._task = task
        self._count = count
        long_enough = np.count_nonzero(matrix, axis=1) >= count
        self._bits = BallotBits(weights[long_enough])
        self._run(np.arange(matrix.shape[1]), self._bits.pack(matrix[long_enough].T))

    def _run(self, options: Ints, supporters: Words) -> None:
        # A stack of its own, since a group may share more candidates than Python may recurse.
        stack: list[tuple[tuple[int, ...], Ints, Words, Words | None]]
        stack = [((), options, supporters, None)]
        while stack:
            shared, options, supporters, group = stack.pop()
            if group is not None:
                supporters = supporters & group
            sizes = self._bits.weigh(supporters)
            missing = self._count - len(shared)
            viable = np.flatnonzero(sizes > self.size)
            if len(viable) < missing:
                continue
            viable = viable[np.argsort(-sizes[viable], kind="stable")]
            options, supporters = options[viable], supporters[viable]
            # The most popular options together: often the answer, and a floor for the rest.
            together = int(self._bits.weigh(np.bitwise_and.reduce(supporters[:missing])))
            if together > self.size:
                self.size, self.shared = together, (*shared, *options[:missing].tolist())
            if together == sizes[viable[missing - 1]]:
                continue
            if self._task.should_stop:
                self.finished = False
                return
            # Each branch fixes its least popular candidate, which cuts the group down soonest.
            for last in range(len(options) - 1, missing - 1, -1):
                grown = (*shared, int(options[last]))
                stack.append((grown, options[:last], supporters[:last], supporters[last]))
