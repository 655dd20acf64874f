"""Pabulib's .pb, as Stolicki, Szufa and Talmon define it (arXiv:2012.06539)."""

import re
from collections import Counter, defaultdict

from minquota.importing.documents import COUNT_DIFFERS
from minquota.importing.numbers import any_number, whole_number
from minquota.importing.options import Role
from minquota.importing.platforms.budgets import KNAPSACK_PARTS
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, check_ballots, check_candidates
from minquota.importing.research.pabulib.budget import FOR_SEATS, with_budget
from minquota.importing.research.pabulib.sections import Section, Sections
from minquota.importing.research.pabulib.votes import Listed
from minquota.importing.tables.read.rows import compare_totals
from minquota.importing.words import attribute_name
from minquota.model.ballots import PRECINCT, Ballots
from minquota.model.contest import Candidate, Contest
from minquota.model.names import distinct_names
from minquota.runtime.notice import CountedNoticeKind, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

WEIGHTS_IGNORED = NoticeKind(
    "pabulib-weights-ignored", "The weight column is no part of the Pabulib format, and is ignored."
)
BAD_ID = NoticeKind(
    "pabulib-bad-id", "Each project needs an id of its own, but this one has {id:quoted}."
)
MORE_THAN_STATED = NoticeKind(
    "pabulib-more-than-stated",
    "META gives {key} as {stated}, but there are {found}; all were read.",
)
ODD_SELECTED = NoticeKind(
    "pabulib-odd-selected",
    "Projects whose selected value is {values:quoted-list} count as not elected.",
)
OTHER_MONEY_IGNORED = NoticeKind(
    "pabulib-other-money-ignored",
    "For seats, the projects that were funded from other money count as not elected: "
    "{names:quoted-list}.",
    remedies=(Remedy("costs"),),
)
BLANK_VOTERS_ADDED = CountedNoticeKind(
    "pabulib-blank-voters-added",
    "META counts {count:,} voter more than there are votes. The projects’ own totals show that "
    "no mark is missing, so that voter counts as a blank ballot.",
    "META counts {count:,} voters more than there are votes. The projects’ own totals show that "
    "no mark is missing, so those voters count as blank ballots.",
)
BALLOTS_LOST = NoticeKind(
    "pabulib-ballots-lost",
    "The file has fewer ballots than it states, and some are empty. Stanford’s platform loses "
    "ballots in this way where some voters left theirs blank: open its CSV of individual votes.",
)
PRECINCT_COLUMN = NoticeKind(
    "pabulib-precinct-column", "The column {column:quoted} of VOTES is the precinct."
)
NO_SUCH_PRECINCT = NoticeKind(
    "pabulib-no-such-column", "Choose one of these columns as the precinct: {known:quoted-list}."
)
NO_COLUMN_FOR_PRECINCT = NoticeKind(
    "pabulib-no-column-for-precinct", "VOTES has no column that could be the precinct."
)
ROLE_IGNORED = NoticeKind(
    "pabulib-role-ignored",
    "In a Pabulib file only the precinct can be chosen, so the role given to {column:quoted} has "
    "no effect.",
)

UNREAD_COLUMNS = "unread_columns"  # a detail of our own, so that an export can say what it lacks

_SECTION = re.compile(r'^[ "]*(META|PROJECTS|VOTES)[ ";\t]*$', re.I | re.M)
_OF_PROJECTS = ("project_id", "name", "cost", "votes", "score", "selected", "category", "district")
_OF_VOTES = ("voter_id", "vote", "points", "weight")
_USUAL_PRECINCTS = ("precinct", "neighborhood", "neighbourhood", "district")
_MOST_LISTED = 30
# The keys of META that a contest has fields for. It keeps the others as its details.
_OWN_KEYS = {
    *("key", "description", "num_projects", "num_votes", "budget", "currency", "rule", "date_end"),
    *("comment", "min_project_score_threshold", "seats", FOR_SEATS),
}


def recognise(reading: Reading) -> bool:
    opening, header = reading.file.opening, r'^[ "]*(key|project_id)[ "]*;'
    return bool(_SECTION.search(opening) and re.search(header, opening, re.I | re.M))


