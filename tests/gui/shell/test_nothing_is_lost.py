"""Ordinary actions in the main window that must never change or lose a ballot."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from minquota.analysis import Entry, Project, Settings, analyse
from minquota.editing import ballot_edits
from minquota.editing.detail_edits import with_details
from minquota.editing.edit import Edit
from minquota.model.ballots import Ballots
from minquota.publishing import publish
from minquota.storage.project import load_project, save_project
from minquota.verify import verify_report
from tests.elections import company, numbered, project_of
from tests.gui.driver import Desk

SOURCE = "Ada,Bo\n1,0\n0,1\n1,1\n"


def marks(contest):
    return [contest.ballots.marks[row].tolist() for row in range(len(contest.ballots))]


def add_ballot(desk, approved):
    desk.document.edit(ballot_edits.add_ballots(desk.document.contest, Ballots.of([approved])))


@pytest.fixture
def source(desk, tmp_path):
    path = tmp_path / "ballots.csv"
    path.write_text(SOURCE)
    desk.open(path)
    return path


@pytest.fixture
def other(qtbot, user, desk):
    other = Desk(qtbot, user)
    yield other
    other.leave()


@pytest.fixture
def project(tmp_path):
    save_project(project_of(company()), path := tmp_path / "work.minquota")
    return path


def test_clicks_on_a_groups_ballots_change_none_of_them(desk):
    desk.window.adopt(contest := numbered(4, [[0], [1], [2]] * 40), [])
    desk.editor.highlight(range(2, 120, 3), [2], "Left out")
    desk.settle()
    grid, model = desk.editor.grid, desk.editor.model
    point = grid.visualRect(model.index(3, model.columns.index(0))).center()
    QTest.mouseClick(grid.viewport(), Qt.LeftButton, pos=point)
    assert marks(desk.document.contest) == marks(contest)
    QTest.mouseDClick(grid.viewport(), Qt.LeftButton, pos=point)
    desk.press("Space", "X", "Del")
    assert desk.document.undo_stack.count() == 0
    assert model.lines[grid.indexAt(point).row()].tolist() == [11]


def test_a_refused_paper_never_runs_into_the_next(desk):
    desk.window.adopt(numbered(15, []), [])
    desk.press("Ctrl+K")
    for paper in ("1 2", "1 1", "3 4", "5 6"):
        QTest.keyClicks(QApplication.focusWidget(), paper)
        desk.press("Return")
    assert marks(desk.document.contest) == [[0, 1]]


def test_a_second_window_never_saves_over_the_first(desk, other, project, user, tmp_path):
    for window, approved in ((desk, [0]), (other, [1])):
        window.open(project)
        add_ballot(window, approved)
    user.will_answer("Save here anyway", "Save a copy…")
    user.will_choose(copy := tmp_path / "copy.minquota")
    desk.press("Ctrl+S")
    other.press("Ctrl+S")
    assert marks(load_project(project).entries[0].contest)[20:] == [[0]]
    assert marks(load_project(copy).entries[0].contest)[20:] == [[1]]
    assert "is open in another window" in user.messages[0]
    assert "has been changed since" in user.messages[1]
    add_ballot(desk, [2])
    desk.press("Ctrl+S")
    assert (len(user.messages), desk.document.modified) == (2, False)


@pytest.mark.parametrize(("answer", "ballots"), [("Cancel", 1), ("Replace their changes", 21)])
def test_a_change_on_disk_is_replaced_only_on_request(desk, project, user, answer, ballots):
    desk.open(project)
    add_ballot(desk, [0])
    save_project(project_of(numbered(2, [[1]])), project)
    user.will_answer(answer)
    desk.press("Ctrl+S")
    assert len(load_project(project).entries[0].contest.ballots) == ballots
    assert desk.document.modified == (answer == "Cancel")


def test_the_prompt_to_save_promises_to_leave_the_source_alone(desk, source, user):
    add_ballot(desk, [0])
    user.will_answer("Save as project…")
    user.will_choose(source)
    desk.menu("File", "Close election")
    assert "ballots.csv, which MinQuota never changes" in user.messages[0]
    assert source.read_text() == SOURCE
    assert len(load_project(f"{source}.minquota").entries[0].contest.ballots) == 4


@pytest.mark.parametrize("later", ["", "0,0\n"])
def test_export_never_replaces_the_source_under_another_name(desk, source, user, later):
    # Where case is ignored this is the source itself. Elsewhere a link makes it so.
    twin = source.with_name("Ballots.csv")
    if not twin.exists():
        twin.symlink_to(source)
    source.write_text(SOURCE + later)
    add_ballot(desk, [0])
    user.will_choose(twin)
    desk.menu("File", "Export ballots…")
    desk.settle()
    assert source.read_text() == SOURCE + later
    assert "never changed" in user.messages[0]


def test_export_does_not_suggest_the_name_of_the_source(desk, source, monkeypatch):
    suggested = []

    def choose(parent, title, name, filters):
        suggested.append(name)
        return "", ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", choose)
    desk.menu("File", "Export ballots…")
    assert not suggested[0].lower().endswith(source.name)


def test_typed_seats_are_undone_in_one_step(desk):
    desk.window.adopt(numbered(15, [[0]]), [])
    seats = desk.solver.form.seats
    before = seats.value()
    desk.type_into(seats, "12")
    assert desk.document.settings.seats == 12
    desk.press("Ctrl+Z")
    assert (desk.document.settings.seats, seats.value()) == (None, before)
    desk.press("Ctrl+Y")
    assert seats.value() == 12


@pytest.mark.parametrize("has_new_ballot", [False, True])
def test_reading_the_file_again_keeps_the_candidate_table(desk, source, user, has_new_ballot):
    table = source.with_name("projects.csv")
    table.write_text("name,cost,elected\nBo,7 EUR,yes\nAda,5 EUR,no\n")
    desk.editor.show_candidates()
    user.will_choose(table)
    desk.click(desk.editor.candidates.load)
    desk.dialog().accept()
    desk.wait_until(lambda: desk.document.contest.has_costs)
    assert (desk.document.change_count, desk.document.settings.costs) == (0, True)
    if has_new_ballot:
        add_ballot(desk, [0])
        user.will_answer("Discard")
    user.messages.clear()
    earlier = desk.document
    desk.warnings.options_wanted.emit()
    desk.dialog().accept()
    desk.wait_until(lambda: desk.document is not earlier)
    contest = desk.document.contest
    assert ([c.cost for c in contest.candidates], contest.currency) == ([5, 7], "EUR")
    assert (desk.document.declared, len(contest.sources)) == ((1,), 2)
    assert (len(contest.ballots), len(user.messages)) == (3, has_new_ballot)


def load_table(desk, user, path, content):
    path.write_text(content, encoding="utf-8")
    desk.editor.show_candidates()
    user.will_choose(path)
    desk.click(desk.editor.candidates.load)
    desk.dialog().accept()


def test_a_table_that_is_loaded_after_edits_is_no_edit_and_keeps_them(desk, source, user, tmp_path):
    add_ballot(desk, [0])
    record, table = desk.document.contest.edits, tmp_path / "projects.csv"
    load_table(desk, user, table, "name,cost,elected\nBo,7 EUR,yes\nAda,5 EUR,no\n")
    desk.wait_until(lambda: desk.document.contest.has_costs)
    contest = desk.document.contest
    assert (marks(contest), contest.edits) == ([[0], [1], [0, 1], [0]], record)
    assert (desk.document.change_count, contest.currency, user.messages) == (1, "EUR", [])
    analysis = analyse(contest, Settings(seats=1, rules=("av",)))
    publish(Project.of(Entry(contest, analysis.settings, analysis)), tmp_path / "public")
    found = verify_report(tmp_path / "public", [source, table])
    assert (found.differences, found.unchecked) == ([], [])


def test_a_table_in_another_currency_than_the_typed_one_is_refused(desk, source, user, tmp_path):
    desk.document.edit(with_details(Edit(""), desk.document.contest, budget=9, currency="PLN"))
    load_table(desk, user, tmp_path / "projects.csv", "name,cost\nBo,7 EUR\nAda,5 EUR\n")
    desk.wait_until(lambda: bool(user.messages))
    assert "is in EUR, but other amounts are in PLN" in user.messages[0]
    assert not desk.document.contest.has_costs


def test_a_loaded_table_names_the_winners_and_a_second_is_an_edit(desk, source, user):
    table = source.with_name("projects.csv")
    table.write_text("name,cost,elected\nBo,7,yes\nAda,5,no\n")
    desk.document.set_settings(replace(desk.document.settings, declared=(0,)))
    desk.editor.show_candidates()
    user.will_choose(table)
    desk.click(desk.editor.candidates.load)
    desk.dialog().accept()
    desk.wait_until(lambda: desk.document.contest.has_costs)
    assert desk.document.declared == (1,)
    table.write_text("name,cost,elected\nBo,8,yes\nAda,5,no\n")
    desk.document.set_locked(False)
    desk.editor.show_candidates()
    user.will_choose(table)
    desk.click(desk.editor.candidates.load)
    assert (desk.document.change_count, len(desk.document.contest.sources)) == (1, 2)
