"""Offline help, which explains everything on the staff council example."""

from minquota_gui.help.window import HelpWindow

__all__ = ["HelpWindow"]
