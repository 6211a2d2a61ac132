"""The corner transfer matrix renormalisation group (Baxter; Nishino and Okunishi).

The symmetric matrix A[u, v] is the weight of a link. A *tile* is the four links round a square,
A[u, r] A[r, d] A[d, l] A[l, u]. The black squares of a chessboard contain each link once, so these
tiles make up the lattice. They touch at their sites, in rows that run along the diagonals.

Everything outside one tile is its *environment*, which consists of four corners and four edges::

    C --- E --- C
    |     |u    |
    E -l- # -r- E
    |     |d    |
    C --- E --- C

A corner C[a, b] is a quadrant of tiles. An edge E[u, a, b] is half a row of tiles, and u is the
site at its inner end. The indices u, r, d and l run over the n points of the rule. All the others
run over the m states that the truncation keeps, and m is called the *bond dimension*.

A step adds one layer of tiles, which enlarges the bond dimension to n m, and then truncates it with
an isometry P[l, a, x]. It costs n^2 m^3 + n^3 m^2 operations.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array


@dataclass(frozen=True)
class Environment:
    """The corner C[a, b] and the edge E[u, a, b]. Both are symmetric in a and b.

    Each step rescales them to prevent overflow. It divided the corner by `corner_scale`.
    """

    corner: Array
    edge: Array
    corner_scale: float = 1.0

    @property
    def bond_dimension(self) -> int:
        """The number m of states that are kept."""
        return len(self.corner)

    @property
    def half_plane(self) -> Array:
        """An edge between two corners, as S[u, a, b]: half of the plane."""
        return self.corner @ self.edge @ self.corner


def initial_environment(boundary: Array) -> Environment:
    """No tiles yet, but only the weight boundary[u] of each outermost site."""
    return Environment(corner=np.ones((1, 1)), edge=boundary.reshape(-1, 1, 1))


def enlarge_corner(A: Array, environment: Environment) -> Array:
    """Join a corner, two edges and a tile into the enlarged corner B[r, d, a, b]."""
    C, E = environment.corner, environment.edge
    n, m, _ = E.shape
    B = (E @ C)[:, None] @ E[None, :]  # [u, l, a, b]
    B *= A[:, :, None, None]  # the link u-l
    B = np.tensordot(A, B, 1)  # [r, l, a, b], with the link r-u
    B = (A @ B.reshape(n, n, m * m)).reshape(n, n, m, m)  # [r, d, a, b], with the link d-l
    B *= A[:, :, None, None]  # the link r-d
    return B


def absorb_tile(A: Array, E: Array, P: Array) -> Array:
    """Join a tile to the end of E[u, b, a], and contract each side with P[l, a, x]."""
    X = E[:, None] @ P[None, :]  # [u, l, b, x]
    X *= A[:, :, None, None]  # the link u-l
    X = np.tensordot(A, X, 1)  # [r, l, b, x], with the link r-u
    X = P.mT[:, None] @ X  # [r, l, y, x]
    last_links = A[:, :, None] * A[:, None, :]  # [d, r, l]
    return np.tensordot(last_links, X, 2)  # [d, y, x]


def diagonalise_corner(A: Array, environment: Environment, count: int) -> tuple[Array, Array]:
    """At least `count` leading eigenvalues c[x] of the enlarged corner, and their P[l, a, x].

    They are sorted by decreasing modulus. If the corner has fewer, all of them are returned.
    """
    n, m = len(A), environment.bond_dimension
    B = enlarge_corner(A, environment)  # [r, d, a, b]
    B = B.transpose(0, 2, 1, 3).reshape(n * m, n * m)  # [(r, a), (d, b)]
    if n * m < 3 * count:
        c, P = np.linalg.eigh(B)
    else:
        # Subspace iteration. Corner times edge nearly spans the first m eigenvectors already.
        known = (environment.corner @ environment.edge).reshape(n * m, m)
        random = np.random.default_rng(0).standard_normal((n * m, count - m))
        Q = np.hstack([known, random])
        for _ in range(2):
            Q = np.linalg.qr(B @ Q).Q
        c, rotation = np.linalg.eigh(Q.T @ B @ Q)
        P = Q @ rotation
    order = np.argsort(-np.abs(c))
    return c[order], P[:, order].reshape(n, m, -1)


def truncate(A: Array, environment: Environment, c: Array, P: Array) -> Environment:
    """Complete a step, keeping the given eigenvalues and eigenvectors of the enlarged corner."""
    edge = absorb_tile(A, environment.edge, P)  # [d, x, y]
    return _rescaled(np.diag(c), edge)


def qr_step(A: Array, environment: Environment) -> Environment:
    """Take a step at a fixed bond dimension, without forming the enlarged corner (QR-CTMRG).

    Once the environment has converged, corner times edge spans the same space as the leading
    eigenvectors of the enlarged corner. Its QR decomposition therefore gives the isometry.
    """
    C, E = environment.corner, environment.edge
    n, m, _ = E.shape
    Q, R = np.linalg.qr((C @ E).reshape(n * m, m))
    P = Q.reshape(n, m, m)  # [l, a, x]
    edge = absorb_tile(A, E, P)  # [d, x, y]
    half_truncated = R.T @ edge  # [d, b, y], since the enlarged corner is R times the new edge
    corner = Q.T @ half_truncated.reshape(n * m, m)  # [x, y]
    return _rescaled(corner, edge)


def link_weights(A: Array, environment: Environment) -> Array:
    """The terms of Z, as W[r, d], for each pair of values at the ends of a link of the tile."""
    B = enlarge_corner(A, environment)  # [r, d, a, b]
    bottom = environment.edge @ environment.corner  # [d, c, b]
    other_corners = environment.half_plane[:, None] @ bottom[None, :]  # [r, d, a, b]
    return np.einsum("rdab,rdab->rd", B, other_corners)


def diagonal_weights(A: Array, environment: Environment) -> Array:
    """The terms of Z, as W[l, r], for each pair of values at opposite sites of the tile."""
    E = environment.edge
    two_links = A[:, None, :] * A[None, :, :]  # [l, r, u]
    half = np.tensordot(two_links, environment.half_plane, 1)  # [l, r, a, b], the top or the bottom
    left = E[:, None] @ half  # [l, r, a, b]
    right = half @ E[None, :]  # [l, r, a, b]
    return np.einsum("lrab,lrab->lr", left, right)


def log_z_per_site(environment: Environment, z_with_tile: float, following: Environment) -> float:
    """log Z per site, from squares whose sides have K, K + 1 and K + 2 tiles.

    These are the four corners, the whole environment with its tile, and the four corners after the
    following step. In the second difference of their log Z the boundary cancels, and two tiles
    remain, which have four sites.
    """
    z_small = np.sum((environment.corner @ environment.corner) ** 2)
    z_large = np.sum((following.corner @ following.corner) ** 2)
    growth = following.corner_scale**2 / z_with_tile
    return float(np.log(z_small * z_large * growth**2) / 4)


def row_step(A: Array, environment: Environment, half_plane: Array) -> Array:
    """Apply the transfer matrix of a row of tiles to half_plane[l, a, b], which gives [r, a, b]."""
    return absorb_tile(A, half_plane, environment.edge)


def _rescaled(corner: Array, edge: Array) -> Environment:
    """Make the largest entries 1, and remove the asymmetry that rounding errors cause."""
    corner = (corner + corner.T) / 2
    edge = edge + edge.mT
    corner_scale = np.abs(corner).max()
    return Environment(corner / corner_scale, edge / np.abs(edge).max(), corner_scale)
