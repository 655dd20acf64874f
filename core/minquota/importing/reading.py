"""One attempt to read one file: what goes in, and what the reader notes on the way."""

import io
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import SupportsInt

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.containers.encoding import detect_encoding
from minquota.importing.grid import Grid, Plan
from minquota.importing.options import ReadOptions
from minquota.importing.refusal import Refusal
from minquota.model.arrays import Ints
from minquota.model.contest import MAX_CANDIDATES, PointScale
from minquota.runtime.i18n import _
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy
from minquota.runtime.task import Task

READ_WITH = NoticeKind("read-with", "It is read together with {other_file}.")
OPTION_WITHOUT_EFFECT = NoticeKind(
    "option-without-effect", "This choice has no effect on how the file is read: {choice}."
)
ENCODING_FOUND = NoticeKind("encoding-found", "The text is encoded as {encoding}.")
ENCODING_GUESSED = NoticeKind(
    "encoding-guessed",
    "The file does not state its encoding, and was read as {encoding}. If names look wrong, "
    "choose another.",
    remedies=(Remedy("encoding"),),
)
TOP_RANKS_NEEDED = NoticeKind(
    "top-ranks-needed",
    "These ballots rank the candidates. Say how many of the top ranks count as approved.",
    remedies=(Remedy("approve_top"), Remedy("keep_points")),
)
TOP_RANKS_APPROVED = CountedNoticeKind(
    "top-ranks-approved",
    "The ballots hold ranks; the top {count} counts as approved.",
    "The ballots hold ranks; the top {count} count as approved.",
)
LOWEST_SCORE_NEEDED = NoticeKind(
    "lowest-score-needed",
    "These ballots give scores. Say from which score a candidate counts as approved.",
    remedies=(Remedy("approve_from"), Remedy("keep_points")),
)
HIGH_SCORES_APPROVED = NoticeKind(
    "high-scores-approved", "The ballots hold scores; {score} or more counts as approved."
)
REPEATED_MARKS = CountedNoticeKind(
    "repeated-marks",
    "{count:,} ballot names a candidate twice; the repeated mark counts once.",
    "{count:,} ballots name a candidate twice; each repeated mark counts once.",
)
REPEATED_IDS = CountedNoticeKind(
    "repeated-ids",
    "{count:,} ballot has the same id as an earlier one. Both are counted: check that it is not a "
    "duplicate.",
    "{count:,} ballots have the same id as an earlier one. All are counted: check that they are "
    "not duplicates.",
)
APPROVALS_ALREADY = NoticeKind(
    "approvals-already", "The ballots are approvals already; the rank or score given has no effect."
)
ONE_CONTEST_ONLY = NoticeKind(
    "one-contest-only", "The file holds one election only; the contest given has no effect."
)
WITHDRAWN_IN_FILE = NoticeKind(
    "withdrawn-in-file",
    "The file gives these candidates as withdrawn, so they cannot be elected: {names:quoted-list}.",
)
OVERVOTED_BALLOTS = NoticeKind(
    "overvoted-ballots", "Overvoted ballots, which count as blank: {count:,}."
)

# What a warning calls each option. A format says which of the first kind it heeds.
TABLE_OPTIONS = {
    "header_row": NoticeKind("chosen-header-row", "the header row"),
    "layout": NoticeKind("chosen-layout", "the layout"),
    "columns": NoticeKind("chosen-columns", "what a column holds"),
    "skip_rows": NoticeKind("chosen-skip-rows", "the rows to leave out"),
    "keep_rows": NoticeKind("chosen-keep-rows", "the rows to keep"),
    "yes_marks": NoticeKind("chosen-yes-marks", "the texts that mean approved"),
    "no_marks": NoticeKind("chosen-no-marks", "the texts that mean not approved"),
    "decimal": NoticeKind("chosen-decimal", "the decimal sign"),
    "list_separator": NoticeKind("chosen-list-separator", "the sign between names"),
    "candidates": NoticeKind("chosen-candidates", "the list of candidates"),
}
_OPTIONS = TABLE_OPTIONS | {
    "encoding": NoticeKind("chosen-encoding", "the encoding"),
    "separator": NoticeKind("chosen-separator", "the sign between cells"),
    "sheet": NoticeKind("chosen-sheet", "the sheet"),
    "contest": NoticeKind("chosen-contest", "the contest"),
    "approve_top": NoticeKind("chosen-approve-top", "the top ranks to approve"),
    "approve_from": NoticeKind("chosen-approve-from", "the lowest score to approve"),
}
_BLOCK = 1 << 19


class Voting(Enum):
    MARKS = auto()
    RANKS = auto()
    SCORES = auto()


@dataclass
class ContestEntry:
    """One of a file's contests. A reader may extend it with where the contest's marks are."""

    name: str
    seats: int | None = None
    ballots: int = 0
    voting: Voting = Voting.MARKS
    most_marks: int | None = None  # a ballot with more is overvoted
    equal_ranks: bool = False  # a ballot may give one rank to several candidates
    event: str = ""  # the election that it was part of


