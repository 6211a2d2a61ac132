"""The rotor with a central difference in place of phi_(i+1) - phi_i: couplings of order 2 and 4.

Each factor is exp(beta cos 2 pi a_i), and the observable is cos 2 pi a_0, for the angle

    "central2":  a_i = x_(i+2) - x_i,
    "central4":  a_i = x_i - 8 x_(i+1) + 8 x_(i+3) - x_(i+4).

In a Fourier series, factor i brings a mode k_i of weight I_(k_i)(beta). The integral keeps the
sequences k whose frequencies cancel at every site. A lattice rule keeps those too whose frequencies
h on each block of sites have h . z = 0 (mod n). These aliases guide the choice of z and of n.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .. import limits
from ..arguments import check_choice, check_integer
from ..integration import Difference, expectation, rules
from ..integration.factors import Factor
from ..integration.numerics import Array, resource_estimates
from ..integration.ring import Ring, check_multiple
from ..integration.rules import Rule
from ..precision_warnings import warn
from . import cosine

ORDER = {"central2": 2, "central4": 4}
TOLERANCE = {"central2": 1e-10, "central4": 1e-6}  # of the default rule, unless it warns
SIZES = (251, 1021, 1531)  # the default rules for "central4", tried in turn
CANDIDATES, FINALISTS = 500, 10  # the vectors z in the two rounds of a search

# Row j holds the coefficients of a_j on the eight sites of two neighbouring blocks.
COEFFICIENTS = np.array([np.roll([1, -8, 0, 8, -1, 0, 0, 0], j) for j in range(4)])


def mean_cos(L: int, beta: float, n: int | None, method: str, stencil: str) -> float:
    """<cos 2 pi a_0> by an n-point lattice rule. `rotor.mean_cos` checks the arguments.

    "central2" is scenario B7, at cost n log n, and "central4" is B4, at cost n^3 log L. With
    `n=None` the relative error is below 1e-10 and 1e-6, or there is a PrecisionWarning.

    >>> round(mean_cos(16, 1.0, None, "auto", "central4"), 5)
    0.44889
    """
    check_multiple(L, ORDER[stencil])
    if stencil == "central4":
        _check_work(L, n or SIZES[-1], method)
    if n is not None:
        return by_rule(L, beta, lattice(n, stencil), method, stencil)
    n, aliased = (cosine.points(beta) ** 2, 0.0) if stencil == "central2" else _enough(L, beta)
    if aliased > TOLERANCE[stencil]:
        size = f"as large as {aliased:.0e}" if aliased < 0.1 else "large"
        warn(
            f"With L = {L} and beta = {beta:g}, the default lattice rule of {n} points aliases too "
            f"many Fourier modes: the relative error may be {size}. A longer ring or a smaller "
            "|beta| is easier; or try several larger n, and keep the digits that agree."
        )
    value = by_rule(L, beta, lattice(n, stencil), method, stencil)
    if beta != 0 and abs(value) * TOLERANCE[stencil] < 1e-15:
        warn(
            f"At beta = {beta:g} cosines of size 1 almost cancel: the result is good to about "
            "1e-15, but has few correct digits of its own. Use a larger |beta|."
        )
    return value


def by_rule(L: int, beta: float, rule: Rule, method: str, stencil: str) -> float:
    """<cos 2 pi a_0> by any rule with as many dimensions as the stencil's order."""
    observable, f = (factor(kappa, stencil) for kappa in (cosine.cos, cosine.weight(beta)))
    return float(expectation(observable, f, L, rule, order=ORDER[stencil], method=method))


def factor(kappa: Callable[[Any], Any], stencil: str) -> Factor:
    """kappa of the stencil's angle, as a function of the sites that the stencil spans."""
    if stencil == "central2":
        return Difference(kappa)
    return lambda x0, x1, x2, x3, x4: kappa(x0 - x4 + 8 * (x3 - x1))


def lattice(n: int, stencil: str) -> Rule:
    """A lattice rule of n points that aliases few of the stencil's modes.

    >>> lattice(100, "central2")
    Rule(n = 100, s = 2, z = (1, 10))
    """
    n, stencil = check_integer("n", n), check_choice("stencil", stencil, tuple(ORDER))
    if stencil == "central4":
        limits.require(
            f"The search for z with n = {n:.6g}", "Use a smaller n.", memory=24.0 * n * n
        )
        return rules.lattice(n, _search(n))
    cheaper = "Use a smaller n or, if n is left to its default, a smaller |beta|."
    limits.require(f'stencil="central2" with n = {n:.6g} points', cheaper, memory=140.0 * n)
    # h_1 + m h_2 is a number with two digits in base m: no alias has both much below m.
    return rules.lattice(n, (1, round(math.sqrt(n))))


