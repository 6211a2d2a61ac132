"""The rotor with a central difference in place of phi_(i+1) - phi_i: couplings of order 2 and 4.

Each factor is exp(beta cos 2 pi a_i), and the observable is cos 2 pi a_0, for the angle

    "central2":  a_i = x_(i+2) - x_i,
    "central4":  a_i = x_i - 8 x_(i+1) + 8 x_(i+3) - x_(i+4).

In a Fourier series, factor i contributes a mode k_i of weight I_(k_i)(beta). The integral is the
sum over the sequences k whose frequencies cancel at every site. A lattice rule also includes those
whose frequencies h satisfy h . z = 0 (mod n) on each block of sites. These *aliases* are the error
of the rule, so z and n are chosen to make their total weight small.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .. import limits
from ..arguments import check_choice, check_integer
from ..integration import Difference, expectation, rules
from ..integration.factors import Factor
from ..integration.numerics import Array
from ..integration.ring import check_multiple, estimate_matrix_method
from ..integration.rules import Rule
from ..precision_warnings import warn
from . import cosine

ORDER = {"central2": 2, "central4": 4}
TOLERANCE = {"central2": 1e-10, "central4": 1e-6}  # The default rule meets these, or warns.
SIZES = (251, 1021, 1531)  # The numbers of points that "central4" tries in turn by default.
CANDIDATES = 500  # The number of vectors z in the first round of a search,
FINALISTS = 10  # and in the second.
LARGEST_MODE = 24  # Higher Fourier modes are negligible up to LARGEST_BETA.
LARGEST_BETA = 6  # Beyond this the modes that matter far outnumber the points of "central4".

# Row j holds the coefficients of a_j on the eight sites of two neighbouring blocks.
COEFFICIENTS = np.array([np.roll([1, -8, 0, 8, -1, 0, 0, 0], j) for j in range(4)], np.int64)


def mean_cos(L: int, beta: float, n: int | None, method: str, stencil: str) -> float:
    """Return <cos 2 pi a_0> by an n-point lattice rule. `rotor.mean_cos` checks the arguments.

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

    if stencil == "central2":
        n = cosine.points(beta) ** 2
        aliased = 0.0
    else:
        n, aliased = _default_size(L, beta)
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
            f"At beta = {beta:g} cosines of order 1 almost cancel: the result is good to about "
            "1e-15, but has few correct digits of its own. Use a larger |beta|."
        )
    return value


def by_rule(L: int, beta: float, rule: Rule, method: str, stencil: str) -> float:
    """Return <cos 2 pi a_0> by any rule with as many dimensions as the stencil's order."""
    observable = _factor(cosine.cos, stencil)
    f = _factor(cosine.weight(beta), stencil)
    return expectation(observable, f, L, rule, order=ORDER[stencil], method=method).real


def _factor(kappa: Callable[[Array], Array], stencil: str) -> Factor:
    """Return kappa of the stencil's angle, as a function of the sites that the stencil spans."""
    if stencil == "central2":
        return Difference(kappa)
    return lambda x0, x1, x2, x3, x4: kappa(x0 - x4 + 8 * (x3 - x1))


def lattice(n: int, stencil: str) -> Rule:
    """Return the lattice rule that `rotor.mean_cos` uses, which aliases few of a stencil's modes.

    Parameters
    ----------
    n : int
        The number of points.
    stencil : {"central2", "central4"}

    Returns
    -------
    Rule
        A rule in two or four dimensions.

    Examples
    --------
    >>> lattice(100, "central2")
    Rule(n = 100, s = 2, z = (1, 10))
    """
    n = check_integer("n", n)
    stencil = check_choice("stencil", stencil, tuple(ORDER))
    if stencil == "central4":
        limits.require(
            f"The search for z with n = {n:.6g}", "Use a smaller n.", memory=24.0 * n * n
        )
        return rules.lattice(n, _search(n))
    cheaper = "Use a smaller n or, if n is left to its default, a smaller |beta|."
    limits.require(f'stencil="central2" with n = {n:.6g} points', cheaper, memory=140.0 * n)
    # With z = (1, m) and m^2 near n, h_1 + m h_2 = 0 (mod n) needs |h_1| or |h_2| of order m.
    return rules.lattice(n, (1, round(math.sqrt(n))))


def _check_work(L: int, n: int, method: str) -> None:
    """Refuse now what `expectation` would refuse only after the search for z."""
    if method == "fft":
        raise ValueError(
            'method="fft" does not apply: the blocks of stencil="central4" do not depend on v - u '
            'alone, so their matrix is not circulant. Use method="auto".'
        )
    limits.require(
        f'stencil="central4" with L = {L:.6g}, n = {n:.6g} and method="{method}"',
        'Use a smaller n, and method="auto".',
        *estimate_matrix_method(cosine.cos, L, n, order=4, method=method),
    )


