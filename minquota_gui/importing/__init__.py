"""Opening ballot files, with a preview where something has to be decided, and exporting them."""

from minquota_gui.importing.filters import open_file_filter
from minquota_gui.importing.importer import Importer

__all__ = ["Importer", "open_file_filter"]
