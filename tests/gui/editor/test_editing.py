from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence

from minquota.editing.fields import ID, PRECINCT_FIELD, WEIGHT, Field, parse_weight, weight_text
from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from minquota_gui.editor import ask_new_election
from tests.elections import company, numbered


def test_a_click_toggles_a_mark_and_the_header_counts_it(desk):
    desk.click(0, 1)
    assert desk.marks()[0] == [0, 1, 4]
    assert desk.model.headerData(1, Qt.Horizontal) == "2. East (approvals: 6, 30%)"
    desk.click(0, 0)
    assert desk.marks()[0] == [1, 4]
    desk.document.undo_stack.setIndex(0)
    assert desk.contest == company()
    assert desk.model.headerData(1, Qt.Horizontal) == "2. East (approvals: 5, 25%)"


def test_a_drag_marks_a_block_in_one_step(desk):
    desk.drag(desk.grid, desk.cell(3, 1), desk.cell(5, 2))
    assert desk.marks()[2:7] == [[0, 6], [0, 1, 2], [0, 1, 2], [1, 2, 4], [1, 5]]
    assert desk.document.undo_stack.count() == 1
    desk.drag(desk.grid, desk.cell(4, 2), desk.cell(3, 0))
    assert desk.marks()[3:5] == [[], []]


def test_escape_calls_a_drag_off_and_selecting_changes_nothing(desk):
    desk.drag(desk.grid, desk.cell(3, 1), desk.cell(5, 2), lambda: desk.press("Esc"))
    desk.click(1, 1, Qt.ShiftModifier)
    desk.click(8, 3, Qt.ControlModifier)
    desk.qtbot.mouseClick(desk.grid.viewport(), Qt.RightButton, pos=desk.cell(9, 0))
    assert not desk.document.modified


def test_marks_by_keyboard(desk):
    desk.press("Space", "Right", "X", "Down", "Shift+Right", "Shift+Down", "1")
    assert desk.marks()[:3] == [[1, 4], [0, 1, 2, 5], [0, 1, 2, 6]]
    desk.press("Shift+Space", "Del")
    assert desk.marks()[2] == []
    desk.press("Ctrl+Space", "0")
    assert desk.contest.tally.approvals[2] == 0


def test_ballots_are_added_duplicated_and_removed(desk):
    desk.open(numbered(3, [[0], [1], [2]]))
    desk.press("Ctrl+B", "Space", "Right", "Space")
    assert desk.marks() == [[0], [1], [2], [0, 1]]
    desk.click_line(0)
    desk.click_line(1, Qt.ShiftModifier)
    desk.press("Ctrl+D")
    assert desk.marks() == [[0], [1], [0], [1], [2], [0, 1]]
    desk.click_line(0)
    desk.click_line(4, Qt.ControlModifier)
    desk.press("Ctrl+Del")
    assert desk.marks() == [[1], [0], [1], [0, 1]]
    desk.press("Ctrl+A", "Ctrl+Del")
    assert desk.shown() == []
    desk.document.undo_stack.setIndex(0)
    assert desk.shown() == [[0], [1], [2]]


def test_undo_shows_what_it_changed(desk):
    desk.open(numbered(3, [[0]] * 500))
    desk.press("Space", "Ctrl+End")
    desk.document.undo_stack.undo()
    assert desk.grid.rowAt(0) == 0


def test_weights_ids_and_precincts_are_typed_into_their_cells(desk):
    desk.show_every_column()
    for field, text in ((ID, "B-17"), (PRECINCT_FIELD, "Old Town"), (WEIGHT, "2,5")):
        desk.click(1, field)
        desk.type(text)
        desk.press("Return")
    ballots = desk.contest.ballots
    assert (ballots.ids[1], ballots.attributes["precinct"][1], ballots.weight(1)) == (
        "B-17",
        "Old Town",
        2.5,
    )
    assert desk.model.index(1, 2).data() == "2.5"
    assert desk.grid.hasFocus()
    desk.document.undo_stack.setIndex(0)
    assert desk.contest == company()


def test_the_weights_have_a_column_only_where_one_differs_from_1(desk):
    assert WEIGHT not in desk.model.columns
    desk.click_line(1)
    desk.will_fill({"Weight": "2"})
    desk.choose("Set weight…")
    assert [desk.model.index(line, 0).data() for line in range(3)] == ["1", "2", "1"]


def test_a_bad_weight_is_refused_once(desk, user):
    desk.show_every_column()
    desk.click(1, WEIGHT)
    desk.type("-3")
    desk.press("Return")
    desk.qtbot.waitUntil(lambda: bool(user.messages))
    assert user.messages == ["“-3” is not a weight. Type a number such as 1, 250 or 0.5."]
    assert not desk.document.modified


def test_a_weight_is_set_for_all_selected_ballots(desk):
    desk.press("Shift+Down")
    desk.will_fill({"Weight": "10"})
    desk.choose("Set weight…")
    assert desk.contest.ballots.weights[:3].tolist() == [10, 10, 1]


