"""Additions to nbgrader, so that a submission loses only the marks that it deserves to lose.

Only nbgrader imports this package, through the `nbgrader_config.py` of a marking folder. `repair`
restores the cells of a submission, `execution` runs it, and `notes` tells the lecturer about it.
"""

from nbgrader import preprocessors
from nbgrader.converters import Autograde
from traitlets.config import Config

from recint_teach.cli.marking.execution import ExecuteWithRestarts
from recint_teach.cli.marking.notes import ExportWithNotes
from recint_teach.cli.marking.repair import RepairSubmission

__all__ = ["configure"]


def configure(config: Config) -> None:
    """Add the course's settings to the configuration of nbgrader.

    Lecturers' configuration files import this function, so its name and place must not change.
    """
    sanitising = Autograde.sanitize_preprocessors.default()
    config.Autograde.sanitize_preprocessors = [RepairSubmission, *sanitising]
    config.Autograde.autograde_preprocessors = [
        ExecuteWithRestarts if step is preprocessors.Execute else step
        for step in Autograde.autograde_preprocessors.default()
    ]
    config.ExportApp.plugin_class = ExportWithNotes

    # A test fails by raising an error. By default, nbgrader also fails one that writes to stderr.
    config.IgnorePattern.enabled = True
    config.IgnorePattern.pattern = "^"
