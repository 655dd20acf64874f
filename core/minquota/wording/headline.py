"""The one sentence that a reader may stop after. It must leave the right belief by itself."""

from collections.abc import Iterator
from fractions import Fraction

from minquota.analysis import Analysis, Declared
from minquota.analysis.verdict import (
    Caution,
    GroupCouldAfford,
    MostGotNothing,
    MuchUnspent,
    Verdict,
)
from minquota.runtime.i18n import _, ngettext
from minquota.standards import STANDARDS, Witness, droop_quota, searchable
from minquota.standards.ejr import EJR
from minquota.wording import further_witnesses, names, numbers, witnesses

# From this α on, the first sentence says that the result passes only narrowly.
_CLOSE = Fraction(9, 10)


def fairness(analysis: Analysis, verdict: Verdict) -> str:
    """What all the standards say together."""
    if verdict.fails:
        assert verdict.group is not None
        if verdict.unavoidable:
            return _unavoidable().format(**witnesses.facts(analysis, verdict.group))
        return _failure(analysis, verdict.group)
    if verdict.undecided:
        return _(
            "It is not settled whether this result is fair: no group has been found that was owed "
            "more, but the search did not finish."
        )
    if verdict.group and (sentence := _near_miss(analysis, verdict.group)):
        return sentence.format(**witnesses.facts(analysis, verdict.group))
    return _success(analysis)


def is_near_miss(analysis: Analysis, verdict: Verdict) -> bool:
    return verdict.group is not None and bool(_near_miss(analysis, verdict.group))


def _failure(analysis: Analysis, witness: Witness) -> str:
    if own := further_witnesses.failure(witness):
        sentence = own
    elif witness.received:
        sentence = _(
            "This result gives too little to a group that was owed more of the budget: {voters} "
            "({share})."
        )
    elif witness.received is not None:
        sentence = _(
            "This result shuts out a group that was owed a part of the budget: {voters} ({share})."
        )
    elif witness.level == 1:
        sentence = _("This result shuts out a group that was owed a seat: {voters} ({share}).")
    else:
        sentence = ngettext(
            "This result gives only {have} seat to a group that was owed at least {level}: "
            "{voters} ({share}).",
            "This result gives only {have} seats to a group that was owed at least {level}: "
            "{voters} ({share}).",
            witness.level - 1,
        )
    return sentence.format(
        **witnesses.facts(analysis, witness), have=numbers.whole(witness.level - 1)
    )


def _unavoidable() -> str:
    return _(
        "This result gives a group of {size} ({share}) less than it was owed, but no result "
        "that keeps the limits is fair to every group."
    )


def _near_miss(analysis: Analysis, witness: Witness) -> str:
    if witness.alpha >= 1:
        return ""
    if analysis.budget is None and witness.alpha > droop_quota(analysis.seats):
        if witness.level == 1 and not witness.most_received:
            return _(
                "This result passes the usual test of fairness, but a stricter one would owe a "
                "seat to a group that got none: {voters} ({share})."
            )
        return _(
            "This result passes the usual test of fairness, but a stricter one would owe more "
            "seats to a group of {size} ({share})."
        )
    if witness.alpha >= _CLOSE:
        return _(
            "This result passes the test of fairness, but narrowly: a group of {size} ({share}) "
            "is almost large enough to be owed more."
        )
    return ""


def tests_full_shares(analysis: Analysis) -> bool:
    """Whether some chosen standard looks past a group's first winner."""
    # A budget has no seats. Asking about two of them shows whether a standard stops at the first.
    seats = analysis.settings.seats or 2
    chosen = (searchable().get(standard) for standard in analysis.settings.standards)
    implied = [other for each in analysis.settings.standards for other in STANDARDS[each].implies]
    return EJR in implied or any(known and known.top_level(seats) == seats for known in chosen)


def _success(analysis: Analysis) -> str:
    seats, tests_all = analysis.settings.seats, tests_full_shares(analysis)
    if seats is None and tests_all:
        return _(
            "This result passes the test of fairness: no group of voters could pay, from its "
            "shares of the budget, for what it got and one more project."
        )
    if seats is None:
        return _(
            "This result shuts out no group that was owed a part of the budget; whether each got "
            "its full part was not tested."
        )
    if tests_all:
        return _(
            "This result passes the test of fairness: no group of like-minded voters gets fewer "
            "seats than it is owed."
        )
    return _(
        "This result shuts out no group that was owed a seat; whether larger groups got all their "
        "seats was not tested."
    )


def with_reservation(analysis: Analysis, verdict: Verdict) -> str:
    """The verdict and the gravest reservation about the result; nothing if there is none."""
    found = _reservation(analysis, verdict)
    if found is None and verdict.passes and verdict.cautions:
        return _with_caution(analysis, verdict)
    found = found or _tie(analysis, verdict)
    if found is None and verdict.passes and awaits_recount(analysis, verdict):
        return _("This result passes the test of fairness, but the recount has not finished.")
    if found is None:
        return ""
    passes, fails, undecided = found
    values = witnesses.facts(analysis, verdict.group) if verdict.group else {}
    budget = analysis.contest.budget if analysis.budget is None else analysis.budget
    if budget is not None and verdict.appraisal.cost is not None:
        values["excess"] = names.money(analysis, abs(verdict.appraisal.cost - budget))
    if verdict.fails:
        return fails.format(**values)
    return (undecided if verdict.undecided else passes).format(**values)


