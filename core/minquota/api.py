"""What `import minquota` offers. Whatever is here must keep working in every later release."""

import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import wraps
from inspect import signature
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from minquota import analysis as analysing
from minquota import domains, importing, proof_folders
from minquota.analysis import (
    Analysis,
    Committee,
    Entry,
    Lot,
    PreparedContest,
    Project,
    Settings,
    WhatIf,
    follow_up,
)
from minquota.analysis.explanations import Explainer, losers_of
from minquota.domains import ClosestOrder, LinedUp
from minquota.exporting.export import write_contest
from minquota.exporting.pabulib import with_meta
from minquota.importing import ReadOptions, many
from minquota.importing.candidate_table import with_candidate_table
from minquota.model.contest import Contest
from minquota.model.feasibility import Feasibility
from minquota.model.from_python import checked, items, whole_numbers
from minquota.model.limits import Limit
from minquota.model.papers import with_most_marks
from minquota.model.profile import Profile
from minquota.model.scenario import Scenario, Vacancy
from minquota.report import candidate_pages, export, notebook
from minquota.report.options import ReportOptions
from minquota.report.sections import build_election_report, build_report
from minquota.rules import RULES
from minquota.rules.outcome import Outcome
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import ENGLISH, _
from minquota.runtime.task import Cancelled, Task
from minquota.standards import Axiom
from minquota.storage.analysis_json import analysis_json, project_json
from minquota.storage.project import entry_named, is_project, load_project
from minquota.storage.scenario_json import scenario_json
from minquota.study.plan import COSTS_NEED_FOLDER, Folder, Grid, Plan
from minquota.study.recipe import Recipe, Setting, check_range

if TYPE_CHECKING:
    from minquota.verify import Verification

__all__ = [
    "Analysis",
    "Axiom",
    "Cancelled",
    "Election",
    "InputError",
    "Limit",
    "Lot",
    "Project",
    "ReadOptions",
    "Scenario",
    "Settings",
    "Task",
    "Vacancy",
    "analyse",
    "analyse_project",
    "certify",
    "closest_order",
    "elect",
    "explain",
    "generate",
    "measure",
    "publish",
    "read_election",
    "read_project",
    "run_study",
    "tied_committees",
    "to_json",
    "verify_report",
    "what_if",
    "write_election",
    "write_report",
]

Election = Contest  # the library was released with this name for one contest

# For each option that a remedy may name: the keyword that sets it.
KEYWORDS = {
    option.name: f"{owner.__name__}({option.name}=...)"
    for owner in (ReadOptions, Settings)
    for option in fields(owner)
} | {"all_contests": "read_project(...)", "meta": "write_election(meta=...)"}

# What an argument of this name must be, in every function that has one.
_TYPES: dict[str, tuple[type, ...]] = {
    "election": (Contest,),
    "settings": (Settings,),
    "project": (Project,),
    "analysis": (Analysis, Project),
    "task": (Task,),
    **dict.fromkeys(("limit", "samples", "seed"), (Integral,)),
    **dict.fromkeys(("path", "folder", "candidate_table"), (str, PathLike)),
}

