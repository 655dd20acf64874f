import subprocess
import sys

from minquota_gui.shell.examples import COMPANY

# Runs the real entry point, and reports what had been loaded when the window first showed.
PROGRAM = """
import sys
from minquota_gui.__main__ import main
assert "PySide6" not in sys.modules

from PySide6.QtCore import QTimer
from minquota_gui.shell.main_window import MainWindow

def begin(window, paths, begin=MainWindow.begin):
    print(sorted({"pyqtgraph", "ortools", "typst"} & set(sys.modules)))
    window.windowTitleChanged.connect(lambda title: print(ascii(title)))
    window.windowTitleChanged.connect(lambda: QTimer.singleShot(0, window.close))
    begin(window, paths)

MainWindow.begin = begin
sys.exit(main())
"""


def test_the_program_starts_lightly_and_opens_its_argument():
    command = [sys.executable, "-c", PROGRAM, COMPANY.path]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    assert ran.stdout.splitlines() == ["[]", ascii("company.pb[*] – MinQuota")]
