"""What data cannot say about the exports of the platforms for participatory budgets."""

import re
from collections import Counter
from dataclasses import replace
from operator import methodcaller

import numpy as np

from minquota.importing.cells import is_time
from minquota.importing.contests import Question
from minquota.importing.grid import Cells, Grid, compacted
from minquota.importing.numbers import any_number
from minquota.importing.options import Layout
from minquota.importing.platforms.layout import add_list
from minquota.importing.reading import Voting
from minquota.importing.refusal import Refusal, column_label
from minquota.importing.tables.builder import Numbering, grid_of
from minquota.importing.tables.read.table import IGNORED_COLUMNS
from minquota.importing.tables.table import Table
from minquota.importing.words import Topic, topic_of
from minquota.model.money import Money, read_money
from minquota.runtime.errors import InputError
from minquota.runtime.notice import NoticeKind, shortlist

KNAPSACK_COSTS = NoticeKind(
    "knapsack-costs",
    "The export gives no costs. A project's cost is taken to be the most that a voter gave it, so "
    "one that nobody chose has none.",
)
KNAPSACK_PARTS = NoticeKind(
    "knapsack-parts",
    "Voters gave different amounts to these projects, and any amount counts as an approval: "
    "{names:quoted-list}.",
)
REMARKS_DROPPED = NoticeKind(
    "remarks-dropped",
    "Text in brackets after these options is taken for voters’ remarks, and left out: "
    "{names:quoted-list}.",
)
ONLY_ONLINE_VOTES = NoticeKind(
    "only-online-votes", "This export has only the votes that were cast online."
)

_OPTION_AND_REMARK = re.compile(
    r"(?:^|, )([^,(]+(?:,(?! )[^,(]+)*?)( \((?:[^()]|\([^()]*\))*\))?(?=, |$)"
)
_MOST_VOTES_FOR_ONE = 100  # a larger number in a voter's cell is money


def stanford(table: Table) -> bool:
    """The row under the header has the costs, or says that voters allocate money."""
    row = int(table.grid.rows_under(table.header_row)[0])
    cells, projects = table.grid.row(row), [i for each in table.questions for i in each.positions]
    if cells[0] == "Allocation" and projects:
        if not table.answers(projects[-1]).distinct:
            _add_voter_stage(table)
        _read_amounts(table, projects)
    for position in (position for position in projects if cells[position] and not any(cells[:2])):
        try:
            table.costs[position] = read_money(cells[position])
        except InputError as error:
            raise Refusal(error.notice, row=row + 1, column=position) from error
    return bool(table.costs) or table.column("authenticationid") == 1  # tokens have no costs


def _add_voter_stage(table: Table) -> None:
    """The platform writes no Voter Stage, so each vote stands one column left of its project."""
    grid = table.grid
    is_ballot = np.isin(np.arange(grid.height), table.rows)
    empty, columns = Cells([""], np.zeros(grid.height, np.uint8)), grid.columns[:1]
    for own, left in zip(grid.columns[1:], [empty, *grid.columns[1:]], strict=False):
        numbers = Numbering()
        shifted, in_place = numbers.of(left.texts)[left.codes], numbers.of(own.texts)[own.codes]
        columns.append(compacted(list(numbers), np.where(is_ballot, shifted, in_place)))
    widths = None if grid.widths is None else (grid.widths + is_ballot).clip(max=len(columns))
    table.grid = replace(grid, columns=columns, widths=widths)


def _read_amounts(table: Table, projects: list[int]) -> None:
    """A cell holds what the voter gives to the project: its cost, or a part of it, or 0."""
    in_part = []
    for position in projects:
        texts = table.answers(position).texts
        amounts = {text: n for text in texts if (n := any_number(text)) and n > 0}
        table.ticks[position] = set(amounts)
        if amounts:
            table.costs[position] = Money(max(amounts.values()))
        if len(set(amounts.values())) > 1:
            in_part.append(table.headers[position])
    table.warnings.append(KNAPSACK_COSTS())
    table.warnings += [KNAPSACK_PARTS(names=shortlist(in_part))] if in_part else []


