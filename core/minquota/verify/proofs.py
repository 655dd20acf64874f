"""Has the checker confirm what a report calls certified, so that no search need be trusted."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minquota.analysis import Fairest, PreparedContest, Query, SmallestChanges, TradeoffOf
from minquota.analysis.certification import is_claimed, proofs_in
from minquota.runtime.errors import InputError
from minquota.runtime.task import Task
from minquota.search.certificates import (
    Certificate,
    Certification,
    Claim,
    certify,
    checked_claims,
)
from minquota.search.result import Change
from minquota.standards import StandardId, searchable
from minquota.verify.findings import Verification
from minquota.verify.stated import Stated

_HIGHEST_ALPHA = 2**63


def checked(
    stated: Stated, prepared: PreparedContest, folder: Path | None, found: Verification, task: Task
) -> dict[Claim, Certificate]:
    """Those in the contest's folder of proofs. Any that is not there is made again, and checked."""
    said = proofs_in(stated.results)
    if said is None:
        return {}
    has_folder = folder is not None and (folder / "proof.json").is_file()
    certificates = _published(folder, prepared, found, task) if folder and has_folder else {}
    for claim in said[0].certified(said[1]):
        if claim not in certificates and _fits(claim, prepared):
            clock = task.limited(prepared.settings.time_limit)
            certificates[claim] = certify(prepared.problem, clock, prepared.contest.labels, claim)
    return certificates


def needless_searches(stated: Stated, certificates: Mapping[Claim, Certificate]) -> set[Query[Any]]:
    """Those whose claims are all certified. The other searches of a standard build on its α*."""
    certified = {c for c, each in certificates.items() if each.state == Certification.CERTIFIED}
    needless: set[Query[Any]] = set()
    for standard in stated.settings.standards:
        repair, unlimited = SmallestChanges(standard), Fairest(standard, within_limits=False)
        if TradeoffOf(standard) in stated.results:
            continue  # no certificate shows that it lacks no point
        if (found := stated.results.get(repair)) and not _is_settled(
            found.fewest_changes, standard, certified
        ):
            continue
        optima = [query for query in (Fairest(standard), unlimited) if query in stated.results]
        claims = (Claim.of_optimum(stated.results[q].optimum, q.within_limits) for q in optima)
        if optima and certified.issuperset(claims):
            needless |= {*optima, repair}
    return needless


def _is_settled(fewest: Change, standard: StandardId, certified: set[Claim]) -> bool:
    return not is_claimed(fewest) or any(
        c == Claim.of_changes(standard, c.given, fewest) for c in certified
    )


def _fits(claim: Claim, prepared: PreparedContest) -> bool:
    """A report may state anything, and only what makes sense can be searched."""
    is_known = claim.standard in searchable() and 0 <= claim.alpha <= _HIGHEST_ALPHA
    return is_known and {*claim.members, *claim.given} <= set(prepared.contest.standing)


def _published(
    folder: Path, prepared: PreparedContest, found: Verification, task: Task
) -> dict[Claim, Certificate]:
    try:
        return checked_claims(folder, prepared.problem, prepared.contest.labels, task)
    except InputError as error:
        found.differences.append(str(error))
        return {}
