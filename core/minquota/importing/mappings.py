"""Choices for reading a table, saved under a name for when such a table comes again."""

import json
import os
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from click import get_app_dir

from minquota.importing.containers.ballot_file import BallotFile, blaming
from minquota.importing.grid import Grid, find_column
from minquota.importing.options import ReadOptions
from minquota.importing.reading import Reading
from minquota.importing.tables.loading import is_table, load_grid
from minquota.model.names import name_key
from minquota.runtime.errors import InputError
from minquota.runtime.files import atomic_write
from minquota.runtime.notice import NoticeKind, shortlist

NO_SUCH_MAPPING = NoticeKind("no-such-mapping", "No mapping is saved as {name:quoted}.")
OTHER_MAPPINGS = NoticeKind("other-mappings", "{cause} These are: {known:quoted-list}.")
MAPPINGS_DAMAGED = NoticeKind(
    "mappings-damaged", "The saved mappings in {path} cannot be read. Correct or delete that file."
)
NOTHING_TO_MAP = NoticeKind("nothing-to-map", "Only a table with a header has a mapping to save.")

_LARGEST_OFFERED = 20_000_000  # bytes. Looking at a file's header means reading it once more


@dataclass(frozen=True)
class Mapping:
    name: str
    options: ReadOptions
    headers: tuple[str, ...]  # a table fits if one of its top rows has all of them

    def fits(self, grid: Grid) -> bool:
        wanted = set(map(name_key, self.headers))
        return any(wanted <= set(map(name_key, cells)) for _row, cells in grid.top_rows)


def _path() -> Path:
    return Path(os.environ.get("MINQUOTA_HOME") or get_app_dir("MinQuota"), "mappings.json")


def saved_mappings() -> dict[str, Mapping]:
    try:
        stored = json.loads(_path().read_bytes()) if _path().exists() else {}
        options = {name: ReadOptions.from_json(own["options"]) for name, own in stored.items()}
        return {n: Mapping(n, options[n], tuple(map(str, stored[n]["headers"]))) for n in stored}
    except (OSError, ValueError, LookupError, TypeError, AttributeError, InputError) as error:
        raise InputError(MAPPINGS_DAMAGED(path=str(_path()))) from error


def mapping_named(name: str) -> Mapping:
    if name in (known := saved_mappings()):
        return known[name]
    cause = NO_SUCH_MAPPING(name=name)
    raise InputError(OTHER_MAPPINGS(cause=cause, known=shortlist(known)) if known else cause)


def mappings_for(path: Path, grid: Grid | None = None) -> list[Mapping]:
    """Those that fit the file. Any fault is left for reading it, or for saving one, to report."""
    try:
        known, reading = saved_mappings().values(), Reading(BallotFile(path))
        with blaming(reading.file):
            if known and not grid and reading.file.size < _LARGEST_OFFERED and is_table(reading):
                grid = load_grid(reading)
    except InputError:
        return []
    return [mapping for mapping in known if grid and mapping.fits(grid)]


def save_mapping(name: str, reading: Reading) -> None:
    """Columns are saved by their headers, since they may move. Rows' numbers are not saved."""
    if not (reading.plan and reading.plan.header_row and reading.grid):
        raise InputError(NOTHING_TO_MAP())
    headers, as_written = reading.plan.headers, reading.grid.row(reading.plan.header_row - 1)
    uses, columns = Counter(map(name_key, headers)), []
    for column, role in reading.options.columns:
        header = headers[find_column(headers, column)]
        columns.append((header if header and uses[name_key(header)] == 1 else column, role))
    options = replace(reading.options, columns=tuple(columns), skip_rows=(), keep_rows=())
    # Next year's table has other candidates, so it is known by the columns that were chosen.
    signs = [column for column, _role in columns if column in as_written]
    signs = signs if len(signs) == len(columns) > 0 else list(filter(None, as_written))
    known = saved_mappings() | {name: Mapping(name, options, tuple(signs))}
    stored = {n: {"options": m.options.to_json(), "headers": m.headers} for n, m in known.items()}
    _path().parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(_path()) as stream:
        stream.write(json.dumps(stored, indent=1).encode())
