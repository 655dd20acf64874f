"""Reads and writes ballot files in the background."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from minquota.exporting.export import write_contest
from minquota.exporting.pabulib import required_details, with_meta
from minquota.exporting.target import target_fault
from minquota.importing import FoundContests, ReadOptions, read_contests
from minquota.importing.many import READ_AS_BATCHES
from minquota.importing.mappings import mappings_for
from minquota.importing.opening import export_folder
from minquota.model.contest import Contest, Source
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import NoticeKind
from minquota.runtime.task import Task
from minquota_gui import messages
from minquota_gui.importing.attempt import Attempt, Files
from minquota_gui.importing.contests_dialog import ContestsDialog
from minquota_gui.importing.details_dialog import DetailsDialog
from minquota_gui.importing.dialog import ImportDialog
from minquota_gui.importing.filters import export_file_filter
from minquota_gui.importing.waiting import Waiting
from minquota_gui.runtime.runner import Runner
from minquota_gui.widgets.controls import open_dialog

NOT_EXPORTED = NoticeKind("ballots-not-exported", "The ballots were not written to {name}. {fault}")


class Importer(QObject):
    opened = Signal(object, object)  # the Contest, and the list of its paths
    # From `open_all`: a list of FoundContest, and a notice for each file that was not read.
    found = Signal(object, object)
    exported = Signal(object)  # the path

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._window = parent
        self.dialog: ImportDialog | None = None
        self.contests_dialog: ContestsDialog | None = None
        self.details_dialog: DetailsDialog | None = None
        self._wants_all = False
        self.reader, self.writer = Runner(self), Runner(self)
        self.waiting = Waiting(self.reader, parent)
        self._writing = Waiting(self.writer, parent)
        self.reader.succeeded.connect(self._on_read)
        self.writer.succeeded.connect(self._on_written)
        for runner in (self.reader, self.writer):
            runner.failed.connect(self._on_error)

    def open_all(self, paths: Sequence[Path], review: bool = False) -> None:
        """Every contest in these files and folders. The user is asked only what is in doubt."""
        self._close_dialog()
        self._wants_all = True

        def read(task: Task) -> tuple[Files, Attempt, bool] | FoundContests:
            found = read_contests(paths, ReadOptions(alphabetical=True), task)
            if files := _for_import_dialog(found, review):
                return files, files.attempt([ReadOptions()] * len(files.paths), task), review
            found.contests = [
                replace(c, needs_review=review or c.needs_review) for c in found.contests
            ]
            return found

        self.reader.start(read)

    def open(
        self, paths: Sequence[Path], review: bool = False, earlier: Sequence[Source] = ()
    ) -> None:
        """A file that needs no decision just opens, unless the user wants to `review` it.

        The choices start from those of an `earlier` reading of the same files.
        """
        self._close_dialog()
        self._wants_all = False
        # A file chooser cannot pick a folder, so any file of an export stands for it.
        folders = dict.fromkeys(filter(None, map(export_folder, paths)))
        paths = [*folders, *(path for path in paths if not export_folder(path))]
        files, options = Files.as_read(paths, earlier)
        self.reader.start(lambda task: (files, files.attempt(options, task), review))

    def add_table(self, contest: Contest, table: Path) -> None:
        """Emits `opened` with the unedited contest and this candidate table as one more source."""
        self._close_dialog()
        self._wants_all = False
        files = Files([], table, base=contest)
        self.reader.start(lambda task: (files, files.attempt([ReadOptions()], task), True))

    def export_ballots(self, contest: Contest, inputs: Sequence[Path] = ()) -> None:
        """`inputs` are the files that the contest comes from, which must stay as they are."""
        name = _("{title} (exported)").format(title=contest.title[:80] or _("Ballots")) + ".csv"
        title = _("Export ballots")
        path = messages.choose_save_path(self._window, title, name, export_file_filter())
        if path is None:
            return

        def start(meta: dict[str, str]) -> None:
            def write(task: Task) -> tuple[Path, tuple[str, ...]]:
                if fault := target_fault(path, inputs):
                    raise InputError(NOT_EXPORTED(name=path.name, fault=fault))
                return path, write_contest(with_meta(contest, meta), path, task)

            self.writer.start(write)

        details = required_details(contest)
        if path.suffix.lower() == ".pb" and not all(details.values()):
            self.details_dialog = DetailsDialog(details, start, self._window)
            open_dialog(self.details_dialog)
        else:
            start({})

    def close(self) -> None:
        self._close_dialog()
        self.reader.close()
        self.writer.close()

    def _on_found(self, found: FoundContests) -> None:
        if found.doubts or found.unread or any(each.needs_review for each in found.contests):
            self.contests_dialog = dialog = ContestsDialog(found, self._window)
            dialog.finished.connect(self._on_contests_chosen)
            open_dialog(dialog)
        else:
            self.found.emit(found.contests, ())

    def _on_contests_chosen(self, accepted: int) -> None:
        dialog, self.contests_dialog = self.contests_dialog, None
        if dialog and accepted:
            self.found.emit(dialog.chosen, dialog.unread)

    def _on_read(self, outcome: tuple[Files, Attempt, bool] | FoundContests) -> None:
        if isinstance(outcome, FoundContests):
            self._on_found(outcome)
            return
        files, attempt, review = outcome
        if attempt.needs_decision or (review and attempt.contest):
            self.dialog = ImportDialog(files, attempt, self._window)
            self.dialog.finished.connect(self._on_decided)
            open_dialog(self.dialog)
        elif attempt.error:
            self._on_error(attempt.error)
        else:
            self._announce(files, attempt)

    def _on_decided(self, accepted: int) -> None:
        dialog, self.dialog = self.dialog, None
        if dialog and accepted:
            self._announce(dialog.files, dialog.attempt)

    def _announce(self, files: Files, attempt: Attempt) -> None:
        if self._wants_all:
            self.found.emit([files.found(attempt)], ())
        else:
            self.opened.emit(attempt.contest, files.paths)

    def _on_written(self, outcome: tuple[Path, tuple[str, ...]]) -> None:
        path, warnings = outcome
        self.exported.emit(path)
        done = _("The ballots are exported to {name}.").format(name=path.name)
        (messages.warn if warnings else messages.inform)(
            self._window, "\n\n".join([done, *warnings])
        )

    def _on_error(self, error: Exception) -> None:
        messages.show_error(self._window, error)

    def _close_dialog(self) -> None:
        for dialog in (self.dialog, self.contests_dialog):
            if dialog:
                dialog.reject()


def _for_import_dialog(found: FoundContests, review: bool) -> Files | None:
    """The files, if they hold one contest at most, and there is something to decide about it."""
    unread = [each.path for each in found.unread]
    if any(each.options.contest for each in found.unread) or len(found.contests) > 1:
        return None
    if not found.contests:
        return Files(unread)
    if not review and any(doubt.notice.kind == READ_AS_BATCHES for doubt in found.doubts):
        return None
    [only] = found.contests
    files = Files.as_read(only.paths, only.contest.sources)[0]
    if len(unread) == 1 and found.unread[0].is_candidate_table and not files.table:
        return Files(only.paths, unread[0])
    has_batches = len(files.ballot_paths) > 1 and only.contest.notices
    is_unclear = review or only.needs_review or has_batches or mappings_for(only.paths[0])
    return files if is_unclear and not unread else None
