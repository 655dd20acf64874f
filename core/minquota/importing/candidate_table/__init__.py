"""A table with a row for each candidate. A filled cell of it overrules the ballot file."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import TypeVar

from minquota.importing.candidate_table.table import CandidateTable, load_grid, role_of, table_in
from minquota.importing.cells import CROSSES, TICKS, mark_key, mark_value
from minquota.importing.containers.ballot_file import BallotFile, blaming
from minquota.importing.costs import COSTS_IGNORED, OneCurrency
from minquota.importing.grid import Grid
from minquota.importing.numbers import typed_count
from minquota.importing.options import ReadOptions, Role
from minquota.importing.reading import Reading
from minquota.importing.refusal import IN_FILE, Refusal
from minquota.importing.spellings import candidate_key
from minquota.importing.tables.read.rows import compare_totals
from minquota.importing.words import may_scale_costs, plain_words, scale_in, words_of
from minquota.model.contest import Candidate, Contest, Source
from minquota.model.feasibility import doubt_costs
from minquota.model.money import NOT_MONEY, is_currency
from minquota.model.names import distinct_names
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.task import Task

NAME_MISSING = NoticeKind("candidates-name-missing", "This row names no candidate.")
UNMATCHED = NoticeKind(
    "candidates-unmatched",
    "The table does not match the ballots. Only in the table: {rows:quoted-list}. Only on the "
    "ballots: {names:quoted-list}.",
)
NAME_AMBIGUOUS = NoticeKind(
    "candidates-name-ambiguous",
    "{name:quoted} could be any of {choices:quoted-list}. Write one of those.",
)
CANDIDATE_TWICE = NoticeKind("candidates-twice", "{name:quoted} is already in row {row}.")
ROWS_LEFT_OUT = NoticeKind(
    "candidates-rows-left-out",
    "These are not on the ballots, and are left out: {names:quoted-list}.",
)
ADDED_WITHOUT_VOTES = NoticeKind(
    "candidates-added", "No ballot names these, so they have no votes: {names:quoted-list}."
)
WHICH_COST_UNIT = NoticeKind(
    "candidates-which-cost-unit",
    "The word {word:quoted} might change what the amounts mean. Say whether the costs are written "
    "out in full, or in thousands or millions.",
    remedies=tuple(Remedy("cost_unit", (unit,)) for unit in ("1", "1000", "1000000")),
)
ABOUT_CANDIDATE = NoticeKind(
    "candidates-about", "The entry for {name:quoted} cannot be used. {cause}"
)
NEITHER_YES_NOR_NO = NoticeKind(
    "candidates-neither-yes-nor-no", "{text:quoted} is neither yes nor no."
)
ELECTED_AND_WITHDRAWN = NoticeKind(
    "candidates-elected-and-withdrawn", "{name:quoted} cannot be both elected and withdrawn."
)
COSTS_DO_NOT_ADD_UP = NoticeKind(
    "candidates-costs-do-not-add-up",
    "The costs add up to {found:,}, and not to this total of {stated:,}. Correct the one or the "
    "other, or remove the total.",
)
COSTS_MISSING = NoticeKind("candidates-costs-missing", "No cost is given for {names:quoted-list}.")
COSTS_REPLACED = NoticeKind(
    "candidates-costs-replaced", "It replaces the ballot file’s costs of {names:quoted-list}."
)
GROUPS_REPLACED = NoticeKind(
    "candidates-groups-replaced", "It replaces the ballot file’s groups of {names:quoted-list}."
)
DECLARED_REPLACED = NoticeKind(
    "candidates-declared-replaced", "It replaces the ballot file’s declared result."
)
WITHDRAWN = NoticeKind(
    "candidates-withdrawn",
    "These candidates have withdrawn, and are left out of the count: {names:quoted-list}.",
)
ALL_WINNERS = NoticeKind(
    "candidates-all-winners",
    "It gives every candidate as a winner. Check that the column does not mean “on the ballot”.",
)

_FORMAT = "Candidate table"  # reports and projects store it, so it never changes
_NEGATION = re.compile("^(not|nie|nicht|non) ?")
_MOST_LISTED = 40
Value = TypeVar("Value")


def is_candidate_table(source: Source) -> bool:
    """Whether this source is a candidate table, and not a file of ballots."""
    return source.format == _FORMAT


def split_groups(text: str) -> tuple[str, ...]:
    """Semicolons, bars or line breaks separate groups; where there are none, commas do."""
    return distinct_names(re.split("[;|\n]" if re.search("[;|\n]", text) else ",", text))


def with_candidate_table(
    contest: Contest, path: Path, task: Task | None = None, options: ReadOptions | None = None
) -> Contest:
    """With the details in this CSV file or workbook, which becomes one of its sources."""
    reading = Reading(BallotFile(path), options or ReadOptions(), task or Task())
    return read_candidate_table(contest, reading)


def read_candidate_table(contest: Contest, reading: Reading) -> Contest:
    reading.is_candidate_table = reading.refused = True  # until it is read
    with blaming(file := reading.file):
        changed = _Details(contest, reading, load_grid(reading)).applied()
        options = replace(reading.options, earlier_release=False)
        record = options.to_json() if options.chosen() else {}
        source = Source(file.name, file.digest, 0, _FORMAT, tuple(reading.description), record)
    reading.refused = False
    warnings = [*contest.notices, *(IN_FILE(file=file.name, cause=w) for w in reading.warnings)]
    remedies = {remedy for notice in contest.notices for remedy in notice.remedies}
    if changed.has_costs and remedies.isdisjoint(COSTS_IGNORED.remedies):
        warnings.append(COSTS_IGNORED())
    return replace(changed, notices=tuple(warnings), sources=(*contest.sources, source))


def with_pasted_table(contest: Contest, grid: Grid) -> Contest:
    """The same, with no record of where the cells came from."""
    changed = _Details(contest, reading := Reading(BallotFile(Path())), grid).applied()
    return replace(changed, notices=(*contest.notices, *reading.warnings))


def _matched(
    reading: Reading, contest: Contest, table: CandidateTable
) -> tuple[Contest, dict[int, int]]:
    """The contest with the table's titles, and the row for each candidate's position."""
    by_name: dict[str, set[int]] = defaultdict(set)
    by_number: dict[str, set[int]] = defaultdict(set)
    candidates, labels = list(contest.candidates), contest.labels
    for position, candidate in enumerate(candidates):
        by_name[candidate_key(candidate.name)].add(position)
        by_name[candidate_key(labels[position])].add(position)
        by_number[candidate_key(candidate.id or candidate.name)].add(position)
    rows: dict[int, int] = {}
    unmatched: dict[int, Candidate] = {}
    for row in table.rows:
        titles, numbers = (table.texts(role, row) or [""] for role in (Role.TITLE, Role.NUMBER))
        title = next((each for each in titles if candidate_key(each) in by_name), titles[0])
        if not (number := numbers[0]) and not title:
            raise Refusal(NAME_MISSING(), row=row + 1)
        named = by_name.get(candidate_key(title), set())
        found = _meant(contest, title, number, named, by_number[candidate_key(number or title)])
        if len(found) > 1:
            choices = shortlist(labels[position] for position in found)
            raise Refusal(NAME_AMBIGUOUS(name=title or number, choices=choices), row=row + 1)
        if not found:
            unmatched[row] = Candidate(title or number, number)
        elif (earlier := rows.setdefault(found[0], row)) != row:
            raise Refusal(CANDIDATE_TWICE(name=labels[found[0]], row=earlier + 1), row=row + 1)
        elif title and number and not named and not reading.options.earlier_release:
            candidates[found[0]] = replace(candidates[found[0]], name=title, id=number)

    names = shortlist((candidate.name for candidate in unmatched.values()), _MOST_LISTED)
    if unmatched and (rest := [label for p, label in enumerate(labels) if p not in rows]):
        nearest_first = difflib.get_close_matches(str(names[0]), rest, len(rest), cutoff=0)
        cause = UNMATCHED(rows=names, names=shortlist(nearest_first, _MOST_LISTED))
        raise Refusal(cause, row=min(unmatched) + 1)
    was_sorted = any("alphabetical" in source.options for source in contest.sources)
    if unmatched and (contest.order_is_arbitrary or was_sorted):  # ballots name only the marked
        reading.doubt(ADDED_WITHOUT_VOTES(names=names))
        rows |= dict(enumerate(unmatched, len(candidates)))
        candidates += unmatched.values()
    elif unmatched:
        reading.doubt(ROWS_LEFT_OUT(names=names))
    return replace(contest, candidates=tuple(candidates)), rows


def _meant(
    contest: Contest, title: str, number: str, named: set[int], numbered: set[int]
) -> list[int]:
    """Finds a row's candidate by title. The number decides between namesakes or nameless ones."""
    if len(named) > 1:
        exact = {position for position in named if contest.labels[position] == title}
        return sorted((named & numbered) or exact or named)
    if title and number:
        numbered = {p for p in numbered if candidate_key(contest.names[p]) == candidate_key(number)}
    return sorted(named or numbered)