def read(reading: Reading) -> Contest:
    roles = {column.strip().lower(): role for column, role in reading.options.columns}
    wanted = {
        *_OF_PROJECTS,
        *_OF_VOTES,
        *_USUAL_PRECINCTS,
        *roles,
        *reading.options.attribute_names,
    }
    file = Sections(reading, wanted)
    meta, projects = file.meta, file.projects
    check_ballots(len(file.voters.lines))
    _check_count(file, "num_projects", len(projects.lines))
    _join_amounts(reading, projects)
    candidates, ballots = _candidates(projects), _ballots(file, roles)
    declared, otherwise = _declared(file)
    details = {key: value for key, value in meta.items() if key not in _OWN_KEYS}
    unread = [name for name in projects.header if name not in ("", *_OF_PROJECTS)]
    others = (n for n in file.voters.header if n not in ("", *_OF_VOTES, reading.precinct_column))
    unread += [name for name in others if attribute_name(name) not in ballots.attributes]
    if unread:
        details[UNREAD_COLUMNS] = ",".join(unread)
    # The file holds only ballots that counted, so a limit that one exceeds was not applied.
    most = file.whole("max_length")
    contest = Contest(
        candidates,
        ballots,
        title=meta.get("description", ""),
        seats=file.whole("seats") or len(declared) or None,
        declared=tuple(sorted(declared + otherwise)),
        funded_otherwise=otherwise,
        comment=meta.get("comment", ""),
        details=tuple(details.items()),
        jurisdiction=", ".join(meta[key] for key in ("unit", "country") if key in meta),
        date=meta.get("date_end", ""),
        rule=meta.get("rule", ""),
        most_marks=most if most and (ballots.marks.sizes() <= most).all() else None,
    )
    if not reading.graded and "votes" in projects:
        compare_totals(reading, contest.labels, contest.tally.approvals, projects["votes"])
    elif reading.point_scale and not reading.point_scale.ranks and "score" in projects:
        compare_totals(reading, contest.labels, contest.tally.points, projects["score"])
    return contest if FOR_SEATS in meta else with_budget(file, contest)


def _check_count(file: Sections, key: str, found: int) -> None:
    stated = file.whole(key)
    if stated is not None and stated > found:
        raise Refusal(COUNT_DIFFERS(key=key, stated=stated, found=found))
    if stated is not None and stated < found:
        file.reading.warn(MORE_THAN_STATED(key=key, stated=stated, found=found))


def _join_amounts(reading: Reading, projects: Section) -> None:
    """Stanford's knapsack export has a row for each amount that voters gave a project."""
    if not {"name", "cost", "votes"} <= projects.keys() or "selected" in projects:
        return
    rows_of = defaultdict(list)
    for row, project in enumerate(zip(projects["project_id"], projects["name"], strict=True)):
        rows_of[project].append(row)
    amounts = [any_number(text) or 0 for text in projects["cost"]]
    in_parts = [name for (_id, name), rows in rows_of.items() if len(rows) > 1]
    if in_parts and all(len({amounts[r] for r in rows}) == len(rows) for rows in rows_of.values()):
        reading.warn(KNAPSACK_PARTS(names=shortlist(in_parts)))
        counts = [whole_number(text) or 0 for text in projects["votes"]]
        dearest = [max(rows, key=amounts.__getitem__) for rows in rows_of.values()]
        projects.lines = [projects.lines[row] for row in dearest]
        projects.update({name: [cells[row] for row in dearest] for name, cells in projects.items()})
        projects["votes"] = [str(sum(counts[row] for row in rows)) for rows in rows_of.values()]


def _candidates(projects: Section) -> tuple[Candidate, ...]:
    check_candidates(len(projects.lines))
    empty, candidates = [""] * len(projects.lines), {}
    columns = (projects.get(name, empty) for name in ("project_id", "name", "category", "district"))
    for line, key, name, categories, district in zip(projects.lines, *columns, strict=True):
        if not key or key in candidates:
            raise Refusal(BAD_ID(id=key), line=line)
        # A project may have several categories, but a comma in a district is part of its name.
        groups = distinct_names([*categories.split(","), district])
        candidates[key] = Candidate(name or key, key, groups=groups)
    return tuple(candidates.values())


