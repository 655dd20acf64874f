"""The costs and the budget. A fault in them is a warning: the ballots still serve for seats."""

import re
from dataclasses import replace
from fractions import Fraction

import numpy as np

from minquota.importing.costs import COSTS_IGNORED, OneCurrency
from minquota.importing.numbers import exact_number, typed_count, typed_number, whole_number
from minquota.importing.reading import WITHDRAWN_IN_FILE
from minquota.importing.research.pabulib.sections import Sections
from minquota.model.contest import Contest
from minquota.model.money import NEGATIVE_MONEY
from minquota.runtime.errors import InputError
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, shortlist
from minquota.runtime.phrases import excerpt

COST_UNUSABLE = NoticeKind(
    "pabulib-cost-unusable", "Line {line}: the cost of {name:quoted} cannot be used. {cause}"
)
MORE_COSTS_UNUSABLE = CountedNoticeKind(
    "pabulib-more-costs-unusable",
    "The cost of {count:,} more project cannot be used.",
    "The costs of {count:,} more projects cannot be used.",
)
BUDGET_UNUSABLE = NoticeKind("pabulib-budget-unusable", "The budget cannot be used. {cause}")
AMOUNT_ASSUMED = NoticeKind(
    "pabulib-amount-assumed",
    "The format writes decimals after a point, so an amount such as {text:quoted} is not read as "
    "thousands.",
)
THRESHOLD_UNUSABLE = NoticeKind(
    "pabulib-threshold-unusable",
    "The min_project_score_threshold {text:quoted} is not a whole number from 0 up, and is "
    "ignored.",
)
THRESHOLD_IN_POINTS = NoticeKind(
    "pabulib-threshold-in-points",
    "The min_project_score_threshold is about points, not approvals, and is ignored.",
)
PART_BUDGETS_IGNORED = NoticeKind(
    "pabulib-part-budgets-ignored",
    "The file divides the budget into parts ({keys:list}). Only the whole budget is used.",
)

# Our own key of META. It marks a contest for seats, whose costs of 1 only fill the format.
FOR_SEATS = "costs_are_seats"
WITHDRAWN_COST = 999_999_999  # Pabulib marks a withdrawn project so

_MOST_FAULTS_NAMED = 3
_ROUNDING = 1e-12
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_PART_BUDGET = re.compile(r"budget_per_\w+|subdistrict_sizes")


def with_budget(file: Sections, contest: Contest) -> Contest:
    reading, meta, costs = file.reading, file.meta, file.projects.get("cost", [])
    if "cost" in file.projects:
        reading.warn(COSTS_IGNORED())
    if parts := tuple(excerpt(key) for key in meta if _PART_BUDGET.fullmatch(key)):
        reading.warn(PART_BUDGETS_IGNORED(keys=parts))
    if doubtful := next(filter(_LIKE_THOUSANDS.fullmatch, [meta.get("budget", ""), *costs]), None):
        reading.warn(AMOUNT_ASSUMED(text=doubtful))
    money = OneCurrency(meta.get("currency", ""))
    try:
        contest = replace(contest, budget=_amount(meta.get("budget", ""), money))
    except InputError as error:
        reading.warn(BUDGET_UNUSABLE(cause=error.notice))
    candidates, faults = list(contest.candidates), []
    for place, text in enumerate(costs):
        try:
            cost = _amount(text, money)
        except InputError as error:
            name, line = excerpt(contest.labels[place]), file.projects.lines[place]
            faults.append(COST_UNUSABLE(line=line, name=name, cause=error.notice))
            continue
        withdrawn = cost == WITHDRAWN_COST and place not in contest.declared
        withdrawn &= not reading.options.earlier_release
        candidates[place] = replace(candidates[place], cost=cost, withdrawn=withdrawn)
    reading.warnings += faults[:_MOST_FAULTS_NAMED]
    reading.warn_of(MORE_COSTS_UNUSABLE, len(faults[_MOST_FAULTS_NAMED:]))
    if names := [contest.labels[place] for place, each in enumerate(candidates) if each.withdrawn]:
        reading.warn(WITHDRAWN_IN_FILE(names=shortlist(names)))
    contest = replace(contest, candidates=tuple(candidates), currency=money.currency)
    return replace(contest, most_cost=_most_cost(file, contest), least_approvals=_threshold(file))


def _amount(text: str, money: OneCurrency) -> Fraction | None:
    """A number as the format has it; failing that, money as people type it."""
    try:
        amount = exact_number(text)
    except ValueError:
        return money.read(text) if text else None
    if amount < 0:
        raise InputError(NEGATIVE_MONEY(text=excerpt(text)))
    return amount


def _most_cost(file: Sections, contest: Contest) -> Fraction | None:
    """The file holds only ballots that counted, so a limit that one exceeds was not applied."""
    most, marks = typed_number(file.meta.get("max_sum_cost", ""), "."), contest.ballots.marks
    if not most or most < 0:
        return None
    shares = np.array([float((each.cost or 0) / most) for each in contest.candidates])
    spent = np.bincount(marks.rows(), shares[marks.candidates])
    return None if (spent > 1 + _ROUNDING).any() else most


def _threshold(file: Sections) -> int:
    reading, text = file.reading, file.meta.get("min_project_score_threshold", "0")
    # A threshold is whole, so 1.000 is a thousand.
    least = whole_number(text) if reading.options.earlier_release else typed_count(text)
    if least is None or least < 0:
        reading.warn(THRESHOLD_UNUSABLE(text=excerpt(text)))
    elif least and reading.graded and reading.point_scale is None:
        reading.warn(THRESHOLD_IN_POINTS())
    else:
        return least
    return 0
