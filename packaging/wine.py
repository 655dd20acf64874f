"""A Windows Python with MinQuota's libraries, under Wine on Debian. It all lies in build/windows.

Each part records what it was made from, and is made again only when that changes.
"""

import asyncio
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

import kernel

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build" / "windows"
PYTHON = WORK / "python"
LIBRARIES = PYTHON / "Lib" / "site-packages"
SHIMS = WORK / "shims"
FONTS = Path("/usr/share/fonts/truetype/dejavu")  # for the tests, in place of Windows' own
COMPILER = "x86_64-w64-mingw32-gcc"

PYTHON_VERSION = "3.11.16"
CONDA_PACKAGES = [
    f"python={PYTHON_VERSION}",
    *("bzip2=1.0.8", "libexpat=2.8.1", "libffi=3.7.0", "liblzma=5.8.3", "libzlib=1.3.2"),
    *("openssl=3.6.4", "ucrt=10.0.26100.0", "vc14_runtime=14.51.36247"),
]
PYTHON_TAG = "".join(PYTHON_VERSION.split(".")[:2])
# The lock file's conditions are read as this Python would read them.
MARKERS = {
    "sys_platform": "win32",
    "platform_system": "Windows",
    "os_name": "nt",
    "python_full_version": PYTHON_VERSION,
}
# These check the source, plant faults or fetch this Python, and run only on Linux.
UNNEEDED = re.compile(
    r"aio.*|anybadge|ast-serialize|cosmic-ray|coverage|decorator|exit-codes|frozenlist|git.*|idna"
    r"|librt|multidict|mypy.*|parso|propcache|py-rattler|ruff|smmap|sqlalchemy|stevedore|toml"
    r"|yarl|yattag"
)
CPP_RUNTIME = (
    "concrt140",
    "msvcp140",
    "msvcp140_1",
    "msvcp140_2",
    "vcruntime140",
    "vcruntime140_1",
)
# Qt takes text encodings and colour profiles from these. Wine 8 lacks the first and part of the
# second, and MinQuota uses neither.
STUBBED_FOR_QT = ("icuuc.dll", "mscms.dll")


def prepare() -> None:
    requirements = locked_requirements()
    if not _is_made(PYTHON, *CONDA_PACKAGES, *requirements):
        print("Fetching Python and the libraries for Windows.", flush=True)
        fetch_python()
        fetch_libraries(requirements)
        build_shims()
        _record(PYTHON, *CONDA_PACKAGES, *requirements)
    link_checkout()
    compile_kernel()


def locked_requirements() -> list[str]:
    lines = (ROOT / "requirements.lock").read_text("utf-8").splitlines()
    locked = [Requirement(line) for line in lines if not line.startswith("#")]
    return [
        f"{library.name}{library.specifier}"
        for library in locked
        if not UNNEEDED.fullmatch(library.name)
        and (library.marker is None or library.marker.evaluate(MARKERS))
    ]


def fetch_python() -> None:
    """rattler is the conda project's own client. It checks each package against its SHA-256."""
    import rattler

    async def install() -> None:
        index = rattler.Gateway(cache_dir=WORK / "conda" / "index")
        windows_10 = rattler.GenericVirtualPackage(
            rattler.PackageName("__win"), rattler.Version("10"), rattler.BuildString("0")
        )
        packages = await rattler.solve(
            ["conda-forge"],
            CONDA_PACKAGES,
            index,
            platforms=["win-64", "noarch"],
            virtual_packages=[windows_10],
        )
        await rattler.install(
            packages,
            PYTHON,
            cache_dir=WORK / "conda" / "packages",
            platform=rattler.Subdir("win-64"),
            show_progress=False,
        )

    shutil.rmtree(PYTHON, ignore_errors=True)
    asyncio.run(install())
    # The interpreter looks for its own libraries here, wherever it is started from.
    for library in (PYTHON / "Library" / "bin").glob("*.dll"):
        if not library.name.startswith(("api-ms-", "ucrtbase", "vc", "msvc", "concrt")):
            shutil.copy(library, PYTHON / "DLLs")


