"""Rules a node out, or finds the candidates that all its good committees have or lack."""

from dataclasses import dataclass, replace

import numpy as np

from minquota.arrays import Bools, Floats
from minquota.optimum.covering import CoveringProgram
from minquota.optimum.needs import Needs
from minquota.optimum.node import MARGIN, Node
from minquota.optimum.rows import RowFinder
from minquota.task import Task

ROUNDS = 3
FIRST_ROUNDS = 12
ROWS_A_ROUND = 20
ROWS_KEPT = 40
STEADINESS = 0.7
DEEP_STEADINESS = 0.5
GAIN = 0.0
PRE = 1


@dataclass(frozen=True)
class Opening:
    """A node that could not be ruled out."""

    node: Node  # with better rows
    elected: Bools
    out: Bools
    spare_seats: float
    pull: Floats  # how much each free candidate does for the rows that bind


class Bounder:
    """Counts its work, in about microseconds, so that a search can be cut up repeatably."""

    def __init__(self, task: Task) -> None:
        self.work = 0.0
        self._task = task

    def examine(self, node: Node, needs: Needs) -> Opening | None:
        seats, finder = needs.seats_left, RowFinder(needs)
        program = CoveringProgram(len(node.free))
        rows, point = node.rows, None if node.point is None else _filling(node.point, seats)
        deep = needs.levels[-1, 0] > 1
        steadiness = DEEP_STEADINESS if deep else STEADINESS
        rounds = 0
        if point is not None and PRE:
            rows = np.concatenate([rows, finder.broken_by(point, ROWS_A_ROUND)])
            rounds += 1
        program.add(rows)
        needed = program.solve(seats + 1e-3)
        for _ in range(FIRST_ROUNDS if node.point is None else ROUNDS):
            if needed > seats + 1e-3 or self._task.should_stop:
                break
            # The program's answer jumps about; rows found near a running mean cut far deeper.
            answer = program.seats()
            filled = _filling(answer, seats)
            point = filled if point is None else steadiness * point + (1 - steadiness) * filled
            rows = finder.broken_by(point, ROWS_A_ROUND)
            rounds += 1
            rows = rows[rows @ answer < 1 - 1e-3]
            if not len(rows):
                break
            program.add(rows)
            before, needed = needed, program.solve(seats + 1e-3)
            if needed - before < GAIN * (seats - needed):
                break
        ballots = len(needs.satisfaction) * (0.1 + deep * (0.1 + 0.015 * len(needs.levels)))
        self.work += 300 + ballots + rounds * (200 + ballots) + 20 * program.pivots
        return _judge(node, program, point, seats, needed)


def _judge(
    node: Node, program: CoveringProgram, point: Floats | None, seats: int, needed: float
) -> Opening | None:
    """A weighted mean of rows is a row, whatever the weights; so the program may err freely.

    If the best `seats` numbers of that row do not reach 1, no committee meets it. If they reach
    it only with a certain candidate, or only without, that candidate is decided.
    """
    prices, rows = program.prices(), program.rows
    prices /= max(prices.sum(), 1e-12)
    mean = prices @ rows
    ranked = np.append(np.sort(mean)[::-1], -np.inf)
    slack = ranked[:seats].sum() - prices.sum() + MARGIN
    if slack < 0:
        return None
    answer = program.seats()
    kept = max(ROWS_KEPT, np.count_nonzero(prices))
    tightest = np.argsort(rows @ answer - prices, kind="stable")[:kept]
    filled = _filling(answer, seats)
    return Opening(
        replace(node, rows=rows[tightest], point=filled if point is None else (point + filled) / 2),
        mean > ranked[seats] + slack,
        mean < ranked[seats - 1] - slack,
        max(seats - needed, 0),
        prices @ rows**2,
    )


def _filling(point: Floats, seats: int) -> Floats:
    """Scaled to use all the seats, as a committee would."""
    return np.minimum(1, point * (seats / max(point.sum(), 1e-9)))
