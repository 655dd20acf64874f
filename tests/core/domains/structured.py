"""Small elections in each domain, shuffled, and the domains straight from their definitions."""

from itertools import combinations

from hypothesis import strategies as st

from tests.elections import numbered


def party_ballots(chance, voters, count):
    party_of = [chance.randrange(4) for _ in range(count)]
    votes = [chance.randrange(5) for _ in range(voters)]
    return [[c for c in range(count) if party_of[c] == vote] for vote in votes]


def candidate_interval_ballots(chance, voters, count):
    order = chance.sample(range(count), count)
    longest = chance.randint(1, count)
    starts = [chance.randrange(count) for _ in range(voters)]
    return [order[start : start + chance.randint(1, longest)] for start in starts]


def voter_interval_ballots(chance, voters, count):
    return transposed(candidate_interval_ballots(chance, count, voters), range(voters))


def transposed(sets, items):
    return [[row for row, members in enumerate(sets) if item in members] for item in items]


@st.composite
def structured(draw, make_ballots):
    """With seats. Weights are equal, small, or nearly equal and close to the limit."""
    chance = draw(st.randoms(use_true_random=True))
    voters, count = chance.randint(1, 14), chance.randint(1, 8)
    ballots = make_ballots(chance, voters, count)
    most = 10**15 // voters
    low, high = chance.choice([(1, 1), (1, 6), (most - 3, most)])
    weights = [chance.randint(low, high) for _ in ballots]
    seats = min(chance.randint(1, count), chance.randint(1, count))
    return numbered(count, ballots, weights, seats=seats)


def fits(sets, order):
    place = {item: place for place, item in enumerate(order)}
    places = [[place[item] for item in members] for members in sets if len(members)]
    return all(max(run) - min(run) + 1 == len(run) for run in places)


def is_party_list(ballots):
    return all(set(a) == set(b) or set(a).isdisjoint(b) for a, b in combinations(ballots, 2))


def is_candidate_interval(ballots):
    """Tries every order: whoever comes next must be on each ballot that is begun and not ended."""
    candidates = set().union(*ballots)
    beginnings = {frozenset()}
    for _ in candidates:
        beginnings = {
            placed | {following}
            for placed in beginnings
            for following in candidates - placed
            if all(following in b or placed.isdisjoint(b) or placed >= set(b) for b in ballots)
        }
    return bool(beginnings)


def is_voter_interval(ballots):
    return is_candidate_interval(transposed(ballots, set().union(*ballots)))


DEFINITIONS = {
    "party_list": is_party_list,
    "voter_interval": is_voter_interval,
    "candidate_interval": is_candidate_interval,
}
