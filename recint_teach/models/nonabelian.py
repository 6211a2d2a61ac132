"""SU(N) and U(N) gauge theory on an L x L torus, with weight prod exp(beta Re tr U / N).

Z = sum_r (c_r / d_r)^(L^2) over the representations r, where d_r is the dimension and c_r the
coefficient of the character in the weight of one plaquette. Weyl's formulas label r by falling
integers l_1 > ... > l_N, and make c_r a Fourier coefficient in the angles of U's eigenvalues:

    c_r = the coefficient of z_1^l_1 ... z_N^l_N in weight * prod_(i<j) (z_i - z_j),
    d_r = prod_(i<j) (l_i - l_j) / (j - i).

In SU(N) the eigenvalues z_j multiply to 1, which fixes the last angle and lets l_N be 0.
"""

import itertools
import math
import re
import reprlib
from typing import Any

import numpy as np

from .. import limits
from ..arguments import check_integer_or_infinity, for_each
from ..integration.numerics import Array, Eigenvalues
from . import cosine, u1


def plaquette(group: str, L: float, beta: Any) -> Any:
    """<Re tr U / N> for the matrix U round a plaquette, to 12 digits.

    `group` is "SU(N)" or "U(N)", in either case and with or without the brackets. The sum is that
    of scenario A7, with c_r / d_r for eigenvalues. It costs an FFT of n^N points, or n^(N-1) for
    SU(N), where n grows as the square root of beta. The cost does not grow with L.

    >>> round(plaquette("SU(3)", 16, beta=6), 12)
    0.42253173965
    """
    N, special = _parse(group)
    L = check_integer_or_infinity("L", L)
    if N == 1:
        return u1.plaquette(_capped(L), beta)
    return for_each("beta", beta, lambda beta: _plaquette(N, special, _capped(L), beta))


def _capped(L: Any) -> Any:
    """Beyond 10^15 only the largest term is left, and up to there L^2 fits a float."""
    return L if math.inf == L else min(L, 10**15 + L % 2)


def _plaquette(N: int, special: bool, L: Any, beta: float) -> float:
    n, operations = _size(N, special, L, beta)
    trace, vandermonde = _grid(N, special, n)
    labels, d = _representations(N, special, n)
    if abs(beta) <= 1:
        # At beta = 0 the coefficients are whole numbers over 2N. Taking that part apart, and
        # exactly, keeps its round-off from swamping a tiny beta.
        peak, weight = 0.0, np.expm1(beta * trace)
        functions = [weight, trace * weight, 1.0, trace]
    else:
        # Measured from its peak, the weight cannot overflow and the observable is small.
        peak = float(trace.max() if beta > 0 else trace.min())
        weight = np.exp(beta * (trace - peak))
        functions = [weight, (trace - peak) * weight]
    steps = limits.progress(functions, len(functions), "Transforming", operations)
    c = np.array([np.fft.fftn(f * vandermonde, norm="forward")[labels].real for f in steps])
    values, observed = c[:2] + np.round(2 * N * c[2:]) / (2 * N) if len(c) > 2 else c
    noise = np.linalg.norm(weight * vandermonde) / weight.size
    with np.errstate(under="ignore"):
        first = Eigenvalues(np.array([values, observed]) / d, noise / d)
        total = (first * Eigenvalues(values[None] / d, noise / d) ** (L * L - 1)).sum()
    # Round-off spoils only the distance from the peak, which is below N^2 / |beta|.
    total.round_off *= N * N / max(abs(beta), N * N)
    total.advice = "Use a smaller |beta|" + (", or an even L." if beta < 0 and L % 2 == 1 else ".")
    return peak + total.mean().item()


def _parse(group: Any) -> tuple[int, bool]:
    """N, and whether the determinant is 1."""
    wanted = (
        "group must be 'U(1)', 'SU(2)', 'U(2)', 'SU(3)', 'U(3)', or SU(N) or U(N) for a larger N; "
        f"got {reprlib.repr(group)}."
    )
    if not isinstance(group, str):
        raise TypeError(wanted)
    name = re.sub(r"\((\d+)\)$", r"\1", group.replace(" ", "").upper())
    match = re.fullmatch(r"(S?)U([1-9][0-9]{0,8})", name)
    if not match or name == "SU1":
        raise ValueError(wanted)
    return int(match[2]), bool(match[1])


def _size(N: int, special: bool, L: int, beta: float) -> tuple[int, float]:
    """The points on each angle, and the work that they mean."""
    # Each angle has the rotor's weight at beta / N. In SU(N) a frequency is a difference of two,
    # which doubles its variance, and at L = 1 no power helps the last coefficients to fade.
    n = cosine.points(beta / N * (1 + special) * (3 if L == 1 else 1)) + 2 * (N - 1)
    angles = N - special
    size = math.exp(min(700, angles * math.log(n)))
    operations = size * (100 + 20.0 * N * N)
    limits.require(
        f"{'S' * special}U({N}) at beta = {beta:.6g}, with {n} points on each of {angles} angles,",
        "Use a smaller group or a smaller |beta|.",
        operations,
        memory=size * (80 + 16.0 * N),
    )
    return n, operations


def _grid(N: int, special: bool, n: int) -> tuple[Array, Array]:
    """Re tr U / N and prod_(i<j) (z_i - z_j), at the rectangle rule's points."""
    k: list[Any] = list(np.indices((n,) * (N - special), sparse=True))
    if special:
        k.append(-sum(k) % n)
    circle = np.exp(2j * np.pi * np.fft.fftfreq(n))
    z = [circle[index] for index in k]
    # The coefficients are what is left when the N! orders of the eigenvalues nearly cancel.
    # Sorting gives every order the same round-off, so that this cancels too.
    trace = np.sort(np.broadcast_arrays(*(each.real for each in z)), axis=0).mean(axis=0)
    return trace, np.asarray(math.prod(a - b for a, b in itertools.combinations(z, 2)))


def _representations(N: int, special: bool, n: int) -> tuple[tuple[Array, ...], Array]:
    """Where each representation stands in the FFT, and its dimension."""
    top = (n + N - 2) // 2  # centres the frequencies on those of the trivial one, N - 1 down to 0
    falling = range(top, 0 if special else N - 2 - top, -1)
    labels = np.array(list(itertools.combinations(falling, N - special))).T
    full = [*labels, 0]
    pairs = itertools.combinations(range(N), 2)
    d = math.prod((full[i] - full[j]) / (j - i) for i, j in pairs)
    return tuple(labels % n), np.asarray(d)
