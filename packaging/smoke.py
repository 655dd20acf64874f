"""Runs the frozen programs as an office would: unpacked into a read-only folder with spaces and
accents in its path, by an ordinary user, with no Python to be found."""

import json
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pypdf

from minquota import checker
from minquota.exporting.catalogue import EXPORT_FORMATS
from minquota.report.export import REPORT_FORMATS
from minquota.runtime.i18n import ENGLISH, _, languages, speaking
from minquota.runtime.resources import resource
from minquota.runtime.system import available_cores

# Each holds the same three ballots, in a format that MinQuota reads but does not write.
SAMPLES = Path(__file__).resolve().parent / "samples"
SAMPLE_APPROVALS = {"Ada": 2, "Ben": 1, "Łucja": 1}
PUBLISHED = "Wyniki głosowania"
NOBODY = 65534
SECONDS_FOR_ONE_PROGRAM = 240


def executable(name: str) -> str:
    return f"{name}.exe" if sys.platform == "win32" else name


class Office:
    def __init__(self, programs: Path, desk: Path) -> None:
        self.programs = programs
        self.desk = desk  # the one folder that may be written to

    def start(self, program: str, *arguments: str | Path) -> subprocess.Popen[str]:
        kept = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "USERPROFILE")
        environment = {name: os.environ[name] for name in kept if name in os.environ}
        environment |= {"PATH": "", "HOME": str(self.desk), "MINQUOTA_HOME": str(self.desk)}
        if sys.platform == "linux" and "DISPLAY" not in environment:
            environment["QT_QPA_PLATFORM"] = "offscreen"
        # Under Wine these say which Windows a program belongs to.
        environment |= {name: value for name, value in os.environ.items() if name[:4] == "WINE"}
        user: dict[str, Any] = {}
        if _is_root():
            user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            if "XAUTHORITY" in environment:
                environment["XAUTHORITY"] = shutil.copy(environment["XAUTHORITY"], self.desk)
                os.chown(environment["XAUTHORITY"], NOBODY, NOBODY)
        return subprocess.Popen(
            [self.programs / executable(program), *arguments],
            cwd=self.desk,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            **user,
        )

    def run(self, program: str, *arguments: str | Path, status: int = 0) -> str:
        with self.start(program, *arguments) as process:
            try:
                output, errors = process.communicate(timeout=SECONDS_FOR_ONE_PROGRAM)
            finally:
                process.kill()
        require(
            process.returncode == status and "Traceback" not in errors,
            f"{program} {arguments} ended with {process.returncode}:\n{output}{errors}",
        )
        return output

    def answer(self, *arguments: str | Path) -> Any:
        return json.loads(self.run("minquota", *arguments, "--json"))


def check(archive: Path, window_smoke: Path) -> None:
    with _office(archive, window_smoke) as office:
        run_steps(office)


def run_steps(office: Office) -> None:
    of_command_line = (readers, solvers, reports, translations, workers)
    for step in (*of_command_line, window, window_in_polish, publishing, real_window):
        with timed(step.__name__):
            step(office)


@contextmanager
def timed(step: str) -> Iterator[None]:
    start = time.perf_counter()
    yield
    print(f"Smoke test: {step} ok, {time.perf_counter() - start:.1f} s", flush=True)


def furnished_desk(scratch: Path) -> Path:
    desk = scratch / "Bureau d’Éva"
    shutil.copytree(SAMPLES, desk / "samples")
    shutil.copy(resource("examples", "company.pb"), desk)
    return desk


def sample_elections(folder: Path) -> list[list[Path]]:
    """The files of each. A .dat gives the weights or the names for the file of its name."""
    ballots = [path for path in sorted(folder.iterdir()) if path.suffix != ".dat"]
    return [[path, *folder.glob(f"{path.stem}.dat")] for path in ballots]


def sample_approvals(path: Path) -> dict[str, int]:
    if path.stem in ("snapshot", "polis"):  # which number their candidates
        return {str(number): count for number, count in enumerate(SAMPLE_APPROVALS.values(), 1)}
    return SAMPLE_APPROVALS


def readers(office: Office) -> None:
    samples = sample_elections(office.desk / "samples")
    written = [office.desk / f"written{form.extension}" for form in EXPORT_FORMATS]
    source = office.desk / "samples" / "dominion"
    elections = [*samples, *([path] for path in written)]
    with ThreadPoolExecutor(available_cores()) as side_by_side:
        list(
            side_by_side.map(lambda path: office.run("minquota", "convert", source, path), written)
        )
        answers = list(side_by_side.map(lambda paths: office.answer("inspect", *paths), elections))
    for paths, answer in zip(elections, answers, strict=True):
        contest = answer["election"]
        approvals = dict(zip(contest["candidates"], contest["approvals"], strict=True))
        require(
            approvals == sample_approvals(paths[0]), f"{paths[0].name} was read as {approvals}."
        )
    office.run("minquota", "inspect", "missing.csv", status=2)


def solvers(office: Office) -> None:
    for method in ("auto", "ilp"):
        best = office.answer("analyse", "company.pb", "--method", method)["optimum"]["jr"]
        require(best["alpha"] == "3/10" and best["proven"], f"{method} gave {best}.")
    require(best["method"] == "ilp", "CP-SAT was not used.")
    best = office.answer("analyse", "company.pb", "--proof", "proof")["optimum"]["jr"]
    require(best["certified"], f"The certificate gave {best}.")
    require((office.desk / "proof" / "check.py").is_file(), "The proof folder lacks its checker.")


