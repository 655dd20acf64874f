"""Ballot files: each is read right, or the user is told why not."""

from minquota.importing.catalogue import FORMATS
from minquota.importing.many import FoundContest, FoundContests, read_contests
from minquota.importing.opening import file_digest, read_contest
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.refusal import Refusal

__all__ = [
    "FORMATS",
    "FoundContest",
    "FoundContests",
    "Layout",
    "ReadOptions",
    "Refusal",
    "Role",
    "file_digest",
    "read_contest",
    "read_contests",
]
