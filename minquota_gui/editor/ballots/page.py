"""The grid with its menus, its banners and the keying of paper ballots."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QHeaderView,
    QMenu,
    QToolButton,
    QWidget,
)

from minquota.editing.edit import Edit, RowChange
from minquota.editing.fields import PRECINCT_FIELD, ColumnKey, Field
from minquota.model.arrays import Indices, Ints, as_indices
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota_gui import messages
from minquota_gui.editor.ballots.actions import Actions, Entries, Key
from minquota_gui.editor.ballots.banners import Banners
from minquota_gui.editor.ballots.commands import Commands
from minquota_gui.editor.ballots.finder import CandidateFinder
from minquota_gui.editor.ballots.grid import BallotGrid
from minquota_gui.editor.ballots.model import BallotModel
from minquota_gui.editor.ballots.patterns import PatternsButton
from minquota_gui.editor.ballots.viewpoint import Spotlight, Viewpoint
from minquota_gui.editor.gate import Gate
from minquota_gui.editor.keying import QuickEntry
from minquota_gui.editor.paper_count import PaperCount
from minquota_gui.widgets.layouts import column, frame, row

_ONE_SCREEN = 30  # among more ballots than this, a group is hard to see unless it is shown alone
_ENOUGH_TO_RANK = 10_000  # so many of a group's ballots show which candidates to put first


class BallotPage(QWidget):
    used = Signal()  # one of its menu actions is about to act, so it should be in view

    def __init__(self, gate: Gate, set_up_count: Callable[[], object]) -> None:
        super().__init__()
        self._gate = gate
        self.model = BallotModel(self)
        self.viewpoint = Viewpoint(self.model, self)
        self.grid = BallotGrid(self.model)
        self._commands = Commands(self.grid, self.viewpoint, gate)
        self.patterns = PatternsButton(gate)
        self.finder = CandidateFinder()
        self.banners = Banners(self.viewpoint)
        self.entry = QuickEntry(gate)
        self.count = PaperCount(partial(self._set_up_count, set_up_count))
        self._actions = Actions(self, self.grid, self.viewpoint, self._commands)
        self._make_menus()
        self._arrange_widgets()
        self._connect()
        self.review()

    def take_document(self) -> None:
        """Call it once the gate has a new document."""
        self.entry.take_document()
        self.finder.clear()
        self.viewpoint.set_document(self._gate.document)
        self.patterns.set_contest(self._gate.document.contest)
        self.grid.go_to(0, sum(isinstance(column, Field) for column in self.model.columns))
        self.grid.horizontalScrollBar().setValue(0)

    def focus(self) -> None:
        contest = self.model.contest
        awaits_ballots = contest.candidates and not len(contest.ballots) and not self.model.locked
        (self.entry.numbers if awaits_ballots else self.grid).setFocus()

    def follow(self, edit: Edit) -> None:
        self.viewpoint.follow(edit)
        self.patterns.set_contest(self.model.contest)
        if isinstance(edit.change, RowChange) and len(edit.change.added):
            self._reveal(edit.change)

    def go_to_ballot(self, row: int, candidates: tuple[int, ...]) -> None:
        self.viewpoint.show_all()
        self.grid.go_to(row, self.model.columns.index(min(candidates)) if candidates else None)

    def highlight(self, rows: Indices, candidates: Indices, caption: str) -> None:
        """`rows` and `candidates` are of the document's contest as it is now."""
        contest, rows = self.model.contest, as_indices(rows)
        marks = contest.ballots.marks.take(rows[:_ENOUGH_TO_RANK]).candidates
        by_support = np.argsort(
            -np.bincount(marks, minlength=len(contest.candidates)), kind="stable"
        )
        spot = Spotlight(
            caption,
            rows,
            tuple(as_indices(candidates).tolist()),
            alone=len(contest.ballots) > _ONE_SCREEN,
            others=tuple(by_support.tolist()),
        )
        self.viewpoint.set_spotlight(spot)

    def clear_highlight(self) -> None:
        """A structure that the user asked to see stays."""
        if (spot := self.viewpoint.spotlight) and not spot.of_structure:
            self.viewpoint.set_spotlight(None)

    def menu_actions(self) -> Entries:
        menus = [menu.menuAction() for menu in self._menus]
        return [*self._actions.clipboard, None, *menus, None, self._find]

    def shutdown(self) -> None:
        self.patterns.shutdown()
        self.viewpoint.runner.close()

    def showEvent(self, event: QShowEvent) -> None:
        self._actions.review()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # as it is when the window is minimised
            self.entry.finish()
        self._actions.review()

    def _make_menus(self) -> None:
        actions = self._actions
        self._find = actions.make(_("&Find a candidate"), self.finder.setFocus, Key.Find)
        enter = actions.make(_("&Enter paper ballots"), self.start_keying, "Ctrl+K")
        self._finish = actions.make(_("Finish keying"), self.entry.finish, "Ctrl+Shift+K")
        self._menus = [
            actions.menu(_("&Ballots"), [enter, self._finish, *actions.ballots]),
            actions.menu(_("Candidate&s"), actions.candidates),
            actions.menu(_("&View"), actions.view),
        ]
        for widget, entries in (
            (self.grid, [*actions.clipboard, None, *actions.ballots]),
            (self.grid.side, [*actions.ballots, None, *actions.clipboard]),
            (self.grid.top, actions.candidates),
        ):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            pop_up = partial(self._pop_up, actions.menu("", entries), widget)
            widget.customContextMenuRequested.connect(pop_up)

    def _arrange_widgets(self) -> None:
        actions = self._actions
        edits = [*actions.clipboard, None, *(menu.menuAction() for menu in self._menus[:2])]
        buttons = [_menu_button(actions.menu(_("Edit"), edits)), _menu_button(self._menus[2])]
        self.finder.setFixedWidth(24 * self.fontMetrics().averageCharWidth())
        self.tools = frame(row(None, *buttons, self.patterns, 4, self.finder, spacing=2))
        self.setLayout(column(self.banners, (self.grid, 1), self.entry, self.count, spacing=4))
        self.stops: list[QWidget] = [
            *buttons,
            self.patterns,
            self.finder,
        ]  # in the order of the Tab key
        self.stops += [*self.banners.buttons, self.grid, *self.entry.stops, self.count.set_up]

    def _connect(self) -> None:
        commands, grid, attempt = self._commands, self.grid, self._actions.attempt
        self._actions.used.connect(self.used)
        self.viewpoint.changed.connect(self.review)
        self.viewpoint.laid_out.connect(self._go_to_start)
        self.viewpoint.runner.failed.connect(partial(messages.show_error, self))
        self.patterns.chosen.connect(self.viewpoint.set_spotlight)
        self.finder.found.connect(commands.go_to_candidate)
        self.finder.missed.connect(lambda text: self.entry.say(text, "bad"))
        self.entry.entered.connect(self._on_paper)
        self.entry.keying_changed.connect(self.review)
        grid.held.connect(self._explain_lock)
        grid.pressed.connect(self._on_press)
        self.model.typed.connect(self._type_into)
        grid.moved.connect(self._on_move)
        grid.entered.connect(self._describe)
        grid.marking.connect(lambda marked: attempt(commands.mark, marked))
        grid.top.opened.connect(lambda: self._unless_keying(commands.rename_candidate))
        grid.top.dragged.connect(partial(self._unless_keying, commands.drag_candidate))

    def _unless_keying(self, act: Callable[..., object], *arguments: object) -> None:
        if self.entry.is_keying:
            self._explain_lock()
        else:
            self._actions.attempt(act, *arguments)

    def _type_into(self, rows: Ints, column: ColumnKey, text: str) -> None:
        try:
            self._commands.type_into(rows, column, text)
        except InputError as error:
            # A message box now would take the focus from the cell's editor, which commits again.
            QTimer.singleShot(0, self, partial(messages.show_error, self, error))

    def start_keying(self) -> None:
        if self.entry.is_keying or self._gate.unlock():
            self.entry.start()

    def _set_up_count(self, ask: Callable[[], object]) -> None:
        """The focus goes back to the keying, or the next papers would be typed at the button."""
        ask()
        if self.entry.is_keying:
            self.entry.start()

    def _on_paper(self) -> None:
        if self.viewpoint.grouped:
            self.viewpoint.refresh()

    def _on_press(self) -> None:
        if self.entry.is_keying:
            self._explain_lock()

    def _explain_lock(self) -> None:
        if self.entry.is_keying:
            text = _("The grid cannot be edited until you finish keying.")
        else:
            text = _("The ballots are locked. To change them, click Unlock to edit.")
        self.entry.say(text, "warning")

    def _reveal(self, change: RowChange) -> None:
        """Goes to what changed, as after an undo, unless the cursor is there already."""
        changed = np.zeros(len(self.model.contest.ballots), bool)
        changed[change.added] = True
        if change.in_place and changed[self.grid.rows_in(self.grid.blocks())].any():
            return
        if (line := self.model.lines.first_among(changed)) is not None:
            self.grid.go_to(line)

    def _go_to_start(self) -> None:
        model, spot = self.model, self.viewpoint.spotlight
        lit = model.lit_rows if spot and spot.lit else None
        line = None if lit is None else model.lines.first_among(lit)
        first = model.columns.index(spot.candidates[0]) if spot and spot.candidates else None
        self.grid.go_to(line or 0, first)
        if spot and spot.alone:
            self.grid.horizontalScrollBar().setValue(0)

    def _pop_up(self, menu: QMenu, widget: QAbstractScrollArea, point: QPoint) -> None:
        if isinstance(widget, QHeaderView):
            self.grid.pick_unless_selected(widget, widget.logicalIndexAt(point))
        menu.popup(widget.viewport().mapToGlobal(point))

    def _on_move(self) -> None:
        self._actions.review()
        self._describe(self.grid.currentIndex())

    def _describe(self, index: QModelIndex) -> None:
        """Shows the candidate's whole name, for which a narrow column has no room."""
        if not self.entry.is_keying:
            shown = self.model.columns[index.column()] if index.isValid() else None
            self.entry.say(self.model.describe_column(shown) if isinstance(shown, int) else "")

    def review(self) -> None:
        contest, locked = self.model.contest, self._gate.document.locked
        # A stray click on the grid must neither change a paper nor take the keys for the next ones.
        keying = self._actions.keying = self.entry.is_keying
        self.model.locked = locked or keying
        self.grid.setFocusProxy(self.entry.numbers if keying else None)  # type: ignore[arg-type]
        self._finish.setEnabled(keying)
        self.finder.contest = contest
        self.entry.review(PRECINCT_FIELD in self.model.columns)
        is_counting = bool(contest.spoiled or contest.expected_papers or contest.most_marks)
        self.count.setVisible(is_counting or self.model.scale is not None or not locked)
        self.count.present(contest)
        if not contest.candidates:
            hint = _("Start by adding the candidates, or paste a table with their names.")
        elif not len(contest.ballots):
            hint = _(
                "There are no ballots yet. Type each paper ballot below, by the numbers above the "
                "candidates’ names, or paste ballots from a spreadsheet."
            )
        else:
            hint = _("No ballot passes the filter.")
        self.grid.empty_text = hint
        self._on_move()


def _menu_button(menu: QMenu) -> QToolButton:
    button = QToolButton()
    button.setText(menu.title().replace("&", ""))
    button.setAccessibleName(button.text())
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button
