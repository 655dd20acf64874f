"""How an edited contest differs from the one that was read, in detail and in total."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from minquota.editing.candidate_edits import set_candidates
from minquota.editing.detail_edits import DETAILS, amount_text, with_details
from minquota.editing.edit import Edit
from minquota.editing.fields import Field, fields_of
from minquota.editing.points import points_by_candidate
from minquota.editing.trail import Trail
from minquota.importing.costs import OneCurrency
from minquota.model import record
from minquota.model.arrays import Ints, as_indices
from minquota.model.contest import Contest, Tally
from minquota.model.record import FEWEST_VOTERS, Record
from minquota.model.unedited import NEW, Unedited
from minquota.runtime.i18n import _
from minquota.runtime.notice import VERBATIM, Notice, NoticeKind

CANDIDATE_DETAILS = ("name", "id", "cost", "groups", "withdrawn")
# These depend on the ballots, so they are not carried over to another reading of the files.
_DETAILS_OF_BALLOTS = ("most_marks", "overvoted", "point_scale")
_SET_BY_A_TABLE = ("candidates", "declared", "funded_otherwise", "seats", "sources", "notices")


@dataclass(frozen=True)
class BallotAdded:
    row: int


@dataclass(frozen=True)
class BallotRemoved:
    origin: int


@dataclass(frozen=True)
class BallotEdited:
    row: int
    marks_added: tuple[int, ...]
    marks_removed: tuple[int, ...]
    points_changed: tuple[int, ...]  # the candidates whose mark stayed, with other points
    fields: tuple[Field, ...]  # those that differ

    @property
    def candidates(self) -> tuple[int, ...]:
        return (*self.marks_added, *self.marks_removed, *self.points_changed)


@dataclass(frozen=True)
class CandidateAdded:
    position: int


@dataclass(frozen=True)
class CandidateRemoved:
    origin: int


@dataclass(frozen=True)
class CandidateEdited:
    position: int
    detail: str  # one of CANDIDATE_DETAILS
    old: Any


@dataclass(frozen=True)
class CandidatesReordered:
    pass


@dataclass(frozen=True)
class DetailEdited:
    detail: str  # one of DETAILS
    old: Any


Difference = (
    BallotAdded
    | BallotRemoved
    | BallotEdited
    | CandidateAdded
    | CandidateRemoved
    | CandidateEdited
    | CandidatesReordered
    | DetailEdited
)


def differences(trail: Trail, contest: Contest, most: int) -> list[Difference]:
    """At most `most` of them are about ballots. Added ballots come last, the newest first."""
    origins = trail.row_origins
    staying = np.flatnonzero(origins != NEW)
    edited, added = staying[trail.differs[origins[staying]]], np.flatnonzero(origins == NEW)
    of_ballots: list[Difference] = [
        *(ballot_difference(trail, contest, row) for row in edited[:most].tolist()),
        *map(BallotRemoved, _removed_origins(trail)[:most].tolist()),
        *map(BallotAdded, added[::-1][:most].tolist()),
    ]
    details = _of_details(trail.original, contest)
    return [*details, *_of_candidates(trail, contest), *of_ballots[:most]]


def count_differences(trail: Trail, contest: Contest) -> int:
    added = int(np.count_nonzero(trail.row_origins == NEW))
    removed = len(trail.original.ballots) + added - len(contest.ballots)
    others = len(_of_details(trail.original, contest)) + len(_of_candidates(trail, contest))
    return int(np.count_nonzero(trail.differs)) + added + removed + others


def ballot_difference(trail: Trail, contest: Contest, row: int) -> BallotEdited:
    """For a ballot that was not added. It may hold no difference at all."""
    old, new = trail.original.ballots, contest.ballots
    rows = as_indices([row])
    origins = trail.row_origins[rows]
    before = original_points(trail, row)
    after = points_by_candidate(new.marks, row)
    return BallotEdited(
        row,
        tuple(sorted(after.keys() - before.keys())),
        tuple(sorted(before.keys() - after.keys())),
        tuple(c for c, points in after.items() if before.get(c, points) != points),
        tuple(f for f in fields_of(old, new) if f.text(old, origins) != f.text(new, rows)),
    )


def original_points(trail: Trail, row: int) -> dict[int, int]:
    """The marks that a ballot was read with, for the candidates who are still there."""
    marks = points_by_candidate(trail.original.ballots.marks, int(trail.row_origins[row]))
    positions = trail.new_positions()
    return {int(positions[c]): points for c, points in marks.items() if positions[c] >= 0}


def closed_record(trail: Trail, edited: Contest, tally: Tally) -> Record:
    """The record of edits, ending with their effect. Edits that cancel out in full leave none."""
    original = trail.original
    if not count_differences(trail, edited):
        return original.edits
    entries = [entry for entry in edited.edits if entry.kind not in record.CLOSING]
    if record.ENTERED_BY_HAND() in entries and not len(original.ballots):
        return tuple(entries)
    if (corrected := int(np.count_nonzero(trail.vote_differs))) >= FEWEST_VOTERS:
        entries.append(record.BALLOTS_CORRECTED(count=corrected))
    before = original.tally
    totals = [*_totals(trail, edited, record.APPROVALS_CHANGED, before.approvals, tally.approvals)]
    if edited.has_points:
        totals += _totals(trail, edited, record.POINT_TOTAL_CHANGED, before.points, tally.points)
    if totals and any(entry.kind == VERBATIM for entry in entries):
        totals.append(record.EARLIER_EDITS_UNKNOWN())
    if _edited_in_large_groups(trail, edited):
        totals.append(record.TOTALS_OF_MANY(fewest=FEWEST_VOTERS))
    return (*entries, *totals)


def carried_over(trail: Trail, edited: Contest, reread: Contest) -> tuple[Edit | None, bool]:
    """Keeps the edits to candidates and details when the contest's files are read again.

    It gives the edit for the new reading, and whether that holds every change that was made.
    Candidates are matched by name.
    """
    candidates, details, carried = list(reread.candidates), {}, 0
    for difference in differences(trail, edited, most=0):
        match difference:
            case DetailEdited(detail) if detail not in _DETAILS_OF_BALLOTS:
                details[detail] = getattr(edited, detail)
                carried += 1
            case CandidateEdited(position, detail):
                label = trail.original.labels[trail.candidate_origins[position]]
                if label in reread.labels:
                    place = reread.labels.index(label)
                    value = getattr(edited.candidates[position], detail)
                    candidates[place] = replace(candidates[place], **{detail: value})
                    carried += 1
    step = _("keep details")
    edit = with_details(set_candidates(reread, candidates, step) or Edit(step), reread, **details)
    return edit if edit.fields else None, carried == count_differences(trail, edited)


def has_candidate_edits(trail: Trail, contest: Contest) -> bool:
    return bool(_of_candidates(trail, contest))


def after_table(trail: Trail, edited: Contest, with_table: Contest) -> tuple[Contest, Trail]:
    """Keeps all edits when a candidate table becomes one more source of the original contest.

    The candidates themselves must not have been edited.
    """
    has_own_currency = edited.currency != trail.original.currency
    if has_own_currency:
        cost = next((amount_text(c.cost) for c in with_table.candidates if c.cost), "")
        OneCurrency(edited.currency).adopt(with_table.currency, cost)
    taken = {name: getattr(with_table, name) for name in _SET_BY_A_TABLE}
    contest = replace(
        edited, **taken, currency=(edited if has_own_currency else with_table).currency
    )
    origins = np.arange(len(contest.candidates))
    return contest, Trail(contest, Unedited(with_table, trail.row_origins, origins))


def _totals(
    trail: Trail,
    edited: Contest,
    kind: NoticeKind,
    before: tuple[Fraction, ...],
    after: tuple[Fraction, ...],
) -> Iterator[Notice]:
    """An entry of this kind for each candidate whose total has changed."""
    original = trail.original
    # Ballots that were exported as a project bring their earlier totals, though not their trail.
    earlier = {entry["name"]: entry["old"] for entry in original.edits if entry.kind == kind}
    for position, origin in enumerate(trail.candidate_origins.tolist()):
        old = Fraction(0 if origin == NEW else earlier.get(original.labels[origin], before[origin]))
        if after[position] != old:
            yield kind(name=edited.labels[position], old=old, new=after[position])


def _edited_in_large_groups(trail: Trail, edited: Contest) -> bool:
    """Whether the added, the removed and the corrected ballots are each none, or enough to hide in.

    A ballot can be told from the others by its weight, so there must be enough of each weight.
    """
    earlier, origins = trail.original.edits, trail.row_origins
    has_earlier_totals = any(entry.kind in record.TOTALS for entry in earlier)
    if has_earlier_totals and not record.totals_are_of_many(earlier):
        return False
    old, new = trail.original.ballots.weights, edited.ballots.weights
    added = np.flatnonzero(origins == NEW)
    if any(0 < size < FEWEST_VOTERS for size in (len(added), np.count_nonzero(trail.vote_differs))):
        return False
    corrected = np.flatnonzero(np.isin(origins, np.flatnonzero(trail.vote_differs)))
    groups = (
        new[added],
        old[_removed_origins(trail)],
        old[origins[corrected]] + 1j * new[corrected],  # both weights, as one number to sort by
    )
    sizes = np.concatenate([np.unique(weights, return_counts=True)[1] for weights in groups])
    return len(sizes) > 0 and bool(sizes.min() >= FEWEST_VOTERS)


def _removed_origins(trail: Trail) -> Ints:
    is_removed = np.ones(len(trail.original.ballots), bool)
    is_removed[trail.row_origins[trail.row_origins != NEW]] = False
    return np.flatnonzero(is_removed)


def _of_details(original: Contest, contest: Contest) -> list[Difference]:
    return [
        DetailEdited(name, getattr(original, name))
        for name in DETAILS
        if getattr(original, name) != getattr(contest, name)
    ]


def _of_candidates(trail: Trail, contest: Contest) -> list[Difference]:
    found: list[Difference] = []
    for position, origin in enumerate(trail.candidate_origins.tolist()):
        if origin == NEW:
            found.append(CandidateAdded(position))
            continue
        old, new = trail.original.candidates[origin], contest.candidates[position]
        found += [
            CandidateEdited(position, detail, getattr(old, detail))
            for detail in CANDIDATE_DETAILS
            if getattr(old, detail) != getattr(new, detail)
        ]
    positions = trail.new_positions()
    found += map(CandidateRemoved, np.flatnonzero(positions < 0).tolist())
    if np.any(np.diff(positions[positions >= 0]) < 0):
        found.append(CandidatesReordered())
    return found
