import gc
import random
import threading
import weakref
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from minquota.domains import Structure, arrange
from minquota.editing.fields import WEIGHT
from minquota.editing.lines import BallotFilter
from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from minquota_gui import theme
from minquota_gui.editor.ballots import viewpoint
from minquota_gui.editor.ballots.model import BallotModel
from tests.core.editing.random_edits import random_edit, random_election
from tests.elections import numbered


@pytest.fixture(params=["at once", "in the background"])
def settle(request, desk, monkeypatch):
    if request.param == "in the background":
        monkeypatch.setattr(viewpoint, "_QUICK_BALLOTS", 0)
    return lambda: desk.qtbot.waitUntil(lambda: not desk.editor.ballots.viewpoint.runner.busy)


def click(desk, button):
    desk.qtbot.mouseClick(button, Qt.LeftButton)


def colour_of(desk, line, column):
    return (
        desk.grid.viewport()
        .grab()
        .toImage()
        .pixelColor(desk.cell(line, column) + QPoint(12, 0))
        .name()
    )


def structure(desk):
    desk.qtbot.waitUntil(lambda: desk.editor.ballots.patterns.arrangement is not None)
    return desk.editor.ballots.patterns.arrangement.structure


def test_a_filter_hides_ballots_and_edits_reach_the_right_ones(desk, settle):
    desk.will_fill({"Approve all of": [4], "Approve none of": [0]})
    desk.press("Ctrl+Shift+F")
    settle()
    assert desk.shown() == [[5], [10], [15]]
    assert desk.editor.ballots.banners.of_filter.label.text().startswith("Ballots shown: 3 of 20.")
    desk.click(1, 4)
    assert (desk.marks()[10], desk.shown()) == ([2], [[5], [10], [15]])
    click(desk, desk.editor.ballots.banners.reapply)
    settle()
    assert desk.shown() == [[5], [15]]
    click(desk, desk.editor.ballots.banners.reset)
    assert len(desk.shown()) == 20
    assert desk.editor.ballots.banners.isHidden()


def test_identical_ballots_share_a_row_and_are_edited_together(desk, settle):
    desk.open(numbered(2, [[0], [1], [0], [0]], [1, 1, 2, 4]))
    desk.click(2, 1)
    desk.click(2, 1)
    desk.press("Ctrl+G")
    settle()
    assert desk.shown() == [[0, 2, 3], [1]]
    assert (desk.model.line_label(0), desk.model.index(0, 0).data()) == ("3 ×", "7")
    desk.click(0, 1)
    assert desk.marks() == [[0, 1], [1], [0, 1], [0, 1]]
    desk.document.undo_stack.setIndex(1)
    assert sorted(desk.shown()) == [[0, 3], [1], [2]]


def test_a_filter_goes_with_its_candidate(desk):
    desk.choose("Show only their supporters")
    assert len(desk.shown()) == 5
    desk.choose("Remove candidates")
    assert len(desk.shown()) == 20


def test_half_typed_text_never_lands_on_another_ballot(desk):
    desk.show_every_column()
    desk.click(0, WEIGHT)
    desk.type("7")
    everyone = np.arange(20)[::-1]
    desk.editor.ballots.viewpoint.set_spotlight(
        viewpoint.Spotlight("Reversed", everyone, (0,), alone=True)
    )
    desk.grid.go_to(3)
    assert desk.contest.ballots.weight(19) == 1


def test_an_edit_during_grouping_is_not_missed(desk, monkeypatch):
    monkeypatch.setattr(viewpoint, "_QUICK_BALLOTS", 0)
    desk.open(numbered(2, [[0], [1], [0]]))
    desk.choose("Identical ballots as one row")
    desk.choose("Remove ballots")
    desk.qtbot.waitUntil(lambda: desk.model.lines.grouped)
    assert desk.shown() == [[0], [1]]


