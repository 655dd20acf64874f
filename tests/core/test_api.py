import json
import re
import subprocess
import sys
from pathlib import Path

import minquota
from tests.elections import company

MANUAL = (Path(__file__).parents[2] / "docs" / "library.md").read_text(encoding="utf-8")


def test_the_manuals_example_prints_what_it_says_without_loading_qt():
    example = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]
    script = example + "import sys; assert 'PySide6' not in sys.modules"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines() == re.findall(r"^# (.*)", example, re.MULTILINE)


def test_every_public_name_exists_and_is_in_the_manual():
    for name in set(minquota.__all__) - {"__version__"}:
        assert getattr(minquota, name).__name__ in MANUAL


def test_from_a_file_to_a_report(tmp_path):
    minquota.write_election(company(), str(tmp_path / "company.pb"))
    election = minquota.read_election(str(tmp_path / "company.pb"))
    analysis = minquota.analyse(election, minquota.Settings(seats=3, axioms=("jr",)))
    minquota.write_report(analysis, str(tmp_path / "report.json"))
    written = json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))
    assert written["optimum"] == minquota.to_json(analysis)["optimum"]
    assert written["optimum"]["jr"]["alpha"] == "3/10"
