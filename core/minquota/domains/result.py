from dataclasses import dataclass


@dataclass(frozen=True)
class Obstacle:
    """A few ballots that, cut down to a few candidates, already break the structure."""

    rows: tuple[int, ...]  # of the election
    candidates: tuple[int, ...]  # positions in the election


@dataclass(frozen=True)
class Structure:
    party_list: bool
    voter_interval: bool
    candidate_interval: bool
