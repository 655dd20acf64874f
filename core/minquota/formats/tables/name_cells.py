"""Reads cells that name candidates: the list, choices and long layouts."""

import re
from collections import Counter
from difflib import get_close_matches

import numpy as np

from minquota.arrays import Ints
from minquota.formats.limits import check_candidates
from minquota.formats.names import name_key, spelling_warning
from minquota.formats.numbers import whole_number
from minquota.formats.options import Layout, Role
from minquota.formats.reading import Reading
from minquota.formats.refusal import Refusal, listed, quoted
from minquota.formats.repeats import warn_of_repeated_marks
from minquota.formats.tables.cells import is_email
from minquota.formats.tables.lists import split_lists
from minquota.formats.tables.mark_cells import read_marks
from minquota.formats.tables.plan import Body, Plan
from minquota.formats.tables.words import Topic, plain_words, topic_of
from minquota.i18n import _
from minquota.marks import Marks

_MOST_COMPARED = 300
_ORDERED = re.compile(r"\b(1 ?st|first|pref|preference)\b")


def read_names(
    reading: Reading, body: Body, plan: Plan, ballot_of_row: Ints
) -> tuple[list[str], Marks]:
    """The candidates, in the order they first occur, and the marks of each ballot."""
    positions = plan.having(Role.NAMES)
    cells, kinds = distinct_cells(body, positions)

    def refuse(cause: str, cell: str) -> Refusal:
        entry, index = np.argwhere(kinds == cells.index(cell))[0].tolist()
        return body.refusal(cause, positions[index], entry)

    if plan.layout is Layout.LIST:
        lists = split_lists(reading, cells, refuse)
    else:
        lists = [[cell] if cell else [] for cell in cells]
    spellings = Counter(name for names in lists for name in names)
    numbers, names = _number_candidates(reading, list(spellings))
    for cell, parts in zip(cells, lists, strict=True) if len(numbers) < len(spellings) else ():
        if strays := [part for part in parts if part not in numbers]:
            message = _("{name} is none of the candidates given with --candidate.")
            raise refuse(message.format(name=quoted(strays[0])), cell)
    told = reading.options.candidates or reading.options.columns
    if not told and (address := next(filter(is_email, cells), None)):
        message = _(
            "This is an e-mail address, which must not reach a report as a candidate. "
            "If candidates are named so, give the column's role with --column."
        )
        raise refuse(message, address)

    counted = _counted_cells(reading, body, plan, kinds)
    entered = [[n for part in parts if (n := numbers[part]) >= 0] for parts in lists]
    each_cell = Marks.from_lists(entered).take(counted.ravel())
    ballot_of_cell = np.repeat(ballot_of_row, counted.shape[1])
    count = int(ballot_of_row.max()) + 1
    marks = Marks.from_pairs(count, ballot_of_cell[each_cell.rows()], each_cell.candidates)
    sizes = np.bincount(ballot_of_cell, np.array(list(map(len, entered)))[counted.ravel()], count)
    warn_of_repeated_marks(reading, int(np.count_nonzero(sizes != marks.sizes())))
    if not reading.options.candidates:
        _doubt_names(reading, names, np.bincount(marks.candidates, minlength=len(names)).tolist())
    return names, marks


def distinct_cells(body: Body, positions: list[int]) -> tuple[list[str], Ints]:
    """The texts in reading order, the empty one first, and for each cell which of them it is."""
    columns = [body.columns[position] for position in positions]
    first_seen: dict[str, tuple[int, int]] = {}
    for index, column in enumerate(columns):
        codes, rows = np.unique(column.codes, return_index=True)
        for code, row in zip(codes.tolist(), rows.tolist(), strict=True):
            text = column.texts[code]
            first_seen[text] = min(first_seen.get(text, (row, index)), (row, index))
    first_seen[""] = (-1, 0)
    cells = sorted(first_seen, key=first_seen.__getitem__)
    numbers = {text: number for number, text in enumerate(cells)}
    kinds = [np.array([numbers[t] for t in c.texts], np.int32)[c.codes] for c in columns]
    return cells, np.stack(kinds, axis=1)


