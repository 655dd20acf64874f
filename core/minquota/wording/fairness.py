"""Who won, and is it fair?"""

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from typing import Any

from minquota.analysis import Analysis, ByRule, Committee, Declared, Fairest, Query
from minquota.analysis.certification import is_optimum_certified
from minquota.analysis.verdict import GroupCouldAfford, Verdict, verdict_of
from minquota.rules import RULES
from minquota.runtime.i18n import _, ngettext
from minquota.standards import StandardId
from minquota.wording import (
    cells,
    count,
    headline,
    names,
    numbers,
    prices,
    remarks,
    rounds,
    witnesses,
)
from minquota.wording.blocks import (
    Block,
    Cell,
    Facts,
    Finding,
    Kind,
    Table,
    TableColumn,
    Text,
    Tone,
)
from minquota.wording.text import paragraph, said

_MOST_NAMES = 3
_MOST_TIED_NAMES = 6


class Detail(IntEnum):
    """How much the table of the tests shows."""

    VERDICT = 0
    ALPHA = 1
    ALL = 2  # also the Droop quota and the best possible α


def title() -> str:
    """Where no contest is at hand to choose the words."""
    return names.labels(is_budget=False).first_question


def blocks(analysis: Analysis, technical: bool = False) -> Iterator[Block]:
    """`technical` adds each α and the best possible."""
    yield finding(analysis)
    yield Facts(_("The election"), key_figures(analysis), tiles=True)
    if analysis.winners is not None:
        yield winners(analysis)
        yield from _grounds(analysis, Detail.ALL if technical else Detail.VERDICT)


def beside_the_winners(analysis: Analysis) -> Iterator[Block]:
    """For the window, whose own table and side panel have the winners and the contest's size."""
    yield Facts(_("The election"), key_figures(analysis)[2:4], tiles=True)
    yield from _grounds(analysis, Detail.ALPHA)


def _grounds(analysis: Analysis, detail: Detail) -> Iterator[Block]:
    yield Text(paragraph(*remarks.under_the_winners(analysis)))
    labels = names.labels_of(analysis)
    note = labels.about_alpha if detail == Detail.ALL else labels.principle
    yield replace(standards(analysis, detail=detail), note=note)


def finding(analysis: Analysis, committee: Committee | None = None) -> Finding:
    """One verdict over all the standards, in words that need no background."""
    verdict = verdict_of(analysis, committee)
    if verdict is None:
        basis = _basis(analysis, analysis.winners_query)
        return Finding(basis, _("The result has not been measured yet."), (), Tone.MUTED)
    plain = headline.fairness(analysis, verdict)
    reserved = headline.with_reservation(analysis, verdict)
    is_near_miss = headline.is_near_miss(analysis, verdict)
    is_partial = verdict.passes and not headline.tests_full_shares(analysis)
    is_left_unsaid = verdict.follows is False and verdict.appraisal.over_budget
    says_more = verdict.unavoidable or is_partial or is_left_unsaid or bool(verdict.undecided)
    details = said(
        *prices.breaches(analysis, verdict.members),
        count.differences(analysis) if verdict.follows is False else "",
        plain if reserved and says_more else "",
        *headline.cautions(analysis, verdict),
        tie(analysis, verdict),
        *(rounds.lot(analysis, lot) for lot in verdict.lots),
        _witness(analysis, verdict),
    )
    if verdict.fails or verdict.appraisal.breaks_the_rules or verdict.appraisal.over_budget:
        tone = Tone.BAD
    elif reserved or verdict.undecided or is_near_miss:
        tone = Tone.WARNING
    else:
        tone = Tone.GOOD
    query = committee.query if committee else analysis.winners_query
    basis = (
        _("Declared result, confirmed by a recount") if verdict.follows else _basis(analysis, query)
    )
    return Finding(basis, reserved or plain, details, tone)


def _basis(analysis: Analysis, query: Query[Any] | None) -> str:
    if query != analysis.winners_query or not isinstance(query, ByRule):
        return names.result_name(analysis, query)
    if query.rule != "av":
        if analysis.contest.declared:
            sentence = _("Counted by {rule} (the file’s declared result is set aside)")
        else:
            sentence = _("Counted by {rule} (no result was declared)")
        return sentence.format(rule=names.quoted(RULES[query.rule].name))
    if analysis.contest.declared:
        return _("The most approved (the file’s declared result is set aside)")
    if analysis.settings.limits:
        return _("The most approved within the limits (no result was declared)")
    return _("The most approved (no result was declared)")


def _witness(analysis: Analysis, verdict: Verdict) -> str:
    if verdict.group is None:
        if verdict.undecided or verdict.unrepresented or verdict.cautions:
            return ""
        return _("Everyone who voted got something that they voted for.")
    described = witnesses.described(analysis, verdict.group, _MOST_NAMES)
    if not verdict.passes:
        return described
    if any(isinstance(caution, GroupCouldAfford) for caution in verdict.cautions):
        return ""  # a second group would confuse the reader, and the next section has this one
    if headline.is_near_miss(analysis, verdict):
        return described
    if verdict.cautions:
        return ""
    return paragraph(_("Even the worst-served group is too small to be owed more."), described)


