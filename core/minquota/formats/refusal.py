"""Why a file was not read, and where in it the trouble is."""

from collections.abc import Iterable

from minquota.errors import InputError
from minquota.i18n import _

_LONGEST_QUOTE = 80


class Refusal(InputError):
    """`row` (in a table) and `line` (in other text) count from 1, `column` from 0."""

    def __init__(
        self,
        cause: str,
        *,
        line: int | None = None,
        row: int | None = None,
        column: int | None = None,
        header: str = "",
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = ""  # filled in on the way out, so that readers need not pass it around
        self.line = line
        self.row = row
        self.column = column
        self.header = header

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(_("line {number}").format(number=self.line))
        if self.row is not None:
            place.append(_("row {number}").format(number=self.row))
        if self.column is not None:
            column = column_label(self.column, self.header)
            place.append(_("column {column}").format(column=column))
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


def column_letter(column: int) -> str:
    """As a spreadsheet names it: A to Z, then AA."""
    more, letter = divmod(column, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + letter)


def column_label(column: int, header: str) -> str:
    return f"{column_letter(column)} ({shortened(header)})" if header else column_letter(column)


def shortened(text: str) -> str:
    text = " ".join(text[: 4 * _LONGEST_QUOTE].split())
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def quoted(text: object) -> str:
    return _("“{text}”").format(text=shortened(str(text)))


def listed(parts: Iterable[object], most: int = 8) -> str:
    texts = [str(part) for part in parts]
    if len(texts) <= most:
        return ", ".join(texts)
    message = _("{some} and {count:,} more")
    return message.format(some=", ".join(texts[:most]), count=len(texts) - most)
