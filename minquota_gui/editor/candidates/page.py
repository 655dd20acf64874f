"""The candidates' numbers, names, costs and groups, and who was elected or withdrew."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QWidget

from minquota.editing import candidate_edits
from minquota.editing.candidate_cells import Detail, Draft
from minquota.editing.differences import has_candidate_edits
from minquota.importing.candidate_table import (
    is_candidate_table,
    with_candidate_table,
    with_pasted_table,
)
from minquota.importing.candidate_table.table import find_header
from minquota.importing.tables.builder import grid_of
from minquota.model.contest import Contest, Source
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _, ngettext
from minquota.runtime.spreadsheet import never_a_formula
from minquota.runtime.task import Cancelled
from minquota.wording import numbers
from minquota_gui import messages, theme
from minquota_gui.background import wait_for
from minquota_gui.document import Document
from minquota_gui.editor import dialogs, tab_separated
from minquota_gui.editor.candidates import pasting
from minquota_gui.editor.candidates.table import DETAILS, CandidateTable, detail_at
from minquota_gui.editor.gate import Gate
from minquota_gui.messages.remedies import with_controls
from minquota_gui.widgets.controls import Button
from minquota_gui.widgets.labels import ElidedLabel
from minquota_gui.widgets.layouts import column, frame, row

Key = QKeySequence.StandardKey


class CandidatesPage(QWidget):
    def __init__(self, gate: Gate, edit_budget: Callable[[], object]) -> None:
        super().__init__()
        self._gate = gate
        # Takes a table for candidates who are still as they were read, so that it is no edit.
        self.add_as_source: Callable[[Document, Path], None] | None = None
        self.table = CandidateTable()
        self.summary = ElidedLabel()
        theme.set_role(self.summary, "muted")
        self.add = self._button(_("Add…"), self._add, _("Adds candidates by name."))
        self.remove = self._button(
            _("Remove"), self._remove, _("Removes the selected candidates, with their marks.")
        )
        tip = _("Takes costs, groups and winners from a file with a row for each candidate.")
        self.load = self._button(_("Load from a file…"), self._load, tip)
        self.tools = frame(row(None, self.load, self.add, self.remove, spacing=2))
        budget = Button(_("Budget…"), edit_budget, "link", _("Sets the budget and the currency."))
        self.setLayout(column((self.table, 1), row((self.summary, 1), budget), spacing=4))
        self.stops: list[QWidget] = [self.load, self.add, self.remove, self.table, budget]
        self._make_actions()
        # Queued: a message box would take the focus from the cell's editor, which commits again.
        self.table.content.typed.connect(self._on_typed, Qt.ConnectionType.QueuedConnection)

    def showEvent(self, event: QShowEvent) -> None:
        self.present()
        self.table.fit_columns()

    def present(self) -> None:
        """The model follows every edit, so that it never speaks of candidates who have gone."""
        self.table.content.show(self._gate.document)
        if self.isVisible():
            self.summary.setText(" · ".join(self._figures()))
            self.remove.setEnabled(bool(self._gate.document.contest.candidates))

    def focus(self) -> None:
        self.table.setFocus()

    def go_to(self, position: int) -> None:
        self.table.setCurrentIndex(self.table.content.index(position, DETAILS.index(Detail.NAME)))
        self.table.setFocus()

    def _button(self, text: str, act: Callable[[], None], tip: str) -> Button:
        return Button(text, partial(self._attempt, act), "link", tip)

    def _make_actions(self) -> None:
        for text, act, keys in (
            (_("&Copy"), partial(self._copy, False), QKeySequence(Key.Copy)),
            (_("Copy with &headings"), partial(self._copy, True), QKeySequence("Ctrl+Shift+C")),
            (_("&Paste"), self._paste, QKeySequence(Key.Paste)),
            (_("C&lear"), self._clear, QKeySequence(Key.Delete)),
        ):
            action = QAction(text, self.table)
            action.setShortcut(keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(lambda *_, act=act: self._attempt(act))
            self.table.addAction(action)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _attempt(self, act: Callable[[], None]) -> None:
        try:
            act()
        except InputError as error:
            messages.show_error(self, error)

    def _draft(self) -> Draft:
        return Draft.of(self._gate.document.contest, self._gate.document.declared)

    def _commit(self, draft: Draft, label: str, table: Source | None = None) -> None:
        is_same = draft.declared == set(self._gate.document.declared)
        edit = draft.edit(label)
        if edit and table:
            edit = candidate_edits.as_one_entry(edit, draft.contest, table)
        self._gate.edit(edit, None if is_same else tuple(sorted(draft.declared)))

    def _on_typed(self, position: int, detail: Detail, text: str) -> None:
        def take() -> None:
            draft = self._draft()
            draft.take(position, detail, text)
            self._commit(draft, _("edit candidate"))
            if detail in (Detail.COST, Detail.GROUPS):
                self.table.fit_columns()

        self._attempt(take)

    def _copy(self, headings: bool) -> None:
        block, model = self.table.block(), self.table.content
        columns = range(block.left(), block.left() + block.width())
        positions = range(block.top(), block.top() + block.height())
        rows = [[model.text(position, c) for c in columns] for position in positions]
        if headings:
            rows.insert(0, [model.titles[c] for c in columns])
        text = tab_separated.as_text(map(never_a_formula, cells) for cells in rows)
        QApplication.clipboard().setText(text)

    def _paste(self) -> None:
        table, draft = tab_separated.as_table(QApplication.clipboard().text()), self._draft()
        block = self.table.block()
        # Without ballots, the names in it may be those of new candidates.
        if len(draft.contest.ballots) and find_header(grid := grid_of(table)) is not None:
            self._adopt(with_pasted_table(self._as_shown(), grid), _("paste"))
            return
        if block.isEmpty():
            pasting.paste(draft, table, len(draft.candidates), DETAILS.index(Detail.NAME))
        elif len(table) == len(table[0]) == 1:
            pasting.paste(draft, table * block.height(), block.top(), block.left())
        else:
            pasting.paste(draft, table, block.top(), block.left())
        self._commit(draft, _("paste"))
        self.table.fit_columns()

    def _load(self) -> None:
        filters = _("Tables ({patterns})").format(patterns="*.csv *.tsv *.txt *.xlsx *.xls *.ods")
        document, title = self._gate.document, _("Load a table of candidates")
        # Files that are read again can have only one table among them.
        sources = document.contest.sources
        has_room = bool(sources) and not any(map(is_candidate_table, sources))
        is_as_read = not has_candidate_edits(document.trail, document.contest)
        if self.add_as_source and has_room and is_as_read:
            if path := messages.choose_file(self, title, filters):
                self.add_as_source(document, path)
        elif self._gate.unlock() and (path := messages.choose_file(self, title, filters)):
            read = partial(with_candidate_table, self._as_shown(), path)
            with suppress(Cancelled):
                changed = wait_for(self, _("Opening {name}…").format(name=path.name), read)
                self._adopt(changed, _("load candidate table"), changed.sources[-1])

    def _as_shown(self) -> Contest:
        document = self._gate.document
        return replace(document.contest, declared=document.declared, notices=())

    def _adopt(self, changed: Contest, label: str, table: Source | None = None) -> None:
        draft = self._draft()
        draft.adopt(changed)
        self._commit(draft, label, table)
        self.table.fit_columns()
        if changed.notices and not self._gate.document.locked:
            messages.inform(self, "\n\n".join(map(with_controls, changed.notices)))

    def _clear(self) -> None:
        block, draft = self.table.block(), self._draft()
        for position in range(block.top(), block.top() + block.height()):
            for detail in map(detail_at, range(block.left(), block.left() + block.width())):
                if detail and detail is not Detail.NAME:
                    draft.take(position, detail, "")
        self._commit(draft, _("clear cells"))

    def _add(self) -> None:
        gate = self._gate
        if gate.unlock() and (edit := dialogs.ask_new_candidates(self, gate.document.contest)):
            gate.edit(edit)
            self.go_to(len(gate.document.contest.candidates) - 1)

    def _remove(self) -> None:
        block = self.table.block()
        positions = range(block.top(), block.top() + block.height())
        self._gate.edit(candidate_edits.remove_candidates(self._gate.document.contest, positions))
        # The cursor has come to the next candidate, whom a double click must not remove too.
        self.table.clearSelection()

    def _figures(self) -> list[str]:
        contest, declared = self._gate.document.contest, self._gate.document.declared
        if not contest.candidates:
            return [_("Add candidates, or paste their names.")]
        said = [_("Elected: {count}").format(count=numbers.whole(len(declared)))]
        costs = [contest.candidates[position].cost for position in contest.standing]
        missing = costs.count(None)
        if declared and all(contest.candidates[member].cost is not None for member in declared):
            cost = numbers.money(contest.cost_of(declared), contest.currency)
            said.append(_("Cost of those elected: {amount}").format(amount=cost))
        if contest.budget is not None:
            budget = numbers.money(contest.budget, contest.currency)
            said.append(_("Budget: {amount}").format(amount=budget))
        if 0 < missing < len(costs):
            text = ngettext("{count} cost is missing", "{count} costs are missing", missing)
            said.append(text.format(count=numbers.whole(missing)))
        return said
