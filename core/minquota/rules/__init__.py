"""The voting rules, in one table."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from minquota.i18n import _
from minquota.profile import Profile
from minquota.rules.outcome import Basis, Outcome, Round
from minquota.task import Task


@dataclass(frozen=True)
class Rule:
    id: str
    name: str
    summary: str
    elect: Callable[[Profile, int, Task], Outcome]
    searches: bool = False


def _most_approvals(profile: Profile, seats: int, task: Task) -> Outcome:
    order = np.argsort(-profile.approvals, kind="stable").tolist()
    totals = profile.approvals.tolist()
    rounds = tuple(Round(c, Basis.APPROVALS, Fraction(totals[c]) * profile.unit) for c in order[:seats])
    tied = seats < len(order) and totals[order[seats]] == totals[order[seats - 1]]
    return Outcome(tuple(sorted(order[:seats])), rounds, tied)


RULES = {"av": Rule("av", _("Most approvals"), _("The most approved win."), _most_approvals)}
DEFAULT_RULES: tuple[str, ...] = ("av",)
