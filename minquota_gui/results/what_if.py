"""What if: the scenarios, each beside the real result."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count

from PySide6.QtWidgets import QFrame

from minquota.analysis import WhatIf
from minquota.model.scenario import Scenario
from minquota.runtime.i18n import _
from minquota.wording import blocks, numbers, scenarios
from minquota.wording.text import printable
from minquota_gui import theme
from minquota_gui.document import Document
from minquota_gui.results.by_hand import ByHand
from minquota_gui.results.page import body
from minquota_gui.results.scenario_dialog import ScenarioDialog
from minquota_gui.results.viewpoint import Pane, Viewpoint
from minquota_gui.widgets.blocks import BlockView
from minquota_gui.widgets.controls import Button, Choice, Segments, open_dialog
from minquota_gui.widgets.layouts import column, frame, row
from minquota_gui.widgets.text import Text

_THIS_CONTEST, _ALL_CONTESTS = range(2)


class WhatIfPane(Pane):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Scenarios"))
        self._name = ""  # of the scenario on show
        self.choice = Choice(_("Scenario"), self.show_scenario)
        self.edit_button = Button(_("Change…"), self._edit)
        self.delete_button = Button(_("Delete"), self._delete, "link")
        self.new_button = Button(_("New scenario…"), self.add)
        self.by_hand_button = Button(_("Choose by hand"), self._start_from_the_winners, "link")
        self.scope = Segments(_("Contests"), [_("This contest"), _("All contests")])
        self.mark, self.by_hand, self.figures = Text(), ByHand(), BlockView()
        self.invitation = Text(
            _(
                "A scenario is a copy of the election in which you change something, such as the "
                "rule or who stands. MinQuota counts it and shows who would gain and who would "
                "lose. The real result stays as it is."
            )
        )
        self._mark_frame = frame(row((self.mark, 1), column(self.scope, None), margin=8), "notice")
        self._lay_out()
        self.setFocusProxy(self.new_button)
        self.by_hand.chosen.connect(self._take_winners)
        self.scope.currentChanged.connect(self.present_again)

    def _lay_out(self) -> None:
        """The mark does not scroll away with the figures."""
        making = self.new_button, self.by_hand_button
        tools = row(*making, (self.choice, 100), self.edit_button, self.delete_button, None)
        top = column(self.invitation, tools, self._mark_frame)
        top.setContentsMargins(16, 0, 16, 0)
        content = column(self.by_hand, self.figures, None)
        self.setLayout(column(top, (body(content, _("Scenarios")), 1)))

    @property
    def scenario(self) -> Scenario | None:
        """The chosen one, or else the first."""
        every = self.viewpoint.analysis.settings.scenarios if self.viewpoint else ()
        return next((each for each in every if each.name == self._name), next(iter(every), None))

    def show_scenario(self, name: str) -> None:
        self._name = name
        self.present_again()

    def present(self, view: Viewpoint) -> None:
        scenario, every = self.scenario, view.analysis.settings.scenarios
        self.invitation.setVisible(scenario is None)
        for part in (self.choice, self.edit_button, self.delete_button, self._mark_frame):
            part.setVisible(scenario is not None)
        buttons = self.new_button, self.by_hand_button, self.edit_button, self.delete_button
        for control in (*buttons, self.by_hand):
            control.setEnabled(not view.stale and view.analysis.winners is not None)
        self.by_hand.setVisible(scenario is not None and scenario.members is not None)
        if scenario is None:
            self._show([])
            return
        self.choice.offer([(each.name, printable(each.name)) for each in every], scenario.name)
        self.mark.say(scenarios.mark(view.analysis, scenario).text)
        if scenario.members is not None:
            self.by_hand.present(view.analysis, scenario)
        having = view.follow_up.having(scenario)
        self.scope.setVisible(len(having) > 1)
        if len(having) > 1 and self.scope.currentIndex() == _ALL_CONTESTS:
            self._show_all(view, scenario, having)
        elif view.follow_up.is_counting and WhatIf(scenario) not in view.analysis.results:
            self._show([blocks.Text(_("Counting…"))])
        else:
            self._show(scenarios.compared(view.analysis, scenario))

    def _show_all(self, view: Viewpoint, scenario: Scenario, having: list[Document]) -> None:
        entries = [replace(each.current_entry(), name=each.name) for each in having]
        if view.follow_up.is_counting:
            self._show([blocks.Text(_("Counting…"))])
        else:
            self._show(scenarios.compared_in_many(entries, scenario))

    def _show(self, figures: Iterable[blocks.Block]) -> None:
        self.figures.present(figures)
        self.table = next(iter(self.figures.tables), None)
        self.set_empty(self.table is None)

    def add(self, is_for_all: bool = False) -> None:
        if view := self.viewpoint:
            name = unused_name(view.follow_up.documents or [view.document])
            self._ask(view, None, Scenario(name), is_for_all)

    def start_by_hand(self, members: tuple[int, ...]) -> None:
        """Shows the scenario that has these winners, which is made if there is none."""
        view = self.viewpoint
        if view is None or view.stale:
            return
        new = Scenario(unused_name([view.document]), members=members)
        same = (s for s in view.document.settings.scenarios if replace(s, name=new.name) == new)
        self._save(view, None, next(same, new), is_for_all=False)

    def _start_from_the_winners(self) -> None:
        if self.viewpoint and self.viewpoint.analysis.winners:
            self.start_by_hand(self.viewpoint.analysis.winners.members)
            self.by_hand.members.setFocus()

    def _take_winners(self, members: tuple[int, ...]) -> None:
        if self.viewpoint and (old := self.scenario):
            self._save(self.viewpoint, old, replace(old, members=members), is_for_all=False)

    def _edit(self) -> None:
        if (view := self.viewpoint) and (old := self.scenario):
            self._ask(view, old, old, is_for_all=len(view.follow_up.having(old)) > 1)

    def _delete(self) -> None:
        if (view := self.viewpoint) and (old := self.scenario):
            view.follow_up.change_scenario(view.follow_up.having(old), old, None)
            self.new_button.setFocus()

    def _ask(
        self, view: Viewpoint, old: Scenario | None, draft: Scenario, is_for_all: bool
    ) -> None:
        documents = view.follow_up.documents
        taken = {each.name for document in documents for each in document.settings.scenarios}
        taken -= {old.name} if old else set()
        for_all = is_for_all if len(documents) > 1 else None
        dialog = ScenarioDialog(view.analysis, draft, taken, for_all, self)
        dialog.accepted.connect(
            lambda: self._save(view, old, dialog.scenario, dialog.for_all.isChecked())
        )
        open_dialog(dialog)

    def _save(self, view: Viewpoint, old: Scenario | None, new: Scenario, is_for_all: bool) -> None:
        self._name = new.name
        documents = view.follow_up.documents if is_for_all else [view.document]
        view.follow_up.change_scenario(documents, old, new)
        self.scope.setCurrentIndex(_ALL_CONTESTS if is_for_all else _THIS_CONTEST)
        self.present_again()


def unused_name(documents: Iterable[Document]) -> str:
    taken = {each.name for document in documents for each in document.settings.scenarios}
    named = (_("Variant {number}").format(number=numbers.whole(number)) for number in count(1))
    return next(name for name in named if name not in taken)


class DepartureStrip(QFrame):
    """Offers a scenario, where the settings have another budget or other seats than the file."""

    def __init__(self, show: Callable[[str], None]) -> None:
        """`show` is called with the name of the scenario that has been made."""
        super().__init__()
        theme.set_role(self, "warnings")
        self._document: Document | None = None
        self._show = show
        self.text = Text()
        self.button = Button(_("Make it a scenario"), self._make_scenario, "link")
        words = column(None, self.text, None, spacing=0)
        self.setLayout(row(10, (words, 1), self.button, margin=4))
        self.hide()

    def present(self, document: Document) -> None:
        self._document = document
        departure = scenarios.departure(document.contest, document.settings)
        self.text.say(departure)
        self.setVisible(bool(departure))

    def _make_scenario(self) -> None:
        assert self._document is not None
        settings, name = self._document.settings, unused_name([self._document])
        made = (*settings.scenarios, Scenario(name, seats=settings.seats, budget=settings.budget))
        self._document.set_settings(replace(settings, seats=None, budget=None, scenarios=made))
        self._show(name)
