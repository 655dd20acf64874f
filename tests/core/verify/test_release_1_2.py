"""A public folder in Polish that release 1.2.0 wrote, with its source files and its project."""

import gzip
import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from minquota.analysis import Settings, analyse
from minquota.importing import ReadOptions, read_contest
from minquota.storage.project import load_project
from minquota.verify import pdf, verify_report
from tests.core.verify.reports import as_json, changed, leaves, resealed


@pytest.fixture
def public(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("release-1.2.zip"), tmp_path)
    return tmp_path / "public"


def replace_in(path, old, new):
    content = path.read_bytes()
    assert old in content
    path.write_bytes(content.replace(old, new, 1))


def test_the_folder_holds_against_its_source_files(public):
    found = verify_report(public, [public.parent / "b.csv", public.parent / "t.csv"])
    assert found.differences == []
    assert any("another version of MinQuota made the PDF" in each for each in found.unchecked)
    assert not any("writes the file" in each for each in found.unchecked)


def test_the_project_opens_with_its_results(public):
    [entry] = load_project(public.parent / "project.minquota").entries
    assert [candidate.cost for candidate in entry.contest.candidates] == [100, 250, 120, 90]
    assert entry.analysis.committee("declared").members == (0, 2)


def test_other_words_are_no_difference_and_are_not_vouched_for(public, reword):
    reword()
    found = verify_report(public)
    assert found.differences == []
    assert any("1.2.0" in each for each in found.unchecked)


def test_a_changed_figure_in_a_sentence_is_found_though_the_digest_was_made_anew(public):
    data = json.loads((public / "report.json").read_bytes())
    sentences = ((p, text) for p, text in leaves(data) if "sections" in p and len(str(text)) > 60)
    place, text = next((p, text) for p, text in sentences if "40" in text)
    forged = resealed(changed(data, place, text.replace("40", "41")))
    (public / "report.json").write_text(json.dumps(forged), encoding="utf-8")
    [difference] = verify_report(public).differences
    assert "report.sections" in difference


def test_on_a_page_other_figures_are_a_difference_and_other_words_are_named(public):
    replace_in(public / "index.html", b">250<", b">150<")
    replace_in(public / "why" / "index-2.html", b"Pool", b"Lido")
    found = verify_report(public)
    assert found.differences == [
        "The file index.html is not what the ballots and the results give."
    ]
    assert any("why/index-2.html" in each for each in found.unchecked)


def test_a_changed_figure_in_the_pdf_is_found(public, monkeypatch):
    print_of, released = pdf._print_of, (public / "report.pdf").read_bytes()
    assert "1.2.0" in PdfReader(public / "report.pdf").pages[0].extract_text()

    def with_other_figure(content):
        printed = print_of(content)
        if content == released:
            printed.pages[:] = [page.replace("250", "150") for page in printed.pages]
        return printed

    monkeypatch.setattr(pdf, "_print_of", with_other_figure)
    [difference] = verify_report(public).differences
    assert "150" in difference


def test_a_changed_ballot_is_found(public):
    [ballots] = (public / "ballots").iterdir()
    replace_in(ballots, b";1,2\n", b";1,3\n")
    assert any("ballots_sha256" in each for each in verify_report(public).differences)


def test_a_changed_certificate_is_found(public):
    refutation = min((public / "proofs").glob("*/refutation-*"))
    refutation.write_bytes(gzip.compress(b""))
    assert any("1-b-csv" in each for each in verify_report(public).differences)


def test_ballots_that_are_now_read_otherwise_are_put_down_to_a_correction(check, tmp_path):
    (path := tmp_path / "noted.csv").write_text("Voter,Ada,Ben\nv1,1,0\nv2,0,1\nv3,1,1\n3 rows,,\n")
    with_the_note = read_contest(path, ReadOptions(keep_rows=(5,)))
    report = as_json(analyse(with_the_note, Settings(seats=1, rules=("av",))))
    report = changed(report, ("audit", "sources", 0, "options"), {"version": 1})
    assert "corrected" not in check(report, path).differences[0]
    report = changed(report, ("audit", "program_version"), "1.2.0")
    assert "corrected since MinQuota 1.2.0" in check(report, path).differences[0]
