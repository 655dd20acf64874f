"""The readings that a table allows, for checking a report that an earlier release made of it.

That release opened some tables about which we now ask, and read some platforms' exports as plain
tables. Its report holds a hash of the ballots, which tells the reading that it took. A table that
we now open without a question has no alternatives: if the hash differs, it was misread.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.grid import column_reference
from minquota.importing.opening import read_together
from minquota.importing.options import ReadOptions, Role
from minquota.importing.platforms import PLATFORMS
from minquota.importing.reading import Reading
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice
from minquota.runtime.task import Task

_MOST_READINGS = 200
_ROLES_TRIED = (Role.CANDIDATE, Role.PRECINCT, Role.COUNT, Role.IGNORE, Role.NAMES)


def possible_readings(
    path: Path | str, options: ReadOptions, task: Task | None = None
) -> Iterator[Contest]:
    """The file as read with these options, or else with each answer to what is then asked."""
    file, task = BallotFile(Path(path)), task or Task()
    waiting = deque([options])
    for _attempt in range(_MOST_READINGS):
        if not waiting:
            return
        reading = Reading(file, waiting.popleft(), task)
        try:
            contest = read_together([reading])
        except InputError as error:
            waiting.extend(islice(_answers(reading, error.notice), _MOST_READINGS))
            continue
        yield contest
        if contest.sources and contest.sources[0].format in {each.name for each in PLATFORMS}:
            yield from _as_plain_table(reading, contest)


def _answers(reading: Reading, refusal: Notice) -> Iterator[ReadOptions]:
    """Only to the questions that the earlier release did not ask."""
    options = reading.options
    if reading.grid is None:
        return
    if reading.contests and reading.contest is None:
        if options.contest is None:
            yield from (replace(options, contest=contest.name) for contest in reading.contests)
        return
    if reading.doubtful_columns and reading.plan:
        columns = [column_reference(reading.plan.headers, i) for i in reading.doubtful_columns]
        for roles in product(_ROLES_TRIED, repeat=len(columns)):
            yield replace(options, columns=(*options.columns, *zip(columns, roles, strict=True)))
    open_options = {"layout", "header_row"}.difference(options.chosen()) | {"keep_rows"}
    for remedy in refusal.remedies:
        if remedy.option in open_options and (answered := options.with_remedy(remedy)):
            yield answered


def _as_plain_table(reading: Reading, export: Contest) -> Iterator[Contest]:
    """The same votes, with the candidates named and ordered as they are in any other table."""
    assert reading.plan is not None
    options = replace(reading.options, contest=None, header_row=reading.plan.header_row)
    try:
        plain = read_together([Reading(reading.file, options, reading.task)])
    except InputError:
        return
    if _votes(plain) == _votes(export):
        yield plain


def _votes(contest: Contest) -> tuple[object, ...]:
    tally = contest.tally
    return tally.voters, tally.blank, sorted(filter(None, tally.approvals))
