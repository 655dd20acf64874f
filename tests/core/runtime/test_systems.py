"""What goes wrong on Windows or macOS alone, brought about here by standing in for them."""

import io
import os
import sys
import tempfile
import threading
from functools import partial
from multiprocessing.context import SpawnProcess
from types import SimpleNamespace

import pytest

from minquota.report.export import check_target
from minquota.runtime import system
from minquota.runtime import workers as workers_module
from minquota.runtime.errors import InputError
from minquota.runtime.files import atomic_write
from minquota.runtime.task import Task
from minquota.runtime.workers import Job, Workers
from tests import jobs
from tests.systems import be_windows, denied, with_windows_files


@pytest.fixture
def older(tmp_path):
    (tmp_path / "report.xlsx").write_bytes(b"old")
    return tmp_path / "report.xlsx"


def write(path):
    with atomic_write(path) as stream:
        stream.write(b"new")


def contents(folder):
    return [file.read_bytes() for file in folder.iterdir()]


def test_a_protected_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def refuse(path, *_others, **_named):
        tries.append(path)
        assert len(tries) < 100, "it would go on for 2³¹ names"
        raise denied()

    with monkeypatch.context() as patch:
        be_windows(patch)
        patch.setattr(os, "open", refuse)
        patch.setattr(io, "open", refuse)
        patch.setattr(os, "access", lambda _path, _mode: True)  # it ignores access lists
        patch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
        with pytest.raises(InputError, match="Access is denied"):
            check_target(tmp_path / "report.pdf")
    assert len(tries) == 1


def test_a_read_only_file_is_named_and_no_draft_is_left(older, monkeypatch):
    older.chmod(0o444)
    with monkeypatch.context() as patch:
        with_windows_files(patch)
        with pytest.raises(InputError) as refusal:
            write(older)
    assert contents(older.parent) == [b"old"]
    assert refusal.value.notice["fault"].code == "target-read-only"


@pytest.mark.parametrize("attempt", [write, check_target])
def test_a_file_that_excel_holds_is_said_to_be_open(older, monkeypatch, attempt):
    with monkeypatch.context() as patch:
        with_windows_files(patch, is_held=lambda path: path.name == older.name)
        patch.setattr(system.time, "sleep", lambda _seconds: None)
        with pytest.raises(InputError, match="open in another program"):
            attempt(older)
    assert contents(older.parent) == [b"old"]


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_replaced(older, monkeypatch):
    held = iter([True, False])
    with monkeypatch.context() as patch:
        with_windows_files(patch, is_held=lambda _path: next(held))
        write(older)
    assert contents(older.parent) == [b"new"]


def test_no_report_goes_among_the_ballots_however_the_folder_is_spelt(tmp_path, monkeypatch):
    for name in ("ballots", "BALLOTS"):
        (tmp_path / name).mkdir(exist_ok=True)
    monkeypatch.setattr(type(tmp_path), "samefile", lambda a, b: str(a).lower() == str(b).lower())
    with pytest.raises(InputError, match="folder of ballot files"):
        check_target(tmp_path / "BALLOTS" / "report.json", inputs=[tmp_path / "ballots"])


def test_ctrl_c_while_waiting_for_workers_keeps_their_results(monkeypatch):
    def breakable(use_pipe):
        def using(*arguments):
            if workers.task.cancelled and threading.current_thread() is threading.main_thread():
                raise InterruptedError
            return use_pipe(*arguments)

        return using

    be_windows(monkeypatch)
    with Workers(1, Task()) as workers:
        workers.share(12)
        monkeypatch.setattr(workers_module, "wait", breakable(workers_module.wait))
        connection = workers_module.Connection
        monkeypatch.setattr(connection, "send", breakable(connection.send))
        monkeypatch.setattr(connection, "recv", breakable(connection.recv))
        job = Job(jobs.until_stopped, on_progress=lambda _share: workers.task.cancel())
        assert workers.result(workers.submit(job)) == "stopped"


def inherited(monkeypatch, look):
    """What `look` sees at the moment when a worker is started."""
    seen = []
    monkeypatch.setattr(SpawnProcess, "start", lambda _process: seen.append(look()))
    Workers(1, Task())
    return seen[0]


def test_a_worker_on_windows_is_deaf_to_ctrl_c_from_its_start(monkeypatch):
    kernel = be_windows(monkeypatch)
    assert inherited(monkeypatch, lambda: kernel.ignores_ctrl_c)
    assert not kernel.ignores_ctrl_c


def test_a_worker_on_macos_gets_one_thread_for_accelerate(monkeypatch):
    monkeypatch.setattr(system, "MACOS", True)
    monkeypatch.delenv("VECLIB_MAXIMUM_THREADS", raising=False)
    assert inherited(monkeypatch, partial(os.getenv, "VECLIB_MAXIMUM_THREADS")) == "1"
    assert "VECLIB_MAXIMUM_THREADS" not in os.environ


def test_a_worker_on_windows_gives_way_to_the_window(monkeypatch):
    kernel = be_windows(monkeypatch)
    monkeypatch.delattr(os, "nice", raising=False)
    monkeypatch.setattr(workers_module, "threadpool_limits", lambda _count: None)
    monkeypatch.setattr(workers_module.signal, "signal", lambda *_handling: None)
    workers_module.prepare_worker_process()
    assert kernel.priorities == {"this process": 0x4000}  # BELOW_NORMAL_PRIORITY_CLASS


def test_a_waiting_thread_on_windows_gets_a_whole_millisecond(monkeypatch):
    be_windows(monkeypatch)
    asked = []
    monkeypatch.setattr(sys, "setswitchinterval", asked.append)
    system.switch_threads_every(0.0002)
    assert [int(seconds * 1e6) // 1000 for seconds in asked] == [1]  # as CPython rounds it


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"C:\ballots\2026.csv", r"C:\ballots\2026.csv"),
        ("<br>", '"<br>"'),
        ("|", '"|"'),
        (";", '";"'),
        ("R&D", '"R&D"'),
        ("@1", '"@1"'),
        ("", '""'),
        ('The "Oak"', r'"The \"Oak\""'),
        ("My ballots\\", r'"My ballots\\"'),
    ],
)
def test_advice_is_quoted_so_that_a_shell_on_windows_passes_it_on(monkeypatch, word, typed):
    be_windows(monkeypatch)
    assert system.command_text(["--merge", word]) == f"--merge {typed}"
