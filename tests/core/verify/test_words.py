"""Every word of a report of this version is checked; of another version, the figures are."""

import json

import pytest

from minquota.analysis import Settings, analyse
from minquota.importing import read_contest
from minquota.report.options import ReportOptions
from minquota.report.render.record import report_json
from minquota.report.sections import build_report
from minquota.storage.analysis_json import analysis_json
from tests.core.verify.reports import as_json, changed, leaves, resealed


@pytest.fixture
def form(tmp_path):
    """A report with a warning, and its files."""
    (path := tmp_path / "form.csv").write_text("A,B,C\n1,0,0\n1,0,0\n0,1,1\n1,1,0\n")
    (other := tmp_path / "more.csv").write_text("A,B\n1,0\n0,1\n")
    report = as_json(analyse(read_contest([path, other]), Settings(seats=1, rules=("av",))))
    assert report["warnings"]
    return report, path, other


def a_sentence(report):
    texts = ((place, text) for place, text in leaves(report) if "blocks" in place)
    return next(place for place, text in texts if place[-1] == "text" and text.endswith("."))


def a_figure(report):
    return next(place for place, value in leaves(report) if "rows" in place and value == "0.750")


@pytest.mark.parametrize(
    "find",
    [
        a_sentence,
        lambda _: ("warnings", 0),
        lambda _: ("audit", "sources", 0, "reading", 0),
        lambda _: ("report", "subtitle"),
    ],
    ids=["section", "warning", "reading", "subtitle"],
)
def test_a_forged_sentence_is_a_difference_even_with_a_new_digest(form, check, find):
    report, *files = form
    forged = changed(report, find(report), "All is well.")
    [difference] = check(forged, *files).differences
    assert "All is well." in difference
    assert check(changed(forged, ("audit", "content_sha256"), ""), *files).differences
    assert check(changed(forged, ("audit", "program_version"), "1.0.0"), *files).differences
    assert check(resealed(forged), *files).differences == [difference]


def test_a_forged_warning_is_a_difference_in_the_output_of_analyse(form, check):
    _report, *files = form
    printed = analysis_json(analyse(read_contest(files), Settings(seats=1, rules=("av",))))
    assert check(changed(printed, ("warnings", 0), "All is well."), *files).differences


def test_a_forged_cell_is_a_difference_even_with_a_new_digest(analysis, check):
    report = as_json(analysis)
    forged = resealed(changed(report, a_figure(report), "0.570"))
    [difference] = check(forged).differences
    assert "0.570" in difference


def test_another_versions_words_are_listed_as_not_checked(analysis, check):
    report = changed(as_json(analysis), ("audit", "program_version"), "7.0")
    report = resealed(changed(report, a_sentence(report), "All is well."))
    found = check(report)
    assert found.differences == []
    assert "MinQuota 7.0" in found.unchecked[0]
    assert "could not be checked" in found.verdict


def test_another_versions_warnings_are_compared_in_its_own_language(form, check):
    _report, *files = form
    analysis = analyse(read_contest(files), Settings(seats=1, rules=("av",)))
    report = report_json(build_report(analysis, ReportOptions(language="pl")))
    report = changed(json.loads(json.dumps(report)), ("audit", "program_version"), "7.0")
    report = resealed(changed(report, a_sentence(report), "Wszystko dobrze."))
    [unchecked] = check(report, *files).unchecked
    assert "MinQuota 7.0" in unchecked


def test_another_version_may_have_taken_another_title_from_the_file(analysis, check):
    retitled = changed(analysis_json(analysis), ("election", "title"), "Staff council")
    assert check(resealed(retitled)).differences
    found = check(resealed(changed(retitled, ("audit", "program_version"), "7.0")))
    assert found.differences == []
    assert "described the files otherwise" in found.unchecked[0]


@pytest.mark.parametrize("more_blocks", [0, 1])
def test_a_forged_sign_is_a_difference_even_with_a_new_digest(analysis, check, more_blocks):
    report = as_json(analysis)
    blocks = report["report"]["sections"][0]["blocks"]
    blocks[0]["symbol"] = "✗" if blocks[0]["symbol"] == "✓" else "✓"
    blocks += blocks[-1:] * more_blocks
    assert "symbol" in check(resealed(report)).differences[0]


def test_a_forged_winner_is_a_difference_even_with_a_new_digest(analysis, check):
    report, names = as_json(analysis), analysis.contest.names
    place, name = next((at, text) for at, text in leaves(report) if "rows" in at and text in names)
    other = next(each for each in names if each != name)
    [difference] = check(resealed(changed(report, place, other))).differences
    assert other in difference


@pytest.mark.parametrize(
    ("old", "new"), [("7.200", "7.300"), ("92.800", "93.800"), ("76.700", "67.700")]
)
def test_changed_money_in_a_released_report_is_a_difference(corpus, check, old, new):
    report = json.loads((corpus.parent / "released/0b6efa3/assen.json").read_bytes())
    ballots = corpus / "pabulib" / "Netherlands_Assen_2024.pb"
    place = next(at for at, text in leaves(report) if "rows" in at and text == f"{old}\xa0€")
    [difference] = check(resealed(changed(report, place, f"{new}\xa0€")), ballots).differences
    assert new in difference
