from PySide6.QtCore import Qt

from minquota_gui import theme


def test_the_colours_follow_the_system(qapp):
    for scheme, colours in ((Qt.ColorScheme.Dark, theme.DARK), (Qt.ColorScheme.Light, theme.LIGHT)):
        qapp.styleHints().colorSchemeChanged.emit(scheme)
        assert theme.colours() is colours
