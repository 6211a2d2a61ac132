"""The operation counts of Table 1, for the cost plots. Constant factors are left out."""

import math

from ..arguments import check_choice, check_integer

SCENARIOS = tuple(f"A{row}" for row in range(8))


def operations(scenario: str, L: int, n: int) -> float:
    """The count for a ring of L factors and a rule of n points; infinite beyond a float.

    >>> operations("A0", 10, 32), operations("A1", 10, 32), operations("A6", 10, 32)
    (1125899906842624.0, 327680.0, 160.0)
    """
    return count(
        check_choice("scenario", scenario, SCENARIOS), check_integer("L", L), check_integer("n", n)
    )


def count(scenario: str, L: float, n: int) -> float:
    """`operations` for arguments that are already checked."""
    size = float(n)
    if scenario == "A0":
        return size**L if L * math.log10(n) < 308 else math.inf
    if scenario in ("A5", "A6", "A7"):
        transforms = {"A5": L, "A6": 1, "A7": 2}[scenario]
        return transforms * size * max(1.0, math.log2(n))
    products = {"A1": L, "A3": 1}.get(scenario, max(1.0, math.log2(L)))
    return products * size * size * size
