"""What is checked of a public folder, beyond its report: its ballots, its pages and its PDF."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from minquota import publishing
from minquota.analysis import Project
from minquota.model.contest import Contest
from minquota.model.papers import BALLOTS_ADDED, BALLOTS_REMOVED
from minquota.model.record import (
    BALLOTS_CORRECTED,
    EARLIER_EDITS_UNKNOWN,
    OVERVOTES_CHANGED,
    SOME_VOTES_CORRECTED,
)
from minquota.report.model import Report
from minquota.runtime.errors import InputError
from minquota.runtime.files import files_in
from minquota.runtime.i18n import _
from minquota.runtime.notice import VERBATIM, NoticeKind
from minquota.runtime.task import Task
from minquota.storage.codec import Misshapen
from minquota.verify.compare import compare_ballots
from minquota.verify.findings import Verification
from minquota.verify.other_version import compare_file
from minquota.verify.pdf import compare_pages
from minquota.verify.sources import digests_of, files_of, read_sources
from minquota.verify.stated import StatedReport, read_report
from minquota.wording import numbers

# After these, the record does not say how many ballots differ from those of the source files.
_UNCOUNTED = (VERBATIM, EARLIER_EDITS_UNKNOWN, OVERVOTES_CHANGED, SOME_VOTES_CORRECTED)
_NOT_FROM_THE_BALLOTS = ("title", "jurisdiction", "date", "seats", "declared", "budget", "rule")


def contests_in(
    folder: Path,
    index: publishing.FolderIndex,
    report: StatedReport,
    source_files: Sequence[Path],
    parts: Sequence[Verification],
    task: Task,
) -> list[Contest | None]:
    """None for a contest whose ballots are not the report's, or not those of the source files."""
    if len(index.contests) != len(report.contests):
        raise Misshapen(publishing.INDEX, "contests")
    digests = digests_of(source_files, report)
    for path, digest in digests.items():
        if (
            not any(files_of(stated, {path: digest}) for stated in report.contests)
            and path in source_files
        ):
            parts[0].differences.append(
                _("The report does not count {name}.").format(name=path.name)
            )
    contests: list[Contest | None] = []
    for listed, stated, found in zip(index.contests, report.contests, parts, strict=True):
        task.check()
        try:
            contest = publishing.read_published(folder, listed)
        except InputError as error:
            found.differences.append(str(error))
            contests.append(None)
            continue
        compare_ballots(stated, contest, found)
        if own_files := files_of(stated, digests):
            if source := read_sources(stated, own_files, found, task):
                _compare_with_source(contest, source, found)
        elif source_files:
            found.unchecked.append(_("Its source files were not given."))
        contests.append(None if found.differences else contest)
    return contests


def compare_files(
    folder: Path,
    stated: StatedReport,
    true: Project,
    report: Report | None,
    found: Verification,
    task: Task,
) -> None:
    """`report` is the report as it should be, if this version can make it again."""
    if report is None:
        found.unchecked.append(_("The folder’s pages and its PDF were not checked."))
        return
    index = publishing.read_index(folder)
    if stated.election is None:  # its report does not have the name that its ballots are filed by
        filed_as = Path(index.contests[0].ballots).stem.partition("-")[2]
        true = replace(true, entries=(replace(true.entries[0], name=filed_as),))
    expected = publishing.rebuildable_files(true, report, task)
    if not stated.is_of_this_version:  # this one may publish more files
        expected = {name: expected[name] for name in expected.keys() & set(index.files)}
    present = set(files_in(folder))
    for name in sorted({*expected, publishing.PDF} - present):
        found.differences.append(_("The file {name} is missing.").format(name=name))
    for name in sorted(present - {*expected, publishing.PDF}):
        found.unchecked.append(_("MinQuota did not publish the file {name}.").format(name=name))
    for name in sorted(present.intersection(expected) - {publishing.JSON}):
        # Some ways of copying to a web server change the line ends of text.
        content = (folder / name).read_bytes()
        if expected[name] in (content, content.replace(b"\r\n", b"\n")):
            continue
        if not stated.is_of_this_version:
            compare_file(name, content, expected[name], found)
        else:
            message = _("The file {name} is not what the ballots and the results give.")
            found.differences.append(message.format(name=name))
    if publishing.PDF in present:
        _compare_pdf(folder / publishing.PDF, stated, report, found)


def _compare_pdf(path: Path, stated: StatedReport, true: Report, found: Verification) -> None:
    try:
        printed = read_report(path)
    except InputError as error:
        found.differences.append(str(error))
        return
    if printed.pdf is not None and printed.data == stated.data:
        compare_pages(printed.pdf, true, found, stated.is_of_this_version)
    else:
        message = _("The file {name} is not what the ballots and the results give.")
        found.differences.append(message.format(name=path.name))


def _compare_with_source(public: Contest, source: Contest, found: Verification) -> None:
    """The two may differ by just as many ballots as the record of edits says."""
    kinds = {edit.kind for edit in public.edits}
    details = [(getattr(public, name), getattr(source, name)) for name in _NOT_FROM_THE_BALLOTS]
    has_same_details = public.candidates == source.candidates and all(a == b for a, b in details)
    if not has_same_details and not public.edits:
        found.differences.append(_("Its candidates or details are not those of the source files."))
    if public.labels != source.labels or kinds.intersection(_UNCOUNTED):
        message = _("After such edits, its ballots cannot be compared with the source files.")
        found.unchecked.append(message)
        return

    def stated(kind: NoticeKind) -> int:
        return sum(edit["count"] for edit in public.edits if edit.kind == kind)

    ours, theirs = _papers(public), _papers(publishing.anonymous(source))
    only_public, only_source = (ours - theirs).total(), (theirs - ours).total()
    added, removed, corrected = map(stated, (BALLOTS_ADDED, BALLOTS_REMOVED, BALLOTS_CORRECTED))
    if only_public - only_source != added - removed or only_public > added + corrected:
        message = _(
            "The stated edits do not explain how its ballots differ from the source files. Only "
            "among the published ballots: {published}. Only in the source files: {source}."
        )
        counts = {"published": numbers.whole(only_public), "source": numbers.whole(only_source)}
        found.differences.append(message.format(**counts))


def _papers(contest: Contest) -> Counter[tuple[bytes, bytes, Fraction]]:
    ballots, marks, points = contest.ballots, contest.ballots.marks, contest.ballots.marks.values()
    weights = {weight: Fraction(weight, ballots.scale) for weight in set(ballots.weights.tolist())}
    starts = marks.starts.tolist()
    return Counter(
        (marks.candidates[start:end].tobytes(), points[start:end].tobytes(), weights[weight])
        for start, end, weight in zip(starts, starts[1:], ballots.weights.tolist(), strict=False)
    )