def _reservation(analysis: Analysis, verdict: Verdict) -> tuple[str, str, str] | None:
    """Three sentences: for a result that passes, one that fails and one that is undecided."""
    appraisal = verdict.appraisal
    if not verdict.count_finished:
        return (
            _("This count did not finish; its result so far passes the test of fairness."),
            _("This count did not finish; its result so far fails the test of fairness."),
            _("This count did not finish, and it is not settled whether its result is fair."),
        )
    if verdict.follows is False and appraisal.over_budget:
        sentence = _(
            "The declared result is over budget by {excess}, and does not follow from the "
            "election’s own rule."
        )
        return sentence, sentence, sentence
    if verdict.follows is False:
        return (
            _(
                "The declared result does not follow from the election’s own rule, though it "
                "passes the test of fairness."
            ),
            _(
                "The declared result does not follow from the election’s own rule, and gives a "
                "group of {size} ({share}) less than it was owed."
            ),
            _(
                "The declared result does not follow from the election’s own rule, and its "
                "fairness is not settled."
            ),
        )
    if appraisal.over_budget:
        return (
            _("This result is over budget by {excess}, though it passes the test of fairness."),
            _(
                "This result is over budget by {excess}, and gives a group of {size} ({share}) "
                "less than it was owed."
            ),
            _("This result is over budget by {excess}, and its fairness is not settled."),
        )
    if appraisal.broken_limits:
        return (
            _("This result breaks one of the limits, though it passes the test of fairness."),
            _(
                "This result breaks one of the limits, and gives a group of {size} "
                "({share}) less than it was owed."
            ),
            _("This result breaks one of the limits, and its fairness is not settled."),
        )
    if analysis.budget is None and analysis.contest.has_unequal_costs:
        return (
            _(
                "Counted as seats, this result passes the test of fairness, but that ignores what "
                "the projects cost."
            ),
            _(
                "Counted as seats, with costs ignored, this result gives a group of {size} "
                "({share}) less than it was owed."
            ),
            _("Counted as seats, with costs ignored, the fairness of this result is not settled."),
        )
    return None


def awaits_recount(analysis: Analysis, verdict: Verdict) -> bool:
    is_declared = verdict.committee == Declared().id
    return is_declared and analysis.own_rule is not None and verdict.follows is None


def _with_caution(analysis: Analysis, verdict: Verdict) -> str:
    match caution := verdict.cautions[0]:
        case MostGotNothing():
            sentence = _(
                "This result passes the test of fairness, but most voters ({share}) got nothing "
                "that they voted for."
            )
        case GroupCouldAfford():
            sentence = _(
                "This result passes the test of fairness, but a group of {size} ({share}) could "
                "pay for a project of {cost}, and none of them received more than {received}."
            )
        case MuchUnspent():
            sentence = _(
                "This result passes the test of fairness, but leaves {amount} of the budget "
                "unspent ({share})."
            )
    return sentence.format(**_facts(analysis, verdict, caution))


def cautions(analysis: Analysis, verdict: Verdict) -> Iterator[str]:
    """What a pass does not tell, beyond what the first sentence has said of it."""
    if not verdict.passes or not verdict.cautions:
        return
    in_the_headline = verdict.cautions[0] if _reservation(analysis, verdict) is None else None
    for caution in verdict.cautions:
        if isinstance(caution, GroupCouldAfford):
            sentence = _(
                "Among the voters for {names}, a group of {size} ({share}) could pay its cost of "
                "{cost} from their shares, but each received less. It is the largest such group."
            )
        elif caution == in_the_headline:
            continue
        elif isinstance(caution, MostGotNothing):
            sentence = _("Most voters ({share}) got nothing that they voted for.")
        else:
            sentence = _("Of the budget, {amount} is left unspent ({share}).")
        yield sentence.format(**_facts(analysis, verdict, caution))
    yield names.labels_of(analysis).only_tested


def _facts(analysis: Analysis, verdict: Verdict, caution: Caution) -> dict[str, str]:
    if isinstance(caution, GroupCouldAfford):
        # A handful of voters for a cheap project must not hide a large group.
        caution = max(verdict.could_afford, key=lambda group: group.voters)
    if isinstance(caution, MuchUnspent):
        assert analysis.budget is not None
        share = numbers.percent(caution.amount, analysis.budget)
        return {"amount": names.money(analysis, caution.amount), "share": share}
    facts = {
        "size": names.group_size(analysis.contest, caution.voters),
        "share": names.share_of_voters(analysis, caution.voters),
    }
    if isinstance(caution, GroupCouldAfford):
        facts["names"] = names.candidates(analysis.contest, [caution.project], 1)
        facts["cost"] = names.money(analysis, analysis.contest.cost_of([caution.project]))
        facts["received"] = names.money(analysis, caution.most_received)
    return facts


def _tie(analysis: Analysis, verdict: Verdict) -> tuple[str, str, str] | None:
    if not verdict.decided_by_tie:
        return None
    if verdict.tie is not None and analysis.budget is None and not analysis.settings.limits:
        return (
            _(
                "The last seat is a tie; settled as it is here, the result passes the test of "
                "fairness."
            ),
            _(
                "The last seat is a tie; settled as it is here, the result gives a group of "
                "{size} ({share}) less than it was owed."
            ),
            _("The last seat is a tie, and the fairness of this result is not settled."),
        )
    return (
        _("A tie could change this result; as it stands, it passes the test of fairness."),
        _(
            "A tie could change this result; as it stands, it gives a group of {size} ({share}) "
            "less than it was owed."
        ),
        _("A tie could change this result, and its fairness is not settled."),
    )
