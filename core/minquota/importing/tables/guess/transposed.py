"""Tables that have a row for each candidate, and a column for each ballot."""

import re
from dataclasses import replace

from minquota.importing.cells import is_email, is_time, is_value
from minquota.importing.grid import Grid
from minquota.importing.options import Layout
from minquota.importing.refusal import check_candidates
from minquota.importing.tables.builder import grid_of
from minquota.importing.tables.table import Table
from minquota.importing.words import IN_GRID, Topic, is_total_label, plain_words, topic_of
from minquota.model.contest import MAX_CANDIDATES

_NUMBERED = re.compile(r"(\D*?) ?#? ?\d+")
_BALLOT = re.compile(
    r"(ballot|voter|paper|ballot paper|respondent|member|(stimm)?zettel|wahler|bulletin|electeur|"
    r"votant|karta|wyborca)( (no|nr|id))?"
)
_MAYBE_BALLOT = re.compile(r"|[bvr]|vote|no|nr")
_ROWS_JUDGED = 25


def orientation(table: Table) -> Layout | None:
    """TRANSPOSED or MARKS, or None if it is unclear. Ballots are numbered, and candidates named."""
    headers, first, count = table.headers, table.grid.first_column, len(table.rows)
    if (
        table.header_row < 0
        or any(map(IN_GRID.fullmatch, headers))
        or not 0 < count <= MAX_CANDIDATES
    ):
        return Layout.MARKS
    stems = []  # of the headers over values
    for position in range(first + 1, len(headers)):
        cells = [t for t in table.grid.columns[position].as_texts(table.rows[:_ROWS_JUDGED]) if t]
        is_name = headers[position] and topic_of(headers[position]) in (None, Topic.CHOICE)
        if is_name and 2 * sum(map(is_value, cells)) >= len(cells) > 0:
            numbered = _NUMBERED.fullmatch(plain_words(headers[position]))
            stems.append(numbered[1] if numbered else "names")
    if len(stems) < 2:
        return Layout.MARKS

    corner, labels, names_down = topic_of(headers[first]), _labels(table), starts_with_names(table)
    ballots_across = all(map(_BALLOT.fullmatch, stems))
    numbers_across = all(map(_MAYBE_BALLOT.fullmatch, stems))
    candidates_down = corner is Topic.CANDIDATE or all(topic_of(t) is Topic.CHOICE for t in labels)
    if ballots_across and (names_down or corner is Topic.CANDIDATE):
        return Layout.TRANSPOSED
    if candidates_down and names_down:
        return Layout.TRANSPOSED if numbers_across else None
    # Named voters and numbered candidates look the same, but voters are usually the more.
    # So do names along both edges, unless the corner says that the rows are voters.
    names_across = set(stems) == {"names"} and corner in (None, Topic.PERSON)
    are_more = (numbers_across and len(stems) >= count) or (names_across and len(stems) > count)
    people_down = names_down and not any(map(is_numbered, labels))
    return None if (ballots_across and not corner) or (people_down and are_more) else Layout.MARKS


def is_numbered(label: str) -> bool:
    """As 17 and Ballot 17 are."""
    return bool(_NUMBERED.fullmatch(plain_words(label)))


def _labels(table: Table) -> list[str]:
    texts = table.grid.columns[table.grid.first_column].as_texts(table.rows[:_ROWS_JUDGED])
    return [text for text in texts if text and not is_total_label(text)]


def starts_with_names(table: Table) -> bool:
    """Whether its rows could be the candidates'."""
    labels = _labels(table)
    is_unfit = any(is_value(text) or is_time(text) or is_email(text) for text in labels)
    return len(set(labels)) == len(labels) > 0 and not is_unfit


def turned(grid: Grid, top: int, has_header: bool) -> Grid:
    """From row `top` on, with a row for each ballot, and without the margins."""
    rows = grid.rows_under(top - 1)
    check_candidates(len(rows) - 1)
    lines = [column.as_texts(rows).tolist() for column in grid.columns[grid.first_column :]]
    if has_header:
        lines[0][0] = "Voter"  # whatever the corner said, it now heads the ballots' labels
    return replace(grid_of(lines), separator=grid.separator, sheet=grid.sheet)
