"""What a JSON report states. Nothing in it is trusted, beyond having the right shape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from minquota.analysis import Analysis, Entry, Project, Query, Settings, State
from minquota.model.contest import MAX_CANDIDATES, Source
from minquota.report.options import ReportOptions
from minquota.runtime.errors import InputError
from minquota.runtime.notice import VERBATIM, Notice, NoticeKind
from minquota.runtime.version import __version__
from minquota.standards import STANDARDS
from minquota.storage import migration
from minquota.storage.analysis_json import ELECTION_FORMAT, FORMAT, VERSION, decode_results
from minquota.storage.codec import Json, Misshapen, decode, opened, parse_json
from minquota.verify.pdf import attached_json, is_pdf

NOT_JSON = NoticeKind("report-not-json", "This is not a report in JSON or PDF form ({cause}).")
NOT_A_REPORT = NoticeKind(
    "not-a-report", "This is not a MinQuota report. Give the report first, then the ballots."
)
REPORT_NEWER = NoticeKind("report-newer", "This report comes from a newer version of MinQuota.")

_LARGEST_REPORT = 500 << 20
_LONGEST_CAUSE = 200


@dataclass(frozen=True)
class _Audit:
    program_version: str
    ballots_sha256: str
    sources: tuple[Json, ...]
    edits: tuple[str, ...]
    edit_notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class _Head:
    """The keys that every release writes, and that are read outside this file."""

    election: Json
    audit: _Audit
    warnings: tuple[str, ...]
    structure: Json | None
    settings: Settings
    steps: Mapping[str, State]
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class _Words:
    created: str
    options: Json
    sections: tuple[Json, ...]


@dataclass(frozen=True)
class Stated:
    """The parts of one contest's JSON from which all the rest of it follows."""

    data: Json
    program_version: str
    has_codes: bool  # release 1.0 wrote sentences only
    sources: tuple[Source, ...]
    edits: tuple[Notice, ...]
    notices: tuple[Notice, ...]
    settings: Settings
    results: Mapping[Query[Any], Any]
    states: Mapping[str, State]  # of the steps, by their ids
    has_only_the_verdict: bool = False  # as a contest of an earlier year has

    @property
    def is_of_this_version(self) -> bool:
        return self.program_version == __version__

    @property
    def has_kept_sentences(self) -> bool:
        """Whether release 1.0 read the ballots: for this report, or for the project behind it."""
        readings = [notice for source in self.sources for notice in source.reading]
        kinds = {notice.kind for notice in readings or self.notices[:1]}
        return not self.has_codes or kinds == {VERBATIM}


@dataclass(frozen=True)
class Listed:
    id: str
    name: str
    matches: str | None


@dataclass(frozen=True)
class _Election:
    title: str
    earlier_title: str
    entries: tuple[Listed, ...]
    contests: tuple[Json, ...]
    earlier: tuple[Json, ...]


@dataclass(frozen=True)
class StatedReport:
    """On one contest, or on a whole election."""

    data: Json
    pdf: bytes | None  # that carried the data
    contests: tuple[Stated, ...]  # those of the earlier year last
    election: _Election | None  # None if it is on one contest
    options: ReportOptions | None  # these two only if there are sections that can be rebuilt
    created: datetime | None

    @property
    def is_of_this_version(self) -> bool:
        return all(stated.is_of_this_version for stated in self.contests)

    def as_project(self, analyses: Sequence[Analysis]) -> Project:
        """With these analyses in the place of its own."""
        if self.election is None:
            return Project.of(Entry(analyses[0].contest, analysis=analyses[0]))
        entries = tuple(
            Entry(each.contest, analysis=each, id=said.id, name=said.name, matches=said.matches)
            for said, each in zip(self.election.entries, analyses, strict=True)
        )
        count, titles = len(self.election.contests), self.election
        return Project(entries[:count], titles.title, entries[count:], titles.earlier_title)


def read_report(path: Path) -> StatedReport:
    with opened(path) as stream:
        # Python sets aside as much memory as it is asked to read, and Windows really hands it out.
        data, pdf = parsed(stream.read(min(path.stat().st_size, _LARGEST_REPORT)))
        election: _Election | None = None
        if isinstance(data, dict) and data.get("format") == ELECTION_FORMAT:
            _check_version(data)
            election = decode(data, _Election)
        contests = tuple(
            map(_stated, (*election.contests, *election.earlier) if election else [data])
        )
        if election:
            count = len(election.contests)
            earlier = (replace(each, has_only_the_verdict=True) for each in contests[count:])
            contests = (*contests[:count], *earlier)
        if election and (not election.contests or len(election.entries) != len(contests)):
            raise Misshapen("entries")
        assert isinstance(data, dict)
        words: _Words | None = (
            decode(data["report"], _Words, "report") if "report" in data else None
        )
        report = StatedReport(data, pdf, contests, election, None, None)
        try:
            # Releases 1.0 and 1.1, which stated no own rule, had quite other sections.
            if words and (report.is_of_this_version or "own_rule" in contests[0].data):
                return replace(report, options=_options(words), created=_created(words))
        except Misshapen:
            if report.is_of_this_version:
                raise
        return report


def _check_version(data: Json) -> None:
    if decode(data.get("version"), int, "version") > VERSION:
        raise InputError(REPORT_NEWER())


def parsed(content: bytes) -> tuple[object, bytes | None]:
    """The JSON, and the PDF if one carried it."""
    pdf = content if is_pdf(content) else None
    try:
        return parse_json(content if pdf is None else attached_json(pdf)), pdf
    except ValueError as error:
        raise InputError(NOT_JSON(cause=str(error)[:_LONGEST_CAUSE])) from error


def _stated(data: object) -> Stated:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(NOT_A_REPORT())
    _check_version(data)
    head: _Head = decode(data, _Head, candidates=MAX_CANDIDATES)
    version = head.audit.program_version
    has_codes = version == __version__ or "notices" in data
    if not has_codes:
        _add_verbatim_notices(data)
        head = decode(data, _Head, candidates=MAX_CANDIDATES)
    decode(head.election.get("candidates"), tuple[str, ...], "election", "candidates")
    return Stated(
        data=data,
        program_version=version,
        has_codes=has_codes,
        sources=tuple(_source(said, place) for place, said in enumerate(head.audit.sources)),
        edits=head.audit.edit_notices,
        notices=head.notices,
        settings=head.settings,
        results=decode_results(migration.of_json(data), MAX_CANDIDATES, "results"),
        states=head.steps,
    )


def _add_verbatim_notices(data: Json) -> None:
    with migration.reshaping("audit"):
        audit = data["audit"]
        data["notices"] = migration.from_sentences(data["warnings"])
        audit["edit_notices"] = migration.from_sentences(audit["edits"])
        for source in audit["sources"]:
            source["reading_notices"] = migration.from_sentences(source["reading"])


def _source(said: Json, place: int) -> Source:
    where = "audit", "sources", place
    decode(said.get("reading"), tuple[str, ...], *where, "reading")
    source: Source = decode(said | {"reading": said.get("reading_notices", [])}, Source, *where)
    return source


def _options(words: _Words) -> ReportOptions:
    try:
        options = msgspec.convert(words.options, ReportOptions)
    except msgspec.ValidationError:
        raise Misshapen("report", "options") from None
    if options.standard not in (None, *STANDARDS):
        raise Misshapen("report", "options", "axiom")
    return options


def _created(words: _Words) -> datetime:
    try:
        return datetime.fromisoformat(words.created)
    except ValueError:
        raise Misshapen("report", "created") from None
