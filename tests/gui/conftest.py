import sys
from collections import deque

import pytest
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFileDialog, QMessageBox

from minquota_gui import theme
from minquota_gui.runtime import folders
from tests.gui.driver import Desk


@pytest.fixture(scope="session", autouse=True)
def themed_application(qapp):
    qapp.setOrganizationName("MinQuota")
    qapp.setApplicationName("MinQuota")
    if sys.platform == "win32":
        # Off screen, Qt does not ask Windows for its font. Wine has only the second, as Linux does.
        qapp.setFont(QFont(["Segoe UI", "DejaVu Sans"], 9))
    theme.follow_system(qapp)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch, themed_application):
    """Each test has settings, a log and autosaves of its own. Child processes inherit them."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(folders.HOME_VARIABLE, str(folder))
    folders.keep_settings_in_data_folder()
    return folder


@pytest.fixture
def dark(qapp):
    theme.apply(qapp, theme.DARK)
    yield
    theme.apply(qapp, theme.LIGHT)


@pytest.fixture
def desk(qtbot, user):
    """The main window, and a way to use it."""
    desk = Desk(qtbot, user)
    yield desk
    desk.leave()


@pytest.fixture
def analysed(desk):
    """The same, with the results of the staff council example on show."""
    desk.open_example()
    desk.analyse()
    return desk


class User:
    """Answers message boxes and file choosers, which would otherwise wait for ever."""

    def __init__(self):
        self.messages = []  # the text of every box shown so far
        self.crashes = []
        self._answers = deque()
        self._choices = deque()

    def will_answer(self, *button_texts):
        """For the next boxes that ask something. Without an answer, they are cancelled."""
        self._answers.extend(button_texts)

    def will_choose(self, *paths):
        """For the next file chooser. Without a choice, it is cancelled."""
        self._choices.append([str(path) for path in paths])

    def read(self, box):
        self.messages.append(box.detailedText() or box.text())
        if box.icon() == QMessageBox.Icon.Critical:
            self.crashes.append(box.text())
        if box.icon() == QMessageBox.Icon.Question and self._answers:
            buttons = {button.text().replace("&", ""): button for button in box.buttons()}
            buttons[self._answers.popleft()].click()
        return box.result()

    def choose(self):
        return self._choices.popleft() if self._choices else []

    def choose_one(self):
        return next(iter(self.choose()), "")


@pytest.fixture(autouse=True)
def user(monkeypatch):
    """A test that expects the message about an unexpected error clears `user.crashes`."""
    user = User()
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.read(box))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (user.choose(), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (user.choose_one(), ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (user.choose_one(), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: user.choose_one())
    yield user
    assert not user.crashes
