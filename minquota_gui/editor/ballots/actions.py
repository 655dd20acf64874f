"""The editor's menus and shortcuts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from minquota.editing.fields import PRECINCT_FIELD, WEIGHT
from minquota.editing.lines import BallotFilter
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota_gui import messages
from minquota_gui.editor import dialogs
from minquota_gui.editor.ballots.commands import Commands
from minquota_gui.editor.ballots.grid import BallotGrid
from minquota_gui.editor.ballots.viewpoint import Viewpoint

Key = QKeySequence.StandardKey
Entries = list[QAction | None]  # None is a separator


class Actions(QObject):
    used = Signal()  # just before any of them acts

    def __init__(
        self, editor: QWidget, grid: BallotGrid, viewpoint: Viewpoint, commands: Commands
    ) -> None:
        super().__init__(editor)
        self._editor, self._grid, self._viewpoint = editor, grid, viewpoint
        self.keying = False  # papers are being keyed in, so the selection is not to be edited
        self._in_sight: list[QAction] = []
        self._on_cells: list[QAction] = []
        self._on_candidates: list[QAction] = []
        self.clipboard = self._clipboard_entries(commands)
        self.ballots = self._ballot_entries(commands)
        self.candidates = self._candidate_entries(commands)
        self.view = self._view_entries()

    def make(
        self,
        text: str,
        act: Callable[[], object],
        keys: str | Key = "",
        needing: list[QAction] | None = None,
    ) -> QAction:
        """`needing` is the list of those that need the same selection to be enabled.

        Their shortcuts work only while the editor has the focus.
        """
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(self.used)
        action.triggered.connect(lambda: self.attempt(act))
        self._editor.addAction(action)
        if needing is not None:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            needing.append(action)
        return action

    def attempt(self, act: Callable[..., object], *arguments: object) -> None:
        try:
            act(*arguments)
        except InputError as error:
            messages.show_error(self._editor, error)
        self.review()

    def menu(self, title: str, entries: Entries) -> QMenu:
        menu = QMenu(title, self._editor)
        for action in entries:
            if action:
                menu.addAction(action)
            else:
                menu.addSeparator()
        return menu

    def review(self) -> None:
        """Nothing acts on a selection that the user cannot see."""
        grid, seen = self._grid, self._editor.isVisible()
        has_cells = bool(grid.blocks()) and not self.keying
        chosen = [] if self.keying else grid.chosen_candidates()
        for action in self._in_sight:
            action.setEnabled(seen)
        for action in self._on_cells:
            action.setEnabled(seen and has_cells)
        for action in self._on_candidates:
            action.setEnabled(seen and bool(chosen))
        candidates = grid.ballots.contest.candidates
        self.withdrawn.setChecked(bool(chosen) and all(candidates[c].withdrawn for c in chosen))
        self.grouped.setChecked(self._viewpoint.grouped)
        self.all_fields.setChecked(self._viewpoint.all_fields)

    def _clipboard_entries(self, commands: Commands) -> Entries:
        make, cells = self.make, self._on_cells
        return [
            make(_("Cu&t"), commands.cut, Key.Cut, cells),
            make(_("&Copy"), commands.copy, Key.Copy, cells),
            make(_("Copy with &headings"), partial(commands.copy, True), "Ctrl+Shift+C", cells),
            make(_("&Paste"), commands.paste, Key.Paste, self._in_sight),
            make(_("Paste as &new ballots"), partial(commands.paste, True), "Ctrl+Shift+V"),
            make(_("Select &all"), self._grid.selectAll, Key.SelectAll, cells),
        ]

    def _ballot_entries(self, commands: Commands) -> Entries:
        make, cells = self.make, self._on_cells
        return [
            make(_("&Add ballot"), commands.add_blank_ballot, "Ctrl+B"),
            make(_("&Duplicate ballots"), commands.duplicate_ballots, "Ctrl+D", cells),
            make(_("&Remove ballots"), commands.remove_ballots, "Ctrl+Del", cells),
            None,
            make(_("Set &weight…"), partial(commands.fill, WEIGHT), "", cells),
            make(_("Set &precinct…"), partial(commands.fill, PRECINCT_FIELD), "", cells),
        ]

    def _candidate_entries(self, commands: Commands) -> Entries:
        make, chosen = self.make, self._on_candidates
        self.withdrawn = make(_("&Withdrawn"), commands.toggle_withdrawn, "", chosen)
        self.withdrawn.setCheckable(True)
        return [
            make(_("&Add candidates…"), commands.add_candidates, "Ctrl+Shift+B"),
            make(_("Re&name candidate…"), commands.rename_candidate, "Shift+F2", chosen),
            self.withdrawn,
            make(_("Re&move candidates"), commands.remove_candidates, "", chosen),
            None,
            make(_("Move &left"), partial(commands.shift_candidate, -1), "Alt+Left", chosen),
            make(_("Move &right"), partial(commands.shift_candidate, 1), "Alt+Right", chosen),
            make(_("Move &to…"), commands.move_candidate, "", chosen),
            None,
            make(_("Show only their &supporters"), self._show_supporters, "", chosen),
        ]

    def _view_entries(self) -> Entries:
        make, view = self.make, self._viewpoint
        self.filter = make(_("&Filter ballots…"), self._filter, "Ctrl+Shift+F")
        self.grouped = make(
            _("&Identical ballots as one row"), lambda: view.set_grouped(not view.grouped), "Ctrl+G"
        )
        self.across = make(_("&Wide columns, for long names"), self._turn_names)
        self.all_fields = make(
            _("Unus&ed id, precinct and weight columns"),
            lambda: view.set_all_fields(not view.all_fields),
        )
        for action in (self.grouped, self.across, self.all_fields):
            action.setCheckable(True)
        blank = partial(view.set_filter, BallotFilter(most_marks=0))
        only_blank = make(_("Only ballots with &no marks"), blank)
        return [self.filter, only_blank, self.grouped, None, self.across, self.all_fields]

    def _filter(self) -> None:
        contest = self._grid.ballots.contest
        if wanted := dialogs.ask_filter(self._editor, contest, self._viewpoint.filter):
            self._viewpoint.set_filter(wanted)

    def _show_supporters(self) -> None:
        chosen = tuple(self._grid.chosen_candidates())
        self._viewpoint.set_filter(replace(self._viewpoint.filter, approves=chosen))

    def _turn_names(self) -> None:
        self._grid.top.always_across = self.across.isChecked()
        self._grid.fit()
        self._grid.go_to()
