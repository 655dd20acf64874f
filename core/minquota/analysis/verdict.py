"""The facts behind the first question: who won, and is it fair? Candidates are positions."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from minquota.analysis.appraisal import Appraisal
from minquota.analysis.own_rule import FollowsByTie
from minquota.analysis.queries import ByRule, Committee, Declared
from minquota.analysis.result import Analysis
from minquota.analysis.settings import Lot
from minquota.analysis.ties import Tie, by_votes, left_open, lots_for, tied_in
from minquota.model.feasibility import Budget, why_ineligible
from minquota.standards import StandardId, Witness

# From this part of the budget on, what is left unspent is worth a caution.
_MUCH_UNSPENT = Fraction(1, 5)


@dataclass(frozen=True)
class MostGotNothing:
    kind = "most-got-nothing"
    voters: Fraction


@dataclass(frozen=True)
class GroupCouldAfford:
    """Their shares would pay for a project that costs more than any of them received.

    That is EJR for one project, which EJR+ "up to any project" does not imply.
    """

    kind = "group-could-afford"
    project: int
    voters: Fraction
    most_received: Fraction


@dataclass(frozen=True)
class MuchUnspent:
    kind = "much-unspent"
    amount: Fraction


Caution = MostGotNothing | GroupCouldAfford | MuchUnspent


@dataclass(frozen=True)
class Verdict:
    """One committee under all the chosen standards, at the Hare quota."""

    committee: str
    members: tuple[int, ...]
    fails: tuple[StandardId, ...]
    undecided: tuple[StandardId, ...]  # α is known only as a range, with 1 inside it
    standard: StandardId  # the first that fails; else the one with the highest α
    group: Witness | None  # the witness for `standard`
    unavoidable: bool  # `standard` fails, and is proven to fail for every allowed outcome
    appraisal: Appraisal
    count_finished: bool  # False if its rule ran out of time, and might have other winners
    tied: bool  # the count by votes has an open tie that decides a winner, whoever was declared
    tie: Tie | None  # that tie, if it decided this committee
    decided_by_tie: bool  # that tie or another open one, such as one of the committee's rule
    open_ties: tuple[tuple[int, ...], ...] = ()  # the candidates of each, for whom to draw lots
    lots: tuple[Lot, ...] = ()  # those that have settled a tie
    follows: bool | None = None  # whether the own rule gives this declared result, if that is known
    cautions: tuple[Caution, ...] = ()  # what a pass alone would not tell
    could_afford: tuple[GroupCouldAfford, ...] = ()  # every such group; `cautions` has one of them

    @property
    def passes(self) -> bool:
        return not self.fails and not self.undecided

    @property
    def unrepresented(self) -> Fraction:
        """Voters who approve somebody, and no winner."""
        return self.appraisal.unrepresented


def verdict_of(analysis: Analysis, committee: Committee | None = None) -> Verdict | None:
    """On the winners, unless another committee is given. None until they are measured."""
    committee = committee or analysis.winners
    if committee is None:
        return None
    members = committee.members
    measures = {standard: committee.measures[standard] for standard in analysis.settings.standards}
    meets = {standard: measure.meets_hare() for standard, measure in measures.items()}
    fails = tuple(standard for standard, met in meets.items() if met is False)
    standard = fails[0] if fails else max(measures, key=lambda other: measures[other].alpha)
    optimum, counted = analysis.optimum.get(standard), by_votes(analysis)

    own_ties = _ties_by_votes(analysis, committee)
    rule_count = _count_behind(analysis, committee)
    outcome = None if own_ties else rule_count and rule_count.outcome
    ties = [(*tie.winners, *tie.losers) for tie in own_ties] or (
        tied_in(outcome) if outcome else []
    )
    open_ties = [tuple(still) for tied in ties if (still := left_open(analysis, tied, members))]
    is_tied_somewhere = bool(outcome and outcome.tied and not ties)
    could_afford = analysis.remembered(
        ("could afford", members), partial(_groups_that_could_afford, analysis, members)
    )
    return Verdict(
        committee=committee.id,
        members=members,
        fails=fails,
        undecided=tuple(standard for standard, met in meets.items() if met is None),
        standard=standard,
        group=measures[standard].witness,
        unavoidable=standard in fails and optimum is not None and optimum.lower_bound >= 1,
        appraisal=analysis.appraise(members),
        count_finished=committee.outcome is None or committee.outcome.proven,
        tied=any(_is_open(analysis, tie) for tie in counted.ties),
        tie=next((tie for tie in own_ties if _is_open(analysis, tie)), None),
        decided_by_tie=bool(open_ties) or is_tied_somewhere,
        open_ties=tuple(dict.fromkeys(open_ties)),
        lots=lots_for(analysis, ties),
        follows=_follows(analysis) if committee.query == Declared() else None,
        cautions=_cautions(analysis, members, could_afford),
        could_afford=could_afford,
    )


def _follows(analysis: Analysis) -> bool | None:
    """Nothing is held against a result while it is open whether a tie explains the difference."""
    recount = analysis.recount
    if recount is None or recount.agrees is not False:
        return recount.agrees if recount else None
    return analysis.result(FollowsByTie()) if list(FollowsByTie.asked(analysis)) else False


def _is_open(analysis: Analysis, tie: Tie) -> bool:
    return bool(left_open(analysis, (*tie.winners, *tie.losers), tie.winners))


def _ties_by_votes(analysis: Analysis, committee: Committee) -> list[Tie]:
    """The ties as the committee settles them; none if it is not the one with the most votes."""
    most_votes = ByRule("points" if analysis.contest.has_points else "av")
    is_declared = committee.query == Declared() and analysis.own_rule in (None, most_votes.rule)
    if committee.query != most_votes and not is_declared:
        return []
    counted, members = by_votes(analysis), set(committee.members)
    members -= set(analysis.appraise(members).paid_otherwise)
    ties, everyone_tied = [], set[int]()
    for tie in counted.ties:
        equals = (*tie.winners, *tie.losers)
        winners = tuple(candidate for candidate in equals if candidate in members)
        losers = tuple(candidate for candidate in equals if candidate not in members)
        everyone_tied.update(equals)
        if winners and losers:
            ties.append(Tie(tie.approvals, winners, losers))
    return ties if members ^ set(counted.winners) <= everyone_tied else []


def _count_behind(analysis: Analysis, committee: Committee) -> Committee | None:
    """A declared result has the ties of the recount that gives it."""
    recount = analysis.recount
    if committee.query == Declared() and recount and _follows(analysis):
        return analysis.result(ByRule(recount.rule))
    return committee


def _cautions(
    analysis: Analysis, members: tuple[int, ...], could_afford: tuple[GroupCouldAfford, ...]
) -> tuple[Caution, ...]:
    appraisal, size = analysis.appraise(members), analysis.settings.size
    cautions: list[Caution] = []
    if 2 * appraisal.unrepresented > analysis.counted_voters:
        cautions.append(MostGotNothing(appraisal.unrepresented))
    if could_afford:
        # The one whose shares exceed the cost by the largest factor.
        cost_of = analysis.contest.cost_of
        cautions.append(max(could_afford, key=lambda g: g.voters / cost_of([g.project])))
    if isinstance(size, Budget):
        unspent = size.amount - (appraisal.cost or 0)
        if unspent >= _MUCH_UNSPENT * size.amount and len(members) < len(analysis.contest.standing):
            cautions.append(MuchUnspent(unspent))
    return tuple(cautions)


def _groups_that_could_afford(
    analysis: Analysis, members: tuple[int, ...]
) -> tuple[GroupCouldAfford, ...]:
    if not isinstance(budget := analysis.settings.size, Budget):
        return ()
    contest, approvals = analysis.contest, analysis.contest.ballots.approvals
    costs = {
        project: cost
        for project in contest.standing
        if project not in members and not why_ineligible(contest, project, budget)
        if 0
        < (cost := contest.cost_of([project]))
        <= contest.tally.approvals[project] * analysis.share
    }
    if not costs:
        return ()
    received, unit = contest.received(members, in_money=True)
    rows, groups = approvals.rows(), []
    for project, cost in costs.items():
        supporters = rows[approvals.candidates == project]
        short = np.extract(received[supporters] < -(-cost // unit), supporters)
        voters = contest.ballots.total(short)
        if voters * analysis.share >= cost:
            most_received = int(received[short].max()) * unit
            groups.append(GroupCouldAfford(project, voters, most_received))
    return tuple(groups)
