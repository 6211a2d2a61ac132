"""The operation counts of Table 1, which the lessons plot. Constant factors are left out."""

import math

from ..arguments import check_choice, check_integer

SCENARIOS = ("A0", "A1", "A2", "A3", "A4", "A5", "A6", "A7")
FFT_SCENARIOS = ("A5", "A6", "A7")


def operations(scenario: str, L: int, n: int) -> float:
    """Return the operation count of a scenario.

    Parameters
    ----------
    scenario : {"A0", "A1", "A2", "A3", "A4", "A5", "A6", "A7"}
        The row of Table 1.
    L : int
        The number of factors in the ring.
    n : int
        The number of points of the rule.

    Returns
    -------
    float
        The count, or infinity if a float cannot hold it.

    Examples
    --------
    >>> operations("A0", 10, 32), operations("A1", 10, 32), operations("A6", 10, 32)
    (1125899906842624.0, 327680.0, 160.0)
    """
    scenario = check_choice("scenario", scenario, SCENARIOS)
    return count(scenario, check_integer("L", L), check_integer("n", n))


def count(scenario: str, L: float, n: int) -> float:
    """As `operations`, for arguments that have already been checked."""
    size = float(n)
    matrix_product = size * size * size
    transform = size * max(1.0, math.log2(n))
    match scenario:
        case "A0":
            return size**L if L * math.log10(n) < 308 else math.inf
        case "A1":
            return L * matrix_product
        case "A2" | "A4":
            return max(1.0, math.log2(L)) * matrix_product
        case "A3":
            return matrix_product
        case "A5":
            return L * transform
        case "A6":
            return transform
    return 2 * transform