def go_vocal(table: Table) -> bool:
    """The town's own fields come first. Then each idea has a number for every voter, mostly 0."""
    *fields, submitted = table.free_columns()
    if not all(map(is_time, table.answers(submitted).sample)):
        return False
    ideas: dict[int, set[int]] = {}
    for position in reversed(fields):
        cells = table.answers(position)
        if cells.filled < len(cells) or not all(map(str.isdecimal, cells.texts[1:])):
            break
        numbers = {int(text[:18]) for text in cells.texts[1:]}
        is_varied = len(numbers - {0}) > 1
        too_high = min(numbers) > 0 and max(numbers) > 3 * max(map(max, ideas.values()), default=99)
        if (is_varied and too_high) or topic_of(table.headers[position]) is Topic.ASIDE:
            break  # such as the year of birth
        ideas[position] = numbers - {0} or {0}
    topics = {topic_of(table.headers[position]) for position in fields}
    if len(ideas) < 3 or topics & {Topic.ID, Topic.VOTER, Topic.COUNT, Topic.WEIGHT}:
        return False
    if len(ideas[min(ideas)]) > 1 and all(len(ideas[i]) == 1 for i in sorted(ideas)[1:]):
        del ideas[min(ideas)]  # it alone has several numbers, as the size of a household would
    positions, highest = sorted(ideas), max(map(max, ideas.values()))
    is_money = highest > _MOST_VOTES_FOR_ONE
    if is_money:
        positions = [position for position in positions if len(ideas[position]) == 1]
        _read_amounts(table, positions)
    voting = Voting.MARKS if is_money or highest == 1 else Voting.SCORES
    table.questions = [Question("", Layout.MARKS, tuple(positions), voting=voting)]
    table.warnings.append(ONLY_ONLINE_VOTES())
    if own := [column_label(i, table.headers[i]) for i in fields if i not in positions]:
        table.warnings.append(IGNORED_COLUMNS(columns=shortlist(own, 20)))
    return True


def decidim(table: Table) -> bool:
    """A voter's remark follows the option in brackets."""
    columns = list(table.grid.columns)
    table.grid = replace(table.grid, columns=columns)
    for position in table.free_columns():
        cells = table.answers(position)
        chosen = (_OPTION_AND_REMARK.findall(cells[row][:5_000]) for row in range(len(cells)))
        uses = Counter(pair for pairs in chosen for pair in pairs)
        forms = Counter(option for option, _remark in uses)
        # Brackets are part of the option's name if it always has them, or many voters typed them.
        remarks = [
            (option, remark)
            for (option, remark), count in uses.items()
            if remark and forms[option] > 1 and (count == 1 or uses[option, ""])
        ]
        for option, remark in remarks:
            without_remark = methodcaller("replace", option + remark, option)
            columns[position] = columns[position].mapped(without_remark)
        add_list(table, table.headers[position], position)
        if remarks and position not in table.free_columns():
            names = shortlist(dict.fromkeys(option for option, _remark in remarks))
            table.warnings.append(REMARKS_DROPPED(names=names))
    return True


def consul_sheet(grid: Grid) -> Table | None:
    """Commas join the projects of a ballot, and a line end or a semicolon ends it."""
    if not all(re.fullmatch(r"[\d,; ]*", text) for cells in grid.columns for text in cells.texts):
        return None
    lines = [(grid.separator or ",").join(filter(None, grid.row(r))) for r in grid.rows_under(-1)]
    # Without any comma, a spreadsheet has put the semicolons between the cells.
    if len(lines) == 1 or any("," in line for line in lines):
        lines = [ballot for line in lines for ballot in line.split(";") if ballot.strip()]
    grid = grid_of([re.findall(r"\d+", line) for line in lines])
    question = Question("", Layout.CHOICES, tuple(range(len(grid.columns))))
    return replace(Table.under(grid, -1), questions=[question])
