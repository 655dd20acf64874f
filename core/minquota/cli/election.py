"""Opening one contest or a whole election from the command line, and analysing it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from minquota.analysis import (
    Analysis,
    Entry,
    Project,
    Query,
    State,
    Succession,
    analyse_project,
    verdict_of,
)
from minquota.analysis.certification import CERTIFICATE_REFUSED
from minquota.analysis.progress import WORKER_DIED
from minquota.analysis.run import IN_CONTEST
from minquota.analysis.scenarios import Refused
from minquota.cli import budget, clock, terminal
from minquota.cli.options import ANY_PATH, open_entry
from minquota.cli.progress import live_steps
from minquota.cli.settings import FLAGS_CLASH, settings_from
from minquota.importing import ReadOptions
from minquota.importing.many import read_project
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _
from minquota.runtime.notice import Notice, NoticeKind, Remedy
from minquota.runtime.task import Cancelled, Task
from minquota.storage.project import is_project

ORDER_DECIDED_A_TIE = NoticeKind(
    "order-decided-a-tie",
    "A tie was decided by the order of the candidates. The file gives them none, so that is merely "
    "the order in which its ballots first name them.",
    remedies=(Remedy("alphabetical"),),
)

_OF_ONE_YEAR = (
    "seats",
    "budget",
    "least_approvals",
    "declared",
    "tie_order",
    "own_rule",
    "vacancy",
    "lot",
    "lot_date",
    "lot_drawn_by",
)
_NOT_FOR_AN_EARLIER_YEAR = {"at_least": (), "at_most": (), "breakdowns": ()}


def all_contests_flags(command: budget.Command) -> budget.Command:
    whole = click.option(
        "--all-contests",
        is_flag=True,
        help="Take the files, a folder or a project as one election with several contests.",
    )
    earlier = click.option(
        "--earlier",
        type=ANY_PATH,
        metavar="FILE",
        multiple=True,
        help="A file, folder or project of an earlier year, to compare with. May be repeated.",
    )
    return whole(earlier(command))


def open_project(
    files: Sequence[Path],
    reading: ReadOptions,
    candidate_table: Path | None,
    flags: Mapping[str, Any],
) -> tuple[Project, list[Notice]]:
    """With the settings that the flags give; and why any file of the election could not be read."""
    unread: list[Notice] = []
    as_given = reading
    if not is_project(files[0]):
        reading = replace(reading, attributes=(*reading.attributes, *flags.get("breakdowns", ())))
    if not flags["all_contests"]:
        project = Project.of(open_entry(files, reading, candidate_table))
    elif candidate_table is not None:
        raise InputError(FLAGS_CLASH(flag="--candidate-table", other="--all-contests"))
    else:
        project = read_election(files, reading, unread)
    if flags["earlier"]:
        old = read_election(flags["earlier"], as_given, unread)
        earlier = (replace(entry, id="") for entry in old.entries)
        entries = (replace(entry, matches=None) for entry in project.entries)
        project = Project.of(
            *entries, title=project.title, earlier=earlier, earlier_title=old.title
        )
    # An earlier year had its own seats, budget and winners.
    of_any_year = {name: None if name in _OF_ONE_YEAR else value for name, value in flags.items()}
    project = replace(
        project,
        entries=tuple(
            _with_flags(entry, flags, len(project.entries) > 1) for entry in project.entries
        ),
        earlier=tuple(
            _with_flags(entry, of_any_year | _NOT_FOR_AN_EARLIER_YEAR, True)
            for entry in project.earlier
        ),
    )
    return project, unread


def read_election(files: Sequence[Path], reading: ReadOptions, unread: list[Notice]) -> Project:
    """Warns of doubts, and of what cannot be read, which it also adds to `unread`."""
    with terminal.working(_("Reading the ballots")) as task:
        project, faults, doubts = read_project(files, reading, task)
    terminal.warn([*faults, *doubts])
    unread += faults
    return project


def _with_flags(entry: Entry, flags: Mapping[str, Any], is_one_of_many: bool) -> Entry:
    try:
        return replace(
            entry, settings=settings_from(flags, entry.contest, entry.settings), analysis=None
        )
    except InputError as error:
        if is_one_of_many:
            raise InputError(IN_CONTEST(name=entry.label, cause=error.notice)) from error
        raise


def run_analysis(
    project: Project,
    reports: float,
    only: Callable[[str, Query[Any]], bool] | None = None,
    *,
    certify: bool = False,
) -> Project:
    """Leaves time for so many reports, if the command has a total time."""
    labels = {entry.id: entry for entry in (*project.entries, *project.earlier)}
    total_time = project.entries[0].settings.total_time
    seconds = clock.seconds_for_analysis(total_time, reports)

    def refuse(entry_id: str, error: InputError) -> None:
        with budget.explaining_costs(labels[entry_id].contest):
            if len(labels) == 1:
                raise error
            raise InputError(IN_CONTEST(name=labels[entry_id].label, cause=error.notice)) from error

    with live_steps() as show, terminal.stop_on_interrupt(Task(seconds)) as task:
        project = analyse_project(
            project,
            total_time=total_time,
            task=task,
            on_update=show and (lambda _entry_id, analysis: show(analysis)),
            on_refusal=refuse,
            processes=None,
            only=only,
            certify=certify,
        )
    analyses = [entry.analysis for entry in project.entries if entry.analysis]
    if len(analyses) < len(project.entries):
        raise Cancelled
    if any(step.state == State.STOPPED for analysis in analyses for step in analysis.steps):
        terminal.note(_("Stopped early: these are the results so far."))
    if any(step.state == State.FAILED for analysis in analyses for step in analysis.steps):
        terminal.warn([WORKER_DIED()])
    for analysis in analyses:
        terminal.warn(notice for notice in analysis.notices if notice.kind == CERTIFICATE_REFUSED)
        if isinstance(found := analysis.result(Succession(analysis.settings.vacancies)), Refused):
            terminal.warn([found.cause])
    if any(map(_has_tie_by_chance, analyses)):
        terminal.warn([ORDER_DECIDED_A_TIE()])
    return project


def _has_tie_by_chance(analysis: Analysis) -> bool:
    """Whether the order in which ballots happen to name the candidates decided the winners."""
    contest, verdict = analysis.contest, verdict_of(analysis)
    in_file_order = analysis.settings.tie_order == tuple(range(len(contest.candidates)))
    is_sorted = any(source.options.get("alphabetical") for source in contest.sources)
    is_counted = verdict is not None and not analysis.settings.declared and verdict.decided_by_tie
    return is_counted and contest.order_is_arbitrary and in_file_order and not is_sorted
