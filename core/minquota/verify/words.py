"""Holds the sentences and tables of a report against those that its checked figures give."""

from collections import Counter
from collections.abc import Iterator

from minquota.runtime.i18n import _, ngettext
from minquota.runtime.phrases import quoted
from minquota.storage.analysis_json import content_digest
from minquota.storage.codec import Json
from minquota.verify.compare import Mismatch, mismatches, record
from minquota.verify.findings import Verification
from minquota.verify.other_version import as_ours, has_same_words
from minquota.wording import numbers


def compare_words(said: Json, true: Json, found: Verification) -> bool:
    """For a report of this version whose results hold. True if nothing else differs either."""
    wrong = [each for each in mismatches(said, true) if each.place[-1] != "seconds"]
    digests = [each for each in wrong if each.place[-1] == "content_sha256"]
    # The digest differs whenever anything else does, so it is named only if nothing else is.
    others = [each for each in wrong if each not in digests and not each.is_unknown_key]
    record(others or digests, true, found)
    return not found.differences


def compare_figures(said: Json, true: Json, found: Verification) -> bool:
    """For a report of another version. False if it is worded or laid out in another way."""
    wrong = [
        each
        for each in mismatches(said, true)
        if each.place[-1] not in ("seconds", "content_sha256", "program_version")
        and not (isinstance(each.said, str) and as_ours(each.said) == each.true)
    ]
    if not all(map(_is_other_figure, wrong)):
        return False
    record(wrong, true, found)
    return True


def _is_other_figure(mismatch: Mismatch) -> bool:
    if "election" in mismatch.place or "sources" in mismatch.place:
        return False  # the files are described otherwise, as the findings already say
    return has_same_words(as_ours(str(mismatch.said)), str(mismatch.true))


def is_as_written(said: Json, found: Verification) -> bool:
    if said["audit"].get("content_sha256") == content_digest(said):
        return True
    found.differences.append(
        _("The report was changed after it was written: it does not match audit.content_sha256.")
    )
    return False


def compare_notice_words(said: Json, true: Json, found: Verification) -> None:
    list_unchecked(_("Warnings"), said["warnings"], true["warnings"], found)
    list_unchecked(_("Edits"), said["audit"]["edits"], true["audit"]["edits"], found)
    list_unchecked(_("How the files were read"), _readings(said), _readings(true), found)


def list_unchecked(topic: str, said: object, true: object, found: Verification) -> None:
    """One entry for everything under the topic that is not as this program writes it."""
    if said == true:
        return
    strange = list((Counter(_texts(said)) - Counter(_texts(true))).elements())
    if not strange:
        message = _("{topic}: this program writes more here, or in another order.")
        found.unchecked.append(message.format(topic=topic))
        return
    message = ngettext(
        "{topic}: {count} sentence or label could not be rebuilt: {example}",
        "{topic}: {count} sentences or labels could not be rebuilt, such as {example}",
        len(strange),
    )
    example = quoted(max(strange, key=len))
    found.unchecked.append(
        message.format(topic=topic, count=numbers.whole(len(strange)), example=example)
    )


def _readings(data: Json) -> list[list[str]]:
    return [[source["format"], *source["reading"]] for source in data["audit"]["sources"]]


def _texts(data: object) -> Iterator[str]:
    waiting = [data]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            yield item
        elif isinstance(item, dict | list):
            waiting.extend(item.values() if isinstance(item, dict) else item)
