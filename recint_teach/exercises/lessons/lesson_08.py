"""Checks for the exercises of lesson 08, on higher-order couplings."""

import itertools
import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from recint_teach.exercises.spec import Case, Exercise, Function, Mistake, Speed, named, uneven_rule

CENTRAL4 = (1, -8, 0, 8, -1)

# None of these factors is symmetric and some change sign, so that a transpose or an abs is noticed.
POLYNOMIAL = named("(a, b, c) -> 1 + a * b**2 * c**3", lambda a, b, c: 1 + a * b**2 * c**3)
EXPONENTIAL = named("(a, b, c) -> exp(a * (c - b**2))", lambda a, b, c: np.exp(a * (c - b**2)))
SIGNED = named("(a, b, c) -> a * b**2 - 2 * c", lambda a, b, c: a * b**2 - 2 * c)
OSCILLATING = named(
    "(a, b, c) -> cos(9 * (a - b) + 5 * c)", lambda a, b, c: np.cos(9 * (a - b) + 5 * c)
)
CUBIC = named("(a, b, c, d) -> 1 + a * b * d - c", lambda a, b, c, d: 1 + a * b * d - c)
QUADRATIC = named("(a, b, c, d) -> a * d + b - c**2", lambda a, b, c, d: a * d + b - c**2)


def _site_frequencies(k: np.ndarray, direction: int = 1, periodic: bool = True) -> np.ndarray:
    """Add up the contribution of each factor, whereas the solution treats each site in turn."""
    L = len(k)
    frequencies = np.zeros(L, dtype=int)
    for i in range(L):
        for offset, coefficient in enumerate(CENTRAL4):
            if periodic or i + offset < L:
                frequencies[(i + direction * offset) % L] += coefficient * k[i]
    return frequencies


