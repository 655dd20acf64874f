"""Makes the certificates that checker.py checks. docs/certificates.md has their format.

A certificate is made in a search of its own, for the final question, so the heuristics, the
restarts and the algorithms for structured ballots never appear in it. Candidates are positions.
"""

import hashlib
import json
import math
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from minquota import checker
from minquota.model.contest import Position
from minquota.model.feasibility import Condition
from minquota.model.profile import Column
from minquota.runtime.errors import InputError
from minquota.runtime.notice import NoticeKind
from minquota.runtime.task import Cancelled, OutOfTime, Task
from minquota.search.oracle import Oracle
from minquota.search.problem import Problem
from minquota.search.question import Question
from minquota.search.repair import closeness
from minquota.search.result import Change, Optimum, TradeoffPoint
from minquota.search.tree import Tree, no_pseudocosts, root
from minquota.standards import StandardId, searchable

PROOF_REFUSED = NoticeKind(
    "proof-refused", "The certificate in {folder:quoted} does not prove its claims: {reason}."
)
PROOF_OF_ANOTHER = NoticeKind(
    "proof-of-another-contest",
    "The certificate in {folder:quoted} is for other ballots, candidates, costs or limits.",
)

MOST_BYTES = 200 * 10**6
_EFFORT_BETWEEN_REPORTS = 30_000
# A tree is much smaller if its first branches are chosen with trained pseudocosts and known blocs.
# So a refutation that has not ended after this much effort starts again with what it has learnt.
_EFFORTS_BEFORE_A_RESTART = (300_000, 2_000_000)
_GZIP = 31  # zlib's number for that container
_SHARE_FOR_MAKING = 0.3  # of the progress bar; the rest is for checking


class Kind(StrEnum):
    """The values are the keys of proof.json."""

    LEAST_ALPHA = "claims"
    LOWER_BOUND = "lower_bounds"
    FEWEST_CHANGES = "fewest_changes"
    TRADEOFF = "tradeoff"


@dataclass(frozen=True)
class Claim:
    kind: Kind
    standard: StandardId
    alpha: Fraction
    members: tuple[int, ...] = ()
    within_limits: bool = True
    given: tuple[int, ...] = ()  # the winners from which the members are the fewest changes
    support: Fraction = Fraction(0)  # of a point of the trade-off

    @classmethod
    def of_optimum(cls, optimum: Optimum, within_limits: bool = True) -> "Claim":
        """For a range, the claim is its lower end."""
        if optimum.proven:
            members = tuple(sorted(optimum.members))
            return cls(Kind.LEAST_ALPHA, optimum.standard, optimum.alpha, members, within_limits)
        return cls(Kind.LOWER_BOUND, optimum.standard, optimum.lower_bound, (), within_limits)

    @classmethod
    def of_changes(cls, standard: StandardId, given: Iterable[int], change: Change) -> "Claim":
        given = tuple(sorted(given))
        members = tuple(sorted({*given, *change.joining} - set(change.leaving)))
        return cls(Kind.FEWEST_CHANGES, standard, change.alpha, members, given=given)

    @classmethod
    def of_point(cls, standard: StandardId, point: TradeoffPoint) -> "Claim":
        members = tuple(sorted(point.members))
        return cls(Kind.TRADEOFF, standard, point.alpha, members, support=point.support)

    @classmethod
    def of_json(cls, kind: Kind, entry: Mapping[str, Any]) -> "Claim":
        """It takes only what the checker looks at for this kind."""
        claim = cls(kind, entry["axiom"], Fraction(entry["alpha"]), (), entry["within_limits"])
        if kind != Kind.LOWER_BOUND:
            claim = replace(claim, members=tuple(sorted(entry["members"])))
        if kind == Kind.FEWEST_CHANGES:
            claim = replace(claim, given=tuple(sorted(entry["given"])))
        if kind == Kind.TRADEOFF:
            claim = replace(claim, support=Fraction(entry["support"]))
        return claim

    def json(self, refutations: Iterable[str]) -> dict[str, Any]:
        entry: dict[str, Any] = {"axiom": str(self.standard), "alpha": str(self.alpha)}
        if self.kind != Kind.LOWER_BOUND:
            entry["members"] = list(map(int, self.members))
        if self.kind == Kind.FEWEST_CHANGES:
            entry["given"] = list(map(int, self.given))
        if self.kind == Kind.TRADEOFF:
            entry["support"] = str(self.support)
        return {**entry, "within_limits": self.within_limits, "refutations": list(refutations)}


