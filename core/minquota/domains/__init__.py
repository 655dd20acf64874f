"""Party-list, voter-interval and candidate-interval elections, and their exact algorithms."""

from minquota.domains.arrangement import arrange
from minquota.domains.detection import detect
from minquota.domains.exact import exact_optimum, interval_ejr
from minquota.domains.result import Arrangement, Domains, Layout, Obstacle, Structure

__all__ = [
    "Arrangement",
    "Domains",
    "Layout",
    "Obstacle",
    "Structure",
    "arrange",
    "detect",
    "exact_optimum",
    "interval_ejr",
]
