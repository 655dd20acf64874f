"""From files to a contest."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from pathlib import Path

from minquota.importing.catalogue import COMPANIONS, FORMATS, PROJECT, Format
from minquota.importing.combine import combine
from minquota.importing.containers.ballot_file import BallotFile, blaming
from minquota.importing.options import ReadOptions
from minquota.importing.plausibility import question_if_absurd
from minquota.importing.reading import Reading, warn_of_unused_options
from minquota.importing.records import dominion_json, hart
from minquota.importing.refusal import Refusal, check_bytes
from minquota.importing.spellings import in_alphabetical_order, merge_spellings
from minquota.model.contest import MAX_CANDIDATES, Contest, Source
from minquota.model.papers import with_most_marks
from minquota.runtime.errors import InputError
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt
from minquota.runtime.task import Task

NO_FILES = NoticeKind(
    "no-files", "Give at least one file, and one set of reading options for each."
)
SAME_FILE = NoticeKind(
    "same-file", "This is the same file as {other_file}; its ballots would count twice."
)
STATED_SEATS_IGNORED = NoticeKind(
    "stated-seats-ignored",
    "The file gives {seats:quoted} as the number of seats, which is ignored.",
)
COMPANION_ALONE = NoticeKind(
    "companion-alone",
    "{file} holds no ballots. Open it together with the file of ballots that it belongs to.",
)
EMPTY_FILE = NoticeKind("empty-file", "The file is empty.")
INSIDE_ZIP = NoticeKind("inside-zip", "The ballots are in {member}, inside the zip.")
UNKNOWN_FOLDER = NoticeKind(
    "unknown-folder",
    "This folder or zip is no Dominion or Hart export, workbook or project. Open the ballot files "
    "in it, unpacked; several can be opened together.",
)
UNKNOWN_FORMAT = NoticeKind(
    "unknown-format", "The content is in no ballot format that MinQuota knows."
)
FILE_WITHOUT_BALLOTS = NoticeKind("file-without-ballots", "There are no ballots in this file.")
FILE_WITHOUT_CANDIDATES = NoticeKind(
    "file-without-candidates", "There are no candidates in this file."
)
ALL_WEIGHTS_ZERO = NoticeKind("all-weights-zero", "Every ballot has a count or weight of 0.")
NO_SUCH_ATTRIBUTE = NoticeKind(
    "no-such-attribute",
    "The file does not give the voters’ {name:quoted}. It gives: {known:quoted-list}.",
)
NO_ATTRIBUTES = NoticeKind(
    "no-attributes",
    "The file does not give the voters’ {name:quoted}, or anything else about them.",
)
POSSIBLE_READING = CountedNoticeKind(
    "possible-reading", "{count:,} voter; {tallies:list}", "{count:,} voters; {tallies:list}"
)
CANDIDATE_TALLY = NoticeKind("candidate-tally", "{name:quoted} {votes:,}")

_MOST_CELLS_TRIED, _MOST_ANSWERS = 1_000_000, 8
Paths = Path | str | Sequence[Path | str]


def as_paths(given: Paths) -> list[Path]:
    return [Path(given)] if isinstance(given, Path | str) else list(map(Path, given))


def read_contest(
    paths: Paths,
    options: ReadOptions | Sequence[ReadOptions] | None = None,
    task: Task | None = None,
) -> Contest:
    """Several files are parts of one contest, and may each have options of their own."""
    files = list(map(BallotFile, as_paths(paths)))
    each = options if isinstance(options, Sequence) else [options or ReadOptions()] * len(files)
    if not files or len(each) != len(files):
        raise InputError(NO_FILES())
    pairs = zip(files, each, strict=True)
    return read_together([Reading(file, chosen, task or Task()) for file, chosen in pairs])


def read_together(readings: Sequence[Reading]) -> Contest:
    """Some of the files may only accompany the ballots, as a list of weights does."""
    seen: dict[str, Reading] = {}
    for reading in readings:
        admit(reading, seen, sum(each.file.size for each in seen.values()))
    companions = [reading for reading in readings if reading.accompanies]
    parts = {each: _read_or_ask(each, companions) for each in readings if not each.accompanies}
    for companion in unused(companions, parts):
        raise InputError(COMPANION_ALONE(file=companion.file.name))
    return as_one_contest(parts, readings)


def admit(reading: Reading, seen: dict[str, Reading], bytes_before: int = 0) -> None:
    """Adds the file to those seen, by its digest, and notes whether it only accompanies ballots."""
    with blaming(file := reading.file):
        check_bytes(bytes_before + file.size)
        if file.digest in seen:
            raise Refusal(SAME_FILE(other_file=seen[file.digest].file.name))
        reading.accompanies = next((name for name, fits in COMPANIONS.items() if fits(reading)), "")
        seen[file.digest] = reading


def unused(companions: Sequence[Reading], ballots: Collection[Reading]) -> list[Reading]:
    return [each for each in companions if not any(each in reading.used for reading in ballots)]


def _read_or_ask(reading: Reading, companions: Sequence[Reading]) -> Contest:
    """Where a table can be read in several ways, the refusal shows what each would count."""
    try:
        return read_file(reading, companions)
    except Refusal as refusal:
        grid, remedies = reading.grid, refusal.cause.remedies
        is_small = grid and reading.plan and grid.height * len(grid.columns) <= _MOST_CELLS_TRIED
        if Remedy("contest") in remedies:
            remedies = tuple(Remedy("contest", (each.name,)) for each in reading.contests)
        if is_small and len(remedies) <= _MOST_ANSWERS and not reading.options.earlier_release:
            refusal.readings = tuple(filter(None, (_tried(reading, each) for each in remedies)))
        raise


def _tried(reading: Reading, remedy: Remedy) -> Notice | None:
    if (options := reading.options.with_remedy(remedy)) is None:
        return None
    try:
        contest = read_file(Reading(reading.original, options, reading.task))
    except Refusal:
        return None
    ranked = sorted(zip(contest.labels, contest.tally.approvals, strict=True), key=lambda p: -p[1])
    tallies = shortlist(CANDIDATE_TALLY(name=excerpt(name), votes=votes) for name, votes in ranked)
    answer = (remedy.option, *remedy.arguments)
    return POSSIBLE_READING(answer=answer, count=contest.tally.voters, tallies=tallies)


def as_one_contest(parts: Mapping[Reading, Contest], readings: Sequence[Reading]) -> Contest:
    """`readings` has the parts' companions too, and gives the order of the sources."""
    sources = (parts[r].sources if r in parts else [_source(r, r.accompanies, 0)] for r in readings)
    contest = replace(combine(parts), sources=tuple(chain.from_iterable(sources)))
    options = [reading.options for reading in readings]
    contest = merge_spellings(contest, dict.fromkeys(pair for own in options for pair in own.merge))
    if any(own.alphabetical for own in options):
        contest = in_alphabetical_order(contest)
    # It is a rule of the contest, and so holds for all of its files.
    limits = [own.most_marks for own in options if own.most_marks is not None]
    return with_most_marks(contest, min(limits)) if limits else contest


