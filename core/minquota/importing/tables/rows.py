"""Tells the ballots from the other rows under a header: repeats of it, notes and totals."""

import re
from collections import Counter

import numpy as np

from minquota.importing.cells import is_email, is_mark, is_number, is_time, is_value, mark_value
from minquota.importing.grid import Cells, Grid, Plan, check_row
from minquota.importing.numbers import any_number
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.refusal import Refusal
from minquota.importing.tables.table import NO_ROWS, Table
from minquota.importing.words import (
    GRID_QUESTION,
    WINNER_WORDS,
    Topic,
    labels_totals,
    plain_words,
    topic_of,
)
from minquota.model.arrays import Ints, as_indices
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy

NO_BALLOTS = NoticeKind(
    "no-rows-under-header", "There are no ballots in this file: no rows follow the header."
)
SKIPPED_ROWS = NoticeKind("skipped-rows", "Left out on request: {rows}.")
REPEATED_HEADERS = NoticeKind("repeated-headers", "Left out as a repeated header: {rows}.")
NOTE_ROWS = NoticeKind(
    "note-rows", "Left out as headings or notes: {rows}.", remedies=(Remedy("keep_rows"),)
)

_MOST_TRIED, _ENDS_TRIED, _MOST_NOTES = 3_000, 200, 10
_COMMON_TOTAL = re.compile("total|sum|gesamt|razem")
_DASHES = re.compile(":?[-–—=_`]+:?")
_LINE_OF_DASHES = re.compile(f"\n{_DASHES.pattern}$", re.M)
_LABEL_TOPICS = (Topic.ID, Topic.VOTER, Topic.ASIDE)
_LABEL_ROLES = (Role.ID, Role.COUNT, Role.WEIGHT, Role.PRECINCT)
_DIGITS = re.compile(r"\d+")


def sort_rows(table: Table, options: ReadOptions) -> None:
    """Leaves only ballots in `table.rows`. Some of its totals may yet prove to be ballots."""
    grid = table.grid
    for number in (*options.skip_rows, *options.keep_rows):
        check_row(grid, number)
    table.restore(chosen := np.array(options.keep_rows, np.intp) - 1)
    table.leave_out(SKIPPED_ROWS, np.array(options.skip_rows, np.intp) - 1)
    kept = table.remove(np.append(chosen, _own_ballots(table)))
    table.remove(_filler(table))
    table.leave_out(NOTE_ROWS, NO_ROWS if options.earlier_release else ruled_lines(grid))
    table.leave_out(REPEATED_HEADERS, _repeated_headers(table))
    table.take_for_totals(_labelled_totals(table))
    if len(table.rows) > 1 and len(grid.columns) > 1:
        _sort_by_labels(table)
    # Totals that have nothing to add up are ballots.
    table.restore(kept if len(kept) or len(table.rows) else table.totals)
    if not len(table.rows):
        raise Refusal(NO_BALLOTS())


def _own_ballots(table: Table) -> Ints:
    """Under the header that our exports have, a row of 1s and 0s is a ballot whatever its label."""
    positions = [i for i, text in enumerate(table.headers) if text.startswith(f"{GRID_QUESTION} [")]
    in_marks = [table.grid.columns[i].where(("0", "1").__contains__)[table.rows] for i in positions]
    return table.rows[np.all(in_marks, axis=0)] if positions else NO_ROWS


def _filler(table: Table) -> Ints:
    """A formula that adds up each row is often filled down far past the last ballot."""
    grid, rows = table.grid, table.rows
    for column, text in zip(grid.columns, table.headers, strict=True):
        if topic_of(text) is Topic.TOTAL:
            is_used = ~column.where("0".__eq__)[rows] | (grid.cells_filled[rows] > 1)
            return np.extract(rows > rows[is_used].max(initial=-1), rows)
    return NO_ROWS


