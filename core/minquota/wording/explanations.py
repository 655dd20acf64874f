"""Why did it win or lose? The words are for the candidate, who has never heard of α.

A count is given as the reason only if it gives the real result. Any other count stands under a
heading that says that it is only for comparison.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from minquota.analysis import Analysis
from minquota.analysis.explanations import (
    Explanation,
    Grounds,
    TurningPointsOf,
    finished_count,
    grounds_of,
    losers_of,
)
from minquota.rules import RULES
from minquota.rules.outcome import Outcome
from minquota.rules.stories import Fate
from minquota.rules.switches import Skipping
from minquota.rules.turning_points import TurningPoints
from minquota.runtime.i18n import _, ngettext
from minquota.wording import cells, count, names, numbers, reasons, rounds, story_pictures
from minquota.wording.blocks import Block, Cell, Kind, Style, Table, TableColumn, Text
from minquota.wording.text import paragraph


def title() -> str:
    return _("Why did it win or lose?")


def candidate_title(analysis: Analysis, candidate: int) -> str:
    contest = analysis.contest
    if not names.has_own_numbers(contest):
        return contest.labels[candidate]
    number = contest.candidates[candidate].id
    return _("No. {number}: {name}").format(number=number, name=contest.labels[candidate])


def blocks(analysis: Analysis, told: Explanation, stands_alone: bool = True) -> Iterator[Block]:
    """A candidate's whole page. One that `stands_alone` has no report to say how ties go."""
    yield from story(analysis, told)
    yield from what_it_needed(analysis, told, stands_alone)
    yield from picture(analysis, told)
    yield from method(analysis, told)


def is_the_reason(analysis: Analysis, told: Explanation) -> bool:
    """Whether the count is what decided this candidate."""
    return told.grounds.gives_the_result and told.candidate not in analysis.paid_otherwise


def summary(analysis: Analysis, told: Explanation) -> str:
    """Two sentences, which are true without anything that follows them."""
    if analysis.contest.candidates[told.candidate].withdrawn:
        name = names.candidates(analysis.contest, [told.candidate])
        return _("{name} was withdrawn, and took no part in the count.").format(name=name)
    if analysis.winners is None or (
        told.grounds == Grounds.UNFINISHED and not analysis.settings.declared
    ):
        return _no_reason(analysis, told)
    is_reason = is_the_reason(analysis, told)
    why = reasons.reason(analysis, told) if is_reason else _no_reason(analysis, told)
    return paragraph(_result(analysis, told), why)


def story(analysis: Analysis, told: Explanation) -> Iterator[Text]:
    yield Text(summary(analysis, told), Style.LEAD)
    if told.grounds == Grounds.COUNTED:
        yield Text(count.declared(analysis), Style.NOTE if analysis.own_rule else Style.CAUTION)
    if analysis.settings.vacancies:
        later = _("This is about the count itself. Vacancies have arisen since then.")
        yield Text(later, Style.CAUTION)
    if told.story is None:
        return
    if not is_the_reason(analysis, told):
        heading = _("For comparison only: the count by {rule}")
        yield Text(heading.format(rule=reasons.rule_name(told.rule)), Style.HEADING)
        yield Text(paragraph(_in_that_count(analysis, told), reasons.reason(analysis, told)))
    yield Text(reasons.ties(analysis, told))


def _result(analysis: Analysis, told: Explanation) -> str:
    if told.candidate in analysis.paid_otherwise:
        sentence = _("The project {name} received {votes}, and is funded from other money.")
    elif analysis.budget is None and told.won:
        sentence = _("{name} received {votes}, and was elected.")
    elif analysis.budget is None:
        sentence = _("{name} received {votes}, and was not elected.")
    elif told.won:
        sentence = _("The project {name} received {votes}, and is funded.")
    else:
        sentence = _("The project {name} received {votes}, and is not funded.")
    contest = analysis.contest
    return sentence.format(
        name=names.candidates(contest, [told.candidate]),
        votes=reasons.votes(contest, contest.tally.points[told.candidate]),
    )


def _no_reason(analysis: Analysis, told: Explanation) -> str:
    if told.candidate in analysis.paid_otherwise:
        return _("That was decided outside the count.")
    return _why_no_reason(told.grounds, told.rule)


