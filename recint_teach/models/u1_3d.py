"""Compact U(1) gauge theory on a 2 x 2 x T torus, as a ring of T time slices.

In Fourier space a state of a slice is a whole-number flux E on its 8 links, with no divergence.
It is made of a loop of strength h_p round each of the 4 plaquettes, of which only differences
count, and two windings round the slice. With lambda_k the eigenvalues of the rotor,

    K(E) = prod_links lambda_E                     is what the temporal plaquettes give, and
    V(h - h') = sum_m prod_p lambda_(h_p - h'_p + m)   is what the spatial ones give.

V keeps the windings, so the transfer matrix K^(1/2) V K^(1/2) has a block for each pair of them.
Three symmetries of the slice split each block into eight parts, which saves most of the time.
"""

from typing import Any, NamedTuple

import numpy as np

from .. import limits
from ..arguments import check_integer_or_infinity, check_real, for_each
from ..integration.numerics import Array, Eigenvalues
from . import cosine
from .columns import bulk_plaquette as bulk_plaquette

CUTOFF = 1e-15  # a state with less weight than this is dropped
CHEAPER = "Use a smaller |beta|, or fewer points n."
EVEN_AND_ODD = np.array([[1.0, 1.0], [1.0, -1.0]])
# Each row is one way to be even or odd under three symmetries.
SIGNS = np.kron(EVEN_AND_ODD, np.kron(EVEN_AND_ODD, EVEN_AND_ODD))


class _Block(NamedTuple):
    """One state from each family that the symmetries turn into one another."""

    copies: int  # how many pairs of windings have this same block
    images: Array  # the loops of the eight images of each state, of shape (3, 8, states)
    K: Array  # divided by the number of images that are the state itself


def plaquette(T: float, beta: Any, n: int | None = None) -> Any:
    """The mean cosine of a spatial plaquette: scenario A3 on each block, for any T at one cost.

    The value is that of the n-point rectangle rule on each of the 12 T links. That rule counts
    flux modulo n, so there are n^2 blocks of n^3 states; those too light to matter are dropped.
    `n=None` takes enough points for 12 digits. `cost` gives the count.

    >>> round(plaquette(2, beta=1), 10)
    0.5734810963
    """
    T = check_integer_or_infinity("T", T)

    def mean(beta: float) -> float:
        both = np.array(spectrum(beta, n))
        with np.errstate(under="ignore"):
            total = (Eigenvalues(both) * Eigenvalues(both[:1]) ** (T - 1)).sum()
        return total.mean().item()

    return for_each("beta", beta, mean)


def spectrum(beta: float, n: int | None = None) -> tuple[Array, Array]:
    """The transfer matrix's eigenvalues a_k, as falling fractions of the largest, and numbers b_k.

    The plaquette at any T is sum_k b_k a_k^(T-1) / sum_k a_k^T.

    >>> a, b = spectrum(beta=1)
    >>> a[:6].round(4)
    array([1.    , 0.3128, 0.3128, 0.3128, 0.3128, 0.1187])
    """
    beta = check_real("beta", beta)
    rotor = _rotor(beta, n)
    blocks = _blocks(rotor, beta)
    n = len(rotor)
    shifted = rotor[np.add.outer(np.arange(n), np.arange(n)) % n]
    # V, and V with a cosine put in. A 3D FFT gives the same, but its round-off swamps a tiny beta.
    V, V_cos = (
        (shifted[:, None] * shifted * first) @ shifted
        for first in (rotor, (np.roll(rotor, 1) + np.roll(rotor, -1)) / 2)
    )
    # That cosine is on plaquette 00. The mean over all four has the symmetries of the slice.
    V_cos = V_cos[tuple(_images(np.indices(V.shape).reshape(3, -1), 0, 0, n))].mean(axis=0)
    tables = np.tile(np.reshape([V.ravel(), V_cos], (2, n, n, n)), (2, 2, 2)).reshape(2, -1)
    found = []
    for block in limits.progress(blocks, len(blocks), "Diagonalising", _work(blocks)):
        # The tables cover two periods, so that a difference of places is the place of h - h'.
        place = np.ravel_multi_index(tuple(block.images), (2 * n,) * 3)
        where = place[0, :, None] - place[:, None, :] + n * (4 * n * n + 2 * n + 1)
        root = np.sqrt(block.K)
        A, A_cos = (np.tensordot(SIGNS, t[where], 1) * np.outer(root, root) for t in tables)
        values, vectors = np.linalg.eigh(A)
        observed = np.sum(vectors * (A_cos @ vectors), axis=1)
        found += block.copies * [(values.ravel(), observed.ravel())]
    a, b = np.concatenate(found, axis=1)
    order = np.argsort(-a)
    # Turning suitable links by half a turn changes the sign of every cosine, and so that of beta.
    return a[order] / a.max(), b[order] / a.max() * (-1 if beta < 0 else 1)


