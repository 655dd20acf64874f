"""PDF, typeset by Typst. The report goes in as JSON, so that no name is ever markup."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import typst

from minquota.errors import InputError
from minquota.i18n import _
from minquota.report.data import Json
from minquota.report.model import Report
from minquota.report.render import Rendered
from minquota.report.render.outline import map_text, page_data
from minquota.resources import resource

_MOST_CODES_NAMED = 5
# Typst refuses to meet a PDF standard with a character that no font has; that is our test.
_PROBE = b"""#set document(title: "-", date: datetime.today())
#set text(font: "Inter")
#for character in json(bytes(sys.inputs.characters)) { par(character) }"""


def render(report: Report) -> Rendered:
    data, warnings = _displayable(report)
    try:
        return Rendered(_typeset(report, data, pdf_standards=_standards(report)), warnings)
    except typst.TypstError as error:
        if report.options.archival:
            message = _("The report cannot be made as PDF/A: {cause}.")
            raise InputError(message.format(cause=error.message)) from error
        warning = _("The PDF is tagged, but does not meet PDF/UA: {cause}.")
        return Rendered(_typeset(report, data), (*warnings, warning.format(cause=error.message)))


def preview(report: Report, pixels_per_inch: float) -> tuple[list[bytes], tuple[str, ...]]:
    """The pages as PNG, and the warnings that the PDF would give."""
    data, warnings = _displayable(report)
    pages = _typeset(report, data, format="png", ppi=pixels_per_inch)
    return pages if isinstance(pages, list) else [pages], warnings


def _standards(report: Report) -> list[str]:
    return ["a-2a", "ua-1"] if report.options.archival else ["ua-1"]


def _typeset(report: Report, data: Json, **output: Any) -> Any:
    return typst.compile(
        resource("report", "report.typ"),
        font_paths=_fonts(),
        sys_inputs={"report": json.dumps(data)},
        timestamp=int(report.created.timestamp()),
        **output,
    )


@cache
def _fonts() -> typst.Fonts:
    """Ours, Typst's own, and the computer's for other scripts."""
    return typst.Fonts(font_paths=[resource("fonts")])


def _displayable(report: Report) -> tuple[Json, tuple[str, ...]]:
    """The page data, with its code in the place of each character that cannot be shown."""
    data = page_data(report)
    unusual = sorted(c for c in set(json.dumps(data, ensure_ascii=False)) if not c.isascii())
    codes = {ord(c): f"[U+{ord(c):04X}]" for c in _missing(unusual, _standards(report))}
    if not codes:
        return data, ()
    warning = _(
        "A font is missing for some characters, such as {examples}, so the PDF shows their "
        "codes. Install a font for that script and export again, or use the web page."
    )
    examples = ", ".join(f"{chr(c)} {codes[c]}" for c in list(codes)[:_MOST_CODES_NAMED])
    return map_text(data, lambda text: text.translate(codes)), (warning.format(examples=examples),)


def _missing(characters: Sequence[str], standards: Sequence[str]) -> Iterator[str]:
    """By halving, which takes a single try where all can be shown."""
    try:
        inputs = {"characters": json.dumps(characters)}
        options: Any = {"sys_inputs": inputs, "pdf_standards": list(standards)}
        typst.compile(_PROBE, font_paths=_fonts(), **options)
    except typst.TypstError:
        if len(characters) < 2:
            yield from characters
        else:
            middle = len(characters) // 2
            yield from _missing(characters[:middle], standards)
            yield from _missing(characters[middle:], standards)
