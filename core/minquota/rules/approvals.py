"""Rules that add up approvals: AV and SAV."""

import math

import numpy as np

from minquota.rules.outcome import Basis, Winners
from minquota.rules.poll import Poll
from minquota.rules.sequential import Ranking, count_out


def most_approvals(poll: Poll) -> Winners:
    return count_out(by_approvals(poll))


def by_approvals(poll: Poll, elected: tuple[int, ...] = (), left_over: bool = False) -> Ranking:
    scores = poll.profile.approvals.tolist()
    return Ranking(poll, elected, scores, poll.profile.unit, Basis.APPROVALS, left_over)


def split_approvals(poll: Poll) -> Winners:
    profile = poll.profile
    lengths, kinds = np.unique(profile.marks.sizes(), return_inverse=True)
    whole = math.lcm(*lengths.tolist())
    shares = np.array([whole // length for length in lengths.tolist()], object)
    scores = []
    for ballots, weights in zip(poll.supporters, poll.supporter_weights, strict=True):
        poll.task.check()
        by_length = np.bincount(kinds[ballots], weights, len(lengths)).astype(np.int64)
        scores.append(int(shares @ by_length.astype(object)))
    return count_out(Ranking(poll, (), scores, profile.unit / whole, Basis.SPLIT_APPROVALS))
