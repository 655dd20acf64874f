"""The first page, on the cases in which a first sentence most easily leaves the wrong belief."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLabel

from minquota.model.contest import Contest
from tests.gui.driver import column_of

CORPUS = Path(__file__).parents[4] / "shared" / "corpus"
NAMES = ["Ada", "Ben", "Cy", "Dee", "Eli"]


def verdict_on(desk, ballots, counts, **details):
    desk.window.adopt(Contest.of(NAMES, ballots, counts, **details), [])
    desk.analyse()
    assert desk.pages.verdict.isVisible()
    return desk.pages.verdict


def winners_of(page):
    return [row[1] for row in page.table.texts()[1:] if row[0]]


def test_one_seat_for_ninety_per_cent_fails_though_nobody_is_left_out(desk):
    page = verdict_on(desk, [[0, 1, 2], [3], [4]], [90, 5, 5], seats=3, declared=[0, 3, 4])
    assert (page.banner.symbol.text(), page.banner.basis.words()) == ("✗", "Declared result")
    assert "90 voters (90%)" in page.banner.headline.words()
    assert [row[1:] for row in page.grounds.tables[0].texts()[1:]] == [
        ["passes", "0"],
        ["fails", "1.350"],
        ["fails", "1.350"],
    ]
    desk.click(page.group_button)
    assert desk.pages.group.text.words().startswith("This group is owed more than it gets.")
    assert "90 voters" in desk.pages.group.text.words()


def test_without_a_declared_result_it_is_about_the_most_approved(desk):
    page = verdict_on(desk, [[0, 1, 2], [0, 1], [3, 4], [3]], [55, 5, 30, 10], seats=3)
    assert "no result was declared" in page.banner.basis.words()
    assert page.banner.symbol.text() == "✗"
    assert "40 voters (40%)" in page.banner.headline.words()
    assert winners_of(page) == ["Ada", "Ben", "Cy"]
    desk.click(page.show_button)
    desk.settle()
    assert desk.lit_rows() == [2, 3]


def test_further_measures_never_push_the_winners_down(desk):
    desk.window.resize(1024, 600)
    desk.open_example()
    desk.solver.form.change(axioms=("jr", "pjr", "core"))
    desk.analyse()
    page = desk.pages.verdict
    assert "The result meets" in page.further.words()
    assert page.table.mapTo(page, QPoint()).y() < page.further.mapTo(page, QPoint()).y()


def test_a_tie_for_the_last_seat_is_in_the_verdict(desk):
    page = verdict_on(desk, [[0, 1], [0, 2], [3]], [4, 4, 2], seats=2)
    assert page.banner.symbol.text() == "!"
    assert "tie" in page.banner.headline.words()
    assert "“Ben” and “Cy” have 4 approvals each" in page.banner.details.words()
    assert desk.show(desk.pages.count).table.texts()[2] == ["2", "Ben", "4", "Cy"]


def test_westminster_passes_and_no_change_is_urged(desk):
    path = CORPUS / "tables" / "Westminster_Adams.csv"
    if not path.exists():
        pytest.skip("the corpus is not here")
    desk.open(path)
    desk.type_into(desk.solver.form.seats, "3")
    desk.analyse()
    page = desk.pages.verdict
    assert page.banner.symbol.text() == "✓"
    assert "1,613" not in page.banner.headline.words()
    assert winners_of(page) == ["Anita_Seitz", "Shannon_Bird", "Maria_De_Cambra"]
    for fact in ("by 421 approvals", "2,910 voters (22.9%) voted", "1,789 are blank"):
        assert fact in page.grounds.words()
    desk.click(page.fairer_button)
    assert "no change" in desk.pages.comparison.answer.words()
    segments = desk.page.segments
    offered = [segments.tabText(n) for n in range(segments.count()) if segments.isTabVisible(n)]
    assert offered == ["Side by side", "Each result", "Trade-off", "By seats"]
    assert not [label for label in desk.window.findChildren(QLabel) if "repair" in label.text()]


def test_the_staff_councils_best_is_shown_with_its_price(analysed):
    table = analysed.show(analysed.pages.comparison).table
    without_winner = column_of(table, "Voters who get nothing")
    assert without_winner["Declared result"] == "5 (25%)"
    assert without_winner["Best possible (EJR+)"] == "8 (40%)"
    assert column_of(table, "Change in approvals")["Best possible (EJR+)"] == "−3"
    analysed.choose_result("Best possible (EJR+)")
    assert "from 5 (25%) to 8 (40%)" in analysed.pages.comparison.chosen.price.words()
