"""The chart above, the details below."""

from typing import cast

from PySide6.QtCore import QEvent, QSettings, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

_SHARE_ABOVE = "layout/chart-share"
_LEAST_SHARE, _MOST_SHARE = 0.42, 0.55


class Halves(QSplitter):
    """Gives the chart the height that its bars need, until the user drags the divider."""

    def __init__(self, above: QWidget, below: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        self._dragged_to = cast(float, QSettings().value(_SHARE_ABOVE, 0.0, float))
        self._above = above
        self.addWidget(above)
        self.addWidget(below)
        self.splitterMoved.connect(self._remember)

    def _balance(self) -> None:
        needed = self._above.sizeHint().height() / max(1, self.height())
        share = self._dragged_to or min(max(needed, _LEAST_SHARE), _MOST_SHARE)
        above = round(share * self.height())
        self.setSizes([above, self.height() - above - self.handleWidth()])

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._balance()
        return handled

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()  # or the page would scroll before the tables do

    def _remember(self, position: int) -> None:
        self._dragged_to = position / self.height()
        QSettings().setValue(_SHARE_ABOVE, self._dragged_to)