def _why_no_reason(grounds: Grounds, rule: str) -> str:
    sentence = {
        Grounds.OTHER_TIE: _(
            "The declared result settles a tie differently from the count by {rule}, so that "
            "count cannot be given as the reason."
        ),
        Grounds.DIFFERS: _(
            "The declared result does not follow from the count by {rule}, so that count cannot "
            "be given as the reason."
        ),
        Grounds.RULE_UNKNOWN: _(
            "The rule behind the declared result is not known, so no reason can be given."
        ),
        Grounds.OTHER_RULE: _(
            "The count by {rule} is only for comparison, and is not given as the reason."
        ),
        Grounds.UNFINISHED: _("The count by {rule} has not finished, so no reason can be given."),
    }.get(grounds, "")
    return sentence.format(rule=reasons.rule_name(rule))


def _in_that_count(analysis: Analysis, told: Explanation) -> str:
    wins = told.story is not None and told.story.fate is Fate.ELECTED
    if analysis.budget is None:
        if wins:
            return _("That count elects this candidate.")
        return _("That count does not elect this candidate.")
    return (
        _("That count funds the project.") if wins else _("That count does not fund the project.")
    )


def what_it_needed(
    analysis: Analysis, told: Explanation, stands_alone: bool = True
) -> Iterator[Text]:
    """Nothing for a winner of the count, or until the turning points are known."""
    found = analysis.result(TurningPointsOf(told.rule, told.candidate))
    if found is None:
        return
    if is_the_reason(analysis, told):
        yield Text(_("What would have changed the result"), Style.HEADING)
    else:
        yield Text(_("What would have changed that count"), Style.HEADING)
    yield Text(_more_votes(analysis, found), Style.POINT)
    if analysis.budget is not None:
        yield Text(
            paragraph(_highest_cost(analysis, found), _below_the_money_left(analysis, told, found)),
            Style.POINT,
        )
    # One vote short of the figure is often a tie, which is lost only by the tie order.
    ties = rounds.tie_order(analysis) if stands_alone and not reasons.ties(analysis, told) else ""
    yield Text(paragraph(_how_found(analysis, found.exact), ties), Style.NOTE)


def _more_votes(analysis: Analysis, found: TurningPoints) -> str:
    more = found.more_votes
    if more is None:
        return _("More votes alone would not have helped.")
    if analysis.contest.has_points:
        sentence = ngettext(
            "Winning would have taken {count} more point, from one more voter who chose nothing "
            "else.",
            "Winning would have taken {count} more points, one each from further voters who chose "
            "nothing else.",
            more,
        )
    elif analysis.budget is None:
        sentence = ngettext(
            "With {count} more voter who chose only this candidate, the candidate would have "
            "been elected.",
            "With {count} more voters who chose only this candidate, the candidate would have "
            "been elected.",
            more,
        )
    else:
        sentence = ngettext(
            "With {count} more voter who chose only this project, it would have been funded.",
            "With {count} more voters who chose only this project, it would have been funded.",
            more,
        )
    if found.exact:
        short = _("Fewer would not have been enough.")
    else:
        short = _("One fewer would not have been enough.")
    return paragraph(sentence.format(count=numbers.whole(more)), short if more > 1 else "")


def _highest_cost(analysis: Analysis, found: TurningPoints) -> str:
    highest = found.highest_cost
    if highest is None:
        sentence = _("Even at a cost of {cost}, it would not have been funded.")
        return sentence.format(cost=names.money(analysis, Fraction(1)))
    cost = analysis.contest.cost_of([found.candidate])
    if found.exact:
        sentence = _(
            "It would have been funded at a cost of {highest} or less, in place of {cost}."
        )
    else:
        sentence = _("It would have been funded at a cost of {highest}, but not at {above}.")
    return sentence.format(
        highest=names.money(analysis, highest),
        cost=names.money(analysis, cost),
        above=names.money(analysis, min(highest + 1, cost)),
    )


def _below_the_money_left(analysis: Analysis, told: Explanation, found: TurningPoints) -> str:
    """A reader would expect it to win at the cost that its supporters could still pay."""
    money, outcome = told.story and told.story.supporters_money, finished_count(analysis, told.rule)
    if not (money and outcome and outcome.added_share and found.highest_cost):
        return ""
    cost = analysis.contest.cost_of([told.candidate])
    if not found.highest_cost + 1 <= money.at_end < cost:
        return ""
    return _(
        "That is less than its supporters had left, since all projects must fit in the budget "
        "together: with another one funded, the shares may be raised less."
    )


def _how_found(analysis: Analysis, is_exact: bool) -> str:
    may_turn_again = _(
        "Under this rule a change affects the whole count, so these figures say nothing of other "
        "numbers or amounts."
    )
    return paragraph(
        _("Each figure was checked by counting all ballots again, with nothing else changed."),
        _("Each added voter gives one point.") if analysis.contest.has_points else "",
        "" if is_exact else may_turn_again,
    )


