"""A list of things to tick."""

from collections.abc import Collection, Iterable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidgetItem

from minquota_gui import messages
from minquota_gui.widgets.controls import List


class TickList(List):
    """A click on the text counts as one on its box."""

    changed = Signal()

    def __init__(self, texts: Iterable[str], ticked: Collection[int] = ()) -> None:
        super().__init__()
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for text in texts:
            QListWidgetItem(text, self).setToolTip(messages.tooltip(text))
        self.tick(ticked)
        self._when_pressed = self.ticked()
        self.itemChanged.connect(self.changed)
        self.itemPressed.connect(self._on_press)
        self.itemClicked.connect(self._on_click)

    def ticked(self) -> tuple[int, ...]:
        rows = range(self.count())
        return tuple(row for row in rows if self.item(row).checkState() == Qt.CheckState.Checked)

    def tick(self, rows: Collection[int]) -> None:
        """These, and no others."""
        with QSignalBlocker(self):
            for row in range(self.count()):
                state = Qt.CheckState.Checked if row in rows else Qt.CheckState.Unchecked
                self.item(row).setCheckState(state)
        self.changed.emit()

    def _on_press(self) -> None:
        self._when_pressed = self.ticked()

    def _on_click(self, item: QListWidgetItem) -> None:
        if self.ticked() == self._when_pressed:
            self.tick(set(self._when_pressed) ^ {self.row(item)})
