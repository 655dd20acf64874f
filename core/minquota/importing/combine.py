"""Several files as one contest."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from minquota.importing.points import rank_points
from minquota.importing.reading import Reading
from minquota.importing.refusal import check_ballots, check_candidates
from minquota.importing.spellings import renumbered, spelling_warning
from minquota.importing.weights import WEIGHTS_DIVIDED, joined
from minquota.model.ballots import Ballots
from minquota.model.contest import Candidate, Contest, PointScale
from minquota.model.money import same_currency
from minquota.model.names import distinct_names, name_key
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind, Remedy, shortlist

IN_FILES = NoticeKind("in-files", "{files:list}: {cause}")
FILES_DISAGREE_ON_SEATS = NoticeKind(
    "files-disagree-on-seats",
    "The files disagree on the number of seats ({seats:list}), so none is assumed.",
)
FILES_DISAGREE_ON_DECLARED = NoticeKind(
    "files-disagree-on-declared", "The files disagree on the declared result, so none is assumed."
)
FILE_WITH_NAMESAKES = NoticeKind(
    "file-with-namesakes",
    "{file} has candidates of one name, so it cannot be matched to the others.",
)
FILE_SHARES_NO_CANDIDATE = NoticeKind(
    "file-shares-no-candidate",
    "{file} shares no candidate with the files before it: is it the same contest?",
)
FILE_LACKS_CANDIDATES = NoticeKind(
    "file-lacks-candidates",
    "{file} does not mention {names:quoted-list}; its ballots do not approve them.",
)
FILE_REPEATS_BALLOTS = NoticeKind(
    "file-repeats-ballots",
    "{file} holds the same ballots as {other_file}. Both are counted: check that.",
)
FILE_REPEATS_IDS = NoticeKind(
    "file-repeats-ids",
    "{file} shares ballot ids with the files before it ({count:,} of them). All are counted: "
    "check that the files do not overlap.",
)
OTHER_BUDGETS = NoticeKind(
    "files-of-other-budgets",
    "The files state different budgets ({values:list}), so they are not batches of one contest.",
    remedies=(Remedy("all_contests"),),
)
OTHER_CONTESTS = NoticeKind(
    "files-of-other-contests",
    "The files are about different contests, places or years ({values:quoted-list}), so they are "
    "not batches of one contest.",
    remedies=(Remedy("all_contests"),),
)
POINTS_DIFFER = NoticeKind(
    "files-disagree-on-points",
    "Not all of the files give points in the same way, so they cannot be counted together.",
    remedies=(Remedy("all_contests"),),
)
FILES_DISAGREE_ON_CURRENCY = NoticeKind(
    "files-disagree-on-currency",
    "The files are in different currencies ({currencies:list}), so their costs and budgets are "
    "left out.",
)
FILES_DISAGREE_ON_COSTS = NoticeKind(
    "files-disagree-on-costs",
    "The files give different costs for {names:quoted-list}, so those are left out.",
)
FILES_DISAGREE_ON_BUDGET = NoticeKind(
    "files-disagree-on-budget",
    "The files give different budgets ({budgets:list}), so none of them is used.",
)
FILES_DISAGREE_ON_THRESHOLD = NoticeKind(
    "files-disagree-on-threshold",
    "The files differ in the approvals that a project needs, so none of them is followed.",
)

_TEXTS = ("title", "jurisdiction", "event", "date", "comment")  # the first file to give one decides
_Entries = list[list[Candidate]]  # for each candidate, what each of the files says of them


def stated_difference(parts: Sequence[Contest]) -> Notice | None:
    """Why these cannot be batches of one contest, by what their files say."""
    for key in ("subunit", "district", "unit", "instance"):
        values = distinct_names(value for part in parts for k, value in part.details if k == key)
        if len(values) > 1:
            return OTHER_CONTESTS(values=shortlist(values))
    budgets = _stated(parts, "budget")
    return OTHER_BUDGETS(values=shortlist(sorted(budgets))) if len(budgets) > 1 else None


def combine(parts: Mapping[Reading, Contest]) -> Contest:
    """Candidates are matched by name, and what the files disagree on is left out."""
    contests, files = list(parts.values()), [reading.file.name for reading in parts]
    if len(contests) == 1:
        return contests[0]
    together = replace(next(iter(parts)), warnings=_gathered_warnings(contests, files))
    options, warnings = together.options, together.warnings
    if len(names := distinct_names(each.contest.name for each in parts if each.contest)) > 1:
        raise InputError(OTHER_CONTESTS(values=shortlist(names)))
    if not options.earlier_release and (difference := stated_difference(contests)):
        raise InputError(difference)
    check_ballots(sum(len(part.ballots) for part in contests))
    contests, entries = _match(_on_one_scale(contests, options.approve_top), files, warnings)
    warnings += _overlap_warnings([part.ballots for part in contests], files)
    contest = Contest(contests[0].candidates, joined(together, contests))
    contest = _with_money(_with_facts(contest, contests, warnings), contests, entries, warnings)
    return replace(contest, notices=tuple(dict.fromkeys(warnings)))


def _stated(parts: Iterable[object], field: str) -> list[Any]:
    """The different values that these give, in their order."""
    values = dict.fromkeys(getattr(part, field) for part in parts)
    return [value for value in values if value not in (None, "", ())]


def _only(values: Collection[Any]) -> Any:
    return next(iter(values)) if len(values) == 1 else None


def _with_facts(contest: Contest, parts: Sequence[Contest], warnings: list[Notice]) -> Contest:
    if len(seats := _stated(parts, "seats")) > 1:
        warnings.append(FILES_DISAGREE_ON_SEATS(seats=shortlist(sorted(seats))))
    if len(results := _stated(parts, "declared")) > 1:
        warnings.append(FILES_DISAGREE_ON_DECLARED())
    texts: dict[str, Any] = {field: next(iter(_stated(parts, field)), "") for field in _TEXTS}
    declared = _only(results) or ()
    otherwise = {winner for part in parts for winner in part.funded_otherwise if winner in declared}
    return replace(
        contest,
        **texts,
        seats=_only(seats),
        declared=declared,
        funded_otherwise=tuple(sorted(otherwise)),
        rule=_only(_stated(parts, "rule")) or "",
        most_marks=_only({part.most_marks for part in parts}),
        edits=tuple(edit for part in parts for edit in part.edits),
        overvoted=sum(part.overvoted for part in parts),
        left_out=sum(part.left_out for part in parts),
        details=tuple(pair for pair in parts[0].details if all(pair in p.details for p in parts)),
        point_scale=parts[0].point_scale,
        order_is_arbitrary=parts[0].order_is_arbitrary,
    )


def _with_money(
    contest: Contest, parts: Sequence[Contest], entries: _Entries, warnings: list[Notice]
) -> Contest:
    costs, currencies = [_stated(own, "cost") for own in entries], _stated(parts, "currency")
    budgets, most_costs = _stated(parts, "budget"), {part.most_cost for part in parts}
    if not all(same_currency(*pair) for pair in combinations(currencies, 2)):
        warnings.append(FILES_DISAGREE_ON_CURRENCY(currencies=shortlist(currencies)))
        costs, budgets, most_costs, currencies = [[] for _own in entries], [], set(), []
    if names := [contest.labels[place] for place, found in enumerate(costs) if len(found) > 1]:
        warnings.append(FILES_DISAGREE_ON_COSTS(names=shortlist(names)))
    if len(budgets) > 1:
        warnings.append(FILES_DISAGREE_ON_BUDGET(budgets=shortlist(sorted(budgets))))
    if len(thresholds := {part.least_approvals for part in parts} - {0}) > 1:
        warnings.append(FILES_DISAGREE_ON_THRESHOLD())
    candidates = []
    for own, found in zip(entries, costs, strict=True):
        groups = dict.fromkeys(group for candidate in own for group in candidate.groups)
        candidates.append(replace(own[0], cost=_only(found), groups=tuple(groups)))
    return replace(
        contest,
        candidates=tuple(candidates),
        budget=_only(budgets),
        currency=currencies[0] if currencies else "",
        least_approvals=_only(thresholds) or 0,
        most_cost=_only(most_costs),
    )


def _on_one_scale(parts: Sequence[Contest], top: int | None) -> Sequence[Contest]:
    """Gives a first rank the same points in every batch, however long its rankings are."""
    scales = [part.point_scale for part in parts]
    if len({scale and bool(scale.ranks) for scale in scales}) > 1:
        raise InputError(POINTS_DIFFER())
    ranks = [scale.ranks for scale in scales if scale and scale.ranks]
    if len(set(ranks)) < 2:
        return parts
    most, raised = max(ranks), []
    for part, own in zip(parts, ranks, strict=True):
        marks = replace(part.ballots.marks, points=part.ballots.marks.values() + most - own)
        ballots = replace(part.ballots, marks=marks, support_from=rank_points(most, top))
        raised.append(replace(part, ballots=ballots, point_scale=PointScale(ranks=most)))
    return raised


def _gathered_warnings(parts: Sequence[Contest], files: Sequence[str]) -> list[Notice]:
    """Each warning once, with the files that it is about."""
    about: dict[Notice, list[str]] = {}
    for part, file in zip(parts, files, strict=True):
        for warning in part.notices:
            if warning.kind != WEIGHTS_DIVIDED:  # all files get one divisor
                about.setdefault(warning, []).append(file)
    return [IN_FILES(files=shortlist(names), cause=warning) for warning, names in about.items()]


def _match(
    parts: Sequence[Contest], files: Sequence[str], warnings: list[Notice]
) -> tuple[list[Contest], _Entries]:
    """Gives every part the same candidates."""
    uses = (Counter(map(name_key, part.names)) for part in parts)
    namesakes = {key for own in uses for key, count in own.items() if count > 1}
    known: dict[tuple[str, str], int] = {}
    entries: dict[int, list[Candidate]] = defaultdict(list)
    numbers = []
    for part, file in zip(parts, files, strict=True):
        new, earlier = [], len(known)
        for candidate in part.candidates:
            key = name_key(candidate.name)
            identity = (key, candidate.id if key in namesakes else "")  # only ids tell those apart
            new.append(number := known.setdefault(identity, len(known)))
            entries[number].append(candidate)
            if (name := entries[number][0].name) != candidate.name:
                warnings.append(spelling_warning([candidate.name], name))
        if len(set(new)) < len(new):
            raise InputError(FILE_WITH_NAMESAKES(file=file))
        check_candidates(len(known))
        if earlier and min(new) >= earlier:
            warnings.append(FILE_SHARES_NO_CANDIDATE(file=file))
        numbers.append(new)
    candidates = [own[0] for own in entries.values()]
    for new, file in zip(numbers, files, strict=True):
        if absent := [candidates[number].name for number in sorted(entries.keys() - new)]:
            warnings.append(FILE_LACKS_CANDIDATES(file=file, names=shortlist(absent)))
    matched = [renumbered(part, candidates, new) for part, new in zip(parts, numbers, strict=True)]
    return matched, list(entries.values())


def _overlap_warnings(parts: Sequence[Ballots], files: Sequence[str]) -> Iterator[Notice]:
    seen: set[str] = set()
    for position, (part, file) in enumerate(zip(parts, files, strict=True)):
        alike = (i for i in range(position) if parts[i].marks == part.marks)
        twins = [files[i] for i in alike if np.array_equal(parts[i].weights, part.weights)]
        ids = set() if part.ids is None else set(part.ids.tolist()) - {""}
        if twins:
            yield FILE_REPEATS_BALLOTS(file=file, other_file=twins[0])
        elif shared := len(ids & seen):
            yield FILE_REPEATS_IDS(file=file, count=shared)
        seen |= ids
