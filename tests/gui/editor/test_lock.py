from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from minquota.editing.fields import WEIGHT
from minquota.editing.lines import BallotFilter
from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from minquota_gui.document import Document
from tests.elections import company, numbered


def test_only_an_election_with_no_ballots_starts_unlocked():
    assert (Document(company()).locked, Document(numbered(2, [])).locked) == (True, False)


def test_the_locked_grid_only_selects_and_says_why(desk, user):
    desk.open(company(), locked=True)
    desk.drag(desk.grid, desk.cell(3, 1), desk.cell(5, 2))
    assert desk.grid.chosen_candidates() == [1, 2]
    desk.press("Space", "Del")
    desk.show_every_column()
    desk.click(1, WEIGHT)
    desk.key_in("7")
    assert "locked" in desk.editor.ballots.entry.reading.text()
    assert (desk.contest, user.messages) == (company(), [])
    desk.push(desk.editor.lock)
    desk.click(0, 1)
    assert desk.marks()[0] == [0, 1, 4]


@pytest.mark.parametrize("keys", ["Ctrl+B", "Ctrl+D", "Ctrl+Del", "Ctrl+X", "Ctrl+V", "Alt+Right"])
def test_a_command_asks_before_it_unlocks(desk, user, keys):
    desk.open(company(), locked=True)
    desk.paste("0", keys)
    assert (desk.contest, desk.document.locked, len(user.messages)) == (company(), True, 1)
    user.will_answer("Unlock")
    desk.paste("0", keys)
    assert (desk.document.change_count, desk.document.locked) == (1, False)


def test_a_double_click_and_a_slipping_click_each_change_one_mark(desk):
    desk.open(numbered(3, [[]] * 3))
    desk.double_click(desk.grid, desk.cell(0, 1))
    edge = QPoint(desk.cell(1, 0).x(), desk.grid.rowViewportPosition(2) - 1)
    desk.drag(desk.grid, edge, edge + QPoint(0, 3))
    assert (desk.marks(), desk.document.undo_stack.count()) == ([[1], [0], []], 2)


@pytest.mark.parametrize("view", ["all", "group", "filter", "identical"])
def test_the_grid_never_moves_under_the_pointer(desk, view):
    desk.open(numbered(40, [[0, 1]] * 999 + [[2, row % 30 + 3] for row in range(100)]))
    viewpoint = desk.editor.ballots.viewpoint
    if view == "group":
        desk.editor.highlight(range(999, 1099), [2], "A long caption that fills its line. " * 3)
        desk.document.set_locked(False)
    elif view == "filter":
        viewpoint.set_filter(BallotFilter(approves=(2,)))
    elif view == "identical":
        viewpoint.set_grouped(True)
    before, area = desk.layout(), desk.grid.viewport().rect()
    for point in (desk.cell(1, 0), area.bottomRight() - QPoint(1, 1)):
        desk.qtbot.mouseClick(desk.grid.viewport(), Qt.LeftButton, pos=point)
        assert desk.layout() == before
    desk.qtbot.wait(5)
    assert (desk.layout(), desk.document.undo_stack.count()) == (before, 2)


def test_a_groups_totals_stand_in_the_column_heads(desk):
    ballots = Ballots.of([[0, 1], [0], [1], [1]], [2, 3, 1, 1])
    desk.open(replace(Contest.of("AB", []), ballots=ballots))
    plain = desk.grid.top.height()
    desk.editor.highlight([0, 1], [0], "Five voters")
    assert desk.model.describe_column(1) == "2. B (approvals: 2 in this group, 4 in all)"
    assert desk.grid.top.height() > plain
    desk.editor.clear_highlight()
    assert desk.model.describe_column(1) == "2. B (approvals: 4, 57.1%)"


def test_every_page_fits_beside_the_settings_on_a_small_screen(desk):
    desk.open(replace(numbered(200, [[0]] * 50), title="Long " * 50, expected_papers=10**6))
    desk.editor.highlight([0], [0], "A long caption. " * 10)
    desk.push(desk.editor.lock)
    desk.press("Ctrl+K", "Return")
    needed = desk.editor.minimumSizeHint()
    assert needed.width() <= 740
    assert needed.height() <= 470
