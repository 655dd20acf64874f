import multiprocessing
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint

from minquota.analysis import State, drawn_tie_order
from minquota.analysis.searches import Searches
from minquota.model.contest import Contest
from minquota.rules import RULES
from minquota.runtime.workers import WorkerDied
from minquota.wording import names
from minquota_gui.widgets.table import Table
from tests.elections import company, numbered, tangled


def elected(desk, rule):
    return desk.document.analysis.committee(rule).members


def test_unknown_seats_are_asked_for(desk, user):
    desk.window.adopt(company(seats=None), [])
    desk.analyse()
    desk.click(desk.solver.form.seats.lineEdit())
    assert "number of seats" in user.messages[0]
    desk.press("2", "Return")
    desk.settle()
    assert elected(desk, "av") == (0, 1)


@pytest.mark.parametrize("seats", ["0", "8"])
def test_impossible_seats_get_a_message_and_the_results_stay(analysed, user, seats):
    before = analysed.document.analysis
    analysed.type_into(analysed.solver.form.seats, seats)
    analysed.analyse()
    assert "from 1 to" in user.messages[0]
    assert "7" in user.messages[0]
    assert analysed.document.analysis is before
    assert analysed.results.stale_notice.isVisible()


def test_the_declared_result_is_picked_and_sets_the_seats(desk):
    desk.window.adopt(company(), [])
    desk.click(desk.solver.form.declared.button)
    dialog = desk.dialog()
    for place, x in ((0, 12), (6, 80)):  # on the box, and on the name
        middle = dialog.list.visualItemRect(dialog.list.item(place)).center()
        desk.click(dialog.list.viewport(), QPoint(x, middle.y()))
    assert "seats will be set to 2" in dialog.count.text()
    desk.confirm(dialog)
    assert desk.solver.form.declared.value.text() == "North, Clerks"
    desk.analyse()
    assert desk.figures()["Declared result"] == "0.400"


def test_the_files_declared_result_can_be_set_aside(desk):
    desk.open_example()
    desk.menu("Analysis", "Declared result…")
    desk.click((dialog := desk.dialog()).none_button)
    desk.confirm(dialog)
    desk.analyse()
    assert "Declared result" not in desk.figures()
    assert "is set aside" in desk.show(desk.pages.verdict).banner.basis.words()


def test_rules_and_standards_are_chosen(desk):
    desk.open_example()
    form = desk.solver.form
    assert not form.rules.isVisible()
    assert not form.time_limit.isVisible()
    desk.click(form.more.button)
    for control in (form.rules.boxes["cc"], form.rules.more.button, form.rules.boxes["gjcr"]):
        desk.click(control)
    desk.click(form.more.standards["ejr+"])
    desk.type_into(form.time_limit, "7")
    desk.analyse()
    assert RULES["gjcr"].name in desk.figures()
    assert RULES["cc"].name not in desk.figures()
    assert "Best possible (EJR)" in desk.figures()
    assert desk.document.analysis.settings.total_time == 7


def test_blank_ballots_can_be_left_out(desk):
    desk.window.adopt(numbered(2, [[0], [1], []], [4, 2, 4], seats=1), [])
    desk.analyse()
    assert desk.figures()["Most approvals"] == "0.200"
    desk.click(desk.solver.form.more.button)
    desk.click(desk.solver.form.more.count_blank)
    assert desk.document.stale
    desk.analyse()
    assert desk.figures()["Most approvals"] == "0.333"


def test_ties_follow_an_order_that_is_given_or_drawn(desk):
    desk.open_example()
    desk.menu("Analysis", "Tie order…")
    desk.click((dialog := desk.dialog()).by_hand)
    for _ in range(3):
        desk.click(dialog.list.down_button)
    desk.confirm(dialog)
    desk.analyse()
    assert elected(desk, "av") == (1, 2, 3)

    desk.menu("Analysis", "Tie order…")
    desk.click((dialog := desk.dialog()).by_seed)
    desk.type_into(dialog.seed, "2024")
    shown = [dialog.list.item(place).text() for place in range(7)]
    desk.confirm(dialog)
    desk.analyse()
    assert desk.document.analysis.settings.tie_order == drawn_tie_order(7, 2024)
    assert shown == [desk.document.contest.names[c] for c in drawn_tie_order(7, 2024)]


def test_each_search_ends_with_its_proof_and_then_leaves_the_side_bar(analysed):
    assert not analysed.solver.progress.isVisible()
    table = analysed.show(analysed.pages.comparison).chosen.findChild(Table)
    assert [row[-2:] for row in table.texts()[1:]] == [
        ["0.300", "certified"],
        ["0.300", "certified"],
        ["0.375", "certified"],
    ]
    assert analysed.solver.form.rules.statuses["pav"].text() == ""


