"""Splits cells that list names, though a name may itself hold the separator."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.model.money import read_money
from minquota.model.names import name_key
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

_SIGN_NAMES = {
    "\t": NoticeKind("sign-tab", "tabs"),
    " ": NoticeKind("sign-space", "spaces"),
    "\n": NoticeKind("sign-newline", "line breaks"),
    ",": NoticeKind("sign-comma", "commas"),
    ";": NoticeKind("sign-semicolon", "semicolons"),
}
OTHER_SIGN = NoticeKind("sign-other", "{sign:quoted}")
_SPLIT_AT_COMMAS = Remedy("list_separator", ("comma",))
LIST_SEPARATOR = NoticeKind("list-separator", "Names in one cell are separated by {sign}.")
COMMA_IN_NAME = NoticeKind(
    "comma-in-name",
    "These are read as one name each, despite the comma: {names:quoted-list}.",
    remedies=(_SPLIT_AT_COMMAS,),
)
ONE_NAME_OR_TWO = NoticeKind(
    "one-name-or-two",
    "{name:quoted} could be one candidate or two. Say that every comma separates candidates, "
    "or name each candidate.",
    remedies=(_SPLIT_AT_COMMAS, Remedy("candidates")),
)
ALWAYS_TOGETHER = NoticeKind(
    "always-together",
    "These always occur together, and are read as two candidates each: {names:quoted-list}.",
    remedies=(Remedy("candidates"),),
)
SEVERAL_NAMES = NoticeKind(
    "read-as-several-names",
    "These are read as several names each: {names:quoted-list}.",
    remedies=(Remedy("list_separator"),),
)

_SUFFIX = re.compile(r"(jr|sr|jun|sen|ii|iii|iv|ph\.? ?d|m\.?d|esq|inc|ltd|llc|e\.? ?v)\.?", re.I)
_OTHER_JOINS = re.compile(r"[,;|/+&\n，；、]|(?:^|\s)(?:and|und|et)\s")
_BRACKETED = re.compile(r"\[.*\]|\{.*\}", re.S)
_NOT_IN_NUMBER = re.compile(r"(?<!\d),|,(?!\d)")
_NOT_IN_THOUSANDS = re.compile(r"(?<!\d),|,(?!\d{3}\b)")
_NOT_IN_ENTITY = re.compile(r"(?<!&amp)(?<!&quot)(?<!&#39)(?<!&#039)(?<!&nbsp);")  # of HTML
_CELLS_STUDIED = 20_000

Splitter = Callable[[str], list[str]]
Refuse = Callable[[NoticeKind, str, str], Refusal]  # from a cause, a name and its cell


def sign_name(sign: str) -> Notice:
    return _SIGN_NAMES[sign]() if sign in _SIGN_NAMES else OTHER_SIGN(sign=excerpt(sign))


def list_splitter(reading: Reading, cells: list[str], refuse: Refuse) -> Splitter:
    """How to get the names out of a cell, as learnt from the different cells of a column."""
    options, sample = reading.options, cells[:_CELLS_STUDIED]
    bracketed = all(_BRACKETED.fullmatch(cell) for cell in sample if cell)
    bare = list(map(_unbracketed, sample)) if bracketed else sample
    separator = options.list_separator or _separator(bare)
    reading.describe(LIST_SEPARATOR(sign=sign_name(separator)))
    split: Splitter = partial(_split, separator)
    if options.candidates:
        known = set(map(name_key, options.candidates))
        longest = 1 + max(name.count(separator) for name in options.candidates)
        split = partial(_known_runs, separator, known, longest)
    elif separator == ";" and "&" in "".join(cells):
        split = partial(split_at, _NOT_IN_ENTITY)
    elif separator == "," and not options.list_separator:
        split = _comma_splitter(reading, bare)
        _check_pairs(reading, sample, list(map(split, bare)), refuse)
    return (lambda cell: split(_unbracketed(cell))) if bracketed else split


def _separator(cells: list[str]) -> str:
    text = "".join(cells)
    if re.fullmatch(r"[\d ]*", text) and " " in text:
        return " "
    signs = ";\n|" if _NOT_IN_ENTITY.search(text) else "\n|"
    return next((sign for sign in signs if sign in text and not _in_one_name(cells, sign)), ",")


def _in_one_name(cells: list[str], sign: str) -> bool:
    """Whether the sign only ever occurs inside one name, in lists that commas separate."""
    names = {part.strip(" ") for cell in cells for part in cell.split(",")}
    holding = [name for name in names if sign in name]
    pieces = [piece.strip() for piece in holding[0].split(sign)]
    combined = sum(sign in cell for cell in cells) > 1
    return len(holding) == 1 and combined and all(pieces) and names.isdisjoint(pieces)


def _unbracketed(cell: str) -> str:
    """A list as Python or JSON writes it."""
    inside = cell[1:-1] if _BRACKETED.fullmatch(cell) else cell
    return re.sub(r"""(^|,)\s*(["'])(.*?)\2(?=\s*(,|$))""", r"\1 \3", inside)


def _trimmed(parts: list[str]) -> list[str]:
    return list(filter(None, map(str.strip, parts)))


def _split(separator: str, cell: str) -> list[str]:
    return _trimmed(cell.split(separator))


def split_at(between: re.Pattern[str], cell: str) -> list[str]:
    return _trimmed(between.split(cell))


def _known_runs(separator: str, known: set[str], longest: int, cell: str) -> list[str]:
    """Joins the longest runs of parts that spell a known candidate."""
    parts, names, start = cell.split(separator), [], 0
    while start < len(parts):
        stop = min(len(parts), start + longest)
        while stop > start + 1 and name_key(separator.join(parts[start:stop])) not in known:
            stop -= 1
        names.append(separator.join(parts[start:stop]))
        start = stop
    return _trimmed(names)


def _comma_splitter(reading: Reading, cells: list[str]) -> Splitter:
    # Forms put a space after the comma between names, and none in "$30,000" or "2,5 km".
    text = "\n".join(cells)
    between = _NOT_IN_NUMBER if ", " in text else _NOT_IN_THOUSANDS
    has_numbers = re.search(r"\d,\d", text) and re.search(r"[^\W\d]", text)
    split = partial(split_at, between) if has_numbers else partial(_split, ",")

    lists = list(map(split, cells))
    uses = Counter(part for parts in lists for part in parts)
    firsts = {parts[0] for parts in lists if parts}
    follows = Counter(pair for parts in lists for pair in pairwise(parts))
    capitals = all(not first[0].islower() for first in firsts)
    bound = {
        (one, other)
        for (one, other), count in follows.items()
        if (_opens_bracket(one) and count == uses[one] == uses[other])
        or (_SUFFIX.fullmatch(other) and other not in firsts and not _SUFFIX.fullmatch(one))
        or (other not in firsts and _is_price(other))
        or (capitals and other[0].islower() and count == uses[one] == uses[other] and " " in other)
    }
    if not bound:
        return split
    joined = [_joined(parts, bound) for parts in lists]
    names = dict.fromkeys(name for parts in joined for name in parts if name not in uses)
    reading.doubt(COMMA_IN_NAME(names=shortlist(names)))
    return lambda cell: _joined(split(cell), bound)


def _opens_bracket(text: str) -> bool:
    return text.count("(") > text.count(")") or text.count("[") > text.count("]")


def _is_price(text: str) -> bool:
    try:
        return bool(read_money(text).currency)
    except InputError:
        return False


def _joined(parts: list[str], bound: set[tuple[str, str]]) -> list[str]:
    names = parts[:1]
    for pair in pairwise(parts):
        if pair in bound or (_opens_bracket(names[-1]) and ", " in names[-1]):
            names[-1] += f", {pair[1]}"
        else:
            names.append(pair[1])
    return names


def _check_pairs(
    reading: Reading, cells: list[str], lists: list[list[str]], refuse: Refuse
) -> None:
    """Parts that never occur apart may be "Surname, First name"."""
    uses = Counter(part for parts in lists for part in parts)
    follows = Counter(pair for parts in lists for pair in pairwise(parts))
    pairs = [pair for pair, count in follows.items() if count == uses[pair[0]] == uses[pair[1]]]
    text = "\n".join(cells[:5_000])
    pairs = [pair for pair in pairs[:100] if not pair[0].isdecimal() and _as_one(pair) in text]
    surnames = {part for parts in lists for part in parts[::2]}
    given = {part for parts in lists for part in parts[1::2]}
    all_in_pairs = all(len(parts) % 2 == 0 for parts in lists) and not surnames & given
    if all_in_pairs and not pairs:  # relatives share a surname, so no part need be bound to one
        twice = (parts for parts in lists if len(set(parts)) < len(parts))
        pairs = [(parts[0], parts[1]) for parts in twice if ", ".join(parts[:2]) in text]
    if not pairs:
        return
    paired = {part for pair in pairs for part in pair}
    others = [part for part in uses if part not in paired]
    short = [pair for pair in pairs if " " not in pair[0] or " " not in pair[1]]
    is_surname = all_in_pairs or (others and all(" " in part for part in others))
    # Voters who differ in so much else would hardly all agree on these two.
    steady = [pair for pair in pairs if follows[pair] > 3 and not reading.options.earlier_release]
    if unclear := (short if is_surname else []) or steady:
        name = _as_one(unclear[0])
        raise refuse(ONE_NAME_OR_TWO, name, next(cell for cell in cells if name in cell))
    reading.doubt(ALWAYS_TOGETHER(names=shortlist(map(_as_one, pairs))))


def _as_one(pair: tuple[str, str]) -> str:
    """As "Ng, Jo" is written, or "Path 2,5 km"."""
    return ("," if pair[0][-1].isdecimal() and pair[1][0].isdecimal() else ", ").join(pair)


def split_further(reading: Reading, spellings: list[str]) -> list[list[str]]:
    """People mix separators: "Ada and Ben" is two names where both also stand alone."""
    known = set(map(name_key, spellings))
    split = {}
    for name in () if reading.options.list_separator or reading.options.candidates else spellings:
        parts = _trimmed(_OTHER_JOINS.split(name))
        if parts and parts != [name] and all(name_key(part) in known for part in parts):
            split[name] = parts
    if split:
        reading.doubt(SEVERAL_NAMES(names=shortlist(split)))
    return [split.get(name, [name]) for name in spellings]
