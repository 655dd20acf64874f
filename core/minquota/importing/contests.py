"""Which of a file's contests is read. In a table, each question is a contest."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction

from minquota.importing.options import Layout
from minquota.importing.reading import ContestEntry, Reading, Voting
from minquota.importing.refusal import Refusal, column_letter
from minquota.model.names import name_key
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

CONTEST_READ = NoticeKind("contest-read", "The contest is {name:quoted}.")
NO_CONTESTS = NoticeKind("no-contests", "These cast vote records hold no contest.")
CHOOSE_CONTEST = NoticeKind(
    "choose-contest",
    "The file holds these contests. Choose one.\n{contests:lines}",
    remedies=(Remedy("contest"),),
)
SEVERAL_CONTESTS = NoticeKind(
    "several-contests",
    "Several contests match {name:quoted}. Choose one of them.\n{contests:lines}",
    remedies=(Remedy("contest"),),
)
NO_SUCH_CONTEST = NoticeKind(
    "no-such-contest",
    "No contest matches {name:quoted}. Choose one of these.\n{contests:lines}",
    remedies=(Remedy("contest"),),
)
CONTEST_LISTED = NoticeKind("contest-listed", "{name} ({details:list})")
CONTEST_SEATS = CountedNoticeKind("contest-seats", "{count} seat", "{count} seats")
CONTEST_BALLOTS = CountedNoticeKind("contest-ballots", "{count:,} ballot", "{count:,} ballots")
CONTEST_RANKED = NoticeKind("contest-ranked", "ranked")
CONTEST_SCORED = NoticeKind("contest-scored", "scored")
CHOOSE_QUESTION = NoticeKind(
    "choose-question",
    "More than one question could hold the votes. Choose one as the contest.\n{questions:lines}",
    remedies=(Remedy("contest"),),
)
QUESTION_LISTED = CountedNoticeKind(
    "question-listed",
    "{name:quoted}, in column {columns:list}",
    "{name:quoted}, in columns {columns:list}",
)
OTHER_QUESTIONS = NoticeKind(
    "other-questions",
    "The votes are read from {name:quoted}, and not from {others:quoted-list}.",
    remedies=(Remedy("contest"),),
)

_VOTING = {Voting.RANKS: CONTEST_RANKED, Voting.SCORES: CONTEST_SCORED}
_MOST_QUESTIONS = 60
_CLEAR_LEAD = 4  # a question beats one that explains so many times fewer ballots


def choose_contest(
    reading: Reading, contests: Sequence[ContestEntry], default: str | None = None
) -> ContestEntry:
    """The contest that the options name, else the default or the only one."""
    reading.contests = named_apart(contests)
    reading.contest = find_contest(reading.contests, reading.options.contest or default)
    reading.describe(CONTEST_READ(name=excerpt(reading.contest.name)))
    return reading.contest


def named_apart(contests: Sequence[ContestEntry]) -> tuple[ContestEntry, ...]:
    uses = Counter(name_key(contest.name) for contest in contests)
    return tuple(
        replace(contest, name=f"{contest.name} ({number})")
        if uses[name_key(contest.name)] > 1
        else contest
        for number, contest in enumerate(contests, 1)
    )


def find_contest(contests: Sequence[ContestEntry], wanted: str | None) -> ContestEntry:
    if not contests:
        raise Refusal(NO_CONTESTS())
    if wanted is None:
        if len(contests) > 1:
            raise Refusal(CHOOSE_CONTEST(contests=_listing(contests)))
        return contests[0]
    key = name_key(re.sub(r"\(vote for\s*=.*\)\s*$", "", wanted, flags=re.I))
    exact = [contest for contest in contests if name_key(contest.name) == key]
    matches = exact or [contest for contest in contests if key in name_key(contest.name)]
    if not matches:
        raise Refusal(NO_SUCH_CONTEST(name=wanted, contests=_listing(contests)))
    if len(matches) > 1:
        raise Refusal(SEVERAL_CONTESTS(name=wanted, contests=_listing(matches)))
    return matches[0]


def _listing(contests: Sequence[ContestEntry]) -> tuple[Notice, ...]:
    lines = []
    for contest in contests:
        seats = [CONTEST_SEATS(count=contest.seats)] if contest.seats else []
        voting = [_VOTING[contest.voting]()] if contest.voting in _VOTING else []
        details = (*seats, CONTEST_BALLOTS(count=contest.ballots), *voting)
        lines.append(CONTEST_LISTED(name=contest.name, details=details))
    return tuple(lines)


class Answers(IntEnum):
    """From the least to the most like the votes of an approval contest."""

    STRAY = 0  # free text, or a lone column of yes and no
    SINGLE = 1  # one answer on each ballot, from a set that recurs
    LIKELY = 2  # the same under a header that speaks of voting; or ranks or scores
    SEVERAL = 3  # a ballot can have several: marks under names, or lists of names


@dataclass(frozen=True)
class Question:
    """Some columns of a table that could hold the votes."""

    name: str
    layout: Layout
    positions: tuple[int, ...]
    answers: Answers = Answers.SEVERAL
    share: Fraction = Fraction(1)  # of the ballots that it explains
    titled: bool = True  # as opposed to columns that only their marks join into one question
    voting: Voting = Voting.MARKS
    between_names: str | None = None  # a regular expression, if it need not be guessed

    def beats(self, other: "Question") -> bool:
        if self.answers >= other.answers and 0 < self.share >= _CLEAR_LEAD * other.share:
            return True
        # Better answers decide, unless they are on far fewer ballots.
        is_common = other.answers is Answers.STRAY or _CLEAR_LEAD * self.share > other.share
        return self.answers > other.answers and is_common

    def beats_all(self, questions: Sequence["Question"]) -> bool:
        return all(self.beats(other) for other in questions if other is not self)


def _as_contests(questions: Sequence[Question], ballots: int) -> tuple[ContestEntry, ...]:
    entries = [ContestEntry(" ".join(q.name.split()), None, ballots, q.voting) for q in questions]
    return named_apart(entries)


def pick_question(questions: Sequence[Question], wanted: str | None = None) -> Question:
    """The one of that name, or else the one that is most like the votes."""
    if wanted is None:
        return max(questions, key=lambda question: (question.answers, question.share))
    contests = _as_contests(questions, 0)
    return questions[contests.index(find_contest(contests, wanted))]


def announce_question(
    reading: Reading, questions: Sequence[Question], chosen: Question, ballots: int
) -> None:
    """Says which question is read and which are not, or refuses until the user has chosen."""
    reading.contests = contests = _as_contests(questions, ballots)
    if reading.options.contest is None and not chosen.beats_all(questions):
        lines = (
            QUESTION_LISTED(
                name=excerpt(contest.name),
                count=len(question.positions),
                columns=shortlist(map(column_letter, question.positions), _MOST_QUESTIONS),
            )
            for contest, question in zip(contests, questions, strict=True)
        )
        raise Refusal(CHOOSE_QUESTION(questions=shortlist(lines, _MOST_QUESTIONS)))
    reading.contest = contest = contests[questions.index(chosen)]
    reading.describe(CONTEST_READ(name=excerpt(contest.name)))
    others = [other.name for other in contests if other is not contest]
    if others and reading.options.contest is None:
        reading.warn(OTHER_QUESTIONS(name=excerpt(contest.name), others=shortlist(others)))
