"""The corner transfer matrix method (Baxter; Nishino and Okunishi), for a symmetric link matrix A.

A tile is four links round a square, A[u, r] A[r, d] A[d, l] A[l, u]. A corner is a quarter of the
network of tiles, held as its eigenvalues c. An edge E[u, a, b] is half a column of tiles: u is the
site at its open end, and a and b are states of the corners on its two sides.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import limits
from ..numerics.floats import Array

ROUND_OFF = 1e-14  # of a value from one step to the next
NEGLIGIBLE = 1e-12  # the error that the method aims at
RARE = 1e-15  # round-off can mimic an event of a smaller probability
FIRST_STEPS = 30  # beyond these, one run may use a twentieth of the limit on operations


class Estimate(NamedTuple):
    """What four corners say about the link in their middle. Errors are fractions of `scale`."""

    value: float
    scale: float  # the mean of |observable|
    log_z: float
    drift: float  # the error that further steps would remove
    truncation: float  # the error that further states would remove
    log_z_error: float
    steps: int
    kept: int
    shares: Array  # of the corner's states in Z, the first dropped ones included
    work: float
    too_rare: bool

    @property
    def error(self) -> float:
        return self.drift + self.truncation


def grow_corner(A: Array, c: Array, E: Array) -> Array:
    """A corner, two edges and a tile, as big[r, a, d, b]: one link of the tile at a time."""
    big = np.tensordot(E * c, E, (2, 2)) * A[:, None, :, None]  # [u, a, l, b]
    return A @ np.tensordot(A, big, 1) * A[:, None, :, None]


def grow_edge(A: Array, E: Array, P: Array) -> Array:
    """An edge and a tile, with each side taken to the kept states P[l, a, x]."""
    n, m, kept = P.shape
    half = np.tensordot(E, P, (1, 1)) * A[:, None, :, None]  # [u, b, l, x]
    whole = P.transpose(0, 2, 1) @ np.tensordot(A, half, 1).reshape(n, m, -1)  # [r, y, (l, x)]
    E = np.tensordot(A[:, :, None] * A[:, None], whole.reshape(n, kept, n, kept), ((1, 2), (0, 2)))
    E = E + E.transpose(0, 2, 1)
    return E / np.abs(E).max()


def middle_link(big: Array, c: Array, E: Array) -> Array:
    """The terms of Z, by the two sites of one link, for four corners and edges round a tile."""
    the_rest = np.tensordot(c[:, None] * E * c, c[:, None] * E, (2, 2))
    return np.einsum("radb,radb->rd", big, the_rest)


def leading(C: Array, count: int) -> tuple[Array, Array]:
    """At least `count` eigenvalues of C, largest in size first, and their eigenvectors."""
    if len(C) < 3 * count:
        c, P = np.linalg.eigh(C)
    else:  # the power method on `count` vectors at once
        Q = np.random.default_rng(0).standard_normal((len(C), count))
        for _ in range(3):
            Q = np.linalg.qr(C @ Q).Q
        c, P = np.linalg.eigh(Q.T @ C @ Q)
        P = Q @ P
    order = np.argsort(-np.abs(c))
    return c[order], P[:, order]


def cut(shares: Array, keep: int, spare: float) -> int:
    """The fewest states that leave out a share of at most `spare`, but no more than `keep`.

    States of equal share stay together, since to part them would break a symmetry of the model.
    """
    dropped = np.append(np.cumsum(shares[::-1])[-2::-1], 0)[:keep]
    gap = (np.append(shares[1:], 0) < 0.999 * shares)[:keep]
    enough, possible = np.flatnonzero(gap & (dropped <= spare)), np.flatnonzero(gap)
    return 1 + int(enough[0] if len(enough) else possible[-1] if len(possible) else keep - 1)


def step_work(n: int, m: int) -> float:
    """The work of one step from m states, at the prices of `limits`."""
    products = (n * m) ** 2 * (4 * n + 15 * m + 100)
    return 12 * limits.PER_STEP + limits.PER_MATMUL * products + 40 * (n * m) ** 2


def estimates(
    A: Array, observed: Array, boundary: Array, keep: int, thrifty: bool
) -> Iterator[Estimate]:
    """Grow the corners for ever, inwards from sites of weight `boundary`.

    `observed` is the observable's matrix. With `thrifty`, states that do not matter are dropped
    even where `keep` has room for them.
    """
    n, largest = len(A), np.abs(observed).max()
    c, E = np.ones(1), boundary.reshape(n, 1, 1)
    history, work = [(math.inf, math.inf)] * 2, 0.0
    for steps in itertools.count(1):
        m, big = len(c), grow_corner(A, c, E)
        link = middle_link(big, c, E)
        grown, P = leading(big.reshape(n * m, n * m), 2 * m + 16)

        # Squares of K, K + 1 and K + 2 tiles a side. The second difference of log Z leaves the
        # share of two tiles, which is four sites, and nothing of the boundary.
        small, middle, large = np.sum(c**4), link.sum(), np.sum(grown**4)
        log_z = math.log(small * large / middle**2) / 4
        terms = link / middle * observed
        value, size = terms.sum(), np.abs(terms).sum()
        scale = max(size, RARE * largest) if size else largest or 1
        changes = np.abs(np.array(history) - (value, log_z)).max(axis=0) / (scale, 1)
        drifts = np.where(changes > ROUND_OFF, steps * changes, changes)
        history, work = [history[1], (value, log_z)], work + step_work(n, m)

        # A slow model remembers each truncation for many steps, and the dropped states may be
        # just those in which the observable is largest. The tests hold this to true errors.
        memory, peak = steps * (10 + steps / 10), max(1, largest / scale)
        shares = grown**4 / large
        room = keep if len(grown) == n * m else min(keep, len(grown) - 8)  # the last are rough
        kept = cut(shares, room, NEGLIGIBLE / (memory * peak) if thrifty else 0)
        lost = memory * shares[kept:].sum()
        errors = drifts.max(), lost * peak, drifts[1] + lost
        yield Estimate(value, scale, log_z, *errors, steps, kept, shares, work, scale > size > 0)
        c, E = grown[:kept] / grown[0], grow_edge(A, E, P[:, :kept].reshape(n, m, kept))


def settle(growing: Iterator[Estimate]) -> Estimate:
    """The first estimate that more steps would not improve, or the last that the limits allow."""
    last = next(growing)

    def digits() -> Iterator[int]:  # only once it is under way is the work known to be long
        for digit in range(1, 13):
            if last.work > limits.LONG / 4:
                yield from limits.progress(range(digit, 13), 13 - digit, "Corners", limits.LONG)
                return
            yield digit

    for digit in digits():
        while last.drift > max(10.0**-digit, min(last.truncation, 1) / 1000):
            if last.steps >= FIRST_STEPS and not limits.allows(operations=20 * last.work):
                break
            last = next(growing)
    return last
