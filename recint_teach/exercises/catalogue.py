"""Find the course's exercises by their ids."""

import importlib
import pkgutil
from pathlib import Path

from recint_teach.exercises.spec import Exercise

HERE = Path(__file__).resolve().parent


def catalogue(lesson: str = "") -> dict[str, Exercise]:
    """Return the coding exercises of one lesson, or of the whole course.

    Parameters
    ----------
    lesson : str, optional
        The number of a lesson, such as "03". By default, every lesson.

    Returns
    -------
    dict
        The exercises by id.
    """
    exercises: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules([str(HERE / "lessons")]):
        if module.name.startswith(f"lesson_{lesson}"):
            checks = importlib.import_module(f"{__package__}.lessons.{module.name}")
            exercises.update(checks.EXERCISES)
    return exercises


def is_on_paper(exercise_id: str) -> bool:
    """Return whether the heading of this exercise in its lesson says "(on paper)".

    Examples
    --------
    >>> is_on_paper("01.2"), is_on_paper("01.1")
    (True, False)
    """
    heading = f"### Exercise {exercise_id} (on paper)"
    # A wheel holds the lessons inside the package; a checkout has them beside it.
    for folder in HERE.parents[:2]:
        for path in folder.glob("notebooks/*.ipynb"):
            if heading in path.read_text(encoding="utf-8"):
                return True
    return False
