"""The flags that `analyse` and `publish` share, and the settings that they give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from inspect import signature
from typing import Any

import click

from minquota.analysis import METHODS, Lot, Settings, TieBreak
from minquota.analysis.follow_up import check_breakdowns
from minquota.cli import terminal
from minquota.cli.budget import (
    Command,
    budget_flag,
    costs_flag,
    least_approvals_flag,
    limit_flags,
    limits_of,
    read_budget,
)
from minquota.cli.options import candidate_table_flag, comma_list, find_candidate
from minquota.importing.words import attribute_name
from minquota.model.contest import Contest
from minquota.model.scenario import Vacancy
from minquota.report.options import PAPERS, SECTION_TITLES, ReportOptions
from minquota.rules import (
    BUDGET_RULES,
    DEFAULT_BUDGET_RULES,
    DEFAULT_RULES,
    SEAT_RULES,
    offered_rules,
)
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import language
from minquota.runtime.notice import NoticeKind

FLAGS_CLASH = NoticeKind("flags-clash", "Use either {flag} or {other}, not both.")
PROJECT_DECLARED_LEFT_OUT = NoticeKind(
    "project-declared-left-out",
    "The project’s declared result is for other seats, and is left out.",
)


LOT_ALONE = NoticeKind("lot-alone", "{flag} needs {other}, with the candidates as they were drawn.")

_COUNTING_FLAGS = (
    click.option(
        "--seats", type=int, metavar="K", help="The number of seats. Default: the file’s."
    ),
    costs_flag,
    budget_flag,
    least_approvals_flag,
    candidate_table_flag,
    limit_flags,
    click.option(
        "--declared", metavar="NAME", multiple=True, help="A declared winner; one flag for each."
    ),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="For each search. Default: 60."
    ),
    click.option(
        "--total-time", type=float, metavar="SECONDS", help="For the whole command. Default: none."
    ),
    click.option(
        "--count-blank/--ignore-blank",
        default=None,
        help="Whether blank ballots count towards the quota. Default: they do.",
    ),
    click.option(
        "--tie-order",
        metavar="NAME",
        multiple=True,
        help="Those who win ties, in order; one flag for each. The others follow in file order.",
    ),
    click.option("--tie-seed", type=int, metavar="N", help="Draw the tie order from this seed."),
    click.option(
        "--own-rule",
        metavar="ID",
        help="The rule by which the contest itself is counted. Default: the file’s.",
    ),
    click.option(
        "--tie-break",
        type=click.Choice([each.value for each in TieBreak], case_sensitive=False),
        help="Who wins a tie, before the tie order decides. Default: order.",
    ),
    click.option(
        "--lot",
        metavar="NAME",
        multiple=True,
        help="Tied candidates as a lot drew them, the winner first; one flag for each.",
    ),
    click.option("--lot-date", metavar="TEXT", help="When the lot was drawn."),
    click.option("--lot-drawn-by", metavar="NAME", help="Who drew the lot."),
    click.option(
        "--vacancy",
        type=(str, str),
        metavar="NAME DATE",
        multiple=True,
        help="A winner who has left, and when. May be repeated, in the order of leaving.",
    ),
)
by_flag = click.option(
    "--by",
    "breakdowns",
    metavar="ATTRIBUTE",
    multiple=True,
    callback=lambda _context, _flag, names: tuple(map(attribute_name, names)),
    help="Show who gets nothing by age, sex, district or the like. May be repeated.",
)
_SEARCH_FLAGS = (
    click.option(
        "--tradeoff",
        is_flag=True,
        default=None,
        help="Also find the trade-off between fairness and support.",
    ),
    click.option(
        "--rules",
        metavar="ID,ID|all",
        callback=comma_list,
        help=(
            "For seats, from: {for_seats}; default: {seats_default}. "
            "For a budget, from: {for_budget}; default: {budget_default}. "
            "`all` stands for the usual rules, up to {last_for_seats} or {last_for_budget}."
        ).format(
            for_seats=", ".join(offered_rules(is_budget=False)),
            last_for_seats=SEAT_RULES[-1],
            last_for_budget=BUDGET_RULES[-1],
            seats_default=",".join(DEFAULT_RULES),
            for_budget=", ".join(offered_rules(is_budget=True)),
            budget_default=",".join(DEFAULT_BUDGET_RULES),
        ),
    ),
    click.option(
        "--axioms",
        metavar="jr,ejr,ejr+",
        callback=comma_list,
        help="Default: these three; for a budget, jr,ejr+. Also offered: pjr, pjr+, fjr, core.",
    ),
    click.option(
        "--method",
        type=click.Choice(METHODS, case_sensitive=False),
        help="How to search for the best committee. Default: auto.",
    ),
)
_SECTIONS_FLAG = click.option(
    "--sections",
    metavar="ID,ID",
    callback=comma_list,
    help="The report’s sections, from: {known}.".format(known=", ".join(SECTION_TITLES)),
)
_HEADING_FLAGS = (
    click.option(
        "--paper", type=click.Choice(PAPERS, case_sensitive=False), help="The report’s paper size."
    ),
    click.option("--pdf-a", "archival", is_flag=True, help="Write PDF/A, for archives."),
    click.option("--title", metavar="TEXT", help="The election’s name in the report."),
    click.option("--jurisdiction", metavar="TEXT", help="Where it was held, for the report."),
    click.option("--date", metavar="TEXT", help="When it was held, for the report."),
    click.option("--prepared-by", metavar="NAME", help="Who prepared the report."),
)


def settings_flags(command: Command) -> Command:
    return _with((*_COUNTING_FLAGS, *_SEARCH_FLAGS), command)


def counting_flags(command: Command) -> Command:
    """Those that can change a count, for a command that measures no fairness."""
    return _with(_COUNTING_FLAGS, command)


def report_flags(command: Command) -> Command:
    return _with((_SECTIONS_FLAG, *_HEADING_FLAGS), command)


def heading_flags(command: Command) -> Command:
    return _with(_HEADING_FLAGS, command)


def _with(flags: Sequence[Callable[[Any], Any]], command: Command) -> Command:
    for flag in reversed(flags):
        command = flag(command)
    return command


def report_options(flags: Mapping[str, Any]) -> ReportOptions:
    return ReportOptions(language=language(), **given_fields(flags, ReportOptions))


def given_fields(flags: Mapping[str, Any], kind: type) -> dict[str, Any]:
    """The flags that were used, of those named after the fields of `kind`."""
    names = signature(kind).parameters
    return {
        name: value for name, value in flags.items() if name in names and value not in (None, ())
    }


def settings_from(flags: Mapping[str, Any], contest: Contest, stored: Settings) -> Settings:
    given = given_fields(flags, Settings)
    if limits := limits_of(flags["at_least"], flags["at_most"]):
        given["limits"] = limits
    if "budget" in given:
        given["budget"] = read_budget(given["budget"], contest)
    if given.keys() & {"costs", "budget"}:
        stored = stored.for_budget(True)
    elif "seats" in given:
        stored = stored.for_budget(False)
    if given.get("rules") == ("all",):
        given["rules"] = tuple(BUDGET_RULES if stored.costs else SEAT_RULES)
    for name in given.keys() & {"declared", "tie_order"}:
        given[name] = tuple(find_candidate(contest, wanted) for wanted in given[name])
    if flags["lot"]:
        order = tuple(find_candidate(contest, name) for name in flags["lot"])
        given["lots"] = (Lot(order, flags["lot_date"] or "", flags["lot_drawn_by"] or ""),)
    elif flags["lot_date"] or flags["lot_drawn_by"]:
        flag = "--lot-date" if flags["lot_date"] else "--lot-drawn-by"
        raise InputError(LOT_ALONE(flag=flag, other="--lot"))
    if flags["vacancy"]:
        left = (Vacancy(find_candidate(contest, name), date) for name, date in flags["vacancy"])
        given["vacancies"] = tuple(left)
    check_breakdowns(contest, given.get("breakdowns", ()))
    if "tie_order" in given and "tie_seed" in given:
        raise InputError(FLAGS_CLASH(flag="--tie-order", other="--tie-seed"))
    if given.keys() & {"tie_order", "tie_seed"}:
        stored = replace(stored, tie_order=(), tie_seed=None)
    # One of the two clocks, given alone, is not cut short by the other.
    if "total_time" in given:
        given.setdefault("time_limit", given["total_time"])
    elif "time_limit" in given:
        given["total_time"] = None
    winners = len(stored.declared or ())
    if winners and "declared" not in given and given.get("seats", winners) != winners:
        terminal.warn([PROJECT_DECLARED_LEFT_OUT()])
        stored = replace(stored, declared=())
    return replace(stored, **given)
