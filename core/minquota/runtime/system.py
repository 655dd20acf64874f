"""Everything that the program does differently on Windows, macOS and Linux.

docs/platforms.md lists what it assumes of each. Tests stand in for a system by setting
`WINDOWS` or `MACOS`, and `kernel32`, so other modules call these functions and ask no more.
"""

import ctypes
import errno
import glob
import os
import re
import shlex
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from multiprocessing import resource_tracker
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

WINDOWS = sys.platform == "win32"
MACOS = sys.platform == "darwin"

_STD_OUTPUT_HANDLE, _STD_ERROR_HANDLE = -11, -12
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000
_NICENESS = 5
_HERE, _SWAP = -100, 2  # AT_FDCWD; RENAME_EXCHANGE on Linux, and RENAME_SWAP on macOS
_ACCELERATE_THREADS = "VECLIB_MAXIMUM_THREADS"
_SECONDS_BETWEEN_TRIES = (0.05, 0.1, 0.2, 0.4)
_PLAIN_WORD = re.compile(r"[\w+=:./\\-]+", re.ASCII)


class FileInUse(PermissionError):
    """Another program has the file open, and Windows lets nobody else change it."""


@cache
def kernel32() -> Any:
    """The functions of Windows itself. A handle is as wide as a pointer, which ctypes must know."""
    if sys.platform == "win32":
        library = ctypes.WinDLL("kernel32")
        library.GetCurrentProcess.restype = library.GetStdHandle.restype = ctypes.c_void_p
        library.SetPriorityClass.argtypes = (ctypes.c_void_p, ctypes.c_uint32)
        library.SetStdHandle.argtypes = (ctypes.c_int32, ctypes.c_void_p)
        return library
    raise NotImplementedError("only Windows has kernel32")


# Files


def replace_file(draft: Path, target: Path) -> None:
    """Windows refuses while `target` is open. A virus scanner soon lets go; Excel does not."""
    pauses = list(_SECONDS_BETWEEN_TRIES)
    while True:
        try:
            draft.replace(target)
            return
        except PermissionError as error:
            if not WINDOWS or not target.is_file():
                raise
            if not pauses:
                raise FileInUse(errno.EACCES, error.strerror) from error
        time.sleep(pauses.pop(0))


def exchange_folders(one: Path, other: Path) -> None:
    """In one step where the system can. Elsewhere `other` is missing for a moment, and if the
    program is killed just then, it is found whole beside its place, under a name ending in .old.
    """
    if sys.platform != "win32" and not WINDOWS:
        library, paths = ctypes.CDLL(None), (os.fsencode(one), os.fsencode(other))
        if hasattr(library, "renamex_np"):
            has_failed = library.renamex_np(*paths, _SWAP)
        else:
            has_failed = library.renameat2(_HERE, paths[0], _HERE, paths[1], _SWAP)
        if not has_failed:
            return
    aside = other.with_name(f"{other.name}{one.stem}.old")
    other.rename(aside)
    try:
        one.rename(other)
    except OSError:
        aside.rename(other)
        raise
    aside.rename(one)


def is_in_use(path: Path) -> bool:
    """Whether another program holds this writable file, so that it could not be replaced."""
    if not WINDOWS:
        return False
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    return False


# The command line


def with_home(path: Path) -> Path:
    """Elsewhere the shell has replaced a leading ~ already, if the user meant it to."""
    if WINDOWS and path.parts[:1] == ("~",):
        return path.expanduser()
    return path


def files_meant(path: Path) -> list[Path]:
    """Windows leaves * and ? to the program. Square brackets are part of a name there."""
    if not WINDOWS or os.path.lexists(path):
        return [path]
    pattern = str(path).replace("[", "[[]")
    # Path.glob takes no absolute pattern.
    matches = sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207
    return [Path(match) for match in matches] or [path]


def command_text(words: Sequence[str]) -> str:
    """Quoted as this system's shell wants it."""
    return " ".join(map(_quoted_for_windows, words)) if WINDOWS else shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    """`subprocess.list2cmdline` quotes only for spaces, and a shell would act on < > | & or ;."""
    if _PLAIN_WORD.fullmatch(word):
        return word
    # A backslash is doubled only where a quotation mark follows it.
    escaped = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', r"\"")
    return f'"{escaped}"'


@contextmanager
def drawing_on_stderr() -> Iterator[None]:
    """On Windows, Rich probes the console and moves its cursor through the output handle only.

    So that handle is pointed at standard error for a while. Python's own streams are not moved.
    """
    if not WINDOWS:
        yield
        return
    output = kernel32().GetStdHandle(_STD_OUTPUT_HANDLE)
    kernel32().SetStdHandle(_STD_OUTPUT_HANDLE, kernel32().GetStdHandle(_STD_ERROR_HANDLE))
    try:
        yield
    finally:
        kernel32().SetStdHandle(_STD_OUTPUT_HANDLE, output)


# Threads and processes


def switch_threads_every(seconds: float) -> None:
    """Windows counts whole milliseconds, and with none a waiting thread would spin."""
    sys.setswitchinterval(max(seconds, 0.001) if WINDOWS else seconds)


def available_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def lower_priority() -> None:
    if WINDOWS:
        kernel32().SetPriorityClass(kernel32().GetCurrentProcess(), _BELOW_NORMAL_PRIORITY_CLASS)
    elif sys.platform != "win32":
        os.nice(_NICENESS)


def through_interrupts(use_pipe: Callable[..., Result], *arguments: object) -> Result:
    """Calls a function that waits on a pipe, and goes on waiting after Ctrl-C has been handled.

    On Windows, Ctrl-C breaks off such a wait in the main thread, and tears the message that was
    under way. It leaves other threads alone.
    """
    if not WINDOWS:
        return use_pipe(*arguments)
    with ThreadPoolExecutor(1) as other_thread:
        return other_thread.submit(use_pipe, *arguments).result()


@contextmanager
def starting_worker() -> Iterator[None]:
    """Sets what a worker must inherit, because it matters before the worker's own code runs."""
    with ExitStack() as undo:
        # Ctrl-C goes to every process of the terminal, and would end one that is still loading.
        if WINDOWS:
            kernel32().SetConsoleCtrlHandler(None, True)
            undo.callback(kernel32().SetConsoleCtrlHandler, None, False)
        elif sys.platform != "win32":
            resource_tracker.ensure_running()  # starting it would undo the mask
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        # numpy uses Apple's Accelerate, whose threads threadpoolctl cannot limit.
        if MACOS and _ACCELERATE_THREADS not in os.environ:
            os.environ[_ACCELERATE_THREADS] = "1"
            undo.callback(os.environ.pop, _ACCELERATE_THREADS, None)
        yield