def reports(office: Office) -> None:
    flags = [word for ending in REPORT_FORMATS for word in ("--report", f"résumé{ending}")]
    shown = office.run("minquota", "analyse", "company.pb", "--rules", "all", *flags)
    require("α" in shown, f"The terminal showed:\n{shown}")
    for ending in REPORT_FORMATS:
        text = _text_of(office.desk / f"résumé{ending}")
        require("Staff council" in text, f"The {ending} report lacks the election's title.")
    office.run("minquota", "verify", "résumé.json", "company.pb")


def translations(office: Office) -> None:
    """Each language needs our catalogue, Babel's data, and Qt's catalogue for Qt's own texts."""
    for code in sorted(set(languages()) - {ENGLISH}):
        report = office.desk / f"{code}.html"
        office.run("minquota", "analyse", "company.pb", "--language", code, "--report", report)
        with speaking(code):
            question = _("Who is left out?")
        require(question in _text_of(report), f"{report.name} lacks “{question}”.")
        of_qt = f"qtbase_{code}.qm"
        require(any(office.programs.parent.rglob(of_qt)), f"The bundle lacks {of_qt}.")


def workers(office: Office) -> None:
    """The contest is large enough for worker processes."""
    size = ("--voters", "2500", "--candidates", "14", "--seats", "4")
    office.run("minquota", "generate", "impartial", "large.pb", *size)
    optima = office.answer("analyse", "large.pb")["optimum"]
    require(all(best["proven"] for best in optima.values()), f"The searches gave {optima}.")
    grid = ("--voters", "11", "--candidates", "5", "--seats", "3", "--samples", "5")
    require(office.answer("study", *grid, "--processes", "2")["rows"], "The study has no rows.")


def window(office: Office) -> None:
    office.run("window-smoke", "large.pb", "from the window.pdf", "en")
    require("2,500" in _text_of(office.desk / "from the window.pdf"), "The PDF lacks the voters.")


def window_in_polish(office: Office) -> None:
    shown = office.run("window-smoke", "large.pb", "po polsku.pdf", "pl")
    require("Analizuj" in shown, f"The window is not in Polish: its button says {shown}")
    text = " ".join(_text_of(office.desk / "po polsku.pdf").split())
    require("2 500" in text and "Strona 1" in text, f"The PDF is not in Polish:\n{text[:500]}")
    found = office.answer("verify", "po polsku.pdf", "large.pb")
    require(not found["unchecked"], f"The Polish PDF was not wholly verified: {found}")


def publishing(office: Office) -> None:
    """The window takes a folder of contests to a public folder, with certificates."""
    contests = office.desk / "Dzielnice Łodzi"
    contests.mkdir()
    shutil.copy(office.desk / "large.pb", contests / "Śródmieście.pb")
    shutil.copy(office.desk / "company.pb", contests / "Bałuty.pb")
    office.run("window-smoke", contests, PUBLISHED, "pl")
    checkers = [path.read_text("utf-8") for path in (office.desk / PUBLISHED).rglob("check.py")]
    source = Path(checker.__file__).read_text("utf-8")
    require(checkers == [source, source], "Not each contest has the checker's source.")
    office.run("minquota", "verify", PUBLISHED)


def real_window(office: Office) -> None:
    """The shipped program itself: it has opened a file once that is among its recent ones."""
    deadline = time.monotonic() + SECONDS_FOR_ONE_PROGRAM
    opened = False
    with office.start("minquota-gui", "written.pb") as process:
        while not opened and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.2)
            opened = any(b"written.pb" in p.read_bytes() for p in office.desk.rglob("*.ini"))
        process.kill()
        require(opened, f"minquota-gui did not open the file:\n{process.communicate()[1]}")
    log = office.desk / "minquota.log"
    require(not log.exists(), log.read_text("utf-8") if log.exists() else "")


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"The smoke test failed. {complaint}")


@contextmanager
def _office(archive: Path, window_smoke: Path) -> Iterator[Office]:
    with tempfile.TemporaryDirectory(prefix="minquota-smoke-") as scratch:
        installed, desk = Path(scratch, "Hôtel de ville, Łódź"), furnished_desk(Path(scratch))
        shutil.unpack_archive(archive, installed)
        programs = next(installed.glob("MinQuota.app/Contents/MacOS"), installed / "MinQuota")
        shutil.copy(window_smoke, programs)
        for path in [installed, *installed.rglob("*")]:
            if not path.is_symlink():
                path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        if _is_root():
            for path in [Path(scratch), desk, *desk.rglob("*")]:
                os.chown(path, NOBODY, NOBODY)
        yield Office(programs, desk)


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _text_of(report: Path) -> str:
    if report.suffix == ".pdf":
        return " ".join(page.extract_text() for page in pypdf.PdfReader(report).pages)
    if report.suffix == ".xlsx":
        with zipfile.ZipFile(report) as workbook:
            return "".join(workbook.read(n).decode() for n in workbook.namelist() if ".xml" in n)
    return report.read_text(encoding="utf-8")
