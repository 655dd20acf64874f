"""Questions a reading whose result is absurd, whatever the file's format."""

import re
from collections import Counter
from difflib import get_close_matches
from fractions import Fraction

import numpy as np

from minquota.importing.cells import is_time, is_value
from minquota.importing.options import Layout
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.importing.words import Topic, is_no_vote, plain_words, topic_of
from minquota.model.contest import Contest
from minquota.model.feasibility import doubt_costs
from minquota.model.names import name_key
from minquota.runtime.notice import NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

ALL_APPROVE_ALL = NoticeKind(
    "all-approve-all", "Every ballot approves every candidate. Check what the marks mean."
)
MAY_BE_NO_VOTE = NoticeKind(
    "may-be-no-vote",
    "These are counted as candidates, but may stand for invalid or blank ballots: "
    "{names:quoted-list}.",
)
NAME_IS_FRAGMENT = NoticeKind(
    "name-is-fragment",
    "{name:quoted} seems to be only a part of a name, or several names. Say what separates the "
    "names, or list the candidates.",
    remedies=(Remedy("list_separator"), Remedy("candidates")),
)
NAME_WITH_REMARK = NoticeKind(
    "name-with-remark",
    "{name:quoted} seems to be {other:quoted} with a voter’s remark. Count it as that, or list the "
    "candidates.",
    remedies=(Remedy("merge", ("{name}", "{other}")), Remedy("candidates")),
)
NAMES_WITH_ADDITIONS = NoticeKind(
    "names-with-additions",
    "{name:quoted} and {other:quoted} seem to be one candidate, with a rank, a mark or a sign "
    "added. Leave only the approved names in the cells, or list the candidates.",
    remedies=(Remedy("list_separator"), Remedy("candidates")),
)
MAY_MEAN_NOBODY = NoticeKind(
    "may-mean-nobody",
    "These are read as candidates, though they may mean nobody: {names:quoted-list}.",
    remedies=(Remedy("no_marks"),),
)
MAY_BE_MISSPELT = NoticeKind(
    "may-be-misspelt",
    "{name:quoted} may be a misspelling of {other:quoted}. They are counted apart.",
    remedies=(Remedy("merge", ("{name}", "{other}")),),
)

_MOST_COMPARED = 300  # names, for misspellings
_FEW_BALLOTS = 5  # so few may agree on anything
_NUMBERS = re.compile(r"\d[-\d,;./+ ]*")  # any sign between these separates them
_OUTSIDE_WORDS = re.compile(r"(?<!\w)|(?!\w)|(?<=[a-z])(?=[A-Z])")
_REMARK = re.compile(r"(.+?) ?[(\[].*[)\]]", re.S)
_NUMBERED_OR_SIGNED = re.compile(r"(?:\d{1,2}[.):] ?|\[.\] ?|[^\w\s] ?)(\D.*)", re.S)
_WITH_VALUE = re.compile(r"(.+?) ?(?::|=| - | \(| [x×]) ?([^:=()]{1,12})\)?", re.S)
_DAY_AND_MONTH = re.compile(r"\d\d?[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}[-. ]+\d\d?")
_FOR_OTHER_NAMES = re.compile(
    "(all|everybody|alle|tous|wszystkie)( of the above| of them| (except|but|ausser|sauf) .*)?|"
    "ditt?o|idem|(same )?as above|wie oben"
)


def question_if_absurd(reading: Reading, contest: Contest) -> None:
    sizes = contest.ballots.marks.approving_from(reading.support_from).sizes()
    sizes = sizes[sizes > 0]
    if len(sizes) >= _FEW_BALLOTS and sizes.min() == len(contest.candidates) > 1:
        reading.doubt(ALL_APPROVE_ALL())
    if contest.budget and (doubt := doubt_costs(contest, contest.budget)):
        reading.doubt(doubt)
    # In a table, the user has already been asked about such a name.
    if reading.plan is None and (names := list(filter(is_no_vote, contest.names))):
        reading.doubt(MAY_BE_NO_VOTE(names=shortlist(names)))
    if reading.plan and reading.by_first_mention:
        doubt_names(reading, contest)
        _question_fragments(reading, dict(zip(contest.names, contest.tally.approvals, strict=True)))


def doubt_names(reading: Reading, contest: Contest) -> None:
    """Where voters or clerks typed the names, some may be slips."""
    marks = np.bincount(contest.ballots.marks.candidates, minlength=len(contest.names))
    votes = dict(zip(contest.names, marks.tolist(), strict=True))
    typed = [name for name in votes if name[:1].islower()]  # as a form's free answers often are
    typed = [name for name in typed if votes[name] == 1 and 2 * len(typed) < len(votes)]
    labels = {name: topic_of(name.partition(":")[0]) for name in votes}  # as in "Other: benches"
    if odd := [n for n in votes if labels[n] is Topic.NOBODY or n in ("0", "NA", *typed)]:
        reading.doubt(MAY_MEAN_NOBODY(names=shortlist(odd)))
    plain = {name: " ".join(sorted(plain_words(_as_utf_8(name)).split())) for name in votes}
    merged = {name_key(name) for pair in reading.options.merge for name in pair}
    earlier: dict[str, str] = {}
    for name, words in plain.items() if len(plain) <= _MOST_COMPARED else ():
        others = {plain[other]: other for other in plain if votes[other] >= 3 * votes[name] > 0}
        twin = earlier.setdefault(words, name)
        others |= {words: twin} if twin != name else {}
        is_long = len(name) > 3 or (twin != name and len(words) > 2)
        if is_long and name_key(name) not in merged and not re.search(r"\d", name):
            for match in get_close_matches(words, others, 1, 0.85):
                reading.doubt(MAY_BE_MISSPELT(name=excerpt(name), other=excerpt(others[match])))


