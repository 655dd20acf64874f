"""Qualtrics and SurveyMonkey: telling a survey's ballot questions from the rest."""

import re
from collections.abc import Sequence
from functools import partial
from os.path import commonprefix

import numpy as np

from minquota.importing.cells import is_mark, is_time, is_value
from minquota.importing.contests import Answers, Question
from minquota.importing.grid import Cells, Grid
from minquota.importing.options import Layout, Role
from minquota.importing.platforms.layout import add_list, holds_own_words, several_if
from minquota.importing.tables.rows import NOTE_ROWS
from minquota.importing.tables.table import Table
from minquota.importing.words import Topic, topic_of
from minquota.model.arrays import Ints
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind
from minquota.runtime.phrases import excerpt

TYPED_ANSWERS = NoticeKind(
    "typed-answers", "Answers to {name:quoted} that voters typed in, which are left out: {count:,}."
)

_QUALTRICS_CODES = {"startdate", "enddate", "responseid", "recordeddate", "distributionchannel"}
_IMPORT_ID = re.compile(r"""\{["']ImportId["'] ?: ?["']([^"']*)""")
_QUESTION_ID = re.compile(r"(\d+_)?QID\d+(#\d+)?")
# Typed text, the order of display, timers and the browser's details.
_NO_CHOICE = re.compile(
    r"[_-](TEXT|DO|ADO|BROWSER|VERSION|OS|RESOLUTION)(_|$)|CLICK|SUBMIT|_FILE", re.I
)
_SELECTED = re.compile(r" - Selected Choice( -)?")
# Qualtrics joins options with a bare comma, so "Ng, Jo" and "10,000 trees" are one each.
_BETWEEN_NAMES = r"(?<!\d),(?! )|,(?! |\d{3}\b[ ,.]\w)"
_EMBEDDED_ROLES = {Topic.PRECINCT: Role.PRECINCT, Topic.WEIGHT: Role.WEIGHT}
# Under a question, SurveyMonkey has its options, or one of these.
_SINGLE, _TYPED = "Response", "Open-Ended Response"
_MOST_GRADES = 12


def qualtrics_header(grid: Grid) -> Table | None:
    """A row of codes, one of questions, and in a CSV one of {"ImportId": …}."""
    for row, cells in grid.top_rows:
        if not (below := grid.rows_under(row)[:2].tolist()):
            break
        texts = grid.row(below[0])
        # The legacy format has V1, V2… for the fixed columns, and their codes in the second row.
        pairs = zip(cells, texts, strict=True)
        codes = [text if re.fullmatch(r"V\d+", code) else code for code, text in pairs]
        if any(map(_IMPORT_ID.match, grid.row(below[-1]))):
            return Table.under(grid, below[-1], codes)
        if len(_QUALTRICS_CODES.intersection(map(name_key, codes))) > 2:
            # With a response in its second row, it has been made a plain table.
            is_plain = any(is_time(text) and text[0].isdecimal() for text in texts)
            return None if is_plain else Table.under(grid, below[0], codes)
    return None


def qualtrics(table: Table) -> bool:
    grid, codes = table.grid, table.headers
    import_ids = [m[1] if (m := _IMPORT_ID.match(t)) else "" for t in grid.row(table.header_row)]
    header_rows = np.flatnonzero(grid.cells_filled[: table.header_row + 1])
    texts = grid.row(int(header_rows[-2 if any(import_ids) else -1]))
    groups: dict[str, list[int]] = {}
    for position in table.free_columns():
        code, import_id = codes[position], import_ids[position]
        question_id = _QUESTION_ID.match(import_id)
        is_embedded_data = not question_id and texts[position] == code
        if not is_embedded_data and not _NO_CHOICE.search(import_id or code):
            key = question_id[0] if question_id else re.sub(r"_\d+$", "", code)
            groups.setdefault(key, []).append(position)
        elif (topic := topic_of(code)) in _EMBEDDED_ROLES:
            table.roles[position] = _EMBEDDED_ROLES[topic]
    table.headers = texts
    for positions in groups.values():
        first, name = positions[0], _SELECTED.sub("", texts[positions[0]])
        if len(positions) > 1:
            _add_split_question(table, positions)
            continue
        add_list(table, name, first, may_be_typed=not _QUESTION_ID.match(import_ids[first]))
        has_lists = any(re.search(_BETWEEN_NAMES, cell) for cell in table.answers(first).sample)
        if has_lists and first not in table.free_columns():
            question = Question(name, Layout.LIST, (first,), between_names=_BETWEEN_NAMES)
            table.questions[-1] = question
    return True


def _add_split_question(table: Table, positions: list[int]) -> None:
    """For a column for each option, headed "Question - Name"."""
    texts = [_SELECTED.sub(" -", table.headers[position]) for position in positions]
    shared = commonprefix(texts)  # noqa: RUF071 (these are no paths)
    name, sign, _start_of_names = shared.rpartition(" - " if " - " in shared else "-")
    for position, text in zip(positions, texts, strict=True):
        table.headers[position] = text.removeprefix(name + sign).strip()
        table.ticks[position] = {name_key(table.headers[position])}
    columns = list(map(table.answers, positions))
    if any(cells.distinct for cells in columns):
        in_marks = all(is_mark(text) for cells in columns for text in cells.sample)
        answers = _answers_in(columns) if in_marks else Answers.SINGLE
        table.questions.append(Question(name, Layout.MARKS, tuple(positions), answers))


