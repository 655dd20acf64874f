from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from minquota.model.contest import Contest
from minquota.model.limits import Limit
from minquota_gui.editor.candidates.table import EDITED_ROLE

START = Contest.of(["Park", "Pool", "Path"], [[0], [0, 1], [2]])
NUMBER, NAME, COST, GROUPS, ELECTED, WITHDRAWN = range(6)


@pytest.fixture
def table(desk):
    desk.open(START)
    desk.editor.show_candidates()
    return desk.editor.candidates.table


def go_to(table, row, column):
    table.setCurrentIndex(table.model().index(row, column))


def tick(desk, table, row, column):
    box = table.visualRect(table.model().index(row, column))
    point = QPoint(box.left() + 14, box.center().y())
    desk.qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=point)
    QApplication.processEvents()


def costs(desk):
    return [candidate.cost for candidate in desk.contest.candidates]


def test_each_detail_is_typed_or_ticked_and_undone(desk, table):
    for column, text in enumerate(("17", "Lido", "1 200,50 EUR", "North; Sport, indoor")):
        go_to(table, 1, column)
        desk.key_in(text)
    tick(desk, table, 1, ELECTED)
    tick(desk, table, 2, WITHDRAWN)
    lido = desk.contest.candidates[1]
    assert (lido.id, lido.name, lido.cost) == ("17", "Lido", Fraction("1200.5"))
    assert (lido.groups, desk.contest.currency) == (("North", "Sport, indoor"), "EUR")
    assert (desk.document.declared, desk.contest.standing) == ((1,), (0, 1))
    assert [table.model().index(row, COST).data(EDITED_ROLE) for row in range(2)] == [False, True]
    desk.document.undo_stack.setIndex(0)
    assert (desk.contest, desk.document.declared) == (START, ())


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [(COST, "-5", "-5"), (COST, "12k", "12k"), (COST, "$5", "is in $"), (NAME, "pool", "already")],
)
def test_a_bad_cell_is_refused_once(desk, table, user, column, text, cause):
    desk.open(contest := replace(START, currency="PLN"))
    desk.editor.show_candidates()
    go_to(table, 0, column)
    desk.key_in(text)
    [message] = user.messages
    assert (cause in message, desk.contest) == (True, contest)


def test_a_locked_table_asks_first(desk, table, user):
    desk.document.set_locked(True)
    tick(desk, table, 0, WITHDRAWN)
    tick(desk, table, 0, ELECTED)
    assert (desk.contest, desk.document.declared, len(user.messages)) == (START, (), 2)


def test_a_block_is_pasted_copied_and_cleared(desk, table):
    go_to(table, 0, COST)
    desk.paste("$1,200.50\tEast\n300\tWest\n")
    assert (costs(desk), desk.contest.currency) == ([Fraction("1200.5"), 300, None], "$")
    assert desk.document.undo_stack.count() == 1
    assert "1 cost is missing" in desk.editor.candidates.summary.text()
    desk.press("Shift+Down", "Ctrl+C", "Del")
    assert (QApplication.clipboard().text(), costs(desk)) == ("1,200.50\n300\n", [None] * 3)


@pytest.mark.parametrize("heading", ["", "Projekt\tKoszt\n"])
def test_names_in_another_order_never_take_each_others_votes(desk, table, user, heading):
    go_to(table, 0, NAME)
    desk.paste(heading + "Path\t3\nPark\t1\nPool\t2\n")
    assert (desk.contest.names, costs(desk)) == (START.names, [1, 2, 3])
    desk.paste(heading + "Path\t4\nPrak\t5\n")
    assert ("Prak" in user.messages[-1], costs(desk)) == (True, [1, 2, 3])


def test_a_new_election_takes_its_candidates_from_a_pasted_table(desk, table):
    desk.open(Contest.of([], []))
    desk.editor.show_candidates()
    desk.paste("Cost\tName\tElected\n5\tPark\tyes\n7\tPool\t\n")
    assert (desk.contest.names, costs(desk)) == (("Park", "Pool"), [5, 7])
    assert desk.document.declared == (0,)


def test_a_table_is_loaded_from_a_file_in_one_step(desk, table, user, tmp_path):
    path = tmp_path / "projects.csv"
    path.write_text('name,cost,elected\nPool,"2 000 zł",yes\nPark,100,no\n', encoding="utf-8")
    user.will_choose(path)
    desk.push(desk.editor.candidates.load)
    assert (costs(desk), desk.document.declared) == ([100, 2000, None], (1,))
    assert "Path" in user.messages[0]
    [entry] = desk.contest.edits[len(START.edits) :]
    assert "taken from projects.csv" in str(entry)
    desk.document.undo_stack.undo()
    assert (desk.contest, desk.document.declared) == (START, ())


def test_a_double_click_on_remove_takes_one_candidate(desk, table):
    go_to(table, 0, NAME)
    for _ in range(2):
        desk.push(desk.editor.candidates.remove)
    assert (desk.contest.names, desk.marks()) == (("Pool", "Path"), [[], [0], [1]])


def test_a_limit_on_a_candidate_follows_their_name(desk, table):
    desk.document.set_settings(replace(desk.document.settings, limits=(Limit("park", 1),)))
    go_to(table, 0, NAME)
    desk.key_in("Garden")
    assert desk.document.settings.limits == (Limit("Garden", 1),)


def test_the_budget_is_typed_as_money_and_replaces_a_chosen_one(desk, table):
    desk.document.set_settings(replace(desk.document.settings, budget=5))
    desk.will_fill({"Budget": "lots"}, faults := [])
    desk.choose("Election details…")
    desk.will_fill({"Budget": "1 000 000 zł"})
    desk.choose("Election details…")
    assert (desk.contest.budget, desk.contest.currency, len(faults)) == (10**6, "zł", 1)
    assert (desk.document.settings.budget, desk.document.settings.costs) == (None, True)


def test_the_model_keeps_to_qts_rules(desk, table, qtmodeltester):
    qtmodeltester.check(table.model())
