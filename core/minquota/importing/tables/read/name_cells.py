"""Reads cells that name candidates: the list, choices and long layouts."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minquota.importing.cells import is_email, is_mark
from minquota.importing.grid import Body, Plan
from minquota.importing.numbers import whole_number
from minquota.importing.options import Layout, Role
from minquota.importing.points import Grades, with_grades
from minquota.importing.reading import OVERVOTED_BALLOTS, REPEATED_MARKS, Reading
from minquota.importing.refusal import Refusal, check_candidates, roles
from minquota.importing.spellings import Spellings, candidate_key
from minquota.importing.tables.builder import Numbering
from minquota.importing.tables.read.lists import Splitter, list_splitter, split_at, split_further
from minquota.importing.tables.read.mark_cells import read_grades, read_marks
from minquota.importing.words import Topic, is_no_vote, plain_words, topic_of
from minquota.model.arrays import Bools, Ints
from minquota.model.marks import Marks
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

NOT_A_GIVEN_CANDIDATE = NoticeKind(
    "not-a-given-candidate",
    "{name:quoted} is none of the candidates that were given.",
    remedies=(Remedy("candidates"), Remedy("no_marks", ("{name}",))),
)
ADDRESS_AS_CANDIDATE = NoticeKind(
    "address-as-candidate",
    "This is an e-mail address, which must not reach a report as a candidate. "
    "If candidates are named so, say that this column holds names.",
    remedies=roles("names"),
)
MARKS_IN_ONE_CELL = NoticeKind(
    "marks-in-one-cell",
    "This looks like a row of marks, not like names. Give each candidate a column, as Text to "
    "Columns does. If these are names, say so.",
    remedies=roles("names"),
)
EVERY_CHOICE_COUNTS = NoticeKind(
    "every-choice-counts",
    "Every choice counts as an approval, whatever its place.",
    remedies=(Remedy("approve_top"),),
)
READ_AS_NOBODY = NoticeKind(
    "read-as-nobody", "These are read as no candidate: {texts:quoted-list}."
)
NAME_OR_NO_VOTE = NoticeKind(
    "name-or-no-vote",
    "{name:quoted} may be a candidate, or stand for a blank ballot. Say that it is no mark, or "
    "list the candidates.",
    remedies=(Remedy("no_marks", ("{name}",)), Remedy("candidates")),
)

_BLANK_OR_SURNAME = ("Blank", "Blanc", "Blanco", "Leer")
# What programs write for a missing value.
_MISSING = ("NULL", "null", "\\N", "NaN", "nan", "<NA>", "#N/A", "undefined")
_NOBODY, _OVERVOTE = -1, -2  # in place of a candidate's number
_BATCH = 500
_MOST_SPELLINGS = 30_000  # Marks numbers them in 16 bits
_ORDERED = re.compile(r"\b(1 ?st|first|pref|preference)\b")


def read_names(
    reading: Reading, body: Body, plan: Plan, ballot_of_row: Ints
) -> tuple[list[str], Marks]:
    """The candidates, in the order they first occur, and the marks of each ballot."""
    positions = plan.having(Role.NAMES)
    cells, kinds = distinct_cells(body, positions)

    def refuse(kind: NoticeKind, name: str, cell: str) -> Refusal:
        entry, index = np.argwhere(kinds == cells.index(cell))[0].tolist()
        cause = body.about(kind, positions[index], name=excerpt(name))
        return body.refusal(cause, positions[index], entry)

    options, is_told = reading.options, reading.options.candidates or reading.options.columns
    is_known = plan.between_names and not (options.list_separator or options.candidates)
    is_guessed = plan.layout is Layout.LIST and not is_known
    if is_guessed:
        split = list_splitter(reading, cells, refuse)
    else:
        split = partial(split_at, re.compile(plan.between_names or "(?!)"))  # or nowhere
    spellings, spelt = _spellings(reading, cells, split)
    meanings = split_further(reading, spellings) if is_guessed else [[text] for text in spellings]
    given = options.candidates or plan.candidates
    numbers, names = _number_candidates(reading, given, list(dict.fromkeys(chain(*meanings))))
    for name in chain(*meanings):
        if name not in numbers:
            kind = NOT_A_GIVEN_CANDIDATE
        elif is_told or numbers[name] < 0:
            continue
        elif name in (*_BLANK_OR_SURNAME, *_MISSING) and not options.earlier_release:
            kind = NAME_OR_NO_VOTE
        elif is_email(name):
            kind = ADDRESS_AS_CANDIDATE
        else:
            continue
        raise refuse(kind, name, next((cell for cell in cells if name in split(cell)), cells[-1]))

    meant = Marks.from_lists((numbers[n] for n in own if numbers[n] >= 0) for own in meanings)
    # From each ballot to its cells, from there to their spellings, and on to the candidates.
    in_cells = spelt.take(kinds.ravel())
    are_rankings = plan.layout is Layout.LIST and _are_rankings(spellings, spelt)
    counted, grades = _counted(reading, body, plan, in_cells, are_rankings)
    ballot_of_entry = np.repeat(ballot_of_row, len(positions))[in_cells.rows()]
    overvotes = [n for n, text in enumerate(spellings) if numbers.get(text) == _OVERVOTE]
    overvoted = np.unique(ballot_of_entry[counted & np.isin(in_cells.candidates, overvotes)])
    if len(overvoted):
        reading.overvoted = len(overvoted)
        reading.warn(OVERVOTED_BALLOTS(count=len(overvoted)))
    entered = meant.take(in_cells.candidates)
    entries = entered.rows()
    ballots = ballot_of_entry[entries]
    valid = ~np.isin(ballots, overvoted)
    kept = valid & counted[entries]
    marks = Marks.from_pairs(int(ballot_of_row.max()) + 1, ballots[kept], entered.candidates[kept])
    repeating = np.flatnonzero(np.bincount(ballots[kept], minlength=len(marks)) != marks.sizes())
    if len(repeating) and not is_told and all(is_mark(name.strip("'")) for name in names):
        cause = body.about(MARKS_IN_ONE_CELL, positions[0])
        raise body.refusal(cause, positions[0], int((ballot_of_row == repeating[0]).argmax()))
    reading.warn_of(REPEATED_MARKS, len(repeating))
    reading.by_first_mention = not given
    if grades is not None and reading.options.keep_points:
        kept = valid & (grades[entries] != 0)
        own = Grades(ballots[kept], entered.candidates[kept], grades[entries][kept])
        marks = with_grades(reading, marks, own)
    return names, marks


def distinct_cells(body: Body, positions: list[int]) -> tuple[list[str], Ints]:
    """The texts in reading order, the empty one first, and for each cell which of them it is."""
    columns = [body.columns[position] for position in positions]
    numbers = Numbering({"": 0})
    kinds = np.stack([numbers.of(column.texts)[column.codes] for column in columns], axis=1)
    _kinds, first = np.unique(np.append(0, kinds), return_index=True)
    order, texts = np.argsort(first), list(numbers)
    return [texts[kind] for kind in order.tolist()], np.argsort(order)[kinds]


def _spellings(reading: Reading, cells: list[str], split: Splitter) -> tuple[list[str], Marks]:
    """The different spellings, and which of them each cell holds, repeats included."""
    numbers, parts = Numbering(), []
    for start in range(0, len(cells), _BATCH):
        reading.task.check()
        lists = list(map(split, cells[start : start + _BATCH]))
        found = numbers.of(list(chain.from_iterable(lists)))
        if len(numbers) > _MOST_SPELLINGS:
            check_candidates(len(numbers))
        parts.append(Marks.from_sizes(list(map(len, lists)), found))
    return list(numbers), Marks.joined(parts)


def _counted(
    reading: Reading, body: Body, plan: Plan, in_cells: Marks, are_rankings: bool
) -> tuple[Bools, NDArray[Any] | None]:
    """For each name in each cell, whether it is approved, and its rank or score if it has one."""
    options, grades = reading.options, None
    headers = [body.headers[position] for position in plan.having(Role.NAMES)]
    cell_of_entry = in_cells.rows()
    counted = np.ones(len(cell_of_entry), bool)
    ranked = any(topic_of(header) is Topic.RANK for header in headers)
    if ranked or (plan.layout is Layout.CHOICES and (options.approve_top or options.keep_points)):
        places = [whole_number("".join(filter(str.isdecimal, header))) or 0 for header in headers]
        order = np.argsort(places, kind="stable") if all(places) else np.arange(len(headers))
        grades = (np.argsort(order) + 1)[cell_of_entry % len(headers)]
    elif are_rankings and not options.earlier_release:
        grades = np.arange(len(cell_of_entry)) - in_cells.starts[cell_of_entry] + 1
    elif len(headers) > 1 and any(_ORDERED.search(plain_words(header)) for header in headers):
        reading.graded = True
        reading.doubt(EVERY_CHOICE_COUNTS())
    if grades is not None:
        counted = grades <= min(reading.top_ranks(), 2**31)
    for position in plan.having(Role.MARK):
        row_of_entry = cell_of_entry // len(headers)
        counted &= read_marks(reading, body, [position])[row_of_entry, 0]
        if reading.graded and options.keep_points:
            grades = read_grades(reading, body, [position])[row_of_entry, 0]
    return counted, grades


def _are_rankings(spellings: list[str], spelt: Marks) -> bool:
    """Whether the different cells all list everybody, and so differ only in their order."""
    named = Numbering().of(list(map(candidate_key, spellings)))[spelt.candidates]
    sizes, everybody = spelt.sizes(), int(named.max(initial=0)) + 1
    filled = np.flatnonzero(sizes)
    if len(filled) < 2 or (sizes[filled] != everybody).any():
        return False
    orders = named.reshape(-1, everybody)
    return bool((orders != orders[0]).any() and (np.sort(orders) == np.arange(everybody)).all())


def _number_candidates(
    reading: Reading, given: tuple[str, ...], spellings: list[str]
) -> tuple[dict[str, int], list[str]]:
    """Each spelling's candidate, or less than 0 for nobody. One that was not given is absent."""
    nobody = {*map(name_key, reading.options.no_marks), "", "-", "–", "—"}
    no_votes = no_votes_among(reading, spellings).difference(given)
    nobody |= set(map(name_key, no_votes))
    merged = {candidate_key(spelling) for spelling, _name in reading.options.merge}
    keys = {spelling: candidate_key(spelling) for spelling in (*given, *spellings)}
    # A full stop after a name makes no other candidate, unless the user has merged it.
    known = set() if given or reading.options.earlier_release else set(keys.values())
    stopped = {f"{key}." for key in known} - merged
    keys |= {spelling: key[:-1] for spelling, key in keys.items() if key in stopped}
    numbering, numbers, given_keys = Spellings(reading), {}, {keys[name] for name in given}
    for spelling, key in keys.items():
        if key in nobody and key not in given_keys:
            is_overvote = spelling in no_votes and key.startswith("over")
            numbers[spelling] = _OVERVOTE if is_overvote else _NOBODY
        elif not given or key in given_keys or key in merged:
            numbers[spelling] = numbering.number(spelling, key)
    names = [" ".join(name.split()) for name in numbering.names()]
    if dropped := [spelling for spelling, number in numbers.items() if number < 0]:
        reading.warn(READ_AS_NOBODY(texts=shortlist(dropped)))
    return numbers, names


def no_votes_among(reading: Reading, texts: Iterable[str]) -> set[str]:
    """The words for no mark, such as "undervote", but for those that the user has settled."""
    options = reading.options
    settled = set(map(name_key, (*options.candidates, *options.no_marks)))
    unsettled = {text for text in texts if name_key(text) not in settled} - set(_BLANK_OR_SURNAME)
    return set() if options.earlier_release else set(filter(is_no_vote, unsettled))
