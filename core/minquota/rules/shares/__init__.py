"""Equal Shares, at the Hare quota and at the least budget that fills the seats."""

from fractions import Fraction

from minquota.rules.outcome import Winners
from minquota.rules.poll import Poll
from minquota.rules.scaled import at_highest_quota
from minquota.rules.sequential import count_out
from minquota.rules.shares.amounts import Window
from minquota.rules.shares.count import EqualShares
from minquota.rules.shares.sweep import rising_budgets


def equal_shares(poll: Poll) -> Winners:
    return count_out(EqualShares.start(poll, Window(_fair_share(poll)), completed=True))


def alpha_equal_shares(poll: Poll) -> Winners:
    budget = _fair_share(poll)
    return at_highest_quota(
        poll,
        lambda quota: EqualShares.start(poll, Window(budget / quota)),
        rising_budgets(poll, budget),
    )


def _fair_share(poll: Poll) -> Fraction:
    return Fraction(poll.seats, poll.profile.total)
