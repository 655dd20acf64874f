"""What the cells of a column look like, taken together."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from minquota.importing.cells import is_email, is_mark, is_number, is_time, mark_key, mark_value
from minquota.importing.grid import Cells
from minquota.importing.numbers import any_number
from minquota.importing.options import ReadOptions
from minquota.importing.words import Topic, repeats_header, topic_of
from minquota.model.names import name_key

_ROWS_WEIGHED = 500
_BETWEEN_NAMES = re.compile(r"[,;|\n]|(?<=\d) (?=\d)")
_NO_OPTIONS = ReadOptions()
FILLERS = frozenset("-–—")  # in place of a name


class Content:
    def __init__(self, header: str, column: Cells, options: ReadOptions = _NO_OPTIONS) -> None:
        self.header, self.column, self.sample = header, column, column.sample
        self.empty = not column.distinct
        self.full = column.filled == len(column)
        self.unique = column.distinct == column.filled
        self._own_marks = set(map(mark_key, options.yes_marks + options.no_marks))
        self._fillers = {*FILLERS, *map(name_key, options.no_marks)}
        self.echoes = column.distinct == 1 and repeats_header(header, self.sample[0])
        self.marks = self.echoes or (not self.empty and all(map(self._is_mark, self.sample)))
        self.numbers = not self.empty and all(map(is_number, self.sample))
        self.all_ones = self.full and self.numbers and all(map(mark_value, self.sample))
        yeses = ["its name"] if self.echoes else filter(mark_value, self.sample)
        self.yes_marks = {"1" if is_number(text) else mark_key(text) for text in yeses}
        is_french_count = header.lower() == "nombre" and self.numbers  # in Spanish it is a name
        self.topic = Topic.COUNT if is_french_count else topic_of(header)
        # Whether the header could be a candidate's name, and whether it could ask for names.
        self.name_like = self.topic in (None, Topic.CHOICE, Topic.QUESTION)
        self.asks = self.topic in (Topic.CANDIDATE, Topic.QUESTION, Topic.MARK, Topic.COUNT)

    def _is_mark(self, text: str) -> bool:
        return is_mark(text) or mark_key(text) in self._own_marks

    @cached_property
    def mostly_marks(self) -> bool:
        """Marks, perhaps with a few slips among them."""
        if self.marks or self.empty or self.column.distinct > 100 or self.serial:
            return self.marks
        marks = np.count_nonzero(self.column.where(lambda text: text and self._is_mark(text)))
        return bool(2 * marks >= self.column.filled)

    @cached_property
    def names_or_fillers(self) -> bool:
        """Whether its only marks are fillers, such as "-" where a name is left out."""
        texts = (t for t in self.sample if name_key(t) not in self._fillers)
        return not any(len(text) == 1 or self._is_mark(text) or is_number(text) for text in texts)

    @cached_property
    def mostly_numbers(self) -> bool:
        return 2 * sum(map(is_number, self.sample)) >= len(self.sample) > 0

    @cached_property
    def serial(self) -> bool:
        """Numbers that count the rows, or that are too many or long to be anything but ids."""
        sample = self.sample
        if not (self.full and self.unique and len(sample) > 1 and all(map(str.isdecimal, sample))):
            return False
        firsts = [self.column[row] for row in range(min(len(self.column), 50))]
        steps = np.diff([float(any_number(text) or 0) for text in firsts])
        counts_up = steps.min() > 0 and 2 * np.count_nonzero(steps == 1) >= len(steps)
        lengths = set(map(len, sample))
        return bool(counts_up) or len(sample) >= 100 or (len(lengths) == 1 and min(lengths) > 4)

    @cached_property
    def times(self) -> bool:
        return 2 * sum(map(is_time, self.sample)) > len(self.sample)

    @cached_property
    def emails(self) -> bool:
        return is_email("\n".join(self.column.texts))

    @cached_property
    def codes(self) -> bool:
        """Whether the cells look like ids, and not like people's names."""
        digits = all(re.search(r"\d", text) for text in self.sample)
        letters = all(len(text) == 1 for text in self.sample)
        return not self.empty and (digits or letters) and not self.emails and not self.times

    @cached_property
    def lists(self) -> bool:
        return self.combines or any(";" in text for text in self.sample)

    @cached_property
    def combines(self) -> bool:
        """Whether cells combine names in ways that prose and "Surname, First name" hardly would."""
        cells = list(map(_BETWEEN_NAMES.split, self.sample))
        places = {(name_key(p), i, len(parts) > 1) for parts in cells for i, p in enumerate(parts)}
        uses = Counter(key for key, _index, _among_others in places if key)
        if any(text.endswith(";") for text in self.sample) or max(uses.values(), default=0) > 1:
            return True
        # Lists in the order of the ballot may all start alike, but they differ in length.
        starts = Counter(name_key(parts[0]) for parts in cells if len(parts) > 1)
        return len(set(map(len, cells))) > 1 and max(starts.values(), default=0) > 1

    @cached_property
    def names(self) -> set[str]:
        """The keys of the names, which a cell may hold several of."""
        return set().union(*map(_names_in, self.sample)) - self._fillers


def share_names(contents: Iterable[Content]) -> bool:
    names = [content.names for content in contents]
    return len(set().union(*names)) < sum(map(len, names))


def share_filled(contents: Sequence[Content]) -> Fraction:
    """The share of the ballots with something in one of the columns."""
    ballots = _some_ballots(contents)
    return Fraction(sum(map(any, ballots)), len(ballots))


def share_named(contents: Sequence[Content]) -> Fraction:
    """The share of the ballots that name candidates, as told by names that other ballots share.

    A ballot of which only some names recur counts in part.
    """
    ballots = _some_ballots(contents)
    names = {cells: set().union(*map(_names_in, cells)) for cells in set(ballots)}
    named = [names[cells] for cells in ballots if names[cells]]
    uses = Counter(name for own in named for name in own)
    shares = (Fraction(sum(uses[name] > 1 for name in own), len(own)) for own in named)
    return Fraction(sum(shares), len(ballots))


def is_free_text(content: Content) -> bool:
    """Whether most of what voters wrote in this column is their own."""
    return 2 * share_named([content]) < share_filled([content])


def _names_in(cell: str) -> set[str]:
    """The keys of what could be names. "None" and "n/a" recur in any kind of column."""
    parts = {part.strip() for part in _BETWEEN_NAMES.split(cell[:2_000])} - {"", *FILLERS}
    return {name_key(part) for part in parts if topic_of(part) is not Topic.NOBODY}


def _some_ballots(contents: Sequence[Content]) -> list[tuple[str, ...]]:
    """Their cells in these columns. They are spread over the table, which may be sorted."""
    count = len(contents[0].column)
    rows = np.linspace(0, count - 1, min(count, _ROWS_WEIGHED)).round().astype(np.intp)
    return list(zip(*(content.column.as_texts(rows).tolist() for content in contents), strict=True))