def ruled_lines(grid: Grid) -> Ints:
    """The rows of nothing but dashes, unless ballots have those for "no" or "nobody"."""
    dashes = np.zeros(grid.height, np.int16)
    for cells in grid.columns:
        if _LINE_OF_DASHES.search("\n".join(cells.texts)):
            dashes += cells.where(_DASHES.fullmatch)
    lines = np.flatnonzero((dashes > 0) & (dashes == grid.cells_filled))[:1_000]
    are_marks = dashes.sum() > dashes[lines].sum()
    lengths = np.array([max(map(len, grid.row(row))) for row in lines.tolist()], int)
    return np.extract((lengths > 2) | ((dashes[lines] > 1) & ~are_marks), lines)


def repeats_of(grid: Grid, original: int, rows: Ints) -> Ints:
    """Those of the rows that say the same as the original, in any case and spacing."""
    rows = as_indices(rows[grid.cells_filled[rows] == grid.cells_filled[original]])
    for column in sorted(grid.columns, key=lambda column: column.distinct):
        if len(rows) and (key := name_key(column[original])):
            cells = column.take(rows)
            if key not in name_key("\0".join(cells.texts)):  # much quicker than cell by cell
                return NO_ROWS
            rows = rows[cells.mapped(name_key).where(key.__eq__)]
    return rows


def _repeated_headers(table: Table) -> Ints:
    """Printed lists repeat the header, and the titles above it, on each page."""
    grid, header = table.grid, table.header_row
    is_like_a_ballot = all(is_mark(t) and topic_of(t) is not Topic.MARK for t in table.headers)
    # Where a mark repeats its candidate's name, a ballot that approves all repeats the header.
    has_echoes = len(grid.columns) > 1 and all(column.distinct <= 1 for column in grid.columns)
    if header < 0 or is_like_a_ballot or has_echoes:
        return NO_ROWS
    repeats = repeats_of(grid, header, table.rows)
    titles = np.flatnonzero(grid.cells_filled[:header])[-10:] if len(repeats) else NO_ROWS
    return np.concatenate([repeats, *(repeats_of(grid, title, table.rows) for title in titles)])


def total_labels(texts: list[str]) -> set[str]:
    """Among a column's different texts, in the order of their rows."""
    tried = texts
    if len(texts) > _MOST_TRIED:
        # Among a million ids, look closely only at the ends and at the usual words.
        tried = texts[:_ENDS_TRIED] + texts[-_ENDS_TRIED:]
        if _COMMON_TOTAL.search("\n".join(texts).lower()):
            tried += [text for text in texts if _COMMON_TOTAL.search(text.lower())]
    return {text for text in tried if not text.isdecimal() and labels_totals(text)}


def _labelled_totals(table: Table) -> Ints:
    """Rows with a label such as Total, and otherwise numbers."""
    found: set[int] = set()
    for column in table.grid.columns:
        if labels := total_labels(column.texts):
            found.update(table.rows_where(column, labels.__contains__)[-_MOST_TRIED:].tolist())
    return np.array([row for row in found if _is_sums(table.grid.row(row))], np.intp)


def _is_sums(cells: list[str]) -> bool:
    words = [text for text in cells if text and not is_number(text)]
    if any(mark_value(text) or is_time(text) or is_email(text) for text in words):
        return False
    return len(words) == 1 or len(words) == 2 <= sum(map(is_number, cells))


def _worded_rows(table: Table, position: int) -> Ints:
    """Where this column has the ballots' numbers, codes or times, the rows that have words."""
    column, topic = table.grid.columns[position], topic_of(table.headers[position])
    sample = column.as_texts(table.rows[:300]).tolist()
    is_label = topic in _LABEL_TOPICS if topic else len(set(sample)) == len(sample) > 2
    if not is_label or all(map(is_mark, sample)):
        return NO_ROWS
    form, uses = Counter(map(_form_of, sample)).most_common(1)[0]
    if "0" in form and 2 * uses > len(sample):
        usual = re.escape(form).replace("0", r"\d+")
    elif 2 * sum(" " not in text and _form_of(text) != text for text in sample) > len(sample):
        usual = r"[\w-]*"  # random codes
    else:
        return NO_ROWS

    def is_wording(text: str) -> bool:
        """And not an id such as 17b, or a stand-in for one such as Spoilt."""
        if _DIGITS.search(text):
            is_like_others = is_time(text) and text.count(" ") <= form.count(" ")
            return " " in text and not is_number(text) and not is_like_others
        return bool(text) and not mark_value(text) and topic_of(text) is not Topic.NOBODY

    # One search finds the few other texts among a million ids.
    others = re.findall(f"\0(?!{usual}(?:\0|$))([^\0]*)", "\0".join(column.texts))
    words = set(filter(is_wording, others[-_MOST_TRIED:])) - {table.headers[position]}
    return table.rows_where(column, words.__contains__) if words else NO_ROWS


