"""Saving projects, and keeping unsaved work safe."""

from minquota_gui.saving.keeper import Keeper

__all__ = ["Keeper"]
