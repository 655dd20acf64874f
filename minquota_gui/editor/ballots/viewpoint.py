"""How the ballots are looked at: filtered, grouped, arranged or highlighted."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from minquota.editing.edit import Edit, Renumbering, RowChange, without_texts
from minquota.editing.fields import WEIGHT, ColumnKey, fields_of
from minquota.editing.lines import BallotFilter, Lines, lay_out
from minquota.model.arrays import Ints
from minquota.model.contest import Contest
from minquota.runtime.task import Task
from minquota_gui.document import Document
from minquota_gui.editor.ballots.model import BallotModel
from minquota_gui.runtime.runner import Runner

_QUICK_BALLOTS = 20_000  # so few are laid out before anyone could notice


@dataclass(frozen=True, eq=False)
class Spotlight:
    """Some rows and candidates, in an order, and what they show."""

    caption: str
    rows: Ints
    candidates: tuple[int, ...]
    lit: bool = True  # False if it is only an order of all the rows
    alone: bool = False  # the other rows are hidden, and these candidates come first
    others: tuple[int, ...] = ()  # the candidates who follow them then
    of_structure: bool = False
    exceptions: Ints | None = None  # the rows that break the order, which alone are highlighted
    outdated: bool = False


class Viewpoint(QObject):
    """Keeps the model in step with the document."""

    changed = Signal()
    laid_out = Signal()  # the lines were made anew, so the old scroll position means nothing

    def __init__(self, model: BallotModel, parent: QObject) -> None:
        super().__init__(parent)
        self.model = model
        self.filter = BallotFilter()
        self.grouped = False
        self.all_fields = False
        self.spotlight: Spotlight | None = None
        self.drifted = False  # after an edit, the lines may no longer fit the filter or grouping
        self.runner = Runner(self)
        self.runner.succeeded.connect(self._take_lines)
        self.runner.busy_changed.connect(self.changed)
        self._document = Document(model.contest)

    def set_document(self, document: Document) -> None:
        self._document = document
        self.filter, self.spotlight = BallotFilter(), None
        self.grouped = self.all_fields = False
        self.refresh()

    def set_filter(self, wanted: BallotFilter) -> None:
        self.filter = wanted
        self.refresh()

    def set_grouped(self, grouped: bool) -> None:
        self.grouped = grouped
        self.refresh()

    def set_all_fields(self, shown: bool) -> None:
        self.all_fields = shown
        self._show(self.model.lines)

    def set_spotlight(self, spotlight: Spotlight | None) -> None:
        """A new spotlight clears the filter, which could hide the ballots that it shows."""
        if spotlight or self.spotlight:
            self.spotlight = spotlight
            self.set_filter(BallotFilter() if spotlight else self.filter)

    def show_all(self) -> None:
        """Each ballot on a line of its own, in the order of the file."""
        self.grouped, self.spotlight = False, None
        self.set_filter(BallotFilter())

    def refresh(self) -> None:
        self.runner.abandon()
        ballots, spot = self._document.contest.ballots, self.spotlight
        order = spot.rows if spot and spot.alone else None
        work = partial(lay_out, ballots, order, self.filter, self.grouped)
        if len(ballots) <= _QUICK_BALLOTS or (self.filter == BallotFilter() and not self.grouped):
            self._take_lines(work(Task()))
        else:
            self.runner.start(work)

    def follow(self, edit: Edit) -> None:
        change, lines = edit.change, self.model.lines
        ballots = self._document.contest.ballots
        if isinstance(change, Renumbering):
            plain = not (self.spotlight or self.grouped) and self.filter == BallotFilter()
            approves, lacks = change.follow(self.filter.approves), change.follow(self.filter.lacks)
            self.filter = replace(self.filter, approves=approves, lacks=lacks)
            self.spotlight = None
            has_same_rows = plain and "ballots" not in edit.fields
            self._show(lines if has_same_rows else Lines.single(np.arange(len(ballots))))
            if not plain:
                self.refresh()
            return
        if isinstance(change, RowChange):
            lines = lines.after(change, ballots)
            self.drifted = self.grouped or self.filter != BallotFilter()
            if self.spotlight:
                self.spotlight = _followed(self.spotlight, change, len(self.model.contest.ballots))
        self._show(lines)
        if self.runner.busy:
            self.refresh()

    def _take_lines(self, lines: Lines) -> None:
        self.drifted = False
        self._show(lines)
        self.laid_out.emit()

    def _show(self, lines: Lines) -> None:
        model, spot, contest = self.model, self.spotlight, self._document.contest
        model.tally, model.trail = self._document.tally, self._document.trail
        model.group = None
        model.lit_rows, model.lit_candidates = None, frozenset()
        if spot and spot.lit:
            model.lit_rows = np.zeros(len(contest.ballots), bool)
            model.lit_rows[spot.rows] = True
            model.lit_candidates = frozenset(spot.candidates)
            model.tinted = not spot.alone
            if not spot.of_structure:
                group = without_texts(contest.ballots).take(spot.rows)
                model.group = Contest(contest.candidates, group).tally
        elif spot and spot.exceptions is not None:
            model.lit_rows, model.tinted = np.zeros(len(contest.ballots), bool), True
            model.lit_rows[spot.exceptions] = True
        model.show(contest, lines, self._columns())
        self.changed.emit()

    def _columns(self) -> tuple[ColumnKey, ...]:
        contest, spot = self._document.contest, self.spotlight
        fields = fields_of(contest.ballots, even_empty=self.all_fields)
        is_weighted = np.any(contest.ballots.weights != contest.ballots.scale)
        if not (is_weighted or self.grouped or self.all_fields):
            fields.remove(WEIGHT)
        if spot and spot.alone:
            return (*fields, *dict.fromkeys(spot.candidates + spot.others))
        return (*fields, *range(len(contest.candidates)))


def _followed(spot: Spotlight, change: RowChange, old_count: int) -> Spotlight:
    rows = spot.rows
    if not change.in_place:
        rows = change.new_rows(old_count)[rows]
        rows = rows[rows >= 0]
        if not spot.lit:
            rows = np.concatenate([rows, change.added[len(change.removed) :]])
    # An edited ballot may fit the order now, or break it.
    return replace(spot, rows=rows, exceptions=None, outdated=True)
