"""How much one call of an answer may use before the checker stops it.

Lines and memory are counted, and so are the same on every computer. Only the two limits in seconds
depend on its speed. All are read at each check, so a slower interpreter, such as one in a browser,
can assign larger values to `SECONDS` and `SPEED_SECONDS`.
"""

from dataclasses import dataclass

from recint_teach.exercises.spec import Speed

# The limits for an ordinary case, which are only meant to stop an answer that would never finish.
STEPS = 2_000_000
MEGABYTES = 200.0
SECONDS = 5.0

# The time limit for a case of a `Speed`, which states its own limits on lines and memory.
SPEED_SECONDS = 1.0

# An answer that sleeps uses no processor time. It is stopped after this multiple of its seconds.
WAITING_FACTOR = 10


@dataclass(frozen=True)
class Budget:
    """The most that one call may use.

    Parameters
    ----------
    steps : int
        Lines of the answer that are executed.
    megabytes : float
        Peak of the memory that the call allocates.
    seconds : float
        Processor time, which limits the loops that run inside NumPy.
    """

    steps: int
    megabytes: float
    seconds: float


def ordinary_budget() -> Budget:
    """Return the budget for one of an exercise's ordinary cases."""
    return Budget(STEPS, MEGABYTES, SECONDS)


def speed_budget(speed: Speed) -> Budget:
    """Return the budget for one of the large cases of `speed`."""
    return Budget(speed.steps, speed.megabytes, SPEED_SECONDS)
