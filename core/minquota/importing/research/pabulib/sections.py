"""The sections META, PROJECTS and VOTES, each a table with semicolons."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import chain

from minquota.importing.documents import GIVEN_TWICE
from minquota.importing.numbers import whole_number
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, check_ballots
from minquota.importing.tables.delimited import QUOTE_NOT_CLOSED
from minquota.importing.words import attribute_name
from minquota.runtime.notice import CountedNoticeKind, NoticeKind
from minquota.runtime.phrases import excerpt

SECTION_MISSING = NoticeKind(
    "pabulib-section-missing", "The section {name} is missing: the file may have been cut off."
)
COLUMN_MISSING = NoticeKind(
    "pabulib-column-missing", "The section {name} needs a header with one column {column:quoted}."
)
FIELD_COUNT = CountedNoticeKind(
    "pabulib-field-count",
    "This line has {found} field where the header has {wanted}. The file is cut off, or a field "
    "with a semicolon lacks its quotation marks.",
    "This line has {found} fields where the header has {wanted}. The file is cut off, or a field "
    "with a semicolon lacks its quotation marks.",
    counted="found",
)
KEY_TWICE = NoticeKind(
    "pabulib-key-twice",
    "META has already given {key} as {first:quoted}. Delete one of the two lines.",
)

UNKNOWN = "unknown"  # stands for a value that the format requires, and nobody knows

_DECISIVE_KEYS = (
    *("budget", "vote_type", "rule", "currency", "seats", "num_votes", "num_projects"),
    *("max_length", "min_project_score_threshold", "default_score"),
)
_DECIDIM_HEADER = "project_id;name;cost;votes;selected"
_DECIDIM_PROJECT = re.compile(r"([^;]+;)(.*)(;[\d.]+ *;\d+ *;\d *\n)")
_DESCRIPTION = re.compile(r'(description;)((?:[^"]*"[^"]*")+[^"]*?)(;*\n)')
_QUOTED = re.compile(r'\s*"(?:[^"]|"")*"\s*')
_HEADINGS = ("META", "PROJECTS", "VOTES", "")
_KEY_COLUMNS = {"PROJECTS": "project_id", "VOTES": "vote"}


class Section(dict[str, list[str]]):
    """The cells of each wanted column. The others may be large, and describe the voters."""

    def __init__(self, name: str, first: list[str], line: int, wanted: Collection[str]) -> None:
        self.lines: list[int] = []  # of each row
        self.header = header = [cell.strip().lower() for cell in first]
        while header and not header[-1]:
            header.pop()
        if header.count(_KEY_COLUMNS[name]) != 1:
            raise Refusal(COLUMN_MISSING(name=name, column=_KEY_COLUMNS[name]), line=line)
        self._least = header.index(_KEY_COLUMNS[name]) + 1
        places = {attribute_name(column): header.index(column) for column in header}
        places |= {column: header.index(column) for column in header}
        self.update({column: [] for column in places if column in wanted})
        self._takers = [(places[column], cells.append) for column, cells in self.items()]

    def add(self, row: list[str], line: int) -> None:
        if len(row) != (width := len(self.header)):
            # Empty fields at the end of a line may be missing, or surplus.
            if len(row) < self._least or "".join(row[width:]).strip():
                raise Refusal(FIELD_COUNT(found=len(row), wanted=width), line=line)
            row += [""] * (width - len(row))
        if not line & 0xFFFF:
            check_ballots(len(self.lines))
        self.lines.append(line)
        for position, take in self._takers:
            take(row[position].strip())


class Sections:
    def __init__(self, reading: Reading, wanted: Collection[str]) -> None:
        self.reading = reading
        self.meta: dict[str, str] = {}  # without the keys that are empty or unknown
        name, tables = "META", dict[str, Section]()
        with reading.lines() as lines:
            quoted = chain(_with_quotes(lines), lines)
            rows = csv.reader(quoted, delimiter=";", skipinitialspace=True)
            try:
                for row in rows:
                    if len(row) < 2 or not row[-1].strip():  # it may be empty, or start a section
                        text = row[0].strip().upper() if row else ""
                        if text in _HEADINGS and not "".join(row[1:]).strip():
                            if text in tables or (text == "META" and tables):
                                raise Refusal(GIVEN_TWICE(name=text), line=rows.line_num)
                            name = text or name
                            continue
                    if name in tables:
                        tables[name].add(row, rows.line_num)
                    elif name == "META":
                        self._add_meta(row, rows.line_num)
                    else:
                        tables[name] = Section(name, row, rows.line_num, wanted)
            except csv.Error as error:
                raise Refusal(QUOTE_NOT_CLOSED(), line=rows.line_num) from error
        if missing := [name for name in _KEY_COLUMNS if name not in tables]:
            raise Refusal(SECTION_MISSING(name=missing[0]))
        self.projects, self.voters = tables["PROJECTS"], tables["VOTES"]

    def whole(self, key: str) -> int | None:
        return whole_number(self.meta.get(key, ""))

    def _add_meta(self, row: list[str], line: int) -> None:
        key, value = row[0].strip().lower(), ";".join(row[1:]).strip().rstrip(";")
        if value in ("", UNKNOWN):
            return
        if self.meta.get(key, value) != value and not self.reading.options.earlier_release:
            if key in _DECISIVE_KEYS:
                raise Refusal(KEY_TWICE(key=key, first=excerpt(self.meta[key])), line=line)
            value = f"{self.meta[key]} {value}" if key == "comment" else value
        self.meta[key] = value


def _with_quotes(lines: Iterator[str]) -> Iterator[str]:
    """The lines before the votes. Decidim never quotes a title, whatever signs it has."""
    is_decidims = False
    for line in lines:
        is_decidims |= "".join(line.split()) == _DECIDIM_HEADER
        found = (_DECIDIM_PROJECT if is_decidims else _DESCRIPTION).fullmatch(line)
        if found and not _QUOTED.fullmatch(found[2]):
            line = found[1] + '"' + found[2].replace('"', '""') + '"' + found[3]
        yield line
        if line.strip(' ";\t\n').upper() == "VOTES":
            return
