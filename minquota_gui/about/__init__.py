"""Help ▸ About: the version, and the licences of the work that MinQuota is built on."""

from minquota_gui.about.dialog import AboutDialog, show_about

__all__ = ["AboutDialog", "show_about"]
