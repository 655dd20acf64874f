"""A file, folder or zip that may hold ballots. It is only ever opened for reading."""

import hashlib
import lzma
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar, cast

from minquota.importing.containers.encoding import evident_encoding
from minquota.importing.refusal import Refusal, check_bytes
from minquota.runtime.errors import InputError
from minquota.runtime.notice import Notice, NoticeKind

NOT_A_FILE = NoticeKind(
    "not-a-file", "This is a device or a pipe. Save the ballots as a file first."
)
ZIP_PASSWORD = NoticeKind("zip-password", "This zip is protected by a password. Unpack it first.")
FILE_MISSING = NoticeKind("file-missing", "The file does not exist.")
FILE_UNREADABLE = NoticeKind("file-unreadable", "The file could not be read: {cause}.")
ZIP_DAMAGED = NoticeKind(
    "zip-damaged", "The zip or workbook is damaged or cut off. Fetch or save it again."
)
ZIP_UNSUPPORTED = NoticeKind(
    "zip-unsupported", "The zip is packed in a way that is not supported. Unpack it first."
)
FILE_EXCEEDS_MEMORY = NoticeKind(
    "file-exceeds-memory", "There is not enough memory to read this file."
)

T = TypeVar("T")
_HEAD_BYTES = 1 << 16
_LITTER = re.compile(r"(^|/)(\.[^/]*$|Thumbs\.db$|__MACOSX(/|$))")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)


class BallotFile:
    """Keeps what was parsed, so that reading it again with other options is quick."""

    def __init__(self, path: Path, member: str | None = None) -> None:
        self.path = path
        self._member = member
        self._kept: dict[str, tuple[Hashable, Any]] = {}

    @cached_property
    def name(self) -> str:
        return PurePosixPath(self._member).name if self._member else self.path.resolve().name

    @property
    def is_folder(self) -> bool:
        return self._member is None and self.path.is_dir()

    @property
    def is_zip(self) -> bool:
        return self._member is None and self.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    @cached_property
    def size(self) -> int:
        if self._member:
            return self._archive.getinfo(self._member).file_size
        status = self.path.stat()
        if not stat.S_ISREG(status.st_mode) and not self.is_folder:
            raise Refusal(NOT_A_FILE())
        return status.st_size

    def open(self) -> IO[bytes]:
        check_bytes(self.size)
        if not self._member:
            return self.path.open("rb")
        if self._archive.getinfo(self._member).flag_bits & 1:
            raise Refusal(ZIP_PASSWORD())
        return self._archive.open(self._member)

    def read(self, size: int = -1) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    @cached_property
    def head(self) -> bytes:
        return b"" if self.is_folder else self.read(_HEAD_BYTES)

    @cached_property
    def opening(self) -> str:
        """The first text, good enough to tell formats apart before the encoding is known."""
        text = self.head.decode(evident_encoding(self.head) or "utf-8", "replace")
        return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").lstrip()

    @cached_property
    def members(self) -> dict[str, "BallotFile"]:
        """The files in a folder or zip, without those that operating systems leave there."""
        found = {}
        if self.is_folder:
            found = {path.name: BallotFile(path) for path in self.path.iterdir() if path.is_file()}
        elif self.is_zip:
            entries = [entry for entry in self._archive.infolist() if not entry.is_dir()]
            # zipfile never yields more than an entry claims, so the claims bound the work.
            check_bytes(sum(entry.file_size for entry in entries))
            found = {entry.filename: BallotFile(self.path, entry.filename) for entry in entries}
            for member in found.values():
                member._archive = self._archive
        return {name: found[name] for name in sorted(found) if not _LITTER.search(name)}

    @cached_property
    def digest(self) -> str:
        """SHA-256. A folder's is that of what `sha256sum` prints for the records in it."""
        if self.is_folder:
            is_dominion = any(name.lower().startswith("cvrexport") for name in self.members)
            endings = (".json",) if is_dominion else (".json", ".xml")
            exports = (name for name in self.members if name.lower().endswith(endings))
            listing = "".join(f"{self.members[name].digest}  {name}\n" for name in exports)
            return hashlib.sha256(listing.encode(errors="replace")).hexdigest()
        with self.open() as stream:
            return hashlib.file_digest(cast(Any, stream), "sha256").hexdigest()

    def kept(self, topic: str, key: Hashable, make: Callable[[], T]) -> T:
        """Caches what `make` returns under the topic, until it is asked for with another key."""
        entry = self._kept.get(topic)
        if entry is None or entry[0] != key:
            entry = self._kept[topic] = (key, make())
        return cast(T, entry[1])

    def forget(self) -> None:
        """Lets go of what was parsed."""
        self._kept.clear()

    def close(self) -> None:
        """Lets go of an open zip. The file can still be read again."""
        if archive := self.__dict__.pop("_archive", None):
            archive.close()
            self.__dict__.pop("members", None)

    @cached_property
    def _archive(self) -> zipfile.ZipFile:
        return zipfile.ZipFile(self.path)


@contextmanager
def blaming(file: BallotFile) -> Iterator[None]:
    """Turns whatever a bad file causes into a Refusal that names it."""
    try:
        yield
    except Refusal as refusal:
        refusal.file = refusal.file or file.name
        raise
    except (InputError, OSError, NotImplementedError, MemoryError, *_ZIP_ERRORS) as error:
        raise Refusal(_cause(error), file=file.name) from error
    finally:
        file.close()


def _cause(error: BaseException) -> Notice:
    if isinstance(error, InputError):
        return error.notice
    if isinstance(error, FileNotFoundError):
        return FILE_MISSING()
    if isinstance(error, OSError):
        return FILE_UNREADABLE(cause=str(error.strerror or error))
    if isinstance(error, MemoryError):
        return FILE_EXCEEDS_MEMORY()
    return ZIP_DAMAGED() if isinstance(error, _ZIP_ERRORS) else ZIP_UNSUPPORTED()
