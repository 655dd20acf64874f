"""CSV, TSV and other text with a sign between the cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from minquota.importing.cells import is_value
from minquota.importing.grid import Grid
from minquota.importing.reading import Reading, lines_of
from minquota.importing.refusal import Refusal
from minquota.importing.tables.builder import GridBuilder
from minquota.model.arrays import Bools, Ints
from minquota.runtime.notice import NoticeKind

QUOTE_NOT_CLOSED = NoticeKind(
    "quote-not-closed",
    "A quotation mark opens here and is never closed, or a cell is far too long. "
    "The file is cut off, or was typed with a stray quotation mark.",
)

# The rarer a sign is in names, the likelier it is the separator where it occurs.
SEPARATORS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t ]*\n?', re.I)
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE_LINES = 300
_BATCH_CELLS = 200_000
_END = "\uffff"  # a last line that no file has, to tell whether a quotation swallowed the rest

_QUOTE, _LINE_END = ord('"'), ord("\n")
_LONGEST_CELL = 100_000  # csv refuses a little more than this
_PACKED = 7  # bytes of a cell that fit in one number
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(_PACKED + 1)], np.uint64)


def read_delimited(reading: Reading, separator: str | None) -> Grid:
    with reading.lines() as lines:
        sample = list(islice(lines, _SAMPLE_LINES))
    declared = _DECLARED.fullmatch(sample[0]) if sample else None
    separator = separator or (declared[1] if declared else _guess(sample))
    try:
        return _parse(reading, separator, bool(declared), strict=True)
    except Refusal as refusal:
        if not isinstance(refusal.__cause__, csv.Error):
            raise
    return _parse(reading, separator, bool(declared), strict=False)


def _parse(reading: Reading, separator: str, skip_first: bool, strict: bool) -> Grid:
    builder = GridBuilder()
    block = "\n"  # always the last that was read
    with reading.blocks() as blocks:
        for block in blocks:
            if skip_first and not builder.height:
                block = "\n" + block.partition("\n")[2]
            if block.count('"') % 2:  # perhaps it stops inside a cell of several lines
                block += next(blocks, "")
            if not add_block(builder, block, separator):
                rest = chain([block], (block := later for later in blocks))
                _add_lines(builder, lines_of(rest), separator, strict)
    columns = builder.columns(reading.task.check)
    return Grid(columns, builder.height, separator, "", builder.widths(), block[-1] != "\n")


def _add_lines(builder: GridBuilder, lines: Iterator[str], separator: str, strict: bool) -> None:
    """Unless strict, text may follow a closing quote, but then no cell may span lines."""
    lines = chain(map(str.strip, lines) if separator == " " else lines, [_END])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    batch: list[list[str]] = []
    cells = 0
    try:
        for rows, row in enumerate(reader, 1):
            if not strict and reader.line_num != rows:
                raise csv.Error
            if cells > _BATCH_CELLS:
                builder.add(batch)
                batch, cells = [], 0
            batch.append(row)
            cells += len(row) + 4
    except csv.Error as error:
        raise Refusal(QUOTE_NOT_CLOSED(), row=builder.height + len(batch) + 1) from error
    builder.add(batch[:-1])


def _guess(sample: list[str]) -> str:
    lines = [line for line in _QUOTED.sub("q", "".join(sample)).split("\n") if line.strip()]
    present = [sign for sign in SEPARATORS if any(sign in line for line in lines)]
    if _is_spaced(lines):
        return " "
    if not present:
        return ","
    if "\t" not in present and _is_closed_lists(lines):
        return "\t"
    uses = {sign: _use_of([line.count(sign) for line in lines]) for sign in present}
    best = max(present, key=lambda sign: uses[sign].evenness)
    # A semicolon may be in every ballot's text, but it is not in the header.
    for sign, use in uses.items():
        if use.evenness >= 0.75 and use.start < uses[best].start and use.usual > uses[best].usual:
            best = sign
    if uses[best].evenness >= 0.75 and (best != "," or "," in lines[0] or _has_bare_comma(lines)):
        return best
    for sign in present:
        if 4 * sum(sign in line for line in lines) >= len(lines) or not _has_bare_comma(lines):
            return sign
    return present[-1]


class _Use(NamedTuple):
    usual: int  # how often most lines have the sign
    start: int  # the first such line
    evenness: float  # their share of the lines. Titles above them cost little


def _use_of(counts: list[int]) -> _Use:
    usual, lines = Counter(filter(None, counts)).most_common(1)[0]
    titles = counts.index(usual)
    return _Use(usual, titles, lines / (len(counts) - titles + titles / 4) if lines > 1 else 0)


def _has_bare_comma(lines: list[str]) -> bool:
    """A comma before a space may just be punctuation."""
    return any(re.search(r",(?! )", line) for line in lines)


def _is_closed_lists(lines: list[str]) -> bool:
    """Whether this is one column of "Ada;Ben;", which needs no quotation marks in a CSV."""
    lists = [line.split(";") for line in lines if ";" in line]
    return (
        ";" not in lines[0]
        and len(set(map(len, lists))) > 1
        and all(all(parts[:-1]) and not parts[-1].strip() for parts in lists)
        and not any(all(map(is_value, parts[1:])) and len(parts) > 3 for parts in lists)
        and not any(_has_bare_comma(parts) for parts in lists)
    )


def _is_spaced(lines: list[str]) -> bool:
    """Whether this is a header and then marks, all with only spaces between them."""
    rows = [line.split() for line in lines]
    width = len(rows[-1]) if rows else 0
    body = rows[len(rows) // 2 :]
    return (
        width > 1
        and not any(sign in line for line in lines[len(rows) // 2 :] for sign in SEPARATORS)
        and all(len(row) == width and all(map(is_value, row[1:])) for row in body)
        and any(len(row) == width and not is_value(row[-1]) for row in rows)
    )


def add_block(builder: GridBuilder, text: str, separator: str) -> bool:
    """Adds whole lines, or nothing if they are not well-behaved."""
    if "\0" in text or separator == " " or not separator.isascii():
        return False
    padded = text.encode(errors="replace") + b"\n" * (not text.endswith("\n")) + bytes(8)
    data = np.frombuffer(padded, np.uint8)[:-8]
    breaks = (data == ord(separator)) | (data == _LINE_END)
    if '"' in text:
        if not _quotes_enclose_cells(data, breaks):
            return False
        breaks &= ~np.logical_xor.accumulate(data == _QUOTE)
    ends = np.flatnonzero(breaks)
    starts = np.concatenate([[0], ends[:-1] + 1])
    widths = np.diff(np.flatnonzero(data[ends] == _LINE_END), prepend=-1)
    if '"' in text:
        quoted = data[starts] == _QUOTE
        starts, ends = starts + quoted, ends - quoted
    lengths = ends - starts
    if lengths.max() > _LONGEST_CELL:
        return False
    codes = (data[starts] * (lengths == 1)).astype(np.int32)
    longer = np.flatnonzero(lengths > 1)
    codes[longer] = _encode(builder, padded, starts[longer], lengths[longer])
    builder.add_coded(codes, widths.astype(np.int32))
    return True


def _quotes_enclose_cells(data: Ints, breaks: Bools) -> bool:
    quotes = np.flatnonzero(data == _QUOTE)
    if len(quotes) % 2:
        return False
    # Before the first byte comes index -1, which is a line end too.
    beside = np.concatenate([quotes[::2] - 1, quotes[1::2] + 1])
    return bool((breaks[beside] | (data[beside] == _QUOTE)).all())


def _encode(builder: GridBuilder, padded: bytes, starts: Ints, lengths: Ints) -> Ints:
    """Numbers the cells. Short ones such as TRUE recur, so they are compared as integers."""
    codes = np.zeros(len(starts), np.int32)
    words = np.ndarray(len(padded) - 8, "<u8", padded, strides=1)
    keys = words[starts] & _MASKS[np.where(lengths <= _PACKED, lengths, 0)]
    known, first = np.unique(keys[:200], return_index=True)
    place = np.searchsorted(known, keys).clip(max=len(known) - 1)
    found = (known[place] == keys) & (keys != 0)
    codes[found] = _look_up(builder, padded, starts[first], lengths[first])[place[found]]
    codes[~found] = _look_up(builder, padded, starts[~found], lengths[~found])
    return codes


def _look_up(builder: GridBuilder, padded: bytes, starts: Ints, lengths: Ints) -> Ints:
    spans = map(slice, starts.tolist(), (starts + lengths).tolist())
    cells = b"\0".join(map(padded.__getitem__, spans)).decode().replace('""', '"')
    return builder.codes.of(cells.split("\0"), len(starts))
