"""Exercises that check themselves: ``check("03.1", my_function)``.

`checker` gives the verdict. It finds an exercise in the `catalogue`, calls the answer through
`runner` within the limits of `budgets`, and explains a failure with `comparison`, `diagnostics`
and `display`. The course's exercises are in `lessons`, written with the classes of `spec`.
"""

from recint_teach.exercises.checker import check
from recint_teach.exercises.spec import Exercise, Mistake

__all__ = ["Exercise", "Mistake", "check"]
