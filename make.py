"""Sets up MinQuota's environment in .venv, then does one of these:

  run [FILE]                     open the window
  test [PYTEST OPTIONS]          run every check
  test --windows [OPTIONS]       on Debian, run the tests under Wine
  install                        only install what test and bundle need
  bundle                         build the standalone programs in dist/, and smoke-test them
  bundle --windows               on Debian, do that for Windows, with an installer
  bench [FOLDER] [--only NAME]   measure speed and memory against the targets
  mutate [--only FOLDER]         plant faults in the engine, and see whether the tests notice
  screenshots                    make the pictures in docs/images again
  translations [LANGUAGE ...]    bring the catalogues up to date with the source, and check them
  lock [--upgrade]               pin the dependencies of pyproject.toml in requirements.lock

It needs a 64-bit Python from 3.11 to 3.14. docs/platforms.md lists the systems that it runs on.
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Sequence
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 14)  # for which OR-Tools has wheels
# What Qt's wheels need.
OLDEST_MACOS = (14, 4)
OLDEST_GLIBC = (2, 34)

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"

# What Qt's wheels expect of a Linux system, with the package that has it on Debian and on Arch.
QT_LIBRARIES = {
    "libbrotlidec.so.1": ("libbrotli1", "brotli"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
# What building for Windows needs on Debian: each package, and a file or program that it brings.
WINE_TOOLS = {
    "fonts-dejavu-core": "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "gcc-mingw-w64-x86-64-win32": "x86_64-w64-mingw32-gcc",
    "nsis": "makensis",
    "wine": "wine",
    "wine64": "/usr/lib/wine/wine64",
    "xvfb": "Xvfb",
}


def main(arguments: Sequence[str]) -> int:
    asked_for_help = list(arguments) in (["-h"], ["--help"])
    if not arguments or arguments[0] not in COMMANDS:
        print(f"Usage: python make.py COMMAND\n\n{__doc__}")
        return 0 if asked_for_help else 2
    if obstacle := python_obstacle() or system_obstacle():
        sys.exit(obstacle)
    try:
        return COMMANDS[arguments[0]](arguments[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(f"Set-up stopped, because this failed: {shlex.join(map(str, error.cmd))}")
    except KeyboardInterrupt:
        return 130


def run(arguments: Sequence[str]) -> int:
    set_up()
    # -P: a folder of ballot files is no place to import from.
    return subprocess.call([str(PYTHON), "-P", "-m", "minquota_gui", *arguments])


def test(arguments: Sequence[str]) -> int:
    if "--windows" in arguments:
        arguments = [word for word in arguments if word != "--windows"]
        if sys.platform != "win32":
            set_up_for_wine()
            command = [str(PYTHON), "packaging/wine.py", "-q", "-n", "auto", *arguments]
            return subprocess.call(command, cwd=ROOT)
    set_up("test")
    checks = {
        "lint": ["ruff", "check", "."],
        "format": ["ruff", "format", "--check", "."],
        **{
            f"types on {name}": ["mypy", "--platform", name, "--cache-dir", f".mypy_cache/{name}"]
            for name in ("linux", "win32", "darwin")
        },
        "imports": ["lint-imports"],
        "tests": ["pytest", "-q", "-n", "auto", "--dist", "worksteal", *arguments],
    }
    failed = []
    for name, (tool, *options) in checks.items():
        print(f"== {name}", flush=True)
        if subprocess.call([str(PYTHON.parent / tool), *options], cwd=ROOT):
            failed.append(name)
    if failed:
        print(f"These checks failed: {', '.join(failed)}.")
    return 1 if failed else 0


def install(_arguments: Sequence[str]) -> int:
    set_up("test", "bundle")
    return 0


def bundle(arguments: Sequence[str]) -> int:
    if "--windows" in arguments and sys.platform != "win32":
        set_up_for_wine()
    set_up("bundle")
    if sys.platform == "linux" and not shutil.which("objdump"):
        install_system_packages(debian=["binutils"], arch=["binutils"], rpm=["binutils"])
    return subprocess.call([str(PYTHON), str(ROOT / "packaging" / "bundle.py"), *arguments])


def bench(arguments: Sequence[str]) -> int:
    set_up("test", "bundle")
    return subprocess.call([str(PYTHON), "-P", "-m", "benchmarks", *arguments])


def mutate(arguments: Sequence[str]) -> int:
    set_up("test", "mutate")
    return subprocess.call([str(PYTHON), "-m", "tests.mutation", *arguments], cwd=ROOT)


def screenshots(arguments: Sequence[str]) -> int:
    set_up("test")
    return subprocess.call([str(PYTHON), "docs/screenshots.py", *arguments], cwd=ROOT)


def translations(arguments: Sequence[str]) -> int:
    set_up()
    return subprocess.call([str(PYTHON), "packaging/catalogues.py", *arguments], cwd=ROOT)


def lock(arguments: Sequence[str]) -> int:
    create_environment()
    pip_install("uv")
    options = ["--universal", "--all-extras", "--python-version", "3.11", "--no-annotate"]
    options += ["--custom-compile-command", "python make.py lock", "--quiet", "-o", LOCK.name]
    command = [str(PYTHON), "-m", "uv", "pip", "compile", "pyproject.toml", *options, *arguments]
    return subprocess.call(command, cwd=ROOT)


COMMANDS: dict[str, Callable[[Sequence[str]], int]] = {
    command.__name__: command
    for command in (run, test, install, bundle, bench, mutate, screenshots, translations, lock)
}


def python_obstacle() -> str | None:
    """Why the libraries cannot be installed for this Python. pip would only say “no match”."""
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        return (
            f"MinQuota needs Python {dotted(OLDEST_PYTHON)} to {dotted(NEWEST_PYTHON)}, and this "
            f"is {dotted(sys.version_info[:2])}. Install one of those, and run make.py with it."
        )
    if sysconfig.get_platform() == "win-arm64":
        return (
            "MinQuota's solver, OR-Tools, is not made for Windows on ARM. Install the x64 version "
            "of Python, which Windows 11 can run there, and run make.py with it."
        )
    if sys.maxsize < 2**32:
        return "MinQuota needs a 64-bit Python, and this one is 32-bit."
    if platform.python_implementation() != "CPython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "MinQuota needs the usual build of Python: CPython, and not free-threaded."
    return None


def system_obstacle() -> str | None:
    system = platform.system()
    if system == "Windows":
        if can_load("msvcp140.dll"):
            return None
        return (
            "MinQuota's solver, OR-Tools, needs the Microsoft Visual C++ Redistributable (x64). "
            "Install the latest one from Microsoft, then try again."
        )
    if system == "Darwin":
        # A Python that was built for an old macOS is told 10.16, whatever the version is.
        release = platform.mac_ver()[0]
        if release in ("", "10.16") or version_numbers(release) >= OLDEST_MACOS:
            return None
        return f"MinQuota needs macOS {dotted(OLDEST_MACOS)} or later, and this is {release}."
    if system == "Linux":
        library, release = platform.libc_ver()
        if library == "glibc" and version_numbers(release) >= OLDEST_GLIBC:
            return None
        found = f"{library} {release}" if library else "another C library"
        return (
            f"MinQuota needs glibc {dotted(OLDEST_GLIBC)} or later, as in Debian 12 or "
            f"Ubuntu 22.04. This system has {found}."
        )
    return f"MinQuota runs on Windows, macOS and Linux, and this is {system}."


def dotted(numbers: Sequence[int]) -> str:
    return ".".join(map(str, numbers))


def version_numbers(release: str) -> tuple[int, ...]:
    return tuple(int(part) for part in release.split(".") if part.isdigit())


def set_up(*extras: str) -> None:
    """Installs only what is new: an extra, or a change to the dependencies or the kernel."""
    if sys.platform == "linux":
        require_qt_libraries()
    create_environment()
    record = VENV / "minquota-installed.json"
    digest = sources_digest()
    installed = json.loads(record.read_bytes()) if record.exists() else {}
    if installed.get("folder", str(ROOT)) != str(ROOT):
        # Its scripts still name the folder that the checkout was moved or copied from.
        create_environment(afresh=True)
        installed = {}
    had = installed["extras"] if installed.get("digest") == digest else None
    if had is None or not set(extras) <= set(had):
        wanted = sorted({*extras, *(had or [])})
        if not Path(sysconfig.get_path("include"), "Python.h").exists() and sys.platform == "linux":
            version = dotted(sys.version_info[:2])
            install_system_packages([f"libpython{version}-dev"], ["python"], ["python3-devel"])
        print("Installing MinQuota's libraries. The first time takes a minute or two.", flush=True)
        project = f".[{','.join(wanted)}]" if wanted else "."
        pip_install("--no-compile", "-c", LOCK.name, "-e", project)
        # pip would compile on one core, and the libraries' own tests too.
        compile_bytecode("-j", "0", "-x", r"site-packages.*[/\\]tests[/\\]", str(VENV))
        now = {"folder": str(ROOT), "digest": sources_digest(), "extras": wanted}
        record.write_text(json.dumps(now), encoding="utf-8")
    # Where Python is set to keep no bytecode, every start and every worker would compile it all.
    compile_bytecode("core", "minquota_gui")


def set_up_for_wine() -> None:
    if not shutil.which("apt-get"):
        sys.exit("--windows needs Debian, or Windows itself.")
    if missing := [name for name, file in WINE_TOOLS.items() if not shutil.which(file, os.F_OK)]:
        install_system_packages(debian=missing, arch=[], rpm=[])
    set_up("test", "bundle", "wine")


def sources_digest() -> str:
    """Installing compiles the search's kernel, so its source counts, and whether it is there."""
    kernel = ROOT / "core" / "minquota" / "search" / "kernel"
    sources = [ROOT / "pyproject.toml", LOCK, *ROOT.glob("packaging/kernel.py")]
    contents = [path.read_bytes() for path in [*sources, *sorted(kernel.glob("*.py"))]]
    module = "_compiled*.pyd" if os.name == "nt" else "_compiled*.so"
    compiled = [path.name.encode() for path in sorted(kernel.glob(module))]
    return hashlib.sha256(b"".join([*contents, *compiled])).hexdigest()


