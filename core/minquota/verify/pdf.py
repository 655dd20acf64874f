"""A report in PDF form: the JSON that it carries, and whether its pages say the same."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from minquota.report.model import Report
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import NoticeKind
from minquota.runtime.phrases import excerpt, quoted
from minquota.verify.findings import Verification
from minquota.verify.other_version import as_ours, has_same_words
from minquota.wording import numbers

PDF_DAMAGED = NoticeKind("report-pdf-damaged", "The PDF cannot be read ({cause}).")
PDF_WITHOUT_JSON = NoticeKind(
    "report-pdf-without-json",
    "This PDF carries no report data. It comes from MinQuota 1.0 or from another program, or was "
    "printed to a new file. Verify the original, or the report’s JSON form.",
)


if TYPE_CHECKING:
    from pypdf import PdfReader

_ATTACHMENT = "report.json"
_CHARACTERS_BEFORE, _CHARACTERS_AFTER = 25, 35


@dataclass(frozen=True)
class _Print:
    """What a PDF shows, and what it was typeset with."""

    pages: list[str]
    fonts: set[str]
    typesetter: str


def is_pdf(content: bytes) -> bool:
    return content.startswith(b"%PDF-")


def attached_json(content: bytes) -> bytes:
    with _reading(content) as pdf:
        attached = pdf.attachments.get(_ATTACHMENT, [])
    if len(attached) != 1:
        raise InputError(PDF_WITHOUT_JSON())
    return attached[0]


def compare_pages(content: bytes, true: Report, found: Verification, is_ours: bool) -> None:
    """Typesets the checked report again. Only the very same bytes vouch for the whole page.

    `is_ours` says whether this version of MinQuota made the PDF.
    """
    from minquota.report.render.pdf import render  # Typst is slow to load

    try:
        rebuilt = render(true)
        if rebuilt.content == content:
            return
        said, ours = _print_of(content), _print_of(rebuilt.content)
    except InputError as error:
        found.unchecked.append(_("The pages were not compared. {cause}").format(cause=error))
        return
    if not is_ours:
        _compare_with_other_version(said, ours, found)
    elif _unspaced(said.pages) == _unspaced(ours.pages):
        found.unchecked.append(
            _(
                "The pages have the right text, but the PDF was saved again or made on another "
                "system. Its charts, and anything drawn over the text, were not checked."
            )
        )
    elif rebuilt.warnings or _is_typeset_otherwise(said, ours):
        message = _("The pages were typeset with other fonts, and were not checked. {difference}")
        found.unchecked.append(message.format(difference=_first_difference(said, ours)))
    else:
        found.differences.append(_first_difference(said, ours))


def _compare_with_other_version(said: _Print, ours: _Print, found: Verification) -> None:
    said = replace(said, pages=list(map(as_ours, said.pages)))
    texts = ["\f".join(_unspaced(each.pages)) for each in (said, ours)]
    if texts[0] == texts[1]:
        found.unchecked.append(
            _(
                "The pages have the right text, but another version of MinQuota made the PDF. Its "
                "charts, and anything drawn over the text, were not checked."
            )
        )
    elif has_same_words(*texts) and not _is_typeset_otherwise(said, ours):
        found.differences.append(_first_difference(said, ours))
    else:
        message = _("The pages of the PDF were not checked, but only the data that it carries.")
        found.unchecked.append(message)


def _is_typeset_otherwise(said: _Print, ours: _Print) -> bool:
    """Other scripts are set in the computer's own fonts, and lines and pages then break anew."""
    if not said.fonts & ours.fonts:
        return False  # MinQuota did not make these pages at all
    is_other_typst = said.typesetter.startswith("Typst") and said.typesetter != ours.typesetter
    return is_other_typst or not ours.fonts <= said.fonts


def _first_difference(said: _Print, ours: _Print) -> str:
    for number, texts in enumerate(zip(said.pages, ours.pages, strict=False), 1):
        if _unspaced([texts[0]]) != _unspaced([texts[1]]):
            pairs = enumerate(zip_longest(*texts))
            place = next(place for place, (left, right) in pairs if left != right)
            start, end = max(0, place - _CHARACTERS_BEFORE), place + _CHARACTERS_AFTER
            stated, true = (quoted(text[start:end]) for text in texts)
            message = _("Page {page} says {stated}, but the report’s own data give {true}.")
            return message.format(page=numbers.whole(number), stated=stated, true=true)
    return _("The number of pages is {stated}, but the report’s own data give {true}.").format(
        stated=numbers.whole(len(said.pages)), true=numbers.whole(len(ours.pages))
    )


def _unspaced(pages: list[str]) -> list[str]:
    """A PDF holds no spaces for certain: a reader guesses them from the gaps."""
    return [page.replace(" ", "") for page in pages]


def _print_of(content: bytes) -> _Print:
    with _reading(content) as pdf:
        return _Print(
            [" ".join(page.extract_text().split()) for page in pdf.pages],
            {font for page in pdf.pages for font in _fonts(page)},
            str(pdf.metadata.creator) if pdf.metadata else "",
        )


def _fonts(page: Any) -> Iterator[str]:
    """Each name without the letters before its +, which tell one subset from another."""
    resources = page["/Resources"] if "/Resources" in page else {}  # noqa: SIM401, get() resolves nothing
    for font in resources["/Font"].values() if "/Font" in resources else ():
        yield str(font.get_object().get("/BaseFont")).rpartition("+")[2]


@contextmanager
def _reading(content: bytes) -> Iterator["PdfReader"]:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it would print each flaw that it mends
    try:
        yield PdfReader(io.BytesIO(content))
    except Exception as error:  # for a damaged file, pypdf raises errors of every kind
        raise InputError(PDF_DAMAGED(cause=excerpt(str(error)))) from error
