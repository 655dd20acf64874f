"""Checks a report, or a public folder, against the ballots that it claims to be about."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from minquota import publishing
from minquota.analysis import (
    Analysis,
    Certificates,
    Committee,
    Declared,
    Entry,
    PreparedContest,
    Project,
    Query,
    analyse_project,
)
from minquota.analysis.settings import NO_TIME
from minquota.importing import ReadOptions
from minquota.model.contest import Contest
from minquota.report.model import Report
from minquota.report.render.record import report_json
from minquota.report.sections import build_election_report, build_report
from minquota.runtime.errors import InputError
from minquota.runtime.i18n import ENGLISH, _, speaking
from minquota.runtime.task import Task
from minquota.search.certificates import Certificate, Claim
from minquota.storage.analysis_json import analysis_json, project_json
from minquota.storage.codec import Json
from minquota.verify import folder as public_folder
from minquota.verify import proofs
from minquota.verify.checker import Checker, Unfit
from minquota.verify.compare import compare_results
from minquota.verify.earlier_reading import is_earlier, own_rule_of_report
from minquota.verify.earlier_tables import check_money, check_tables
from minquota.verify.findings import Verification
from minquota.verify.pdf import compare_pages
from minquota.verify.recount import true_analysis
from minquota.verify.sources import contests_from_files
from minquota.verify.stated import Stated, StatedReport, read_report
from minquota.verify.words import (
    compare_figures,
    compare_notice_words,
    compare_words,
    is_as_written,
)

__all__ = ["Verification", "verify_report"]


def verify_report(
    path: Path,
    files: Sequence[Path] = (),
    time_limit: float = 60.0,
    *,
    reading: ReadOptions | None = None,
    task: Task | None = None,
    on_update: Callable[[Analysis], None] | None = None,
    processes: int | None = 0,
) -> Verification:
    """`path` is a report with its `files`, or a public folder, for which source files are optional.

    The limit holds for each search. A cancelled task leaves the remaining claims unchecked.
    """
    if not time_limit > 0:
        raise InputError(NO_TIME())
    task, reading, found = task or Task(), reading or ReadOptions(), Verification()
    is_folder = path.is_dir()
    index = publishing.read_index(path) if is_folder else None
    report = read_report(path / publishing.JSON if is_folder else path)
    parts = [Verification() for _contest in report.contests]
    if index:
        contests = public_folder.contests_in(path, index, report, files, parts, task)
    else:
        contests = contests_from_files(report, files, reading, parts, task)
    filed_as = [Path(listed.ballots).stem for listed in index.contests] if index else []
    folders = [path / publishing.PROOFS / name for name in filed_as]
    true = _true_analyses(report, contests, folders, parts, time_limit, task, on_update, processes)
    for place, part in enumerate(parts):
        found.add(part, report.election.entries[place].name if report.election else "")
    analyses = [analysis for analysis in true if analysis]
    if len(analyses) < len(true):
        return found
    if found.differences:
        found.unchecked.append(_("The report’s sentences and tables were not compared."))
        return found
    project = report.as_project(analyses)
    rebuilt = _compare_words(report, project, found)
    if is_folder:
        public_folder.compare_files(path, report, project, rebuilt, found, task)
    elif report.pdf is not None and rebuilt:
        compare_pages(report.pdf, rebuilt, found, report.is_of_this_version)
    elif report.pdf is not None:
        message = _("The pages of the PDF were not checked, but only the data that it carries.")
        found.unchecked.append(message)
    return found


def _true_analyses(
    report: StatedReport,
    contests: Sequence[Contest | None],
    proof_folders: Sequence[Path],
    parts: Sequence[Verification],
    time_limit: float,
    task: Task,
    on_update: Callable[[Analysis], None] | None,
    processes: int | None,
) -> list[Analysis | None]:
    """Analyses all the contests afresh, and holds each one's stated results against that."""
    prepared: dict[int, tuple[PreparedContest, str | None]] = {}
    certificates: dict[int, dict[Claim, Certificate]] = {}
    entries = []
    for place, (stated, contest) in enumerate(zip(report.contests, contests, strict=True)):
        if contest is None:
            message = _("The results were not recomputed, since the ballots differ.")
            parts[place].unchecked.append(message)
            continue
        try:
            ready = PreparedContest(
                contest, replace(stated.settings, time_limit=time_limit, total_time=None)
            )
        except InputError as error:
            message = _("The report’s settings do not fit the ballots. {cause}")
            parts[place].differences.append(message.format(cause=error))
            continue
        own_rule = own_rule_of_report(stated, ready, parts[place])
        again = replace(ready.settings, method="auto")
        if not stated.is_of_this_version:  # its winners or its recount may be by another rule
            again = replace(again, own_rule=own_rule or (None if again.declared else "av"))
        prepared[place] = ready, own_rule
        folder = proof_folders[place] if proof_folders else None
        certificates[place] = proofs.checked(stated, ready, folder, parts[place], task)
        entries.append(Entry(contest, again, id=str(place)))

    needless = {
        str(place): proofs.needless_searches(report.contests[place], checked)
        for place, checked in certificates.items()
    }
    afresh = analyse_project(
        Project(tuple(entries)),
        task=task,
        on_update=on_update and (lambda _entry_id, analysis: on_update(analysis)),
        processes=processes,
        only=lambda entry_id, query: (
            query not in needless[entry_id]
            and _is_worth_asking_again(report.contests[int(entry_id)], query)
        ),
    )
    true: list[Analysis | None] = [None] * len(contests)
    for entry in afresh.entries:
        place = int(entry.id)
        (ready, own_rule), found = prepared[place], parts[place]
        fresh = replace(entry.analysis or ready.without_results(), own_rule=own_rule)
        try:
            true[place] = analysis = true_analysis(
                Checker(ready, fresh, certificates[place], found, task), report.contests[place]
            )
        except Unfit as fault:
            found.differences.append(str(fault))
            found.unchecked.append(_("The other results were not recounted."))
            continue
        compare_results(report.contests[place], analysis_json(analysis), found)
    return true


