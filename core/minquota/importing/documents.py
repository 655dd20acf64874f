"""JSON, XML and YAML, read so that no file can exhaust the memory; and the faults of any text."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np

from minquota.importing.containers.ballot_file import BallotFile
from minquota.importing.containers.encoding import detect_encoding
from minquota.importing.reading import Reading
from minquota.importing.refusal import Refusal
from minquota.runtime.notice import NoticeKind, Remedy
from minquota.runtime.task import Task

JSON_INVALID = NoticeKind(
    "json-invalid", "{member} is not valid JSON, or it is cut off. Export it again."
)
DOCUMENT_INVALID = NoticeKind(
    "document-invalid", "{member} is not valid {language}, or it is cut off: {cause}."
)
TOO_DEEP = NoticeKind("nested-too-deep", "The content is nested too deeply to be ballots.")
GIVEN_TWICE = NoticeKind("given-twice", "The file gives {name:quoted} twice. Delete one of them.")
BAD_LINE = NoticeKind(
    "bad-line", "{text:quoted} is not a ballot line such as {example:quoted}, or it is cut off."
)
STRAY_NUMBER = NoticeKind(
    "stray-candidate", "There is no candidate {number}: they are numbered {first} to {last}."
)
NUMBER_NEEDED = NoticeKind("number-needed", "The key {key} needs a whole number from 1 up.")
TYPE_UNKNOWN = NoticeKind("type-unknown", "The {key} {type:quoted} is none of {known:list}.")
COUNT_DIFFERS = NoticeKind(
    "count-differs",
    "The header gives {key} as {stated}, but the file has {found}: it seems cut off or damaged. If "
    "it is whole, correct {key}.",
)
NAMES_ELSEWHERE = NoticeKind(
    "names-elsewhere", "The names are in {files:list}. Open all these files together."
)
RECORD_LACKS_FIELD = NoticeKind("record-lacks-field", "A record in {member} lacks {field}.")
RECORD_FIELD_WRONG = NoticeKind(
    "record-field-wrong", "A record in {member} has a field of the wrong kind. Export it again."
)
XML_ENTITY = NoticeKind(
    "xml-entity", "The XML declares an entity, which could expand without end. It is not read."
)
XML_TOO_LARGE = NoticeKind("xml-too-large", "{member} is far too large to be one ballot.")
XML_NOT_UNICODE = NoticeKind(
    "xml-not-unicode",
    "{member} was saved in another encoding than it states. If you know that encoding, give it.",
    remedies=(Remedy("encoding"),),
)
YAML_WITHOUT_KEYS = NoticeKind(
    "yaml-without-keys", "The file must hold one set of keys, such as profile and num_cand."
)
YAML_ALIAS = NoticeKind("yaml-alias", "A YAML alias here is undefined, or expands without end.")

_DEEPEST_JSON, _DEEPEST_XML, _DEEPEST_YAML = 200, 100, 31
_NESTING = np.zeros(256, np.int8)  # how each byte changes the depth of JSON
_NESTING[list(b"[{")], _NESTING[list(b"]}")] = 1, -1
_SMALL_BYTES = 10**7
_DECLARED = re.compile(rb"""<\?xml[^>]{0,40}encoding=["']((?!utf)[\w-]+)""", re.I)
_NULLS = ("", "~", "null", "Null", "NULL")


@contextmanager
def expecting(member: str) -> Iterator[None]:
    """Refuses records whose fields are missing or of the wrong kind. `member` holds them."""
    try:
        yield
    except KeyError as error:
        raise Refusal(RECORD_LACKS_FIELD(member=member, field=str(error))) from error
    except (AttributeError, TypeError, ValueError, OverflowError) as error:
        raise Refusal(RECORD_FIELD_WRONG(member=member)) from error


def json_items(
    reading: Reading, file: BallotFile, path: str, step: int = 0, of: int = 1, exact: bool = False
) -> Iterator[Any]:
    """The values at a path such as "Sessions.item", where `item` is each entry of a list.

    The file may hold several documents, as in one a line. For the progress bar, this pass over
    it is one step of so many. If `exact`, decimals are Decimals.
    """
    import ijson

    def read(size: int) -> bytes:
        """ijson wants UTF-8, and needs memory for the square of the depth."""
        reading.progress((step + raw.tell() / max(1, file.size)) / of)
        chunk = text.read(size).replace("\ufeff", "").encode()
        # Judged chunk by chunk, since brackets inside strings would add up over a whole file.
        depths = np.cumsum(_NESTING[np.frombuffer(chunk, np.uint8)])
        if (depths - np.minimum.accumulate(depths)).max(initial=0) > _DEEPEST_JSON:
            raise Refusal(TOO_DEEP())
        return chunk

    chosen, stream = reading.options.encoding, SimpleNamespace(read=read)
    found = file.kept("encoding", chosen, lambda: detect_encoding(file.open, chosen))
    with file.open() as raw, io.TextIOWrapper(raw, found.name) as text:
        try:
            yield from ijson.items(stream, path, use_float=not exact, multiple_values=True)
        except (ijson.JSONError, ValueError, ArithmeticError) as error:
            raise Refusal(JSON_INVALID(member=file.name)) from error


