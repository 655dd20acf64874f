"""Each rule's rounds, and every tie."""

from collections.abc import Iterator, Sequence

from minquota.analysis.result import Analysis
from minquota.election import Election
from minquota.i18n import _
from minquota.report import sentences
from minquota.report.model import Block, Cell, Column, Kind, Report, Style, Table, Text, Tone
from minquota.rules import RULES
from minquota.rules.outcome import Round

_LONGEST_TIED_NAMES = 36


def blocks(report: Report) -> Iterator[Block]:
    analysis = report.analysis
    elected = [(found, found.outcome) for found in analysis.committees if found.outcome]
    if elected:
        yield Text(sentences.tie_order(analysis))
    for committee, outcome in elected:
        rule = RULES[committee.id]
        yield Text(rule.name, Style.HEADING)
        yield Text(" ".join([rule.summary, *sentences.outcome(analysis, committee)]))
        if outcome.rounds:
            yield _table(analysis, rule.name, outcome.rounds)


def _table(analysis: Analysis, rule_name: str, rounds: Sequence[Round]) -> Table:
    """Columns that would say the same in every round are left out."""
    election = analysis.election
    bases = [sentences.round_basis(decided) for decided in rounds]
    one_basis = len(set(bases)) == 1
    columns = {
        Column(_("Round"), Kind.NUMBER): [Cell.count(n + 1) for n in range(len(rounds))],
        Column(_("Elected")): [Cell(election.labels[decided.candidate]) for decided in rounds],
        Column(bases[0].capitalize() if one_basis else _("Value"), Kind.NUMBER): [
            Cell(sentences.round_value(decided), decided.value) for decided in rounds
        ],
    }
    if not one_basis:
        columns[Column(_("Meaning"), Kind.WORD)] = [Cell(b, tone=Tone.MUTED) for b in bases]
    note = ""
    if any(decided.tied for decided in rounds):
        ties = [Cell(_tied(election, decided.tied)) for decided in rounds]
        columns[Column(_("Won a tie with"), Kind.WORD)] = ties
        note = _("Each tie went by tie order.")
    title = _("Rounds: {rule}").format(rule=rule_name)
    rows = tuple(zip(*columns.values(), strict=True))
    return Table(title, tuple(columns), rows, note, titled=False)


def _tied(election: Election, tied: Sequence[int]) -> str:
    """By name where that is brief, else by their numbers in the table of approvals."""
    names = "; ".join(election.labels[candidate] for candidate in tied)
    if len(names) <= _LONGEST_TIED_NAMES:
        return names
    return _("No. {numbers}").format(numbers=sentences.candidate_numbers(tied))