def cost(beta: float, n: int | None = None) -> float:
    """The operation count: the cube of its size, for each part of a block that is diagonalised.

    >>> cost(beta=1, n=2)
    1432.0
    """
    beta = check_real("beta", beta)
    return float(sum(8 * len(block.K) ** 3 for block in _blocks(_rotor(beta, n), beta)))


def _rotor(beta: float, n: int | None) -> Array:
    """The eigenvalues lambda_k. Points beyond full precision change nothing, and are not taken."""
    n = min(cosine.points(beta, n), cosine.points(min(abs(beta), 1e6)))
    limits.require(
        f"Listing the states at beta = {beta:.6g}, with n = {n:.6g} points,",
        CHEAPER,
        operations=100.0 * n**5,
        memory=600.0 * n**3,
    )
    return np.abs(cosine.eigenvalues(abs(beta), n))


def _blocks(rotor: Array, beta: float) -> list[_Block]:
    """The states that matter, for one of each set of windings that mirror each other."""
    n = len(rotor)
    step = np.arange(n) - np.arange(n)[:, None]
    blocks: list[_Block] = []
    for wx in range(n // 2 + 1):
        for wy in range(wx + 1):
            # Two links part each pair of neighbouring plaquettes, and a winding runs along one.
            x, y = (rotor[step] * rotor[(step + w) % n] for w in (wx, wy))
            # The axes are h_10, h_01 and h_11, with h_00 = 0.
            K = (y[0, :, None, None] * x[:, None, :]) * (x[0, None, :, None] * y[None, :, :])
            # In a trace, a state meets at best the heaviest one of its block.
            kept = K * K.max() > CUTOFF
            if not kept.any():
                break
            images = _images(np.array(kept.nonzero()), wx, wy, n)
            place = np.ravel_multi_index(tuple(images), K.shape)
            first = place[0] == place.min(axis=0)
            copies = (1 + (wx != wy)) * (1 + (2 * wx % n > 0)) * (1 + (2 * wy % n > 0))
            shared = K[kept] / np.sum(place == place[0], axis=0)
            blocks.append(_Block(copies, images[:, :, first], shared[first]))
            limits.require(
                f"The 2 x 2 x T lattice at beta = {beta:.6g}, counting only its first blocks,",
                CHEAPER,
                _work(blocks),
                memory=500.0 * len(blocks[0].K) ** 2,
            )
    return blocks


def _images(h: Array, wx: int, wy: int, n: int) -> Array:
    """The loops after any of: a step up, a step across, a half turn with the flux reversed."""
    images = h[:, None, :]
    for move in (
        lambda a, b, c: (c - b, -b - wx, a - b - wx),
        lambda a, b, c: (-a - wy, c - a, b - a - wy),
        lambda a, b, c: (-a - wy, -b - wx, -c - wx - wy),
    ):
        images = np.concatenate([images, move(*images)], axis=1)
    return images % n


def _work(blocks: list[_Block]) -> float:
    sizes = [float(len(block.K)) for block in blocks]
    return sum(8 * (4 * limits.PER_MATMUL * m**3 + 150 * m**2) for m in sizes)
