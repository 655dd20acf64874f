"""Every sentence that explains a result, once for screen, terminal and paper.

All are plain text, never markup, and all cope with an analysis that is still running.
"""

from minquota.report.sentences.ballots import (
    blank_ballots,
    domain_explanation,
    domain_name,
    droop_quota,
    quota,
    structure,
    structure_label,
    unfinished,
    withdrawn,
)
from minquota.report.sentences.findings import (
    distance,
    headline,
    headline_parts,
    main_committee,
    optimum_status,
    proof_note,
    repair,
)
from minquota.report.sentences.groups import claim, group, left_out, recount, verdict, verdict_word
from minquota.report.sentences.names import (
    alpha_explanation,
    axiom_explanation,
    axiom_name,
    candidates,
    committee_name,
    listed,
    method_name,
    seats,
    state_name,
    step_name,
    voters,
)
from minquota.report.sentences.rounds import (
    outcome,
    round_basis,
    round_text,
    round_value,
    tie_order,
    ties,
)

__all__ = [
    "alpha_explanation",
    "axiom_explanation",
    "axiom_name",
    "blank_ballots",
    "candidates",
    "claim",
    "committee_name",
    "distance",
    "domain_explanation",
    "domain_name",
    "droop_quota",
    "group",
    "headline",
    "headline_parts",
    "left_out",
    "listed",
    "main_committee",
    "method_name",
    "optimum_status",
    "outcome",
    "proof_note",
    "quota",
    "recount",
    "repair",
    "round_basis",
    "round_text",
    "round_value",
    "seats",
    "state_name",
    "step_name",
    "structure",
    "structure_label",
    "tie_order",
    "ties",
    "unfinished",
    "verdict",
    "verdict_word",
    "voters",
    "withdrawn",
]