def elements(reading: Reading, file: BallotFile | None, *names: str) -> Iterator[Element]:
    """Each XML element with one of the names, once it is complete. It is forgotten afterwards."""
    from defusedxml.ElementTree import iterparse

    if file is None:
        return
    path: list[Element] = []
    endings = tuple(f"}}{name}" for name in names)  # after any namespace
    with _refusing_bad_xml(file), file.open() as stream:
        for count, (event, element) in enumerate(iterparse(stream, ("start", "end"))):
            if not count & 0xFFF:
                reading.progress(stream.tell() / file.size)
            if event == "start":
                path.append(element)
                if len(path) > _DEEPEST_XML:
                    raise Refusal(TOO_DEEP())
            elif path.pop().tag.endswith(endings) or element.tag in names:
                yield element
                if path:
                    path[-1].remove(element)


def small_document(file: BallotFile, encoding: str | None) -> Element:
    """The root of one of many small files, for which `elements` would be several times slower."""
    if file.size > _SMALL_BYTES:
        raise Refusal(XML_TOO_LARGE(member=file.name))
    content = file.read()
    if not encoding and (declared := _DECLARED.match(content)):
        encoding = declared[1].decode()
    found = detect_encoding(lambda: io.BytesIO(content), encoding)
    if found.guessed:
        raise Refusal(XML_NOT_UNICODE(member=file.name))
    text = content.decode(found.name).lstrip("\ufeff").lstrip()
    if "<!DOCTYPE" in text:  # only there can an entity be declared
        raise Refusal(XML_ENTITY())
    with _refusing_bad_xml(file):
        return fromstring(text)


@contextmanager
def _refusing_bad_xml(file: BallotFile) -> Iterator[None]:
    from defusedxml import DefusedXmlException

    try:
        yield
    except DefusedXmlException as error:
        raise Refusal(XML_ENTITY()) from error
    except (ParseError, LookupError, ValueError) as error:
        cause = DOCUMENT_INVALID(member=file.name, language="XML", cause=str(error))
        raise Refusal(cause) from error


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def load_yaml(reading: Reading, text: str) -> dict[str, Any]:
    """As lists, mappings and texts, so that numbers stay exact."""
    import yaml

    events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        documents = _yaml_values(events, 100_000 + 20 * len(text), reading.task)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        cause = DOCUMENT_INVALID(member=reading.file.name, language="YAML", cause=str(problem))
        raise Refusal(cause, line=mark.line + 1 if mark else None) from error
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise Refusal(YAML_WITHOUT_KEYS())
    return documents[0]


def _yaml_values(events: Iterator[Any], most_values: int, task: Task) -> list[Any]:
    values: list[Any] = []  # of the innermost list or mapping
    path = []  # for each that is open: its first event, the count before it, and the outer values
    anchors: dict[str | None, tuple[Any, int]] = {}  # each with the count of the values in it
    count = 0  # of all values so far, with every alias expanded
    for event in events:
        kind = type(event).__name__.removesuffix("Event")
        if kind == "Scalar":
            values.append(None if not event.style and event.value in _NULLS else event.value)
            anchors[event.anchor], count = (values[-1], 1), count + 1
        elif kind == "Alias":
            # An anchor that is not complete yet would contain itself.
            value, size = anchors.get(event.anchor, (None, most_values + 1))
            values.append(value)
            if (count := count + size) > most_values:
                raise Refusal(YAML_ALIAS(), line=event.start_mark.line + 1)
        elif kind in ("SequenceStart", "MappingStart"):
            task.check()
            path.append((event, count, values))
            values, count = [], count + 1
            if len(path) > _DEEPEST_YAML:
                raise Refusal(TOO_DEEP(), line=event.start_mark.line + 1)
        elif kind in ("SequenceEnd", "MappingEnd"):
            inner, (start, before, values) = values, path.pop()
            values.append(inner if kind == "SequenceEnd" else _mapping(inner, start))
            anchors[start.anchor] = (values[-1], count - before)
    return values


def _mapping(values: list[Any], start: Any) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in zip(values[::2], values[1::2], strict=True):
        if not isinstance(key, str):
            raise Refusal(YAML_WITHOUT_KEYS(), line=start.start_mark.line + 1)
        if key in mapping:
            raise Refusal(GIVEN_TWICE(name=key))
        mapping[key] = value
    return mapping