# A notebook looks for this method. It is set here, since results know nothing of wording.
Analysis._repr_html_ = notebook.of_analysis  # type: ignore[attr-defined]
Project._repr_html_ = notebook.of_project  # type: ignore[attr-defined]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _public(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Checks the types of its arguments, and adds to its InputErrors a note for each keyword that
    would settle them.
    """
    parameters = signature(function)

    @wraps(function)
    def noted(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        for name, value in parameters.bind(*args, **kwargs).arguments.items():
            if name in _TYPES:
                may_be_none = parameters.parameters[name].default is None
                checked(name, value, *_TYPES[name], optional=may_be_none)
        try:
            return function(*args, **kwargs)
        except InputError as error:
            for option in dict.fromkeys(remedy.option for remedy in error.notice.remedies):
                error.add_note(_("Use {keyword}.").format(keyword=KEYWORDS[option]))
            raise

    noted.__module__ = __name__  # so that it can be pickled, for a pool of processes
    return noted


@_public
def analyse(
    election: Election,
    settings: Settings | None = None,
    *,
    task: Task | None = None,
    on_update: Callable[[Analysis], None] | None = None,
    processes: int | None = 0,
) -> Analysis:
    """Runs the rules and the searches. Cancelling the task returns what is there so far."""
    return analysing.analyse(
        election, settings, task=task, on_update=on_update, processes=processes
    )


@_public
def read_election(
    paths: Path | str | Sequence[Path | str],
    options: ReadOptions | Sequence[ReadOptions] | None = None,
    task: Task | None = None,
    *,
    candidate_table: Path | str | None = None,
) -> Election:
    """Several files are parts of one election, and may each have options of their own.

    A candidate table adds costs, groups, the declared result or withdrawals.
    """
    files = _paths(paths)
    if isinstance(options, ReadOptions | None):
        name, most_marks = (options.contest, options.most_marks) if options else (None, None)
    else:
        options, name, most_marks = items("options", options, ReadOptions), None, None
    if len(files) == 1 and is_project(files[0]):
        election = entry_named(load_project(files[0], task).entries, name).as_set_up()
        election = with_most_marks(election, most_marks) if most_marks else election
    else:
        election = importing.read_contest(files, options, task)
    if candidate_table is None:
        return election
    for_table = options.for_table() if isinstance(options, ReadOptions) else None
    return with_candidate_table(election, Path(candidate_table), task, for_table)


@_public
def measure(
    election: Election, members: Iterable[int], settings: Settings | None = None
) -> Committee:
    """α of one committee, with its witnesses. Without a budget, its size is the seats."""
    members = whole_numbers("members", members)
    settings = replace(settings or Settings(), declared=())
    if not settings.costs:
        settings = replace(settings, seats=len(members))
    return PreparedContest(election, settings).assess(members)


@_public
def closest_order(
    election: Election, of: LinedUp = "candidates", *, task: Task | None = None
) -> ClosestOrder:
    """The order of the "candidates" or of the "ballots" that comes closest to an interval."""
    return domains.closest_order(election, of, task)


@_public
def elect(
    election: Election, rule: str, settings: Settings | None = None, *, task: Task | None = None
) -> Outcome:
    """Counts by one rule, and measures nothing."""
    profile, feasibility, task = _to_count(election, rule, settings, task)
    return RULES[rule].elect(profile, feasibility, task).in_positions(profile)


@_public
def tied_committees(
    election: Election,
    rule: str,
    settings: Settings | None = None,
    *,
    limit: int = 100,
    task: Task | None = None,
) -> tuple[tuple[int, ...], ...]:
    """Up to `limit` results that the rule gives as its ties are broken, the tie order's first.

    There is a Python warning if some may be missing.
    """
    check_range("limit", limit, 1, sys.maxsize)
    profile, feasibility, task = _to_count(election, rule, settings, task)
    winners = RULES[rule].tied_committees(profile, feasibility, int(limit), task)
    if not winners.settled:
        warnings.warn(_("Not every tie was followed, so there may be more results."), stacklevel=3)
    return tuple(map(profile.to_positions, winners.committees))


def _to_count(
    election: Election, rule: str, settings: Settings | None, task: Task | None
) -> tuple[Profile, Feasibility, Task]:
    prepared = PreparedContest(election, replace(settings or Settings(), rules=(rule,)))
    profile, settings = prepared.profile, prepared.settings
    feasibility = settings.feasibility(election, profile.positions)
    return profile, feasibility, (task or Task()).limited(settings.time_limit)


@_public
def generate(
    model: str, *, seats: int = 3, candidates: int = 10, voters: int = 100, seed: int = 1
) -> Election:
    """A random election, as `minquota generate` makes it. One seed gives one election."""
    checked("model", model, str)
    sizes = {"seats": seats, "candidates": candidates, "voters": voters, "seed": seed}
    for name, size in sizes.items():
        checked(name, size, Integral)
    return Recipe(Setting.parse(model), *map(int, sizes.values())).contest()


@_public
def run_study(
    elections: Path | str | Sequence[str],
    settings: Settings | None = None,
    *,
    seats: Sequence[int] = Grid.seats,
    candidates: Sequence[int] = Grid.candidates,
    voters: Sequence[int] = Grid.voters,
    samples: int = Grid.samples,
    seed: int = Grid.seed,
    task: Task | None = None,
    processes: int | None = 0,
) -> dict[str, dict[str, Any]]:
    """Compares rules on a folder of ballot files, or on elections from a list of models.

    For each standard, it gives the object that `minquota study --json` prints.
    """
    from minquota.study import run
    from minquota.study.export import summary_json
    from minquota.study.summary import Summary

    settings = settings or Settings()
    settings.check_choices()
    source: Folder | Grid
    if isinstance(elections, PathLike | str):
        source = Folder.at(Path(elections), settings.seats, costs=settings.costs)
    elif settings.costs:
        raise InputError(COSTS_NEED_FOLDER())
    else:
        source = Grid(
            tuple(map(Setting.parse, items("elections", elections, str))),
            whole_numbers("seats", seats if settings.seats is None else [settings.seats]),
            whole_numbers("candidates", candidates),
            whole_numbers("voters", voters),
            int(samples),
            int(seed),
        )
    plan = Plan(source, settings.rules, settings.time_limit, settings.standards, settings.limits)
    study = run.run_study(run.Study(plan), task, processes=processes)
    return {str(key): summary_json(Summary.of(study, key)) for key in plan.standards}


@_public
def explain(
    election: Election,
    settings: Settings | None = None,
    *,
    candidates: Iterable[int] | None = None,
    rule: str | None = None,
    task: Task | None = None,
) -> dict[str, Any]:
    """The object that `minquota explain --json` prints: by default, for every loser."""
    task = task or Task()
    explainer = Explainer.counting(election, settings or Settings(), rule, task)
    rule = explainer.rule
    wanted = losers_of(explainer.analysis, rule) if candidates is None else list(candidates)
    told = explainer.explanations(wanted, task)
    return candidate_pages.as_json(explainer.add_turning_points(wanted, task), rule, told)


@_public
def what_if(
    election: Election,
    scenario: Scenario,
    settings: Settings | None = None,
    *,
    task: Task | None = None,
) -> dict[str, Any]:
    """The object that `minquota what-if --json` prints. `settings` are the real election's."""
    settings = replace(settings or Settings(), rules=(), scenarios=(scenario,))
    follow_up.check_breakdowns(election, settings.breakdowns)
    only = follow_up.is_needed_for_follow_up
    analysis = analysing.analyse(election, settings, task=task, only=only)
    if task and task.cancelled:
        raise Cancelled
    follow_up.check_answers(analysis, [WhatIf(scenario)])
    return scenario_json(analysis, scenario)


