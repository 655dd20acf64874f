"""Picking the declared result."""

from collections.abc import Collection
from itertools import compress, count

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from minquota.election import Election, Tally
from minquota.i18n import _, ngettext
from minquota.report import numbers
from minquota.report.text import printable
from minquota_gui import messages
from minquota_gui.widgets.controls import Button, dialog_buttons
from minquota_gui.widgets.layouts import column, row


class DeclaredDialog(QDialog):
    def __init__(
        self,
        election: Election,
        tally: Tally,
        declared: tuple[int, ...],
        seats: int,
        parent: QWidget,
    ) -> None:
        """`seats` is 0 where it is not known."""
        super().__init__(parent)
        self.setWindowTitle(_("Declared result"))
        self.resize(520, 480)
        self._seats = seats
        self._order = sorted(election.standing, key=tally.approvals.__getitem__, reverse=True)
        self.search = QLineEdit(placeholderText=_("Find a candidate"), clearButtonEnabled=True)
        self.search.setAccessibleName(_("Find a candidate"))
        self.search.textChanged.connect(self._filter)
        self.list = QListWidget()
        self.list.setAccessibleName(_("Candidates, most approved first"))
        for candidate in self._order:
            text = _("{name}  ({approvals})").format(
                name=printable(election.labels[candidate]),
                approvals=numbers.voters(tally.approvals[candidate]),
            )
            self.list.addItem(QListWidgetItem(text))
        self.count = messages.label(wrap=True)
        self.top_button = Button(_("Most approved"), lambda: self._tick(self._order[:seats]))
        self.top_button.setEnabled(seats > 0)
        self.none_button = Button(_("None"), lambda: self._tick([]))
        self.buttons = dialog_buttons(self)
        prompt = _("Tick those who were elected. Each one’s approvals are in brackets.")
        self.setLayout(
            column(
                messages.label(prompt, wrap=True),
                self.search,
                self.list,
                self.count,
                row(self.top_button, self.none_button, None, self.buttons),
                margin=14,
            )
        )
        self._tick(declared)
        self._when_pressed = self.members()
        self.list.itemChanged.connect(self._recount)
        self.list.itemPressed.connect(self._on_press)
        self.list.itemClicked.connect(self._on_click)
        self.list.setFocus()

    def members(self) -> tuple[int, ...]:
        ticked = (self.list.item(row).checkState() == Qt.CheckState.Checked for row in count())
        return tuple(sorted(compress(self._order, ticked)))

    def _tick(self, members: Collection[int]) -> None:
        with QSignalBlocker(self.list):
            for place, candidate in enumerate(self._order):
                state = Qt.CheckState.Checked if candidate in members else Qt.CheckState.Unchecked
                self.list.item(place).setCheckState(state)
        self._recount()

    def _on_press(self) -> None:
        self._when_pressed = self.members()

    def _on_click(self, item: QListWidgetItem) -> None:
        """A click on the name counts as one on its box."""
        if self.members() == self._when_pressed:
            self._tick(set(self._when_pressed) ^ {self._order[self.list.row(item)]})

    def _filter(self, wanted: str) -> None:
        for item in map(self.list.item, range(self.list.count())):
            item.setHidden(wanted.casefold() not in item.text().casefold())

    def _recount(self) -> None:
        ticked = len(self.members())
        if not ticked:
            text = _("Nobody is ticked, so there will be no declared result.")
        elif ticked == self._seats:
            text = ngettext("The seat is filled.", "All {count:,} seats are filled.", ticked)
        else:
            text = _("{count:,} ticked. The number of seats will be set to {count:,}.")
        self.count.setText(text.format(count=ticked))
