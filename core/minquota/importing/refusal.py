"""Why a file was not read, where in it the trouble is, and the sizes past which it is refused."""

from dataclasses import dataclass
from fractions import Fraction

from minquota.model.ballots import MAX_BALLOTS, MAX_TOTAL_WEIGHT, WEIGHTS_TOO_LARGE
from minquota.model.contest import MAX_CANDIDATES
from minquota.runtime.errors import InputError
from minquota.runtime.notice import CountedNoticeKind, Notice, NoticeKind, Remedy
from minquota.runtime.phrases import excerpt


def roles(*names: str) -> tuple[Remedy, ...]:
    """Giving the notice's column one of these roles settles it."""
    return tuple(Remedy("columns", ("{column}", name)) for name in names)


IN_FILE = NoticeKind("in-file", "{file}: {cause}")
IN_FILE_LINE = NoticeKind("in-file-line", "{file}, line {line}: {cause}")
IN_FILE_ROW = NoticeKind("in-file-row", "{file}, row {row}: {cause}")
IN_FILE_COLUMN = NoticeKind("in-file-column", "{file}, column {column}: {cause}")
IN_FILE_CELL = NoticeKind("in-file-cell", "{file}, row {row}, column {column}: {cause}")
TOO_MANY_BYTES = NoticeKind(
    "too-many-bytes", "This is {size:,} GB of data when unpacked; the limit is 2 GB."
)
PAST_BALLOT_LIMIT = NoticeKind(
    "past-ballot-limit", "There are more ballots than the limit of {limit:,}."
)
PAST_CANDIDATE_LIMIT = CountedNoticeKind(
    "past-candidate-limit",
    "There is {count:,} candidate or more; the limit is {limit:,}.",
    "There are {count:,} candidates or more; the limit is {limit:,}.",
)
# Each front end adds the `readings`, under its own names for the answers.
WITH_READINGS = NoticeKind("with-readings", "{cause}")

MAX_BYTES = 2 * 10**9


@dataclass(eq=False)
class Refusal(InputError):
    """`row` (in a table) and `line` (in other text) count from 1, `column` from 0."""

    cause: Notice
    line: int | None = None
    row: int | None = None
    column: int | None = None
    header: str = ""
    file: str = ""  # filled in on the way out, so that readers need not pass it around
    readings: tuple[Notice, ...] = ()  # what each answer to the cause would count

    @property
    def notice(self) -> Notice:
        """The cause with its place, once the file is known."""
        file, row, cause = self.file, self.row, self.cause
        column = "" if self.column is None else column_label(self.column, self.header)
        if file and column and row is not None:
            cause = IN_FILE_CELL(file=file, row=row, column=column, cause=cause)
        elif file and column:
            cause = IN_FILE_COLUMN(file=file, column=column, cause=cause)
        elif file and row is not None:
            cause = IN_FILE_ROW(file=file, row=row, cause=cause)
        elif file and self.line is not None:
            cause = IN_FILE_LINE(file=file, line=self.line, cause=cause)
        elif file:
            cause = IN_FILE(file=file, cause=cause)
        return WITH_READINGS(cause=cause, readings=self.readings) if self.readings else cause


def readings_in(notice: Notice) -> list[tuple[Remedy, Notice]]:
    """Each answer to a refusal that was tried, with the tallies that it gives."""
    readings = notice["readings"] if notice.kind == WITH_READINGS else ()
    return [(Remedy(each["answer"][0], each["answer"][1:]), each) for each in readings]


def column_letter(column: int) -> str:
    """As a spreadsheet names it: A to Z, then AA."""
    more, letter = divmod(column, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + letter)


def column_label(column: int, header: str) -> str:
    return f"{column_letter(column)} ({excerpt(header)})" if header else column_letter(column)


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal(TOO_MANY_BYTES(size=round(Fraction(size, 10**9), 1)))


def check_ballots(count: int) -> None:
    if count > MAX_BALLOTS:
        raise Refusal(PAST_BALLOT_LIMIT(limit=MAX_BALLOTS))


def check_candidates(count: int) -> None:
    if count > MAX_CANDIDATES:
        raise Refusal(PAST_CANDIDATE_LIMIT(count=count, limit=MAX_CANDIDATES))


def check_total_weight(scaled: Fraction) -> None:
    if scaled > MAX_TOTAL_WEIGHT:
        raise Refusal(WEIGHTS_TOO_LARGE())
