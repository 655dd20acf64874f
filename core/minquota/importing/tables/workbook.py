"""Excel and OpenDocument workbooks."""

import io
import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.documents import elements, local_name
from minquota.importing.grid import Grid, compacted
from minquota.importing.numbers import unambiguous
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, check_bytes
from minquota.importing.tables.builder import GridBuilder, check_shape
from minquota.model.arrays import Ints
from minquota.runtime.notice import NoticeKind

WORKBOOK_LOCKED = NoticeKind(
    "workbook-locked", "The workbook is protected by a password. Save a copy without one."
)
WORKBOOK_DAMAGED = NoticeKind(
    "workbook-damaged", "This is no workbook, or a damaged one. Save it again as xlsx or CSV."
)

_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_BATCH_CELLS = 100_000
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>"""
)
_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\br=["'](\d{1,12})["'][^<>]*(?<!/)>""")
_ERROR = re.compile(rb"""(<c\s[^<>]*\bt="e"[^<>]*>)(?:<f[^<>]*>(?:[^<]*</f>)?)?<v>([^<]*)""")
_UNCALCULATED = re.compile(rb"""(<c\s[^<>]*>)<f[^<>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>""")
_SHARED_STRING = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,12})<""")
_LONG_STRING = 200
_BYTES_A_CELL = 32
_WORKBOOK = "xl/workbook.xml"
_UP_TO_XL = re.compile(r"^(\.{0,2}/|xl/)*")  # links to the parts in xl/ start in many ways

Errors = dict[int, dict[int, str]]  # by row and column


def is_workbook(file: BallotFile) -> bool:
    parts = file.members if file.is_zip else {}
    return file.head.startswith(_OLD_EXCEL) or _WORKBOOK in parts or "content.xml" in parts


def read_workbook(reading: Reading) -> tuple[list[Grid], set[str]]:
    """Every sheet that holds something, and the names of those that are hidden."""
    import python_calamine as calamine

    # calamine would exhaust the memory on a sheet that only claims to be huge, so we look first.
    parts = reading.file.members
    _scan_ods(reading, parts.get("content.xml"))
    strings = elements(reading, parts.get("xl/sharedStrings.xml"), "si")
    lengths = (sum(map(len, string.itertext())) for string in strings)
    long_strings = {number: size for number, size in enumerate(lengths) if size > _LONG_STRING}
    sheets = _sheet_parts(reading)
    errors = {name: _scan_sheet(reading, parts[path], long_strings) for name, path in sheets}
    grids = []
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(reading.file.read())) as book:
            listed = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
            for sheet in (book.get_sheet_by_name(about.name) for about in listed):
                if sheet.start is not None:
                    grids.append(_grid(reading, sheet, errors.get(sheet.name, {})))
    except calamine.PasswordError as error:
        raise Refusal(WORKBOOK_LOCKED()) from error
    except BaseException as error:
        # A panic in calamine's Rust code is no Exception, and its class cannot be imported.
        panicked = type(error).__name__ == "PanicException"
        if panicked or isinstance(error, calamine.CalamineError | ValueError | OverflowError):
            raise Refusal(WORKBOOK_DAMAGED()) from error
        raise
    hidden = {about.name for about in listed if about.visible != calamine.SheetVisibleEnum.Visible}
    return [grid for grid in grids if grid.cells_filled.any()], hidden


def _grid(reading: Reading, sheet: Any, errors: Errors) -> Grid:
    builder = GridBuilder()
    height, width = sheet.end[0] + 1, sheet.end[1] + 1
    rows = sheet.iter_rows()
    while batch := list(islice(rows, _BATCH_CELLS // width + 1)):
        reading.progress(builder.height / height)
        # calamine leaves out empty columns on the left.
        texts = [[""] * (width - len(row)) + list(map(_text, row)) for row in batch]
        for number, row in enumerate(texts, builder.height):
            for column, error in errors.get(number, {}).items():
                row[column : column + 1] = [error]
        builder.add(texts)
    columns = builder.columns(reading.task.check)
    # A voter or precinct in cells that are merged downwards holds for each of those rows.
    merged: dict[int, Ints] = defaultdict(lambda: np.arange(builder.height))  # each cell's source
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right < len(columns) and top < builder.height:
            merged[left][top : bottom + 1] = merged[left][top]
    for position, sources in merged.items():
        columns[position] = compacted(columns[position].texts, columns[position].codes[sources])
    return Grid(columns, builder.height, sheet=sheet.name)


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else unambiguous(f"{value:.15g}")
    return "TRUE" if value is True else "FALSE" if value is False else str(value)


def _links(reading: Reading, path: str) -> dict[str | None, str]:
    """The parts of the workbook that this part refers to, by the id of each link."""
    parts = reading.file.members
    paths = {name.lower(): name for name in parts}
    folder, name = posixpath.split(path)
    links = elements(reading, parts.get(f"{folder}/_rels/{name}.rels"), "Relationship")
    targets = {k.get("Id"): _UP_TO_XL.sub("xl/", k.get("Target", "").lower()) for k in links}
    return {key: paths[target] for key, target in targets.items() if target in paths}


def _sheet_parts(reading: Reading) -> Iterator[tuple[str, str]]:
    """The name of each sheet of an xlsx, and the path of its part."""
    links = _links(reading, _WORKBOOK)
    for sheet in elements(reading, reading.file.members.get(_WORKBOOK), "sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if link in links:
            yield sheet.get("name", ""), links[link]


def pictured_cells(reading: Reading, grid: Grid) -> dict[int, list[int]]:
    """For each column, the rows in which a picture has its top left corner."""
    cells = defaultdict(list)
    linked = _links(reading, dict(_sheet_parts(reading)).get(grid.sheet, "")).values()
    for path in (p for p in linked if p.startswith("xl/drawings/") and p.endswith(".xml")):
        drawing = reading.file.members[path]
        for anchor in elements(reading, drawing, "twoCellAnchor", "oneCellAnchor"):
            row, column = (anchor.findtext(f"{{*}}from/{{*}}{n}", "")[:9] for n in ("row", "col"))
            if anchor.find("{*}pic") is not None and row.isdecimal() and column.isdecimal():
                cells[int(column)].append(int(row))
    return {column: rows for column, rows in cells.items() if column < len(grid.columns)}


def _scan_sheet(reading: Reading, part: BallotFile, long_strings: dict[int, int]) -> Errors:
    """Refuses what is too large, and returns the error values, which calamine gives as empty."""
    errors: Errors = defaultdict(dict)
    height = width = cells = size = 0
    for chunk in _whole_rows(reading, part):
        places = _FILLED_CELL.findall(chunk)
        cells += len(places) or chunk.count(b"v>") // 2
        letters, rows = map(set, zip(*places, strict=True)) if places else (set(), set())
        width = max(width, 1, *(_column(text) + 1 for text in letters))
        height = max(height, 1, *map(int, rows or _ROW.findall(chunk)))
        if long_strings:
            uses = Counter(_SHARED_STRING.findall(chunk))
            size += sum(long_strings.get(int(key), 0) * count for key, count in uses.items())
        _check_span(height, width, cells, size)
        faults = _ERROR.findall(chunk) if b't="e"' in chunk else []
        if b"<f" in chunk:
            faults += [(tag, b"=") for tag in _UNCALCULATED.findall(chunk) if b't="str"' not in tag]
        for tag, value in faults:
            if place := _FILLED_CELL.match(tag):
                errors[int(place[2]) - 1][_column(place[1])] = value.decode(errors="replace")
    return errors


def _whole_rows(reading: Reading, part: BallotFile) -> Iterator[bytes]:
    with part.open() as stream:
        rest = b""
        while chunk := stream.read(max(1 << 18, len(rest))):
            reading.progress(stream.tell() / part.size)
            whole, end, rest = (rest + chunk).rpartition(b"row>")
            yield whole + end
        yield rest


def _column(letters: bytes) -> int:
    digits = (letter - ord("A") + 1 for letter in reversed(letters.upper()[:8]))
    return sum(digit * 26**place for place, digit in enumerate(digits)) - 1


def _scan_ods(reading: Reading, content: BallotFile | None) -> None:
    height = width = cells = size = above = 0
    for element in elements(reading, content, "table-row", "table"):
        if element.tag.endswith("table"):
            height = width = above = 0
            continue
        repeats = _repeats(element.attrib, "rows")
        above += repeats
        position = 0
        for cell in (child for child in element if local_name(child).endswith("table-cell")):
            copies = _repeats(cell.attrib, "columns")
            position += copies
            if len(cell) or any(key.endswith("value-type") for key in cell.attrib):
                height, width, cells = above, max(width, position), cells + 1
                spaces = sum(_repeats(part.attrib, "c") for part in cell.iter())
                size += repeats * copies * (spaces + sum(map(len, cell.itertext())))
        _check_span(height, width, cells, size)


def _repeats(attributes: dict[str, str], what: str) -> int:
    endings = (f"}}number-{what}-repeated", f"}}{what}")
    texts = (text for key, text in attributes.items() if key.endswith(endings))
    return next((int(text[:18]) for text in texts if text.isdecimal()), 1)


def _check_span(height: int, width: int, cells: int, text_size: int) -> None:
    check_shape(height, width, cells)
    check_bytes(text_size + _BYTES_A_CELL * height * width)