def _ballots(file: Sections, roles: dict[str, Role]) -> Ballots:
    reading, voters = file.reading, file.voters
    # Stanford's platform counts blank voters in num_votes, and writes no row for them.
    unwritten = max(0, (file.whole("num_votes") or 0) - len(voters.lines))
    is_stanfords = "votes" in file.projects and "selected" not in file.projects
    if unwritten and _totals_agree(file.projects, voters):
        check_ballots(len(voters.lines) + unwritten)
        reading.warn(BLANK_VOTERS_ADDED(count=unwritten))
    elif unwritten and is_stanfords and "" in voters["vote"]:
        raise Refusal(BALLOTS_LOST())
    else:
        _check_count(file, "num_votes", len(voters.lines))
    if "weight" in voters:
        reading.warn(WEIGHTS_IGNORED())
    _choose_precinct(reading, voters, roles)
    reading.attributes = tuple(map(attribute_name, reading.precinct_columns))
    attributes = {PRECINCT: voters[reading.precinct_column] if reading.precinct_column else None}
    attributes |= {n: voters[n] for n in reading.options.attribute_names if n in reading.attributes}
    ballots = Ballots.of(Listed(file).marks(), None, voters.get("voter_id"), attributes)
    reading.check_ids(voters.get("voter_id", []))
    return Ballots.joined([ballots, Ballots.of([()] * unwritten)]) if unwritten else ballots


def _totals_agree(projects: Section, voters: Section) -> bool:
    """Whether each project's stated number of votes is that of the ballots that list it."""
    found = Counter(key for cell in voters["vote"] for key in set(map(str.strip, cell.split(","))))
    stated = list(map(whole_number, projects.get("votes", [])))
    return bool(found) and stated == [found[key] for key in projects["project_id"]]


def _choose_precinct(reading: Reading, voters: Section, roles: dict[str, Role]) -> None:
    """Any column of VOTES may divide the ballots, such as a neighbourhood or a voting method."""
    offered = tuple(dict.fromkeys(name for name in voters.header if name not in ("", *_OF_VOTES)))
    reading.precinct_columns = offered
    for column, role in reading.options.columns:
        if role not in (Role.PRECINCT, Role.IGNORE) or column.strip().lower() in _OF_VOTES:
            reading.warn(ROLE_IGNORED(column=excerpt(column)))
    if chosen := [name for name, role in roles.items() if role == Role.PRECINCT]:
        if len(chosen) > 1 or chosen[0] not in offered:
            cause = NO_SUCH_PRECINCT(known=shortlist(offered, _MOST_LISTED))
            raise Refusal(cause if offered else NO_COLUMN_FOR_PRECINCT())
        reading.describe(PRECINCT_COLUMN(column=excerpt(chosen[0])))
    usual = [name for name in _USUAL_PRECINCTS if roles.get(name) != Role.IGNORE]
    reading.precinct_column = next((name for name in chosen or usual if name in offered), "")


def _declared(file: Sections) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The projects that the budget paid for, and those that other money did."""
    reading, selected = file.reading, file.projects.get("selected", [])
    values = [whole_number(text or "0") for text in selected]
    has_budget = "budget" in file.meta and FOR_SEATS not in file.meta
    other_money = (2, 3) if has_budget and not reading.options.earlier_release else ()
    if odd := {selected[i] for i, value in enumerate(values) if value not in (0, 1, *other_money)}:
        reading.warn(ODD_SELECTED(values=shortlist(sorted(odd))))
    if otherwise := tuple(place for place, value in enumerate(values) if value in other_money):
        names = file.projects.get("name", file.projects["project_id"])
        reading.warn(OTHER_MONEY_IGNORED(names=shortlist(names[each] for each in otherwise)))
    return tuple(place for place, value in enumerate(values) if value == 1), otherwise
