"""The contests that were found in some files, where there is something to decide about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidgetItem, QWidget

from minquota.importing import FoundContest, FoundContests, ReadOptions, read_contests
from minquota.importing.costs import COSTS_IGNORED
from minquota.importing.many import MAY_BE_BATCHES, MAY_BE_NO_CONTEST, READ_AS_BATCHES
from minquota.runtime.i18n import _, ngettext
from minquota.runtime.notice import Notice
from minquota.wording import numbers
from minquota_gui import messages
from minquota_gui.background import worker
from minquota_gui.importing.attempt import Attempt, Files
from minquota_gui.importing.dialog import ImportDialog
from minquota_gui.importing.waiting import Waiting
from minquota_gui.widgets.controls import Button, List, Prose, dialog_buttons, open_dialog
from minquota_gui.widgets.layouts import column, row


@dataclass(eq=False)
class _Line:
    """A contest, or what could not be read."""

    paths: Sequence[Path]
    options: Sequence[ReadOptions]
    found: FoundContest | None = None
    trouble: Notice | None = None
    wanted: bool = True
    joined: Notice | None = None  # says that its files may be different contests

    @classmethod
    def of(cls, found: FoundContest) -> "_Line":
        return cls(found.paths, Files.as_read(found.paths, found.contest.sources)[1], found)

    def text(self) -> str:
        if self.found is None:
            name = ": ".join(filter(None, [self.paths[0].name, self.options[0].contest]))
            return _("✗ {name}: not read").format(name=name)
        count = len(self.found.contest.ballots)
        text = ngettext("{name}: {count} ballot", "{name}: {count} ballots", count)
        sign = "⚠ " if self.trouble or self.found.needs_review else ""
        return sign + text.format(name=self.found.name, count=numbers.whole(count))


def _lines_of(found: FoundContests) -> list[_Line]:
    lines = [_Line.of(each) for each in found.contests]
    for doubt in found.doubts:
        for place in doubt.places:
            lines[place].trouble = doubt.notice
            lines[place].wanted &= doubt.notice.kind != MAY_BE_NO_CONTEST
            if doubt.notice.kind == READ_AS_BATCHES:
                lines[place].joined = doubt.notice
    return lines + [_Line([u.path], [u.options], None, u.notice) for u in found.unread]


class ContestsDialog(QDialog):
    """Once accepted, `chosen` has the contests to open, and `unread` says why others are not."""

    def __init__(self, found: FoundContests, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Open the contests"))
        self._lines = _lines_of(found)
        self._reviewed: list[_Line] = []
        self.review: ImportDialog | None = None
        self.runner = worker(self, self._on_read)
        self._waiting = Waiting(self.runner, self)

        text = _("Tick the contests to open. Select one with ⚠ or ✗ to see what is unclear.")
        self.list, self.notes = List(), Prose(_("Warnings"))
        self.list.setAccessibleName(_("Contests"))
        self.check = Button(_("Check how it is read…"), lambda: self._read([self._current()]))
        self.join = Button(_("Count these as one contest…"), lambda: self._read(self._batches()))
        self.separate = Button(_("Count each file as a contest"), self._separate)
        buttons = dialog_buttons(self)
        self.open_button = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.open_button.setText(_("Open"))
        footer = row(self.check, self.join, self.separate, None, buttons)
        parts = (messages.label(text, wrap=True), (self.list, 3), (self.notes, 1), footer)
        self.setLayout(column(*parts, spacing=12, margin=14))
        self.resize(760, 520)
        self.list.currentRowChanged.connect(self._explain)
        self.list.itemChanged.connect(self._on_tick)
        self._fill(next((line for line in self._lines if line.trouble), self._lines[0]))

    @property
    def chosen(self) -> list[FoundContest]:
        return [line.found for line in self._lines if line.found and line.wanted]

    @property
    def unread(self) -> tuple[Notice, ...]:
        return tuple(line.trouble for line in self._lines if line.trouble and not line.found)

    def done(self, result: int) -> None:
        self.runner.close()
        super().done(result)

    def _current(self) -> _Line:
        return self._lines[max(0, self.list.currentRow())]

    def _batches(self) -> list[_Line]:
        doubt = self._current().trouble
        if doubt is None or doubt.kind != MAY_BE_BATCHES:
            return []
        return [line for line in self._lines if line.trouble is doubt and line.wanted]

    def _fill(self, current: _Line) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        for line in self._lines:
            item = QListWidgetItem(line.text())
            if line.found:
                item.setCheckState(
                    Qt.CheckState.Checked if line.wanted else Qt.CheckState.Unchecked
                )
            self.list.addItem(item)
        self.list.setCurrentRow(self._lines.index(current))
        self.list.blockSignals(False)
        self._explain()

    def _on_tick(self, item: QListWidgetItem) -> None:
        self._lines[self.list.row(item)].wanted = item.checkState() == Qt.CheckState.Checked
        self._explain()

    def _explain(self) -> None:
        line = self._current()
        warnings = line.found.contest.notices if line.found else ()
        notices = [
            line.joined,
            line.trouble,
            *(each for each in warnings if each.kind != COSTS_IGNORED),
        ]
        files = ", ".join(path.name for path in line.paths)
        self.notes.say(*(str(notice) for notice in dict.fromkeys(notices) if notice), files)
        self.join.setVisible(len(self._batches()) > 1)
        self.separate.setVisible(line.joined is not None)
        self.open_button.setEnabled(bool(self.chosen))

    def _read(self, lines: list[_Line]) -> None:
        self._reviewed = lines
        files = Files([path for line in lines for path in line.paths])
        options = [own for line in lines for own in line.options]
        self.runner.start(lambda task: (files, files.attempt(options, task)))

    def _separate(self) -> None:
        self._reviewed = [line := self._current()]
        options = ReadOptions(alphabetical=True)
        self.runner.start(lambda task: read_contests(line.paths, options, task, apart=True))

    def _on_read(self, outcome: tuple[Files, Attempt] | FoundContests) -> None:
        if isinstance(outcome, FoundContests):
            place = self._lines.index(self._reviewed[0])
            self._lines[place : place + 1] = _lines_of(outcome)
            self._fill(self._lines[place])
            return
        files, attempt = outcome
        if attempt.error and not attempt.needs_decision:
            messages.show_error(self, attempt.error)
            return
        self.review = ImportDialog(files, attempt, self)
        self.review.finished.connect(self._on_reviewed)
        open_dialog(self.review)

    def _on_reviewed(self, accepted: int) -> None:
        review, self.review = self.review, None
        if not (review and accepted):
            return
        first, *others = self._reviewed
        new = _Line.of(review.files.found(review.attempt, first.found.name if first.found else ""))
        self._lines = [new if line is first else line for line in self._lines if line not in others]
        self._fill(new)
