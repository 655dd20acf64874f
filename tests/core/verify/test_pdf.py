import io
from dataclasses import replace

import pytest
from msgspec import structs
from pypdf import PdfWriter

from minquota.report.render import pdf, record
from minquota.report.sections import build_report
from minquota.runtime.errors import InputError
from minquota.verify import verify_report
from tests.core.verify.reports import assert_sound


@pytest.fixture(scope="module")
def report(analysis):
    whole = build_report(analysis)
    return build_report(analysis, structs.replace(whole.options, sections=("summary",)))


@pytest.fixture(scope="module")
def honest(report):
    return pdf.render(report).content


@pytest.fixture
def check(tmp_path, ballots):
    def check(content):
        (tmp_path / "report.pdf").write_bytes(content)
        return verify_report(tmp_path / "report.pdf", [ballots])

    return check


def repacked(pages, *attachments, blank_page=False):
    writer, stream = PdfWriter(), io.BytesIO()
    writer.append(io.BytesIO(pages))
    for content in attachments:
        writer.add_attachment("report.json", content)
    if blank_page:
        writer.add_blank_page()
    writer.write(stream)
    return stream.getvalue()


def test_an_honest_pdf_holds_with_nothing_left_open(honest, check):
    assert_sound(check(honest))


def test_one_that_was_saved_again_has_its_drawing_left_open(honest, report, check):
    found = check(repacked(honest, record.render(report).content))
    [claim] = found.unchecked
    assert found.differences == []
    assert "right text" in claim


def test_pages_that_do_not_say_what_the_json_says(honest, report, check):
    data, false = (
        record.render(report).content,
        pdf.render(replace(report, title="All fair")).content,
    )
    [difference] = check(repacked(false, data)).differences
    assert difference.startswith("Page 1 says")
    assert "All fair" in difference
    [difference] = check(repacked(honest, data, blank_page=True)).differences
    assert "number of pages" in difference


def test_a_false_json_behind_honest_pages(honest, report, check):
    false = record.render(report).content.replace(b'"jr": "3/4"', b'"jr": "1/4"', 1)
    assert "1/4" in check(repacked(honest, false)).differences[0]


def test_the_pages_of_another_version_are_listed_as_not_checked(honest, check, monkeypatch, reword):
    reword()
    monkeypatch.setattr("minquota.verify.stated.__version__", "7.0")
    found = check(honest)
    assert found.differences == []
    assert "pages of the pdf were not checked" in found.unchecked[-1].lower()


@pytest.mark.parametrize("copies", [0, 2])
def test_a_pdf_must_carry_its_json_once(honest, report, check, copies):
    with pytest.raises(InputError, match="carries no report data"):
        check(repacked(honest, *[record.render(report).content] * copies))


def test_a_pdf_that_is_cut_off_is_bad_input(honest, check):
    with pytest.raises(InputError, match=r"report\.pdf: The PDF cannot be read"):
        check(honest[: len(honest) // 2])


def test_pages_without_any_of_our_fonts_are_a_difference(report, check):
    writer, stream = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(stream)
    [difference] = check(repacked(stream.getvalue(), record.render(report).content)).differences
    assert difference.startswith("Page 1 says")
