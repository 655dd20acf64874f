"""The table of formats that are read. A new one is one file and one entry here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from minquota.importing.online import bettervoting, blt, json_lists, meetings
from minquota.importing.platforms import PLATFORMS, reader
from minquota.importing.reading import TABLE_OPTIONS, Reading
from minquota.importing.records import dominion_json, ess, hart, mark_columns, nist
from minquota.importing.research import abcvoting, pabulib, preflib
from minquota.importing.tables import plain
from minquota.importing.tables.loading import is_table
from minquota.importing.tables.workbook import is_workbook
from minquota.model.contest import Contest
from minquota.storage.project import is_project_content, read_project_contest

_WORKBOOKS, _JSON_LINES = (".xlsx", ".xlsm", ".xls", ".ods"), (".json", ".ndjson", ".jsonl")
_NAME_OPTIONS = ("no_marks", "candidates")
_MARK_OPTIONS = ("skip_rows", "yes_marks", "no_marks")


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    recognise: Callable[[Reading], object]  # gives something true for a file of this format
    read: Callable[[Reading], Contest]
    heeds: tuple[str, ...] = tuple(TABLE_OPTIONS)  # giving any other of those brings a warning


def _is_project(reading: Reading) -> bool:
    return is_project_content(reading.file.name, reading.file.head)


def _read_project(reading: Reading) -> Contest:
    with reading.file.open() as stream:
        return read_project_contest(stream, reading.task, reading.options.contest)


PROJECT = Format("MinQuota project", (".minquota",), _is_project, _read_project, ("contest",))
# The first that recognises a file's content reads it.
FORMATS = (
    PROJECT,
    Format("Dominion JSON", (".zip", ".json"), dominion_json.recognise, dominion_json.read, ()),
    Format("Hart Verity", (".zip", ".xml"), hart.recognise, hart.read, ("candidates",)),
    Format("NIST SP 1500-103", (".json", ".xml"), nist.recognise, nist.read, ()),
    Format("BetterVoting JSON", (".json",), bettervoting.recognise, bettervoting.read, ()),
    Format("OpenSlides", (".json",), meetings.is_openslides, meetings.read_openslides, ()),
    Format("Belenios", (".json",), meetings.is_belenios, meetings.read_belenios, ()),
    Format("Pabulib", (".pb",), pabulib.recognise, pabulib.read, ("columns",)),
    Format("PrefLib", preflib.EXTENSIONS, preflib.recognise, preflib.read, ()),
    Format("abcvoting", (".abc.yaml", ".yaml", ".yml"), abcvoting.recognise, abcvoting.read, ()),
    Format("JSON lists", _JSON_LINES, json_lists.recognise, json_lists.read, _NAME_OPTIONS),
    Format("BLT", (".blt",), blt.recognise, blt.read, ()),
    Format("Dominion CSV", (".csv",), *mark_columns.DOMINION, _MARK_OPTIONS),
    Format("Clear Ballot", (".csv",), *mark_columns.CLEAR_BALLOT, _MARK_OPTIONS),
    Format("ES&S", (".xlsx", ".csv"), ess.header, ess.read, ("skip_rows", *_NAME_OPTIONS)),
    *(
        Format(p.name, p.extensions, partial(reader.recognise, p), partial(reader.read, p))
        for p in PLATFORMS
    ),
    Format("Workbook", _WORKBOOKS, lambda reading: is_workbook(reading.file), plain.read),
    Format("CSV", (".csv", ".tsv", ".txt"), is_table, plain.read),
)
# Files that have no ballots, and are only read together with a file of this format.
COMPANIONS = {
    "Belenios": meetings.is_belenios_election,
    "PrefLib": preflib.is_stakes,
    "Clear Ballot": mark_columns.is_clear_ballot_list,
}