def _residues(frequencies: np.ndarray, z: np.ndarray, n: int) -> np.ndarray:
    blocks = np.split(frequencies, len(frequencies) // 4)
    return np.array([block @ z % n for block in blocks])


def _residues_case(k: list[int], z: list[int], n: int) -> Case:
    return {"k": np.array(k), "z": np.array(z), "n": n}


def _weighted_factor(f: Function, t: np.ndarray, w: np.ndarray) -> np.ndarray:
    """Return f(t_a, t_b, t_c) w_c as an array with the indices a, b and c."""
    return np.asarray(f(t[:, None, None], t[:, None], t) * w)


def _site_by_site(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    """Sum round the ring, keeping the first two sites (p, q) and the latest two (a, b)."""
    factor = _weighted_factor(f, t, w)
    identity = np.eye(len(t))
    partial_sum = np.einsum("pa,qb->pqab", identity, identity)
    for _ in range(L):
        partial_sum = np.einsum("pqab,abc->pqbc", partial_sum, factor)
    return float(np.einsum("pqpq", partial_sum))


def _naive_sum(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    total = 0.0
    for k in itertools.product(range(len(t)), repeat=L):
        total += math.prod(w[k[i]] * f(t[k[i - 2]], t[k[i - 1]], t[k[i]]) for i in range(L))
    return total


def _pairs_without_overlap(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    """Join the pair (a, b) to every pair (c, d), and not only to those with c = b."""
    n = len(t)
    entries = _weighted_factor(f, t, w)[:, :, None, :].repeat(n, axis=2)
    return float(np.trace(np.linalg.matrix_power(entries.reshape(n * n, n * n), L)))


def _real_parts_of_eigenvalues(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    n = len(t)
    entries = np.einsum("abc,bd->abdc", _weighted_factor(f, t, w), np.eye(n))
    eigenvalues = np.linalg.eigvals(entries.reshape(n * n, n * n))
    return float(np.sum(eigenvalues.real**L))


def _blocks_case(factors: list[Function], n: int, r: int) -> Case:
    """Return a case whose rule is not a grid and has unequal weights."""
    points = np.outer(np.arange(1, n + 1), [1, 3, 5][:r]) % 7 / 7
    return {"factors": factors, "t": points, "w": uneven_rule(n)["w"]}


def _block_matrices(factors: Sequence[Function], t: np.ndarray, w: np.ndarray) -> list[np.ndarray]:
    """Return M_b W for each block, computed entry by entry."""
    n, r = t.shape
    matrices = []
    for start in range(0, len(factors), r):
        matrix = np.empty((n, n))
        for p, q in np.ndindex(n, n):
            sites = [*t[p], *t[q]]
            values = [factors[start + j](*sites[j : j + r + 1]) for j in range(r)]
            matrix[p, q] = math.prod(values) * w[q]
        matrices.append(matrix)
    return matrices


def _trace_of_product(matrices: Sequence[np.ndarray]) -> float:
    return float(np.trace(reduce(np.matmul, matrices)))


def _ring_in_blocks(factors: Sequence[Function], t: np.ndarray, w: np.ndarray) -> float:
    return _trace_of_product(_block_matrices(factors, t, w))


def _first_block_repeated(factors: Sequence[Function], t: np.ndarray, w: np.ndarray) -> float:
    matrices = _block_matrices(factors, t, w)
    return _trace_of_product([matrices[0]] * len(matrices))


def _naive_sum_over_blocks(factors: Sequence[Function], t: np.ndarray, w: np.ndarray) -> float:
    matrices = _block_matrices(factors, t, w)
    total = 0.0
    for k in itertools.product(range(len(t)), repeat=len(matrices)):
        total += math.prod(matrix[k[b - 1], k[b]] for b, matrix in enumerate(matrices))
    return total


RESIDUES = Exercise(
    cases=[
        _residues_case([1, 0, 0, 0, 0, 0, 0, 0], [1, 16, 5, 80], 251),
        _residues_case([0, 0, 1, 0, 0, 0, -1, 2], [1, 16, 5, 80], 251),
        _residues_case([3, -1] * 6, [1, 7, 18, 2], 31),
        _residues_case([1, 0, -2, 0, 0, 1, 1, 0, 0, 3, 0, -1], [1, 7, 18, 2], 31),
    ],
    expected=lambda k, z, n: _residues(_site_frequencies(k), z, n),
    mistakes=[
        Mistake(
            "The shifts are in the wrong direction: h_j needs k_(j-1), which is np.roll(k, 1)[j].",
            lambda k, z, n: _residues(_site_frequencies(k, direction=-1), z, n),
        ),
        Mistake(
            "The sites form a ring, so the last factors also depend on the first sites.",
            lambda k, z, n: _residues(_site_frequencies(k, periodic=False), z, n),
        ),
        Mistake(
            "This is k . z. First compute the site frequencies h from the factor frequencies k.",
            _residues,
        ),
        Mistake(
            "Reduce each h . z modulo n, to a number from 0 to n - 1.",
            lambda k, z, n: _site_frequencies(k).reshape(-1, 4) @ z,
        ),
        Mistake(
            "Keep the sign of h . z: the residue of -1 is n - 1, which is what % returns.",
            lambda k, z, n: np.abs(_site_frequencies(k).reshape(-1, 4) @ z) % n,
        ),
        Mistake(
            "A block consists of four consecutive sites: reshape to (L / 4, 4), not (4, L / 4).",
            lambda k, z, n: z @ _site_frequencies(k).reshape(4, -1) % n,
        ),
    ],
)

SLIDING_RING = Exercise(
    cases=[
        {"f": POLYNOMIAL, "L": 3, **uneven_rule(2)},
        {"f": EXPONENTIAL, "L": 4, **uneven_rule(3)},
        {"f": POLYNOMIAL, "L": 5, **uneven_rule(3)},
        {"f": EXPONENTIAL, "L": 7, **uneven_rule(2)},
        {"f": SIGNED, "L": 5, **uneven_rule(3)},
        {"f": OSCILLATING, "L": 4, **uneven_rule(3)},
    ],
    expected=_site_by_site,
    mistakes=[
        Mistake(
            "The quadrature weights are missing: each matrix adds one new site and its weight.",
            lambda f, L, t, w: _site_by_site(f, L, t, np.ones_like(w)),
        ),
        Mistake(
            "Each quadrature weight is used twice. Pairs overlap, so weight only the new site.",
            lambda f, L, t, w: _site_by_site(f, L, t, w * w),
        ),
        Mistake(
            "Each matrix advances by one site, so the power is L, not L / 2.",
            lambda f, L, t, w: _site_by_site(f, L // 2, t, w),
        ),
        Mistake(
            "Successive pairs have a site in common. The entry is zero unless they agree on it.",
            _pairs_without_overlap,
        ),
        Mistake(
            "M**L raises each entry to the power L. Use np.linalg.matrix_power.",
            lambda f, L, t, w: np.sum((f(t, t, t) * w) ** L),
        ),
        Mistake(
            "A factor may be negative, and so may Q. Do not take the absolute value.",
            lambda f, L, t, w: abs(_site_by_site(f, L, t, w)),
        ),
        Mistake(
            "The eigenvalues may be complex. Take the real part only after the sum.",
            _real_parts_of_eigenvalues,
        ),
    ],
    speed=Speed(
        "This seems to sum all n^L terms. Build one matrix whose indices are pairs of points.",
        slow=_naive_sum,
        cases=[{"f": POLYNOMIAL, "L": L, **uneven_rule(3)} for L in range(5, 26, 2)],
    ),
)

RING_IN_BLOCKS = Exercise(
    cases=[
        _blocks_case([POLYNOMIAL, EXPONENTIAL, SIGNED, POLYNOMIAL], n=2, r=2),
        _blocks_case([SIGNED, POLYNOMIAL, EXPONENTIAL, OSCILLATING, POLYNOMIAL, SIGNED], n=3, r=2),
        _blocks_case([CUBIC, QUADRATIC, CUBIC, QUADRATIC, QUADRATIC, CUBIC], n=4, r=3),
    ],
    expected=_ring_in_blocks,
    mistakes=[
        Mistake(
            "The quadrature weights are missing: multiply the matrix of each block by W.",
            lambda factors, t, w: _ring_in_blocks(factors, t, np.ones_like(w)),
        ),
        Mistake(
            "Each block has one quadrature weight, not one for each of its r factors.",
            lambda factors, t, w: _ring_in_blocks(factors, t, w ** t.shape[1]),
        ),
        Mistake(
            "The blocks have different factors: block b starts with factors[r * b].",
            _first_block_repeated,
        ),
        Mistake(
            "The matrices are multiplied in reverse order. Put each new matrix on the right.",
            lambda factors, t, w: _trace_of_product(_block_matrices(factors, t, w)[::-1]),
        ),
        Mistake(
            "The operator * multiplies entry by entry. Join the blocks with the matrix product @.",
            lambda factors, t, w: np.trace(np.prod(_block_matrices(factors, t, w), axis=0)),
        ),
        Mistake(
            "The last block is joined to the first, so take the trace, not the sum of all entries.",
            lambda factors, t, w: reduce(np.matmul, _block_matrices(factors, t, w)).sum(),
        ),
    ],
    speed=Speed(
        "This seems to sum over all the paths. Multiply one n x n matrix for each block.",
        slow=_naive_sum_over_blocks,
        cases=[
            _blocks_case([POLYNOMIAL, EXPONENTIAL] * blocks, n=3, r=2) for blocks in range(4, 21)
        ],
    ),
)

EXERCISES = {"08.1": RESIDUES, "08.3": SLIDING_RING, "08.4": RING_IN_BLOCKS}
