"""From the section VOTES to marks and points."""

from fractions import Fraction
from itertools import repeat

import numpy as np

from minquota.importing.documents import TYPE_UNKNOWN
from minquota.importing.numbers import any_number
from minquota.importing.points import Grades, with_points
from minquota.importing.reading import REPEATED_MARKS
from minquota.importing.records.export import CHOICE_UNLISTED
from minquota.importing.refusal import Refusal
from minquota.importing.research.pabulib.sections import COLUMN_MISSING, Sections
from minquota.importing.tables.builder import Numbering
from minquota.model.arrays import Bools, Ints
from minquota.model.contest import PointScale
from minquota.model.marks import Marks
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy, shortlist

VOTE_TYPE_ASSUMED = NoticeKind(
    "pabulib-vote-type-assumed", "META gives no vote_type; {type} is assumed."
)
POINTS_UNEVEN = NoticeKind("pabulib-points-uneven", "The vote and its points differ in length.")
BAD_POINTS = NoticeKind("pabulib-bad-points", "The points {text:quoted} are not a number.")
BEYOND_LIMIT = CountedNoticeKind(
    "pabulib-beyond-limit",
    "META gives {key} as {limit}, but the ballot in line {lines:list} exceeds that. It is counted "
    "as it stands.",
    "META gives {key} as {limit}, but the ballots in lines {lines:list} exceed that. They are "
    "counted as they stand.",
)
DEFAULT_SCORE_APPROVED = NoticeKind(
    "pabulib-default-score-approved",
    "A project that a ballot does not list has the default_score of {score}, and so is approved.",
)
DEFAULT_SCORE_UNKNOWN = NoticeKind(
    "pabulib-default-score-unknown",
    "META gives no number as default_score, so a project that a ballot does not list is not "
    "approved.",
)
TOO_MANY_DEFAULT_MARKS = NoticeKind(
    "pabulib-too-many-default-marks",
    "With the default_score, the number of marks would be up to {count:,}; the limit is {limit:,}.",
    remedies=(Remedy("approve_from"),),
)

_VOTE_TYPES = ("approval", "choose-1", "ordinal", "cumulative", "scoring")
_BATCH = 50_000
_MOST_DEFAULT_MARKS = 50_000_000