def fetch_libraries(requirements: Sequence[str]) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    wanted = ["--platform", "win_amd64", "--python-version", PYTHON_VERSION, "--no-deps"]
    wanted += ["--only-binary", ":all:", *requirements]
    wheels = WORK / "wheels"
    subprocess.check_call([*pip, "download", "--dest", wheels, *wanted])
    offline = ["--no-index", "--find-links", wheels, "--no-compile", "--root-user-action=ignore"]
    subprocess.check_call([*pip, "install", "--target", LIBRARIES, *offline, *wanted])


def link_checkout() -> None:
    """What `pip install -e` would do."""
    details = LIBRARIES / "minquota-0.dist-info"
    details.mkdir(exist_ok=True)
    installed = metadata.distribution("minquota").read_text("METADATA")
    (details / "METADATA").write_text(installed, "utf-8")
    folders = [os.path.relpath(folder, LIBRARIES) for folder in (ROOT / "core", ROOT)]
    (LIBRARIES / "minquota.pth").write_text("\n".join(folders), "utf-8")


def compile_kernel() -> None:
    module = kernel.SOURCE / f"_compiled.cp{PYTHON_TAG}-win_amd64.pyd"
    if not module.exists() or kernel.digest().encode() not in module.read_bytes():
        print("Compiling the search for Windows.", flush=True)
        library = PYTHON / "libs" / f"python{PYTHON_TAG}.lib"
        options = ["-DMS_WIN64", f"-I{PYTHON / 'include'}", str(library), "-static-libgcc", "-s"]
        kernel.compile_to(module, [COMPILER, f"-march={kernel.X86_LEVEL}"], options)


def build_shims() -> None:
    """Stand-ins for parts of Windows 10. They go into Wine's system folder, and nowhere else."""
    SHIMS.mkdir(exist_ok=True)
    parts_of_qt = ("Qt6Core.dll", "Qt6Gui.dll", "plugins/platforms/qwindows.dll")
    imports = "".join(
        subprocess.check_output(
            ["x86_64-w64-mingw32-objdump", "-p", LIBRARIES / "PySide6" / part], text=True
        )
        for part in parts_of_qt
    )
    for name in STUBBED_FOR_QT:
        tables = re.findall(rf"DLL Name: {name}\n.*\n((?:.+\n)+)", imports, re.IGNORECASE)
        functions = {line.split()[2] for table in tables for line in table.splitlines()}
        _build_shim(name, "".join(f"void *{f}(void) {{ return 0; }}\n" for f in sorted(functions)))
    # Programs in Rust, such as Typst, get their random numbers from ProcessPrng.
    _build_shim(
        "bcryptprimitives.dll",
        "unsigned char SystemFunction036(void *, unsigned);\n"
        "int ProcessPrng(void *to, long long size) { return SystemFunction036(to, size); }\n",
    )


def _build_shim(name: str, source: str) -> None:
    command = [COMPILER, "-shared", "-x", "c", "-", "-o", SHIMS / name, "-ladvapi32"]
    subprocess.run(command, input=source, text=True, check=True)