@_public
def read_project(
    paths: Path | str | Sequence[Path | str],
    options: ReadOptions | None = None,
    task: Task | None = None,
) -> Project:
    """A whole election from files, a folder or a saved project. Every file must be readable."""
    project, unread, doubts = many.read_project(_paths(paths), options, task)
    if unread:
        raise InputError(unread[0])
    for doubt in doubts:
        warnings.warn(str(doubt), stacklevel=3)
    return project


@_public
def analyse_project(
    project: Project,
    settings: Settings | None = None,
    *,
    task: Task | None = None,
    processes: int | None = 0,
) -> Project:
    """With an analysis of each contest: under `settings` if they are given, or else its own."""
    if settings is not None:
        project = replace(
            project, entries=tuple(replace(e, settings=settings) for e in project.entries)
        )
    total_time = project.entries[0].settings.total_time
    return analysing.analyse_project(project, total_time=total_time, task=task, processes=processes)


@_public
def certify(
    analysis: Analysis, folder: Path | str | None = None, *, task: Task | None = None
) -> Analysis:
    """The analysis with a certificate for each claim that can have one within its time limit.

    With a folder, they are written there, with the program that checks them.
    """
    task, project = task or Task(), Project.of(Entry(analysis.contest, analysis=analysis))
    if folder is not None:
        proof_folders.check_folder(Path(folder))
    project = proof_folders.with_proofs(project, task, analysis.settings.time_limit)
    if folder is not None:
        proof_folders.write(project, Path(folder), task)
    return project.entries[0].analysis or analysis


@_public
def publish(project: Project, folder: Path | str, *, language: str = ENGLISH) -> tuple[str, ...]:
    """Writes the public folder of an analysed project. Returns warnings, also about secrecy."""
    from minquota import publishing

    found = publishing.publish(project, Path(folder), ReportOptions(language=language))
    return tuple(map(str, (*publishing.risks(project), *found)))


@_public
def verify_report(
    path: Path | str,
    files: Path | str | Sequence[Path | str] = (),
    *,
    time_limit: float = 60.0,
    task: Task | None = None,
) -> "Verification":
    """Checks a report against its ballot files, or a published folder against its own ballots."""
    from minquota import verify

    return verify.verify_report(Path(path), _paths(files), time_limit, task=task)


def _paths(given: Path | str | Sequence[Path | str]) -> list[Path]:
    several = [given] if isinstance(given, PathLike | str) else given
    return list(map(Path, items("paths", several, str, PathLike)))


@_public
def to_json(analysis: Analysis | Project) -> dict[str, Any]:
    """The object that `minquota analyse --json` prints."""
    return project_json(analysis) if isinstance(analysis, Project) else analysis_json(analysis)


@_public
def write_election(
    election: Election,
    path: Path | str,
    task: Task | None = None,
    *,
    meta: Mapping[str, str] | None = None,
) -> tuple[str, ...]:
    """The extension chooses the format. Returns warnings about what it could not hold.

    `meta` adds to the details that a Pabulib file states, such as its country.
    """
    return write_contest(with_meta(election, dict(meta)) if meta else election, path, task)


@_public
def write_report(
    analysis: Analysis | Project, path: Path | str, *, language: str = ENGLISH
) -> tuple[str, ...]:
    """The whole report, in the format that the extension names. Returns warnings."""
    options = ReportOptions(language=language)
    if isinstance(analysis, Project):
        return export.write_report(build_election_report(analysis, options), Path(path))
    return export.write_report(build_report(analysis, options), Path(path))
