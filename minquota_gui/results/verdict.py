"""Who won, and is it fair? This page always speaks of the real winners."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QSizePolicy

from minquota.analysis import Analysis, Committee
from minquota.analysis.verdict import verdict_of
from minquota.runtime.i18n import _
from minquota.wording import blocks, cells, fairness, further, names
from minquota.wording.blocks import Cell, Kind, TableColumn, Tone
from minquota_gui.results.left_out import BallotsButton
from minquota_gui.results.page import body
from minquota_gui.results.page_id import PageId
from minquota_gui.results.viewpoint import Pane, Viewpoint
from minquota_gui.widgets.blocks import Banner, BlockView
from minquota_gui.widgets.controls import Button
from minquota_gui.widgets.layouts import Columns, at_the_top, column, frame, row
from minquota_gui.widgets.table import Table

_LETTERS_BESIDE_NAMES, _LONG_NAME = 90, 50  # the other columns and the facts; a name that folds
_FACTS_WIDTH = 48  # letters
_LEAST_LINES = 18  # of text, that the table is high


class VerdictPane(Pane):
    table: Table

    def __init__(self) -> None:
        super().__init__()
        self.banner = Banner()
        self.show_button = BallotsButton(self._show_ballots, "inline")
        self.group_button = Button(
            _("Who is left out?"), partial(self.question_wanted.emit, PageId.LEFT_OUT), "inline"
        )
        self.fairer_button = Button(
            _("Could it have been fairer?"),
            partial(self.question_wanted.emit, PageId.ALTERNATIVES),
            "inline",
        )
        links = row(self.show_button, self.group_button, self.fairer_button, None, spacing=22)
        self._links = frame(links)
        self.banner.add_below(self._links)
        self.table = Table(_("The result"))
        self.table.fit_height(scrolls_from=_LEAST_LINES)
        self.grounds = BlockView()
        explain = Button(_("What is α?"), lambda: self.help_wanted.emit("alpha"), "inline")
        facts = frame(column(self.grounds, row(explain, None), None))
        facts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        facts.setMinimumWidth(_FACTS_WIDTH * self.fontMetrics().averageCharWidth())
        self._below = Columns((at_the_top(self.table), 2), (facts, 1), last_on_top=True)
        self.further = BlockView()
        page = column(12, self.banner, 12, (self._below, 1000), 12, self.further, None, spacing=0)
        self.setLayout(body(page, fairness.title()))
        self.setFocusProxy(self.banner)
        self._listed: object = None

    def present(self, view: Viewpoint) -> None:
        analysis = view.analysis
        self.banner.present(fairness.finding(analysis))
        verdict, winners = verdict_of(analysis), analysis.winners
        for part in (self._links, self._below, self.further):
            part.setVisible(verdict is not None)
        if verdict is None or winners is None:
            return
        self.show_button.offer(view, verdict.group)
        self.show_button.setVisible(bool(verdict.fails))
        if self._listed != (view.questions, winners.members):
            self._listed = view.questions, winners.members
            self.table.present(*_candidates(analysis, winners))
        longest = max(len(view.candidate(position)) for position in analysis.contest.standing)
        self._below.stack_below(_LETTERS_BESIDE_NAMES + min(longest, _LONG_NAME))
        self.grounds.present(fairness.beside_the_winners(analysis))
        self.further.present(further.of_every_result(analysis))

    def _show_ballots(self) -> None:
        if self.viewpoint and (verdict := verdict_of(self.viewpoint.analysis)):
            self.ballots_wanted.emit(self.viewpoint.analysis.winners, verdict.group)


def _candidates(analysis: Analysis, winners: Committee) -> tuple[blocks.Table, tuple[int, ...]]:
    """The winners and then the others, so that the margin can be seen; and their positions."""
    contest = analysis.contest
    others = cells.by_votes(contest, set(contest.standing) - set(winners.members))
    order = (*fairness.winner_order(analysis, winners), *others)
    won = Cell("●", tone=Tone.ACCENT, spoken=_("yes"))
    marks = [won] * len(winners.members) + [Cell("", spoken=_("no"))] * len(others)
    columns = {TableColumn(names.labels_of(analysis).won, Kind.MARK): marks}
    has_own_numbers = any(c.id not in ("", str(n)) for n, c in enumerate(contest.candidates, 1))
    columns |= cells.candidate_columns(analysis, order, numbered=has_own_numbers)
    columns[TableColumn(_("Of the voters"), Kind.BAR, optional=True)] = [
        Cell.share(contest.tally.approvals[candidate], analysis.counted_voters)
        for candidate in order
    ]
    rows = list(blocks.Table.of("", columns).rows)
    for place in range(len(winners.members), len(rows)):
        rows[place] = tuple(replace(cell, tone=Tone.MUTED) for cell in rows[place])
    return blocks.Table("", tuple(columns), tuple(rows)), order