@pytest.mark.qt_log_ignore("This plugin does not support", extend=True)  # pop-ups, offscreen
def test_a_candidate_is_found_without_accents_or_by_number(desk):
    desk.open(Contest.of([f"Zieleń na ulicy {n}a" for n in range(199)] + ["Łąki kwietne"], [[0]]))
    for typed, found in (("kwiet laki", 199), ("120", 119)):
        desk.press("Ctrl+F")
        desk.type(typed)
        desk.qtbot.keyClick(desk.editor.ballots.finder.offers.popup(), Qt.Key_Return)
        assert desk.grid.chosen_candidates() == [found]
        assert desk.grid.viewport().rect().contains(desk.cell(0, found))
        assert desk.contest.names[found] in desk.editor.ballots.entry.reading.text()
    assert not desk.document.modified


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_marks_and_highlights_are_painted(desk, scheme, request):
    if scheme == "dark":
        request.getfixturevalue("dark")
    desk.editor.highlight([3, 4], [0], "2 voters approve <North>")
    colours = theme.colours()
    assert colour_of(desk, 4, 0) == colours.warning
    assert colour_of(desk, 4, 1) == colours.warning_soft
    assert colour_of(desk, 2, 0) == colours.accent_soft
    assert colour_of(desk, 2, 1) == colours.surface
    side = desk.grid.side.viewport().grab().toImage()
    pointers = [side.pixelColor(6, desk.cell(line, 0).y()).name() for line in range(6)]
    assert [line for line in range(6) if pointers[line] == colours.warning] == [3, 4]
    assert desk.model.headerData(3, Qt.Vertical) == "Ballot 4 (highlighted): 1"
    desk.editor.clear_highlight()
    assert colour_of(desk, 4, 0) == colours.accent_soft


def test_a_group_among_many_ballots_is_shown_alone_and_follows_edits(desk):
    desk.open(numbered(200, [[5]] * 700 + [[150, 180]] * 2))
    desk.editor.highlight([700, 701], [180], "Two voters")
    assert desk.shown() == [[700], [701]]
    assert desk.model.columns[:2] == (180, 150)
    click(desk, desk.editor.ballots.banners.alone)
    assert desk.grid.viewport().rect().contains(desk.cell(700, 180))
    click(desk, desk.editor.lock)
    desk.grid.setFocus()
    desk.press("Up", "Ctrl+Del")
    assert desk.model.lit_rows.nonzero()[0].tolist() == [699, 700]
    assert desk.editor.ballots.banners.outdated.isVisible()


def test_structure_is_found_again_after_an_edit(desk):
    desk.open(numbered(3, [[0, 1], [2], [0, 1]]))
    assert structure(desk) == Structure(True, True, True)
    desk.click(1, 1)
    assert desk.editor.ballots.patterns.arrangement is None
    assert structure(desk) == Structure(False, True, True)
    assert desk.editor.ballots.patterns.text() == "Patterns (2)"


def test_a_structure_found_for_earlier_ballots_is_never_shown(desk, monkeypatch):
    started, edited = threading.Event(), threading.Event()

    def slowly(contest, task):
        started.set()
        edited.wait(30)
        return arrange(contest)

    monkeypatch.setattr("minquota_gui.editor.ballots.patterns.arrange", slowly)
    desk.open(numbered(3, [[0, 1], [2], [0, 1]]))
    desk.qtbot.waitUntil(started.is_set)
    desk.click(1, 1)
    edited.set()
    assert not structure(desk).party_list


def test_one_click_shows_the_intervals(desk):
    desk.open(numbered(4, [[0, 3], [1, 2], [3, 1], [2]]))
    structure(desk)
    for domain in ("voter_interval", "candidate_interval"):
        desk.editor.ballots.patterns.entries[domain].trigger()
        cells = [[desk.model.index(i, j).data() or " " for j in range(4)] for i in range(4)]
        runs = zip(*cells, strict=True) if domain == "voter_interval" else cells
        assert [len("".join(run).split()) for run in runs] == [1, 1, 1, 1]
    assert not desk.document.modified


def test_one_click_shows_the_ballots_that_prevent_a_structure(desk):
    desk.open(numbered(5, [[4], [0, 1], [3], [1, 2], [0, 2]]))
    structure(desk)
    desk.editor.ballots.patterns.entries["candidate_interval"].trigger()
    assert sorted(desk.shown()) == [[1], [3], [4]]
    assert set(desk.model.columns) == {0, 1, 2}
    click(desk, desk.editor.ballots.banners.dismiss)
    assert len(desk.shown()) == 5


