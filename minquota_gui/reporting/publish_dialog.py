"""File ▸ Publish: the public folder of the whole election."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QProgressBar,
    QWidget,
)

from minquota.publishing import HAS_SCENARIOS, INDEX, check_folder, publish, risks
from minquota.report.options import ReportOptions
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import Notice
from minquota.runtime.task import Task
from minquota_gui import messages
from minquota_gui.background import wait_for, worker
from minquota_gui.election import OpenElection
from minquota_gui.reporting.choices import heading_of, language_box, paper_box
from minquota_gui.reporting.targets import WrittenDialog
from minquota_gui.runtime.folders import documents_folder
from minquota_gui.solver.analyser import Analyser, has_verdict
from minquota_gui.widgets.controls import Button, Prose
from minquota_gui.widgets.layouts import column, frame, row
from minquota_gui.widgets.text import Text

_LAST_PLACE = "report/published-in"
_LINES_OF_RISKS = 6


class PublishDialog(QDialog):
    """It can be filled in while the analysis runs, and then publishes as soon as that ends."""

    def __init__(self, election: OpenElection, analyser: Analyser, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Publish"))
        self.setMinimumWidth(105 * self.fontMetrics().averageCharWidth())
        self._election, self._analyser = election, analyser
        self._is_wanted = False  # Publish was clicked, and it waits for the analysis
        self._risks: tuple[Notice, ...] | None = None  # until they are known
        self.written: WrittenDialog | None = None
        project = election.results()
        _title, self._jurisdiction, self._date = heading_of(project)
        title = election.title
        self.title, self.language, self.paper = QLineEdit(title), language_box(), paper_box()
        self.title.setCursorPosition(0)
        self._name = _("{title} (public)").format(title=messages.file_name(title))
        self.folder = QLineEdit(str(_usual_place() / self._name))
        self.folder.setAccessibleName(_("Folder"))
        self.folder_button = Button(_("C&hoose…"), self._choose_folder)
        self.risks = Prose(_("Warnings"))
        self.consent = QCheckBox(_("Publish these ballots &all the same"))
        self.scenarios = Text()
        self.status = Text(role="muted")
        self.now_button = Button(_("&Stop searching and publish now"), analyser.stop, "link")
        self._progress = QProgressBar(minimum=0, maximum=0)
        self._progress.setAccessibleName(_("Progress"))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.publish_button = self.buttons.addButton(
            _("&Publish"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self._lay_out()
        self.publish_button.setDefault(True)

        self._checker, self._writer = worker(self, self._show_risks), worker(self, self._finish)
        self._writer.busy_changed.connect(self._review)
        self.buttons.accepted.connect(self._ask_to_publish)
        self.buttons.rejected.connect(self.reject)
        self.consent.toggled.connect(self._review)
        self.folder.textChanged.connect(self._review)
        analyser.ended.connect(self._publish_if_ready)
        analyser.updated.connect(self._review)
        self._checker.start(lambda _task: tuple(risks(project)))
        self._review()

    def done(self, result: int) -> None:
        self._is_wanted = False
        self._checker.close()
        self._writer.close()
        super().done(result)

    def _lay_out(self) -> None:
        purpose = _(
            "This writes a folder that can go on a web server as it is. It has web pages, the "
            "report as a PDF, and every ballot without the voter’s number or details, so that "
            "anyone can check the result. Nothing is uploaded."
        )
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(_("&Title"), self.title)
        form.addRow(_("&Language"), self.language)
        form.addRow(_("Pap&er"), self.paper)
        form.addRow(_("Folder"), row((self.folder, 1), self.folder_button))
        self.risks.setFixedHeight(_LINES_OF_RISKS * self.fontMetrics().lineSpacing())
        heading = messages.label("⚠ " + _("Some ballots could be recognised"), "heading")
        self._warning = frame(column(heading, self.risks, self.consent, margin=10), "notice")
        self._choices = frame(column(form, self._warning, spacing=14))
        earlier = _("The ballots of the earlier year are published too.")
        introduction = Text(purpose, earlier if self._election.outline.earlier else "")
        foot = row(self.now_button, None, self.buttons)
        parts = introduction, self._choices, self.scenarios, None, self._progress, self.status, foot
        self.setLayout(column(*parts, spacing=12, margin=16))
        self._warning.hide()

    @property
    def _path(self) -> Path:
        return _usual_place() / Path(self.folder.text().strip()).expanduser()

    def _choose_folder(self) -> None:
        """In a folder that has other files, a new one is made."""
        if chosen := messages.choose_folder(self, _("Choose where to publish")):
            is_free = (chosen / INDEX).is_file() or not any(chosen.iterdir())
            self.folder.setText(str(chosen if is_free else chosen / self._name))

    def _show_risks(self, found: tuple[Notice, ...]) -> None:
        """Scenarios give no ballot away, so they are only mentioned."""
        self._risks = tuple(notice for notice in found if notice.kind != HAS_SCENARIOS)
        self.scenarios.say(*(str(notice) for notice in found if notice.kind == HAS_SCENARIOS))
        self.risks.say(*map(str, self._risks))
        self._warning.setVisible(bool(self._risks))
        self._review()
        self.adjustSize()

    def _review(self) -> None:
        is_at_work = self._is_wanted or self._writer.busy
        is_agreed = self._risks is not None and (not self._risks or self.consent.isChecked())
        has_folder = bool(self.folder.text().strip())
        self.publish_button.setEnabled(is_agreed and has_folder and not is_at_work)
        self._choices.setEnabled(not is_at_work)
        self._progress.setVisible(is_at_work)
        has_verdicts = all(map(has_verdict, self._election.documents))
        self.now_button.setVisible(self._is_wanted and has_verdicts)
        self.status.say(self._state())

    def _state(self) -> str:
        if self._writer.busy:
            return _("Writing the folder…")
        if self._is_wanted:
            return _("The folder will be written as soon as the analysis has ended.")
        if self.folder.text().strip() and (self._path / INDEX).is_file():
            return _("What was published in this folder before will be replaced.")
        return ""

    def _ask_to_publish(self) -> None:
        folder = self._path
        try:
            wait_for(self, _("Please wait…"), lambda _task: check_folder(folder))
        except InputError as error:
            messages.show_error(self, error)
            return
        self._is_wanted = True
        self._publish_if_ready()

    def _publish_if_ready(self) -> None:
        if self._is_wanted and not self._analyser.runner.busy:
            self._is_wanted = False
            if lacking := [found for found in self._election.documents if not has_verdict(found)]:
                text = _("“{name}” has no verdict, so nothing was published. {reason}")
                reason = self._analyser.obstacle(lacking[0])
                messages.warn(self, text.format(name=lacking[0].name, reason=reason).strip())
                self.reject()
                return
            self._write()
        self._review()

    def _write(self) -> None:
        project, folder = self._election.project(), self._path
        options = ReportOptions(
            language=self.language.currentData(),
            paper=self.paper.currentData(),
            title=self.title.text().strip(),
            jurisdiction=self._jurisdiction,
            date=self._date,
        )

        def write(task: Task) -> tuple[Path, tuple[str, ...]]:
            return folder, tuple(map(str, publish(project, folder, options, task)))

        self._writer.start(write)

    def _finish(self, result: tuple[Path, tuple[str, ...]]) -> None:
        folder, warnings = result
        QSettings().setValue(_LAST_PLACE, str(folder.parent))
        heading = _("The public folder was written")
        self.written = WrittenDialog(
            [folder / "index.html"], warnings, self.parentWidget(), heading
        )
        self.accept()
        self.written.show()


def _usual_place() -> Path:
    place = str(QSettings().value(_LAST_PLACE, ""))
    return Path(place) if place and Path(place).is_dir() else documents_folder()