class Listed:
    """Ballot `rows[i]` lists the project `projects[i]`, in the order of the file."""

    def __init__(self, file: Sections) -> None:
        self.file, self.reading = file, file.reading
        self.ballot_count, self.project_count = len(file.voters.lines), len(file.projects.lines)
        ids = Numbering({key: place for place, key in enumerate(file.projects["project_id"])})
        self.rows, self.projects = self._entries("vote", ids, most=len(ids))

    def marks(self) -> Marks:
        if not (vote_type := self.file.meta.get("vote_type", "").lower()):
            vote_type = "scoring" if "points" in self.file.voters else "approval"
            self.reading.warn(VOTE_TYPE_ASSUMED(type=vote_type))
        if vote_type not in _VOTE_TYPES:
            raise Refusal(TYPE_UNKNOWN(key="vote_type", type=vote_type, known=_VOTE_TYPES))
        if vote_type in ("cumulative", "scoring"):
            return self._scored(is_cumulative=vote_type == "cumulative")
        return self._ranked() if vote_type == "ordinal" else self._approved()

    def _entries(self, column: str, texts: Numbering, most: float = np.inf) -> tuple[Ints, Ints]:
        """For each entry of the lists in a column: its row, and its number among the `texts`."""
        all_rows, numbers = [np.zeros(0, np.int32)], [np.zeros(0, np.int16)]
        for start in range(0, self.ballot_count, _BATCH):
            self.reading.task.check()
            cells = self.file.voters[column][start : start + _BATCH]
            sizes = np.fromiter(map(str.count, cells, repeat(",")), np.intp, len(cells)) + 1
            entries = list(map(str.strip, ",".join(cells).split(",")))
            rows = np.repeat(np.arange(start, start + len(cells), dtype=np.int32), sizes)
            if not all(entries):
                rows, entries = rows[list(map(bool, entries))], list(filter(None, entries))
            found = texts.of(entries, len(entries))
            if len(texts) > most:
                stray = (found >= most).argmax()
                raise self._refusal(CHOICE_UNLISTED(choice=entries[stray]), rows[stray])
            all_rows.append(rows)
            numbers.append(found.astype(np.min_scalar_type(-len(texts))))
        return np.concatenate(all_rows), np.concatenate(numbers)

    def _marks(self, kept: Bools | slice = slice(None)) -> Marks:
        return Marks.from_pairs(self.ballot_count, self.rows[kept], self.projects[kept])

    def _sizes(self, rows: Ints) -> Ints:
        return np.bincount(rows, minlength=self.ballot_count)

    def _refusal(self, cause: Notice, ballot: int) -> Refusal:
        return Refusal(cause, line=self.file.voters.lines[ballot])

    def _approved(self, kept: Bools | slice = slice(None)) -> Marks:
        marks = self._marks(kept)
        self.reading.warn_of(REPEATED_MARKS, (self._sizes(self.rows[kept]) != marks.sizes()).sum())
        return marks

    def _ranked(self) -> Marks:
        """Of a ranking of at most L projects, the first gets L points and the next L − 1."""
        reading, count, sizes = self.reading, self.project_count, self._sizes(self.rows)
        ranks = np.arange(len(self.rows)) - np.searchsorted(self.rows, self.rows) + 1
        most = max(min(self.file.whole("max_length") or 0, count + 1000), int(ranks.max(initial=1)))
        points = Grades(self.rows, self.projects, most + 1 - ranks)
        # The city may have counted these points. But to rank all projects is not to support all.
        scores = list(map(any_number, self.file.projects.get("score", [])))
        totals = np.bincount(self.projects, points.values, count).tolist()
        city_counted = scores == totals and (sizes < count).any()
        reading.graded = True
        top = most if city_counted and reading.options.approve_top is None else reading.top_ranks()
        approvals = self._approved(ranks <= min(top, most))
        if reading.options.earlier_release:
            return approvals
        self._check_limit("max_length", sizes)
        return with_points(reading, approvals, points, PointScale(ranks=most))

    def _scored(self, is_cumulative: bool) -> Marks:
        reading, count = self.reading, self.project_count
        reading.graded = reading.scored = True
        is_settled = reading.options.approve_from is None and is_cumulative
        lowest = Fraction(1) if is_settled else reading.lowest_score()
        stated = self.file.meta.get("default_score", "")
        default = None if is_cumulative else any_number(stated)
        if default is None and not is_cumulative and (stated or lowest <= 0):
            reading.warn(DEFAULT_SCORE_UNKNOWN())
        if default is not None and default >= lowest:
            reading.warn(DEFAULT_SCORE_APPROVED(score=default))
        rows, projects, (scores, kinds) = self.rows, self.projects, self._scores()
        approvals = self._approved(np.array([score >= lowest for score in scores], bool)[kinds])
        if default is not None and (default or default >= lowest):
            if (cells := self.ballot_count * count) > _MOST_DEFAULT_MARKS:
                raise Refusal(TOO_MANY_DEFAULT_MARKS(count=cells, limit=_MOST_DEFAULT_MARKS))
            unlisted = ~self._marks().matrix(count)
            if default >= lowest:
                approvals = Marks.from_matrix(approvals.matrix(count) | unlisted)
            rows, projects = np.hstack([(rows, projects), np.nonzero(unlisted)])
            kinds, scores = np.append(kinds, np.full(unlisted.sum(), -1)), [*scores, default]
        if reading.options.earlier_release:
            return approvals
        plain = np.array([int(s) if s.denominator == 1 else s for s in scores or [Fraction()]])
        points = Grades(rows, projects, plain[kinds], self._refusal)
        limits = (self.file.whole(key) or None for key in ("max_points", "max_sum_points"))
        marks = with_points(reading, approvals, points, PointScale(None, *limits))
        if marks.points is not None:
            highest = np.zeros(len(marks), np.int64)
            np.maximum.at(highest, marks.rows(), marks.points)
            self._check_limit("max_points", highest)
            self._check_limit("max_sum_points", marks.row_sums(marks.points))
        return marks

    def _scores(self) -> tuple[list[Fraction], Ints]:
        """The different scores, and which of them each entry of a vote has."""
        if "points" not in self.file.voters:
            raise Refusal(COLUMN_MISSING(name="VOTES", column="points"))
        rows, kinds = self._entries("points", texts := Numbering())
        if len(uneven := np.flatnonzero(self._sizes(rows) != self._sizes(self.rows))):
            raise self._refusal(POINTS_UNEVEN(), uneven[0])
        scores = []
        for text, kind in texts.items():
            if (score := any_number(text)) is None:
                raise self._refusal(BAD_POINTS(text=text), rows[kinds == kind][0])
            scores.append(score)
        return scores, kinds

    def _check_limit(self, key: str, amounts: Ints) -> None:
        limit = self.file.whole(key)
        if limit and len(over := np.flatnonzero(amounts > limit)):
            lines = shortlist(self.file.voters.lines[ballot] for ballot in over.tolist())
            self.reading.doubt(BEYOND_LIMIT(key=key, limit=limit, count=len(over), lines=lines))
