"""CSV: the tables one below another, each under its title."""

import csv
import io

from minquota.report import numbers
from minquota.report.model import Cell, Report
from minquota.report.render import Rendered, sheets
from minquota.report.text import printable

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def render(report: Report) -> Rendered:
    rows: list[list[str]] = []
    for table in sheets.tables(report):
        rows.append([_text(table.title)])
        rows.append([_text(column.title) for column in table.columns])
        rows += ([*map(_field, row)] for row in table.rows)
        rows += [[_text(table.note)], []] if table.note else [[]]
    width = max(map(len, rows))
    stream = io.StringIO()
    csv.writer(stream).writerows(row + [""] * (width - len(row)) for row in rows[:-1])
    # Without the byte order mark, Excel takes UTF-8 for the local code page.
    return Rendered(stream.getvalue().encode("utf-8-sig"))


def _field(cell: Cell) -> str:
    return _text(cell.text) if cell.value is None else str(numbers.plain(cell.value))


def _text(text: str) -> str:
    """The apostrophe keeps a spreadsheet from running a name as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
