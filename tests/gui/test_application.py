import subprocess
import sys

import pytest

from minquota_gui.examples import COMPANY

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


# Does as Cocoa and Qt do at launch: each word of the command is a file to open, unless Qt has it.
ON_MACOS = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from minquota_gui.__main__ import main
from minquota_gui.shell.main_window import MainWindow

def begin(window, paths, begin=MainWindow.begin):
    app = QApplication.instance()
    for word in sys.orig_argv[1:]:
        if word not in app.arguments():
            app.sendEvent(app, QFileOpenEvent(word))
    begin(window, paths)
    QTimer.singleShot(0, window.close)

MainWindow.begin = begin
MainWindow.open = lambda window, paths: print(*(ascii(path.name) for path in paths))
sys.exit(main())
"""


@pytest.mark.skipif(
    sys.platform == "win32", reason="Qt reads its arguments otherwise than on macOS"
)
def test_on_macos_an_argument_is_opened_once():
    command = [sys.executable, "-c", ON_MACOS, "Łódź.pb"]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    assert ran.stdout.splitlines() == [ascii("Łódź.pb")]
