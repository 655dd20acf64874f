"""Generating an election, and comparing the rules over many."""

from minquota_gui.study.random_election import ask_random_election
from minquota_gui.study.window import StudyWindow

__all__ = ["StudyWindow", "ask_random_election"]
