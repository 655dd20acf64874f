"""α straight from its definition, on an election's own rows."""

from fractions import Fraction
from itertools import combinations


def rows(election):
    ballots = election.ballots
    return [(set(ballots.marks[r].tolist()), ballots.weight(r)) for r in range(len(ballots))]


def groups(election, members, axiom):
    """(α, level, shared candidates, voters) for every group that the axiom looks at."""
    members, seats, ballots = set(members), len(members), rows(election)
    total = sum(weight for _, weight in ballots)
    for level in range(1, 2 if axiom == "jr" else seats + 1):
        short = [(b, w) for b, w in ballots if len(b & members) < level]
        for shared in combinations(election.standing, level if axiom == "ejr" else 1):
            size = sum(w for b, w in short if b.issuperset(shared))
            if size and not members.issuperset(shared):
                yield size * seats / (level * total), level, shared, size


def alpha(election, members, axiom):
    return max((group[0] for group in groups(election, members, axiom)), default=Fraction(0))


def all_alphas(election, axiom):
    committees = combinations(election.standing, election.seats)
    return {members: alpha(election, members, axiom) for members in committees}
