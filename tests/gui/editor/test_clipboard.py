from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from tests.elections import numbered


def test_a_block_is_cut_and_pasted_elsewhere(desk):
    desk.open(numbered(3, [[0], [1], []]))
    desk.press("Shift+Right", "Shift+Down", "Ctrl+X")
    assert QApplication.clipboard().text() == "1\t0\n0\t1\n"
    desk.press("Down", "Ctrl+V")
    assert desk.marks() == [[], [], [1], [2]]
    desk.document.undo_stack.undo()
    assert desk.marks() == [[], [], []]


def test_a_whole_table_goes_to_a_spreadsheet_as_text_and_comes_back(desk):
    ballots = Ballots.of(
        [[0], [1, 2]], [Fraction(9, 8), 1000], ["=1+1", "7"], {"precinct": ['a\t"b"', ""]}
    )
    original = replace(Contest.of(["=SUM(A1)", "0", "Łoś"], []), ballots=ballots)
    desk.open(original)
    desk.press("Ctrl+A", "Ctrl+Shift+C")
    assert QApplication.clipboard().text().splitlines()[:2] == [
        "Ballot id\tPrecinct\tWeight\t'=SUM(A1)\t0\tŁoś",
        '\'=1+1\t"a\t""b"""\t1.125\t1\t0\t0',
    ]
    desk.open(Contest.of([], []))
    desk.press("Ctrl+V")
    assert (desk.contest.names, desk.contest.ballots) == (original.names, ballots)
    desk.document.undo_stack.undo()
    assert desk.contest == Contest.of([], [])


def test_headings_place_the_columns_and_add_ballots(desk):
    desk.open(numbered(3, [[0]]))
    desk.paste("c2\tWeight\t C1\r\nx\t2\t\r\nno\t0,5\tYES\r\n")
    assert desk.marks() == [[0], [2], [1]]
    assert desk.contest.tally.approvals == (1, 0.5, 2)


def test_a_ballot_is_not_mistaken_for_the_names_of_numbered_candidates(desk):
    desk.open(Contest.of("0123", [[3]]))
    desk.click_line(0)
    desk.paste("1\t0\n")
    assert desk.marks() == [[0, 3]]


def test_paste_as_new_ballots_keeps_empty_rows(desk):
    desk.open(numbered(2, [[0]]))
    desk.paste("\tx\n\t\n", "Ctrl+Shift+V")
    assert desk.marks() == [[0], [1], []]


def test_paste_follows_the_rows_and_columns_in_view(desk):
    desk.open(numbered(3, [[0], [2], [0], [2]]))
    desk.editor.highlight([3, 1], [2], "")
    desk.qtbot.mouseClick(desk.editor.ballots.banners.alone, Qt.LeftButton)
    desk.document.set_locked(False)
    desk.grid.setFocus()
    desk.paste("0\t1\n1\t0\n")
    assert desk.marks() == [[0], [2], [0], [0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\t0\n1\tmaybe\n", "row 2, column B: “maybe” is not a mark"),
        ("1\t2\n", "row 1, column B: “2” is not a mark"),
        ("C0\tZed\n1\t0\n", "“Zed” is none of the grid’s columns"),
        ("C0\tc0\n1\t0\n", "comes twice"),
        ("Weight\n1,000\n", "could mean 1000 or 1.000"),
        ("1\t0\t1\n", "room for only 2"),
        ("1\t0\n1\n", "row 2: The number of cells is 1 here"),
        ("✓\t✗\n", "both ticks and crosses"),
        ('"1\t0', "no table"),
        ("", "no text"),
    ],
)
def test_a_bad_table_is_refused_whole(desk, user, text, cause):
    desk.open(numbered(2, [[1]]))
    desk.paste(text)
    [message] = user.messages
    assert cause in message
    assert not desk.document.modified


def test_marks_are_not_taken_for_the_names_of_a_new_election(desk, user):
    desk.open(Contest.of([], []))
    desk.paste("1\t0\n0\t1\n")
    assert user.messages == ["The first row must hold the candidates’ names."]


def test_a_table_pasted_into_quick_entry_goes_to_the_grid(desk):
    desk.open(numbered(2, []))
    desk.press("Ctrl+K")
    desk.paste("\t1\n")
    assert (desk.marks(), desk.editor.ballots.entry.numbers.text()) == ([[1]], "")


def test_a_table_pasted_into_quick_entry_never_covers_a_ballot(desk):
    desk.open(numbered(2, [[0]]))
    desk.press("Ctrl+K")
    desk.paste("0\t1\n")
    assert desk.marks() == [[0], [1]]


def test_clicks_and_pastes_keep_to_the_limit_on_a_ballots_cost(desk, user):
    costs = [Fraction(1, 10), Fraction(2, 10), Fraction(1, 100)]
    contest = Contest.of(["Pool", "Park", "Path"], [[0]], costs=costs)
    desk.open(replace(contest, most_cost=Fraction(3, 10)))
    desk.click(0, 1)
    desk.click(0, 2)
    assert desk.marks() == [[0, 1]]
    assert "may cost at most 0.30" in user.messages[-1]
    desk.editor.activateWindow()
    user.will_answer("Count as overvotes")
    desk.paste("1\t1\t1\n0\t1\t1", "Ctrl+Shift+V")
    assert "1 ballot has more or dearer projects" in user.messages[-1]
    assert (desk.marks(), desk.contest.overvoted) == ([[0, 1], [], [1, 2]], 1)


def test_an_attribute_is_shown_in_words_and_pasted_under_either_name(desk):
    ballots = Ballots.of([[0]], attributes={"voting_method": ["paper"]})
    desk.open(replace(Contest.of(["Ada"], []), ballots=ballots))
    assert desk.model.headerData(0, Qt.Horizontal) == "Way of voting"
    desk.paste("Way of voting\tAda\npost\t1")
    desk.paste("voting_method\tAda\ninternet\t1")
    assert desk.contest.ballots.attributes["voting_method"].tolist() == [
        "paper",
        "post",
        "internet",
    ]