def _counted_cells(reading: Reading, body: Body, plan: Plan, kinds: Ints) -> Ints:
    """Without the cells that are ranked too low, or marked as not approved."""
    headers = [body.headers[position] for position in plan.having(Role.NAMES)]
    ranked = any(topic_of(header) is Topic.RANK for header in headers)
    if ranked or (plan.layout is Layout.CHOICES and reading.options.approve_top):
        places = [whole_number("".join(filter(str.isdecimal, header))) or 0 for header in headers]
        order = np.argsort(places, kind="stable") if all(places) else np.arange(len(headers))
        kinds = kinds[:, order[: reading.top_ranks()]]
    elif len(headers) > 1 and any(_ORDERED.search(plain_words(header)) for header in headers):
        reading.graded = True
        message = _(
            "Every choice counts as an approval, whatever its place. "
            "To count only the first ones, use --approve-top N."
        )
        reading.doubt(message)
    for position in plan.having(Role.MARK):
        kinds = kinds * read_marks(reading, body, [position])
    return kinds


def _number_candidates(reading: Reading, spellings: list[str]) -> tuple[dict[str, int], list[str]]:
    """Each spelling's candidate, or -1 for nobody. One not among those given has no entry."""
    given = reading.options.candidates
    nobody = {*map(name_key, reading.options.no_marks), "", "-", "–", "—"}
    merged = {name_key(spelling) for spelling, _name in reading.options.merge}
    by_key: dict[str, list[str]] = {}
    for spelling in dict.fromkeys((*given, *spellings)):
        key = _candidate_key(spelling)
        if spelling in given or (
            key not in nobody and (not given or key in by_key or key in merged)
        ):
            by_key.setdefault(key, []).append(spelling)
            check_candidates(len(by_key))
    for first, *others in by_key.values():
        if others:
            reading.warnings.append(spelling_warning(others, first))
    positions = {key: number for number, key in enumerate(by_key)}
    keys = {spelling: _candidate_key(spelling) for spelling in spellings}
    numbers = {
        s: positions.get(key, -1) for s, key in keys.items() if key in by_key or key in nobody
    }
    if dropped := [quoted(spelling) for spelling, number in numbers.items() if number < 0]:
        reading.warn(_("These are read as no candidate: {texts}."), texts=listed(dropped))
    return numbers, [" ".join(first.split()) for first, *_others in by_key.values()]


def _candidate_key(spelling: str) -> str:
    # A column of numbers with gaps comes out of some programs as 17.0.
    return name_key(re.sub(r"^(\d+)\.0$", r"\1", spelling))


def _doubt_names(reading: Reading, names: list[str], approvals: list[int]) -> None:
    merged = {name_key(name) for pair in reading.options.merge for name in pair}
    if odd := [name for name in names if topic_of(name) is Topic.NOBODY or name == "0"]:
        message = _("These are read as candidates: {names}. If one means nobody, use --no-mark.")
        reading.doubt(message, names=listed(map(quoted, odd)))
    if len(names) > _MOST_COMPARED:
        return
    plain = [" ".join(sorted(plain_words(name).split())) for name in names]
    for number, name in enumerate(names):
        if name_key(name) in merged or len(name) < 4 or any(map(str.isdecimal, name)):
            continue
        commoner = {
            plain[other]: names[other]
            for other in range(len(names))
            if approvals[other] >= 3 * approvals[number] > 0
            or (other < number and plain[other] == plain[number])
        }
        for match in get_close_matches(plain[number], commoner, 1, 0.85):
            message = _("{name} may be a misspelling of {other}. If so, join them with --merge.")
            reading.doubt(message, name=quoted(name), other=quoted(commoner[match]))
