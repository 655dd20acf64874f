"""Reads cells that hold marks, ranks or scores."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minquota.importing.cells import CROSSES, TICKS, grade, is_number, mark_key, mark_value
from minquota.importing.grid import Body
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, roles
from minquota.importing.words import plain_words, repeats_header
from minquota.model.arrays import Bools
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

_YES_OR_NO = (Remedy("yes_marks", ("{text}",)), Remedy("no_marks", ("{text}",)))
_TOP_RANKS = Remedy("approve_top")
_LOWEST_SCORE = Remedy("approve_from")
EMPTY_MEANS_NO = NoticeKind(
    "empty-means-no", "Some cells are empty where others say no; they count as not approved."
)
CROSS_MEANS_NO = NoticeKind(
    "cross-means-no",
    "Every cell has a tick or a cross, so crosses count as not approved.",
    remedies=(Remedy("yes_marks"),),
)
TICKS_AND_CROSSES = NoticeKind(
    "ticks-and-crosses",
    "The table has both ticks and crosses. Say whether {text} approves.",
    remedies=_YES_OR_NO,
)
RANK_NOT_MARK = NoticeKind(
    "rank-not-mark",
    "{text:quoted} looks like a rank, not a mark. Say how many of the top ranks count as "
    "approved or, if these are scores, from which score.",
    remedies=(_TOP_RANKS, _LOWEST_SCORE),
)
SCORE_NOT_MARK = NoticeKind(
    "score-not-mark",
    "{text:quoted} looks like a score, not a mark. Say from which score a candidate counts as "
    "approved or, if these are ranks, how many of the top ones do.",
    remedies=(_LOWEST_SCORE, _TOP_RANKS),
)
UNKNOWN_GRADE = NoticeKind(
    "unknown-grade",
    "{text:quoted} is no rank or score. Correct it, or say whether it approves.",
    remedies=_YES_OR_NO,
)
STRAY_NUMBER = NoticeKind(
    "stray-number",
    "{text:quoted} is no known mark. Correct the cell, or leave out the row if it holds totals, "
    "or the column if it is no candidate. For ranks or scores, say which count as approved.",
    remedies=(Remedy("skip_rows", ("{row}",)), *roles("ignore"), _TOP_RANKS, _LOWEST_SCORE),
)
UNKNOWN_MARK = NoticeKind(
    "unknown-mark",
    "{text:quoted} is no known mark. Correct the cell, or say whether it approves. "
    "If the column is no candidate, ignore it.",
    remedies=(*_YES_OR_NO, *roles("ignore")),
)
ALL_STRAYS = NoticeKind(
    "all-strays", "{cause} These are all the texts that are no known marks:\n{columns:lines}"
)
STRAYS_IN_COLUMN = NoticeKind("strays-in-column", "Column {label}: {texts:quoted-list}")
ONLY_CROSSES = NoticeKind(
    "only-crosses", "The only marks are crosses. Say whether {text} approves.", remedies=_YES_OR_NO
)

Meaning = Callable[[str], bool | None]  # None for a cell that has none
_ROWS_JUDGED = 200


def read_marks(reading: Reading, body: Body, positions: list[int]) -> Bools:
    """Whether each of the given columns approves, in each row."""
    meaning = _meaning(reading, body, positions)
    approved = np.zeros((len(positions), len(body)), bool)
    unknown: dict[int, list[str]] = {}
    for index, position in enumerate(positions):
        reading.task.check()
        column = body.columns[position]
        echoes = column.distinct == 1 and repeats_header(body.headers[position], column.texts[1])
        echoes = echoes and meaning(column.texts[1]) is None
        values = [False, True] if echoes else list(map(meaning, column.texts))
        if None in values:
            unknown[position] = [text for text in column.texts if meaning(text) is None]
        approved[index] = np.array(list(map(bool, values))).take(column.codes)
    if unknown:
        raise _refusal(reading, body, positions, unknown)
    return approved.T


def read_grades(reading: Reading, body: Body, positions: list[int]) -> NDArray[Any]:
    """The rank or score in each row of the given columns, and 0 where there is none."""
    no_marks = set(map(mark_key, reading.options.no_marks))
    grades = []
    for column in (body.columns[position] for position in positions):
        values = [0 if mark_key(text) in no_marks else grade(text) or 0 for text in column.texts]
        plain = [int(value) if value.denominator == 1 else value for value in values]
        grades.append(np.array(plain)[column.codes])
    return np.stack(grades, axis=1)


def _meaning(reading: Reading, body: Body, positions: list[int]) -> Meaning:
    options = reading.options
    own = dict.fromkeys(map(mark_key, options.yes_marks), True)
    own |= dict.fromkeys(map(mark_key, options.no_marks), False)
    keys = {mark_key(text) for i in positions for text in body.columns[i].sample} - own.keys()
    numbers = set(filter(_is_grade, keys))
    is_titled = [plain_words(body.headers[position]) for position in positions] == ["rank"]
    may_be_ranks = is_titled or any(mark_value(key) is None for key in numbers)
    # Where the file is known to hold ranks or scores, keeping them needs no further choice.
    all_kept = options.keep_points and reading.graded and options.approve_from is None
    if may_be_ranks and (options.approve_top or (all_kept and not reading.scored)):
        top, lowest = reading.top_ranks(), None
    elif numbers and (options.approve_from is not None or (all_kept and reading.scored)):
        top, lowest = 0, reading.lowest_score()
    else:
        own = _crosses(reading, body, positions, keys) | own
        return lambda text: own.get(mark_key(text), mark_value(text))

    def meaning(text: str) -> bool | None:
        if mark_key(text) in own or (number := grade(text)) is None:
            return own.get(mark_key(text), False if mark_value(text) is False else None)
        if lowest is not None:
            return number >= lowest
        return 1 <= number <= top if number >= 0 and number.denominator == 1 else None

    return meaning


def _is_grade(text: str) -> bool:
    return is_number(text) or grade(text) is not None


def _crosses(reading: Reading, body: Body, positions: list[int], keys: set[str]) -> dict[str, bool]:
    """A cross approves, unless it is evidently the opposite of a tick."""
    ticks, crosses = keys & TICKS, keys & CROSSES
    has_empty = any(body.columns[position].filled < len(body) for position in positions)
    has_noes = any(mark_value(key) is False for key in keys)
    if has_empty and has_noes:
        reading.warn(EMPTY_MEANS_NO())
    unmarked = has_empty or has_noes
    if ticks and not unmarked and (opposites := crosses | (keys & {"x"})):
        reading.doubt(CROSS_MEANS_NO())
        return dict.fromkeys(opposites, False)
    # People type ✗ to vote, but programs write ❌ for no.
    only_crosses = keys - {""} == crosses and (not unmarked or "❌" in crosses)
    only_crosses &= not reading.options.earlier_release
    # Where every cell says "yes" or "x", one of them can hardly approve.
    has_two_kinds = not unmarked and "x" in keys and len(keys) > 1 and all(map(mark_value, keys))
    if (crosses and (ticks or only_crosses)) or (has_two_kinds and len(body) > 2):
        cross = min(crosses, default="x")
        rows = ((body.columns[i].first(lambda t: mark_key(t) == cross), i) for i in positions)
        entry, position = min((row, i) for row, i in rows if row is not None)
        kind = ONLY_CROSSES if only_crosses and crosses else TICKS_AND_CROSSES
        raise body.refusal(kind(text=cross), position, entry)
    return {}


def _refusal(
    reading: Reading, body: Body, positions: list[int], unknown: dict[int, list[str]]
) -> Refusal:
    """`unknown` has the texts without a meaning, by their columns."""
    firsts = (body.columns[i].first(set(texts).__contains__) or 0 for i, texts in unknown.items())
    entry, position = min(zip(firsts, unknown, strict=True))
    text = body.columns[position][entry]
    if reading.graded:
        kind = UNKNOWN_GRADE
    else:
        kind = _kind_of_numbers(body, positions) if _is_grade(text) else UNKNOWN_MARK
    reading.graded |= _is_grade(text)
    cause = body.about(kind, position, text=excerpt(text), row=int(body.rows[entry]) + 1)
    # The user is asked once, and not once for each column or text.
    if not reading.graded and len(set().union(*unknown.values())) > 1:
        reading.doubtful_columns = tuple(unknown)
        texts = {body.label(i): shortlist(own) for i, own in unknown.items()}
        lines = (STRAYS_IN_COLUMN(label=label, texts=own) for label, own in texts.items())
        cause = ALL_STRAYS(cause=cause, columns=shortlist(lines, 30))
    return body.refusal(cause, position, entry)


def _kind_of_numbers(body: Body, positions: list[int]) -> NoticeKind:
    """Ranks, scores, or too few to be either."""
    columns = (body.columns[i].as_texts(slice(_ROWS_JUDGED)) for i in positions[:200])
    rows = [list(filter(None, map(grade, row))) for row in zip(*columns, strict=True)]
    graded = [row for row in rows if set(row) - {1}]
    if len(graded) < min(2, len(rows)) or 10 * len(graded) < len(rows):
        return STRAY_NUMBER
    ordered = sum(sorted(row) == list(range(1, len(row) + 1)) for row in graded)
    return RANK_NOT_MARK if 2 * ordered > len(graded) or len(positions) == 1 else SCORE_NOT_MARK
