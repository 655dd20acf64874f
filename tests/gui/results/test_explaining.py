"""A candidate's page, its letters, and the count step by step."""

import time

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from minquota.analysis import TurningPointsOf
from minquota.analysis.explanations import real_losers, turning_points_in
from minquota_gui.examples import TOWN_BUDGET
from minquota_gui.reporting.targets import WrittenDialog
from minquota_gui.widgets.drawing import Drawing


@pytest.fixture
def town(desk):
    desk.open_example(TOWN_BUDGET)
    desk.analyse()
    return desk


def click_name(desk, table, name):
    rows = table.texts()[1:]
    row = next(place for place, cells in enumerate(rows) if name in cells)
    index = table.model().index(row, rows[row].index(name))
    table.scrollTo(index)
    desk.click(table.viewport(), table.visualRect(index).center())
    return worked_out(desk)


def worked_out(desk):
    pane = desk.pages.candidate
    assert pane.isVisible()
    desk.wait_until(lambda: pane.story.words() and not pane.stop_button.isVisible())
    return pane


def test_a_click_on_a_name_tells_why_and_the_figures_join_the_analysis(analysed):
    pane = click_name(analysed, analysed.pages.verdict.table, "Sales")
    assert pane.story.words().startswith("“Sales” received 4 votes, and was not elected.")
    assert "With 2 more voters" in pane.needs.words()
    # One more would make a tie, which is lost only by its order.
    assert "Ties go to whichever is listed first" in pane.needs.words()
    [found] = turning_points_in(analysed.document.analysis).values()
    assert found.more_votes == 2
    assert not analysed.document.stale
    analysed.click(pane.copy_button)
    assert "With 2 more voters" in QApplication.clipboard().text()


def test_reading_a_page_leaves_a_saved_project_unchanged(analysed, user, tmp_path):
    user.will_choose(tmp_path / "council.minquota")
    analysed.press("Ctrl+S")
    analysed.wait_until(lambda: analysed.election.path)
    click_name(analysed, analysed.pages.verdict.table, "Sales")
    assert turning_points_in(analysed.document.analysis)
    assert not analysed.election.modified


def test_enter_on_a_row_and_a_click_on_a_bar_open_the_page(analysed):
    table = analysed.show(analysed.pages.elected).table
    analysed.tab_to(table)
    analysed.press("Down", "Return")
    pane = worked_out(analysed)
    assert "“East site” received 5 votes, and was elected" in pane.story.words()
    chart = pane.findChild(Drawing)
    line = chart.height() // (len(chart.block.bars) + 1)
    analysed.click(chart, QPoint(50, line + line // 2))
    assert "“North site” received" in worked_out(analysed).story.words()


def test_a_name_in_a_sentence_is_a_link(analysed):
    parts = analysed.show(analysed.pages.group).text.parts
    text = next(part for part in parts if 'href="3"' in part.text())
    text.linkActivated.emit("3")
    assert worked_out(analysed).story.words().startswith("“West site”")


def test_the_story_does_not_wait_and_the_work_can_be_stopped(analysed, monkeypatch):
    def endless(_query, _problem, task, outcome):
        while True:
            task.check()
            time.sleep(0.01)

    with monkeypatch.context() as slow:
        slow.setattr(TurningPointsOf, "_find", endless)
        analysed.results.show_candidate(5)
        pane = analysed.pages.candidate
        analysed.wait_until(pane.progress.isVisible)
        assert "was not elected" in pane.story.words()
        analysed.click(pane.stop_button)
    assert "not worked out" in pane.status.text()
    assert not pane.needs.words()
    analysed.click(pane.stop_button)
    assert "more voters" in worked_out(analysed).needs.words()


def test_letters_in_polish_to_all_who_lost(town, user, tmp_path):
    town.show(town.pages.candidate)
    town.click(worked_out(town).letters_button)
    dialog = town.dialog()
    town.click(dialog.to_all)
    town.pick(dialog.language, "Polski")
    town.type_into(dialog.signed_by, "Anna Nowak")
    user.will_choose(tmp_path / "letters.pdf")
    town.click(dialog.write_button)
    town.wait_until(lambda: town.window.findChild(WrittenDialog))
    analysis = town.document.analysis
    pages = [page.extract_text() for page in PdfReader(tmp_path / "letters.pdf").pages]
    assert len(pages) == len(real_losers(analysis)) == len(turning_points_in(analysis))
    assert all("Szanowni Państwo" in page and "Anna Nowak" in page for page in pages)


def test_the_count_goes_forward_and_back_by_mouse_and_keyboard(analysed):
    pane = analysed.show(analysed.pages.steps)
    analysed.pick(pane.rules, "Sequential Phragmén")
    assert (pane.place.text(), pane.back_button.isEnabled()) == ("Round 1 of 3", False)
    assert "“North site” is elected." in pane.step.words()
    analysed.click(pane.next_button)
    assert "“East site” is elected." in pane.step.words()
    analysed.wait_until(lambda: len(pane.step.findChildren(Drawing)) > 1)
    rivals = pane.step.parts[1].block
    assert "lowest wins" in rivals.title
    assert [bar.label for bar in rivals.bars[:2]] == ["✓ 0.2", "0.2"]
    analysed.press("End")
    assert (pane.place.text(), pane.next_button.isEnabled()) == ("The end of the count", False)
    analysed.press("Left")
    assert pane.place.text() == "Round 3 of 3"
    analysed.click(pane.back_button)
    assert pane.place.text() == "Round 2 of 3"


def test_a_rule_that_strikes_out_has_its_steps_too(desk):
    desk.open_example()
    desk.solver.form.change(rules=("revseqpav",))
    desk.analyse()
    pane = desk.show(desk.pages.steps)
    assert pane.place.text() == "Round 1 of 4"
    assert "is struck out" in pane.step.words()
    assert [bar.label for bar in pane.step.parts[-1].block.bars] == ["0", "1", "6"]
    desk.click(pane.next_button)
    desk.press("End")
    assert pane.step.words().startswith("It elects")
