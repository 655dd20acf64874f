"""Weights as whole numbers on one scale, rounded only where the exact ones would not fit."""

import math
import operator
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_UP, Context, Decimal
from fractions import Fraction

import numpy as np

from minquota.importing.numbers import exact_number
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.model.arrays import Ints, Texts
from minquota.model.ballots import MAX_TOTAL_WEIGHT, PRECINCT, Ballots
from minquota.model.contest import Contest
from minquota.model.marks import Marks
from minquota.runtime.notice import NoticeKind

WEIGHTS_ROUNDED = NoticeKind(
    "weights-rounded",
    "The weights have too many digits to count exactly, and are rounded. "
    "The largest relative error is {percent}%.",
)
WEIGHTS_DIVIDED = NoticeKind(
    "weights-divided",
    "The weights add up to more than 10^15, so all are divided by {divisor:,}.",
)
BALLOT_WEIGHT_WRONG = NoticeKind(
    "ballot-weight-wrong",
    "The weight {text:quoted} of ballot {number:,} is negative, or not a number.",
)


def scaled_weights(reading: Reading, values: Sequence[Fraction], uses: Ints) -> tuple[Ints, int]:
    """The weight of each ballot times a scale, and that scale. Ballot i weighs `values[uses[i]]`.

    No value may be negative. Where even whole weights add up to more than the limit, all are
    divided by one power of ten, which keeps each voter's share.
    """
    ballots = np.bincount(uses, minlength=len(values)).tolist()
    values = [value if count else Fraction() for value, count in zip(values, ballots, strict=True)]
    scale = _common_denominator(values)
    if scale is not None:
        exact = [value.numerator * (scale // value.denominator) for value in values]
        if sum(map(operator.mul, exact, ballots)) <= MAX_TOTAL_WEIGHT:
            return np.array(exact, np.int64)[uses], scale

    # Rounding adds less than 1 for each ballot, which needs room under the limit.
    room = MAX_TOTAL_WEIGHT - len(uses)
    total = math.fsum(float(value) * count for value, count in zip(values, ballots, strict=True))
    factor = Fraction(10) ** min(15, math.floor(math.log10(room / total)))
    wanted = [value * factor for value in values]
    rounded = list(map(round, wanted))
    if factor < 1:
        reading.warn(WEIGHTS_DIVIDED(divisor=factor.denominator))
    errors = (abs(got / weight - 1) for got, weight in zip(rounded, wanted, strict=True) if weight)
    if error := max(errors):
        reading.warn(WEIGHTS_ROUNDED(percent=_rounded_up(100 * error)))
    return np.array(rounded, np.int64)[uses], factor.numerator


def _common_denominator(values: Sequence[Fraction]) -> int | None:
    """None if it is past the limit."""
    scale = 1
    for denominator in {value.denominator for value in values}:
        scale = math.lcm(scale, denominator)
        if scale > MAX_TOTAL_WEIGHT:
            return None
    return scale


def _rounded_up(number: Fraction) -> Fraction:
    """To two significant digits."""
    two_digits = Context(prec=2, rounding=ROUND_UP)
    return Fraction(two_digits.divide(Decimal(number.numerator), Decimal(number.denominator)))


def weighed(
    reading: Reading,
    marks: Marks,
    weights: Sequence[str] | None,
    precincts: Sequence[str] | Texts | None = None,
) -> Ballots:
    """Without weights, each ballot counts once."""
    ballots = Ballots.of(marks, attributes={PRECINCT: precincts})
    if weights is None:
        return ballots
    numbers = {text: number for number, text in enumerate(dict.fromkeys(weights))}
    values = [_weight(text, weights) for text in numbers]
    uses = np.fromiter(map(numbers.__getitem__, weights), np.intp, len(weights))
    scaled, scale = scaled_weights(reading, values, uses)
    return replace(ballots, weights=scaled, scale=scale)


def _weight(text: str, weights: Sequence[str]) -> Fraction:
    try:
        if (value := exact_number(text)) >= 0:
            return value
    except ValueError:
        pass
    raise Refusal(BALLOT_WEIGHT_WRONG(number=weights.index(text) + 1, text=text))


def joined(reading: Reading, contests: Sequence[Contest]) -> Ballots:
    """Where they must be rounded or divided to fit together, `reading` gets the warnings."""
    parts = [contest.ballots for contest in contests]
    divisors = [
        next((notice["divisor"] for notice in contest.notices if notice.kind == WEIGHTS_DIVIDED), 1)
        for contest in contests
    ]
    scale = math.lcm(*(part.scale for part in parts))
    if max(divisors) == 1 and sum(part.total() for part in parts) * scale <= MAX_TOTAL_WEIGHT:
        return Ballots.joined(parts)
    values: list[Fraction] = []
    uses = []
    for part, divisor in zip(parts, divisors, strict=True):
        weights, own = np.unique(part.weights, return_inverse=True)
        uses.append(own + len(values))
        values += [Fraction(weight * divisor, part.scale) for weight in weights.tolist()]
    weights, scale = scaled_weights(reading, values, np.concatenate(uses))
    weightless = [replace(part, weights=np.zeros_like(part.weights), scale=1) for part in parts]
    return replace(Ballots.joined(weightless), weights=weights, scale=scale)
