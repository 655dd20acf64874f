"""The ballots of a report whose files an earlier release read."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product, takewhile
from pathlib import Path

from minquota.analysis import PreparedContest, own_rule_of
from minquota.analysis.own_rule import has_lost_its_points
from minquota.importing import ReadOptions, read_contest
from minquota.importing.alternatives import possible_readings
from minquota.importing.platforms import PLATFORMS
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import ENGLISH, _, speaking
from minquota.runtime.notice import VERBATIM, Notice
from minquota.runtime.phrases import listed
from minquota.runtime.task import Task
from minquota.storage import migration
from minquota.storage.analysis_json import ballots_digest
from minquota.verify.findings import Verification
from minquota.verify.stated import Stated
from minquota.verify.words import list_unchecked

# By the name that a Source records. Release 1.0 read every file that it did not know as a table.
_CORRECTED_SINCE_1_2 = {"CSV", "Workbook", "Dominion CSV", "ES&S", "Clear Ballot"}
_CORRECTED_SINCE_1_2 |= {platform.name for platform in PLATFORMS}
_CORRECTED_SINCE_1_0 = _CORRECTED_SINCE_1_2 | {"Dominion JSON", "NIST SP 1500-103", "Pabulib"}
# Where a voter has fewer votes than there are seats, 1.0 took the votes for the seats.
_MISTOOK_SEATS = "NIST SP 1500-103"
_MOST_COMBINATIONS = 1_000  # of the readings of several files


def has_codes(contest: Contest) -> bool:
    """Whether today's readers read it, and it does not come from a project of release 1.0."""
    readings = (notice for source in contest.sources for notice in source.reading)
    return not any(notice.kind == VERBATIM for notice in (*contest.notices, *readings))


def _has_same_ballots(contest: Contest, stated: Stated) -> bool:
    has_same_names: bool = list(contest.names) == stated.data["election"]["candidates"]
    digest: str = stated.data["audit"]["ballots_sha256"]
    return has_same_names and ballots_digest(contest) == digest


def is_earlier(stated: Stated) -> bool:
    """Whether the report is of a release that kept no points."""
    return stated.has_kept_sentences or "own_rule" not in stated.data


def read_to_match(
    stated: Stated, paths: Sequence[Path], options: Sequence[ReadOptions], task: Task
) -> Contest:
    """Earlier releases opened some tables about which we now ask. The report's hash answers.

    Published ballots are sorted, and so have another hash. Then the number of candidates and of
    ballots answers. If no reading fits, this gives today's reading, or raises its refusal.
    """
    options = [replace(each, earlier_release=is_earlier(stated)) for each in options]
    counts = len(stated.data["election"]["candidates"]), stated.data["election"]["ballots"]
    alike = None
    for contest in _readings(paths, options, task):
        if _has_same_ballots(contest, stated):
            return contest
        if alike is None and (len(contest.candidates), len(contest.ballots)) == counts:
            alike = contest
    return alike or read_contest(paths, options, task)


def _readings(
    paths: Sequence[Path], options: Sequence[ReadOptions], task: Task
) -> Iterator[Contest]:
    """Today's reading comes first."""
    with suppress(InputError):
        yield read_contest(paths, options, task)
    choices = [
        [
            replace(
                ReadOptions.from_json(each.sources[0].options), earlier_release=own.earlier_release
            )
            for each in possible_readings(path, own, task)
        ]
        for path, own in zip(paths, options, strict=True)
    ]
    for chosen in islice(product(*choices), _MOST_COMBINATIONS):
        with suppress(InputError):
            yield read_contest(paths, chosen, task)


def tell_of_correction(contest: Contest | None, stated: Stated, found: Verification) -> None:
    """For the report's own files, which today's readers refuse or read as `contest`."""
    corrected = _CORRECTED_SINCE_1_0 if stated.has_kept_sentences else _CORRECTED_SINCE_1_2
    formats = sorted({source.format for source in stated.sources} & corrected)
    if not formats:
        return
    if contest is not None and _has_same_ballots(contest, stated):
        seats = stated.settings.seats
        took_votes_for_seats = contest.most_marks == seats and contest.seats not in (None, seats)
        if not (_MISTOOK_SEATS in formats and took_votes_for_seats):
            return
    message = _(
        "These are the report’s files. The reading of {formats} files has been corrected since "
        "MinQuota {version}, which may be why they differ. Analyse them again, and make a new "
        "report."
    )
    found.differences.insert(
        0, message.format(formats=listed(formats), version=stated.program_version)
    )


def own_rule_of_report(
    stated: Stated, prepared: PreparedContest, found: Verification
) -> str | None:
    """Releases 1.0 and 1.1 knew an own rule only for a recount, and counted points as ticks."""
    if "own_rule" in stated.data or stated.is_of_this_version:
        return own_rule_of(prepared.contest, prepared.settings)
    rule = migration.stated_recount_rule(prepared.contest, prepared.settings)
    if rule and has_lost_its_points(prepared.contest):
        found.unchecked.append(
            _(
                "The report’s recount counted ticks, but this contest was decided by points, so it "
                "says nothing about the declared result. Analyse the contest again."
            )
        )
    return rule


def with_its_notes(contest: Contest, stated: Stated, found: Verification) -> Contest:
    """Each version has its own notes on how it read the files. Those of the report take the place
    of ours, and are listed as not checked where they differ.
    """
    sources = contest.sources
    if len(stated.sources) == len(sources):
        pairs = list(zip(stated.sources, sources, strict=True))
        list_unchecked(
            _("How the files were read"),
            [_words(said.reading) for said, _true in pairs],
            [_words(true.reading) for _said, true in pairs],
            found,
        )
        sources = tuple(replace(true, reading=said.reading) for said, true in pairs)
    return replace(contest, sources=sources)


def as_release_1_0_read_it(contest: Contest, stated: Stated, found: Verification) -> Contest:
    """Release 1.0 read no costs or groups, and stored sentences without codes."""
    contest = with_its_notes(contest, stated, found)
    warnings = tuple(takewhile(lambda notice: notice.kind == VERBATIM, stated.notices))
    if stated.is_of_this_version:
        list_unchecked(_("Warnings"), _words(warnings), _words(contest.notices), found)
    if stated.has_codes:
        found.unchecked.append(
            _(
                "The report was made from a project of MinQuota 1.0, which read no costs or "
                "groups. Verify it against that project to check how the files were read."
            )
        )
    return replace(
        contest,
        notices=warnings,
        candidates=tuple(replace(each, cost=None, groups=()) for each in contest.candidates),
        budget=None,
        currency="",
        least_approvals=0,
        rule="",
        event="",
        most_marks=None,
    )


def _words(notices: Sequence[Notice]) -> list[str]:
    with speaking(ENGLISH):  # the only language of release 1.0
        return list(map(str, notices))
