"""α of a committee, with the group that shows it."""

from minquota.measures.result import Axiom, Group, Measure, droop_quota
from minquota.measures.shortfall import Shortfall

__all__ = ["Axiom", "Group", "Measure", "Shortfall", "droop_quota"]
