"""Each candidate's page, as a letter, as a page of the public folder, and as JSON."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from minquota.analysis import Analysis
from minquota.analysis.explanations import Explainer, Explanation, TurningPointsOf, grounds_of
from minquota.exporting.target import target_fault
from minquota.model.contest import Source
from minquota.report.model import ContestReport, Section
from minquota.report.options import ReportOptions
from minquota.report.render.outline import block_data, map_text, page_data
from minquota.report.render.page import html
from minquota.rules.stories import Fate
from minquota.runtime.errors import InputError
from minquota.runtime.files import atomic_write
from minquota.runtime.i18n import _, speaking
from minquota.runtime.notice import Notice, NoticeKind
from minquota.runtime.task import Task
from minquota.runtime.version import __version__
from minquota.storage.analysis_json import Json, amount
from minquota.storage.codec import encode
from minquota.wording import cells, contests, explanations, names, numbers
from minquota.wording.blocks import Table, without_empty
from minquota.wording.text import printable

LETTERS_NOT_PDF = NoticeKind(
    "letters-not-pdf", "Letters are written as PDF, so {path} must end with .pdf."
)
LETTERS_NOT_WRITTEN = NoticeKind(
    "letters-not-written", "The letters cannot be written to {path}. {fault}"
)
NO_LETTERS = NoticeKind("no-letters", "Nobody lost, so there is no letter to write.")


def check_letters_target(
    path: Path, inputs: Iterable[Path] = (), sources: Iterable[Source] = ()
) -> None:
    """Refuses now what would fail after the long work."""
    if path.suffix.lower() != ".pdf":
        raise InputError(LETTERS_NOT_PDF(path=str(path)))
    if fault := target_fault(path, inputs, sources):
        raise InputError(LETTERS_NOT_WRITTEN(path=str(path), fault=fault))


def write_letters(
    analysis: Analysis,
    told: Sequence[Explanation],
    path: Path,
    options: ReportOptions,
    task: Task | None = None,
) -> tuple[Notice, ...]:
    """One PDF, with a page for each explanation. Returns warnings."""
    from minquota.report.render import pdf  # Typst is slow to load

    check_letters_target(path, sources=analysis.contest.sources)
    if not told:
        raise InputError(NO_LETTERS())
    created = datetime.now().astimezone()
    with speaking(options.language):
        data = _letters_data(analysis, told, options, created)
    printed = pdf.render_letters(data, options, created)
    (task or Task()).check()
    with atomic_write(path) as stream:
        stream.write(printed.content)
    return printed.warnings


def _letters_data(
    analysis: Analysis, told: Sequence[Explanation], options: ReportOptions, created: datetime
) -> Json:
    contest = analysis.contest
    data = {
        "language": options.language,
        "paper": options.paper,
        "title": options.title or contests.contest_title(contest),
        "subtitle": contests.contest_subtitle(contest, options.jurisdiction, options.date),
        "author": options.prepared_by,
        "date": numbers.date(created),
        "kicker": _("The result of the vote"),
        "greeting": _("Dear Sir or Madam,"),
        "thanks": _("Thank you for taking part."),
        "closing": _("Yours faithfully,"),
        "footer": _("Worked out from the ballots with MinQuota {version}").format(
            version=__version__
        ),
        "letters": [
            {
                "subject": explanations.candidate_title(analysis, each.candidate),
                "blocks": [*map(block_data, without_empty(explanations.blocks(analysis, each)))],
            }
            for each in told
        ],
    }
    return dict(map_text(data, printable))


def with_candidate_pages(
    report: ContestReport, address: str
) -> tuple[ContestReport, dict[str, bytes]]:
    """The report with a list of the candidates after its first section, and the pages they link to.

    `address` is that of the report's own page, without .html.
    """
    analysis = report.analysis
    order = cells.by_votes(analysis.contest, analysis.contest.standing)
    links = [f"why/{address}-{candidate + 1}" for candidate in order]
    back = {"href": f"../{address}.html", "text": printable(report.title)}
    pages = {}
    for link, told in zip(links, Explainer(analysis).explanations(order), strict=True):
        title = explanations.candidate_title(analysis, told.candidate)
        blocks = explanations.blocks(analysis, told, stands_alone=False)
        section = Section("why", title, without_empty(blocks))
        page = replace(report, title=title, subtitle=report.title, sections=(section,))
        data = page_data(page) | {"kicker": explanations.title()}
        pages[f"{link}.html"] = html(data, back=back)
    listed = Section("why", explanations.title(), (_linked_list(analysis, order, links),))
    first, *others = report.sections
    return replace(report, sections=(first, listed, *others)), pages


def _linked_list(analysis: Analysis, order: Sequence[int], links: Sequence[str]) -> Table:
    winners = analysis.winners.members if analysis.winners else ()
    columns = cells.candidate_columns(analysis, order)
    columns |= cells.winner_column(order, winners, names.labels_of(analysis))
    named = next(column for column in columns if column.stretch)
    columns[named] = [
        replace(cell, link=link) for cell, link in zip(columns[named], links, strict=True)
    ]
    return Table.of(explanations.title(), columns, titled=False)


def as_json(analysis: Analysis, rule: str, told: Sequence[Explanation]) -> Json:
    """What `minquota explain --json` prints. Its winners and losers are those of `rule`."""
    grounds = grounds_of(analysis, rule)
    listed: dict[str, list[Json]] = {"winners": [], "losers": [], "withdrawn": []}
    for each in told:
        is_winner = each.story is not None and each.story.fate is Fate.ELECTED
        key = "withdrawn" if each.story is None else "winners" if is_winner else "losers"
        listed[key].append(_one_as_json(analysis, each))
    return {"rule": rule, "grounds": grounds.value, "is_reason": grounds.gives_the_result, **listed}


def _one_as_json(analysis: Analysis, told: Explanation) -> Json:
    """Null says that nothing helps, so turning points that are not known have no keys."""
    data = {
        "candidate": told.candidate,
        "name": analysis.contest.labels[told.candidate],
        "summary": explanations.summary(analysis, told),
        "story": told.story and encode(told.story, without=("candidate",)),
    }
    if found := analysis.result(TurningPointsOf(told.rule, told.candidate)):
        highest = found.highest_cost and amount(found.highest_cost)
        data |= {"more_votes": found.more_votes, "highest_cost": highest, "exact": found.exact}
    return data
