"""The file's cells, with what each row and column is taken for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QTableView, QWidget

from minquota.importing import ReadOptions, Refusal, Role
from minquota.importing.grid import column_reference
from minquota.importing.reading import Reading
from minquota.importing.refusal import column_letter
from minquota.runtime.i18n import _, pgettext
from minquota.runtime.phrases import excerpt
from minquota.wording.blocks import Cell, TableColumn, Tone
from minquota_gui import messages, theme
from minquota_gui.messages import option_names
from minquota_gui.widgets.controls import CarefulChoice
from minquota_gui.widgets.layouts import column, frame, row
from minquota_gui.widgets.table_model import TableModel

_FIRST_ROWS, _LAST_ROWS, _AROUND_FAULT = 100, 15, 10
_CELLS_SHOWN = 20_000
_AUTOMATIC = ""


class _Model(TableModel):
    """Some of the grid's rows, under their own numbers."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.grid_rows: list[int] = []

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical and role == Qt.ItemDataRole.DisplayRole:
            return str(self.grid_rows[section] + 1) if section < len(self.grid_rows) else None
        return super().headerData(section, orientation, role)


class Preview(QWidget):
    changed = Signal(object)  # the new ReadOptions

    def __init__(self) -> None:
        super().__init__()
        self._reading: Reading | None = None
        self._options = ReadOptions()
        self._asked: tuple[int, ...] = ()
        self.model = _Model(self)
        self.table = QTableView()
        self.table.setModel(self.model)
        self.table.setAccessibleName(_("Preview of the file"))
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.setCornerButtonEnabled(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        theme.set_role(self.table, "table")
        self.table.selectionModel().currentChanged.connect(self._offer)
        self.table.horizontalHeader().sectionClicked.connect(self._on_header_click)
        self.role = CarefulChoice(_("Column holds"), self._set_role)
        self.role.setPlaceholderText(_("Choose…"))
        self.row_kind = CarefulChoice(_("Row is"), self._set_row)
        self.meaning = CarefulChoice(_("Text means"), self._set_meaning)
        parts = (
            column(messages.label(choice.accessibleName(), "muted"), choice, spacing=4)
            for choice in (self.role, self.row_kind, self.meaning)
        )
        self.doubtful = CarefulChoice(_("Every column with a ? holds"), self._set_doubtful_roles)
        self.doubtful.setPlaceholderText(_("Choose for all, or click one ?"))
        self.doubtful.setMinimumContentsLength(30)
        self._for_all = frame(
            row(messages.label(self.doubtful.accessibleName()), self.doubtful, None, spacing=5)
        )
        self.setLayout(column(row(*parts, spacing=12), self._for_all, self.table))

    def show_reading(self, reading: Reading, fault: Refusal | None) -> None:
        assert reading.grid
        self._reading, self._options = reading, reading.options
        place = self._place()
        if fault and (fault.row or fault.column is not None):
            place = (fault.row - 1 if fault.row else 0, fault.column or 0)
        bars = (self.table.horizontalScrollBar(), self.table.verticalScrollBar())
        scrolled = [bar.value() for bar in bars]
        self.model.grid_rows = rows = _rows_shown(reading, place[0])
        self._asked = _asked_about(reading, fault)
        self.model.replace(_columns(reading, self._asked), _cells(reading, rows, fault))
        self._fit_columns()
        self.doubtful.offer(list(option_names.roles().items()), "")
        self._for_all.setVisible(len(self._asked) > 1)
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)
        if place[0] in rows:
            last = self.model.columnCount() - 1
            self.table.setCurrentIndex(self.model.index(rows.index(place[0]), min(place[1], last)))
        self._offer()

    def reveal_current(self) -> None:
        self.table.scrollTo(self.table.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def keep_up(self, options: ReadOptions) -> None:
        """Choices made while a reading is under way build on each other."""
        self._options = options

    def _fit_columns(self) -> None:
        """Measured in bold, as the header row is drawn."""
        metrics = QFontMetrics(theme.font(bold=True))
        most = 34 * metrics.averageCharWidth()
        for position, about in enumerate(self.model.columns):
            rows = range(min(30, self.model.rowCount()))
            texts = [*about.title.split("\n"), *(self.model.cell(r, position).text for r in rows)]
            widest = max(map(metrics.horizontalAdvance, set(texts)))
            self.table.setColumnWidth(position, min(most, widest) + 24)

    def _place(self) -> tuple[int, int]:
        """The grid row and column of the current cell."""
        index = self.table.currentIndex()
        return (self.model.grid_rows[index.row()], index.column()) if index.isValid() else (0, 0)

    def _text(self) -> str:
        assert self._reading
        assert self._reading.grid
        at_row, at_column = self._place()
        return self._reading.grid.columns[at_column][at_row]

    def _offer(self) -> None:
        plan = self._reading.plan if self._reading else None
        at_row, at_column = self._place()
        text, options = self._text() if self._reading else "", self._options
        is_table = bool(self._reading and self._reading.is_candidate_table)
        roles = option_names.table_roles() if is_table else option_names.roles()
        role = plan.roles[at_column] if plan and at_column not in self._asked else ""
        self.role.offer(list(roles.items()), role)
        kinds = [
            (_AUTOMATIC, _("Automatic")),
            *([] if is_table else [("keep", _("A ballot"))]),
            ("skip", pgettext("a row of a table", "Left out")),
        ]
        kind = _listed_under(at_row + 1, keep=options.keep_rows, skip=options.skip_rows)
        self.row_kind.offer([*kinds, ("header", _("The header"))], kind)
        meanings = [(_AUTOMATIC, _("Automatic")), ("yes", _("Approved")), ("no", _("Not approved"))]
        meaning = _listed_under(text, yes=options.yes_marks, no=options.no_marks)
        self.meaning.offer(meanings, meaning)
        self.role.setEnabled(plan is not None)
        self.meaning.setEnabled(bool(text) and not is_table)

    def _on_header_click(self, position: int) -> None:
        self.table.setCurrentIndex(
            self.model.index(max(0, self.table.currentIndex().row()), position)
        )
        if self.role.isEnabled():
            self.role.showPopup()

    def _set_role(self, role: str) -> None:
        self._set_roles([self._place()[1]], Role(role))

    def _set_doubtful_roles(self, role: str) -> None:
        assert self._reading
        self._set_roles(self._reading.doubtful_columns, Role(role))

    def _set_roles(self, positions: Sequence[int], role: Role) -> None:
        assert self._reading
        assert self._reading.plan
        references = (column_reference(self._reading.plan.headers, i) for i in positions)
        columns = dict(self._options.columns) | dict.fromkeys(references, role)
        self.changed.emit(replace(self._options, columns=tuple(columns.items())))

    def _set_row(self, kind: str) -> None:
        number, options = self._place()[0] + 1, self._options
        self.changed.emit(
            replace(
                options,
                keep_rows=_with(options.keep_rows, number, kind == "keep"),
                skip_rows=_with(options.skip_rows, number, kind == "skip"),
                header_row=number if kind == "header" else options.header_row,
            )
        )

    def _set_meaning(self, meaning: str) -> None:
        text, options = self._text(), self._options
        yes_marks = _with(options.yes_marks, text, meaning == "yes")
        no_marks = _with(options.no_marks, text, meaning == "no")
        self.changed.emit(replace(options, yes_marks=yes_marks, no_marks=no_marks))


def _listed_under(value: object, **lists: tuple[object, ...]) -> str:
    return next((key for key, values in lists.items() if value in values), _AUTOMATIC)


def _with(values: tuple[Any, ...], value: object, wanted: bool) -> tuple[Any, ...]:
    others = tuple(other for other in values if other != value)
    return (*others, value) if wanted else others


def _rows_shown(reading: Reading, around: int) -> list[int]:
    """The top, the end, where totals are, and the rows around the one of interest."""
    assert reading.grid
    height, width = reading.grid.height, len(reading.grid.columns)
    share = min(1, _CELLS_SHOWN / (width * (_FIRST_ROWS + _LAST_ROWS)))
    near = int(_AROUND_FAULT * share)
    rows = {*range(max(6, int(_FIRST_ROWS * share))), *range(around - near, around + near + 1)}
    rows.update(range(height - 1 - int(_LAST_ROWS * share), height))
    return sorted(number for number in rows if 0 <= number < height)


def _asked_about(reading: Reading, fault: Refusal | None) -> tuple[int, ...]:
    """The columns whose role is open. A refusal of one cell asks about its text instead."""
    return reading.doubtful_columns if fault and fault.row is None else ()


def _columns(reading: Reading, asked: Sequence[int]) -> list[TableColumn]:
    assert reading.grid
    letters = map(column_letter, range(len(reading.grid.columns)))
    if reading.plan is None:
        return [TableColumn(letter) for letter in letters]
    tip = _("Click to change what this column holds.")
    names = option_names.roles() | option_names.table_roles()
    roles = ["?" if i in asked else names[role] for i, role in enumerate(reading.plan.roles)]
    return [
        TableColumn(f"{letter}\n{role}", tip=tip)
        for letter, role in zip(letters, roles, strict=True)
    ]


def _cells(reading: Reading, rows: list[int], fault: Refusal | None) -> list[list[Cell]]:
    assert reading.grid
    plan, ballot_rows = reading.plan, reading.ballot_rows
    counted = np.ones(len(rows), bool) if ballot_rows is None else np.isin(rows, ballot_rows)

    asked = _asked_about(reading, fault)

    def cell(number: int, is_ballot: bool, position: int, text: str) -> Cell:
        text = excerpt(text)
        if fault and fault.row == number + 1 and fault.column in (None, position):
            return Cell(
                f"⚠ {text}" if position == (fault.column or 0) else text,
                tone=Tone.BAD,
                tip=text,
                background="bad_soft",
                bold=True,
            )
        if position in asked:
            return Cell(text, tip=text, background="warning_soft")
        if plan and plan.header_row == number + 1:
            return Cell(text, tip=text, background="stripe", bold=True)
        if not is_ballot or (plan and plan.roles[position] is Role.IGNORE):
            return Cell(
                text,
                tone=Tone.MUTED,
                tip=_("Not counted: {text}").format(text=text),
                background="window",
            )
        return Cell(text, tip=text)

    return [
        [cell(number, is_ballot, *entry) for entry in enumerate(reading.grid.row(number))]
        for number, is_ballot in zip(rows, counted.tolist(), strict=True)
    ]
