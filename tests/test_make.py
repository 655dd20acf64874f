import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import PySide6
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import make
import systems


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """A checkout whose commands are recorded, not run."""
    for name in ("pyproject.toml", "requirements.lock"):
        shutil.copy(make.ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv" / "python").touch()
    monkeypatch.setattr(make, "ROOT", tmp_path)
    monkeypatch.setattr(make, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(make, "PYTHON", tmp_path / ".venv" / "python")
    monkeypatch.setattr(make, "LOCK", tmp_path / "requirements.lock")
    monkeypatch.setattr(make, "can_load", lambda library: True)
    monkeypatch.setattr(shutil, "which", lambda program: program)
    recorded = []
    for function in ("call", "check_call"):
        monkeypatch.setattr(subprocess, function, lambda words, **_: recorded.append(words) or 0)
    return recorded


def installs(commands):
    return [words[-1] for words in commands if "install" in words]


def lacking_xcb_cursor(monkeypatch, manager, root):
    monkeypatch.setattr(make, "can_load", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(make, "is_root", lambda: root)
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)


def test_only_what_is_new_is_installed(commands):
    for command in ("run", "run", "test", "run", "bundle", "test"):
        assert make.main([command]) == 0
    assert installs(commands) == [".", ".[test]", ".[bundle,test]"]


@pytest.mark.parametrize(("command", "script"), [("bundle", "bundle.py"), ("test", "wine.py")])
def test_for_windows_debian_gets_the_missing_tools(commands, monkeypatch, command, script):
    monkeypatch.setattr(make, "is_root", lambda: True)
    monkeypatch.setattr(shutil, "which", lambda file, mode=None: file != "makensis")
    with monkeypatch.context() as patch:
        pretend(patch)
        patch.setattr(make.sys, "platform", "linux")
        assert make.main([command, "--windows"]) == 0
    assert next(words for words in commands if "install" in words)[-2:] == ["nsis", "-qq"]
    assert Path(commands[-1][1]).name == script


def test_a_changed_lock_file_is_installed_again(commands):
    make.main(["run"])
    make.LOCK.write_text("numpy==2.2.0\n")
    make.main(["run"])
    assert installs(commands) == [".", "."]


def test_a_changed_or_missing_kernel_is_compiled_again(commands):
    kernel = make.ROOT / "core" / "minquota" / "search" / "kernel"
    kernel.mkdir(parents=True)
    module = kernel / ("_compiled.pyd" if sys.platform == "win32" else "_compiled.so")
    module.touch()
    for source in ("old", "old", "new"):
        (kernel / "tree.py").write_text(source)
        make.main(["run"])
    module.unlink()
    make.main(["run"])
    assert installs(commands) == [".", ".", "."]


def test_a_failed_check_fails_the_run_but_not_the_other_checks(commands, monkeypatch, capsys):
    def call(words, **_):
        commands.append(words)
        return Path(words[0]).name == "mypy"

    monkeypatch.setattr(subprocess, "call", call)
    assert make.main(["test"]) == 1
    assert Path(commands[-1][0]).name == "pytest"
    failed = "These checks failed: types on linux, types on win32, types on darwin."
    assert failed in capsys.readouterr().out


@pytest.mark.parametrize(
    ("machine", "advice"),
    [
        ({"python": (3, 10)}, "Python 3.11 to 3.14, and this is 3.10"),
        ({"python": (3, 15)}, "Python 3.11 to 3.14, and this is 3.15"),
        ({"system": "Windows", "built_for": "win-arm64"}, "x64 version of Python"),
        ({"system": "Windows", "bits": 32}, "64-bit"),
        ({"system": "Windows", "cpp_runtime": False}, "Visual C++ Redistributable"),
        ({"system": "Darwin", "macos": "14.3.1"}, "macOS 14.4 or later, and this is 14.3.1"),
        ({"libc": ("glibc", "2.31")}, "This system has glibc 2.31"),
        ({"libc": ("", "")}, "another C library"),
        ({"system": "FreeBSD"}, "this is FreeBSD"),
    ],
)
def test_what_is_not_supported_is_said_before_anything_is_installed(
    commands, monkeypatch, machine, advice
):
    with monkeypatch.context() as patch:
        pretend(patch, **machine)
        with pytest.raises(SystemExit, match=re.escape(advice)):
            make.main(["run"])
    assert not commands


@pytest.mark.parametrize("system", ["Windows", "Darwin", "Linux"])
def test_the_oldest_supported_systems_are_let_through(commands, monkeypatch, system):
    with monkeypatch.context() as patch:
        pretend(patch, system)
        assert make.main(["run"]) == 0


def pretend(
    patch,
    system="Linux",
    python=(3, 14),
    bits=64,
    built_for="win-amd64",
    cpp_runtime=True,
    macos="14.4",
    libc=("glibc", "2.34"),
):
    interpreter = {"version_info": python, "maxsize": 2 ** (bits - 1) - 1}
    patch.setattr(make, "sys", SimpleNamespace(**vars(sys) | interpreter))
    patch.setattr(make.sysconfig, "get_platform", lambda: built_for)
    patch.setattr(make.platform, "system", lambda: system)
    patch.setattr(make.platform, "mac_ver", lambda: (macos, (), ""))
    patch.setattr(make.platform, "libc_ver", lambda: libc)
    patch.setattr(make, "can_load", lambda library: cpp_runtime)


def test_the_app_declares_the_oldest_macos():
    assert systems.mac_details()["LSMinimumSystemVersion"] == make.dotted(make.OLDEST_MACOS)


def test_root_on_debian_gets_missing_libraries_installed(commands, monkeypatch):
    lacking_xcb_cursor(monkeypatch, "apt-get", root=True)
    make.require_qt_libraries()
    assert commands[-1][:2] == ["apt-get", "install"]
    assert [word for word in commands[-1] if word.startswith("lib")] == ["libxcb-cursor0"]


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libxcb-cursor0"),
        ("dnf", "sudo dnf install 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "sudo pacman -S xcb-util-cursor"),
        ("another", "libxcb-cursor0"),
    ],
)
def test_anyone_else_is_told_the_command(commands, monkeypatch, manager, advice):
    lacking_xcb_cursor(monkeypatch, manager, root=False)
    with pytest.raises(SystemExit, match=re.escape(advice)):
        make.require_qt_libraries()
    assert not commands


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")
def test_the_listed_libraries_bring_all_that_a_window_needs():
    def needed(*paths):
        listing = subprocess.run(["ldd", *paths], capture_output=True, text=True).stdout
        return dict(re.findall(r"(\S+) => (.+?)(?: \(0x\w+\))?$", listing, re.M))

    qt = Path(PySide6.__file__).parent / "Qt"
    of_qt = needed(qt / "plugins/platforms/libqxcb.so", qt / "lib/libQt6Widgets.so.6")
    brought = needed(*(of_qt[name] for name in make.QT_LIBRARIES))
    of_system = {name for name, path in of_qt.items() if "PySide6" not in path}
    unlisted = {name.split(".")[0] for name in of_system - {*make.QT_LIBRARIES, *brought}}
    on_every_system = {"libstdc++", "libgcc_s", "libdl", "libpthread", "libresolv", "librt"}
    assert unlisted <= on_every_system | {"libgthread-2"}  # that one comes with GLib


def test_the_lock_file_pins_every_dependency():
    project = tomllib.loads((make.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = re.findall(r"^([\w-]+)==(\S+)", make.LOCK.read_text("utf-8"), re.M)
    for line in sum(project["optional-dependencies"].values(), project["dependencies"]):
        wanted = Requirement(line)
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions, f"run `python make.py lock` to pin {wanted.name}"
        assert all(version in wanted.specifier for version in versions)