def _answers_in(ticks: Sequence[Cells]) -> Answers:
    """A question with one answer may have a column for each option too."""
    return several_if(np.sum([cells.codes != 0 for cells in ticks], axis=0).max() > 1)


def surveymonkey_header(grid: Grid) -> Table | None:
    """Each question stands over its first column, and the options in a row below."""
    for row, cells in grid.top_rows:
        if len(cells) < 3 or not all(cells[:2]):
            continue
        # People add rows of their own above the first response, which starts with an id.
        rows = grid.rows_under(row)
        starts = enumerate(grid.columns[0].as_texts(rows[:12]))
        count = next((place for place, text in starts if re.fullmatch(r"\S*\d\S*", text)), 1)
        headings = [number for number in rows[:count].tolist() if not grid.columns[0][number]]
        # In other languages, the first columns have two long ids and two times.
        first = grid.row(int(rows[count])) if count < len(rows) else cells
        has_long_ids = all(text.isdecimal() and len(text) > 7 for text in first[:2])
        has_times = len(cells) > 4 and all(cells[:4]) and all(map(is_time, first[2:4]))
        by_shape = has_long_ids and has_times
        ids = [re.sub("[ _]", "", text.lower()) for text in cells[:2]]
        if headings and (by_shape or ids[0] == "respondentid"):
            options = max(headings, key=partial(_likeness_to_options, grid, rows[count:]))
            table = Table(grid, options, cells.copy(), rows[rows != options], roles={0: Role.ID})
            table.leave_out(NOTE_ROWS, rows[:count])
            is_older = cells[0] == "RespondentID" or _SINGLE in grid.row(options)
            return table if by_shape or is_older or ids[1] == "collectorid" else None
    return None


def _likeness_to_options(grid: Grid, responses: Ints, row: int) -> tuple[int, int]:
    """Responses repeat the options. Failing that, their row is the one that says most."""
    cells, answers = grid.row(row), (column.take(responses[:300]).sample for column in grid.columns)
    repeated = sum(name_key(t) in map(name_key, own) for t, own in zip(cells, answers, strict=True))
    return repeated + cells.count(_SINGLE) + cells.count(_TYPED), len(set(cells))


def surveymonkey(table: Table) -> bool:
    titles, options = table.headers, table.grid.row(table.header_row)
    pairs = zip(titles, options, strict=True)
    table.headers = [title if text in ("", _SINGLE, _TYPED) else text for title, text in pairs]
    groups: dict[int, dict[int, Cells]] = {}
    first = 0
    for position, option in enumerate(options):
        first = position if titles[position] else first
        if option:
            groups.setdefault(first, {})[position] = table.answers(position)
    for first, columns in groups.items():
        offered = {i: cells for i, cells in columns.items() if not _is_typed(options[i])}
        if question := _question(table, titles[first], options, offered):
            table.questions.append(question)
            if typed := sum(columns[i].filled for i in columns.keys() - question.positions):
                table.warnings.append(TYPED_ANSWERS(name=excerpt(question.name), count=typed))
    return True


def _is_typed(option: str) -> bool:
    return option == _TYPED or option.lower().endswith("(please specify)")


def _question(
    table: Table, name: str, options: list[str], columns: dict[int, Cells]
) -> Question | None:
    """None for boxes of text."""
    if not (texts := [text for cells in columns.values() for text in cells.sample]):
        return None
    if ticked := _ticked_columns(options, columns):
        table.ticks |= {i: {name_key(options[i]), str(n)} for n, i in enumerate(ticked, 1)}
        answers = _answers_in([columns[position] for position in ticked])
        return Question(name, Layout.MARKS, tuple(ticked), answers)
    first, *others = columns
    if options[first] == _SINGLE or not (others or holds_own_words(columns[first])):
        return Question(name, Layout.CHOICES, (first,), Answers.SINGLE)
    # The rows of a matrix or a ranking share a few answers.
    shared = len(set(texts)) < len(texts) and len(set(texts)) <= _MOST_GRADES
    if others and (shared or all(map(is_value, texts))):
        return Question(name, Layout.MARKS, tuple(columns), several_if(all(map(is_mark, texts))))
    return None


def _ticked_columns(options: list[str], columns: dict[int, Cells]) -> list[int]:
    """Those whose cells repeat their option, or in an export of numbers, its number."""
    texts = {position: set(map(name_key, cells.sample)) for position, cells in columns.items()}
    repeating = [i for i in columns if texts[i] <= {name_key(options[i])}]
    if any(texts[position] for position in repeating):
        # A last column of other texts is "Other", under whatever label the survey gave it.
        last = max(columns)
        is_other = last not in repeating and name_key(options[last]) not in texts[last]
        return list(columns)[:-1] if is_other else list(columns)
    numbered = all(texts[position] <= {str(number)} for number, position in enumerate(columns, 1))
    ranked = all(cells.filled == len(cells) for cells in columns.values())
    return list(columns) if numbered and not ranked and len(columns) > 1 else []
