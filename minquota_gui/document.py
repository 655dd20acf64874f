"""One open contest, with its settings, its results and its history of edits."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from minquota.analysis import Analysis, Entry
from minquota.analysis.settings import Settings
from minquota.editing.differences import carried_over, closed_record, count_differences
from minquota.editing.edit import Edit, tally_after
from minquota.editing.following import same_count, same_question, settings_after
from minquota.editing.trail import Trail
from minquota.model.contest import Contest
from minquota.model.limits import Limit
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.wording import contests
from minquota_gui.examples import example_of

# Settings that take some work to choose, so that losing them is worth a question.
_HAND_PICKED = (
    "declared",
    "tie_order",
    "lots",
    "kept",
    "limits",
    "own_rule",
    "tie_break",
    "scenarios",
    "vacancies",
)
_TYPED_IN_STEPS = {"seats", "budget", "least_approvals", "time_limit", "total_time"}


def first_settings(contest: Contest) -> Settings:
    """Unequal costs make it a budget, since counting seats would misjudge it."""
    example = example_of(contest)
    limits = tuple(Limit(group, least) for group, least in example.reserved) if example else ()
    return Settings(costs=contest.has_unequal_costs, limits=limits)


def time_limit_of(settings: Settings) -> float:
    """The window has one clock. Older projects hold only a limit for each search."""
    return settings.total_time or settings.time_limit


def with_time_limit(settings: Settings, seconds: float) -> Settings:
    return replace(settings, time_limit=seconds, total_time=seconds)


class Document(QObject):
    edited = Signal(object)  # the Edit, just before contest_changed
    contest_changed = Signal()
    settings_changed = Signal()
    changed = Signal(object)  # this document, after either of those two
    analysis_changed = Signal()  # also when `stale` changes
    modified_changed = Signal()
    lock_changed = Signal()

    def __init__(
        self,
        contest: Contest,
        settings: Settings | None = None,
        analysis: Analysis | None = None,
        *,
        name: str = "",
        paths: Sequence[Path] = (),
        unsaved: bool = False,
        trail: Trail | None = None,
    ) -> None:
        """`unsaved` is for work that no file holds. `trail` leads back through earlier edits."""
        super().__init__()
        self.contest = contest
        self.tally = contest.tally  # kept up to date without counting all ballots again
        self.settings = settings or Settings()
        self.analysis = analysis
        self.trail = trail or Trail(contest)
        self.paths = list(paths)  # of the ballot files, unless it was read from a project
        self.attributes_in_files: tuple[str, ...] = ()  # what they tell of voters, kept or not
        self.locked = len(contest.ballots) > 0  # until the user chooses to edit
        self.stale = False
        # The election that takes the document in sets these five.
        self.id, self.short_name = "", name
        self.matches: str | None = None
        self.is_in_project = False
        self.undo_stack = QUndoStack(self)
        self._saved_settings, self._results_saved = self.settings, True
        # Each edit gives the contest a new version, and its undo gives the old one back.
        self._version = object()
        self._saved_version = None if unsaved else self._version
        self.modified = unsaved
        self._review_results()

    @classmethod
    def of(cls, entry: Entry, trail: Trail) -> "Document":
        document = cls(entry.contest, entry.settings, entry.analysis, name=entry.name, trail=trail)
        document.id, document.matches = entry.id, entry.matches
        return document

    @property
    def name(self) -> str:
        return self.short_name or contests.contest_title(self.contest)

    @property
    def change_count(self) -> int:
        return count_differences(self.trail, self.contest)

    def set_locked(self, locked: bool) -> None:
        self.locked = locked
        self.lock_changed.emit()

    def edit(self, edit: Edit | None, declared: tuple[int, ...] | None = None) -> None:
        """Raises InputError, and changes nothing, if the result would be no valid contest.

        `declared` is a new declared result, to be set in the same step.
        """
        if edit:
            step = _Step(self, edit, declared)
            step.swap()
            self.undo_stack.push(step)
        elif declared is not None:
            self.set_settings(replace(self.settings, declared=declared))

    def take_over(self, earlier: "Document") -> bool:
        """Takes what was entered in an earlier reading of the same files. True if that is all."""
        try:
            edit, is_all = carried_over(earlier.trail, earlier.contest, self.contest)
            self.edit(edit)
        except InputError:  # as when a new name is taken in this reading
            return False
        has_same_names = self.contest.labels == earlier.contest.labels
        return has_same_names and self.take_settings_of(earlier) and is_all

    def take_settings_of(self, earlier: "Document") -> bool:
        """False if some were chosen there, for candidates who now have other names."""
        if earlier.settings == first_settings(earlier.contest):
            return True
        if fit := self.contest.labels == earlier.contest.labels:
            self.set_settings(earlier.settings)
        return fit

    def set_settings(self, settings: Settings) -> None:
        """The change can be undone, except that of the kept committees, which are results."""
        if settings.kept != self.settings.kept:
            self._take_settings({"kept": settings.kept})
        set_settings_of({self: settings})

    @property
    def declared(self) -> tuple[int, ...]:
        """As chosen, or else as in the file. So are the seats, the budget and the threshold."""
        return self.settings.declared_in(self.contest)

    @property
    def seats(self) -> int:
        """0 where nothing says how many."""
        given = (self.settings.seats, self.contest.seats)
        return next((seats for seats in given if seats is not None), len(self.declared))

    @property
    def budget(self) -> Fraction | None:
        return self.contest.budget if self.settings.budget is None else self.settings.budget

    @property
    def threshold(self) -> int:
        chosen = self.settings.least_approvals
        return self.contest.least_approvals if chosen is None else chosen

    def set_analysis(self, analysis: Analysis | None, asked: Settings | None = None) -> None:
        """`asked` are the settings that it was started with, which saves comparing them."""
        self.analysis, self._results_saved = analysis, False
        if analysis and analysis.contest is self.contest and asked is self.settings:
            self.stale = False
        else:
            self._review_results()
        self.analysis_changed.emit()
        self._review_modified()

    def add_results(self, analysis: Analysis) -> None:
        """Takes what was worked out for a reader. Looking is no change that needs saving."""
        self.analysis = analysis
        self._review_results()
        self.analysis_changed.emit()

    def current_entry(self) -> Entry:
        """Without results that are out of date, and without the unedited ballots."""
        analysis = None if self.stale else self.analysis
        return Entry(
            self.contest,
            self.settings,
            analysis,
            id=self.id,
            name=self.short_name,
            matches=self.matches,
        )

    def entry(self) -> Entry:
        """What is saved. Results of other ballots mean nothing without those, and are left out."""
        # Papers that were keyed in are no changes to anything, once they are saved.
        has_changes = len(self.trail.original.ballots) > 0 and self.change_count > 0
        unedited = self.trail.unedited() if has_changes else None
        return replace(self.current_entry(), analysis=self._fitting_analysis, unedited=unedited)

    def mark_saved(self, saved: Entry) -> None:
        """Results that arrived while `saved` was being written are still unsaved."""
        self._saved_settings = saved.settings
        self._results_saved = saved.analysis is self._fitting_analysis
        self._saved_version = self._version if saved.contest is self.contest else None
        self._review_modified()

    @property
    def _fitting_analysis(self) -> Analysis | None:
        return self.analysis if self.analysis and self.analysis.contest is self.contest else None

    def _take_settings(self, changes: dict[str, Any]) -> None:
        self.settings = replace(self.settings, **changes)
        results_changed = self._review_results()
        self.settings_changed.emit()
        if results_changed:
            self.analysis_changed.emit()
        self._review_modified()
        self.changed.emit(self)

    def _apply(self, edit: Edit, settings: Settings, version: object) -> Edit:
        contest, reverse = edit.apply(self.contest)
        self.tally = tally_after(self.tally, edit, reverse, contest)
        reverse = self.trail.follow(edit, reverse, contest)
        if (record := closed_record(self.trail, contest, self.tally)) != contest.edits:
            contest = replace(contest, edits=record)
        self._version = version
        renumbered = settings != self.settings
        self.contest, self.settings = contest, settings
        results_changed = self._review_results()
        self.edited.emit(edit)
        self.contest_changed.emit()
        if renumbered:
            self.settings_changed.emit()
        if results_changed:
            self.analysis_changed.emit()
        self._review_modified()
        self.changed.emit(self)
        return reverse

    def _review_results(self) -> bool:
        """Decides whether the results are out of date. True if the window must show a change.

        They stay valid after a new title, and become valid again when an edit is undone.
        """
        analysis, was_stale = self.analysis, self.stale
        if analysis is None:
            self.stale = False
        elif not same_count(analysis.contest, self.contest):
            self.stale = True
        else:
            self.stale = not same_question(analysis, self.settings)
            if analysis.contest is not self.contest:
                self.analysis = replace(analysis, contest=self.contest)
        return self.stale != was_stale or self.analysis is not analysis

    def _review_modified(self) -> None:
        if self.is_in_project:
            changed = self.settings != self._saved_settings or not self._results_saved
        else:
            # Merely analysing a ballot file leaves nothing that one click would not bring back.
            changed = self._picked(self.settings) != self._picked(self._saved_settings)
        modified = changed or self._version is not self._saved_version
        if modified != self.modified:
            self.modified = modified
            self.modified_changed.emit()

    def _picked(self, settings: Settings) -> object:
        picked = {name: getattr(settings, name) for name in _HAND_PICKED}
        return picked | {"declared": sorted(settings.declared or self.contest.declared)}


def set_settings_of(documents: Mapping[Document, Settings]) -> None:
    """Changes the settings of several contests of one election, in one step to undo."""
    changes = {
        document: changed
        for document, settings in documents.items()
        if (changed := _differences(document.settings, settings))
    }
    if changes:
        next(iter(changes)).undo_stack.push(_SettingsStep(changes))


def _differences(old: Settings, new: Settings) -> dict[str, Any]:
    names = (field.name for field in fields(Settings))
    return {name: getattr(new, name) for name in names if getattr(new, name) != getattr(old, name)}


class _Step(QUndoCommand):
    """An edit that can be undone. Applying it gives its reverse, which it holds from then on."""

    def __init__(self, document: Document, edit: Edit, declared: tuple[int, ...] | None) -> None:
        super().__init__(edit.label)
        self._document = document
        self._edit = edit
        self._declared = declared
        self._done = False
        self._other_version = object()
        self._last: tuple[Settings, Settings] | None = None  # before and after the last swap

    def redo(self) -> None:
        if not self._done:
            self.swap()

    def undo(self) -> None:
        self.swap()

    def swap(self) -> None:
        document = self._document
        old, version = document.settings, document._version
        new = settings_after(old, document.contest, self._edit)
        if self._last:
            # Following the edit alone would not put a removed candidate back into a committee.
            # Only the kept committees can have changed since, as they have no steps of their own.
            there, here = self._last
            new = there if old.kept == here.kept else replace(there, kept=new.kept)
        elif self._declared is not None:
            new = replace(new, declared=self._declared)
        self._edit = document._apply(self._edit, new, self._other_version)
        self._last, self._other_version = (old, new), version
        self._done = not self._done


class _SettingsStep(QUndoCommand):
    def __init__(self, changes: dict[Document, dict[str, Any]]) -> None:
        self._names = {name for changed in changes.values() for name in changed}
        super().__init__(_label(self._names))
        self._new = changes
        self._old = {
            document: {name: getattr(document.settings, name) for name in changed}
            for document, changed in changes.items()
        }

    def redo(self) -> None:
        for document, changed in self._new.items():
            document._take_settings(changed)

    def undo(self) -> None:
        for document, changed in self._old.items():
            document._take_settings(changed)

    def id(self) -> int:
        """Qt offers to merge steps whose ids are the same, and not -1."""
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        """Typing 12 passes through 1, which is no step of its own."""
        if not isinstance(other, _SettingsStep) or not self._names <= _TYPED_IN_STEPS:
            return False
        if other._names != self._names or other._new.keys() != self._new.keys():
            return False
        self._new = other._new
        self.setObsolete(self._new == self._old)
        return True


def _label(names: set[str]) -> str:
    labels = {
        "declared": _("change declared result"),
        "limits": _("change limits"),
        "lots": _("record lot"),
        "budget": _("change budget"),
        "seats": _("change seats"),
        "own_rule": _("change own rule"),
        "scenarios": _("change scenario"),
        "vacancies": _("change vacancies"),
    }
    return next((labels[name] for name in labels if name in names), _("change settings"))
