from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from minquota.analysis import Settings, analyse
from minquota_gui import theme
from tests.elections import numbered

# The line is 0, 2, 1, 3. The first ballot breaks it.
BALLOTS = [[0, 1], *[[0, 2], [2, 1], [1, 3]] * 2, [3], [3], []]


def patterns(desk):
    button = desk.editor.ballots.patterns
    desk.qtbot.waitUntil(button.picture_entry.isEnabled)
    return button


def picture(desk):
    patterns(desk).picture_entry.trigger()
    return QApplication.activeModalWidget()


def test_the_grid_is_sorted_by_the_closest_order_of_the_ballots_as_they_are_now(desk):
    desk.open(numbered(4, BALLOTS))
    patterns(desk).closest_entries["candidates"].trigger()
    assert desk.model.columns in ((0, 2, 1, 3), (3, 1, 2, 0))
    assert desk.shown()[-2:] == [[0], [9]]
    assert [line for line in range(10) if desk.model.is_lit(line)] == [8]
    banner = desk.editor.ballots.banners.of_spotlight.label
    assert "break it: 1 of the 9" in banner.text()
    assert not desk.document.modified
    desk.click(8, 2)
    assert desk.marks()[0] == [0, 1, 2]
    patterns(desk).closest_entries["candidates"].trigger()
    assert "Every ballot fits." in banner.text()


def test_the_picture_shows_the_winners_and_the_group_left_out(desk):
    desk.open(contest := numbered(4, BALLOTS, seats=3, declared=(0, 1, 2)))
    dialog = picture(desk)
    assert "Analyse the contest" in dialog.key.text()
    dialog.reject()
    desk.document.set_settings(Settings(rules=(), axioms=("jr",)))
    desk.document.set_analysis(analyse(contest, desk.document.settings, processes=0))
    dialog = picture(desk)
    drawn, told = dialog.picture, set()
    for _ in range(4):
        told.add(drawn.accessibleDescription().split(". ")[0])
        desk.qtbot.keyClick(drawn, Qt.Key_Right)
    assert told == {*(f"▼ Elected · {n}" for n in (1, 2, 3)), "◆ Wanted by the group · 4"}
    assert [(title, part.in_group.sum()) for title, part in drawn.parts] == [
        ("Fit the order", 2),
        ("Break the order", 0),
    ]
    image = drawn.grab().toImage()
    edge = (image.pixelColor(QPoint(image.width() - 10, y)) for y in range(image.height()))
    assert QColor(theme.colours().bad) in edge
    desk.qtbot.keyClick(dialog.choice, Qt.Key_Right)
    desk.push(dialog.sort)
    assert "supporters stand together" in desk.editor.ballots.banners.of_spotlight.label.text()
    assert desk.contest is contest
