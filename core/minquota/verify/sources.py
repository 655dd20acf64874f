"""Reading the ballots as the report says that they were read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from minquota.analysis import Entry, Project
from minquota.importing import ReadOptions, file_digest, read_contest
from minquota.importing.candidate_table import is_candidate_table, with_candidate_table
from minquota.model.contest import Contest, Source
from minquota.model.papers import with_most_marks
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import Notice, NoticeKind, Value
from minquota.runtime.task import Task
from minquota.storage.analysis_json import ballots_digest
from minquota.storage.project import entry_named, is_project, load_project
from minquota.verify.compare import compare_ballots
from minquota.verify.earlier_reading import (
    as_release_1_0_read_it,
    has_codes,
    is_earlier,
    read_to_match,
    tell_of_correction,
    with_its_notes,
)
from minquota.verify.findings import Verification
from minquota.verify.stated import Stated, StatedReport

NEEDS_FILES = NoticeKind(
    "report-needs-files",
    "A report is verified against its ballot files, or its project. Give those too.",
)
NEEDS_PROJECT = NoticeKind(
    "report-needs-project",
    "This report is about ballots that were edited or entered in MinQuota. "
    "Verify it against its project file (.minquota).",
)


def contests_from_files(
    report: StatedReport,
    files: Sequence[Path],
    reading: ReadOptions,
    parts: Sequence[Verification],
    task: Task,
) -> list[Contest | None]:
    """None for a contest whose ballots are not the report's. Its findings then say why."""
    if not files:
        raise InputError(NEEDS_FILES())
    files = sorted(files, key=is_project, reverse=True)  # a project comes before its table
    has_table = any(is_candidate_table(s) for stated in report.contests for s in stated.sources)
    saved = None
    if is_project(files[0]) and (len(files) == 1 or has_table):
        saved, files = load_project(files[0], task), files[1:]
    digests = digests_of(files, report)
    contests = []
    for place, (stated, found) in enumerate(zip(report.contests, parts, strict=True)):
        name = report.election.entries[place].id if report.election else reading.contest
        entry = saved and _entry_of(saved, stated, name)
        own_files = files_of(stated, digests) if report.election else digests
        project = entry.contest if entry else None
        contests.append(_checked_ballots(stated, project, own_files, reading, found, task))
    return contests


def digests_of(files: Sequence[Path], report: StatedReport) -> dict[Path, str]:
    """A folder stands for its files, unless the report counts it as one export."""
    counted = {source.sha256 for stated in report.contests for source in stated.sources}
    digests: dict[Path, str] = {}
    for path in files:
        whole = file_digest(path)
        if path.is_dir() and whole not in counted and (report.election or len(counted) > 1):
            digests |= {each: file_digest(each) for each in sorted(path.iterdir())}
        else:
            digests[path] = whole
    return digests


def files_of(stated: Stated, digests: Mapping[Path, str]) -> dict[Path, str]:
    """Among the files of a whole election, those of one contest: by content, or else by name."""
    hashes = {source.sha256 for source in stated.sources}
    names = {source.name for source in stated.sources if source.sha256 not in digests.values()}
    return {path: each for path, each in digests.items() if each in hashes or path.name in names}


def read_sources(
    stated: Stated, digests: Mapping[Path, str], found: Verification, task: Task
) -> Contest | None:
    """The contest as its source files hold it, before any edit."""
    pairs = _pair(stated.sources, digests, found)
    return None if found.differences else _read(stated, None, pairs, ReadOptions(), found, task)


def _entry_of(project: Project, stated: Stated, name: str | None) -> Entry:
    entries = (*project.entries, *project.earlier)
    digest = stated.data["audit"]["ballots_sha256"]
    alike = [entry for entry in entries if ballots_digest(entry.contest) == digest]
    by_id = [entry for entry in entries if entry.id == name]
    return (by_id or alike)[0] if by_id or len(alike) == 1 else entry_named(project.entries, name)


