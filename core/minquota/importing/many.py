"""From files, a folder, or one file with several contests, to all the contests of an election."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from minquota.analysis import Entry, Project
from minquota.importing import opening
from minquota.importing.candidate_table import read_candidate_table
from minquota.importing.candidate_table.table import find_header
from minquota.importing.catalogue import FORMATS
from minquota.importing.combine import stated_difference
from minquota.importing.containers.ballot_file import BallotFile, blaming
from minquota.importing.options import ReadOptions
from minquota.importing.reading import Reading
from minquota.importing.refusal import IN_FILE
from minquota.importing.words import speaks_of_votes
from minquota.model.contest import Contest
from minquota.model.names import name_key
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind, shortlist
from minquota.runtime.phrases import excerpt
from minquota.runtime.task import Task
from minquota.storage.project import is_project, load_project

MAY_BE_BATCHES = NoticeKind(
    "may-be-batches",
    "{names:quoted-list} share candidates, and are read as separate contests. If they are batches "
    "of one contest, open those files as one.",
)
READ_AS_BATCHES = NoticeKind(
    "read-as-batches",
    "{files:list} have the same candidates and no title, and are counted as batches of one "
    "contest. If they are different contests, open each by itself, or give each a title above its "
    "header.",
)
MAY_BE_NO_CONTEST = NoticeKind(
    "may-be-no-contest",
    "{name:quoted} has one answer on each ballot. It is read as a contest, but may be a question "
    "about the voter.",
)
IN_CONTEST = NoticeKind("in-contest", "The contest {name:quoted} cannot be read. {cause}")
NO_CONTEST = NoticeKind("no-contest-found", "There is no contest in these files.")

_EXTENSIONS = tuple(extension for kind in FORMATS for extension in kind.extensions)
T = TypeVar("T")


@dataclass(frozen=True)
class FoundContest:
    name: str  # short, and unlike the others' names
    contest: Contest
    paths: tuple[Path, ...]  # one for each source, which has the options to read it again
    needs_review: bool = False  # a guess was made that the user should look at
    attributes: tuple[str, ...] = ()  # what its first file tells of the voters, kept or not


@dataclass(frozen=True)
class Unread:
    """A file, or one of its contests, that could not be read with these options."""

    path: Path
    options: ReadOptions
    notice: Notice  # names the file and the cause
    is_candidate_table: bool = False  # by its header


@dataclass(frozen=True)
class Doubt:
    """About contests that may be batches of one, or about one that may be several or none."""

    places: tuple[int, ...]  # among the contests that were found
    notice: Notice


@dataclass
class FoundContests:
    contests: list[FoundContest] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def refuse(self, reading: Reading, notice: Notice) -> None:
        self.unread.append(Unread(reading.file.path, reading.options, notice))


@dataclass(frozen=True, eq=False)
class _Batch:
    """One contest's ballots in one file."""

    reading: Reading
    contest: Contest
    candidates: frozenset[str]
    question: str  # its name in a file that has several contests


def read_project(
    paths: Sequence[Path], options: ReadOptions | None, task: Task | None
) -> tuple[Project, list[Notice], list[Notice]]:
    """From ballot files or a saved project; with what could not be read, and the doubts."""
    if len(paths) == 1 and is_project(paths[0]):
        return load_project(paths[0], task), [], []
    found = read_contests(paths, options, task)
    unread = [each.notice for each in found.unread]
    if not found.contests:
        raise InputError(unread[0] if unread else NO_CONTEST())
    entries = (Entry(each.contest, name=each.name) for each in found.contests)
    project = Project.of(*entries, title=title_of(found.contests, paths))
    return project, unread, [doubt.notice for doubt in found.doubts]


def read_contests(
    paths: opening.Paths,
    options: ReadOptions | None = None,
    task: Task | None = None,
    *,
    apart: bool = False,
) -> FoundContests:
    """In the files' order. Unless kept `apart`, files that are clearly batches are joined."""
    options, task, found = options or ReadOptions(), task or Task(), FoundContests()
    files = _files(opening.as_paths(paths), options, found)
    companions = [reading for reading in files if reading.accompanies]
    batches: list[_Batch] = []
    for number, reading in enumerate(files):
        reading.task = task
        reading.progress(number / len(files))
        if not reading.accompanies:
            reading.task = task if len(files) == 1 else task.limited(math.inf, lambda *_done: None)
            batches += _batches(reading, companions, found)
    for companion in opening.unused(companions, [batch.reading for batch in batches]):
        found.refuse(companion, opening.COMPANION_ALONE(file=companion.file.name))
    _add_contests(found, [[batch] for batch in batches] if apart else _grouped(batches, _is_same))
    for reading in files:
        _use_as_candidate_table(found, reading)
    return found