class _Details:
    """What the table says of the contest's candidates."""

    def __init__(self, contest: Contest, reading: Reading, grid: Grid) -> None:
        self.reading, self.table = reading, table_in(reading, grid, contest.names)
        self.old, self.rows = _matched(reading, contest, self.table)
        self.money = OneCurrency(contest.currency)

    def applied(self) -> Contest:
        old, costs = self.old, self._costs()
        groups: dict[int, list[str]] = defaultdict(list)
        for role, split in ((Role.GROUPS, split_groups), (Role.DISTRICT, lambda text: (text,))):
            for position, names in self._read(role, split):
                groups[position] += names
        elected, withdrawn = self._answers(Role.WINNER), self._answers(Role.WITHDRAWN)
        for both in (p for p in self.rows if elected.get(p) and withdrawn.get(p)):
            raise Refusal(ELECTED_AND_WITHDRAWN(name=old.labels[both]), row=self.rows[both] + 1)
        candidates = tuple(
            replace(
                candidate,
                cost=costs.get(position, candidate.cost),
                groups=distinct_names(groups.get(position, candidate.groups)),
                withdrawn=withdrawn.get(position, candidate.withdrawn),
            )
            for position, candidate in enumerate(old.candidates)
        )
        new = replace(old, candidates=candidates, currency=self.money.currency)
        if elected:
            declared = tuple(sorted(position for position, wins in elected.items() if wins))
            # Seats that were only the size of the declared result follow it.
            seats = len(declared) if declared and old.seats == len(old.declared) else old.seats
            otherwise = tuple(position for position in old.funded_otherwise if position in declared)
            if len(declared) == len(candidates) > 2 and not self.reading.options.earlier_release:
                self.reading.doubt(ALL_WINNERS())
            new = replace(new, declared=declared, seats=seats, funded_otherwise=otherwise)
        self.reading.warnings += _changes(old, new)
        self._check(new)
        return new

    def _check(self, new: Contest) -> None:
        reading, tally = self.reading, new.tally
        if {Role.COST, Role.BRACKETED_COST} & set(self.table.plan.roles) and not new.has_costs:
            names = (new.labels[p] for p in new.standing if new.candidates[p].cost is None)
            reading.warn(COSTS_MISSING(names=shortlist(names)))
        stated = dict(self._read(Role.VOTES, str))
        votes = [stated.get(position, "") for position in range(len(new.candidates))]
        # Where ballots give points, the column may add up those or count the voters.
        is_of_points = all(typed_count(text) == tally.points[p] for p, text in stated.items())
        totals = tally.points if is_of_points else tally.approvals
        compare_totals(reading, new.labels, totals, votes)
        doubt = new.budget and doubt_costs(new, new.budget)
        if doubt and not reading.options.earlier_release:
            reading.doubt(doubt)

    def _read(self, role: Role, read: Callable[[str], Value]) -> Iterator[tuple[int, Value]]:
        """The position and the value for each filled cell with this role."""
        grid, plan = self.table.grid, self.table.plan
        for column, (position, row) in product(plan.having(role), self.rows.items()):
            try:
                if text := grid.columns[column][row]:
                    yield position, read(text)
            except InputError as error:
                cause = ABOUT_CANDIDATE(name=self.old.labels[position], cause=error.notice)
                raise Refusal(
                    cause, row=row + 1, column=column, header=plan.headers[column]
                ) from error

    def _answers(self, role: Role) -> dict[int, bool]:
        """Reads a column of yes and no. A candidate whose cell is empty has no answer."""
        has_ticks = any(key in TICKS for _position, key in self._read(role, mark_key))

        def answer(text: str) -> bool:
            if has_ticks and mark_key(text) in {"x", *CROSSES}:
                return False
            if (value := mark_value(text)) is not None:
                return value
            if role in (role_of(text), role_of(_NEGATION.sub("", plain_words(text)))):
                return role_of(text) is role  # "Elected" or "Not elected", under "Elected"
            raise InputError(NEITHER_YES_NOR_NO(text=text))

        return dict(self._read(role, answer))

    def _cost(self, text: str) -> Fraction:
        unit = self.reading.options.cost_unit or 1
        if unit > 1 and re.fullmatch(r"\D*\d{1,3}[.,]\d{3}\D*", text):
            raise InputError(NOT_MONEY(text=text))  # of thousands, these may be decimals
        return self.money.read(text) * unit

    def _costs(self) -> dict[int, Fraction]:
        for column in self.table.plan.having(Role.COST):
            self._check_unit(column)
        costs = dict(self._read(Role.COST, self._cost))
        in_brackets = self._read(
            Role.BRACKETED_COST, lambda text: list(map(self._cost, re.findall(r"\((.+)\)", text)))
        )
        costs |= {position: found[0] for position, found in in_brackets if found}
        row, found = self.table.total_row, sum(costs.values(), Fraction())
        is_whole = len(self.rows) == len(self.table.rows)
        if row and is_whole and not self.reading.options.earlier_release:
            for stated in set(map(self._cost, self.table.texts(Role.COST, row))) - {found}:
                raise Refusal(COSTS_DO_NOT_ADD_UP(found=found, stated=stated), row=row + 1)
        return costs

    def _check_unit(self, column: int) -> None:
        """The header, a title or a note may say that costs are in thousands."""
        grid, plan, options = self.table.grid, self.table.plan, self.reading.options
        title, is_settled = plan.headers[column], options.cost_unit is not None
        is_users_choice = any(role is Role.COST for _column, role in options.columns)
        try:
            for word in words_of(title):
                if is_currency(word):
                    self.money.adopt(word, title)
                elif may_scale_costs(word) and not (is_settled or is_users_choice):
                    raise InputError(WHICH_COST_UNIT(word=word))
        except InputError as error:
            raise Refusal(error.notice, row=plan.header_row, column=column, header=title) from error
        if is_settled or options.earlier_release:
            return
        matched = set(self.rows.values())
        for row in grid.cells_filled.nonzero()[0].tolist():
            # In a project's own row, only a short cell can be the unit of its cost.
            texts = [text for text in grid.row(row) if row not in matched or len(text) <= 10]
            texts = [title, grid.sheet] if row + 1 == plan.header_row else texts
            if word := next(filter(None, map(scale_in, texts)), ""):
                raise Refusal(WHICH_COST_UNIT(word=word), row=row + 1)


def _changes(old: Contest, new: Contest) -> Iterator[Notice]:
    """Notices of the details that the table replaced, and of the candidates that it withdrew."""
    pairs = list(zip(old.labels, old.candidates, new.candidates, strict=True))
    if names := [name for name, was, now in pairs if was.cost not in (None, now.cost)]:
        yield COSTS_REPLACED(names=shortlist(names))
    if names := [name for name, was, now in pairs if not set(was.groups) <= set(now.groups)]:
        yield GROUPS_REPLACED(names=shortlist(names))
    if names := [name for name, was, now in pairs if now.withdrawn and not was.withdrawn]:
        yield WITHDRAWN(names=shortlist(names))
    if old.declared and set(old.declared) != set(new.declared):
        yield DECLARED_REPLACED()
