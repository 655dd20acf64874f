"""Raises the budget of Equal Shares through every value at which it might fill the seats."""

from collections.abc import Iterator
from fractions import Fraction

from minquota.rules.poll import Poll
from minquota.rules.shares.amounts import Window
from minquota.rules.shares.count import EqualShares
from minquota.rules.shares.purses import Purses

# Steps, as shares of the budget.
_FIRST_STEP = 2.0**-4
_FINEST_STEP = 2.0**-22
_MOST_OPEN_CASES = 12


def rising_budgets(poll: Poll, budget: Fraction) -> Iterator[EqualShares]:
    """A count for each budget and each window of budgets, but for those that surely fall short.

    A window is as wide as the comparisons made in its count leave it, so the caller must have
    finished with one count before asking for the next.
    """
    reach = step = _FIRST_STEP
    while not poll.task.should_stop:
        yield EqualShares.start(poll, Window(budget))
        while step >= _FINEST_STEP and not poll.task.should_stop:
            end = Fraction(float(budget) * (1 + step))
            if falls_short(poll, Window(budget, end - budget)):
                budget, step, reach = end, min(1.5 * step, 1), 4 * _FINEST_STEP
            else:
                step /= 3
        width = Fraction(float(budget) * (1 + reach)) - budget
        window = Window(budget, width)
        yield EqualShares.start(poll, window)
        budget += window.width
        step, reach = _FINEST_STEP, min(4 * reach, 1) if window.width == width else reach


def falls_short(poll: Poll, window: Window) -> bool:
    """True only if no budget of the window, ends included, fills the seats under any tie order.

    Follows every purchase that the bounds on the voters' money leave possible.
    """
    cases = {frozenset[int](): Purses.holding(poll, *window.whole_budget().bounds())}
    for _seat in range(min(poll.seats, len(poll.approved))):
        following: dict[frozenset[int], Purses] = {}
        for members, purses in cases.items():
            near, ceiling = purses.cheapest()
            # Twins cost the same and leave the same money, so one of them stands for all.
            for winner in {poll.first_twin[c]: c for c in near}.values():
                grown = members | {winner}
                after = purses.after(winner, float(purses.floors[winner]), ceiling)
                following[grown] = after | following[grown] if grown in following else after
                if len(following) > _MOST_OPEN_CASES:
                    return False
        cases = following
    return not cases