def _use_as_candidate_table(found: FoundContests, reading: Reading) -> None:
    """A list of projects with their costs or winners, beside the ballots of one contest."""
    path = reading.file.path
    others = [each for each in found.contests if path not in each.paths]
    if len(others) != 1 or not reading.grid or find_header(reading.grid) is None:
        return
    [only], options = others, reading.options.for_table()
    try:
        table = Reading(reading.original, options, reading.task)
        contest = read_candidate_table(only.contest, table)
    except InputError as error:
        as_table = Unread(path, options, error.notice, is_candidate_table=True)
        found.unread = [as_table if each.path == path else each for each in found.unread]
        return
    paths, needs_review = (*only.paths, path), only.needs_review or table.doubtful
    found.contests = [replace(only, contest=contest, paths=paths, needs_review=needs_review)]
    found.unread = [each for each in found.unread if each.path != path]
    found.doubts = [Doubt((0,), d.notice) for d in found.doubts if d.notice.kind == READ_AS_BATCHES]


def _files(paths: list[Path], options: ReadOptions, found: FoundContests) -> list[Reading]:
    """Each file once."""
    seen: dict[str, Reading] = {}
    for path in dict.fromkeys(each for one in paths for each in _in_folder(one, options, found)):
        try:
            opening.admit(Reading(BallotFile(path), options), seen)
        except InputError as error:
            found.unread.append(Unread(path, options, error.notice))
    return list(seen.values())


def _in_folder(path: Path, options: ReadOptions, found: FoundContests) -> list[Path]:
    """A folder stands for its ballot files, unless it is one export."""
    if not path.is_dir():
        return [opening.export_folder(path) or path]
    with blaming(folder := BallotFile(path)):
        members = [member.path for member in folder.members.values()]
    if not members or any(map(opening.export_folder, members)):
        return [path]
    others = [member for member in members if not member.name.lower().endswith(_EXTENSIONS)]
    for other in others:
        notice = IN_FILE(file=other.name, cause=opening.UNKNOWN_FORMAT())
        found.unread.append(Unread(other, options, notice))
    return [member for member in members if member not in others]


def _batches(first: Reading, companions: list[Reading], found: FoundContests) -> Iterator[_Batch]:
    """One for each contest in the file. Reading it once tells which contests it has."""

    def outcome(reading: Reading) -> Contest | Notice:
        try:
            return opening.read_file(reading, companions)
        except InputError as error:
            name = excerpt(reading.options.contest or "")
            return error.notice if reading is first else IN_CONTEST(name=name, cause=error.notice)

    file, options, outcomes = first.original, first.options, {first: outcome(first)}
    names = [entry.name for entry in first.contests if entry.ballots]
    if len(first.contests) > 1 and names and options.contest is None:
        each = (Reading(file, replace(options, contest=name), first.task) for name in names)
        outcomes = {reading: outcome(reading) for reading in each}
    file.forget()
    for reading, result in outcomes.items():
        if isinstance(result, Notice):
            found.refuse(reading, result)
        else:
            question = reading.contest.name if reading.contest else ""
            yield _Batch(reading, result, frozenset(map(name_key, result.names)), question)


def _grouped(items: Iterable[T], are_alike: Callable[[T, T], bool]) -> list[list[T]]:
    """Each joins the first group whose first member it is like."""
    groups: list[list[T]] = []
    for item in items:
        if group := next((each for each in groups if are_alike(each[0], item)), None):
            group.append(item)
        else:
            groups.append([item])
    return groups


def _may_be_same(one: _Batch, other: _Batch) -> bool:
    shared = len(one.candidates & other.candidates)
    return (
        2 * shared > min(len(one.candidates), len(other.candidates))
        and one.reading.original is not other.reading.original
        and name_key(one.question) == name_key(other.question)
        and not stated_difference([one.contest, other.contest])
        and len({one.contest.date, other.contest.date} - {""}) < 2
    )