class Prefix:
    """One Windows of Wine's, with a drive C: and a registry of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.system = folder / "drive_c" / "windows" / "system32"
        ours = ("PYTHON", "PIP_", "QT_", "WINE")
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(ours)},
            "WINEPREFIX": str(folder),
            "WINEDEBUG": "-all,err+module",
            # No offer to download Mono and Gecko, no entry in Linux's menu, and no debugger.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
            "LC_ALL": "C.UTF-8",
        }

    def create(self, has_cpp_runtime: bool) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.quietly("wine", "wineboot", "--init")
        self.quietly("wine", "winecfg", "-v", "win10")
        # Wine's ucrtbase lacks functions that numpy calls. Its C++ runtime would take the place
        # of the bundle's, and hide that one is missing.
        orders = {"ucrtbase": "native,builtin", "mscms": "native,builtin"}
        orders |= {f"*{name}": "native" for name in CPP_RUNTIME}
        for name, order in orders.items():
            key = r"HKCU\Software\Wine\DllOverrides"
            self.quietly("wine", "reg", "add", key, "/v", name, "/d", order, "/f")
        self.stop()
        runtime = [PYTHON / f"{name}.dll" for name in CPP_RUNTIME]
        additions = [*SHIMS.iterdir(), PYTHON / "ucrtbase.dll"]
        for library in [*runtime, *additions]:
            (self.system / library.name).unlink(missing_ok=True)
        for library in [*additions, *(runtime if has_cpp_runtime else [])]:
            shutil.copy(library, self.system)
        # Wine links Documents and the like to the real ones, which no test may touch.
        for link in self.folder.glob("drive_c/users/*/*"):
            if link.is_symlink():
                link.unlink()
                link.mkdir()

    def start(self) -> None:
        """Wine's own processes start now, or they would keep the first program's pipes open."""
        self.quietly("wineserver", "--persistent")
        self.quietly("wine", "wineboot")

    def stop(self) -> None:
        """Ends every process of this prefix, and no other."""
        subprocess.call(["wineserver", "--kill"], env=self.environment)
        subprocess.call(["wineserver", "--wait"], env=self.environment)

    def quietly(self, *command: str) -> None:
        nowhere = subprocess.DEVNULL
        subprocess.check_call(
            command, env=self.environment, stdin=nowhere, stdout=nowhere, stderr=nowhere
        )

    def python(self, *arguments: str | Path) -> int:
        """Through pipes, since Python cannot use a file of Linux as a standard stream."""
        words = [windows_path(word) if isinstance(word, Path) else word for word in arguments]
        with subprocess.Popen(
            ["wine", PYTHON / "python.exe", "-u", *words],
            cwd=ROOT,
            env={**self.environment, "PYTHONIOENCODING": "utf-8", "PYI_LOG_LEVEL": "WARN"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            process.stdin.close()
            while output := process.stdout.read1():
                sys.stdout.buffer.write(output)
                sys.stdout.flush()
        return process.returncode


@contextmanager
def running(name: str, is_bare: bool = False) -> Iterator[Prefix]:
    """A bare prefix is new each time, and like a new Windows has no C++ runtime."""
    prefix = Prefix(WORK / f"wine-{name}")
    with _screen() as display:
        prefix.environment["DISPLAY"] = display
        try:
            if is_bare or not _is_made(prefix.folder, *CONDA_PACKAGES, *locked_requirements()):
                prefix.create(has_cpp_runtime=not is_bare)
                _record(prefix.folder, *CONDA_PACKAGES, *locked_requirements())
            prefix.start()
            yield prefix
        finally:
            prefix.stop()


@contextmanager
def _screen() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp"]
    with subprocess.Popen([*command, "-noreset"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def windows_path(path: Path) -> str:
    return "Z:" + str(path.absolute()).replace("/", "\\")


def _is_made(folder: Path, *ingredients: str) -> bool:
    record = folder / "made-from.txt"
    return record.exists() and record.read_text("utf-8").splitlines() == list(ingredients)


def _record(folder: Path, *ingredients: str) -> None:
    (folder / "made-from.txt").write_text("\n".join(ingredients), "utf-8")


if __name__ == "__main__":
    # `make.py test --windows`. The arguments are pytest's.
    prepare()
    with running("tests") as prefix:
        # Wine passes on a variable of Qt's only with this prefix, which it takes off.
        prefix.environment["WINEQT_QPA_FONTDIR"] = windows_path(FONTS)
        sys.exit(prefix.python("-m", "pytest", *sys.argv[1:]))