def tie(analysis: Analysis, verdict: Verdict) -> str:
    """Who is in a tie that decided the result, and that no lot or tie-break has settled."""
    contest, tie = analysis.contest, verdict.tie
    if tie is None:
        tied = sorted({candidate for open_tie in verdict.open_ties for candidate in open_tie})
        sentence = _("The count has a tie that the ballots do not decide, among {names}.")
        return (
            sentence.format(names=names.candidates(contest, tied, _MOST_TIED_NAMES)) if tied else ""
        )
    if contest.has_points:
        equal = ngettext(
            "{names} have {count} point each.", "{names} have {count} points each.", tie.approvals
        )
    else:
        equal = ngettext(
            "{names} have {count} approval each.",
            "{names} have {count} approvals each.",
            tie.approvals,
        )
    if verdict.committee == Declared().id:
        settled = _("The declared result settles the tie for {winners}.")
    else:
        settled = _(
            "Here the tie goes to {winners}, by tie order alone: the ballots do not decide it."
        )
    return paragraph(equal, settled).format(
        names=names.candidates(contest, tie.winners + tie.losers, _MOST_TIED_NAMES),
        count=numbers.voters(tie.approvals),
        winners=names.candidates(contest, tie.winners, _MOST_TIED_NAMES),
    )


def key_figures(
    analysis: Analysis, committee: Committee | None = None
) -> tuple[tuple[str, Cell], ...]:
    contest, committee = analysis.contest, committee or analysis.winners
    labels = names.labels_of(analysis)
    if analysis.budget is None:
        needed = names.size_for_seats(analysis, 1)
        size = _("Seats"), Cell.count(analysis.seats)
        worth = _("Needed to earn a seat"), Cell.count(needed)
    else:
        share = Cell(names.money_each(analysis, analysis.share), analysis.share)
        size = _("Budget"), cells.money_cell(contest, analysis.budget)
        worth = _("Each voter’s share"), share
    voters = _("Voters") if contest.ballots.scale == 1 else _("Weight of voters")
    figures = [
        size,
        (labels.candidates, Cell.count(len(contest.standing))),
        (voters, Cell.count(contest.tally.voters)),
        worth,
    ]
    if committee is not None:
        unrepresented = analysis.appraise(committee.members).unrepresented
        figures.append((labels.got_nothing, Cell.count(unrepresented)))
    return tuple(figures)


def winner_order(analysis: Analysis, committee: Committee | None = None) -> tuple[int, ...]:
    """Most votes first."""
    committee = committee or analysis.winners
    return cells.by_votes(analysis.contest, committee.members if committee else ())


def winners(analysis: Analysis, committee: Committee | None = None) -> Table:
    contest, order = analysis.contest, winner_order(analysis, committee)
    columns = cells.candidate_columns(analysis, order)
    columns[TableColumn(_("Share of voters"), Kind.BAR)] = [
        Cell.share(contest.tally.approvals[winner], analysis.counted_voters) for winner in order
    ]
    return Table.of(names.labels_of(analysis).winners, columns)


def standards(
    analysis: Analysis, committee: Committee | None = None, detail: Detail = Detail.ALL
) -> Table:
    """A row for each standard."""
    committee, labels = committee or analysis.winners, names.labels_of(analysis)
    measures = {} if committee is None else committee.measures
    standards = [standard for standard in analysis.settings.standards if standard in measures]
    columns = {
        TableColumn(_("Test of fairness"), stretch=True): [
            Cell(
                labels.standard_name(standard),
                tip=labels.standard_explanation(standard),
            )
            for standard in standards
        ],
        TableColumn(_("Verdict"), Kind.WORD): [
            cells.verdict_cell(measures[standard].meets_hare()) for standard in standards
        ],
    }
    if detail >= Detail.ALPHA:
        alpha = TableColumn("α", Kind.NUMBER, tip=labels.about_alpha)
        columns[alpha] = [cells.alpha_cell(analysis, measures[standard]) for standard in standards]
    if detail == Detail.ALL:
        best = _("Best α within the limits") if analysis.settings.limits else _("Best α")
        if not labels.is_budget:
            columns[TableColumn(_("Droop quota"), Kind.WORD)] = [
                cells.verdict_cell(measures[standard].meets_droop(analysis.seats))
                for standard in standards
            ]
        columns[TableColumn(best, Kind.NUMBER)] = [
            best_alpha(analysis, standard) for standard in standards
        ]
        columns[TableColumn(_("Proven"), Kind.WORD)] = [
            _certainty(analysis, standard) for standard in standards
        ]
    return Table.of(_("The tests of fairness"), columns, titled=False)


def best_alpha(analysis: Analysis, standard: StandardId) -> Cell:
    optimum = analysis.optimum.get(standard)
    if optimum is None:
        return Cell("–", tone=Tone.MUTED)
    text = numbers.search_range(optimum.lower_bound, optimum.alpha, analysis.settings.seats)
    exact = cells.as_a_fraction(optimum.lower_bound, optimum.alpha)
    return Cell(text, optimum.alpha if optimum.proven else None, tip=exact)


def _certainty(analysis: Analysis, standard: StandardId) -> Cell:
    if standard not in analysis.optimum:
        return Cell("–", tone=Tone.MUTED)
    if is_optimum_certified(analysis, Fairest(standard)):
        return Cell(_("certified"))
    if analysis.optimum[standard].proven:
        return Cell(_("yes"))
    return Cell(_("no"), tone=Tone.WARNING)