def _check_work(L: int, n: int, method: str) -> None:
    """Refuse now what `expectation` would refuse only after the search for z."""
    if method == "fft":
        raise ValueError(
            'method="fft" does not apply: the blocks of stencil="central4" do not depend on v - u '
            'alone, so their matrix is not circulant. Use method="auto".'
        )
    ring = Ring(cosine.cos, L, order=4)
    ring.short = math.inf if method == "chain" else ring.short
    scenario = {"naive": "A0", "chain": "A1", "eig": "A3"}.get(method, "A4")
    limits.require(
        f'stencil="central4" with L = {L:.6g}, n = {n:.6g} and method="{method}"',
        'Use a smaller n, and method="auto".',
        *resource_estimates.of(scenario, ring, n, s=4),
    )


@lru_cache(maxsize=256)
def _search(n: int) -> tuple[int, ...]:
    """The z = (1, g, g^2, g^3) with the lightest aliases. It depends on n alone."""
    k, weight = _modes(2.0, lightest=min(0.1, 10 / n**2))
    k, weight = k[k.any(axis=1)], weight[k.any(axis=1)]

    def local(z: tuple[int, ...]) -> float:
        """Aliases of up to six blocks: they start from nothing, and leave nothing over."""
        (p, q), paths, total = _residues(k, z, n), np.eye(1, n)[0], 0.0
        for _ in range(6):
            paths = np.bincount(q.astype(np.intp), weight * paths[p], n)
            total += paths[0]
        return total

    def winding(z: tuple[int, ...]) -> float:
        """Aliases may also wind round the ring. Counting those is too slow for every z."""
        return _aliased_share(4, 1.0, z, n, lightest=min(0.1, 1 / n**2))

    # Mirror images tie exactly. Scores are rounded, so that the smaller g wins on any computer.
    vectors = [tuple(g**j % n for j in range(4)) for g in range(1, min(n, CANDIDATES) + 1)]
    finalists = sorted(vectors, key=lambda z: float(f"{local(z):.2e}"))[:FINALISTS]
    return min(finalists, key=lambda z: float(f"{round(winding(z), 10):.2e}"))


def _enough(L: int, beta: float) -> tuple[int, float]:
    """The first of SIZES that is safely accurate, or else the last; and its aliased share."""
    if abs(beta) > 6:  # the modes that matter far outnumber the points
        return SIZES[-1], math.inf
    # An alias is local, or else winds round the ring and fades as that grows. So eight blocks
    # stand for any more. A negative beta only changes signs, and a tiny one only helps.
    blocks, beta = min(L, 32) // 4, max(abs(beta), 0.01)
    for n in SIZES:
        share = _aliased_share(blocks, beta, _search(n), n, lightest=1e-10)
        if share < TOLERANCE["central4"] / 4:
            break
    return n, share


def _aliased_share(blocks: int, beta: float, z: tuple[int, ...], n: int, lightest: float) -> float:
    """The weight of the aliases in the numerator, over that of the modes which belong there.

    The denominator's aliases, which are lighter, cancel a part of this in the expectation.
    """
    from scipy import sparse, special

    k, weight = _modes(beta, lightest)
    below, at, above = (special.ive(k[:, 0] + j, beta) for j in (-1, 0, 1))
    observed = weight * (below + above) / (2 * at)
    residues = _residues(k, z, n)
    step, first = (sparse.csr_array((w, residues), shape=(n, n)) for w in (weight, observed))
    paths = first.toarray()
    for _ in range(blocks - 1):
        paths = step @ paths
    belongs = (k[:, :2] == k[:, 2:]).all(axis=1)  # the frequencies cancel only if k_(i+2) = k_i
    return float(paths.trace() / (observed[belongs] @ weight[belongs] ** (blocks - 1)) - 1)


def _modes(beta: float, lightest: float) -> tuple[Array, Array]:
    """The modes (k_0, ..., k_3) of one block, with their weights relative to that of mode 0."""
    from scipy import special

    k = np.arange(-24, 25, dtype=np.int64)
    ratio = special.ive(k, beta) / special.ive(0, beta)
    k, ratio = k[ratio >= lightest], ratio[ratio >= lightest]
    weight = np.multiply.outer(np.outer(ratio, ratio), np.outer(ratio, ratio))
    return k[np.argwhere(weight >= lightest)], weight[weight >= lightest]


def _residues(k: Array, z: tuple[int, ...], n: int) -> tuple[Array, Array]:
    """h . z on a block's own sites, and -h . z on the next. In an alias these match up, mod n."""
    return k @ (COEFFICIENTS[:, :4] @ z) % n, k @ (COEFFICIENTS[:, 4:] @ z) * -1 % n
