"""The table of formats. A new one is one file and one line here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO

from minquota.election import Election
from minquota.formats import abcvoting, pabulib, preflib
from minquota.formats.reading import Reading
from minquota.task import Task

Writer = Callable[[Election, BinaryIO, Task], list[str]]


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]  # the first is the one that is written
    recognise: Callable[[Reading], bool]
    read: Callable[[Reading], Election]
    write: Writer | None = None
    holds: tuple[str, ...] = ()  # the details that survive writing; see export.py
    keeps_record: bool = False  # has sources and warnings of its own, and loses nothing


# The first that recognises a file's content reads it.
FORMATS = (
    Format(
        "Pabulib",
        (".pb",),
        pabulib.recognise,
        pabulib.read,
        pabulib.write,
        ("title", "seats", "declared", "place", "ids", "precincts"),
    ),
    Format(
        "PrefLib",
        (".cat", ".toc", ".toi", ".soc", ".soi"),
        preflib.recognise,
        preflib.read,
        preflib.write,
        ("title",),
    ),
    Format(
        "abcvoting",
        (".abc.yaml", ".yaml", ".yml"),
        abcvoting.recognise,
        abcvoting.read,
        abcvoting.write,
        ("title", "seats"),
    ),
)
