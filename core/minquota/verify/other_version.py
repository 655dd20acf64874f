"""Holds what another version wrote against what this one writes from the same checked results.

That version may have chosen other words, so they prove nothing. The same words around other
figures are a difference.
"""

import re
from pathlib import Path

from minquota.runtime.i18n import _
from minquota.runtime.version import __version__
from minquota.verify.findings import Verification

_PROGRAM = re.compile(r"(MinQuota\s*)\d+\.\d+\.\d+")
_FIGURE = re.compile(r"\d+([.,/\s]\d+)*")
_MARKUP = re.compile(r"<style.*?</style>|<[^<>]*>", re.DOTALL)


def as_ours(text: str) -> str:
    """With this version's number wherever it names the program."""
    return _PROGRAM.sub(rf"\g<1>{__version__}", text)


def has_same_words(said: str, true: str) -> bool:
    return _FIGURE.sub("0", said) == _FIGURE.sub("0", true)


def compare_file(name: str, content: bytes, expected: bytes, found: Verification) -> None:
    """One of a public folder, which is not byte for byte what this version writes."""
    said = as_ours(content.decode(errors="replace").replace("\r\n", "\n"))
    true = as_ours(expected.decode(errors="replace"))
    if said == true:
        return
    shown = _MARKUP.sub(" ", said), _MARKUP.sub(" ", true)
    if Path(name).suffix == ".html" and shown[0] != shown[1] and has_same_words(*shown):
        message = _("The file {name} is not what the ballots and the results give.")
        found.differences.append(message.format(name=name))
    else:
        message = _("This version of MinQuota writes the file {name} otherwise.")
        found.unchecked.append(message.format(name=name))
