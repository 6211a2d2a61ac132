"""Checks for the exercises of lesson 14, on the infinite plane.

The expected values come from exact solutions and from cylinders, so they do not rely on CTMRG.
"""

from functools import lru_cache, partial

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake
from recint_teach.integration.plane import ctmrg


def _cylinder(A: np.ndarray, width: int) -> tuple[float, np.ndarray]:
    """Return log Z per site and the probability of each value of a site, by the power method."""
    scale = A.max()
    link = A / scale
    sites = np.indices([len(A)] * width, sparse=True)
    ring = np.ones([len(A)] * width)  # the product of the links within one ring
    for i in range(width):
        ring = ring * link[sites[i], sites[i - 1]]

    vector = np.ones_like(ring)
    for _ in range(12):
        previous = vector / vector.max()
        vector = previous
        for _ in range(2):  # two rings at a time, since successive rings may alternate
            vector = ring * vector
            for _ in range(width):
                vector = np.tensordot(vector, link, (0, 0))

    growth = np.sum(previous * ring * vector) / np.sum(previous * ring * previous)
    log_z = np.log(growth) / (2 * width) + 2 * np.log(scale)
    marginal = (vector * ring * vector).reshape(len(A), -1).sum(axis=1)
    return float(log_z), marginal / marginal.sum()


@lru_cache(maxsize=16)
def _covered(z: float) -> float:
    A = np.array([[1, z**0.25], [z**0.25, 0]])
    _, probabilities = _cylinder(A, width=16)
    return float(probabilities[1])


def _magnetisation(beta: float) -> float:
    """Return Yang's spontaneous magnetisation."""
    return float(max(0, 1 - np.sinh(2 * beta) ** -4) ** 0.125)


def _mean_link(beta: float) -> float:
    """Return half the derivative of Onsager's double integral for log Z per site."""
    cosine = np.cos(2 * np.pi * np.arange(128) / 128)
    cosine_sums = cosine[:, None] + cosine
    cosh = np.cosh(2 * beta)
    sinh = np.sinh(2 * beta)
    return float(np.mean(cosh * (2 * sinh - cosine_sums) / (cosh**2 - sinh * cosine_sums)) / 2)


def _log_z(A: np.ndarray) -> float:
    log_z, _ = _cylinder(A, width=12 if len(A) == 2 else 8)
    return log_z


def _log_z_divided_by_area(A: np.ndarray, steps: int) -> float:
    """Return log Z of a finite square with a free boundary, divided by 8 K^2 for K steps."""
    environment = ctmrg.initial_environment(np.ones(len(A)))
    log_corner_scale = 0.0
    log_edge_scale = 0.0
    for _ in range(steps):
        eigenvalues, eigenvectors = ctmrg.diagonalise_corner(A, environment, count=24)
        edge = ctmrg.absorb_tile(A, environment.edge, eigenvectors[:, :, :8])
        corner_scale = abs(eigenvalues[0])
        edge_scale = np.abs(edge).max()
        log_corner_scale += 2 * log_edge_scale + np.log(corner_scale)
        log_edge_scale += np.log(edge_scale)
        environment = ctmrg.Environment(np.diag(eigenvalues[:8] / corner_scale), edge / edge_scale)
    log_z = 4 * log_corner_scale + np.log(np.sum(environment.corner**4))
    return float(log_z / (8 * steps**2))


COVERED = Exercise(
    cases=[{"z": z} for z in (0.2, 0.5, 1)],
    expected=_covered,
    mistakes=[
        Mistake(
            "Each coin has the factor z^4, once for each of its links. Pass z as a site's factor.",
            lambda z: _covered(z**4),
        ),
        Mistake(
            "Each coin has the factor z^2. On the plane a site has four links, not two.",
            lambda z: _covered(z**2),
        ),
        Mistake("The factor z of each coin is missing.", lambda z: _covered(1)),
        Mistake("This is the fraction of empty sites.", lambda z: 1 - _covered(z)),
        Mistake(
            "These coins are independent. A link's factor must be 0 if both sites hold a coin.",
            lambda z: z / (1 + z),
        ),
        Mistake(
            "Two neighbours never both hold a coin. The observable needs only one of the sites.",
            lambda z: 0,
        ),
    ],
    rtol=1e-5,
    uses_package=True,
)

MAGNETISATION = Exercise(
    cases=[{"beta": beta} for beta in (0.6, 0.5, 0.3, 1)],
    expected=_magnetisation,
    mistakes=[
        Mistake(
            "The boundary favours neither spin. The entries of the first edge are factors, not "
            "spins: neither [1, 1] nor [1, -1] forbids the spin -1, which needs the factor 0.",
            lambda beta: 0,
        ),
        Mistake(
            "The boundary is held at -1. In the lesson, +1 is the first of the two values.",
            lambda beta: -_magnetisation(beta),
        ),
        Mistake("This is the mean link. Observe one spin, not the product of two.", _mean_link),
    ],
    rtol=0,
    atol=1e-6,
)

DIVIDED_BY_AREA = (
    "This is log Z of a finite square divided by its area, so the boundary leaves an error of "
    "order 1/K. Take the second difference of log Z over the last three steps."
)

LOG_Z_PER_SITE = Exercise(
    cases=[
        {"A": np.array([[1.2, 0.8], [0.8, 1.0]])},
        {"A": np.array([[0.1, 2.0], [2.0, 0.4]])},
        {"A": np.array([[30.0, 26, 28], [26, 35, 29], [28, 29, 24]])},
    ],
    expected=_log_z,
    mistakes=[
        Mistake("This is log Z per tile. There are two sites per tile.", lambda A: 2 * _log_z(A)),
        Mistake(
            "The second difference corresponds to eight tiles, or sixteen sites. Divide it by 16.",
            lambda A: 16 * _log_z(A),
        ),
        Mistake(
            "This is four times too small. Z contains four corners, each with the same scale.",
            lambda A: _log_z(A) / 4,
        ),
        Mistake(
            "Each new corner contains two edges, so the scale of the edge counts twice.",
            lambda A: _log_z(A) / 2,
        ),
        Mistake(
            "You have rescaled A, and must restore that scale. There are two links per site.",
            lambda A: _log_z(A / A.max()),
        ),
        # The result of this mistake depends on the number of steps. The hint suggests 40.
        Mistake(DIVIDED_BY_AREA, partial(_log_z_divided_by_area, steps=40)),
        Mistake(DIVIDED_BY_AREA, partial(_log_z_divided_by_area, steps=100)),
    ],
    rtol=0,
    atol=1e-6,
)

EXERCISES = {"14.1": COVERED, "14.2": MAGNETISATION, "14.3": LOG_Z_PER_SITE}
