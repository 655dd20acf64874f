"""Opens an election, and brings further contests or an earlier year into it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from minquota.analysis import Settings
from minquota.editing.differences import after_table
from minquota.editing.trail import Trail
from minquota.importing import FoundContest
from minquota.importing.many import title_of
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import Notice
from minquota.runtime.phrases import listed, quoted
from minquota.runtime.task import Cancelled, Task
from minquota.storage.project import is_project
from minquota_gui import messages
from minquota_gui.background import wait_for
from minquota_gui.document import Document, first_settings
from minquota_gui.election import OpenElection
from minquota_gui.importing import Importer, open_file_filter
from minquota_gui.saving import Keeper


class Opener(QObject):
    """What is open stays open until the new files have been read, and unsaved work is settled."""

    election_changed = Signal()
    contests_added = Signal(object)  # their Documents
    earlier_added = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.election: OpenElection | None = None
        self.keeper = Keeper(window)
        self.importer = self._new_importer()
        # What the files that are being read are wanted for.
        self._paths: list[Path] = []
        self._use: Callable[[OpenElection], None] = self.replace
        self._being_read_again: Document | None = None
        self._adds_table = False

    def recover(self) -> None:
        if recovered := self.keeper.offer_recovery():
            self._take(recovered)

    def choose_files(self, title: str) -> list[Path]:
        return messages.choose_files(self._window, title, open_file_filter())

    def open(self, paths: Sequence[Path], review: bool = False) -> None:
        self._read(paths, self.replace, review)

    def add_contests(self) -> None:
        self._read(self.choose_files(_("Add contests")), self._add)

    def add_earlier_year(self) -> None:
        self._read(self.choose_files(_("Choose the files of an earlier year")), self._set_earlier)

    def new_election(self) -> None:
        from minquota_gui.editor import ask_new_election

        if document := ask_new_election(self._window):
            self.replace(OpenElection([document]))

    def new_contest(self) -> None:
        from minquota_gui.editor import ask_new_election

        if document := ask_new_election(self._window, _("New contest")):
            self._add(OpenElection([document]))

    def adopt(self, contest: Contest, paths: Sequence[Path]) -> None:
        """Opens a contest that has already been read or made."""
        election = OpenElection([Document(contest, first_settings(contest), paths=paths)])
        election.opened_from = list(paths)
        self.replace(election)

    def read_again(self, document: Document) -> None:
        """A project knows the names of its ballot files, but not where they are."""
        if paths := document.paths or self.choose_files(_("Open ballots")):
            self._being_read_again, self._adds_table = document, False
            self.importer.open(paths, True, document.contest.sources if document.paths else ())

    def add_table(self, document: Document, table: Path) -> None:
        """A table of its candidates becomes one more source of the contest, and is no edit."""
        self._being_read_again, self._adds_table = document, True
        self.importer.add_table(document.trail.original, table)

    def replace(self, election: OpenElection | None) -> None:
        old = self.election
        was_modified = bool(old and old.modified)
        if not self.keeper.confirm_discard():
            return
        # If the open project was just saved, what had been read from its file is out of date.
        just_saved = old and was_modified and not old.modified
        if not (old and election and just_saved and old.path == election.path):
            self._take(election)

    def renew_importer(self) -> None:
        """Its dialogs were worded in the language before."""
        self.importer.close()
        self.importer = self._new_importer()

    def close(self) -> None:
        self.importer.close()
        self.keeper.close()

    def _new_importer(self) -> Importer:
        importer = Importer(self._window)
        importer.found.connect(self._on_found)
        importer.opened.connect(self._on_read_again)
        return importer

    def _take(self, election: OpenElection | None) -> None:
        self.election = election
        self.keeper.set_election(election)
        self.election_changed.emit()

    def _read(
        self, paths: Sequence[Path], use: Callable[[OpenElection], None], review: bool = False
    ) -> None:
        if len(paths) == 1 and is_project(paths[0]):
            if election := self.keeper.open_project(paths[0]):
                use(election)
        elif paths:
            self._paths, self._use = list(paths), use
            self.importer.open_all(paths, review)

    def _on_found(self, found: Sequence[FoundContest], unread: Sequence[Notice]) -> None:
        def prepare(task: Task) -> list[tuple[Settings, Trail]]:
            prepared = []
            for each in found:
                task.check()
                _counted = each.contest.tally  # cached, so that the window need not count ballots
                prepared.append((first_settings(each.contest), Trail(each.contest)))
            return prepared

        try:
            prepared = wait_for(self._window, _("Please wait…"), prepare)
        except Cancelled:
            return
        documents = [
            Document(each.contest, settings, name=each.name, paths=each.paths, trail=trail)
            for each, (settings, trail) in zip(found, prepared, strict=True)
        ]
        for document, each in zip(documents, found, strict=True):
            document.attributes_in_files = each.attributes
        election = OpenElection(documents, title_of(found, self._paths) if len(found) > 1 else "")
        election.opened_from, election.unread = self._paths, tuple(unread)
        self._use(election)

    def _add(self, other: OpenElection) -> None:
        """A contest that is there already would count twice in the overview, and is left out."""
        if (election := self.election) is None:
            return
        election.unread += other.unread
        present = [found.contest.sources for found in election.documents if found.contest.sources]
        documents = other.give_up_documents()
        if repeated := [found.name for found in documents if found.contest.sources in present]:
            text = _("These contests are in the election already: {names}.")
            messages.inform(self._window, text.format(names=listed(map(quoted, repeated))))
        if new := [found for found in documents if found.contest.sources not in present]:
            election.add(new)
            self.contests_added.emit(new)

    def _set_earlier(self, other: OpenElection) -> None:
        if self.election:
            self.election.set_earlier(other.give_up_documents(), other.title)
            self.earlier_added.emit()

    def _on_read_again(self, contest: Contest, paths: list[Path]) -> None:
        old, election = self._being_read_again, self.election
        if election is None or old is None or old not in election.documents:
            return
        trail = None
        if self._adds_table:
            paths = [*old.paths, *paths] if old.paths else []
            try:
                contest, trail = after_table(old.trail, old.contest, contest)
            except InputError as error:
                messages.show_error(self._window, error)
                return
        settings = first_settings(contest)
        document = Document(contest, settings, name=old.short_name, paths=paths, trail=trail)
        document.attributes_in_files = old.attributes_in_files
        holds_all_the_work = document.take_settings_of(old) if trail else document.take_over(old)
        if self._adds_table and contest.declared != old.contest.declared:
            # Winners that were chosen by hand before would hide those that the table names.
            document.settings = replace(document.settings, declared=None)
        if election.has_many or self._adds_table:
            election.exchange(old, document)
            if not holds_all_the_work:
                text = _(
                    "Not all of your changes fit the new reading of this contest. "
                    "Undo brings back the earlier reading, with all of them."
                )
                messages.warn(self._window, text)
            return
        again = OpenElection([document])
        again.opened_from = paths
        if holds_all_the_work and election.path is None:
            self._take(again)
        else:
            self.replace(again)
