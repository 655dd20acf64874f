"""Edits to the candidates. Each function gives None if it would change nothing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from minquota.analysis.settings import SEATS_OUT_OF_RANGE
from minquota.editing.edit import Edit, Renumbering
from minquota.editing.numbering import next_number
from minquota.model import record
from minquota.model.ballots import Ballots
from minquota.model.contest import Candidate, Contest, PointScale, Source
from minquota.model.marks import Marks
from minquota.model.names import name_key
from minquota.model.record import ENTERED_BY_HAND, Record
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import _, ngettext
from minquota.runtime.notice import Notice, NoticeKind

NAME_NEEDED = NoticeKind("name-needed", "A candidate needs a name.")
NAME_TAKEN = NoticeKind("name-taken", "There is already a candidate named {name}.")
NUMBER_TAKEN = NoticeKind("number-taken", "{name} already has the number {number:quoted}.")
CANDIDATE_ADDED = NoticeKind("candidate-added", "The candidate {name} was added.")
CANDIDATE_REMOVED = NoticeKind(
    "candidate-removed", "The candidate {name} was removed, with their marks."
)
CANDIDATE_RENAMED = NoticeKind("candidate-renamed", "The candidate {old} was renamed {new}.")
CANDIDATE_WITHDRAWN = NoticeKind("marked-withdrawn", "{name} was marked as withdrawn.")
CANDIDATE_REINSTATED = NoticeKind("candidate-reinstated", "{name} was reinstated as a candidate.")
CANDIDATES_REORDERED = NoticeKind(
    "candidates-reordered",
    "The order of the candidates, which breaks ties by default, was changed.",
)
NUMBER_CHANGED = NoticeKind(
    "candidate-number-changed", "The number of {name} was changed from {old} to {new}."
)
COST_CHANGED = NoticeKind("cost-changed", "The cost of {name} was changed from {old:,} to {new:,}.")
TABLE_LOADED = NoticeKind(
    "candidate-table-loaded", "Details of the candidates were taken from {file} (SHA-256 {digest})."
)
GROUPS_CHANGED = NoticeKind(
    "groups-changed", "The groups of {name} were changed from {old} to {new}."
)


def new_election(
    names: Iterable[str],
    seats: int,
    title: str = "",
    jurisdiction: str = "",
    date: str = "",
    point_scale: PointScale | None = None,
) -> Contest:
    candidates = tuple(map(Candidate, _checked_names(names, ())))
    if candidates and not 1 <= seats <= len(candidates):
        raise InputError(SEATS_OUT_OF_RANGE(limit=len(candidates), seats=seats))
    return Contest(
        candidates,
        Ballots.of(Marks.from_sizes([], [], [] if point_scale else None)),
        _tidy(title),
        seats,
        jurisdiction=_tidy(jurisdiction),
        date=_tidy(date),
        edits=(ENTERED_BY_HAND(),),
        point_scale=point_scale,
    )


def set_candidates(contest: Contest, candidates: Sequence[Candidate], label: str) -> Edit | None:
    """Replaces the candidates position by position. Those past the end are added."""
    old, candidates = contest.candidates, tuple(candidates)
    if candidates == old:
        return None
    _check_changes(contest, candidates)
    entries = contest.edits
    for position, candidate in enumerate(candidates):
        if position >= len(old):
            entries = (*entries, CANDIDATE_ADDED(name=candidate.name))
            entries = _recorded(entries, candidate.name, Candidate(candidate.name), candidate)
        elif candidate != old[position]:
            entries = _recorded(entries, contest.labels[position], old[position], candidate)
    grown = len(candidates) > len(old)
    change = Renumbering(tuple(range(len(old))), len(candidates)) if grown else None
    return Edit(label, {"candidates": candidates, "edits": entries}, change)


def as_one_entry(edit: Edit, contest: Contest, table: Source) -> Edit:
    """The edit that a candidate table made, recorded as that, and not cost by cost."""
    new = (entry for entry in edit.fields["edits"] if entry not in contest.edits)
    kinds = (CANDIDATE_ADDED, CANDIDATE_WITHDRAWN, CANDIDATE_REINSTATED)
    who_stands = (entry for entry in new if entry.kind in kinds)  # that is always spelt out
    entries = (*contest.edits, TABLE_LOADED(file=table.name, digest=table.sha256), *who_stands)
    return replace(edit, fields={**edit.fields, "edits": entries})


def add_candidates(contest: Contest, names: Iterable[str]) -> Edit | None:
    """Where the candidates have numbers of their own, the new ones get the next."""
    candidates = list(contest.candidates)
    names = _checked_names(names, contest.names)
    for name in names:
        candidates.append(Candidate(name, next_number(candidates)))
    label = ngettext("add candidate", "add candidates", len(names))
    return set_candidates(contest, candidates, label)


def rename_candidate(contest: Contest, position: int, name: str) -> Edit | None:
    candidates = list(contest.candidates)
    if _tidy(name) == _tidy(candidates[position].name):
        return None
    candidates[position] = replace(candidates[position], name=_tidy(name))
    return set_candidates(contest, candidates, _("rename candidate"))


def set_withdrawn(contest: Contest, positions: Iterable[int], withdrawn: bool) -> Edit | None:
    candidates = list(contest.candidates)
    for position in positions:
        candidates[position] = replace(candidates[position], withdrawn=withdrawn)
    label = _("withdraw candidate") if withdrawn else _("reinstate candidate")
    return set_candidates(contest, candidates, label)


def move_candidate(contest: Contest, position: int, to: int) -> Edit | None:
    order = list(range(len(contest.candidates)))
    if to == position or to not in order:
        return None
    order.insert(to, order.pop(position))
    entry = CANDIDATES_REORDERED()
    return reordered(contest, _("move candidate"), order, [] if entry in contest.edits else [entry])


def remove_candidates(contest: Contest, positions: Iterable[int]) -> Edit | None:
    leaving = set(positions)
    if not leaving:
        return None
    order = [c for c in range(len(contest.candidates)) if c not in leaving]
    label = ngettext("remove candidate", "remove candidates", len(leaving))
    entries = [CANDIDATE_REMOVED(name=contest.labels[c]) for c in sorted(leaving)]
    edit = reordered(contest, label, order, entries)
    # Where the declared result gave the number of seats, losing a winner must not lose a seat.
    if contest.seats is None and leaving & set(contest.declared):
        return replace(edit, fields={**edit.fields, "seats": len(contest.declared)})
    return edit


def reordered(contest: Contest, label: str, order: list[int], entries: list[Notice]) -> Edit:
    """`order` lists the positions of the candidates who stay. `entries` join the record."""
    new_number = [-1] * len(contest.candidates)
    for number, position in enumerate(order):
        new_number[position] = number
    candidates = [contest.candidates[position] for position in order]
    change = Renumbering(tuple(new_number), len(order))
    fields = {
        "candidates": tuple(candidates),
        "declared": tuple(sorted(change.follow(contest.declared))),
        "funded_otherwise": tuple(sorted(change.follow(contest.funded_otherwise))),
        "edits": (*contest.edits, *entries),
    }
    return Edit(label, fields, change)


def _check_changes(contest: Contest, candidates: Sequence[Candidate]) -> None:
    """A file may hold namesakes, but an edit never makes more of them."""
    old = contest.candidates
    names = Counter(name_key(candidate.name) for candidate in candidates)
    numbers = Counter(candidate.id for candidate in candidates)
    for position, candidate in enumerate(candidates):
        is_new = position >= len(old)
        if is_new or candidate.name != old[position].name:
            if not candidate.name:
                raise InputError(NAME_NEEDED())
            if names[name_key(candidate.name)] > 1:
                raise InputError(NAME_TAKEN(name=candidate.name))
        number = candidate.id
        if number and numbers[number] > 1 and (is_new or number != old[position].id):
            holder = next(c for c in candidates if c.id == number and c is not candidate)
            raise InputError(NUMBER_TAKEN(name=holder.name, number=number))


def _recorded(entries: Record, name: str, old: Candidate, new: Candidate) -> Record:
    if new.name != old.name:
        entries = (*entries, CANDIDATE_RENAMED(old=name, new=new.name))
        name = new.name
    if new.withdrawn != old.withdrawn:
        standing = CANDIDATE_WITHDRAWN if new.withdrawn else CANDIDATE_REINSTATED
        entries = (*entries, standing(name=name))
    for kind, before, after in (
        (NUMBER_CHANGED, old.id, new.id),
        (COST_CHANGED, old.cost, new.cost),
        (GROUPS_CHANGED, ", ".join(old.groups), ", ".join(new.groups)),
    ):
        if before != after:
            entries = record.changed(entries, kind, before, after, name=name)
    return entries


def _checked_names(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    checked = [name for name in map(_tidy, names) if name]
    keys = set(map(name_key, taken))
    for name in checked:
        if name_key(name) in keys:
            raise InputError(NAME_TAKEN(name=name))
        keys.add(name_key(name))
    return checked


def _tidy(text: str) -> str:
    return " ".join(text.split())
