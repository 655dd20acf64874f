"""How far the analysis has come: the bounds of each search, and the time that is left."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from minquota.analysis import (
    Analysis,
    Certificates,
    Fairest,
    Query,
    SmallestChanges,
    State,
    Step,
    TradeoffOf,
)
from minquota.analysis.certification import is_optimum_certified
from minquota.runtime.i18n import _, ngettext
from minquota.standards import STANDARDS, StandardId
from minquota.wording import certainty, names, numbers
from minquota_gui import messages, theme
from minquota_gui.solver.analyser import UNDER_WAY, Analyser
from minquota_gui.widgets.controls import Button
from minquota_gui.widgets.layouts import column, frame, row

_WORST_FIRST = (
    State.RUNNING,
    State.WAITING,
    State.FAILED,
    State.STOPPED,
    State.TIMED_OUT,
    State.DONE,
)
_BAR_STEPS = 1000
_MILLISECONDS_A_TICK = 250
_MOST_SECONDS_SHOWN = 120  # a longer time is told in minutes


def status_of(state: State) -> tuple[str, str]:
    """A word or two, and the role that colours them. Never a tick, which means "passes"."""
    cut_short = state != State.DONE and state not in UNDER_WAY
    return names.state_name(state), "warning" if cut_short else "muted"


class StepRow(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.status = messages.label()
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setMinimumWidth(1)
        self.setLayout(row(messages.label(name), (self.status, 1)))

    def present(self, text: str, role: str, tip: str = "") -> None:
        self.status.setText(text)
        theme.set_role(self.status, role)
        self.setToolTip(messages.tooltip(tip))


class Progress(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.searches = {standard: StepRow(STANDARDS[standard].label) for standard in STANDARDS}
        # Each of these stands for one step of every standard.
        self.later_steps: dict[Callable[[StandardId], Query[Any]], StepRow] = {
            partial(Fairest, within_limits=False): StepRow(_("Without limits")),
            SmallestChanges: StepRow(_("Alternatives")),
            TradeoffOf: StepRow(_("Trade-off")),
        }
        self.heading = messages.label(role="heading", wrap=True)
        self.certificates = StepRow(_("Certificates"))
        rows = *self.searches.values(), *self.later_steps.values(), self.certificates
        self.setLayout(column(self.heading, *rows, spacing=4))

    def present(self, analysis: Analysis | None) -> None:
        """Once all is done it makes way for the results, which have the best α among them."""
        self.setVisible(bool(analysis and not all(step.is_done for step in analysis.steps)))
        if analysis is None:
            return
        has_limits = bool(analysis.settings.limits)
        self.heading.setText(_("Best α within the limits") if has_limits else _("Best possible α"))
        for standard, shown in self.searches.items():
            step = analysis.step(Fairest(standard))
            shown.setVisible(step is not None)
            if step:
                tip = certainty.optimum_status(analysis, standard)
                shown.present(*_bounds(analysis, standard, step), tip)
        for query_for, shown in self.later_steps.items():
            steps = (analysis.step(query_for(standard)) for standard in STANDARDS)
            states = (step.state for step in steps if step)
            state = min(states, key=_WORST_FIRST.index, default=State.DONE)
            shown.setVisible(state != State.DONE)
            shown.present(*status_of(state))
        states = (step.state for step in analysis.steps if isinstance(step.query, Certificates))
        state = next(states, State.DONE)
        self.certificates.setVisible(state != State.DONE)
        self.certificates.present(*status_of(state))


def _bounds(analysis: Analysis, standard: StandardId, step: Step) -> tuple[str, str]:
    optimum = analysis.optimum.get(standard)
    if optimum is None:
        return status_of(step.state)
    bounds = numbers.search_range(optimum.lower_bound, optimum.alpha, analysis.settings.seats)
    if is_optimum_certified(analysis, Fairest(standard)):
        return _("{alpha}  certified").format(alpha=bounds), ""
    if optimum.proven:
        return _("{alpha}  proven").format(alpha=bounds), ""
    if step.state in UNDER_WAY:
        return bounds, ""
    if step.state == State.FAILED:
        return f"{bounds}  {names.state_name(step.state)}", "warning"
    return _("{alpha}  not proven").format(alpha=bounds), "warning"


class Clock(QWidget):
    def __init__(self, analyser: Analyser) -> None:
        super().__init__()
        self.text = messages.label(role="muted")
        self.bar = QProgressBar(textVisible=False, maximum=_BAR_STEPS)
        self.bar.setAccessibleName(_("Time used"))
        self.setLayout(column(self.text, self.bar, spacing=3))
        self._analyser = analyser
        self._timer = QTimer(self, interval=_MILLISECONDS_A_TICK)
        self._timer.timeout.connect(self.review)
        self.hide()

    def review(self) -> None:
        analyser = self._analyser
        self.setVisible(analyser.runner.busy)
        if not analyser.runner.busy:
            self._timer.stop()
            return
        left = max(0.0, analyser.deadline - time.monotonic())
        self.text.setText(_time_left(left))
        self.bar.setValue(round(_BAR_STEPS * (1 - left / analyser.seconds)))
        self._timer.start()


def _time_left(seconds: float) -> str:
    if not seconds:
        return _("Finishing…")
    if seconds <= _MOST_SECONDS_SHOWN:
        count = math.ceil(seconds)
        text = ngettext("At most {count} second left", "At most {count} seconds left", count)
    else:
        count = math.ceil(seconds / 60)
        text = ngettext("At most {count} minute left", "At most {count} minutes left", count)
    return text.format(count=numbers.whole(count))


class RunPanel(QFrame):
    """A side bar with the clock, Analyse, Stop and Keep searching in `run_controls`."""

    analysis_wanted = Signal()

    def __init__(self, analyser: Analyser) -> None:
        super().__init__()
        theme.set_role(self, "sidebar")
        self.analyser, self.runner = analyser, analyser.runner
        self.clock = Clock(analyser)
        start = self.analysis_wanted.emit
        analyse_tip = _("Measures the winners and the rules, and finds the fairest result.")
        more_tip = _("Goes on from where the search stopped, for the time limit once more.")
        self.more_button = Button(_("Keep searching"), start, tip=more_tip)
        self.analyse_button = Button(_("Analyse"), start, "primary", analyse_tip)
        self.stop_button = Button(
            _("Stop"), analyser.stop, tip=_("Keeps what has been found so far.")
        )
        buttons = row((self.analyse_button, 2), (self.stop_button, 1))
        self.run_controls = frame(column(self.clock, self.more_button, buttons))
        analyser.updated.connect(self.review_buttons)

    def review_buttons(self) -> None:
        busy, can_go_on = self.runner.busy, self.analyser.can_go_on
        for button, stays in ((self.stop_button, busy), (self.more_button, can_go_on)):
            if button.hasFocus() and not stays:
                self.analyse_button.setFocus()
        self.stop_button.setEnabled(busy)
        self.more_button.setVisible(can_go_on)
        self.clock.review()
