"""Numbers as programs write them and as people type them, always read exactly."""

import re
from decimal import Context, Decimal
from fractions import Fraction

# Lengths are capped so that no cell can ask for a number of astronomical size.
_EXACT = re.compile(
    r"[+-]?(?:(?:\d{1,40}(?:\.\d{0,60})?|\.\d{1,60})(?:[eE][+-]?\d{1,2})?|\d{1,40}/[1-9]\d{0,39})",
    re.ASCII,
)
_GROUP_SIGNS = " '’\u00a0\u202f\u2009"
_GROUPED = {
    decimal: re.compile(
        rf"([+-]?[1-9]\d{{0,2}}(?:(?:,\d\d)+(?=,))?([{other}{_GROUP_SIGNS}])\d{{3}}(?:\2\d{{3}})*)"
        rf"(?:[{decimal}](\d*))?"
    )
    for decimal, other in (".,", ",.")
}


def exact_number(text: str) -> Fraction:
    """Reads 12, 0.25, 1e3 or 1/3; raises ValueError on anything else."""
    if not _EXACT.fullmatch(text := text.strip()):
        raise ValueError(text)
    return Fraction(text)


def whole_number(text: str) -> int | None:
    """Reads 12 or 12.0."""
    number = typed_number(text, ".") if "," not in text else None
    return int(number) if number is not None and number.denominator == 1 else None


def typed_number(text: str, decimal: str) -> Fraction | None:
    """Reads a number with the given decimal sign, whose thousands may be grouped."""
    if grouped := _GROUPED[decimal].fullmatch(text):
        text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}"
    elif decimal == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    try:
        return exact_number(text)
    except ValueError:
        return None


def any_number(text: str) -> Fraction | None:
    """Reads a small number such as a rank or score, with either decimal sign."""
    return typed_number(text, "," if "," in text else ".")


def typed_count(text: str) -> int | None:
    """A count is whole, so 1,200 and 1.200 both mean 1200."""
    readings = [typed_number(text, decimal) for decimal in ".,"]
    return max((int(n) for n in readings if n is not None and n.denominator == 1), default=None)


def decimal_text(number: Fraction) -> str | None:
    """The number's exact decimal form, if it has one."""
    digits = Context(prec=120).divide(Decimal(number.numerator), Decimal(number.denominator))
    return f"{digits:f}" if digits == number else None


def number_text(number: Fraction) -> str:
    return decimal_text(number) or str(number)


def unambiguous(decimal: str) -> str:
    """Writes 1.234 as 1.2340, so that the point cannot be taken for a thousands separator."""
    return decimal + "0" if decimal[-4:-3] == "." and not decimal.startswith("0") else decimal
