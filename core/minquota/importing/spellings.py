"""Counting several spellings as one candidate."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal, check_candidates
from minquota.importing.words import plain_words
from minquota.model.contest import Candidate, Contest
from minquota.model.names import name_key
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind, Remedy, shortlist
from minquota.runtime.phrases import excerpt

MARKED_BUT_UNLISTED = NoticeKind(
    "marked-but-unlisted",
    "A ballot marks {name:quoted}, who is not in the list of candidates. Add the name, or count it "
    "as another.",
    remedies=(Remedy("candidates", ("{name}",)), Remedy("merge", ("{name}",))),
)
MARK_NOT_MET = NoticeKind(
    "mark-not-met", "No ballot holds {texts:quoted-list}, so saying what that means has no effect."
)
NOBODY_TO_MERGE = NoticeKind(
    "nobody-to-merge", "There is no candidate {name:quoted} to merge with another."
)
SPELLING_MERGED = NoticeKind(
    "spelling-merged", "The spelling {spellings:quoted-list} is counted as {name:quoted}."
)


class Spellings:
    """Numbers the candidates of a file that names them only where they are marked."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._numbers: dict[str, int] = {}
        self._spellings: list[dict[str, None]] = []
        self._no_marks = {name_key(text) for text in reading.options.no_marks}
        self._no_marks_met: set[str] = set()

    def is_no_mark(self, text: str) -> bool:
        if name_key(text) not in self._no_marks:
            return False
        self._no_marks_met.add(text)
        return True

    def number(self, spelling: str, key: str = "") -> int:
        """Spellings with one key are one candidate. By default it is their `name_key`."""
        number = self._numbers.setdefault(key or name_key(spelling), len(self._numbers))
        if number == len(self._spellings):
            check_candidates(number + 1)
            self._spellings.append({})
        self._spellings[number][spelling] = None
        return number

    def names(self) -> list[str]:
        """The first spelling of each. Call it once all are numbered."""
        for first, *others in self._spellings:
            if others:
                self._reading.warn(spelling_warning(others, first))
        return [first for first, *_others in self._spellings]

    def candidates(self) -> list[Candidate]:
        # Texts that approve have no place among names, which another warning says.
        warn_of_unused_marks(self._reading, [*self._no_marks_met, *self._reading.options.yes_marks])
        return with_listed(self._reading, list(map(Candidate, self.names())))


def with_listed(reading: Reading, marked: Sequence[Candidate]) -> list[Candidate]:
    """Adds those whom the options list and nobody marked."""
    reading.only_marked_candidates = reading.by_first_mention = True
    listed = {name_key(name): name for name in reading.options.candidates}
    known = {*listed, *(name_key(spelling) for spelling, _name in reading.options.merge)}
    if listed and (strays := [c.name for c in marked if name_key(c.name) not in known]):
        raise Refusal(MARKED_BUT_UNLISTED(name=strays[0]))
    present = {name_key(candidate.name) for candidate in marked}
    return [*marked, *(Candidate(name) for key, name in listed.items() if key not in present)]


def warn_of_unused_marks(reading: Reading, texts: Iterable[str]) -> None:
    """Warns of each text that the options explain, and that is not among these."""
    if chosen := (*reading.options.yes_marks, *reading.options.no_marks):
        met = set(map(name_key, texts))
        if unused := [text for text in chosen if name_key(text) not in met]:
            reading.warn(MARK_NOT_MET(texts=shortlist(unused)))


def spelling_warning(spellings: Sequence[str], name: str) -> Notice:
    return SPELLING_MERGED(spellings=shortlist(spellings), name=excerpt(name))


def renumbered(
    contest: Contest, candidates: Iterable[Candidate], numbers: Sequence[int]
) -> Contest:
    """With these candidates. `numbers` gives each of the old ones their place among them."""
    return replace(
        contest,
        candidates=tuple(candidates),
        ballots=replace(contest.ballots, marks=contest.ballots.marks.renumbered(numbers)),
        declared=tuple(sorted({numbers[member] for member in contest.declared})),
        funded_otherwise=tuple(sorted({numbers[each] for each in contest.funded_otherwise})),
    )


def merge_spellings(contest: Contest, merges: Collection[tuple[str, str]]) -> Contest:
    """Counts each spelling for the candidate named with it, or renames it if there is none."""
    known = {name_key(name) for name in (*contest.labels, *(name for _old, name in merges))}
    for spelling, name in merges:
        keys = [name_key(label) for label in contest.labels]
        if name_key(spelling) not in known:
            raise InputError(NOBODY_TO_MERGE(name=spelling))
        if name_key(spelling) not in keys:
            continue
        old = keys.index(name_key(spelling))
        new = keys.index(name_key(name)) if name_key(name) in keys else old
        candidates, numbers = list(contest.candidates), list(range(len(keys)))
        if new == old:
            candidates[old] = replace(candidates[old], name=name)
        else:
            del candidates[old]
            numbers = [number - (number > old) for number in numbers]
            numbers[old] = numbers[new]
        notices = (*contest.notices, spelling_warning([spelling], name))
        contest = replace(renumbered(contest, candidates, numbers), notices=notices)
    return contest


def in_alphabetical_order(contest: Contest) -> Contest:
    """If its candidates have no order of their own. Its sources then record that."""
    if not contest.order_is_arbitrary:
        return contest
    order = sorted(range(len(contest.names)), key=lambda old: _alphabet_key(contest.names[old]))
    numbers = sorted(range(len(order)), key=order.__getitem__)
    contest = renumbered(contest, (contest.candidates[old] for old in order), numbers)
    sources = (replace(s, options={**s.options, "alphabetical": True}) for s in contest.sources)
    return replace(contest, sources=tuple(sources), order_is_arbitrary=False)


def _alphabet_key(name: str) -> tuple[str, str]:
    """The same in every language: accents are passed over, and 9 comes before 10."""
    words = plain_words(name.casefold()).translate(str.maketrans("łøđ", "lod"))
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), words), name


def candidate_key(spelling: str) -> str:
    """17 is one candidate, whether it is typed as 017 or a program writes it as 17.0."""
    return name_key(re.sub(r"^0*(\d+)(\.0)?$", r"\1", spelling))
