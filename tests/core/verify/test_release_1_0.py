"""Reports that release 1.0 wrote."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from minquota.analysis import Settings, analyse
from minquota.importing import read_contest
from minquota.runtime.errors import InputError
from minquota.runtime.notice import VERBATIM
from minquota.storage.project import load_project
from minquota.verify import verify_report
from minquota.verify.earlier_reading import tell_of_correction
from minquota.verify.findings import Verification
from minquota.verify.stated import read_report
from tests.core.verify.reports import changed, leaves

SAMPLES = Path(__file__).with_name("release-1.0")  # files, and what that release printed for them
RELEASED = Path(__file__).with_name("version-1.json")
RELEASED_BALLOTS = b"Count,Ada,Ben,Cy,Di\n4,1,1,0,0\n3,1,0,0,1\n3,0,0,1,0\n1,0,0,0,0\n"


@pytest.fixture
def released_ballots(tmp_path):
    (path := tmp_path / "ballots.csv").write_bytes(RELEASED_BALLOTS)
    return path


@pytest.mark.parametrize("name", ["version-1.2.json", "version-1.3.json"])
def test_a_report_of_a_later_release_keeps_verifying(released_ballots, name):
    """A report of the running version is compared word for word. To reword, raise the version."""
    assert verify_report(RELEASED.with_name(name), [released_ballots]).differences == []


def test_a_released_report_holds_and_says_what_was_not_checked(released_ballots):
    found = verify_report(RELEASED, [released_ballots])
    assert found.differences == []
    assert any("MinQuota 1.0.0" in claim for claim in found.unchecked)


def test_it_still_holds_when_every_message_is_reworded(released_ballots, reword):
    reword()
    found = verify_report(RELEASED, [released_ballots])
    assert found.differences == []
    assert any("1.0.0" in claim for claim in found.unchecked)


@pytest.mark.parametrize(
    ("name", "ballots"),
    [
        ("assen", "pabulib/Netherlands_Assen_2024.pb"),
        ("form", "typed/form-commas.csv"),
        ("fremont", "cvr/fremont-multi-winner-cvr.csv"),
    ],
)
def test_so_do_the_real_ones(corpus, reword, name, ballots):
    folder = corpus.parent / "released" / "ec3d78c"
    reword()
    for files in (corpus / ballots, folder / f"{name}.minquota"):
        assert verify_report(folder / f"{name}.json", [files]).differences == []


def test_the_figures_in_a_released_reports_tables_are_checked(check, released_ballots):
    report, last_of_block = json.loads(RELEASED.read_bytes()), {}
    for place, value in leaves(report):
        is_figure = isinstance(value, str) and re.fullmatch(r"[\d.]+%?|meets", value)
        if is_figure and len(place) > 5 and place[5] in ("rows", "items"):
            last_of_block[place[:5]] = place
    missed = {
        report["report"]["sections"][block[2]]["id"]
        for block, place in last_of_block.items()
        if not check(changed(report, place, "77"), released_ballots).differences
    }
    assert len(last_of_block) > 10
    assert missed == {"audit"}


def test_a_report_on_a_released_project_holds_against_its_files(corpus, check):
    project = load_project(corpus.parent / "released" / "ec3d78c" / "form.minquota").entries[0]
    report = analyse(project.contest, Settings(seats=2, rules=("av",)))
    assert check(report, corpus / "typed" / "form-commas.csv").differences == []


@pytest.mark.parametrize("name", ["ranked.blt", "limited-vote.json", "no-mark.csv"])
def test_a_report_on_a_misread_file_says_that_the_reading_was_corrected(name):
    found = verify_report(SAMPLES / f"{name}.report", [SAMPLES / name])
    assert "has been corrected since" in found.differences[0]


def test_no_correction_is_told_of_where_the_votes_allowed_are_the_seats():
    stated, found = read_report(SAMPLES / "limited-vote.json.report").contests[0], Verification()
    tell_of_correction(replace(read_contest(SAMPLES / "limited-vote.json"), seats=2), stated, found)
    assert found.differences == []


def test_an_option_that_an_older_version_recorded_otherwise_is_not_checked(check, released_ballots):
    report = changed(
        json.loads(RELEASED.read_bytes()), ("audit", "sources", 0, "options", "layout"), None
    )
    found = check(report, released_ballots)
    assert found.differences == []
    assert any("described the files otherwise" in claim for claim in found.unchecked)


def test_a_file_that_is_not_the_reports_is_not_put_down_to_a_correction(released_ballots):
    released_ballots.write_bytes(RELEASED_BALLOTS + b"1,1,1,1,1\n")
    found = verify_report(RELEASED, [released_ballots])
    assert "SHA-256 differs" in found.differences[0]
    assert not any("corrected" in difference for difference in found.differences)


@pytest.mark.parametrize(
    "names",
    [
        ["ward.csv"],
        ["ward.csv", "ward-2.csv"],
        ["two-questions.csv"],
        ["numbered.csv"],
        ["two-headers.csv"],
    ],
    ids="+".join,
)
def test_a_table_that_is_now_asked_about_is_read_as_the_report_read_it(names):
    files = [SAMPLES / name for name in names]
    with pytest.raises(InputError):
        read_contest(files)
    assert verify_report(SAMPLES / f"{names[-1]}.report", files).differences == []


@pytest.mark.parametrize("kind", ["rows", "bars"])
def test_a_figure_of_a_table_or_chart_may_not_be_off_in_its_last_digit(
    check, released_ballots, kind
):
    report = json.loads(RELEASED.read_bytes())
    place, value = next(
        (place, value)
        for place, value in leaves(report)
        if kind in place and re.fullmatch(r"0\.\d\d[0-8]", str(value)) and isinstance(value, str)
    )
    false = f"{value[:-1]}{int(value[-1]) + 1}"
    [difference] = check(changed(report, place, false), released_ballots).differences
    assert false in difference


def test_ballots_that_were_read_with_sentences_and_no_costs_still_match(check, released_ballots):
    contest = read_contest(released_ballots)
    [source] = contest.sources
    in_words = replace(source, reading=(VERBATIM(text="Row 1 is the header."),))
    report = analyse(replace(contest, sources=(in_words,)), Settings(seats=2, rules=("av",)))
    found = check(report, released_ballots)
    assert found.differences == []
    assert any("project of MinQuota 1.0" in claim for claim in found.unchecked)
