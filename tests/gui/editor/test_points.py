from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from minquota.model.ballots import Ballots
from minquota.model.contest import Contest, PointScale
from minquota.model.marks import Marks
from minquota_gui.editor import ask_new_election

POINTS, RANKS = PointScale(most_each=4, most_total=6), PointScale(ranks=3)


def contest_with(scale):
    """The first ballot gives Ada 3 points and Bo 2, and the second gives Cy 3."""
    marks = Marks.from_pairs(2, [0, 0, 1], [0, 1, 2], [3, 2, 3])
    contest = Contest.of(["Ada", "Bo", "Cy"], [])
    return replace(contest, ballots=Ballots.of(marks), point_scale=scale)


def test_points_are_shown_typed_and_recorded_and_a_click_changes_none(desk):
    desk.open(contest_with(POINTS))
    desk.click(0, 0)
    assert desk.cells() == [["3", "2", ""], ["", "", "3"]]
    desk.key_in("4")
    desk.press("Right", "Del", "Down")
    desk.key_in("1")
    assert desk.cells() == [["4", "", ""], ["", "1", "3"]]
    assert desk.model.headerData(0, Qt.Horizontal) == "1. Ada (points: 4; approvals: 1, 50%)"
    assert str(desk.contest.edits[0]) == "The points or rank of 1 mark were changed."
    desk.choose("List of changes")
    page = desk.editor.changes
    assert page.changes.texts()[1][1] == "No longer marked: Bo (2). Ada: from 3 to 4."
    assert page.totals.texts()[1:] == [["Ada", "3", "4", "+1"], ["Bo", "2", "1", "−1"]]


def test_ranks_are_shown_typed_copied_and_pasted_as_ranks(desk):
    desk.open(contest_with(RANKS))
    desk.click(0, 2)
    desk.key_in("3")
    desk.press("Ctrl+A", "Ctrl+Shift+C", "Ctrl+V")
    assert QApplication.clipboard().text().splitlines()[1:] == ["1\t2\t3", "0\t0\t1"]
    assert desk.cells() == [["1", "2", "3"], ["", "", "1"]] * 2
    assert desk.document.tally.points == (6, 4, 8)


@pytest.mark.parametrize(
    ("scale", "text", "cause"),
    [
        (POINTS, "-1", "“-1” is not a number of points"),
        (POINTS, "x", "“x” is not a number of points"),
        (POINTS, "1.5", "“1.5” is not a number of points"),
        (POINTS, "5", "would be 5, but the most allowed is 4"),
        (POINTS, "2", "add up to 7, but the most allowed is 6"),
        (PointScale(), "9" * 12, "the most allowed is 1,000,000,000"),
        (RANKS, "4", "“4” is not a rank"),
        (RANKS, "2", "Two candidates would have rank 2"),
    ],
)
def test_points_that_do_not_fit_are_refused_typed_or_pasted(desk, user, scale, text, cause):
    desk.open(contest_with(scale))
    desk.click(0, 2)
    desk.key_in(text)
    desk.qtbot.waitUntil(lambda: bool(user.messages))
    first = "1\t2" if scale.ranks else "3\t2"
    desk.paste(f"Ada\tBo\tCy\n1\t\t\n{first}\t{text}\n")
    assert [cause in message for message in user.messages] == [True, True]
    assert "row 3" in user.messages[1]
    assert not desk.document.modified


def test_a_ballot_that_was_read_with_too_many_points_can_be_put_right(desk):
    desk.open(contest_with(PointScale(most_total=3)))
    desk.key_in("2")
    assert desk.cells()[0] == ["2", "2", ""]


def test_a_candidate_cannot_be_put_back_once_their_points_went_to_another(desk, user):
    desk.open(contest_with(POINTS))
    desk.choose("Remove candidates")
    desk.click(0, 1)
    desk.key_in("4")
    desk.choose("List of changes")
    changes = desk.editor.changes.changes
    changes.setCurrentIndex(changes.model().index(0, 0))
    desk.press("Del")
    assert (desk.contest.names, "add up to 9" in user.messages[0]) == (("Bo", "Cy"), True)


def test_limits_on_points_change_only_if_every_ballot_fits(desk):
    desk.open(contest_with(POINTS))
    desk.will_fill({"Most points in all": 4}, faults := [])
    desk.choose("Election details…")
    assert faults[0].startswith("These limits are too low for ballot 1.")
    desk.will_fill({"Most points in all": 0})
    desk.choose("Election details…")
    assert desk.contest.point_scale == PointScale(most_each=4)
    assert str(desk.contest.edits[0]).endswith("of a ballot was changed from 6 to none.")


@pytest.mark.parametrize(
    ("answers", "paper", "points"),
    [
        ({"Voters give": "Points", "Most points in all": 7}, "1=5 3*2", (5, 0, 2)),
        ({"Voters give": "Ranks", "Number of ranks": 2}, "3 1", (1, 0, 2)),
    ],
)
def test_a_new_election_can_have_points_or_ranks(desk, beeps, answers, paper, points):
    desk.will_fill({"Candidates": "Ada\nBo\nCy", **answers})
    desk.take(ask_new_election(desk.editor))
    desk.press("Ctrl+K")
    desk.key_in(paper, "0", paper + " 2")
    assert (desk.document.tally.points, len(desk.marks()), len(beeps)) == (points, 2, 1)


def test_the_table_of_candidates_has_points_only_where_ballots_give_them(desk):
    table = desk.editor.candidates.table.content
    assert table.headerData(table.columnCount() - 1, Qt.Horizontal) == "Approvals"
    desk.open(contest_with(POINTS))
    last = table.columnCount() - 1
    assert table.headerData(last, Qt.Horizontal) == "Points"
    assert [table.index(row, last).data() for row in range(3)] == ["3", "2", "3"]
    assert table.index(0, last - 1).data() == "1"
