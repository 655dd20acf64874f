from PySide6.QtCore import Qt

from minquota_gui.widgets.tick_list import TickList


def test_a_click_on_a_name_ticks_it_and_moves_no_row(qtbot):
    qtbot.addWidget(box := TickList(["Ada", "Ben", "Cy"], [2]))
    height = box.visualItemRect(box.item(1)).height()
    box.show()
    middle = box.visualItemRect(box.item(1)).center()
    qtbot.mouseClick(box.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    box.doItemsLayout()
    assert box.ticked() == (1, 2)
    assert box.visualItemRect(box.item(1)).height() == height