@pytest.fixture
def searching(desk):
    """In the middle of a search that would take far longer than any test."""
    desk.window.adopt(tangled(1, 120, 3000, 20), [])
    desk.click(desk.solver.form.more.button)
    for rule in ("pav", "cc"):
        desk.click(desk.solver.form.rules.boxes[rule])
    desk.click(desk.solver.analyse_button)
    desk.wait_until(lambda: desk.results.viewpoint and len(desk.document.analysis.best) == 3)
    return desk


def test_bounds_show_while_it_runs_and_stop_keeps_them(searching):
    status = searching.solver.progress.searches["jr"].status
    assert searching.solver.runner.busy
    assert "–" in status.text()
    assert searching.solver.clock.text.text().endswith("seconds left")
    assert "analysing" in searching.window.windowTitle()
    searching.click(searching.solver.stop_button)
    searching.settle()
    assert status.text().endswith("not proven")
    assert status.isVisible()
    assert not searching.solver.clock.isVisible()
    assert {"Most approvals", "Best found (EJR+)"} <= set(searching.figures())
    assert not searching.solver.stop_button.isEnabled()


def test_a_stopped_search_goes_on_and_can_be_exported_meanwhile(searching, user, tmp_path):
    solver, report = searching.solver, tmp_path / "so-far.pdf"
    assert not solver.more_button.isVisible()
    searching.click(solver.stop_button)
    searching.settle()
    before, seen = searching.document.analysis.optimum["jr"], []
    searching.document.analysis_changed.connect(lambda: seen.append(searching.document.analysis))
    searching.click(solver.more_button)
    assert solver.clock.isVisible()

    user.will_answer("Export these results")
    searching.press("Ctrl+E")
    user.will_choose(report)
    searching.click(searching.dialog().export_button)
    searching.wait_until(lambda: report.exists() and seen)
    assert "not proven" in " ".join(page.extract_text() for page in PdfReader(report).pages)
    for found in (analysis.optimum["jr"] for analysis in seen):
        assert before.lower_bound <= found.lower_bound <= found.alpha <= before.alpha


def test_nothing_is_left_to_search_once_all_is_proven(analysed):
    assert not analysed.solver.more_button.isVisible()


def test_closing_during_a_run_leaves_nothing_behind(searching):
    assert searching.window.close()
    assert not searching.solver.runner.busy
    assert not multiprocessing.active_children()


def test_results_that_were_saved_midway_reopen_as_stopped(searching, user, tmp_path):
    user.will_choose(tmp_path / "midway.minquota")
    searching.press("Ctrl+S")
    user.will_answer("Discard")
    searching.open(tmp_path / "midway.minquota")
    assert searching.solver.progress.searches["jr"].status.text().endswith("not proven")


def test_a_run_never_reaches_the_next_election(searching):
    searching.open_example()
    searching.solver.runner.close()
    searching.settle()
    assert searching.document.analysis is None


def test_a_failing_rule_shows_a_message_and_ends_the_run(desk, user, monkeypatch):
    def broken(*_):
        raise ZeroDivisionError("no seats")

    monkeypatch.setitem(RULES, "cc", replace(RULES["cc"], count=broken))
    desk.open_example()
    desk.analyse()
    assert "no seats" in user.crashes.pop()
    assert State.RUNNING not in {step.state for step in desk.document.analysis.steps}
    assert desk.figures()["Declared result"] == "0.750"


def test_a_winner_is_found_without_accents_and_ticked_by_enter(desk):
    desk.window.adopt(Contest.of(["Ada", "Łódź"], [[0], [0], [1]]), [])
    desk.click(desk.solver.form.declared.button)
    desk.type_into((dialog := desk.dialog()).search, "lodz")
    desk.press("Return")
    assert (dialog.isVisible(), dialog.members()) == (True, (1,))
    desk.press("Return")
    assert desk.document.settings.declared == (1,)


def test_after_a_worker_has_died_twice_it_says_what_is_missing(desk, monkeypatch):
    def die(*_arguments):
        raise WorkerDied

    monkeypatch.setattr(Searches, "give_each_a_turn", die)
    desk.window.adopt(tangled(1, 12, 300, 4), [])
    desk.analyse()
    failed = [step for step in desk.document.analysis.steps if step.state == State.FAILED]
    assert desk.warnings.isVisible()
    assert names.step_name(failed[0].id) in desk.warnings.text.toPlainText()
    status = desk.solver.progress.searches["jr"].status.text()
    assert status.endswith(names.state_name(State.FAILED))
    assert "Most approvals" in desk.figures()
    assert desk.solver.more_button.isVisible()