@pytest.mark.parametrize("weight", ["0", "1234567", "1.125", "1/3", "0.0000001"])
def test_a_shown_weight_can_be_typed_back(weight):
    assert weight_text(Fraction(weight)) == weight
    assert parse_weight(weight) == Fraction(weight)


@pytest.mark.parametrize("text", ["", "1,000", "1e999999", "1/0", "nan", "1.2.3", "9" * 5000])
def test_doubtful_weights_are_refused(text):
    with pytest.raises(InputError):
        parse_weight(text)


def test_candidates_are_added_renamed_withdrawn_moved_and_removed(desk):
    desk.open(Contest.of(["A", "B", "C"], [[0, 1], [2]]))
    desk.will_fill({"Names": "D\n\nE"})
    desk.choose("Add candidates…")
    desk.will_fill({"Name": "<b>Eve</b>"})
    desk.press("Shift+F2", "Space", "Alt+Left")
    assert desk.contest.names == ("A", "B", "C", "<b>Eve</b>", "D")
    assert "&lt;b&gt;Eve" in desk.model.headerData(3, Qt.Horizontal, Qt.ToolTipRole)
    desk.drag(desk.grid.top, desk.name(0), desk.name(2))
    assert desk.marks() == [[0, 2, 3], [1]]
    desk.will_fill({"New place": 1})
    desk.choose("Move to…")
    desk.click_name(2)
    desk.choose("Withdrawn")
    assert (desk.contest.standing, desk.document.tally.blank) == ((0, 1, 3, 4), 1)
    desk.click_name(0)
    desk.click_name(1, Qt.ShiftModifier)
    desk.choose("Remove candidates")
    assert (desk.contest.names, desk.marks()) == (("C", "<b>Eve</b>", "D"), [[1], [0]])


def test_a_name_that_is_taken_keeps_the_form_open(desk):
    desk.will_fill({"Name": "east"}, faults := [])
    desk.choose("Rename candidate…")
    assert faults == ["There is already a candidate named east."]
    assert not desk.document.modified


def test_title_jurisdiction_and_date(desk):
    desk.will_fill({"Title": "Board", "Jurisdiction": "Leeds", "Date": "1 May"})
    desk.choose("Election details…")
    assert desk.contest == replace(company(), title="Board", jurisdiction="Leeds", date="1 May")
    assert desk.editor.title.text() == "Board · Leeds · 1 May"


def test_a_paper_election_is_keyed_in(desk):
    desk.will_fill({"Title": "Club", "Seats": 2, "Candidates": "Ada\nBen\nCy\nDo"})
    created = ask_new_election(desk.editor)
    assert created.modified
    desk.open(created.contest)
    desk.press("Right")
    desk.choose("Remove candidates")
    assert (desk.contest.title, desk.contest.seats) == ("Club", 2)
    desk.press("Ctrl+K")
    for numbers in ("3 1", "0", "1-3"):
        desk.type(numbers)
        desk.press("Return")
    desk.type("2 4")
    assert desk.contest.names == ("Ada", "Cy", "Do")
    assert desk.marks() == [[0, 2], [], [0, 1, 2]]
    assert desk.editor.ballots.entry.reading.text().startswith("There is no candidate 4")
    desk.press("Backspace")
    assert desk.editor.ballots.entry.reading.text() == "Cy"


def test_undo_in_quick_entry_takes_back_the_last_ballot(desk):
    undo = desk.document.undo_stack.createUndoAction(desk.editor)
    undo.setShortcut(QKeySequence.Undo)
    desk.editor.addAction(undo)
    desk.press("Ctrl+K", "1", "Return")
    assert len(desk.marks()) == 21
    desk.press("Ctrl+Z")
    assert len(desk.marks()) == 20


def test_more_seats_than_candidates_are_refused(desk):
    desk.will_fill({"Seats": 3, "Candidates": "Ada\nBen"}, faults := [])
    assert ask_new_election(desk.editor) is None
    assert faults == ["Seats must be from 1 to the number of candidates, 2; not 3."]


def test_any_attribute_is_shown_typed_filtered_pasted_and_reverted(desk):
    ballots = Ballots.of([[0], [1]], attributes={"<b>R&D": ["yes", "no"], "C0": ["a", "b"]})
    desk.open(start := replace(numbered(2, []), ballots=ballots))
    desk.click(1, Field("attribute", "<b>R&D"))
    desk.key_in("YES")
    desk.press("Ctrl+A", "Ctrl+Shift+C", "Ctrl+V")
    desk.paste("C0\tC1\n1\t1\n")
    assert desk.marks() == [[0], [1], [0], [1], [0, 1]]
    assert desk.contest.ballots.attributes["C0"].tolist() == ["a", "b", "a", "b", ""]
    desk.will_fill({"<b>R&D": "yes"})
    desk.press("Ctrl+Shift+F")
    assert desk.shown() == [[0], [1], [2], [3]]
    desk.choose("List of changes")
    assert desk.editor.changes.changes.texts()[1][1] == "<b>R&D: from “no” to “YES”."
    desk.document.undo_stack.setIndex(0)
    assert desk.contest == start
