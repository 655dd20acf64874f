"""What data cannot say about the exports of BetterVoting, Loomio and Snapshot."""

import re
from dataclasses import replace

import numpy as np

from minquota.importing.cells import is_mark, is_number
from minquota.importing.contests import Question
from minquota.importing.grid import Cells, Grid
from minquota.importing.numbers import whole_number
from minquota.importing.options import Layout
from minquota.importing.platforms.layout import table_under
from minquota.importing.reading import Voting
from minquota.importing.refusal import Refusal, check_candidates
from minquota.importing.tables.table import Table
from minquota.model.arrays import Ints
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy

INVITED_ONLY = NoticeKind(
    "loomio-invited-only",
    "Left out as people who were invited and did not vote: {rows}.",
    remedies=(Remedy("keep_rows"),),
)
VOTES_MISSING = NoticeKind(
    "loomio-votes-missing",
    "Votes that the poll counts and the file lacks, so that it may be cut off: {count:,}.",
)
LOOMIO_WITHOUT_VOTES = NoticeKind(
    "loomio-without-votes",
    "This Loomio export lists no votes. It is cut off, or the poll does not show them.",
)
OPTIONS_NUMBERED = NoticeKind(
    "snapshot-options-numbered",
    "The export has no names: the candidates are numbered in the order of the proposal.",
)

_BETTERVOTING_ID = re.compile(r"b-\w+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}")


def bettervoting(table: Table) -> bool:
    """A ranked race is followed by columns about its overvotes."""
    following = [*table.headers[1:], ""]
    for place, race in enumerate(table.questions):
        if following[race.positions[-1]] in ("overvote_rank", "has_duplicate_rank"):
            table.questions[place] = replace(race, voting=Voting.RANKS)
    # Anybody may call two columns ballot_id and precinct, and add a third for weights.
    ids = table.grid.columns[0].take(table.rows[:1]).sample
    has_races = any(race.name or race.voting is Voting.RANKS for race in table.questions)
    return has_races or any(map(_BETTERVOTING_ID.fullmatch, ids))


def loomio_header(grid: Grid) -> Table | None:
    """The export has three sections: poll, poll_options and votes."""
    options = table_under(grid, "poll_options")
    if not options or not table_under(grid, "poll"):
        return None
    rows = options.rows
    places = np.flatnonzero(grid.columns[0].where("votes".__eq__)[rows])
    if not len(places) or places[0] in (0, len(rows) - 1):
        raise Refusal(LOOMIO_WITHOUT_VOTES())
    check_candidates(int(places[0]) - 1)
    return Table.under(grid, int(rows[places[0] + 1]))


def loomio(table: Table) -> bool:
    about = next(iter(_section(table, "poll")), {})
    table.title = about.get("title", "")
    # The fixed columns vary, so the candidates' are told from the right, by the options' names.
    unseen = {name_key(option.get("name", "")) for option in _section(table, "poll_options")}
    free, positions = table.free_columns(), list[int]()
    while free and name_key(table.headers[free[-1]]) in unseen:
        unseen.remove(name_key(table.headers[free[-1]]))
        positions.insert(0, free.pop())
    # The answers to a proposal are listed by codes, which are not the words in the header.
    if unseen and (last_fixed := table.column("reason_format")) is not None:
        positions = [position for position in table.free_columns() if position > last_fixed]
    columns = list(map(table.answers, positions))
    # Where voters rank, the first choice has the most points.
    scored = any(is_number(text) and not is_mark(text) for c in columns for text in c.sample)
    voting = Voting.SCORES if scored else Voting.MARKS
    table.questions = [Question("", Layout.MARKS, tuple(positions), voting=voting)]

    # Everybody who was invited has a row, and only this count tells how many of them voted.
    voted, rows = whole_number(about.get("decided_voters_count", "")), table.rows
    surplus = 0 if voted is None else len(rows) - voted
    unmarked = rows[sum((cells.codes != 0 for cells in columns), np.zeros(len(rows))) == 0]
    table.leave_out(INVITED_ONLY, unmarked[::-1][: max(0, surplus)])
    table.warnings += [VOTES_MISSING(count=-surplus)] if surplus < 0 else []
    return True


def _section(table: Table, name: str) -> list[dict[str, str]]:
    """The first of its rows names the fields of the others. A lone cell starts the next."""
    grid, start = table.grid, table_under(table.grid, name)
    assert start
    end = max(1, int((grid.cells_filled[start.rows] == 1).argmax()))
    fields, *records = map(grid.row, start.rows[:end].tolist())
    return [dict(zip(fields, record, strict=True)) for record in records]


def snapshot(table: Table) -> bool:
    """The export only numbers the options, and does not say how the vote was held.

    An approval vote lists the numbers of the approved options, a ranked vote those of all
    options, and a weighted vote has each option's share under its number.
    """
    grid, rows = table.grid, table.rows
    table.headers = headers = [text.lower() for text in table.headers]
    choices = tuple(i for i, text in enumerate(headers) if re.fullmatch(r"choice(\.\d+)?", text))
    check_candidates(len(choices))
    table.warnings.append(OPTIONS_NUMBERED())
    # A comma is there only if a spreadsheet saved the file again.
    if not any("," in text for text in grid.columns[headers.index("voting_power")].texts):
        table.decimal = "."
    if headers[1] == "choice":
        table.questions = [Question("", Layout.LIST, choices, between_names=r"[\s,\[\]]+")]
        return True
    table.candidates = tuple(str(number) for number in range(1, len(choices) + 1))
    numbers = np.stack([_options(grid.columns[i].take(rows), len(choices)) for i in choices], 1)
    filled, ordered = numbers != 0, np.sort(numbers, axis=1)
    after_gap = (filled[:, 1:] & ~filled[:, :-1]).any()
    twice = ((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any()
    if after_gap or twice or (numbers < 0).any():
        table.questions = [Question("", Layout.MARKS, choices, voting=Voting.SCORES)]
        for position, option in zip(choices, table.candidates, strict=True):
            headers[position] = option
    else:
        ranked = len(choices) > 1 and filled.all() and (numbers != ordered).any()
        voting = Voting.RANKS if ranked else Voting.MARKS
        table.questions = [Question("", Layout.CHOICES, choices, voting=voting)]
    return True


def _options(cells: Cells, count: int) -> Ints:
    """The option in each cell: 0 for none, and -1 for a number that cannot be one."""

    def option(text: str) -> int:
        if text and not is_number(text):
            return count + 1  # reading the names will refuse it
        number = whole_number(text or "0") or 0
        return number if 0 < number <= count or not text else -1

    return np.array(list(map(option, cells.texts)), np.int16)[cells.codes]