def _form_of(label: str) -> str:
    """As "B-0" is of B-17 and B-204."""
    return _DIGITS.sub("0", label)


def _sort_by_labels(table: Table) -> None:
    """Headings, notes and totals have words where the ballots have something else."""
    grid = table.grid
    worded = _worded_rows(table, grid.first_column)
    first, last = np.setdiff1d(table.rows, worded, assume_unique=True)[[0, -1]]
    notes, sums = [], []
    for row in worded[-_MOST_TRIED:].tolist():
        label, *cells = filter(None, grid.row(row))
        is_summed = all(map(is_number, cells)) and not all(map(is_mark, cells))
        if not cells or ((last < table.totals) & (table.totals < row)).any():
            notes.append(row)
        elif row > last and (labels_totals(label) or is_summed):
            sums.append(row)
        elif not first < row < last and not _DIGITS.search(label):
            table.odd_row = row
    table.leave_out(NOTE_ROWS, np.array(notes, np.intp))
    table.take_for_totals(np.array(sums, np.intp))
    _sort_closing_rows(table, grid.columns[grid.first_column])


def _sort_closing_rows(table: Table, labels: Cells) -> None:
    """Lines such as "Counted by: A. Clerk" under the table, and a row that marks the winners."""
    grid, rows, count = table.grid, table.rows, 0
    while count < min(_MOST_NOTES, len(rows) - 1) and _is_prose(grid, labels, rows[-count - 1]):
        count += 1
    for start in range(len(rows) - count, len(rows)):
        row, last = int(rows[start]), rows[start - 1]
        above = labels.take(rows[:start][-300:])
        # Unless the label tells the voter, a ballot fills the cells that all others fill.
        lacks_cells = above.distinct < len(above) and grid.cells_filled[rows[:start]].min() > 1
        is_under_totals = ((last < table.totals) & (table.totals < row)).any()
        is_odd = _is_unlike(labels[row], above.sample, lacks_cells)
        if is_under_totals or all(map(is_value, above.sample)) or (is_odd and row > last + 1):
            table.leave_out(NOTE_ROWS, rows[start:])
            return
        if is_odd:
            table.odd_row = row
    label = labels[rows[-1]]
    is_result = re.fullmatch(WINNER_WORDS, plain_words(label)) and not is_mark(label)
    if is_result and label != labels[rows[0]] and grid.cells_filled[rows[-1]] > 1:
        table.odd_row = int(rows[-1])


def _is_prose(grid: Grid, labels: Cells, row: int) -> bool:
    text, *others = filter(None, grid.row(row))
    is_labelled = text.endswith(":") and len(others) == 1 and not is_mark(others[0])
    is_sentence = not others and " " in text and any(map(str.isalpha, text))
    return (is_labelled or is_sentence) and text == labels[row] and not is_value(text)


def _is_unlike(text: str, above: list[str], lacks_cells: bool) -> bool:
    """Whether its words are new, and it is longer than those or alone has a digit or a colon."""
    joined = "\n".join(above)
    words = set(filter(str.isalpha, plain_words(text).split()))
    is_new = 2 * len(words.intersection(" ".join(map(plain_words, above)).split())) < len(words)
    is_longer = text.count(" ") > max((other.count(" ") for other in above), default=0) + 1
    has_new_signs = any(re.search(s, text) and not re.search(s, joined) for s in (r"\d", ":"))
    return is_new and (is_longer or has_new_signs or lacks_cells)