def test_painting_and_selecting_never_ask_the_model_cell_by_cell(desk, monkeypatch):
    calls = []

    def counting(method):
        return lambda *arguments: calls.append(method) or method(*arguments)

    for name in ("data", "flags", "headerData"):
        monkeypatch.setattr(BallotModel, name, counting(getattr(BallotModel, name)))
    desk = type(desk)(desk.qtbot)
    desk.qtbot.addWidget(desk.editor)
    desk.open(numbered(200, [[3]] * 5000))
    calls.clear()
    desk.press("PgDown", "Ctrl+A")
    desk.click_name(3, Qt.ControlModifier)
    desk.editor.grab()
    desk.editor.shutdown()
    assert 0 < len(calls) < 100


@pytest.mark.parametrize("seed", range(6))
def test_the_grid_stays_true_through_any_run_of_edits_and_their_undoing(desk, qtmodeltester, seed):
    dice = random.Random(seed)
    desk.open(start := random_election(dice))
    view, stack = desk.editor.ballots.viewpoint, desk.document.undo_stack
    for _ in range(25):
        ballots = len(desk.contest.ballots)
        dice.choice(
            [
                lambda: view.set_grouped(not view.grouped),
                lambda: view.set_filter(BallotFilter(fewest_marks=dice.randrange(2))),
                lambda: desk.editor.highlight(range(0, ballots, 2), [], "Some"),  # noqa: B023
                stack.undo,
                stack.redo,
            ]
        )()
        desk.document.edit(random_edit(dice, desk.contest)[0])
        desk.editor.grab()
        assert desk.document.tally == replace(desk.contest).tally
        for line, rows in enumerate(desk.shown()):
            ticks = [
                c
                for n, c in enumerate(desk.model.columns)
                if isinstance(c, int) and desk.model.index(line, n).data()
            ]
            assert all(desk.marks()[row] == sorted(ticks) for row in rows)
    qtmodeltester.check(desk.model)
    stack.setIndex(0)
    assert desk.contest == start


def test_tab_reaches_everything_and_everything_has_a_name(desk):
    desk.open(
        replace(desk.contest, ballots=Ballots.of([[0], [1]], attributes={"precinct": ["a", "b"]}))
    )
    desk.editor.highlight([0], [0], "One")
    structure(desk)
    reached = set()
    for _ in range(20):
        desk.press("Tab")
        reached.add(QApplication.focusWidget())
    controls = [w for kind in (QAbstractButton, QLineEdit) for w in desk.editor.findChildren(kind)]
    wanted = {w for w in controls if w.isVisible() and w.parent() is not desk.grid} | {desk.grid}
    wanted.add(desk.editor.tabs)
    assert reached == wanted
    assert all(widget.accessibleName() or widget.text() for widget in wanted)


def test_nothing_acts_on_a_selection_that_is_out_of_sight(desk):
    desk.editor.hide()
    enabled = {a.text() for a in desk.editor.ballots.findChildren(QAction) if a.isEnabled()}
    assert "&Add ballot" in enabled
    assert not enabled & {"&Remove ballots", "Re&move candidates", "Cu&t", "&Paste"}


def test_an_edited_election_is_freed_once_another_is_open(desk):
    desk.press("Space", "Ctrl+B")
    structure(desk)
    ballots = weakref.ref(desk.contest.ballots)
    desk.open(numbered(1, [[0]]))
    gc.collect()
    assert ballots() is None


def test_names_without_spaces_wrap_instead_of_being_cut(desk):
    depths = []
    for gap in " _-":
        names = [f"Margarethe{gap}Holmqvist{number}" for number in range(9)]
        desk.open(Contest.of(names, [[0]]))
        depths.append(desk.grid.top.sizeHint().height())
    assert depths == [depths[0]] * 3


def test_names_stand_on_end_only_when_their_words_do_not_fit(desk):
    widths = []
    for name in ("Ada de Wit {}", "Wolfeschlegelsteinhausen {}"):
        desk.open(Contest.of([name.format(number) for number in range(15)], [[0]]))
        widths.append(desk.grid.top.length())
    assert widths[0] > 0.9 * desk.grid.viewport().width() > widths[1]
