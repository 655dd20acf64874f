"""The pages of the results. They share what the reader has chosen, and this holds it."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QScrollArea, QStackedWidget

from minquota.analysis import Analysis, Committee, Fairest
from minquota.analysis.verdict import verdict_of
from minquota.model.arrays import Ints
from minquota.model.contest import Contest
from minquota.runtime.i18n import _
from minquota.standards import StandardId, Witness
from minquota.wording import alternatives, comparisons, names, witnesses
from minquota_gui import messages
from minquota_gui.background import worker
from minquota_gui.document import Document, time_limit_of
from minquota_gui.results.candidate import CandidatePane
from minquota_gui.results.comparison import ComparisonPane
from minquota_gui.results.follow_up import FollowUp, Questions
from minquota_gui.results.page import Page
from minquota_gui.results.page_id import PageId
from minquota_gui.results.pages import PANES, Pages, page_of
from minquota_gui.results.viewpoint import TRIAL, Pane, Trial, Tried, Viewpoint
from minquota_gui.results.what_if import WhatIfPane
from minquota_gui.runtime.runner import Runner
from minquota_gui.widgets.controls import Button
from minquota_gui.widgets.layouts import column, frame, row
from minquota_gui.widgets.name_links import NameLinks
from minquota_gui.widgets.table import Table


class ResultsView(NameLinks):
    highlight_wanted = Signal(object, object, str)  # rows, candidates, caption
    analysis_wanted = Signal()
    reading_wanted = Signal()
    tradeoff_wanted = Signal()
    page_wanted = Signal(object)  # a PageId
    help_wanted = Signal(str)  # a topic

    def __init__(self) -> None:
        super().__init__()
        self.viewpoint: Viewpoint | None = None
        self._document: Document | None = None
        self._questions: Questions | None = None
        # Both are empty until the reader chooses.
        self._standard: StandardId = ""
        self._chosen = ""
        self._trial: Trial | None = None
        self._unmeasured: frozenset[int] | None = None
        self._running = False
        self._rows_runner = worker(self, self._highlight)
        self._trial_runner = worker(self, self._take_trial)
        self.follow_up = FollowUp(self)
        self.follow_up.changed.connect(self._follow_other_contests)
        self.pages = Pages()
        self._lay_out()

        self.pages.page_made.connect(self._connect)
        self.name_clicked.connect(self.show_candidate)

    def _connect(self, page: Page) -> None:
        for pane in page.findChildren(Pane):
            pane.committee_chosen.connect(self.choose)
            pane.standard_chosen.connect(self.choose_standard)
            pane.trial_wanted.connect(self._try)
            pane.scenario_wanted.connect(self._start_by_hand)
            pane.reading_wanted.connect(self.reading_wanted)
            pane.ballots_wanted.connect(self._find_ballots)
            pane.question_wanted.connect(self._start_over)
            pane.page_wanted.connect(self.page_wanted)
            pane.tradeoff_wanted.connect(self.tradeoff_wanted)
            pane.help_wanted.connect(self.help_wanted)
            pane.results_added.connect(self._add_results)
        if self.viewpoint:
            page.look_at(self.viewpoint)

    def _lay_out(self) -> None:
        self.invitation = messages.label(role="title", wrap=True)
        explanation = _(
            "MinQuota tells you whether a result represents the voters fairly, who is left "
            "out, and what a fairer result would have given up."
        )
        welcome = self.invitation, messages.label(explanation, "muted", wrap=True)
        for label in welcome:
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        outdated = _("These results are out of date: the election or the settings have changed.")
        self.again_button = Button(_("Analyse again"), self.analysis_wanted.emit, "link")
        notice = row(12, (messages.label(outdated, wrap=True), 1), self.again_button, 8, margin=3)
        self.stale_notice = frame(notice, "warnings")
        self._stack = QStackedWidget()
        self._stack.addWidget(frame(column(None, *welcome, None, margin=80)))
        self._stack.addWidget(self.pages)
        self.setLayout(column(self.stale_notice, (self._stack, 1), spacing=0))

    def set_document(self, document: Document) -> None:
        if self._document:
            self._document.disconnect(self)
        self._document, self._chosen, self._standard = document, "", ""
        self._rows_runner.abandon()
        document.analysis_changed.connect(self._refresh)
        document.contest_changed.connect(self._refresh)
        document.settings_changed.connect(self._refresh)
        for page in self.pages.made.values():
            page.show_pane(page.panes[0])
        for table in self.pages.findChildren(Table):
            table.forget_place()
        for area in self.pages.findChildren(QScrollArea):
            area.verticalScrollBar().setValue(0)
        self._refresh()

    def turn_to(self, page: PageId) -> None:
        self.pages.turn_to(page)
        self._refresh()

    def set_running(self, running: bool) -> None:
        self._running = running
        self._refresh()

    def choose(self, committee_id: str) -> None:
        self._trial_runner.abandon()
        self._chosen, self._unmeasured = committee_id, None
        if self.viewpoint:
            self._standard = self.viewpoint.standard  # the choice was made under it
        self._refresh()

    def _start_over(self, page: PageId) -> None:
        self._chosen = self._standard = ""
        self.show_pane(PANES[page][0])

    def choose_standard(self, standard: StandardId) -> None:
        """The best result under one standard gives way to the best under the other."""
        if self.viewpoint and isinstance(chosen := self.viewpoint.committee.query, Fairest):
            self._chosen = replace(chosen, standard=standard).id
        self._standard = standard
        self._refresh()

    def show_pane(self, kind: type[Pane]) -> None:
        self.page_wanted.emit(page_of(kind))
        self.pages.current.show_pane(self.pages.pane(kind))

    def show_candidate(self, candidate: int) -> None:
        self.pages.pane(CandidatePane).show_candidate(candidate)
        self.show_pane(CandidatePane)

    def copy_table(self) -> None:
        self.pages.current.pane.present_again()  # it lags behind while the ballots are on show
        self.pages.current.copy_table()

    def save_chart(self) -> None:
        """The chart on show, or else the results side by side."""
        pane = self.pages.current.pane
        if pane.picture is None or pane.is_empty or not pane.isVisible():
            self.show_pane(ComparisonPane)
        self.pages.current.save_chart()

    def _refresh(self) -> None:
        self.viewpoint = view = self._look_at(self._document) if self._document else None
        self.invitation.setText(_("Analysing…") if self._running else _("Click Analyse to begin"))
        self.stale_notice.setVisible(bool(view and view.stale and not view.running))
        if view:
            for page in self.pages.made.values():
                page.look_at(view)
        else:
            for runner in self.pages.findChildren(Runner):
                runner.abandon()
        self._stack.setCurrentIndex(1 if view else 0)

    def _look_at(self, document: Document) -> Viewpoint | None:
        analysis = document.analysis
        if analysis is None or (analysis.winners is None and self._running):
            self._questions = None  # so that the panes ask again what they had to leave off
            return None
        if not (self._questions and self._questions.fit(analysis)):
            self._trial_runner.abandon()
            self._questions, self._trial, self._unmeasured = Questions(analysis), None, None
            self.quoted_names = names.as_quoted(analysis.contest)
        standard = self._standard
        if standard not in analysis.settings.standards:
            standard = self._first_standard(analysis)
        committees = comparisons.compared(analysis, standard)  # with the winners first
        if not committees:
            return None
        if self._trial:
            committees += (self._trial.committee,)
        return Viewpoint(
            analysis,
            self._questions,
            standard,
            committees,
            next((found for found in committees if found.id == self._chosen), committees[0]),
            self._trial,
            self._unmeasured,
            matches_grid=analysis.contest is document.contest,
            running=self._running,
            stale=document.stale,
            time_limit=time_limit_of(document.settings),
            document=document,
            follow_up=self.follow_up,
        )

    def _first_standard(self, analysis: Analysis) -> StandardId:
        """The verdict's; but for alternatives the strictest, so that the best one passes all."""
        verdict = verdict_of(analysis)
        if verdict is None or self.pages.current_id == PageId.ALTERNATIVES:
            return alternatives.main_standard(analysis)
        return verdict.standard

    def _try(self, members: Iterable[int], name: str) -> None:
        questions, tried = self._questions, frozenset(members)
        assert questions is not None
        self._unmeasured = tried
        self._trial_runner.start(
            lambda task: Trial(questions.prepared().assess(tried, Tried(), task), name)
        )
        self._refresh()

    def _take_trial(self, trial: Trial) -> None:
        self._trial = trial
        self.choose(TRIAL)

    def _start_by_hand(self, members: tuple[int, ...]) -> None:
        self.show_pane(WhatIfPane)
        self.pages.pane(WhatIfPane).start_by_hand(members)

    def _follow_other_contests(self) -> None:
        if self.pages.current_id == PageId.WHAT_IF:
            self._refresh()

    def _add_results(self, analysis: Analysis) -> None:
        """Unless another analysis has begun since the pane last looked."""
        if self._document and self.viewpoint and self.viewpoint.questions.fit(analysis):
            self._document.add_results(analysis)

    def _find_ballots(self, committee: Committee, group: Witness) -> None:
        view = self.viewpoint
        if view and view.matches_grid:
            contest, members = view.analysis.contest, committee.members
            caption = _("{committee}: {group}").format(
                committee=view.name(committee), group=witnesses.described(view.analysis, group)
            )
            self._rows_runner.start(
                lambda _task: (contest, group.rows(contest, members), group, caption)
            )

    def _highlight(self, found: tuple[Contest, Ints, Witness, str]) -> None:
        contest, rows, group, caption = found
        # An edit may have moved the rows while they were being found.
        if self._document and contest is self._document.contest:
            self.highlight_wanted.emit(rows, group.candidates, caption)