def _as_utf_8(name: str) -> str:
    """Rows pasted from another file may have "CafÃ©" where the rest have "Café"."""
    try:
        return name.encode("cp1252").decode()
    except UnicodeError:
        return name


def _question_fragments(reading: Reading, votes: dict[str, Fraction]) -> None:
    """Names that were cut out of cells may have been cut in the wrong places."""
    merged = {name_key(spelling) for spelling, _name in reading.options.merge}
    names = [name for name in votes if name_key(name) not in merged]
    wrong = _made_of_others(list(votes), "; ?| (?:[/+]|and|und|et) ")
    if not reading.options.list_separator:
        in_lists = reading.plan is not None and reading.plan.layout is Layout.LIST
        if in_lists:
            wrong += _made_of_others(list(votes), r", ?(?!\d{3}\b)", may_all_be_lists=True)
        # One such name may be a person's, as Kim Lee is beside Kim and Lee.
        if len(joined := _run_together(names) if in_lists else []) == 1:
            reading.doubt(NAME_IS_FRAGMENT(name=excerpt(joined.pop())))
        wrong += joined + _garbled(names)
        _question_additions(names)
    if first := next((name for name in names if name in wrong), None):
        raise Refusal(NAME_IS_FRAGMENT(name=excerpt(first)))
    known = {name_key(name): name for name in votes}
    remarks = [
        NAME_WITH_REMARK(name=name, other=known[name_key(found[1])])
        for name in names
        if votes[name] == 1 and (found := _REMARK.fullmatch(name)) and name_key(found[1]) in known
    ]
    if len(remarks) > 1:
        raise Refusal(remarks[0])
    for remark in remarks:
        reading.doubt(remark)


def _made_of_others(names: list[str], between: str, may_all_be_lists: bool = False) -> list[str]:
    """The names whose parts all recur. One stray semicolon can make all lists seem to be names."""
    parts = {n: re.split(r"\D+" if _NUMBERS.fullmatch(n) else between, n) for n in names}
    uses = Counter(part for own in parts.values() for part in own)
    return [
        name
        for name, own in parts.items()
        if len(own) > 1 and all(uses[part] > 1 for part in own)
        if any(part in parts for part in own)
        or (may_all_be_lists and (len(own) > 2 or len(uses) < len(parts)))
    ]


def _run_together(names: list[str]) -> list[str]:
    """The names that start with one name and end with another, whatever stands between them."""
    known = set(names)

    def joins_two(name: str) -> bool:
        cuts = [cut.start() for cut in _OUTSIDE_WORDS.finditer(name[:500])]
        first = next((cut for cut in cuts if name[:cut] in known), len(name))
        # AB is A and B, unless the candidates are lettered on past Z.
        in_letters = len(name) > 1 and name.isalpha() and known >= set(name) and "Z" not in known
        return in_letters or any(name[cut:] in known for cut in cuts if cut >= first)

    return list(filter(joins_two, names))


def _garbled(names: list[str]) -> list[str]:
    """Rows of marks such as 010, lists such as 1-2 that became dates, and pieces such as "000)"."""
    if all(re.fullmatch("[01]{2,}", name) for name in names) and min(names, default="1") < "1":
        return names
    dates = [name for name in names if is_time(name) or _DAY_AND_MONTH.fullmatch(name)]
    others = set(names).difference(dates)
    # A list such as "a) Pool" has no opening brackets at all.
    has_ends = any(name.count(")") > name.count("(") for name in names)
    return (dates if others and all(map(str.isdecimal, others)) else []) + [
        name
        for name in names
        if name.startswith("000 ")
        or (has_ends and name.count("(") > name.count(")"))
        or name.count("{") != name.count("}")
        or (name.endswith(("...", "…")) and sum(n.startswith(name.rstrip(".…")) for n in names) > 1)
        or _FOR_OTHER_NAMES.fullmatch(plain_words(name))
    ]


def _question_additions(names: list[str]) -> None:
    """Cells may say "1. Park", "Park: yes" or "not Park", so that each name has variants."""
    variants: dict[str, list[str]] = {}
    additions: Counter[str] = Counter()
    known = set(names)
    for name in names:
        ends = (name[space.end() :] for space in re.finditer(" ", name[:100]))
        bare = next((end for end in ends if end in known and not is_value(end)), name)
        if (found := _NUMBERED_OR_SIGNED.fullmatch(name)) or (
            (found := _WITH_VALUE.fullmatch(name)) and is_value(found[2])
        ):
            bare = found[1]
        variants.setdefault(bare, []).append(name)
        additions[name.replace(bare, "", 1)] += bare != name
    # Projects that share a title have a number or a price each, which does not recur.
    varied = [own for own in variants.values() if len(own) > 1]
    if len(varied) > 1 and max(additions.values()) > 1:
        name, other, *_more = varied[0]
        raise Refusal(NAMES_WITH_ADDITIONS(name=excerpt(name), other=excerpt(other)))
