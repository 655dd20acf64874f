"""Exact amounts of money that follow the budget as it rises."""

import math
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(eq=False)
class Window:
    """The budgets just above `budget` and below `budget + width`; with no width, `budget` alone.

    Each comparison of amounts narrows the window to the budgets at which it comes out the same.
    So, when a count has ended, it is the count of every budget that is left.
    """

    budget: Fraction
    width: Fraction = Fraction(0)

    def fixed(self, value: int) -> "Amount":
        return Amount(Fraction(value), Fraction(0), self)

    def whole_budget(self) -> "Amount":
        return Amount(self.budget, Fraction(self.width > 0), self)


@dataclass(frozen=True)
class Amount:
    """`value` at the window's own budget, and `slope` more for each unit that the budget rises."""

    value: Fraction
    slope: Fraction
    window: Window = field(compare=False)

    def __sub__(self, other: "Amount") -> "Amount":
        slope = self.slope - other.slope if other.slope else self.slope
        return Amount(self.value - other.value, slope, self.window)

    def __mul__(self, factor: int | Fraction) -> "Amount":
        return Amount(self.value * factor, self.slope and self.slope * factor, self.window)

    def __lt__(self, other: "Amount") -> bool:
        lead = other - self
        if lead.slope and lead.value and (lead.value > 0) != (lead.slope > 0):
            self.window.width = min(self.window.width, -lead.value / lead.slope)
        return (lead.value or lead.slope) > 0

    def bounds(self) -> tuple[float, float]:
        """Floats between which the amount stays throughout the window."""
        start = float(self.value)
        end = float(self.value + self.slope * self.window.width) if self.slope else start
        return math.nextafter(min(start, end), -math.inf), math.nextafter(max(start, end), math.inf)
