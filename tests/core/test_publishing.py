"""The public folder: it says nothing of who voted, and verifies by itself."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest
import typst
from hypothesis import given
from hypothesis import strategies as st

import minquota
from minquota import publishing
from minquota.analysis import Entry, Project, Settings, analyse_project
from minquota.editing import ballot_edits
from minquota.editing.differences import closed_record
from minquota.editing.trail import Trail
from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from minquota.runtime.files import files_in
from minquota.runtime.resources import resource
from minquota.runtime.task import Task
from minquota.verify import verify_report
from tests.core.cli.commands import run
from tests.core.editing.random_edits import random_election
from tests.core.verify.reports import assert_sound

QUICK = ("--all-contests", "--costs", "--rules", "av", "--axioms", "jr")


def district(name, budget):
    votes = [f"voter-{n};{1 + n % 3},{1 + (n + 1) % 3};2,1;{20 + n}" for n in range(40)]
    return "\n".join(
        [
            *("META", "key;value", f"description;{name} 2024", f"district;{name}", "unit;Lakeside"),
            *(f"budget;{budget}", "vote_type;cumulative", "rule;greedy", "max_sum_points;3"),
            *("PROJECTS", "project_id;cost;name;selected", "1;60;Pool;1", "2;50;Park;0"),
            *("3;45;Bench;0", "VOTES", "voter_id;vote;points;age", *votes, ""),
        ]
    )


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    for name, budget in (("Dąb", 100), ("North", 90)):
        (folder / f"{budget}.pb").write_text(district(name, budget), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def published(sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "public"
    done = run("publish", sources, *QUICK, "--keep-attribute", "age", "--to", folder)
    assert done.exit_code == 0, done.output
    return folder


@pytest.fixture
def copy(published, tmp_path):
    return shutil.copytree(published, tmp_path / "public")


def test_the_folder_verifies_by_itself_and_against_its_sources(published, sources):
    assert_sound(verify_report(published))
    assert_sound(verify_report(published, [sources]))
    assert run("verify", published).exit_code == 0


def test_its_pdf_verifies_on_a_computer_without_fonts(published, monkeypatch):
    """Many Linux systems have their own DejaVu Sans Mono, in which the digests are set."""
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[resource("fonts")])
    monkeypatch.setattr(typst, "Fonts", lambda **_: fonts)
    found = verify_report(published)
    assert found.differences == found.unchecked == []


def test_it_is_titled_by_what_the_files_say_of_their_election(published):
    assert "<title>Lakeside" in (published / "index.html").read_text(encoding="utf-8")


def test_nothing_in_it_says_who_voted(published):
    assert sorted(path.name for path in published.glob("ballots/*")) == ["1-dab.pb", "2-north.pb"]
    for name in files_in(published):
        assert b"voter-" not in (published / name).read_bytes()
    votes = (published / "ballots/1-dab.pb").read_text(encoding="utf-8").split("VOTES\n")[1]
    header, *rows = (line.split(";") for line in votes.splitlines())
    assert header == ["voter_id", "vote", "points"]
    assert [row[1] for row in rows] == ["3,1"] * 13 + ["1,2"] * 14 + ["2,3"] * 13


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ballots/1-dab.pb", b"1;3,1;2,1", b"1;3,2;2,1"),
        ("ballots/1-dab.pb", b"1;3,1;2,1", b"1;3,1;5,1"),
        ("ballots/1-dab.pb", b"1;3,1;2,1", b"1;3,9;x"),
        ("ballots/1-dab.pb", b"1;60;", b"1;61;"),
        ("contests.json", b'"cost": "60"', b'"cost": "61"'),
        ("index.html", b"North", b"South"),
        ("contest-2.html", b"Pool", b"Park"),
        ("report.json", b"Pool", b"Park"),
        ("report.pdf", b"%PDF", b"%pdf"),
    ],
)
def test_any_changed_file_is_a_difference(copy, name, old, new):
    content = (copy / name).read_bytes()
    assert old in content
    (copy / name).write_bytes(content.replace(old, new, 1))
    assert verify_report(copy).differences


def test_a_missing_file_is_a_difference_and_a_strange_one_is_named(copy):
    (copy / "contest-1.html").rename(copy / "other.html")
    found = verify_report(copy)
    assert ("contest-1.html" in found.differences[0], "other.html" in found.unchecked[0]) == (
        True,
        True,
    )


def test_publishing_again_replaces_the_folder_but_never_a_strangers_files(copy, sources):
    assert run("publish", sources / "90.pb", *QUICK[1:], "--to", copy).exit_code == 0
    assert not (copy / "contest-1.html").exists()
    assert_sound(verify_report(copy))
    for folder in (copy, sources):
        (copy / "CNAME").touch()
        done = run("publish", sources, *QUICK, "--to", folder)
        assert (done.exit_code, "would be lost" in done.stderr) == (2, True)


def with_keyed_paper(contest):
    trail, edit = Trail(contest), ballot_edits.add_ballots(contest, contest.ballots.take([0]))
    edited, reverse = edit.apply(contest)
    trail.follow(edit, reverse, edited)
    return replace(edited, edits=closed_record(trail, edited, edited.tally))


def test_keyed_papers_verify_without_the_project_and_are_held_against_the_sources(
    sources, tmp_path
):
    settings = Settings(costs=True, rules=("av",), axioms=("jr",))
    contest = with_keyed_paper(minquota.read_election(sources / "90.pb"))
    project = analyse_project(Project.of(Entry(contest, settings)))
    [warning] = minquota.publish(project, tmp_path / "honest")
    assert "Only a few ballots" in warning
    assert_sound(minquota.verify_report(tmp_path / "honest", sources / "90.pb"))
    report = json.loads((tmp_path / "honest" / "report.json").read_bytes())
    assert not [edit for edit in report["audit"]["edit_notices"] if "old" in edit["values"]]

    stuffed = replace(contest, ballots=Ballots.joined([contest.ballots, contest.ballots.take([1])]))
    minquota.publish(analyse_project(Project.of(Entry(stuffed, settings))), tmp_path / "stuffed")
    [difference] = minquota.verify_report(tmp_path / "stuffed", sources / "90.pb").differences
    assert "do not explain" in difference


def test_an_elections_report_verifies_against_its_files_with_an_earlier_year(sources, tmp_path):
    report, earlier = tmp_path / "report.json", tmp_path / "old.pb"
    earlier.write_text(district("North", 110), encoding="utf-8")
    done = run("analyse", sources, *QUICK, "--earlier", earlier, "--json", "--report", report)
    printed = json.loads(done.stdout)
    assert [each["election"]["budget"] for each in printed["contests"]] == ["100", "90"]
    assert_sound(verify_report(report, [sources, earlier]))
    assert verify_report(report, [sources]).differences
    (tmp_path / "printed.json").write_text(done.stdout, encoding="utf-8")
    assert verify_report(tmp_path / "printed.json", [sources, earlier]).differences == []


def test_a_file_that_cannot_be_read_is_named_and_stops_only_the_publishing(sources, tmp_path):
    (broken := tmp_path / "broken.pb").write_text("META\nkey;value\n")
    done = run("analyse", sources, broken, *QUICK, "--json")
    assert (len(json.loads(done.stdout)["contests"]), "broken.pb" in done.stderr) == (2, True)
    assert run("publish", sources, broken, *QUICK, "--to", tmp_path / "public").exit_code == 2
    assert not (tmp_path / "public").exists()


def test_ballots_that_could_be_recognised_are_warned_of():
    def codes(*fields):
        project = Project.of(Entry(Contest.of("AB", *fields)))
        return [notice.code for notice in publishing.risks(project)]

    assert codes([[0]] * 29) == ["publishing-few-voters"]
    assert codes([[0]] * 40, [1] * 39 + [Fraction(7, 2)]) == ["publishing-rare-weights"]
    assert codes([[0]] * 40, [1] * 20 + [2] * 20) == []


@given(st.randoms(use_true_random=True))
def test_any_ballots_are_published_in_one_order_and_read_back_the_same(tmp_path_factory, random):
    contest = random_election(random)
    if not len(contest.ballots):
        return
    public = publishing.anonymous(contest)
    rows = random.sample(range(len(contest.ballots)), len(contest.ballots))
    assert publishing.anonymous(replace(contest, ballots=contest.ballots.take(rows))) == public
    assert public.tally == contest.tally
    folder = tmp_path_factory.getbasetemp()
    (folder / "any.pb").write_bytes(publishing._ballot_file(public, Task()))
    assert publishing.read_published(folder, publishing._published("any.pb", public)) == public


def test_a_folder_that_was_not_published_is_refused_with_the_cause(sources):
    with pytest.raises(InputError, match="not a folder that MinQuota published"):
        verify_report(sources)