def may_end_in_totals(table: Table) -> bool:
    """Whether the last row has only numbers, and some unlike those above it, or no id."""
    rows = table.rows
    words = sum(not is_number(text or "0") for text in table.grid.row(rows[-1]))
    if len(rows) < 3 or words > 1 or rows[-1] in _own_ballots(table):
        return False
    for column in table.grid.columns:
        last, above = column[rows[-1]], column.take(rows[-300:-1])
        if above.distinct == len(above) and (not last or is_number(above[0]) > is_number(last)):
            return True
        if above.distinct and is_number(last) and last not in above.texts:
            highest = max(any_number(text) or 0 for text in above.sample)
            is_far_higher = len(above) > 2 and (any_number(last) or 0) > 2 * highest
            if is_far_higher or all(map(is_mark, above.texts)):
                return True
    return False


def false_totals(table: Table, plan: Plan, unlabelled: int | None = None) -> Ints:
    """The ballots that were taken for totals. An `unlabelled` row is one unless it adds up."""
    found = []
    for row in table.totals.tolist():
        cells = table.grid.row(row)
        labelled = {plan.roles[i] for i, text in enumerate(cells) if labels_totals(text)}
        ids = [cells[position] for position in plan.having(Role.ID)]
        in_marks = all(is_mark(cells[position]) for position in plan.having(Role.CANDIDATE))
        has_id = any(map(_DIGITS.search, ids)) and Role.ID not in labelled
        if row == unlabelled:
            is_described = any(
                is_number(cells[i]) for role in _LABEL_ROLES for i in plan.having(role)
            )
            is_sums = plan.layout is Layout.MARKS and _adds_up(table, plan, row)
            is_ballot = (in_marks and is_described) or not is_sums
        elif Role.NAMES in labelled:
            is_ballot = row < table.rows[-1] or not _adds_up(table, plan, row)
        elif Role.PRECINCT in labelled and not ids:
            is_ballot = in_marks and _is_in_precinct(table, plan, row)
        else:
            is_ballot = in_marks and has_id
        found += [row] if is_ballot else []
    return np.array(found, np.intp)


def _is_in_precinct(table: Table, plan: Plan, row: int) -> bool:
    """A precinct may be called Total. Then its rows hold votes, and are not all sums."""
    grid, precincts = table.grid, table.grid.columns[plan.having(Role.PRECINCT)[0]]
    alike = [other for other in table.totals.tolist() if precincts[other] == precincts[row]]
    if precincts[row] in precincts.take(table.rows).texts:
        return True
    columns = [grid.columns[position] for position in plan.having(Role.CANDIDATE)]
    in_marks = all(is_mark(column[other]) for column in columns for other in alike)
    has_sums = columns or plan.having(Role.COUNT) or plan.having(Role.WEIGHT)
    return bool(has_sums) and in_marks and not all(_adds_up(table, plan, each) for each in alike)


def spans_of(ballots: Ints, totals: Ints, row: int) -> list[tuple[int, int]]:
    """Totals may be of all ballots, of those since the last totals, or of those up to the next."""
    bounds = [0, *np.searchsorted(ballots, totals).tolist(), len(ballots)]
    place = int(np.searchsorted(totals, row))
    start, middle, stop = bounds[place : place + 3]
    spans = dict.fromkeys([(0, len(ballots)), (start, middle), (middle, stop)])
    return [(start, stop) for start, stop in spans if start < stop]


def _adds_up(table: Table, plan: Plan, row: int) -> bool:
    """With or without the weights."""
    grid, weights = table.grid, (*plan.having(Role.COUNT), *plan.having(Role.WEIGHT))
    columns = [grid.columns[position] for position in plan.having(Role.CANDIDATE) or weights]
    stated = [cells[row] for cells in columns if cells[row]]
    if not stated or not all(map(is_number, stated)):
        return False
    factors = [np.ones(len(table.rows)), *(grid.columns[i].amounts()[table.rows] for i in weights)]
    return any(
        all(
            np.isclose(own[table.rows[start:stop]] @ factor[start:stop], own[row], rtol=1e-9)
            for own in map(Cells.amounts, columns)
        )
        for factor in factors
        for start, stop in spans_of(table.rows, table.totals, row)
    )