@lru_cache(maxsize=256)
def _search(n: int) -> tuple[int, ...]:
    """Return the z = (1, g, g^2, g^3) whose aliases have least weight. It depends on n alone."""
    k, weight = _modes(beta=2.0, least_weight=min(0.1, 10 / n**2))
    is_nonzero = k.any(axis=1)
    k = k[is_nonzero]
    weight = weight[is_nonzero]

    def local_aliases(z: tuple[int, ...]) -> float:
        """The weight of the aliases that begin and end within six blocks."""
        incoming, outgoing = _residues(k, z, n)
        paths: Array = np.zeros(n)  # The weight of the sequences that end in each residue.
        paths[0] = 1.0
        total = 0.0
        for _ in range(6):
            paths = np.bincount(outgoing, weight * paths[incoming], minlength=n)
            total += paths[0]
        return _to_three_digits(total)

    def all_aliases(z: tuple[int, ...]) -> float:
        """Aliases may also wind round the ring. Counting those is too slow for every z."""
        fraction = _aliased_fraction(4, 1.0, z, n, least_weight=min(0.1, 1 / n**2))
        return _to_three_digits(round(fraction, 10))

    candidates = [tuple(g**j % n for j in range(4)) for g in range(1, min(n, CANDIDATES) + 1)]
    finalists = sorted(candidates, key=local_aliases)[:FINALISTS]
    return min(finalists, key=all_aliases)


def _to_three_digits(score: float) -> float:
    """Round a score. Mirror images score equally, and the smaller g must win on every computer."""
    return float(f"{score:.2e}")


def _default_size(L: float, beta: float) -> tuple[int, float]:
    """Return the first of SIZES that is accurate, or else the last, and its aliased fraction."""
    if abs(beta) > LARGEST_BETA:
        return SIZES[-1], math.inf
    # An alias is either local, or winds round the ring and loses weight as the ring grows. Eight
    # blocks therefore represent any longer ring.
    blocks = int(min(L, 32)) // 4
    beta = max(abs(beta), 0.01)  # A negative beta only changes signs, and a tiny one only helps.
    for n in SIZES:
        fraction = _aliased_fraction(blocks, beta, _search(n), n, least_weight=1e-10)
        if fraction < TOLERANCE["central4"] / 4:
            break
    return n, fraction


def _aliased_fraction(
    blocks: int, beta: float, z: tuple[int, ...], n: int, least_weight: float
) -> float:
    """Return the weight of the aliases in the numerator, over that of the modes of the integral.

    The aliases of the denominator, which weigh less, cancel a part of this in the expectation.
    """
    from scipy import sparse, special

    k, weight = _modes(beta, least_weight)
    # The observable replaces I_k by (I_(k-1) + I_(k+1)) / 2 in the first factor.
    below, at, above = (special.ive(k[:, 0] + j, beta) for j in (-1, 0, 1))
    observed_weight = weight * (below + above) / (2 * at)

    # The rule keeps the closed paths of a transfer matrix between residues.
    residues = _residues(k, z, n)
    step = sparse.csr_array((weight, residues), shape=(n, n))
    paths = sparse.csr_array((observed_weight, residues), shape=(n, n)).toarray()
    for _ in range(blocks - 1):
        paths = step @ paths

    in_integral = (k[:, :2] == k[:, 2:]).all(axis=1)  # The frequencies cancel if k_(i+2) = k_i.
    integral = observed_weight[in_integral] @ weight[in_integral] ** (blocks - 1)
    return float(paths.trace() / integral - 1)


def _modes(beta: float, least_weight: float) -> tuple[Array, Array]:
    """Return the modes (k_0, ..., k_3) of one block, and their weights relative to mode 0."""
    from scipy import special

    k = np.arange(-LARGEST_MODE, LARGEST_MODE + 1, dtype=np.int64)
    ratio = special.ive(k, beta) / special.ive(0, beta)
    is_significant = ratio >= least_weight
    k = k[is_significant]
    ratio = ratio[is_significant]
    pair_weight = np.outer(ratio, ratio)
    weight = np.multiply.outer(pair_weight, pair_weight)
    is_kept = weight >= least_weight
    return k[np.argwhere(is_kept)], weight[is_kept]


def _residues(k: Array, z: tuple[int, ...], n: int) -> tuple[Array, Array]:
    """Return h . z on a block's own sites and -h . z on the next, modulo n.

    In an alias, the second residue of each block equals the first of the following block.
    """
    on_own_sites = k @ (COEFFICIENTS[:, :4] @ z)
    on_next_sites = k @ (COEFFICIENTS[:, 4:] @ z)
    return (on_own_sites % n).astype(np.intp), (-on_next_sites % n).astype(np.intp)
