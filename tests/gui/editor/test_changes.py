import pytest
from PySide6.QtCore import QPoint, Qt

from minquota.editing.fields import WEIGHT
from minquota.model.contest import Contest
from minquota_gui import theme

START = Contest.of(["Ada", "Bo", "Cy"], [[0], [1], [0, 2], [2]])


@pytest.fixture
def page(desk):
    desk.open(START)
    desk.click(0, 1)
    desk.click(0, 0)
    desk.show_every_column()
    desk.click(1, WEIGHT)
    desk.key_in("3")
    desk.show_every_column()
    desk.click_line(2)
    desk.press("Ctrl+Del", "Ctrl+K")
    desk.key_in("3")
    desk.choose("List of changes")
    desk.push(desk.editor.lock)
    return desk.editor.changes


def point(page, row, column):
    return page.changes.visualRect(page.changes.model().index(row, column)).center()


def is_flagged(desk, line, column):
    box = desk.grid.visualRect(desk.model.index(line, desk.model.columns.index(column)))
    picture = desk.grid.viewport().grab().toImage()
    return picture.pixelColor(box.topRight() + QPoint(-3, 3)).name() == theme.colours().bad


def test_each_change_is_listed_with_what_it_did_to_the_totals(desk, page):
    assert desk.editor.tabs.tabText(2) == "Changes (4)"
    assert [row[:2] for row in page.changes.texts()[1:]] == [
        ["Ballot 1", "Now marked: Bo. No longer marked: Ada."],
        ["Ballot 2", "Weight: from “1” to “3”."],
        ["Former ballot 3", "Removed. It had marks for Ada, Cy."],
        ["Ballot 4", "Added, with marks for Cy."],
    ]
    assert page.totals.texts()[1:] == [["Ada", "2", "0", "−2"], ["Bo", "1", "4", "+3"]]
    assert str(desk.contest.edits[-1]) == "The edits took the approvals of Bo from 1 to 4."


def test_a_change_leads_to_its_cells_and_they_are_flagged(desk, page):
    desk.double_click(page.changes, point(page, 0, 1))
    assert desk.grid.isVisible()
    assert desk.grid.currentIndex().row() == 0
    cells = [(line, column) for line in range(4) for column in desk.model.columns]
    flagged = [cell for cell in cells if is_flagged(desk, *cell)]
    assert flagged == [(0, 0), (0, 1), (1, WEIGHT)]
    assert desk.model.headerData(3, Qt.Vertical) == "Ballot 4 (added): 3"


def test_a_revert_takes_back_one_change_even_on_a_double_click(desk, page):
    desk.double_click(page.changes, point(page, 2, 2))
    assert desk.marks() == [[1], [1], [0, 2], [2], [2]]
    desk.press("Ctrl+Home", "Space")
    desk.choose("List of changes")
    desk.press("Del")
    assert desk.marks() == [[0], [1], [0, 2], [2], [2]]
    desk.document.undo_stack.undo()
    assert desk.document.change_count == 3


def test_reverting_all_gives_the_election_as_it_was_read(desk, page, user):
    edited = desk.contest
    user.will_answer("Revert all")
    desk.push(page.revert_all)
    assert (desk.contest, page.changes.texts()[1:]) == (START, [])
    desk.document.undo_stack.undo()
    assert (desk.contest, desk.document.change_count) == (edited, 4)
