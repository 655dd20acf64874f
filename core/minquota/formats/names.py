"""Which spellings are one candidate."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from minquota.election import Election
from minquota.formats.refusal import listed, quoted
from minquota.i18n import _

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


def name_key(name: str) -> str:
    """Equal for spellings that differ only in case, spacing or Unicode form."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name.translate(_INVISIBLE))
    return "".join(unicodedata.normalize("NFKC", name.casefold()).split())


def spelling_warning(spellings: Sequence[str], name: str) -> str:
    message = _("The spelling {spellings} is counted as {name}.")
    return message.format(spellings=listed(map(quoted, spellings)), name=quoted(name))


def merge_spellings(election: Election, merges: Sequence[tuple[str, str]]) -> Election:
    """Counts each spelling for the candidate named with it, or renames it if there is none."""
    for spelling, name in merges:
        keys = [name_key(label) for label in election.labels]
        if name_key(spelling) not in keys:
            continue
        old = keys.index(name_key(spelling))
        new = keys.index(name_key(name)) if name_key(name) in keys else old
        candidates, numbers = list(election.candidates), list(range(len(keys)))
        if new == old:
            candidates[old] = replace(candidates[old], name=name)
        else:
            del candidates[old]
            numbers = [number - (number > old) for number in numbers]
            numbers[old] = numbers[new]
        election = replace(
            election,
            candidates=tuple(candidates),
            ballots=replace(election.ballots, marks=election.ballots.marks.renumbered(numbers)),
            declared=tuple(sorted({numbers[member] for member in election.declared})),
            warnings=(*election.warnings, spelling_warning([spelling], name)),
        )
    return election
