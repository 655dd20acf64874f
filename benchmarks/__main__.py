"""Runs the benchmarks, and prints their figures as Markdown tables. Exits 1 on a missed target."""

import argparse
import importlib
import os
import platform
import re
import sys
import tempfile
import traceback
from collections.abc import Iterator
from pathlib import Path

import psutil

from benchmarks.harness import Bench, Row

VERDICTS = {True: "yes", False: "**no**", None: ""}


def main() -> int:
    names = benchmark_names()
    parser = argparse.ArgumentParser(prog="python make.py bench", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="elections to use; else it makes some")
    parser.add_argument("--only", action="append", choices=names, help="may be repeated")
    arguments = parser.parse_args()
    if arguments.folder and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    print(hardware())
    missed = 0
    with tempfile.TemporaryDirectory(prefix="minquota-bench-") as scratch:
        bench = Bench(Path(scratch), arguments.folder and arguments.folder.resolve())
        for name in arguments.only or names:
            print(f"\n## {name}\n\n| What | Target | Measured | Baseline | Met |")
            print("|---|---|---|---|---|", flush=True)
            for row in rows_of(name, bench):
                cells = (row.what, row.target, row.measured, row.baseline, VERDICTS[row.met])
                print("|", " | ".join(cells), "|", flush=True)
                missed += row.met is not None and not row.met
    print(f"\nTargets missed: {missed}")
    return 1 if missed else 0


def benchmark_names() -> list[str]:
    """Read, not imported: helper scripts here may need the baseline's libraries."""
    paths = sorted(Path(__file__).parent.glob("*.py"))
    return [p.stem for p in paths if re.search(r"^def run\(bench", p.read_text("utf-8"), re.M)]


def rows_of(name: str, bench: Bench) -> Iterator[Row]:
    """One benchmark's failure does not cost the others' figures."""
    try:
        yield from importlib.import_module(f"benchmarks.{name}").run(bench)
    except Exception as error:
        traceback.print_exc()
        yield Row("The benchmark itself", "runs to its end", type(error).__name__, met=False)


def hardware() -> str:
    processor = platform.processor() or platform.machine()
    if (details := Path("/proc/cpuinfo")).exists():
        model = re.search(r"model name\s*: (.+)", details.read_text("utf-8"))
        processor = model[1] if model else processor
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    return f"{processor}, {cores} cores, {memory:.0f} GiB; {system}"


if __name__ == "__main__":
    # Figures have α and × in them, which a Windows pipe cannot take by default.
    sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(main())
