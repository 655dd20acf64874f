"""PDF, typeset by Typst. The report goes in as JSON, so that no name is ever markup."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

import typst

from minquota.report.model import Rendered, Report
from minquota.report.options import ReportOptions
from minquota.report.render import record
from minquota.report.render.outline import map_text, page_data
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import speaking
from minquota.runtime.notice import Notice, NoticeKind
from minquota.runtime.resources import resource
from minquota.storage.analysis_json import Json

NOT_ARCHIVAL = NoticeKind("not-archival", "The report cannot be made as PDF/A: {cause}.")
NOT_ACCESSIBLE = NoticeKind(
    "not-accessible", "The PDF is tagged, but does not meet PDF/UA: {cause}."
)
FONT_MISSING = NoticeKind(
    "font-missing",
    "A font is missing for some characters, such as {examples:list}, so the PDF shows their "
    "codes. Install a font for that script and export again, or use the web page.",
)


_MOST_CODES_NAMED = 5
# Typst refuses to meet a PDF standard with a character that no font has; that is our test.
_PROBE = b"""#set document(title: "-", date: datetime.today())
#set text(font: "Inter")
#for character in json(bytes(sys.inputs.characters)) { par(character) }"""


def render(report: Report) -> Rendered:
    """The same report always gives the same bytes. Its JSON form is attached, as report.json."""
    return _rendered(_Document.of(report), report.options, record.render(report).content.decode())


def render_letters(data: Json, options: ReportOptions, created: datetime) -> Rendered:
    return _rendered(_Document("letters.typ", data, options, created), options)


def _rendered(document: "_Document", options: ReportOptions, attachment: str = "") -> Rendered:
    try:
        content = document.typeset(attachment, pdf_standards=document.standards)
        return Rendered(content, document.warnings)
    except typst.TypstError as error:
        if options.archival:
            raise InputError(NOT_ARCHIVAL(cause=error.message)) from error
        warnings = (*document.warnings, NOT_ACCESSIBLE(cause=error.message))
        return Rendered(document.typeset(attachment), warnings)


def preview(report: Report, pixels_per_inch: float) -> tuple[list[bytes], tuple[Notice, ...]]:
    """The pages as PNG, and the warnings that the PDF would give."""
    document = _Document.of(report)
    pages = document.typeset(format="png", ppi=pixels_per_inch)
    return pages if isinstance(pages, list) else [pages], document.warnings


class _Document:
    """The report's page data, with its code in the place of each character that no font has."""

    def __init__(
        self, template: str, data: Json, options: ReportOptions, created: datetime
    ) -> None:
        self._template = resource("report", template)
        # Of the archival standards, only the third allows such an attachment.
        self.standards: Any = ["a-3a", "ua-1"] if options.archival else ["ua-1"]
        self._created = int(created.timestamp())
        unusual = sorted(c for c in set(json.dumps(data, ensure_ascii=False)) if not c.isascii())
        # The computer's fonts would replace Typst's own of the same name, and so change the bytes
        # from one computer to the next. They are only for scripts that ours and Typst's lack.
        self._fonts = typst.Fonts(include_system_fonts=False, font_paths=[resource("fonts")])
        self._codes: dict[int, str] = {}
        if any(self._missing(unusual)):
            self._fonts = typst.Fonts(font_paths=[resource("fonts")])
            self._codes = {ord(c): f"[U+{ord(c):04X}]" for c in self._missing(unusual)}
        self._data = map_text(data, lambda text: text.translate(self._codes))

    @classmethod
    def of(cls, report: Report) -> "_Document":
        with speaking(report.options.language):
            return cls("report.typ", page_data(report), report.options, report.created)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        if not self._codes:
            return ()
        examples = [f"{chr(point)} {code}" for point, code in self._codes.items()]
        return (FONT_MISSING(examples=tuple(examples[:_MOST_CODES_NAMED])),)

    def typeset(self, attachment: str = "", **output: Any) -> Any:
        return typst.compile(
            self._template,
            font_paths=self._fonts,
            sys_inputs={"report": json.dumps(self._data), "attachment": attachment},
            timestamp=self._created,
            **output,
        )

    def _missing(self, characters: Sequence[str]) -> Iterator[str]:
        """By halving, which takes a single try where all can be shown."""
        try:
            typst.compile(
                _PROBE,
                font_paths=self._fonts,
                sys_inputs={"characters": json.dumps(characters)},
                pdf_standards=self.standards,
            )
        except typst.TypstError:
            if len(characters) < 2:
                yield from characters
            else:
                middle = len(characters) // 2
                yield from self._missing(characters[:middle])
                yield from self._missing(characters[middle:])
