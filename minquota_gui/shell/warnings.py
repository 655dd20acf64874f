"""What was assumed or left out in reading and analysing. Its button stays as long as they do."""

from PySide6.QtCore import QSizeF, Signal
from PySide6.QtWidgets import QFrame

from minquota.importing.combine import (
    FILES_DISAGREE_ON_BUDGET,
    FILES_DISAGREE_ON_DECLARED,
    FILES_DISAGREE_ON_SEATS,
    FILES_DISAGREE_ON_THRESHOLD,
    IN_FILES,
)
from minquota.importing.opening import STATED_SEATS_IGNORED
from minquota.importing.records.hart import HART_SEATS_UNCLEAR
from minquota.importing.records.mark_columns import (
    CLEAR_BALLOT_WITHOUT_SEATS,
    DOMINION_WITHOUT_SEATS,
)
from minquota.importing.research.pabulib.budget import BUDGET_UNUSABLE, THRESHOLD_UNUSABLE
from minquota.model.feasibility import (
    DEARER_THAN_BUDGET,
    NOT_APPROVED,
    TOO_FEW_APPROVALS,
    TOO_FEW_POINTS,
)
from minquota.runtime.i18n import _, ngettext
from minquota.runtime.notice import Notice
from minquota.wording import numbers
from minquota_gui import theme
from minquota_gui.document import Document
from minquota_gui.messages.remedies import reading_remedies, with_controls
from minquota_gui.widgets.controls import Button, Prose
from minquota_gui.widgets.layouts import column, row

Warnings = tuple[Notice | str, ...]  # notices, and sentences that sum several up

_MOST_LINES = 6
# These follow from the contest's own rules, and must not push the verdict down the page.
_CANNOT_BE_FUNDED = (DEARER_THAN_BUDGET, NOT_APPROVED, TOO_FEW_APPROVALS, TOO_FEW_POINTS)
# Warnings that something is unknown, with the choice that makes it known.
_SETTLED_BY = {
    STATED_SEATS_IGNORED: "seats",
    FILES_DISAGREE_ON_SEATS: "seats",
    HART_SEATS_UNCLEAR: "seats",
    FILES_DISAGREE_ON_DECLARED: "declared",
    FILES_DISAGREE_ON_BUDGET: "budget",
    FILES_DISAGREE_ON_THRESHOLD: "least_approvals",
    BUDGET_UNUSABLE: "budget",
    THRESHOLD_UNUSABLE: "least_approvals",
    DOMINION_WITHOUT_SEATS: "most_marks",
    CLEAR_BALLOT_WITHOUT_SEATS: "most_marks",
}


def unsettled(warnings: Warnings, document: Document) -> Warnings:
    """Without those that a choice made since the file was read has settled."""
    settings, contest = document.settings, document.contest
    chosen = {
        "costs": settings.costs,
        "seats": settings.seats is not None or settings.costs,
        "budget": settings.budget is not None,
        "least_approvals": settings.least_approvals is not None,
        "declared": settings.declared is not None,
        "most_marks": contest.most_marks is not None,
    }

    def is_settled(notice: Notice) -> bool:
        if notice.kind == IN_FILES:
            return is_settled(notice["cause"])
        choices = [
            _SETTLED_BY.get(notice.kind, ""),
            *(remedy.option for remedy in notice.kind.remedies),
        ]
        return any(chosen.get(choice) for choice in choices)

    # Only warnings from reading the file are dropped: an analysis already knows the choices.
    return tuple(
        w for w in warnings if isinstance(w, str) or w not in contest.notices or not is_settled(w)
    )


class WarningsPanel(QFrame):
    options_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        theme.set_role(self, "warnings")
        self.text = Prose(_("Warnings"))
        self.button = Button("", lambda: None, "chip", _("Shows or hides the warnings."))
        self.button.setCheckable(True)
        self.button.toggled.connect(self.setVisible)
        self._document: Document | None = None
        self._warnings: Warnings = ()
        self._seen: set[Notice] = set()
        tip = _("Reads the file again, and shows the choices that the warnings name.")
        self.reread = Button(_("Change how it is read…"), self.options_wanted.emit, "link", tip)
        layout = row((column(3, self.text, spacing=0), 1), column(self.reread, None))
        layout.setContentsMargins(16, 4, 8, 0)
        self.setLayout(layout)
        self.text.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.hide()

    def set_document(self, document: Document) -> None:
        if self._document:
            self._document.disconnect(self)
        self._document = document
        document.settings_changed.connect(self._review)
        self.present(())

    def present(self, warnings: Warnings) -> None:
        self._warnings = warnings
        self._review()

    def _review(self) -> None:
        """Unfolds whenever there is a warning that has not been shown."""
        warnings = unsettled(self._warnings, self._document) if self._document else self._warnings
        notices = [warning for warning in warnings if isinstance(warning, Notice)]
        urgent = {notice for notice in notices if notice.kind not in _CANNOT_BE_FUNDED}
        if urgent - self._seen or not warnings:
            self.button.setChecked(bool(warnings))
        self._seen = set(notices)
        self.text.say(*(with_controls(w) if isinstance(w, Notice) else w for w in warnings))
        self.reread.setVisible(any(map(reading_remedies, notices)))
        count = len(warnings)
        label = ngettext("⚠ {count} warning", "⚠ {count} warnings", count)
        self.button.setText(label.format(count=numbers.whole(count)))
        self.button.setVisible(bool(warnings))

    def _fit(self, needed: QSizeF) -> None:
        most = _MOST_LINES * self.fontMetrics().lineSpacing()
        self.text.setFixedHeight(min(round(needed.height()), most) + 9)