def create_environment(afresh: bool = False) -> None:
    """Also mends one that was left half made, or whose Python has been removed."""
    probe = [str(PYTHON), "-c", "import pip"]
    if not afresh and PYTHON.exists() and not subprocess.call(probe, stderr=subprocess.DEVNULL):
        return
    if not importlib.util.find_spec("ensurepip"):
        version = dotted(sys.version_info[:2])
        install_system_packages([f"python{version}-venv"], ["python"], ["python3-pip"])
    subprocess.check_call([sys.executable, "-m", "venv", "--clear", str(VENV)])


def pip_install(*arguments: str) -> None:
    options = ["--quiet", "--disable-pip-version-check"]
    subprocess.check_call([str(PYTHON), "-m", "pip", "install", *options, *arguments], cwd=ROOT)


def compile_bytecode(*arguments: str) -> None:
    subprocess.call([str(PYTHON), "-m", "compileall", "-qq", *arguments], cwd=ROOT)


def require_qt_libraries() -> None:
    if missing := [name for name in QT_LIBRARIES if not can_load(name)]:
        install_system_packages(
            debian=[QT_LIBRARIES[name][0] for name in missing],
            arch=sorted({QT_LIBRARIES[name][1] for name in missing}),
            rpm=[f"{name}()(64bit)" for name in missing],
        )


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(debian: list[str], arch: list[str], rpm: list[str]) -> None:
    """Only as root on Debian or Ubuntu. Anywhere else it exits with the command to run."""
    apt = ["apt-get", "install", "-y", "--no-install-recommends", *debian]
    commands = [apt, ["dnf", "install", *rpm], ["zypper", "install", *rpm], ["pacman", "-S", *arch]]
    command = next((command for command in commands if shutil.which(command[0])), None)
    if command is None:
        sys.exit(f"Install these system packages (by their Debian names): {' '.join(debian)}")
    if command is not apt or not is_root():
        sudo = "" if is_root() else "sudo "
        sys.exit(
            "Some system packages are missing. Install them with this command, then try again:\n\n"
            f"    {sudo}{shlex.join(command)}\n"
        )
    print(f"Installing system packages: {' '.join(debian)}", flush=True)
    # One unreachable source fails the update, but need not fail the installation.
    subprocess.call(["apt-get", "update", "-qq"])
    subprocess.check_call([*apt, "-qq"], env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})


def is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
