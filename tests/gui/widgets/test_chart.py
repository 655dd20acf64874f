from xml.etree import ElementTree

import pyqtgraph as pg
import pytest
from PySide6.QtGui import QImage

from minquota_gui import theme
from minquota_gui.widgets.chart import Chart


class OneBar(Chart):
    def draw(self, colours):
        self.addItem(pg.BarGraphItem(x=[0], height=[1], width=1, brush=colours.accent))


@pytest.fixture
def chart(qtbot):
    chart = OneBar("One <bar>")
    qtbot.addWidget(chart)
    chart.redraw()
    chart.show()
    qtbot.wait(1)
    return chart


def middle(image):
    return image.pixelColor(image.rect().center()).name()


def test_it_is_saved_as_png_and_svg(chart, user, tmp_path):
    for name in ("chart.png", "chart.svg"):
        user.will_choose(tmp_path / name)
        chart.save_action.trigger()
    assert middle(QImage(tmp_path / "chart.png")) == theme.LIGHT.accent
    drawing = ElementTree.parse(tmp_path / "chart.svg")
    assert theme.LIGHT.accent in {part.get("fill") for part in drawing.iter()}


def test_a_folder_that_is_missing_gets_a_message(chart, user, tmp_path):
    user.will_choose(tmp_path / "missing" / "chart.png")
    chart.save_action.trigger()
    assert "could not be written" in user.messages[0]


def test_it_follows_the_theme(chart, dark):
    assert middle(chart.grab().toImage()) == theme.DARK.accent
