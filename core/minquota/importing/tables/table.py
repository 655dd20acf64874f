"""What is known of a table of ballots, whether its platform says so or it was guessed."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from minquota.importing.cells import mark_key
from minquota.importing.contests import Question
from minquota.importing.grid import Body, Cells, Grid, Plan
from minquota.importing.options import Layout, Role
from minquota.model.arrays import Ints
from minquota.model.money import Money
from minquota.model.names import name_key
from minquota.runtime.notice import Notice, NoticeKind

YES, NO, UNANSWERED, MAYBE = "1", "0", "", "maybe"  # what a platform's own signs can mean
NO_ROWS: Ints = np.zeros(0, np.intp)


@dataclass
class Table:
    """Rows and columns count from 0. A column without a question or a role is ignored."""

    grid: Grid
    header_row: int  # the last row of the header; -1 if there is none
    headers: list[str]  # over marks, the name of the candidate
    rows: Ints  # the ballots
    # The other rows under the header, by the warning that tells of them.
    left_out: dict[NoticeKind, Ints] = field(default_factory=dict)
    totals: Ints = field(default_factory=NO_ROWS.copy)
    odd_row: int | None = None  # of which only the user can say whether it is a ballot
    questions: list[Question] = field(default_factory=list)
    roles: dict[int, Role] = field(default_factory=dict)
    marks: Mapping[str, str] = field(default_factory=dict)  # the meaning of signs, by a pattern
    ticks: dict[int, set[str]] = field(default_factory=dict)  # texts that tick only their column
    title: str = ""
    costs: dict[int, Money] = field(default_factory=dict)
    candidates: tuple[str, ...] = ()  # all of them, where cells hold names
    decimal: str | None = None
    warnings: list[Notice] = field(default_factory=list)

    @classmethod
    def under(cls, grid: Grid, row: int, headers: list[str] | None = None) -> "Table":
        """Everything under this row, whose texts are the headers unless others are given."""
        texts = grid.row(row) if row >= 0 else [""] * len(grid.columns)
        return cls(grid, row, headers or texts, grid.rows_under(row))

    @property
    def body(self) -> Body:
        return Body(self.grid, tuple(self.headers), self.rows)

    def rows_where(self, column: Cells, test: Callable[[str], object]) -> Ints:
        return np.extract(column.where(test)[self.rows], self.rows)

    def remove(self, rows: Ints) -> Ints:
        """Takes these rows out of the ballots, and returns those that were among them."""
        found = np.isin(self.rows, rows)
        self.rows, removed = self.rows[~found], self.rows[found]
        return removed

    def leave_out(self, warning: NoticeKind, rows: Ints) -> None:
        self.left_out[warning] = np.union1d(self.left_out.get(warning, NO_ROWS), self.remove(rows))

    def take_for_totals(self, rows: Ints) -> None:
        self.totals = np.union1d(self.totals, self.remove(rows))

    def restore(self, rows: Ints) -> None:
        """Makes ballots of these rows after all, as far as they are filled and under the header."""
        rows = rows[(rows > self.header_row) & (self.grid.cells_filled[rows] > 0)]
        self.left_out = {kind: np.setdiff1d(own, rows) for kind, own in self.left_out.items()}
        self.totals = np.setdiff1d(self.totals, rows)
        self.rows = np.union1d(self.rows, rows) if len(rows) else self.rows

    def column(self, header: str | None) -> int | None:
        """The first whose header matches the pattern, in lower case and without spaces."""
        keys = enumerate(map(name_key, self.headers))
        return next((i for i, key in keys if header and re.fullmatch(header, key)), None)

    def free_columns(self) -> list[int]:
        """Those that have a header, and neither a role nor a question."""
        taken = {*self.roles, *(i for question in self.questions for i in question.positions)}
        return [i for i, header in enumerate(self.headers) if header and i not in taken]

    def answers(self, position: int) -> Cells:
        """The ballots' cells in this column, with the platform's own signs as usual marks."""
        cells = self.grid.columns[position].take(self.rows)
        return cells.mapped(lambda text: self.meaning(position, text))

    def meaning(self, position: int, text: str) -> str:
        if not text or name_key(text) in self.ticks.get(position, ()):
            return text and YES
        return usual_mark(self.marks, text)

    def plan(self, layout: Layout, roles: Mapping[int, Role]) -> Plan:
        headers = tuple(self.headers)
        each = tuple(roles.get(position, Role.IGNORE) for position in range(len(headers)))
        return Plan(self.header_row + 1, headers, layout, each, self.decimal, self.candidates)


def usual_mark(marks: Mapping[str, str], text: str) -> str:
    """The text as it is, if it is none of these signs."""
    return next((mark for sign, mark in marks.items() if re.fullmatch(sign, mark_key(text))), text)