def _is_same(one: _Batch, other: _Batch) -> bool:
    if one.question or one.candidates != other.candidates:
        return bool(one.question) and _may_be_same(one, other)
    # Projects 1 to 9, or Yes and No, stand in any number of contests.
    named = len(one.candidates) > 2 and not all(map(str.isdecimal, one.candidates))
    is_titled_alike = one.contest.title == other.contest.title and bool(named or one.contest.title)
    facts = zip(_facts(one.contest), _facts(other.contest), strict=True)
    agree = all(ours == theirs for ours, theirs in facts if ours and theirs)
    return is_titled_alike and agree and _may_be_same(one, other)


def _facts(contest: Contest) -> tuple[object, ...]:
    """The costs, the rule and the winners, as far as the file states them."""
    costs = {name_key(c.name): c.cost for c in contest.candidates if c.cost is not None}
    return costs, contest.rule, {name_key(contest.names[c]) for c in contest.declared}


def _add_contests(found: FoundContests, groups: list[list[_Batch]]) -> None:
    places: dict[_Batch, int] = {}  # of each contest that is added, by its first batch
    for group, name in zip(groups, _names([group[0] for group in groups]), strict=True):
        first, parts = group[0], {batch.reading: batch.contest for batch in group}
        readings = [*parts, *dict.fromkeys(each for reading in parts for each in reading.used)]
        try:
            contest = opening.as_one_contest(parts, readings)
        except InputError as error:
            for reading in parts:
                found.refuse(reading, error.notice)
            continue
        paths, place = tuple(reading.file.path for reading in readings), len(places)
        places[first], doubtful = place, any(reading.doubtful for reading in parts)
        found.contests.append(FoundContest(name, contest, paths, doubtful, readings[0].attributes))
        in_form = first.reading.plan is not None and len(first.reading.contests) > 1
        has_one_answer = in_form and first.contest.ballots.marks.sizes().max() <= 1
        if has_one_answer and not speaks_of_votes(first.question):
            found.doubts.append(Doubt((place,), MAY_BE_NO_CONTEST(name=excerpt(name))))
        elif len(group) > 1 and not _stated_name(first.reading, contest):
            files = shortlist(reading.file.name for reading in parts)
            found.doubts.append(Doubt((place,), READ_AS_BATCHES(files=files)))
    for alike in _grouped(places, _may_be_same):
        if len(own := tuple(places[batch] for batch in alike)) > 1:
            names = shortlist(found.contests[place].name for place in own)
            found.doubts.append(Doubt(own, MAY_BE_BATCHES(names=names)))


def short_name(reading: Reading, contest: Contest) -> str:
    return _stated_name(reading, contest) or reading.file.path.stem


def _stated_name(reading: Reading, contest: Contest) -> str:
    details, question = dict(contest.details), reading.contest.name if reading.contest else ""
    return question or details.get("subunit") or details.get("district") or contest.title


def _names(batches: list[_Batch]) -> list[str]:
    """Where two are alike, they get their years, or else their files' names, or else numbers."""
    names = [short_name(batch.reading, batch.contest) for batch in batches]
    years = [dict(each.contest.details).get("instance") or each.contest.date for each in batches]
    files = [f"({batch.reading.file.path.stem})" for batch in batches]
    numbers = [f"{file} ({number})" for number, file in enumerate(files, 1)]
    chosen = names
    for endings in (years, files, numbers):
        uses = Counter(map(name_key, chosen))
        longer = (f"{name} {ending}".strip() for name, ending in zip(names, endings, strict=True))
        pairs = zip(chosen, longer, strict=True)
        chosen = [new if uses[name_key(old)] > 1 else old for old, new in pairs]
    return chosen


def title_of(found: Sequence[FoundContest], paths: Sequence[Path]) -> str:
    """What all the contests say of their election; else the name of their file or folder."""
    titles = set()
    for contest in (each.contest for each in found):
        place_and_year = map(dict(contest.details).get, ("unit", "instance"))
        titles.add(contest.event or " ".join(filter(None, place_and_year)))
    if len(titles) == 1 and (title := titles.pop()):
        return title
    if len(paths) == 1:
        return paths[0].resolve().stem.replace("_", " ")
    folders = {path.absolute().parent for path in paths}
    return folders.pop().name if len(folders) == 1 else ""
