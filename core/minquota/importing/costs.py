"""A contest's costs: in one currency, and in keeping with its budget."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from minquota.model.contest import Contest
from minquota.model.money import Money, read_money, same_currency
from minquota.runtime.errors import InputError
from minquota.runtime.notice import NoticeKind, Remedy
from minquota.runtime.phrases import excerpt

COSTS_IGNORED = NoticeKind(
    "costs-ignored",
    "Project costs are ignored: each project takes one seat. To use them, analyse the election "
    "as a budget.",
    remedies=(Remedy("costs"),),
)
MIXED_CURRENCIES = NoticeKind(
    "mixed-currencies",
    "{text:quoted} is in {found}, but other amounts are in {usual}. Give all in one currency.",
)


@dataclass
class OneCurrency:
    """The first currency that is named holds for all amounts."""

    currency: str = ""

    def read(self, text: str) -> Fraction:
        money = read_money(text)
        self.adopt(money.currency, text)
        return money.amount

    def adopt(self, currency: str, text: str) -> None:
        """`text` is where the currency was found."""
        if not same_currency(self.currency, currency):
            cause = MIXED_CURRENCIES(text=excerpt(text), found=currency, usual=self.currency)
            raise InputError(cause)
        self.currency = self.currency or currency


def with_costs(contest: Contest, costs: Sequence[Money | None]) -> Contest:
    """Unless no cost is known, `costs` has an entry for each candidate."""
    if not any(costs):
        return contest
    pairs = zip(contest.candidates, costs, strict=True)
    candidates = tuple(replace(each, cost=cost.amount) if cost else each for each, cost in pairs)
    currency = next((cost.currency for cost in costs if cost and cost.currency), "")
    return replace(contest, candidates=candidates, currency=currency)