class Certification(StrEnum):
    CERTIFIED = "certified"  # the checker has accepted it
    UNFINISHED = "unfinished"  # time ran out, or it was stopped
    TOO_LARGE = "too-large"
    REFUSED = "refused"  # the claim is false or its proof is wrong: a fault of this program


@dataclass(frozen=True)
class Certificate:
    claim: Claim
    state: Certification
    refutations: tuple[bytes, ...] = field(default=(), repr=False)
    reason: str = ""  # why it was refused, in English

    @property
    def files(self) -> dict[str, bytes]:
        return dict(zip(self.names, self.refutations, strict=True))

    @property
    def names(self) -> list[str]:
        digests = (hashlib.sha256(content).hexdigest()[:12] for content in self.refutations)
        return [f"refutation-{digest}.txt.gz" for digest in digests]


class _TooLarge(Exception):
    pass


class _Stopped(BaseException):
    """Ends a check with no verdict. The checker would take an Exception for a damaged proof."""


def certify(problem: Problem, task: Task, names: Sequence[str], claim: Claim) -> Certificate:
    """Refutes all that would make the claim false, and has the checker follow the refutations.

    `names` has every candidate of the contest, the withdrawn too.
    """
    public = _public_contest(problem, names)

    def watch(share: float) -> None:
        if task.should_stop:
            raise _Stopped
        task.report(_SHARE_FOR_MAKING + (1 - _SHARE_FOR_MAKING) * share)

    try:
        searched = public.problem if claim.within_limits else public.problem.without_limits
        questions = _questions(searched, claim)
        refutations = tuple(_refutation(searched, question, task) for question in questions)
        made = Certificate(claim, Certification.CERTIFIED, refutations)
        entry, read = claim.json(made.names), made.files.__getitem__
        checker.check_claim(public.for_the_checker, claim.kind, entry, read, watch)
    except (OutOfTime, Cancelled, _Stopped):
        return Certificate(claim, Certification.UNFINISHED)
    except _TooLarge:
        return Certificate(claim, Certification.TOO_LARGE)
    except checker.Refused as refusal:
        return Certificate(claim, Certification.REFUSED, reason=str(refusal))
    return made


def proof_folder(
    problem: Problem, names: Sequence[str], certificates: Iterable[Certificate]
) -> dict[str, bytes]:
    """The files of a folder that proves the claims that were certified."""
    source = Path(checker.__file__).with_suffix(".py").read_text(encoding="utf-8")
    files = {"check.py": source.encode(), **_public_contest(problem, names).files}
    proof: dict[str, Any] = {"format": 1, "digest": contest_digest(problem, names), "claims": []}
    for each in certificates:
        if each.state == Certification.CERTIFIED:
            proof.setdefault(each.claim.kind.value, []).append(each.claim.json(each.names))
            files |= each.files
    return {**files, "proof.json": _json_text(proof)}


def contest_digest(problem: Problem, names: Sequence[str]) -> str:
    """The SHA-256 digest that the checker prints."""
    return hashlib.sha256(b"".join(_public_contest(problem, names).files.values())).hexdigest()


def checked_claims(
    folder: Path, problem: Problem, names: Sequence[str], task: Task
) -> dict[Claim, Certificate]:
    """What the folder proves of this contest. It runs our own checker, never the folder's."""

    def watch(share: float) -> None:
        if task.cancelled:
            raise _Stopped
        task.report(share)

    try:
        proof = checker.check_folder(folder, watch, lambda _words: None)
    except _Stopped:
        raise Cancelled from None
    except checker.Refused as refusal:
        raise InputError(PROOF_REFUSED(folder=folder.name, reason=str(refusal))) from refusal
    if proof["digest"] != contest_digest(problem, names):
        raise InputError(PROOF_OF_ANOTHER(folder=folder.name))
    certificates = (
        Certificate(
            Claim.of_json(kind, entry),
            Certification.CERTIFIED,
            tuple((folder / name).read_bytes() for name in entry["refutations"]),
        )
        for kind in Kind
        for entry in proof.get(kind, ())
    )
    return {each.claim: each for each in certificates}


def _questions(problem: Problem, claim: Claim) -> list[Question]:
    """Those that must have no answer, in the order in which the checker asks them."""
    standard = searchable()[claim.standard]
    as_fair = Question(standard, claim.alpha)
    scale = Oracle(problem, standard, Task()).scale
    fairer = [Question(standard, scale.below(claim.alpha))] if claim.alpha else []
    if claim.kind in (Kind.LEAST_ALPHA, Kind.LOWER_BOUND):
        return fairer
    is_changes = claim.kind == Kind.FEWEST_CHANGES
    values = closeness(problem, tuple(map(Column, claim.given))) if is_changes else problem.support
    total = sum(values[member] for member in claim.members)
    better = replace(as_fair, goal=Condition(values, total + 1))
    if is_changes:
        return [better]
    return [better, *(replace(each, goal=Condition(values, total)) for each in fairer)]


