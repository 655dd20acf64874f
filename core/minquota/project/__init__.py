"""Project files: an election with its settings and its last results."""

from minquota.formats.project_archive import EXTENSION
from minquota.project.file import Project, is_project, load_project, save_project
from minquota.project.schema import settings_from_json, settings_to_json

__all__ = [
    "EXTENSION",
    "Project",
    "is_project",
    "load_project",
    "save_project",
    "settings_from_json",
    "settings_to_json",
]
