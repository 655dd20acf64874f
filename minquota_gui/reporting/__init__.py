"""Exporting a report, and verifying one."""

from minquota_gui.reporting.export_dialog import ExportDialog
from minquota_gui.reporting.verify_dialog import VerifyDialog

__all__ = ["ExportDialog", "VerifyDialog"]