def picture(analysis: Analysis, told: Explanation) -> Iterator[Block]:
    if drawn := story_pictures.picture(analysis, told):
        yield drawn
        if any((100 * bar.end).denominator > 1 for bar in drawn.bars):
            yield Text(_("The amounts are rounded, so they may not add up exactly."), Style.NOTE)


def method(analysis: Analysis, told: Explanation) -> Iterator[Text]:
    outcome = finished_count(analysis, told.rule)
    if outcome is None or told.story is None:
        return
    heading = _("How the rule {rule} works").format(rule=reasons.rule_name(told.rule))
    yield Text(heading, Style.HEADING)
    yield Text(
        paragraph(
            _how_it_works(analysis, told.rule),
            rounds.starting_money(analysis, outcome),
            _comparison(outcome),
            names.limits(analysis) if RULES[told.rule].keeps_limits else "",
            _("A count by this rule gives the declared result.")
            if told.grounds == Grounds.CONFIRMED or outcome.members == analysis.settings.declared
            else "",
        )
    )


def _how_it_works(analysis: Analysis, rule: str) -> str:
    """The usual summary of a count by votes also judges it, which a letter should not do."""
    switches = RULES[rule].switches
    if switches.base != "av":
        return RULES[rule].summary_for(analysis.budget is not None)
    if analysis.budget is None:
        return _("The seats are filled in order of the vote, from the top down.")
    if switches.skipping is Skipping.SKIP:
        return _(
            "Projects take their turn in order of the vote, from the top down. Each is funded if "
            "enough money is left, and otherwise skipped."
        )
    return _(
        "Projects take their turn in order of the vote, from the top down. The count stops at the "
        "first for which too little money is left."
    )


def _comparison(outcome: Outcome) -> str:
    if outcome.comparison and outcome.comparison.takes_most_approved:
        return _("That was so here, and the projects were taken in order of the vote.")
    return ""


def in_brief(analysis: Analysis, rule: str, told: Sequence[Explanation]) -> Iterator[Block]:
    """A paragraph for each of the count's losers, and one table of what they needed."""
    if not told:
        yield Text(_("Nobody lost this count."))
        return
    explained = {each.candidate: each for each in told}
    order = cells.by_votes(analysis.contest, explained)
    if grounds_of(analysis, rule) == Grounds.COUNTED:
        yield Text(count.declared(analysis), Style.NOTE)
    for each in map(explained.__getitem__, order):
        compared = "" if is_the_reason(analysis, each) else _for_comparison(analysis, each)
        yield Text(paragraph(summary(analysis, each), compared, reasons.ties(analysis, each)))
    yield _needs_table(analysis, rule, order)


def _for_comparison(analysis: Analysis, told: Explanation) -> str:
    heading = _("For comparison only: the count by {rule}").format(
        rule=reasons.rule_name(told.rule)
    )
    return paragraph(f"{heading}.", _in_that_count(analysis, told), reasons.reason(analysis, told))


def all_needs(analysis: Analysis) -> Iterator[Block]:
    """What each loser needed, once that is known for them all."""
    rule = analysis.winners_rule
    losers = cells.by_votes(analysis.contest, losers_of(analysis, rule))
    if losers and all(TurningPointsOf(rule, loser) in analysis.results for loser in losers):
        yield _needs_table(analysis, rule, losers)


def _needs_table(analysis: Analysis, rule: str, candidates: tuple[int, ...]) -> Table:
    found = [analysis.result(TurningPointsOf(rule, candidate)) for candidate in candidates]
    no_figure, unknown = Cell("–"), Cell("?")

    def votes_cell(each: TurningPoints) -> Cell:
        return Cell.count(each.more_votes) if each.more_votes else no_figure

    def cost_cell(each: TurningPoints) -> Cell:
        highest = each.highest_cost
        return cells.money_cell(analysis.contest, highest) if highest else no_figure

    columns = cells.candidate_columns(analysis, candidates)
    needed = _("More points needed") if analysis.contest.has_points else _("More voters needed")
    shown = {needed: votes_cell}
    if analysis.budget is not None:
        shown[_("Wins at a cost of")] = cost_cell
    for name, cell in shown.items():
        columns[TableColumn(name, Kind.NUMBER)] = [
            cell(each) if each else unknown for each in found
        ]
    note = paragraph(
        _why_no_reason(grounds_of(analysis, rule), rule),
        _how_found(analysis, all(each.exact for each in found if each)),
        _("A dash means that this change alone does not help.")
        if any(no_figure in column for column in columns.values())
        else "",
    )
    heading = _("What it took to win the count by {rule}").format(rule=reasons.rule_name(rule))
    return Table.of(heading, columns, note)
