"""What the user has settled about how to read a file. Whatever is left unset is guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any, get_args, get_origin, get_type_hints

from minquota.importing.numbers import exact_number
from minquota.importing.words import attribute_name
from minquota.runtime.errors import InputError
from minquota.runtime.notice import NoticeKind, Remedy

RANKS_AND_SCORES = NoticeKind(
    "ranks-and-scores", "Approve either the top ranks or the scores from some value up, not both."
)
NO_TOP_RANKS = NoticeKind("no-top-ranks", "The number of top ranks to approve must be 1 or more.")
BAD_SEPARATOR = NoticeKind(
    "bad-separator", "The separator must be one character, such as a semicolon."
)
BAD_DECIMAL_SIGN = NoticeKind("bad-decimal-sign", "The decimal sign must be a point or a comma.")
OPTIONS_TOO_NEW = NoticeKind(
    "options-too-new", "The reading options come from a newer version of MinQuota."
)
OPTIONS_DAMAGED = NoticeKind("options-damaged", "The stored reading options are damaged: {cause}.")

_VERSION = 1
SIGN_FIELDS = ("separator", "list_separator", "decimal")
# On a command line these are easier to type than the signs themselves.
SIGNS = {"tab": "\t", "space": " ", "newline": "\n", "comma": ",", "semicolon": ";", "point": "."}
_SIGN_WORDS = {sign: word for word, sign in SIGNS.items()}
_PAIRS = ("columns", "table_columns", "merge")  # the fields whose entries are two words each


class Layout(StrEnum):
    MARKS = "marks"
    LIST = "list"
    CHOICES = "choices"
    LONG = "long"
    TRANSPOSED = "transposed"  # marks, with a row for each candidate


class Role(StrEnum):
    CANDIDATE = "candidate"  # the header is a candidate, and the cells are marks
    NAMES = "names"  # the cells name candidates
    MARK = "mark"  # in the long layout: whether the row's candidate is approved
    ID = "id"
    COUNT = "count"
    WEIGHT = "weight"
    PRECINCT = "precinct"
    VALIDITY = "validity"  # tells which rows are void, and so are left out
    IGNORE = "ignore"
    # The rest are for the columns of a candidate table.
    NUMBER = "number"  # by which the ballots may name the candidate
    TITLE = "title"
    COST = "cost"
    BRACKETED_COST = "cost-in-brackets"  # as in "Feasible (€30,000)"
    DISTRICT = "district"  # one group, whose name may have commas
    GROUPS = "groups"  # several in one cell
    WINNER = "winner"
    WITHDRAWN = "withdrawn"
    VOTES = "votes"  # to compare with the ballots


BALLOT_ROLES = tuple(Role)[: tuple(Role).index(Role.NUMBER)]
TABLE_ROLES = (*tuple(Role)[len(BALLOT_ROLES) :], Role.IGNORE)


@dataclass(frozen=True)
class ReadOptions:
    """Rows are numbered from 1. A column is given by its header, letter or number."""

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header_row: int | None = None  # 0 if there is none
    layout: Layout | None = None
    columns: tuple[tuple[str, Role], ...] = ()
    skip_rows: tuple[int, ...] = ()
    keep_rows: tuple[int, ...] = ()  # ballots, though they look like totals
    yes_marks: tuple[str, ...] = ()
    no_marks: tuple[str, ...] = ()
    decimal: str | None = None  # "." or ","
    list_separator: str | None = None
    candidates: tuple[str, ...] = ()  # all of them, where cells hold names
    contest: str | None = None
    approve_top: int | None = None
    approve_from: Fraction | None = None
    merge: tuple[tuple[str, str], ...] = ()  # a spelling, and the candidate it stands for
    most_marks: int | None = None  # “vote for up to N”: a ballot with more is an overvote
    keep_points: bool = False  # ranks or scores are kept as points, beside the approvals
    attributes: tuple[str, ...] = ()  # what to keep of the voters, such as their age
    alphabetical: bool = False  # sorts candidates who would stand in the order of first mention
    table_columns: tuple[tuple[str, Role], ...] = ()  # of a candidate table that is read with it
    cost_unit: int | None = None  # 1000, if the candidate table has its costs in thousands
    # Reads the file as MinQuota did before it kept points, to verify a report of that time.
    earlier_release: bool = False

    def __post_init__(self) -> None:
        if self.approve_top is not None and self.approve_from is not None:
            raise InputError(RANKS_AND_SCORES())
        if self.approve_top is not None and self.approve_top < 1:
            raise InputError(NO_TOP_RANKS())
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(BAD_SEPARATOR())
        if self.decimal not in (None, ".", ","):
            raise InputError(BAD_DECIMAL_SIGN())

    @property
    def attribute_names(self) -> list[str]:
        return list(map(attribute_name, self.attributes))

    def for_table(self) -> "ReadOptions":
        """For the candidate table, out of options that are otherwise about the ballots."""
        return ReadOptions(columns=self.table_columns, cost_unit=self.cost_unit)

    def for_ballots(self) -> "ReadOptions":
        return replace(self, table_columns=(), cost_unit=None)

    def with_remedy(self, remedy: Remedy) -> "ReadOptions | None":
        """None if the remedy is no reading option, or leaves something for the user to fill in."""
        name, words = remedy.option, remedy.arguments
        is_pair = name in _PAIRS
        if name not in _TYPES or len(words) != 1 + is_pair or "COLUMN" in words:
            return None
        word = SIGNS.get(words[0], words[0]) if name in SIGN_FIELDS else words[0]
        old = getattr(self, name)
        value = (*old, words if is_pair else word) if isinstance(old, tuple) else word
        return replace(self, **{name: _parsed(value, _TYPES[name])})

    def chosen(self) -> dict[str, Any]:
        """The fields that are set, as JSON."""
        given = ((name, value) for name, value in vars(self).items() if value not in (None, ()))
        return {name: _plain(value) for name, value in given if value is not False}

    def to_json(self) -> dict[str, Any]:
        return {"version": _VERSION, **self.chosen()}

    def to_flags(self) -> list[str]:
        """The same choices as words of a command line."""
        words = []
        for name, value in self.chosen().items():
            flag = "--keep-attribute" if name == "attributes" else "--" + name.replace("_", "-")
            if isinstance(value, list):  # the flag is repeated, and its name is singular
                for entry in value:
                    words += [flag.removesuffix("s"), *(entry if name in _PAIRS else [str(entry)])]
            else:
                word = _SIGN_WORDS.get(value, value) if name in SIGN_FIELDS else str(value)
                words += [flag] if value is True else [flag, word]
        return words

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "ReadOptions":
        try:
            given = {name: value for name, value in dict(stored).items() if value is not None}
            if given.pop("version", _VERSION) > _VERSION:
                raise InputError(OPTIONS_TOO_NEW())
            return cls(**{name: _parsed(value, _TYPES[name]) for name, value in given.items()})
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise InputError(OPTIONS_DAMAGED(cause=str(error))) from error


_TYPES = get_type_hints(ReadOptions)


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    return value if isinstance(value, int) else str(value)


def _parsed(value: Any, declared: Any) -> Any:
    """The value as the type that is declared for it, such as `int | None` or `tuple[str, ...]`."""
    kinds = get_args(declared) or (declared,)
    if get_origin(declared) is not tuple:
        return exact_number(str(value)) if kinds[0] is Fraction else kinds[0](value)
    kinds = kinds[:1] * len(value) if ... in kinds else kinds
    return tuple(_parsed(part, kind) for part, kind in zip(value, kinds, strict=True))
