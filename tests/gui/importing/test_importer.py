import shlex

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QInputDialog, QPlainTextEdit, QWidget

from minquota.importing import read_contest
from minquota.runtime.notice import NoticeKind, Remedy
from minquota_gui.importing import Importer, open_file_filter
from minquota_gui.messages.remedies import with_controls
from tests.core.importing import samples, test_many
from tests.core.importing.reading import ballots_of, options_of, saved, table
from tests.elections import company


class Clerk:
    """Opens files as a user would."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.importer = Importer(self.window)
        self.opened = []
        self.importer.opened.connect(lambda contest, paths: self.opened.append(contest))

    def open(self, *contents, review=False):
        paths = [saved(self.folder, content, f"file{n}.csv") for n, content in enumerate(contents)]
        self.importer.open(paths, review)
        self.wait()
        return self.importer.dialog

    def wait(self):
        runners = [self.importer.reader, self.importer.writer]
        runners += [self.importer.dialog.runner] if self.importer.dialog else []
        self.qtbot.waitUntil(lambda: not any(runner.busy for runner in runners))

    def choose(self, box, text):
        assert box.isVisible()
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        self.qtbot.keyClick(box.view(), Qt.Key.Key_Return)
        self.wait()

    def click_cell(self, view, row, column=0):
        centre = view.visualRect(view.model().index(row, column)).center()
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=centre)
        self.wait()

    def click(self, button):
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.wait()

    def accept(self):
        self.click(self.importer.dialog.open_button)
        return self.opened[-1]


@pytest.fixture
def clerk(qtbot, tmp_path):
    clerk = Clerk(qtbot, tmp_path)
    yield clerk
    clerk.importer.close()


def totals(dialog):
    return dict(dialog.totals.table.texts()[1:])


def test_a_file_that_needs_no_decision_just_opens(clerk):
    assert clerk.open(samples.CHOICES) is None
    assert ballots_of(clerk.opened[0]) == "Ada+Cy; Ben; Ada+Ben"


def test_what_no_choice_can_mend_gets_a_message(clerk, user):
    assert clerk.open(samples.PABULIB.replace("p3,p9", "p7")) is None
    assert "line 16" in user.messages[0]
    assert not clerk.opened


def test_a_refusal_points_at_the_cell_and_can_be_settled_there(clerk, qtmodeltester):
    dialog = clerk.open("Ada,Ben\n" + "1,0\n" * 500 + "1,?\n" + "0,1\n" * 500)
    preview = dialog.preview
    qtmodeltester.check(preview.model)
    current = preview.table.currentIndex()
    assert current.data() == "⚠ ?"
    assert preview.model.headerData(current.row(), Qt.Orientation.Vertical) == "502"
    clerk.qtbot.waitUntil(lambda: preview.table.rect().contains(preview.table.visualRect(current)))
    assert not dialog.open_button.isEnabled()
    assert "--" not in dialog.notes.toPlainText()
    clerk.choose(preview.meaning, "Approved")
    assert totals(dialog) == {"Ada": "501", "Ben": "501"}
    clerk.choose(preview.row_kind, "Left out")
    assert dialog.totals.summary.text() == "Ballots: 1,000 · blank: 0"
    assert "Left out on request: row 502." in clerk.accept().warnings


def test_roles_change_the_totals_and_have_flags_that_do_the_same(clerk):
    dialog = clerk.open(table("Lots,A,B / 12,1,0 / 7,1,1"))
    header = dialog.preview.table.horizontalHeader()
    clerk.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(15, 8))
    assert dialog.preview.role.view().isVisible()
    clerk.choose(dialog.preview.role, "Count")
    assert totals(dialog) == {"A": "19", "B": "7"}
    clerk.click(dialog.copy_flags)
    flags = QApplication.clipboard().text()
    assert shlex.split(flags) == ["--column", "@1", "count"]
    assert clerk.accept() == read_contest(clerk.folder / "file0.csv", options_of(flags))


def test_the_sheet_header_row_and_layout_can_be_changed(clerk):
    south = [["Voter", "Vote"], [1, "Ada"], [1, "Ben"], [2, "Ben"]]
    dialog = clerk.open(samples.xlsx(North=[["Ada", "Cy"], [1, 0], [1, 1]], South=south))
    clerk.choose(dialog.form.sheet, "North")
    clerk.type(dialog.form.header_row, "2")
    assert totals(dialog) == {"1": "1", "0": "1"}
    clerk.choose(dialog.form.sheet, "South")
    assert dialog.totals.summary.text() == "Ballots: 2 · blank: 0"
    clerk.choose(dialog.form.table_layout, "Names in one cell")
    assert ballots_of(clerk.accept()) == "Ada; Ben; Ben"


def test_a_guessed_encoding_is_shown_for_checking(clerk):
    dialog = clerk.open("Ada,Sřrensen\n1,0\n".encode("cp1250"))
    clerk.choose(dialog.form.encoding, "Central European (cp1250)")
    assert clerk.accept().names == ("Ada", "Sřrensen")


def test_ranks_and_scores_wait_for_the_user(clerk):
    dialog = clerk.open(table("Ada,Ben,Cy / 1,2,3 / 3,1,2"))
    clerk.type(dialog.form.approve_top, "1")
    assert totals(dialog) == {"Ada": "1", "Ben": "1", "Cy": "0"}
    clerk.type(dialog.form.approve_from, "2.5")
    assert ballots_of(clerk.accept()) == "Cy; Ada"


def test_spellings_are_merged_and_the_merge_undone(clerk):
    dialog = clerk.open(table("Vote / Byrne / Byrne / Byrne / Byrnne / Cole"))
    clerk.click_cell(dialog.totals.table, 1)
    clerk.choose(dialog.totals.merge, "Byrne")
    assert totals(dialog) == {"Byrne": "4", "Cole": "1"}
    clerk.click(dialog.totals.unmerge)
    assert totals(dialog) == {"Byrne": "3", "Byrnne": "1", "Cole": "1"}


def test_names_that_hold_commas_can_be_listed(clerk):
    dialog = clerk.open(table('Votes / "Ng, Jo, Wu, Al" / "Wu, Al"'))
    clerk.click(dialog.totals.list_names)
    question = dialog.findChild(QInputDialog)
    assert question.findChild(QPlainTextEdit).tabChangesFocus()
    question.setTextValue("Ng, Jo\nWu, Al")
    question.accept()
    clerk.wait()
    assert totals(dialog) == {"Ng, Jo": "1", "Wu, Al": "2"}


def test_any_file_of_a_dominion_export_lists_its_contests(clerk):
    paths = [saved(clerk.folder, text, name) for name, text in samples.dominion_files().items()]
    clerk.importer.open(paths[:1])
    clerk.wait()
    dialog = clerk.importer.dialog
    assert dialog.contests.texts()[1:] == [["Mayor", "", "1", "6"], ["Council", "", "2", "5"]]
    clerk.click_cell(dialog.contests, 1)
    assert totals(dialog) == {"Ada": "1", "Ben": "2", "Cy": "1"}
    assert clerk.accept().seats == 2


def test_the_dialog_turns_to_the_file_that_is_refused(clerk):
    dialog = clerk.open(table("Ada,Ben / 1,0"), table("Ada,Ben / 1,1 / 1,?"))
    assert dialog.file.currentText() == "file1.csv"
    clerk.choose(dialog.preview.row_kind, "Left out")
    assert ballots_of(clerk.accept()) == "Ada; Ada+Ben"


def test_cancelling_the_dialog_or_the_reading_opens_nothing(clerk):
    clerk.qtbot.keyClick(clerk.open(samples.CHOICES, review=True), Qt.Key.Key_Escape)
    clerk.importer.open([clerk.folder / "file0.csv"])
    clerk.importer.waiting.show()
    clerk.importer.waiting.cancel.click()
    clerk.importer.reader.close()
    QApplication.processEvents()
    assert (clerk.opened, clerk.importer.dialog) == ([], None)
    assert not clerk.importer.waiting.isVisible()


def test_export_writes_the_file_and_says_what_it_cannot_hold(clerk, user):
    user.will_choose(clerk.folder / "out.cat")
    clerk.importer.export_ballots(company())
    clerk.wait()
    assert read_contest(clerk.folder / "out.cat").tally == company().tally
    assert "cannot hold the number of seats" in user.messages[0]
    user.will_choose(clerk.folder / "missing" / "out.csv")
    clerk.importer.export_ballots(company())
    clerk.wait()
    assert "Its folder does not exist" in user.messages[1]


def test_messages_name_controls_in_place_of_flags():
    remedies = (Remedy("columns", ("AB", "count")), Remedy("skip_rows", ("12",)), Remedy("seats"))
    notice = NoticeKind("odd", "This is odd.", remedies=remedies)()
    expected = "This is odd. Use “Column holds: Count”, “Row is: Left out” or “Seats”."
    assert with_controls(notice) == expected


def test_the_file_chooser_offers_every_format():
    assert {"*.pb", "*.ods", "*.minquota", "*.zip"} <= set(
        open_file_filter().replace("(", " ").split()
    )


def test_stepping_through_a_list_changes_nothing_until_enter(clerk):
    dialog = clerk.open(table("Vote / Ada / Byrne / Byrne / Byrne / Byrnne"))
    clerk.click_cell(dialog.totals.table, 2)
    merge = dialog.totals.merge
    merge.setFocus()
    clerk.qtbot.keyClick(merge, Qt.Key.Key_Down)
    assert merge.view().isVisible()
    assert not dialog.options[0].merge
    clerk.qtbot.keyClick(merge.view(), Qt.Key.Key_End)
    clerk.qtbot.keyClick(merge.view(), Qt.Key.Key_Return)
    clerk.wait()
    clerk.qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert clerk.opened[0].names == ("Ada", "Byrne")


def test_enter_on_a_contest_opens_it_once_it_is_read(clerk):
    paths = [saved(clerk.folder, text, name) for name, text in samples.dominion_files().items()]
    clerk.importer.open(paths[:1])
    clerk.wait()
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        clerk.qtbot.keyClick(clerk.importer.dialog.contests, key)
    clerk.qtbot.waitUntil(lambda: bool(clerk.opened))
    assert clerk.opened[0].seats == 2


def test_the_preview_has_room_for_wide_letters(clerk):
    preview = clerk.open(table("WWW MMM WWW,Ada / 1,0"), review=True).preview.table
    assert preview.columnWidth(0) >= preview.sizeHintForColumn(0)


def test_any_column_of_a_pabulib_files_votes_can_be_the_precinct(clerk):
    text = samples.PABULIB.replace("neighborhood", "neighborhood;voting_method")
    dialog = clerk.open(text.replace("East", "East;paper").replace("West", "West;web"), review=True)
    assert dialog.form.precinct.currentText() == "neighborhood"
    assert "costs" not in dialog.notes.toPlainText()
    clerk.choose(dialog.form.precinct, "None")
    assert dialog.attempt.contest.ballots.attributes.get("precinct") is None
    clerk.choose(dialog.form.precinct, "voting_method")
    assert clerk.accept().ballots.attributes.get("precinct").tolist() == ["paper", "web", "paper"]


def test_an_office_s_word_for_an_overvote_is_explained_in_the_preview(clerk):
    dialog = clerk.open("Cast Vote Record,Council,\n1,Ada,Ben\n2,spoilt,spoilt\n")
    clerk.click_cell(dialog.preview.table, 2, 1)
    clerk.choose(dialog.preview.meaning, "Not approved")
    assert ballots_of(clerk.accept()) == "Ada+Ben; -"


def test_all_doubtful_columns_are_asked_about_at_once(clerk):
    dialog = clerk.open("Ada,Ben,Desk,Floor\n1,0,34,3\n0,1,51,7\n1,1,34,3\n0,1,29,12\n")
    titles = [column.title for column in dialog.preview.model.columns]
    assert titles == ["A\nCandidate", "B\nCandidate", "C\n?", "D\n?"]
    assert dialog.preview.role.currentText() == "Candidate"
    clerk.qtbot.keyClick(dialog.preview.table, Qt.Key.Key_End)
    assert dialog.preview.role.currentText() == ""
    clerk.choose(dialog.preview.doubtful, "Ignored")
    assert ballots_of(clerk.accept()) == "Ada; Ben; Ada+Ben; Ben"


def open_all(clerk, *contents):
    found = []
    clerk.importer.found.connect(lambda contests, unread: found.extend([contests, unread]))
    clerk.importer.open_all(test_many.files(clerk.folder, *contents))
    clerk.wait()
    return found


def test_districts_open_as_contests_without_a_question(clerk):
    contests, unread = open_all(clerk, *(test_many.DISTRICT.format(d, 9, 1) for d in "BA"))
    assert ([each.name for each in contests], unread) == (["B", "A"], ())


def test_a_question_about_the_voter_is_offered_unticked_and_a_bad_file_is_named(clerk):
    found = open_all(clerk, test_many.FORM, test_many.DISTRICT[:60])
    dialog = clerk.importer.contests_dialog
    assert "may be a question about the voter" in dialog.notes.toPlainText()
    clerk.click(dialog.open_button)
    contests, [unread] = found
    assert [each.contest.names for each in contests] == [("Ada", "Ben", "Zed"), ("Cy", "Di")]
    assert "1.csv" in str(unread)


def test_doubtful_batches_can_be_counted_as_one(clerk):
    found = open_all(clerk, table("Ada,Ben,Cy / 1,0,1"), table("Ada,Ben,Cy,Di / 1,0,0,1"))
    dialog = clerk.importer.contests_dialog
    clerk.click(dialog.join)
    clerk.qtbot.waitUntil(lambda: dialog.review is not None)
    clerk.click(dialog.review.open_button)
    clerk.click(dialog.open_button)
    assert [ballots_of(each.contest) for each in found[0]] == ["Ada+Cy; Ada+Di"]


@pytest.mark.parametrize("is_separated", [False, True])
def test_untitled_tables_of_the_same_candidates_are_joined_only_with_a_word(clerk, is_separated):
    found = open_all(clerk, table("Ada,Ben,Cy / 1,0,1"), table("Ada,Ben,Cy / 1,1,0"))
    dialog = clerk.importer.contests_dialog
    assert "0.csv, 1.csv have the same candidates" in dialog.notes.toPlainText()
    if is_separated:
        clerk.click(dialog.separate)
        clerk.qtbot.waitUntil(dialog.join.isVisible)
    clerk.click(dialog.open_button)
    ballots = ["Ada+Cy", "Ada+Ben"] if is_separated else ["Ada+Cy; Ada+Ben"]
    assert [ballots_of(each.contest) for each in found[0]] == ballots


def test_points_and_attributes_are_kept_by_ticking_them(clerk):
    dialog = clerk.open(table("Ballot,Age,Ada,Ben,Cy / 1,30,1,2,3 / 2,41,2,3,1 / 3,30,1,3,2"))
    clerk.type(dialog.form.approve_top, "1")
    clerk.qtbot.keyClick(dialog.form.keep_points, Qt.Key.Key_Space)
    clerk.wait()
    dialog.form.attributes.setCurrentRow(0)
    clerk.qtbot.keyClick(dialog.form.attributes, Qt.Key.Key_Space)
    clerk.wait()
    contest = clerk.accept()
    assert (contest.tally.points, ballots_of(contest)) == ((8, 4, 6), "Ada; Cy; Ada")
    assert contest.ballots.attributes["age"].tolist() == ["30", "41", "30"]