def _checked_ballots(
    stated: Stated,
    project: Contest | None,
    digests: Mapping[Path, str],
    reading: ReadOptions,
    found: Verification,
    task: Task,
) -> Contest | None:
    if project is not None:
        if stated.sources and not stated.edits:
            found.unchecked.append(
                _("The source files’ hashes were compared with the project’s record of them only.")
            )
        if reading.most_marks:
            project = with_most_marks(project, reading.most_marks)
        # What the report has beyond the project's own sources was given beside it.
        beside = filter(is_candidate_table, stated.sources[len(project.sources) :])
        pairs = _pair(list(beside), digests, found)
    elif stated.edits or not stated.sources:
        raise InputError(NEEDS_PROJECT())
    else:
        pairs = _pair(stated.sources, digests, found)
    is_earlier_reading = stated.has_kept_sentences or not stated.is_of_this_version
    may_be_misread = is_earlier_reading and project is None and not found.differences
    contest = _read(stated, project, pairs, reading, found, task)
    if may_be_misread:
        tell_of_correction(contest, stated, found)
    if contest is None:
        return None
    if not stated.has_codes or (stated.has_kept_sentences and has_codes(contest)):
        contest = as_release_1_0_read_it(contest, stated, found)
    elif not stated.is_of_this_version:
        contest = with_its_notes(contest, stated, found)
    compare_ballots(stated, contest, found)
    return None if found.differences else contest


def _read(
    stated: Stated,
    project: Contest | None,
    pairs: Sequence[tuple[Source, Path]],
    reading: ReadOptions,
    found: Verification,
    task: Task,
) -> Contest | None:
    contest = None
    try:
        contest = project or _read_files(stated, pairs, reading, task)
        for source, path in pairs:
            if is_candidate_table(source):
                own = replace(
                    ReadOptions.from_json(source.options), earlier_release=is_earlier(stated)
                )
                contest = with_candidate_table(contest, path, task, own)
    except InputError as error:
        message = _("The ballots cannot be read as the report says. {cause}")
        found.differences.append(message.format(cause=error))
        contest = None
    return contest and _as_named(contest, pairs)


def _read_files(
    stated: Stated, pairs: Sequence[tuple[Source, Path]], reading: ReadOptions, task: Task
) -> Contest:
    ballots = [(source, path) for source, path in pairs if not is_candidate_table(source)]
    options = [ReadOptions.from_json({**s.options, **reading.to_json()}) for s, _path in ballots]
    paths = [path for _source, path in ballots]
    if stated.has_kept_sentences or not stated.is_of_this_version:
        return read_to_match(stated, paths, options, task)
    return read_contest(paths, options, task)


def _pair(
    sources: Sequence[Source], digests: Mapping[Path, str], found: Verification
) -> list[tuple[Source, Path]]:
    """Each source with its file, in the report's order: by content, by name, or by what is left."""
    left, paths = list(digests), {}
    tests: tuple[Callable[[Source, Path], bool], ...] = (
        lambda source, path: digests[path] == source.sha256,
        lambda source, path: path.name == source.name,
        lambda _source, _path: True,
    )
    for fits in tests:
        for place, source in enumerate(sources):
            if place not in paths and (path := next((p for p in left if fits(source, p)), None)):
                paths[place] = path
                left.remove(path)
    for place, source in enumerate(sources):
        # One workbook may hold both the ballots and the candidate table.
        same = [path for path in digests if digests[path] == source.sha256]
        if place not in paths and same and is_candidate_table(source):
            paths[place] = same[0]
        if place not in paths:
            message = _("The report also counts {name}, which was not given.")
            found.differences.append(message.format(name=source.name))
        elif digests[paths[place]] != source.sha256:
            message = _("{file} is not the file {name} of the report: its SHA-256 differs.")
            found.differences.append(message.format(file=paths[place].name, name=source.name))
    for path in left:
        found.differences.append(_("The report does not count {name}.").format(name=path.name))
    return [(sources[place], paths[place]) for place in sorted(paths)]


def _as_named(contest: Contest, pairs: Sequence[tuple[Source, Path]]) -> Contest:
    """A file is known by its content, so it may have been renamed since the report."""
    renamed = {path.name: source.name for source, path in pairs if path.name != source.name}

    def restored(notices: Sequence[Notice]) -> tuple[Notice, ...]:
        return tuple(_with_names(notice, renamed) for notice in notices)

    sources = tuple(
        replace(each, name=renamed.get(each.name, each.name), reading=restored(each.reading))
        for each in contest.sources
    )
    return replace(contest, notices=restored(contest.notices), sources=sources)


def _with_names(notice: Notice, renamed: Mapping[str, str]) -> Notice:
    def restored(value: Value) -> Value:
        if isinstance(value, Notice):
            return _with_names(value, renamed)
        if isinstance(value, tuple):
            return tuple(restored(item) for item in value)
        if isinstance(value, str):
            return renamed.get(value, value)
        return value

    return replace(notice, values=tuple((name, restored(v)) for name, v in notice.values))
