"""Gathers the licences of all that is bundled, for Help ▸ About and as a file to read."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import asdict
from importlib import metadata
from pathlib import Path

from contents import Entry
from minquota.runtime.resources import resource
from minquota_gui.about import BUNDLED_NOTICES, Licence, library_licence, licences
from systems import CPP_RUNTIME


def write_notices(binaries: list[Entry], folder: Path) -> tuple[Path, Path]:
    """The file that About reads, and the same as text."""
    loader = library_licence(metadata.distribution("pyinstaller"))
    found = [*licences(), _python_notice(), loader]
    found.sort(key=lambda notice: notice.name.lower())
    if sys.platform == "linux":
        found += _system_notices(binaries)
    elif sys.platform == "win32":
        found += windows_notices(binaries, Path(sys.base_prefix), Path(sys.prefix))
    data, text = folder / BUNDLED_NOTICES, folder / "Third-party licences.txt"
    data.write_text(json.dumps([asdict(notice) for notice in found]), encoding="utf-8")
    rule = "=" * 72
    sections = [f"{rule}\n{n.name} {n.version}\n{rule}\n\n{n.text}\n" for n in found]
    text.write_text("\n".join(sections), encoding="utf-8")
    return data, text


def windows_notices(binaries: list[Entry], python: Path, environment: Path) -> list[Licence]:
    """For what came with Python, Windows or the tools. A file of unknown origin stops the build."""
    found = [
        Licence("Microsoft Visual C++ runtime", "", _our_text("microsoft")),
        Licence("MinGW-w64", "", _our_text("mingw-w64")),
        Licence("NSIS", "", _our_text("nsis")),
    ]
    sources = {Path(source) for _, source, _ in binaries}
    sources = {path for path in sources if not CPP_RUNTIME.fullmatch(path.name)}
    known = (python, environment, Path(__file__).resolve().parents[1] / "core")
    if strays := [str(path) for path in sources if not any(map(path.is_relative_to, known))]:
        sys.exit(f"The bundle would hold files whose licence is unknown: {', '.join(strays)}")
    # In conda's Python, OpenSSL and the like are packages of their own.
    names = {path.name for path in sources if "site-packages" not in path.parts}
    for record in sorted(python.glob("conda-meta/*.json")):
        package = json.loads(record.read_bytes())
        if package["name"] != "python" and names & {Path(file).name for file in package["files"]}:
            folder = Path(package["extracted_package_dir"], "info", "licenses")
            texts = [path.read_text("utf-8", "replace") for path in sorted(folder.glob("*"))]
            text = "\n\n".join([package["license"], *texts])
            found.append(Licence(package["name"], package["version"], text))
    return found


def _python_notice() -> Licence:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    # The second name is conda's.
    places = [Path(folder, n) for folder in folders for n in ("LICENSE.txt", "LICENSE_PYTHON.txt")]
    terms = next(filter(Path.exists, places)).read_text(encoding="utf-8")
    return Licence("Python", platform.python_version(), f"{_our_text('python')}\n{terms}")


def _our_text(name: str) -> str:
    return resource("licences", name, "About.txt").read_text(encoding="utf-8")


def _system_notices(binaries: list[Entry]) -> Iterator[Licence]:
    sources = [Path(source) for _, source, kind in binaries if kind == "BINARY"]
    of_system = [path for path in sources if not path.is_relative_to(sys.prefix)]
    of_system = [path for path in of_system if not path.name.startswith("libpython")]
    if not shutil.which("dpkg-query"):
        sys.exit("Build on Debian or Ubuntu: the licences of system libraries come from dpkg.")
    owners = _ask_dpkg("--search", *(f"*/{path.resolve().name}" for path in of_system))
    referred_to: set[str] = set()
    for package in sorted({line.split(": ")[0] for line in owners.splitlines()}):
        name = package.split(":")[0]
        text = Path("/usr/share/doc", name, "copyright").read_text("utf-8", "replace")
        referred_to.update(re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text))
        yield Licence(name, _ask_dpkg("--show", "--showformat=${Version}", package), text)
    for name in sorted(referred_to):
        if (path := Path("/usr/share/common-licenses", name)).is_file():
            yield Licence(f"common-licenses/{name}", "", path.read_text("utf-8"))


def _ask_dpkg(*arguments: str) -> str:
    return subprocess.check_output(["dpkg-query", *arguments], text=True)