def _source(reading: Reading, kind: str, ballots: int) -> Source:
    """The record of how this file was read. Sorting the candidates is recorded later, if at all."""
    options = replace(reading.options.for_ballots(), alphabetical=False, earlier_release=False)
    file, how = reading.original, tuple(dict.fromkeys(reading.description))
    return Source(file.name, file.digest, ballots, kind, how, options.to_json())


def export_folder(path: Path) -> Path | None:
    """The folder of cast vote records that this file is a part of, if any."""
    return dominion_json.export_folder(path) or hart.export_folder(path)


def file_digest(path: Path | str) -> str:
    """The SHA-256 that a Source records for this file or folder."""
    with blaming(file := BallotFile(Path(path))):
        return file.digest


def read_file(reading: Reading, companions: Sequence[Reading] = ()) -> Contest:
    reading.companions, reading.refused = companions, True  # until the reader returns
    with blaming(reading.file), ExitStack() as opened:
        for companion in companions:
            opened.callback(companion.file.close)
        reading.progress(None)
        kind = _recognise(reading)
        contest = kind.read(reading)
        if kind is not PROJECT:
            _check_content(reading, contest)
        _check_attributes(reading, contest)
        warn_of_unused_options(reading, kind.heeds)
    reading.refused = False
    if kind is PROJECT:  # it has sources and warnings of its own
        return replace(contest, notices=(*contest.notices, *reading.warnings))
    if contest.seats is not None and not 1 <= contest.seats <= MAX_CANDIDATES:
        reading.warn(STATED_SEATS_IGNORED(seats=excerpt(str(contest.seats))))
        contest = replace(contest, seats=None)
    ballots = contest.ballots
    count = int(ballots.total()) if reading.counted else len(ballots)
    return replace(
        contest,
        notices=tuple(dict.fromkeys(reading.warnings)),
        sources=(_source(reading, kind.name, count),),
        ballots=replace(ballots, support_from=reading.support_from),
        point_scale=reading.point_scale,
        order_is_arbitrary=reading.by_first_mention,
    )


def _recognise(reading: Reading) -> Format:
    file = reading.file
    if not file.is_folder and not file.opening and len(file.head) == file.size:
        raise Refusal(EMPTY_FILE())
    for kind in FORMATS:
        if kind.recognise(reading):
            return kind
    if file.is_zip and len(file.members) == 1:
        [reading.file] = file.members.values()
        reading.describe(INSIDE_ZIP(member=reading.file.name))
        return _recognise(reading)
    raise Refusal(UNKNOWN_FOLDER() if file.is_folder or file.is_zip else UNKNOWN_FORMAT())


def _check_content(reading: Reading, contest: Contest) -> None:
    if not contest.candidates or not len(contest.ballots):
        raise Refusal(FILE_WITHOUT_CANDIDATES() if len(contest.ballots) else FILE_WITHOUT_BALLOTS())
    if not contest.ballots.weights.any():
        raise Refusal(ALL_WEIGHTS_ZERO())
    if not reading.options.earlier_release:
        question_if_absurd(reading, contest)


def _check_attributes(reading: Reading, contest: Contest) -> None:
    """Refuses what the user chose to keep of the voters, if the file does not tell it."""
    known = tuple(dict.fromkeys((*contest.ballots.attributes, *reading.attributes)))
    reading.attributes = known
    for name in reading.options.attribute_names:
        if name not in contest.ballots.attributes:
            cause = NO_SUCH_ATTRIBUTE(name=name, known=shortlist(known, 30))
            raise Refusal(cause if known else NO_ATTRIBUTES(name=name))