@dataclass(eq=False)
class Reading:
    """Warnings and descriptions are published: they never quote a cell that identifies a voter.

    What was found before a refusal stays here, for the import dialog to show.
    """

    file: BallotFile
    options: ReadOptions = field(default_factory=ReadOptions)
    task: Task = field(default_factory=Task)
    warnings: list[Notice] = field(default_factory=list)
    description: list[Notice] = field(default_factory=list)
    doubtful: bool = False  # a guess was made that the user should look at
    counted: bool = False  # a row's weight is a number of ballots
    graded: bool = False  # the file holds ranks or scores
    scored: bool = False  # and they are scores
    only_marked_candidates: bool = False  # the file names nobody else
    by_first_mention: bool = False  # that is the order of the candidates
    point_scale: PointScale | None = None  # if the ranks or scores are kept as points
    support_from: int = 1
    attributes: tuple[str, ...] = ()  # all that the file tells of its voters
    stated_most_marks: int | None = None  # as in a question that says "choose up to 7"
    overvoted: int = 0  # ballots of a table that say so, and count as blank
    is_candidate_table: bool = False
    refused: bool = False
    found_encoding: str = ""
    sheets: tuple[str, ...] = ()
    grid: Grid | None = None
    plan: Plan | None = None
    ballot_rows: Ints | None = None  # of the grid
    turned: bool = False  # the grid is a transposed table, with each ballot made a row
    doubtful_columns: tuple[int, ...] = ()  # that a refusal asks about
    precinct_columns: tuple[str, ...] = ()  # those to choose from, in a format without a grid
    precinct_column: str = ""
    contests: tuple[ContestEntry, ...] = ()
    contest: ContestEntry | None = None
    # Files without ballots that were opened with this one, such as its voters' weights.
    companions: Sequence["Reading"] = ()
    used: tuple["Reading", ...] = ()  # those of them that belong to this file
    accompanies: str = ""  # the format, if this file is such a companion

    def __post_init__(self) -> None:
        self.original = self.file  # which stays, where `file` becomes the one file in a zip

    def use(self, companion: "Reading") -> "Reading":
        self.used += (companion,)
        self.describe(READ_WITH(other_file=companion.file.name))
        return companion

    def warn(self, notice: Notice) -> None:
        self.warnings.append(notice)

    def warn_of(self, kind: NoticeKind, count: SupportsInt) -> None:
        """A warning that gives a count, unless that is 0."""
        if count:
            self.warn(kind(count=int(count)))

    def doubt(self, notice: Notice) -> None:
        self.doubtful = True
        self.warn(notice)

    def check_ids(self, ids: Sequence[str]) -> None:
        warn_of_repeated_ids(self, len(ids) - ids.count("") - len(set(ids) - {""}))

    def describe(self, notice: Notice) -> None:
        self.description.append(notice)

    def no_effect(self, option: str) -> None:
        """Warns that this field of the options, which is set, cannot bear on this file."""
        self.warn(OPTION_WITHOUT_EFFECT(choice=_OPTIONS[option]()))

    def progress(self, share_done: float | None) -> None:
        self.task.check()
        self.task.report(share_done, _("Reading {name}…").format(name=self.file.name))

    @cached_property
    def encoding(self) -> str:
        return self.encoding_of(self.file)

    def encoding_of(self, file: BallotFile) -> str:
        """For the file that holds the candidates' names."""
        chosen = self.options.encoding
        found = file.kept("encoding", chosen, lambda: detect_encoding(file.open, chosen))
        self.found_encoding = found.name
        self.describe(ENCODING_FOUND(encoding=found.name.upper()))
        if found.guessed:
            self.doubt(ENCODING_GUESSED(encoding=found.name))
        return found.name

    @contextmanager
    def blocks(self) -> Iterator[Iterator[str]]:
        """The text in runs of whole lines that end in "\\n", with progress and cancel."""

        def runs(text: io.TextIOWrapper) -> Iterator[str]:
            block = text.read(_BLOCK).lstrip("\ufeff")
            while block:
                self.progress(stream.tell() / self.file.size)
                yield block + text.readline()
                block = text.read(_BLOCK)

        with self.file.open() as stream, io.TextIOWrapper(stream, self.encoding) as text:
            yield runs(text)

    @contextmanager
    def lines(self) -> Iterator[Iterator[str]]:
        with self.blocks() as blocks:
            yield lines_of(blocks)

    def top_ranks(self, row: int | None = None, column: int | None = None) -> int:
        """How many ranks count as approved, which only the user can say."""
        self.graded = True
        if self.options.approve_top is None:
            if self.options.keep_points:
                return MAX_CANDIDATES
            raise Refusal(TOP_RANKS_NEEDED(), row=row, column=column)
        self.warn(TOP_RANKS_APPROVED(count=self.options.approve_top))
        return self.options.approve_top

    def lowest_score(self) -> Fraction:
        """The score from which a candidate counts as approved, which only the user can say."""
        self.graded = self.scored = True
        if self.options.approve_from is None:
            if self.options.keep_points:
                return Fraction(1)
            raise Refusal(LOWEST_SCORE_NEEDED())
        self.warn(HIGH_SCORES_APPROVED(score=self.options.approve_from))
        return self.options.approve_from


def lines_of(blocks: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(map(io.StringIO, blocks))


def warn_of_repeated_ids(reading: Reading, repeats: int) -> None:
    if repeats:
        reading.doubt(REPEATED_IDS(count=repeats))


def warn_of_unused_options(reading: Reading, heeded: Collection[str]) -> None:
    options = reading.options
    about_grades = options.approve_top or options.approve_from is not None or options.keep_points
    if about_grades and not reading.graded:
        reading.warn(APPROVALS_ALREADY())
    if options.contest and not reading.contests:
        reading.warn(ONE_CONTEST_ONLY())
    has_bearing = {
        "encoding": bool(reading.found_encoding),
        "separator": bool(reading.grid and reading.grid.separator),
        "sheet": bool(reading.sheets),
        "approve_top": not reading.scored,
        "approve_from": reading.scored or not reading.graded,
        **{option: option in heeded for option in TABLE_OPTIONS},
    }
    for option, bears in has_bearing.items():
        if not bears and option in options.chosen():
            reading.no_effect(option)