def _refutation(problem: Problem, question: Question, task: Task) -> bytes:
    """The steps by which the search closes every node, packed with gzip."""
    oracle, pseudocosts = Oracle(problem, question.standard, task), no_pseudocosts(problem)
    for most_effort in (*_EFFORTS_BEFORE_A_RESTART, math.inf):
        tree, nodes = Tree(oracle, question, pseudocosts), [root(problem)]
        packer, packed = zlib.compressobj(wbits=_GZIP, level=3), bytearray()
        lines: list[str] = []
        tree.log_to(lines)
        while nodes and oracle.effort < most_effort:
            if (members := tree.explore(nodes, _EFFORT_BETWEEN_REPORTS)) is not None:
                raise checker.Refused(f"the outcome {list(members)} contradicts the claim")
            if nodes and task.should_stop:
                raise OutOfTime
            packed += packer.compress("".join(f"{line}\n" for line in lines).encode())
            lines.clear()
            if len(packed) > MOST_BYTES:
                raise _TooLarge
            task.report(_SHARE_FOR_MAKING * tree.share_closed if most_effort == math.inf else 0)
        if not nodes:
            break
        pseudocosts = tree.pseudocosts
    return bytes(packed + packer.flush())


class _PublicContest:
    """The contest with its candidates in the order of the file, whatever the tie order is.

    A withdrawn candidate stays in the list, with no approvals, and is not eligible.
    """

    def __init__(self, problem: Problem, names: Sequence[str]) -> None:
        profile, feasibility = problem.profile, problem.feasibility
        positions, self.names = list(profile.positions), tuple(names)

        def by_position(values: Any, of_the_withdrawn: int) -> Any:
            spread = np.full(len(names), of_the_withdrawn, values.dtype)
            spread[positions] = values
            return spread

        self._profile = replace(
            profile,
            marks=profile.marks.renumbered(positions),
            positions=tuple(map(Position, range(len(names)))),
            by_points=None,
        )
        self._feasibility = replace(
            feasibility,
            costs=by_position(feasibility.costs, 1),
            eligible=by_position(feasibility.eligible, False),
            groups=tuple(by_position(group, False) for group in feasibility.groups),
        )

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(self._profile, self._feasibility)

    @cached_property
    def for_the_checker(self) -> checker.Contest:
        return checker.Contest(self.files.__getitem__)

    @cached_property
    def files(self) -> dict[str, bytes]:
        return {"contest.json": _json_text(self._rules()), "ballots.txt": self._ballots()}

    def _rules(self) -> dict[str, Any]:
        feasibility = self._feasibility
        size: dict[str, Any] = {"seats": feasibility.capacity}
        if feasibility.is_budget:
            size = {"budget": feasibility.capacity, "costs": feasibility.costs.tolist()}
        limits = [
            {
                "group": np.flatnonzero(counted.group).tolist(),
                "least": counted.least,
                "most": min(counted.most, len(self.names)),
            }
            for counted in feasibility.ranges
        ]
        return {
            "names": self.names,
            "voters": self._profile.total,
            **size,
            "eligible": np.flatnonzero(feasibility.eligible).tolist(),
            "limits": limits,
            "unit_of_weight": str(self._profile.unit),
            "unit_of_cost": str(feasibility.unit),
        }

    def _ballots(self) -> bytes:
        """Merged and sorted, so that nothing is left of the order in which they were cast."""
        marks, weights = self._profile.marks, self._profile.weights.tolist()
        candidates = marks.candidates.tolist()
        ballots = (candidates[start:end] for start, end in pairwise(marks.starts.tolist()))
        lines = ((weight, *ballot) for ballot, weight in sorted(zip(ballots, weights, strict=True)))
        return "".join(f"{' '.join(map(str, line))}\n" for line in lines).encode()


_public_contests: WeakKeyDictionary[Problem, _PublicContest] = WeakKeyDictionary()


def _public_contest(problem: Problem, names: Sequence[str]) -> _PublicContest:
    if problem not in _public_contests or _public_contests[problem].names != tuple(names):
        _public_contests[problem] = _PublicContest(problem, names)
    return _public_contests[problem]


def _json_text(content: Mapping[str, Any]) -> bytes:
    """One line for each key, or for each claim."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    lines = ",\n ".join(f"{json.dumps(key)}: {text(value)}" for key, value in content.items())
    return f"{{\n {lines}\n}}\n".encode()
