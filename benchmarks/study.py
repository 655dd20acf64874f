"""Becker and Frank's experiment in full, held against their published table."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks.harness import Bench, Row
from minquota.study.plan import PAPER_RULES

MINUTES = 10
MEAN_DIFFERENCE, LARGEST_DIFFERENCE = 0.005, 0.025

# Mean gaps for EJR by seats, candidates and voters, in the order of PAPER_RULES. From the appendix
# of "On Minimal Achievable Quotas in Multiwinner Voting", rounded to four places.
PUBLISHED = {
    (3, 5, 11): (0.0101, 0.0105, 0.0554, 0.0078),
    (3, 5, 12): (0.0085, 0.0078, 0.0596, 0.0085),
    (3, 5, 29): (0.0170, 0.0170, 0.0342, 0.0152),
    (3, 5, 59): (0.0131, 0.0132, 0.0271, 0.0127),
    (3, 9, 11): (0.0197, 0.0199, 0.1015, 0.0181),
    (3, 9, 12): (0.0322, 0.0332, 0.1022, 0.0280),
    (3, 9, 29): (0.0281, 0.0291, 0.0499, 0.0269),
    (3, 9, 59): (0.0285, 0.0283, 0.0352, 0.0272),
    (3, 15, 11): (0.0430, 0.0436, 0.1595, 0.0399),
    (3, 15, 12): (0.0473, 0.0469, 0.1460, 0.0458),
    (3, 15, 29): (0.0358, 0.0367, 0.0697, 0.0361),
    (3, 15, 59): (0.0361, 0.0367, 0.0488, 0.0354),
    (5, 9, 11): (0.0382, 0.0380, 0.1809, 0.0235),
    (5, 9, 12): (0.0375, 0.0341, 0.1664, 0.0273),
    (5, 9, 29): (0.0420, 0.0416, 0.0813, 0.0312),
    (5, 9, 59): (0.0364, 0.0372, 0.0583, 0.0349),
    (5, 15, 11): (0.0446, 0.0449, 0.2754, 0.0365),
    (5, 15, 12): (0.0397, 0.0397, 0.2536, 0.0340),
    (5, 15, 29): (0.0560, 0.0559, 0.1181, 0.0485),
    (5, 15, 59): (0.0510, 0.0505, 0.0857, 0.0458),
    (8, 9, 11): (0.0112, 0.0145, 0.1585, 0.0112),
    (8, 9, 12): (0.0135, 0.0168, 0.1396, 0.0092),
    (8, 9, 29): (0.0172, 0.0201, 0.0736, 0.0138),
    (8, 9, 59): (0.0181, 0.0184, 0.0447, 0.0149),
    (8, 15, 11): (0.0461, 0.0478, 0.3216, 0.0365),
    (8, 15, 12): (0.0559, 0.0548, 0.3202, 0.0365),
    (8, 15, 29): (0.0508, 0.0538, 0.1709, 0.0392),
    (8, 15, 59): (0.0582, 0.0593, 0.1074, 0.0537),
    (11, 15, 11): (0.0396, 0.0429, 0.2984, 0.0277),
    (11, 15, 12): (0.0335, 0.0388, 0.3019, 0.0277),
    (11, 15, 29): (0.0545, 0.0582, 0.1752, 0.0399),
    (11, 15, 59): (0.0503, 0.0537, 0.1091, 0.0437),
}


def run(bench: Bench) -> Iterator[Row]:
    flags = ("--paper", "--axiom", "ejr", "--seed", 1, "--processes", 2, "--json")
    timing = bench.minquota("study", *flags, timeout=3 * 60 * MINUTES)
    answer = timing.json()
    elections = answer["overall"]["elections"]
    yield Row(
        "The paper’s experiment, on 2 cores",
        f"12,800 elections within {MINUTES} min",
        f"{elections:,} in {timing.seconds:.0f} s, {timing.megabytes:.0f} MB",
        met=elections == 12_800 and timing.seconds <= 60 * MINUTES,
    )
    gaps = {(row["seats"], row["candidates"], row["voters"]): row["gap"] for row in answer["rows"]}
    pooled = []
    for place, rule in enumerate(PAPER_RULES):
        differences = [abs(gaps[size][rule] - theirs[place]) for size, theirs in PUBLISHED.items()]
        # The gap of CC depends on which of its many tied committees are taken.
        pooled += differences if rule != "cc" else []
        yield Row(f"{rule}: distance from the paper’s table", "", _distance(differences))
    yield Row(
        "The three columns other than CC together",
        f"mean {MEAN_DIFFERENCE}, largest {LARGEST_DIFFERENCE}",
        _distance(pooled),
        met=fmean(pooled) <= MEAN_DIFFERENCE and max(pooled) <= LARGEST_DIFFERENCE,
    )


def _distance(differences: list[float]) -> str:
    return f"mean {fmean(differences):.5f}, largest {max(differences):.4f}"
