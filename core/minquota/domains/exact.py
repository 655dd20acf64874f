"""Picks the polynomial algorithm that a profile's structure allows."""

from fractions import Fraction
from itertools import islice

import numpy as np

from minquota.arrays import Indices, as_indices
from minquota.domains.candidate_interval import CandidateIntervals
from minquota.domains.party_list import dhondt, largest_parties
from minquota.domains.result import Domains
from minquota.domains.voter_interval import VoterIntervals
from minquota.measures import Axiom, Group, Measure
from minquota.profile import Profile
from minquota.task import Task

Intervals = VoterIntervals | CandidateIntervals


def exact_optimum(
    profile: Profile, domains: Domains, seats: int, axiom: Axiom, task: Task
) -> tuple[tuple[int, ...], str] | None:
    """The columns of a committee that reaches α*, and the name of the method.

    None where no exact algorithm applies, or if the task ends first.
    """
    if domains.party_list:
        apportion = largest_parties if axiom == Axiom.JR else dhondt
        return _filled(profile, apportion(profile, seats), seats), "party-list"
    if axiom != Axiom.JR or (intervals := _intervals(profile, domains)) is None:
        return None
    members = _sweep_with_least_cap(profile, intervals, seats, task)
    if members is None:
        return None
    method = "voter-interval" if isinstance(intervals, VoterIntervals) else "candidate-interval"
    return _filled(profile, members, seats), method


def interval_ejr(profile: Profile, domains: Domains, members: Indices) -> Measure | None:
    """α for EJR, exactly; None without an order. The witness is of the lowest level possible."""
    intervals = _intervals(profile, domains)
    if intervals is None:
        return None
    seats, satisfaction = len(members), profile.satisfaction(members)
    # The first level needs no order, and so has the same witness as JR.
    support = profile.support(satisfaction == 0)
    size, shared = int(support.max()), as_indices([int(support.argmax())])
    for level in range(2, min(seats, int(profile.marks.sizes().max(initial=0))) + 1):
        group_size, group_shared = intervals.largest_group(level, satisfaction < level)
        if group_size * len(shared) > size * level:
            size, shared = group_size, group_shared
    if not size:
        return Measure(None, Fraction(0))
    alpha = profile.alpha(Fraction(size, len(shared)), seats)
    witness = Group(len(shared), tuple(sorted(shared.tolist())), size * profile.unit, alpha)
    return Measure(witness, alpha)


def _intervals(profile: Profile, domains: Domains) -> Intervals | None:
    if domains.voter_order is not None:
        return VoterIntervals(profile, domains.voter_order)
    if domains.candidate_order is not None:
        return CandidateIntervals(profile, domains.candidate_order)
    return None


def _sweep_with_least_cap(
    profile: Profile, intervals: Intervals, seats: int, task: Task
) -> list[int] | None:
    """Binary search on the largest group left out: a higher cap never needs more members."""
    low, high = 0, int(profile.approvals.max())
    best: list[int] = []  # enough for the cap `high`
    while low < high:
        if task.should_stop:
            return None
        cap = (low + high) // 2
        members = list(islice(intervals.sweep(cap), seats + 1))
        if len(members) <= seats:
            high, best = cap, members
        else:
            low = cap + 1
    return best


def _filled(profile: Profile, members: list[int], seats: int) -> tuple[int, ...]:
    """Seats that are not needed go to the most approved; one more member enlarges no group."""
    by_approvals = np.argsort(-profile.approvals, kind="stable").tolist()
    return tuple(sorted(list(dict.fromkeys(members + by_approvals))[:seats]))
