"""Doodle, Framadate and Nextcloud Polls: a row for each participant, under rows of headers."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from minquota.importing.cells import is_mark, is_number, mark_key
from minquota.importing.contests import Question
from minquota.importing.grid import Grid
from minquota.importing.options import Layout
from minquota.importing.tables.table import MAYBE, UNANSWERED, Table, usual_mark
from minquota.importing.words import Topic, plain_words, topic_of

ANSWERS = {
    r"\((ok|yes|ja|oui|s[ií]|tak|x|✓|✔)\)|if[ -]?need[ -]?be|if (needed|necessary)|under reserve|"
    "maybe|si (n[eé]cessaire|besoin|es necesario)|sous r[eé]serve|unter vorbehalt|vielleicht|"
    "(wenn|falls) (nötig|notwendig|es sein muss)|en caso de ser necesario|se necess[aá]rio|"
    "indien nodig": MAYBE,
    r"\?|unkown|unknown|inconnu|unbekannt": UNANSWERED,  # the second is Framadate's own spelling
    "ok": "yes",
}
_ADDRESS = re.compile(r"https?://\S+|(www\.)?doodle\.com/\S+", re.I)
_TITLE = re.compile(r"""\w+ ?:? ["“„«] ?(.*?) ?["”“»]""")  # as in Poll "Board"
_COUNT = re.compile(r"\d+(:\d+){0,2}")  # yes, or yes : if need be : no
_COMMENTS = re.compile("comments|commentaires|kommentare|comentarios|commenti|opmerkingen", re.I)
_EMAIL_HEADER = re.compile("e ?mail( address| adresse)?|courriel")
_MOST_HEADER_ROWS = 3


def nextcloud(table: Table) -> bool:
    """Only its own three signs fill the table."""
    grid, options = table.grid, tuple(position for position in table.free_columns() if position)
    table.questions = [Question("", Layout.MARKS, options)]
    table.title = grid.columns[0][0] if table.header_row else ""
    signs = {mark_key(text) for i in options for text in grid.columns[i].take(table.rows).sample}
    return bool(signs) and signs <= table.marks.keys()


def doodle_header(grid: Grid) -> Table | None:
    """The export has its title and address on top."""
    lines = list(takewhile(lambda line: not any(line[1][1:]), grid.top_rows))
    titles = [found[1] for _row, cells in lines if (found := _TITLE.fullmatch(cells[0]))]
    for row, (text, *_empty) in lines:
        if _ADDRESS.fullmatch(text) and (titles or "doodle" in text.lower()):
            table = _schedule_under(grid, row)
            return table and replace(table, title=titles[0] if titles else "")
    return None


def framadate_header(grid: Grid) -> Table | None:
    """It has an empty corner. Its dates, or its words for answers, tell it from a typed table."""
    top = next((row for row, cells in grid.top_rows if any(cells[1:])), None)
    if top is None or grid.columns[0][top]:
        return None
    early = [grid.row(row) for row in grid.rows_under(top - 1)[:20].tolist()]
    answers = (set(cells[1:]) - {""} for cells in early if cells[0] and not is_number(cells[0]))
    words = set().union(*(texts for texts in answers if not all(map(_COUNT.fullmatch, texts))))
    if not words or not all(_is_answer(text) and len(text) > 1 for text in words - {"?"}):
        return None
    table = _schedule_under(grid, top - 1)
    if table and table.header_row > top:
        has_dates = any(all(re.search(r"\d", t) for t in cells if t) for cells in early[:2])
        return table if has_dates else None
    ends_in_comma = not grid.columns[-1].distinct
    return table if ends_in_comma or not all(map(is_mark, words)) else None


def _schedule_under(grid: Grid, above: int) -> Table | None:
    """A month or day is written once, over all of its columns: "May 2026, Mon 4, 6 PM"."""
    # A place or a description may stand between the address and the table.
    rows = [row for row in grid.rows_under(above)[:50].tolist() if any(grid.row(row)[1:])]
    levels: list[list[str]] = []
    for cells in map(grid.row, rows[:_MOST_HEADER_ROWS]):
        is_participant = cells[0] and topic_of(cells[0]) not in (Topic.PERSON, Topic.VOTER)
        if is_participant or all(map(_is_answer, cells[1:])):
            break
        levels.append(cells)
    if not any(text for cells in levels for text in cells[1:]):
        return None
    headers, spanning = [""], [""] * len(levels)
    for texts in list(zip(*levels, strict=True))[1:]:
        # A cell starts a new span in its own row and in the rows below it.
        level = next((level for level, text in enumerate(texts) if text), None)
        if level is not None:
            spanning[level:] = texts[level:]
        is_personal = any(_EMAIL_HEADER.fullmatch(plain_words(text)) for text in texts)
        headers.append("" if level is None or is_personal else ", ".join(filter(None, spanning)))
    table = Table.under(grid, rows[len(levels) - 1], headers)
    # Under the participants come a row of counts, and the comments.
    counts = [grid.columns[position].where(_COUNT.fullmatch) for position in table.free_columns()]
    is_counts = np.all([grid.cells_filled > 0, *counts], axis=0)
    is_foot = is_counts | (grid.columns[0].where(_COMMENTS.fullmatch) & (grid.cells_filled == 1))
    for row in table.rows[is_foot[table.rows]][:1]:
        table.rows, table.totals = table.rows[table.rows < row], np.extract(is_counts[row], row)
    return table


def _is_answer(text: str) -> bool:
    usual = usual_mark(ANSWERS, text)
    return usual == MAYBE or (is_mark(usual) and not is_number(usual))
