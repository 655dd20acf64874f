"""Writes the marks layout, as CSV or xlsx."""

import csv
import re
from collections.abc import Iterator
from fractions import Fraction
from tempfile import TemporaryDirectory
from typing import BinaryIO

import numpy as np

from minquota.exporting import writing
from minquota.importing.cells import is_email, is_mark, is_time, is_value
from minquota.importing.numbers import number_text, unambiguous
from minquota.importing.records.ess import FIRST_HEADER
from minquota.importing.research.abcvoting import PROFILE_KEYS
from minquota.importing.tables.builder import clean
from minquota.importing.tables.guess.transposed import is_numbered
from minquota.importing.tables.rows import total_labels
from minquota.importing.words import GRID_QUESTION, IN_GRID, topic_of
from minquota.model.arrays import as_texts
from minquota.model.contest import Contest
from minquota.model.names import name_key
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind
from minquota.runtime.spreadsheet import never_a_formula
from minquota.runtime.task import Task

SHEET_TOO_SMALL = NoticeKind(
    "sheet-too-small", "A sheet holds at most {limit:,} ballots. Export them as CSV instead."
)
NAMESAKES_NUMBERED = NoticeKind(
    "namesakes-numbered", "Columns need different names, so namesakes got their number added."
)


_EXCEL_ROWS = 1_048_575
# At the start of a file, these declare the separator or are keys of abcvoting's YAML.
_DIRECTIVE = re.compile(rf"sep=.$|(?:{PROFILE_KEYS})'? *:", re.I)


def write_csv(contest: Contest, stream: BinaryIO, task: Task) -> list[Notice]:
    labels = _label_columns(contest)
    names, warnings = _candidate_headers(contest, labels)
    guarded = [map(never_a_formula, cells) for cells in labels.values()]
    # Excel needs the byte-order mark to see that this is UTF-8.
    with writing.as_text(stream, "utf-8-sig") as text:
        csv.writer(text, quoting=csv.QUOTE_ALL).writerow(map(never_a_formula, [*labels, *names]))
        rows = zip(*guarded, _mark_rows(contest, task), strict=True)
        csv.writer(text).writerows([*row[:-1], *row[-1]] for row in rows)
    return warnings


def write_xlsx(contest: Contest, stream: BinaryIO, task: Task) -> list[Notice]:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    if len(contest.ballots) > _EXCEL_ROWS:
        raise InputError(SHEET_TOO_SMALL(limit=_EXCEL_ROWS))
    labels = _label_columns(contest)
    names, warnings = _candidate_headers(contest, labels)
    with TemporaryDirectory() as scratch:
        try:
            with Workbook(
                stream, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
            ) as book:
                sheet, bold = book.add_worksheet("Ballots"), book.add_format({"bold": True})
                sheet.freeze_panes(1, 0)
                for column, header in enumerate([*labels, *names]):
                    sheet.set_column(column, column, min(30, max(8, len(header) + 2)))
                    sheet.write_string(0, column, _protected(header), bold)
                for row, marks in enumerate(_mark_rows(contest, task), 1):
                    for column, (header, cells) in enumerate(labels.items()):
                        text = cells[row - 1]
                        if header == "Weight" and re.fullmatch(r"[\d.]{1,15}", text):
                            sheet.write_number(row, column, float(text))
                        else:
                            sheet.write_string(row, column, _protected(text))
                    for column, mark in enumerate(marks, len(labels)):
                        sheet.write_number(row, column, mark)
        except FileCreateError as error:
            raise error.args[0] from error
    return warnings


def _label_columns(contest: Contest) -> dict[str, list[str]]:
    """The headers are not translated, so that every copy of MinQuota reads them back."""
    ballots = contest.ballots
    columns = {"Ballot": ballots.ids}
    columns |= {n.replace("_", " ").capitalize(): own for n, own in ballots.attributes.items()}
    labels = {header: texts.tolist() for header, texts in columns.items() if texts is not None}
    if (ballots.weights != ballots.scale).any():
        values, kinds = np.unique(ballots.weights, return_inverse=True)
        texts = [unambiguous(number_text(Fraction(v, ballots.scale))) for v in values.tolist()]
        labels["Weight"] = as_texts(texts)[kinds].tolist()
    return labels


def _candidate_headers(
    contest: Contest, labels: dict[str, list[str]]
) -> tuple[list[str], list[Notice]]:
    names: dict[str, str] = {}
    for number, label in enumerate(contest.labels, 1):
        name = " ".join(label.split())
        while not name_key(name) or name_key(name) in names:
            name = f"{name} ({number})".strip()
        names[name_key(name)] = name
    headers = list(names.values())
    warnings = []
    if headers != [" ".join(name.split()) for name in contest.names]:
        warnings.append(NAMESAKES_NUMBERED())
    if _would_be_misread(headers, labels):
        # Under one question, as a form's grid has them, headers are candidates whatever they say.
        headers = [f"{GRID_QUESTION} [{name}]" for name in headers]
    return headers, warnings


def _would_be_misread(names: list[str], labels: dict[str, list[str]]) -> bool:
    """Whether bare names as headers could be taken for something other than the candidates."""
    like_other_columns = any(
        topic_of(name) or IN_GRID.fullmatch(name) or is_time(name) or is_email(name)
        for name in names
    )
    like_a_ballot = all(map(is_mark, names)) or (is_value(names[0]) and not labels)
    labels_like_marks = any(all(map(is_mark, set(cells))) for cells in labels.values())
    like_a_directive = not labels and _DIRECTIVE.match(names[0]) is not None
    like_vote_records = FIRST_HEADER in map(name_key, names)
    labels_like_totals = any(total_labels(list(dict.fromkeys(cells))) for cells in labels.values())
    # Beside named ballots, numbered candidates could be the ballots of a transposed table.
    like_ballots = len(names) > 1 and all(is_numbered(name) for name in names)
    return any(
        (
            *(like_other_columns, like_a_ballot, like_a_directive, like_vote_records),
            *(like_ballots, labels_like_marks, labels_like_totals),
        )
    )


def _mark_rows(contest: Contest, task: Task) -> Iterator[list[int]]:
    marks = contest.ballots.marks
    all_points = writing.rows_of(writing.points_of(marks), task)
    for marked, points in zip(writing.rows_of(marks, task), all_points, strict=True):
        row = [0] * len(contest.candidates)
        for candidate, given in zip(marked, points, strict=True):
            row[candidate] = given
        yield row


def _protected(text: str) -> str:
    """Workbooks never run text as a formula, so only text that reading would alter is escaped."""
    return text if clean(text) == text else never_a_formula(text)
