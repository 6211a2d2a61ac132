"""Compact U(1) gauge theory on a 2 x 2 x T torus, as a ring of T time slices (lesson 11).

In the flux basis, a state of a slice is an integer flux E without divergence on its 8 links. It is
described by a loop number m_p for each of the 4 plaquettes, with m_00 = 0, and by two winding
numbers. If u_k are the Fourier coefficients of one plaquette's factor, the temporal and the spatial
plaquettes contribute

    K(E) = prod_links u_E     and     V(m - m') = sum_k prod_p u_(m_p - m'_p + k).

V conserves the winding numbers, so the transfer matrix K^(1/2) V K^(1/2) has one block for each
pair of them. Three symmetries of the slice split each block further into eight sectors, which
saves most of the time. The infinite lattice is treated in `columns`.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import limits
from ..arguments import check_integer_or_infinity, check_real, for_each
from ..integration.numerics import Eigenvalues
from . import cosine
from .columns import bulk_plaquette

__all__ = ["bulk_plaquette", "cost", "plaquette", "spectrum"]

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

CUTOFF = 1e-15  # A state that contributes less than this to a trace is omitted.
ADVICE = "Use a smaller |beta|, or fewer points n."

# A sector is even or odd under each of the three symmetries. Row s of SECTOR_SIGNS holds the signs
# with which the eight images of a state are combined in sector s.
EVEN_AND_ODD = np.array([[1.0, 1.0], [1.0, -1.0]])
SECTOR_SIGNS = np.kron(EVEN_AND_ODD, np.kron(EVEN_AND_ODD, EVEN_AND_ODD))
SECTORS = len(SECTOR_SIGNS)


@dataclass(frozen=True)
class _Block:
    """The states of one block, with one representative for each orbit of the symmetries.

    Attributes
    ----------
    multiplicity : int
        The number of pairs of winding numbers whose blocks have the same eigenvalues.
    images : ndarray of shape (3, 8, states)
        The three loop numbers of the eight images of each representative, itself first.
    K : ndarray of shape (states,)
        The value of K, divided by the number of images that equal the representative.
    """

    multiplicity: int
    images: Integers
    K: Floats


def plaquette(T: float, beta: ArrayLike, n: int | None = None) -> float | Floats:
    """Return the mean cosine of a spatial plaquette on the periodic 2 x 2 x T lattice.

    Parameters
    ----------
    T : int or math.inf
        The number of time slices.
    beta : float or array_like
        The coupling.
    n : int, optional
        The number of points of the rectangle rule on each of the 12 T links. By default there
        are enough for 12 digits.

    Returns
    -------
    float or ndarray
        The mean plaquette, with the shape of `beta`.

    Notes
    -----
    The rule counts flux modulo n, so there are n^2 blocks of n^3 states, of which the negligible
    ones are omitted. Each block is diagonalised (A3). The operation count, which `cost` returns,
    does not depend on T.

    Examples
    --------
    >>> round(plaquette(2, beta=1), 10)
    0.5734810963
    """
    T = check_integer_or_infinity("T", T)
    values: float | Floats = for_each("beta", beta, partial(_plaquette, T, n=n))
    return values


def spectrum(beta: float, n: int | None = None) -> tuple[Floats, Floats]:
    """Return the transfer matrix's eigenvalues, and the observable in the basis of eigenvectors.

    Parameters
    ----------
    beta : float
        The coupling.
    n : int, optional
        The number of quadrature points for each link, as in `plaquette`.

    Returns
    -------
    eigenvalues : ndarray
        The eigenvalues in decreasing order, divided by the largest.
    observed : ndarray
        The diagonal of A_obs in the same basis and on the same scale. For any T, the mean
        plaquette is ``sum(observed * eigenvalues**(T - 1)) / sum(eigenvalues**T)``.

    Examples
    --------
    >>> eigenvalues, observed = spectrum(beta=1)
    >>> eigenvalues[:6].round(4)
    array([1.    , 0.3128, 0.3128, 0.3128, 0.3128, 0.1187])
    """
    beta = check_real("beta", beta)
    u = _fourier_coefficients(beta, n)
    blocks = _blocks(u, beta)
    V, V_obs = _spatial_factors(u)

    results = []
    for block in limits.progress(blocks, len(blocks), "Diagonalising", _work(blocks)):
        results += block.multiplicity * [_diagonalise(block, V, V_obs)]
    eigenvalues, observed = np.concatenate(results, axis=1)

    order = np.argsort(-eigenvalues)
    largest = eigenvalues.max()
    # Shifting suitable links by half a turn reverses every cosine, which is to reverse beta.
    sign = -1 if beta < 0 else 1
    return eigenvalues[order] / largest, sign * observed[order] / largest


def cost(beta: float, n: int | None = None) -> float:
    """Return the operation count of `plaquette`.

    Parameters
    ----------
    beta : float
        The coupling.
    n : int, optional
        The number of quadrature points for each link, as in `plaquette`.

    Returns
    -------
    float
        The sum of the cubes of the orders of all the matrices that are diagonalised.

    Examples
    --------
    >>> cost(beta=1, n=2)
    1432.0
    """
    beta = check_real("beta", beta)
    blocks = _blocks(_fourier_coefficients(beta, n), beta)
    return float(sum(SECTORS * len(block.K) ** 3 for block in blocks))


def _plaquette(T: float, beta: float, n: int | None) -> float:
    eigenvalues, observed = spectrum(beta, n)
    # The two rows of the first factor give the denominator and the numerator.
    first_factor = Eigenvalues(np.array([eigenvalues, observed]))
    with np.errstate(under="ignore"):
        other_factors = Eigenvalues(eigenvalues[None, :]) ** (T - 1)
        traces = (first_factor * other_factors).sum()
    return float(traces.mean().item())


def _fourier_coefficients(beta: float, n: int | None) -> Floats:
    """Return u_k for |beta|, from no more points than full precision needs."""
    requested = cosine.points(beta, n)
    sufficient = cosine.points(min(abs(beta), 1e6))
    n = min(requested, sufficient)
    limits.require(
        f"Listing the states at beta = {beta:.6g}, with n = {n:.6g} points,",
        ADVICE,
        operations=100.0 * n**5,
        memory=600.0 * n**3,
    )
    return np.abs(cosine.eigenvalues(abs(beta), n))


def _spatial_factors(u: Floats) -> tuple[Floats, Floats]:
    """Return the Fourier coefficients of V, and of V times the mean cosine of its plaquettes.

    Each table covers two periods along each of its three axes, so that it can be indexed by
    m - m' + n without taking a remainder.
    """
    n = len(u)
    shifted = u[np.add.outer(np.arange(n), np.arange(n)) % n]  # shifted[d, k] = u_(d + k)
    two_plaquettes = shifted[:, None] * shifted  # Indices: d_10, d_01, k.
    u_obs = (np.roll(u, 1) + np.roll(u, -1)) / 2
    # A 3D FFT gives the same sums over k, but its rounding error would swamp a tiny beta.
    V = (two_plaquettes * u) @ shifted  # Indices: d_10, d_01, d_11.
    V_obs = (two_plaquettes * u_obs) @ shifted

    # So far the cosine is on plaquette 00. Its mean over all four has the symmetries of the slice.
    all_differences = np.indices(V.shape).reshape(3, -1)
    images = _images(all_differences, wa=0, wb=0, n=n)
    V_obs = V_obs[tuple(images)].mean(axis=0).reshape(V.shape)
    return np.tile(V, (2, 2, 2)), np.tile(V_obs, (2, 2, 2))


def _diagonalise(block: _Block, V: Floats, V_obs: Floats) -> tuple[Floats, Floats]:
    """Return the eigenvalues of all sectors of a block, and psi . A_obs psi for each."""
    # A flat index is linear in the loop numbers, so that of m - m' + n follows by subtraction.
    n = len(V) // 2
    flat_images = np.ravel_multi_index(tuple(block.images), V.shape)  # Indices: image, state.
    flat_offset = np.ravel_multi_index((n, n, n), V.shape)
    differences = flat_images[0, :, None] - flat_images[:, None, :] + flat_offset

    root_K = np.sqrt(block.K)
    roots = np.outer(root_K, root_K)
    # Indices of both arrays: sector, state, state.
    A = np.tensordot(SECTOR_SIGNS, V.ravel()[differences], axes=1) * roots
    A_obs = np.tensordot(SECTOR_SIGNS, V_obs.ravel()[differences], axes=1) * roots

    eigenvalues, eigenvectors = np.linalg.eigh(A)
    observed = np.sum(eigenvectors * (A_obs @ eigenvectors), axis=1)
    return eigenvalues.ravel(), observed.ravel()


def _blocks(u: Floats, beta: float) -> list[_Block]:
    """Return the blocks with 0 <= wb <= wa <= n/2, of which all others are mirror images."""
    blocks = []
    for wa in range(len(u) // 2 + 1):
        for wb in range(wa + 1):
            block = _block(u, wa, wb)
            if block is None:
                break  # A larger winding number is suppressed even more.
            blocks.append(block)
            limits.require(
                f"The 2 x 2 x T lattice at beta = {beta:.6g}, counting only its first blocks,",
                ADVICE,
                operations=_work(blocks),
                memory=500.0 * len(blocks[0].K) ** 2,
            )
    return blocks


def _block(u: Floats, wa: int, wb: int) -> _Block | None:
    """Return the block with these winding numbers, or None if all its states are negligible."""
    n = len(u)
    K = _temporal_factor(u, wa, wb)
    # In a trace, K of a state is multiplied at best by the largest K of its block.
    kept = K * K.max() > CUTOFF
    if not kept.any():
        return None

    images = _images(np.array(kept.nonzero()), wa, wb, n)
    flat_images = np.ravel_multi_index(tuple(images), K.shape)  # Indices: image, state.
    is_representative = flat_images[0] == flat_images.min(axis=0)
    images_equal_to_state = np.sum(flat_images == flat_images[0], axis=0)
    normalised_K = K[kept] / images_equal_to_state

    # Reversing either winding number, or exchanging the two, gives an equivalent block.
    multiplicity = 1 if wa == wb else 2
    for winding in (wa, wb):
        if winding != -winding % n:
            multiplicity *= 2
    return _Block(multiplicity, images[:, :, is_representative], normalised_K[is_representative])


def _temporal_factor(u: Floats, wa: int, wb: int) -> Floats:
    """Return K for every state of a block, with the axes m_10, m_01 and m_11."""
    n = len(u)
    difference = np.arange(n) - np.arange(n)[:, None]
    # Two links separate each pair of neighbouring plaquettes, and a winding line runs along one.
    a_links = u[difference] * u[(difference + wa) % n]
    b_links = u[difference] * u[(difference + wb) % n]
    around_10 = b_links[0, :, None, None] * a_links[:, None, :]  # From 00 to 10, and 10 to 11.
    around_01 = a_links[0, None, :, None] * b_links[None, :, :]  # From 00 to 01, and 01 to 11.
    return around_10 * around_01


def _images(m: Integers, wa: int, wb: int, n: int) -> Integers:
    """Return the eight images of each column of loop numbers (m_10, m_01, m_11).

    The result has the shape (3, 8, states). Each symmetry doubles the number of images.
    """
    images = m[:, None, :]

    m10, m01, m11 = images
    translated_along_b = (m11 - m01, -m01 - wa, m10 - m01 - wa)
    images = np.concatenate([images, translated_along_b], axis=1)

    m10, m01, m11 = images
    translated_along_a = (-m10 - wb, m11 - m10, m01 - m10 - wb)
    images = np.concatenate([images, translated_along_a], axis=1)

    # A rotation by half a turn, combined with a reversal of all flux.
    m10, m01, m11 = images
    rotated = (-m10 - wb, -m01 - wa, -m11 - wa - wb)
    images = np.concatenate([images, rotated], axis=1)
    return images % n


def _work(blocks: list[_Block]) -> float:
    """Estimate the time to build and diagonalise the blocks, in the units of `limits`."""
    work = 0.0
    for block in blocks:
        states = float(len(block.K))
        work += SECTORS * (4 * limits.PER_MATMUL * states**3 + 150 * states**2)
    return work
