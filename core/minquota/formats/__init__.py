"""Ballot files: each is read right, or the user is told why not."""

from minquota.formats.catalogue import FORMATS, Format
from minquota.formats.export import write_election
from minquota.formats.opening import file_digest, read_election
from minquota.formats.options import Layout, ReadOptions, Role
from minquota.formats.refusal import Refusal

__all__ = [
    "FORMATS",
    "Format",
    "Layout",
    "ReadOptions",
    "Refusal",
    "Role",
    "file_digest",
    "read_election",
    "write_election",
]
