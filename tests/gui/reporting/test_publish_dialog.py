"""From a dropped folder or form to a public folder that verifies."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from minquota.importing import read_contest
from minquota.model.scenario import Scenario
from minquota_gui.examples import TOWN_BUDGET
from tests.gui.districts import districts
from tests.gui.driver import PATIENCE_MS, Desk

MOST_CLICKS = 5


@pytest.fixture
def clicks(monkeypatch):
    made, click = [], Desk.click
    monkeypatch.setattr(Desk, "click", lambda *given: (made.append(given[1]), click(*given)))
    return made


def publish_dialog(desk, folder):
    menus = desk.window.menus
    desk.click(menus.toolbar.widgetForAction(menus.publish))
    dialog = desk.dialog()
    desk.user.will_choose(folder)
    desk.click(dialog.folder_button)
    desk.wait_until(lambda: dialog.publish_button.isEnabled() or dialog.consent.isVisible())
    return dialog


def publish(desk, dialog):
    accepted = []
    dialog.accepted.connect(lambda: accepted.append(dialog.written))
    desk.click(dialog.publish_button)
    desk.qtbot.waitUntil(lambda: bool(accepted), timeout=4 * PATIENCE_MS)  # it may be a whole city
    accepted[0].close()


def verified(desk, folder):
    desk.menu("Tools", "Verify report…")
    dialog = desk.dialog()
    desk.user.will_choose(folder)
    desk.click(dialog.public_button)
    desk.click(dialog.verify_button)
    desk.settle()
    verdict = dialog.verdict.text() + dialog.details.toPlainText()
    dialog.reject()
    return verdict


@pytest.fixture
def public(tmp_path):
    (folder := tmp_path / "public").mkdir()
    return folder


def test_katowice_goes_from_a_dropped_folder_to_a_published_one(corpus, desk, clicks, public):
    desk.drop(corpus / "city")
    desk.wait_until(lambda: desk.election)
    publish(desk, publish_dialog(desk, public))
    assert len(clicks) <= MOST_CLICKS
    assert not desk.user.messages
    assert len(list(public.rglob("*.pb"))) == len(list(public.glob("contest-*.html"))) == 22
    assert "Katowice 2024" in (public / "index.html").read_text("utf-8")


def test_a_form_with_three_contests_and_two_papers_is_published(desk, clicks, public, tmp_path):
    titles = "Board (choose up to 2),Auditors (choose up to 2),Vote for the chair"
    answers = ["Ada;Ben,Di;Ed,Gus"] * 20 + ["Cy,Ed;Flo,Hal"] * 12 + ["Ada;Cy,Ed,Gus"] * 4
    rows = (f"2026-05-04 9:{minute:02},{answer}" for minute, answer in enumerate(answers))
    (form := tmp_path / "Club.csv").write_text("\n".join([f"Timestamp,{titles}", *rows]), "utf-8")
    desk.drop(form)
    desk.wait_until(lambda: desk.election)
    desk.settle()
    desk.press("Down", "Tab")
    for seats in "221":
        desk.tab_to(desk.solver.form.seats)
        desk.press(seats, "Return")
    desk.settle()
    desk.press("Ctrl+0")
    desk.click(desk.view.overview.keying_button)
    for numbers in ("1 3", "2", "2", "3", "1 3", "0"):
        QTest.keyClicks(QApplication.focusWidget(), numbers)
        desk.press("Return")

    assert [len(d.contest.ballots) for d in desk.election.documents] == [38] * 3

    dialog = publish_dialog(desk, public)
    assert "could tell from the published ballots" in dialog.risks.toPlainText()
    assert not dialog.publish_button.isEnabled()
    desk.click(dialog.consent)
    publish(desk, dialog)
    assert len(clicks) <= MOST_CLICKS
    assert not desk.user.messages
    published = [read_contest(path) for path in sorted(public.rglob("*.pb"))]
    totals = {
        name: n for c in published for name, n in zip(c.names, c.tally.approvals, strict=True)
    }
    assert totals == {
        **{"Ada": 25, "Ben": 20, "Cy": 18},
        **{"Di": 21, "Ed": 37, "Flo": 13},
        **{"Gus": 24, "Hal": 13},
    }
    assert verified(desk, public).startswith("✓")


def test_one_contest_is_analysed_and_published_beside_other_files(desk, public):
    (public / "notes.txt").write_text("Mine")
    desk.open_example(TOWN_BUDGET)
    publish(desk, publish_dialog(desk, public))
    assert sorted(path.name for path in public.iterdir()) == ["Town budget (public)", "notes.txt"]
    assert verified(desk, public / "Town budget (public)").startswith("✓")


def test_a_scenario_is_mentioned_and_is_no_risk_to_secrecy(desk, public):
    desk.open_example(TOWN_BUDGET)
    desk.solver.form.change(scenarios=(Scenario("More", budget_percent=10),))
    dialog = publish_dialog(desk, public)
    assert "published too, marked as scenarios" in dialog.scenarios.words()
    assert not dialog.consent.isVisible()
    assert dialog.publish_button.isEnabled()
    dialog.reject()


def test_a_folder_with_other_files_is_refused(desk, public, user):
    desk.open_example(TOWN_BUDGET)
    dialog = publish_dialog(desk, public)
    (public / "notes.txt").write_text("Mine")
    desk.click(dialog.publish_button)
    assert "notes.txt" in user.messages[0]
    assert [path.name for path in public.iterdir()] == ["notes.txt"]
    dialog.reject()


def test_nothing_is_published_while_a_contest_is_refused(desk, public, user, tmp_path):
    desk.drop(districts(tmp_path / "2024", voters={"North": 30, "South": 40}))
    desk.wait_until(lambda: desk.election)
    desk.click_contest("South")
    desk.solver.form.change(budget=0)
    desk.click(publish_dialog(desk, public).publish_button)
    desk.wait_until(lambda: user.messages)
    assert "“South” has no verdict" in user.messages[0]
    assert not any(public.iterdir())