def _is_worth_asking_again(stated: Stated, query: Query[Any]) -> bool:
    """A rule that had not finished made no claim that running it again could test."""
    result = stated.results.get(query)
    if isinstance(result, Committee) and result.outcome and not result.outcome.proven:
        return not stated.settings.declared and query.id not in stated.settings.rules
    if isinstance(query, Certificates):
        return False
    return result is not None or isinstance(query, Declared)


def _compare_words(report: StatedReport, true: Project, found: Verification) -> Report | None:
    """Returns the report as it should be, if it has sections and its words are all right."""
    analyses = [entry.analysis for entry in (*true.entries, *true.earlier) if entry.analysis]
    if report.is_of_this_version:
        rebuilt, facts = _rebuilt(report, true, analyses[0])
        return rebuilt if compare_words(report.data, facts, found) else None
    for stated in report.contests:
        if "content_sha256" in stated.data["audit"]:
            is_as_written(stated.data, found)
    has_sections = "report" in report.data
    if report.options or not (has_sections or any(map(is_earlier, report.contests))):
        rebuilt, facts = _rebuilt(report, true, analyses[0])
        if compare_figures(report.data, facts, found):
            return None if found.differences else rebuilt
    for stated, analysis in zip(report.contests, analyses, strict=True):
        _compare_words_of_other_version(stated, analysis, report, found)
    return None


def _rebuilt(report: StatedReport, true: Project, first: Analysis) -> tuple[Report | None, Json]:
    if report.options is None:
        with speaking(ENGLISH):  # as `analyse` prints it
            return None, project_json(true) if report.election else analysis_json(first)
    rebuilt: Report
    if report.election:
        rebuilt = build_election_report(true, report.options, report.created)
    else:
        rebuilt = build_report(first, report.options, report.created)
    return rebuilt, report_json(rebuilt)


def _compare_words_of_other_version(
    stated: Stated, true: Analysis, report: StatedReport, found: Verification
) -> None:
    """For a report that is worded or laid out otherwise than this version would write it."""
    message = _(
        "The report comes from MinQuota {version}. Its results and the main figures in its "
        "tables were checked, but only that version can check its sentences."
    )
    if "report" in stated.data and true.budget is not None:
        check_money(stated.data, true, found)
    elif "report" in stated.data and not stated.has_codes:
        check_tables(stated.data, true, found)
    else:
        message = _(
            "The report comes from MinQuota {version}. Its results were checked, but only that "
            "version can check its sentences and tables."
        )
    message = message.format(version=stated.program_version)
    if "report" in report.data and message not in found.unchecked:
        found.unchecked.append(message)
    with speaking(report.options.language if report.options else ENGLISH):
        facts = analysis_json(true)
    compare_notice_words(stated.data, facts, found)
