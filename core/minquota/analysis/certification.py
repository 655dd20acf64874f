"""Which claims of an analysis are about all possible results, and their certificates."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any, Self

from minquota.analysis.prepared import PreparedContest
from minquota.analysis.queries import (
    Answers,
    Fairest,
    Query,
    Search,
    SmallestChanges,
    State,
    Step,
    TradeoffOf,
    Work,
    asked,
)
from minquota.analysis.result import Analysis
from minquota.runtime.notice import NoticeKind
from minquota.runtime.task import Task
from minquota.search import Problem
from minquota.search.certificates import (
    Certificate,
    Certification,
    Claim,
    Kind,
    certify,
    contest_digest,
)
from minquota.search.result import Change

CERTIFICATE_REFUSED = NoticeKind(
    "certificate-refused",
    "The checker refused a proof that MinQuota had made ({reason}), so that result is not called "
    "proven. This is a fault of the program, not of your ballots. Please report it.",
)

# The lower end of a range comes last, since it is as hard as the search that did not finish.
_MOST_WANTED_FIRST = (Kind.LEAST_ALPHA, Kind.FEWEST_CHANGES, Kind.TRADEOFF, Kind.LOWER_BOUND)


@dataclass(frozen=True)
class Proofs:
    digest: str  # of the ballots and rules, as the checker prints it
    states: tuple[Certification, ...]  # one for each claim
    # They can be large, and are the same whenever they are made, so no file of ours stores them.
    made: tuple[Certificate, ...] = field(
        default=(), compare=False, repr=False, metadata={"stored": False}
    )


@dataclass(frozen=True)
class Certificates(Query[Proofs]):
    """It is asked once the searches have ended, since until then their claims still change."""

    kind = "certificates"
    is_step = True
    on_request = True
    claims: tuple[Claim, ...]

    @classmethod
    def asked(cls, analysis: Answers) -> Iterable[Self]:
        searches = (step for step in analysis.steps if isinstance(step.query, Search))
        if any(step.state in (State.WAITING, State.RUNNING) for step in searches):
            return []
        claims = dict.fromkeys(claim for _query, claim in claims_of(analysis))
        ordered = sorted(claims, key=lambda claim: _MOST_WANTED_FIRST.index(claim.kind))
        return [cls(tuple(ordered))] if ordered else []

    @property
    def id(self) -> str:
        return self.kind

    def work(self, analysis: Answers) -> Work[Proofs]:
        return partial(self._certify, names=analysis.contest.labels, known=analysis.result(self))

    def may_take_long(self, problem: Problem) -> bool:
        return True

    def is_sure(self, result: Proofs) -> bool:
        return Certification.UNFINISHED not in result.states

    def certified(self, result: Proofs) -> list[Claim]:
        states = zip(self.claims, result.states, strict=False)
        return [claim for claim, state in states if state == Certification.CERTIFIED]

    def _certify(
        self, problem: Problem, task: Task, names: tuple[str, ...], known: Proofs | None
    ) -> Proofs:
        """What was certified before is kept; or made again, with no limit on its time.

        Each other claim first gets an equal part of the time, so that a hard one starves no other.
        """
        digest = contest_digest(problem, names)
        made = {c.claim: c for c in known.made} if known and known.digest == digest else {}
        for seconds in (task.seconds_left / len(self.claims), math.inf):
            for place, claim in enumerate(self.claims):
                if claim in made and made[claim].state != Certification.UNFINISHED:
                    continue
                was_certified = known and claim in self.certified(known)
                clock = task.outer if was_certified else task.limited(seconds)
                part = clock.limited(math.inf, partial(self._report, task, place))
                made[claim] = certify(problem, part, names, claim)
        in_order = tuple(made[claim] for claim in self.claims)
        return Proofs(digest, tuple(each.state for each in in_order), in_order)

    def _report(self, task: Task, place: int, share: float | None, _text: str) -> None:
        task.report((place + (share or 0)) / len(self.claims))


def claims_of(analysis: Answers) -> Iterator[tuple[Query[Any], Claim]]:
    """Each with the query whose result makes it."""
    for query, result in analysis.results.items():
        if isinstance(query, Fairest) and (result.optimum.proven or result.optimum.lower_bound):
            yield query, Claim.of_optimum(result.optimum, query.within_limits)
        elif isinstance(query, SmallestChanges) and (winners := analysis.winners):
            if is_claimed(fewest := result.fewest_changes):
                yield query, Claim.of_changes(query.standard, winners.members, fewest)
        elif isinstance(query, TradeoffOf):
            proven = (point for point in result.points if point.proven)
            yield from ((query, Claim.of_point(query.standard, point)) for point in proven)


def is_claimed(fewest: Change) -> bool:
    """That no changes at all are the fewest needs no certificate."""
    return fewest.proven and bool(fewest.leaving or fewest.joining)


def proofs_in(results: Mapping[Query[Any], Any]) -> tuple[Certificates, Proofs] | None:
    return next(((q, proofs) for q, proofs in results.items() if isinstance(q, Certificates)), None)


def is_certified(analysis: Answers, claim: Claim) -> bool:
    found = proofs_in(analysis.results)
    return found is not None and claim in found[0].certified(found[1])


def is_optimum_certified(analysis: Answers, query: Fairest) -> bool:
    best = analysis.result(query)
    if best is None or not best.optimum.proven:
        return False
    return is_certified(analysis, Claim.of_optimum(best.optimum, query.within_limits))


def with_certificates(analysis: Analysis, prepared: PreparedContest, task: Task) -> Analysis:
    """With every certificate at hand that can be made in the task's time."""
    tried: set[Certificates] = set()
    while query := next((q for q in Certificates.asked(analysis) if q not in tried), None):
        tried.add(query)
        proofs = query.work(analysis)(prepared.problem, task)
        step = Step(query, State.DONE if query.is_sure(proofs) else State.TIMED_OUT)
        results = {**analysis.results, query: proofs}
        steps = {each.query: each for each in (*analysis.steps, step)}
        analysis = analysis.with_results(
            results={q: results[q] for q in asked(analysis) if q in results},
            steps=tuple(steps[q] for q in asked(analysis) if q in steps),
        )
        analysis = analysis.with_results(**retractions(analysis, proofs))
    return analysis


def retractions(analysis: Answers, proofs: Proofs) -> dict[str, Any]:
    """The changes to the analysis by which no claim that the checker refused is called proven."""
    refused = {c.claim: c.reason for c in proofs.made if c.state == Certification.REFUSED}
    results, notices = dict(analysis.results), list(analysis.notices)
    for query, claim in claims_of(analysis):
        if claim in refused:
            results[query] = _unproven(query, results[query])
            notices.append(CERTIFICATE_REFUSED(reason=refused[claim]))
    return {"results": results, "notices": tuple(dict.fromkeys(notices))} if refused else {}


def _unproven(query: Query[Any], result: Any) -> Any:
    if isinstance(query, Fairest):
        return replace(result, optimum=replace(result.optimum, lower_bound=Fraction(0)))
    if isinstance(query, SmallestChanges):
        return replace(result, fewest_changes=replace(result.fewest_changes, proven=False))
    points = tuple(replace(point, proven=False) for point in result.points)
    return replace(result, points=points, complete=False)
