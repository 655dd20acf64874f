import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QWidget

from minquota_gui.document import Document
from minquota_gui.editor import EditorView
from tests.elections import company


class Desk:
    """An editor on screen, and the hands of its user."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.editor = EditorView()
        self.grid, self.model = self.editor.grid, self.editor.model
        self.editor.resize(960, 620)
        with qtbot.waitActive(self.editor):
            self.editor.show()
            self.editor.activateWindow()
        self.open(company())

    def open(self, contest, locked=False):
        self.take(Document(contest))
        self.document.set_locked(locked)

    def take(self, document):
        self.document = document
        self.editor.set_document(self.document)
        self.grid.setFocus()
        QApplication.processEvents()

    @property
    def contest(self):
        return self.document.contest

    def marks(self):
        marks = self.contest.ballots.marks
        return [marks[row].tolist() for row in range(len(marks))]

    def cells(self):
        """The texts in the candidates' columns."""
        model = self.model
        columns = [place for place, key in enumerate(model.columns) if isinstance(key, int)]
        return [[model.index(line, c).data() for c in columns] for line in range(model.rowCount())]

    def shown(self):
        return [self.model.lines[line].tolist() for line in range(self.model.rowCount())]

    def cell(self, line, column):
        index = self.model.index(line, self.model.columns.index(column))
        return self.grid.visualRect(index).center()

    def name(self, candidate):
        return QPoint(self.cell(0, candidate).x(), 20)

    def click(self, line, column, modifier=Qt.NoModifier):
        self.qtbot.mouseClick(
            self.grid.viewport(), Qt.LeftButton, modifier, self.cell(line, column)
        )

    def double_click(self, view, point):
        """As a mouse does it. QTest sends the second press alone."""
        self.qtbot.mouseClick(view.viewport(), Qt.LeftButton, pos=point)
        self.qtbot.mouseDClick(view.viewport(), Qt.LeftButton, pos=point)
        self.qtbot.mouseRelease(view.viewport(), Qt.LeftButton, pos=point)

    def push(self, button):
        assert button.isVisible()
        self.qtbot.mouseClick(button, Qt.LeftButton)
        QApplication.processEvents()

    def paste(self, text, keys="Ctrl+V"):
        QApplication.clipboard().setText(text)
        self.press(keys)

    def key_in(self, *papers):
        for paper in papers:
            self.type(paper)
            self.press("Return")
            QApplication.processEvents()  # a table takes what was typed one turn later

    def layout(self):
        """Where on the screen the grid's cells are, and what they stand for."""
        for _ in range(4):  # a new layout climbs one level of widgets at each turn
            QApplication.processEvents()
        corner = self.grid.viewport().mapToGlobal(QPoint())
        return [corner + self.cell(0, column) for column in self.model.columns], self.shown()

    def click_line(self, line, modifier=Qt.NoModifier):
        point = QPoint(5, self.grid.rowViewportPosition(line) + 5)
        self.qtbot.mouseClick(self.grid.side.viewport(), Qt.LeftButton, modifier, point)

    def click_name(self, candidate, modifier=Qt.NoModifier):
        self.qtbot.mouseClick(
            self.grid.top.viewport(), Qt.LeftButton, modifier, self.name(candidate)
        )

    def drag(self, view, start, end, meanwhile=lambda: None):
        self.qtbot.mousePress(view.viewport(), Qt.LeftButton, pos=start)
        self.qtbot.mouseMove(view.viewport(), end)
        meanwhile()
        self.qtbot.mouseRelease(view.viewport(), Qt.LeftButton, pos=end)

    def press(self, *keys):
        for key in keys:
            self.qtbot.keySequence(self._listener(), QKeySequence(key))
            QApplication.processEvents()

    def type(self, text):
        for character in text:
            self.qtbot.keyClicks(self._listener(), character)

    def choose(self, text):
        [action] = [
            a for a in self.editor.findChildren(QAction) if a.text().replace("&", "") == text
        ]
        assert action.isEnabled()
        action.trigger()

    def show_every_column(self):
        self.choose("Unused id, precinct and weight columns")

    def will_fill(self, answers, faults=None):
        """Fills in the next form by the names of its fields, and confirms it."""

        def fill():
            if not (form := QApplication.activeModalWidget()):
                return
            timer.stop()
            try:
                fields = {w.accessibleName(): w for w in form.findChildren(QWidget)}
                for name, answer in answers.items():
                    _answer(fields[name], answer)
                self.qtbot.keyClick(form, Qt.Key_Return)
                if form.result() != QDialog.Accepted:
                    faults.append(form.fault.text())
            finally:
                if form.isVisible():
                    form.reject()
                self.editor.activateWindow()

        timer = QTimer(self.editor, interval=1, timeout=fill)
        timer.start()

    def _listener(self):
        QApplication.processEvents()
        return QApplication.focusWidget()


def _answer(field, answer):
    if isinstance(answer, int):
        field.setValue(answer)
    elif isinstance(field, QComboBox):
        field.setCurrentIndex(field.findText(answer))
        field.activated.emit(field.currentIndex())
    elif isinstance(answer, list):
        for row in answer:
            field.item(row).setCheckState(Qt.Checked)
    else:
        (field.setPlainText if hasattr(field, "setPlainText") else field.setText)(answer)


@pytest.fixture
def beeps(monkeypatch):
    heard = []
    monkeypatch.setattr(QApplication, "beep", lambda: heard.append(True))
    return heard


@pytest.fixture
def desk(qtbot):
    desk = Desk(qtbot)
    qtbot.addWidget(desk.editor)
    yield desk
    desk.editor.shutdown()
