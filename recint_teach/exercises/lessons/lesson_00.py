"""The check for the exercise of lesson 00, on the mean cosine of one path."""

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake


def _alignment(x: np.ndarray) -> float:
    """Return the mean dot product of the unit vectors at neighbouring sites."""
    directions = np.exp(2j * np.pi * x)
    return float(np.vdot(directions, np.roll(directions, 1)).real / len(x))


EXERCISES = {
    "00.1": Exercise(
        cases=[{"x": np.array(x)} for x in ([0, 0.25, 0.5], [0.1, 0.2, 0.4, 0.9], [0.3, 0.3])],
        expected=_alignment,
        mistakes=[
            Mistake(
                "The angles are in turns, and np.cos expects radians: multiply by 2 pi.",
                lambda x: _alignment(x / (2 * np.pi)),
            ),
            Mistake(
                "The link from the last site back to the first is missing: a ring has L links.",
                lambda x: np.cos(2 * np.pi * np.diff(x)).mean(),
            ),
            Mistake(
                "This is the mean cosine of the angles. Use the steps between neighbouring angles.",
                lambda x: np.cos(2 * np.pi * x).mean(),
            ),
            Mistake(
                "Keep the signs: a step of more than a quarter turn has a negative cosine.",
                lambda x: np.abs(np.cos(2 * np.pi * (np.roll(x, -1) - x))).mean(),
            ),
            Mistake(
                "The mean may be negative. Do not take its absolute value.",
                lambda x: abs(_alignment(x)),
            ),
            Mistake(
                "This is the sum over the links. Divide by L.", lambda x: len(x) * _alignment(x)
            ),
        ],
    )
}
