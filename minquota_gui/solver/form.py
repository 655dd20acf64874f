"""The settings of the open contest, as controls."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QLayout, QMenu, QWidget

from minquota.analysis import Analysis, Kept, Lot, Settings
from minquota.model.contest import Contest
from minquota.runtime.i18n import _, ngettext, pgettext
from minquota.runtime.phrases import listed, shortened
from minquota.standards import STANDARDS, searchable
from minquota.wording import names, numbers
from minquota.wording.text import printable
from minquota_gui import messages
from minquota_gui.document import Document, set_settings_of, time_limit_of, with_time_limit
from minquota_gui.solver.apply_to_all import ApplyToAllDialog
from minquota_gui.solver.declared import DeclaredDialog
from minquota_gui.solver.fields import SizeForm, field, pass_on_wheel, show_number
from minquota_gui.solver.limits import LimitsDialog
from minquota_gui.solver.own_rule import OwnRuleDialog, chosen_rule, describe_rule
from minquota_gui.solver.rule_list import RuleList
from minquota_gui.solver.ties import LotDialog, TieOrderDialog, describe_tie_order
from minquota_gui.widgets.controls import Button, Choice, Disclosure, open_dialog
from minquota_gui.widgets.layouts import column, row

_LONGEST_TIME_LIMIT = 7 * 24 * 3600
_LETTERS_SHOWN = 70  # of a list of winners or limits; a longer one is only counted
_NAMES_IN_TIP = 20
_KEPT_FOR_EACH_MODE = ("seats", "budget", "least_approvals", "rules", "axioms", "own_rule")


class SettingsForm(QWidget):
    candidates_wanted = Signal()  # their table, to put them in groups
    reading_wanted = Signal()
    lot_recorded = Signal()

    document: Document

    def __init__(self) -> None:
        super().__init__()
        self.size_form = SizeForm()
        self.seats = self.size_form.seats
        self._before_switch: Settings | None = None
        self._contests: tuple[Document, ...] = ()
        self.own_rule = _Summary(_("Own rule"), _("Choose the own rule"), self.choose_own_rule)
        self.support = _Summary(
            _("Support"), _("Choose what counts as support"), self.reading_wanted.emit
        )
        self.declared = _Summary(
            _("Declared result"), _("Choose the declared result"), self.choose_declared
        )
        self.lots = _Summary(_("Lots"), _("Change a recorded lot"), self.choose_lot)
        self.limits = _Summary(_("Limits"), _("Choose the limits"), self.choose_limits)
        self.apply_button = Button(_("Apply to all contests…"), self.apply_to_all, "fold")
        self.rules, self.budget_rules = RuleList(), RuleList(for_budget=True)
        self.time_limit = QDoubleSpinBox(decimals=0, minimum=1, maximum=_LONGEST_TIME_LIMIT)
        self.time_limit.setSuffix(_(" s"))
        time_tip = _("For the whole analysis. A search that runs out keeps the best it has found.")
        self.more = MoreSettings(
            messages.label(_("Rules to compare"), "heading"),
            self.rules,
            self.budget_rules,
            field(_("Time limit"), self.time_limit, time_tip),
        )
        self._lay_out()

        self.size_form.mode_chosen.connect(self._switch_mode)
        for part in (self.size_form, self.more):
            part.changed.connect(lambda changes: self.change(**changes))
        for rules in (self.rules, self.budget_rules):
            rules.changed.connect(lambda rules=rules: self.change(rules=rules.chosen()))
        self.time_limit.valueChanged.connect(self._set_time_limit)
        self.more.tie_order_wanted.connect(self.choose_tie_order)

    def _lay_out(self) -> None:
        self.setLayout(
            column(
                self.size_form,
                6,
                self.own_rule,
                self.support,
                self.declared,
                self.lots,
                self.limits,
                6,
                self.more,
                self.apply_button,
                spacing=2,
            )
        )

    def set_document(self, document: Document) -> None:
        self.document, self._before_switch = document, None

    def set_contests(self, documents: tuple[Document, ...]) -> None:
        self._contests = documents
        self.apply_button.setVisible(len(documents) > 1)

    def present(self) -> None:
        document = self.document
        contest, settings = document.contest, document.settings
        self.size_form.present(document)
        show_number(self.time_limit, time_limit_of(settings))
        self.own_rule.say(describe_rule(document))
        support_tip = _(
            "The standards and α ask only whom each voter supports, not with how many points. "
            "To draw the line higher, the file is read again."
        )
        self.support.say(_support_line(contest), support_tip)
        self.support.setVisible(contest.has_points)
        names = [printable(contest.labels[c]) for c in document.declared]
        has_rule = chosen_rule(document) is not None
        self.declared.say(
            _winners_in_brief(names, has_rule, settings.costs), listed(names, _NAMES_IN_TIP)
        )
        self.lots.say("\n".join(_lot_in_brief(contest, lot) for lot in settings.lots))
        self.lots.setVisible(bool(settings.lots))
        limits = [printable(str(limit.described())) for limit in settings.limits]
        self.limits.say(_limits_in_brief(limits), "\n".join(limits))
        shown = self.budget_rules if settings.costs else self.rules
        for rules in (self.rules, self.budget_rules):
            rules.setVisible(rules is shown)
        shown.set_chosen(settings.rules)
        shown.offer_points(contest.has_points)
        self.more.present(settings)

    def present_progress(self, analysis: Analysis | None) -> None:
        for rules in (self.rules, self.budget_rules):
            rules.present(analysis)

    def change(self, **changes: Any) -> None:
        self.document.set_settings(replace(self.document.settings, **changes))

    def apply_to_all(self) -> None:
        open_dialog(ApplyToAllDialog(self.document, self._contests, self))

    def choose_own_rule(self) -> None:
        dialog = OwnRuleDialog(self.document, self)
        dialog.accepted.connect(lambda: self.document.set_settings(dialog.settings()))
        open_dialog(dialog)

    def choose_lot(self) -> None:
        """To correct or remove it. Of several, a menu asks which."""
        lots = self.document.settings.lots
        if len(lots) == 1:
            self.record_lot(lots[0])
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for lot in lots:
            action = menu.addAction(messages.caption(_lot_in_brief(self.document.contest, lot)))
            action.triggered.connect(lambda *_checked, lot=lot: self.record_lot(lot))
        menu.popup(self.lots.button.mapToGlobal(self.lots.button.rect().bottomLeft()))

    def record_lot(self, lot: Lot) -> None:
        dialog = LotDialog(self.document, lot, self)
        dialog.accepted.connect(lambda: self.document.set_settings(dialog.settings()))
        dialog.accepted.connect(self.lot_recorded)
        open_dialog(dialog)

    def choose_declared(self) -> None:
        dialog = DeclaredDialog(self.document, self)
        dialog.accepted.connect(lambda: self._set_declared(dialog.members()))
        open_dialog(dialog)

    def choose_limits(self) -> None:
        dialog = LimitsDialog(self.document.contest, self.document.settings, self)
        dialog.candidates_wanted.connect(self.candidates_wanted)
        dialog.accepted.connect(lambda: self.change(limits=dialog.limits()))
        open_dialog(dialog)

    def choose_tie_order(self) -> None:
        dialog = TieOrderDialog(self.document.contest, self.document.settings, self)
        dialog.accepted.connect(lambda: self.document.set_settings(dialog.settings()))
        open_dialog(dialog)

    def forget_kept(self) -> None:
        """Also those that no longer fit the seats, and so cannot be chosen and discarded."""
        self.change(kept=())
        while (analysis := self.document.analysis) and analysis.settings.kept:
            self.document.set_analysis(analysis.forgetting(Kept(1).id))

    def _set_time_limit(self, seconds: float) -> None:
        """There is one clock for all the contests."""
        set_settings_of(
            {found: with_time_limit(found.settings, seconds) for found in self._contests}
        )

    def _set_declared(self, members: tuple[int, ...]) -> None:
        if self.document.settings.costs:
            self.change(declared=members)
        else:
            self.change(declared=members, seats=len(members) or self.document.seats or None)

    def _switch_mode(self, to_budget: bool) -> None:
        """Switching back brings back what was entered for that mode."""
        settings, earlier = self.document.settings, self._before_switch
        switched = settings.for_budget(to_budget)
        if earlier and earlier.costs == to_budget:
            switched = replace(
                switched, **{name: getattr(earlier, name) for name in _KEPT_FOR_EACH_MODE}
            )
        self._before_switch = settings
        self.document.set_settings(replace(switched, kept=settings.kept))


class _Summary(QWidget):
    """A setting that is chosen in a dialog: its name, a link to the dialog, and its value."""

    def __init__(self, title: str, purpose: str, choose: Callable[[], object]) -> None:
        super().__init__()
        self.button = Button(_("Choose…"), choose, "link")
        self.button.setAccessibleName(purpose)
        self.value = messages.label(role="muted", wrap=True)
        self.value.setMinimumWidth(1)
        heading = row(messages.label(title, "heading"), None, self.button)
        self.setLayout(column(heading, self.value, 2, spacing=0))

    def say(self, text: str, tip: str = "") -> None:
        self.value.setText(text)
        self.value.setToolTip(messages.tooltip(tip))
        self.button.setAccessibleDescription(text)


def _support_line(contest: Contest) -> str:
    least, scale = contest.ballots.support_from, contest.point_scale
    if least == 1:
        return _("Any rank") if scale and scale.ranks else _("Any number of points")
    if scale and scale.ranks:
        count = scale.ranks - least + 1
        text = ngettext("The first {count} rank", "The first {count} ranks", count)
    else:
        count, text = least, ngettext("At least {count} point", "At least {count} points", least)
    return text.format(count=numbers.whole(count))


def _lot_in_brief(contest: Contest, lot: Lot) -> str:
    winner = shortened(printable(contest.labels[lot.order[0]]), _LETTERS_SHOWN // 2)
    return _("Won by {name}, {date}").format(name=winner, date=printable(lot.date))


def _winners_in_brief(names: list[str], has_rule: bool, is_budget: bool) -> str:
    if not names:
        return (
            _("None: the own rule gives the winners.") if has_rule else _("None: most votes win.")
        )
    if len(whole := listed(names, len(names))) <= _LETTERS_SHOWN:
        return whole
    if is_budget:
        text = ngettext("{count} project", "{count} projects", len(names))
    else:
        text = ngettext("{count} winner", "{count} winners", len(names))
    return text.format(count=numbers.whole(len(names)))


def _limits_in_brief(limits: list[str]) -> str:
    if not limits:
        return pgettext("no limits, or no declared result", "None")
    if len(whole := "\n".join(limits)) <= _LETTERS_SHOWN:
        return whole
    return ngettext("{count} limit", "{count} limits", len(limits)).format(
        count=numbers.whole(len(limits))
    )


class MoreSettings(QWidget):
    """The settings that few people need."""

    changed = Signal(object)  # the fields of Settings to replace, with their values
    tie_order_wanted = Signal()

    def __init__(self, *first: QWidget | QLayout) -> None:
        """`first` are controls of the form's own, which stand above those that are made here."""
        super().__init__()
        self.count_blank = QCheckBox(_("Count blank ballots"))
        tip = _("Blank ballots that count make the quota larger, and so every α smaller.")
        self.count_blank.setToolTip(messages.tooltip(tip))
        self.count_blank.clicked.connect(lambda ticked: self.changed.emit({"count_blank": ticked}))
        self.tradeoff = QCheckBox(_("Find the trade-off"))
        tip = _("Also lists the results between the fairest and the most popular.")
        self.tradeoff.setToolTip(messages.tooltip(tip))
        self.tradeoff.clicked.connect(lambda ticked: self.changed.emit({"tradeoff": ticked}))
        self.ties = _Summary(_("Tie order"), _("Choose the tie order"), self.tie_order_wanted.emit)
        self.standards = {standard: QCheckBox(STANDARDS[standard].label) for standard in STANDARDS}
        for box in self.standards.values():
            box.clicked.connect(self._set_standards)
        self.method = Choice(_("Search method"), lambda key: self.changed.emit({"method": key}))
        pass_on_wheel(self.method)
        content = column(
            column(*first, spacing=5),
            6,
            self.count_blank,
            3,
            self.tradeoff,
            4,
            self.ties,
            8,
            messages.label(_("Standards"), "heading"),
            row(*(box for key, box in self.standards.items() if key in searchable()), None),
            row(*(box for key, box in self.standards.items() if key not in searchable()), None),
            8,
            messages.label(_("Search method"), "heading"),
            self.method,
            spacing=2,
        )
        disclosure = Disclosure(_("More settings"), content)
        self.button = disclosure.button
        self.setLayout(column(disclosure))

    def present(self, settings: Settings) -> None:
        self.count_blank.setChecked(settings.count_blank)
        self.tradeoff.setChecked(settings.tradeoff)
        self.ties.say(describe_tie_order(settings))
        for standard, box in self.standards.items():
            box.setChecked(standard in settings.standards)
            box.setVisible(STANDARDS[standard].offered_for_budgets or not settings.costs)
            box.setToolTip(messages.tooltip(names.standard_explanation(standard, settings.costs)))
        methods = [("auto", _("Automatic (fastest)")), ("ilp", _("Integer programming"))]
        self.method.offer(methods, settings.method)

    def _set_standards(self) -> None:
        ticked = tuple(standard for standard, box in self.standards.items() if box.isChecked())
        self.changed.emit({"axioms": ticked})
