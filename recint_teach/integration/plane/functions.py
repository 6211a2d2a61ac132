"""The public functions of the plane."""

import dataclasses
import math

import numpy as np
from numpy.typing import ArrayLike

from ... import precision_warnings
from ...arguments import check_integer, check_integers
from ..factors import Factor
from ..numerics import Array
from ..rules import Rule
from . import correlations
from .convergence import Estimate, Observable, converge
from .model import build_model, check_keep
from .phases import TOLERANCE, stable_phase, warn_if_inaccurate


def expectation(
    observable: Factor,
    f: Factor,
    rule: Rule,
    site: Factor | None = None,
    keep: int | None = None,
    boundary: Factor | None = None,
) -> float:
    """Compute the mean of ``observable(u, v)`` on one link of the infinite square lattice.

    The weight is the product of ``site(u)`` over all sites and ``f(u, v)`` over all links.

    Parameters
    ----------
    observable : callable
        A real function of the two ends of a link.
    f : callable
        The factor on each link. It must be real, with ``f(u, v) = f(v, u)``.
    rule : Rule
        The points that a site can take, and their weights, which must not be negative.
    site : callable, optional
        A further non-negative weight on each site.
    keep : int, optional
        The largest bond dimension, which is the number of states that the truncation keeps. By
        default it is as large as necessary, up to 64 (less for a rule of more than 25 points).
    boundary : callable, optional
        A non-negative weight on each site of the distant boundary. Where several phases coexist,
        it selects one; elsewhere it has no effect. By default coexisting phases are averaged.

    Returns
    -------
    float
        The mean, with an error below 1e-10 times the mean of the observable's modulus. The error
        of the rule itself is not included: to find it, vary the number of points.

    Warns
    -----
    PrecisionWarning
        If the error may be larger, as near a critical point, or if the result depends on the
        phase and no `boundary` is given.

    Notes
    -----
    With n points and bond dimension m, a step costs n^2 m^3 + n^3 m^2 operations. The number of
    steps is proportional to the correlation length.

    Examples
    --------
    The mean link of the Ising model, and its spontaneous magnetisation in the ordered phase:

    >>> spins = Rule([1, -1], [1, 1])
    >>> round(expectation(lambda u, v: u * v, lambda u, v: np.exp(0.4 * u * v), spins), 10)
    0.5530396019
    >>> ordered = lambda u, v: np.exp(0.5 * u * v)
    >>> round(expectation(lambda u, v: u, ordered, spins, boundary=lambda u: u == 1), 10)
    0.9113193779
    """
    keep = check_keep(keep)
    model = build_model(f, rule, site, keep)
    values = model.link_values("observable", observable)
    estimate = stable_phase(model.A, Observable(values), keep, model.boundary_weights(boundary))
    warn_if_inaccurate(estimate)
    if estimate.is_negligible:
        error = max(estimate.error, TOLERANCE) * estimate.scale
        precision_warnings.warn(
            "The observable is nearly always negligible beside its largest value, so its mean may "
            f"have no correct digit.\nIts absolute error is at most {error:.0e}."
        )
    return estimate.value


def log_z(f: Factor, rule: Rule, site: Factor | None = None, keep: int | None = None) -> float:
    """Compute log Z per site on the infinite square lattice.

    Parameters
    ----------
    f, rule, site, keep
        As for `expectation`.

    Returns
    -------
    float
        The limit of log Z divided by the number of sites, with an absolute error below 1e-10.

    Warns
    -----
    PrecisionWarning
        If the error may be larger.

    Examples
    --------
    For hard squares, Z counts the ways to occupy sites so that no two of them are neighbours:

    >>> round(math.exp(log_z(lambda u, v: 1 - u * v, Rule([0, 1], [1, 1]))), 10)
    1.5030480825
    """
    keep = check_keep(keep)
    model = build_model(f, rule, site, keep)
    estimate = stable_phase(model.A, Observable(np.ones_like(model.A)), keep, boundary=None)
    warn_if_inaccurate(estimate)
    return estimate.log_z + model.log_scale


def correlation(
    a: Factor,
    b: Factor,
    t: ArrayLike,
    f: Factor,
    rule: Rule,
    site: Factor | None = None,
    keep: int | None = None,
    boundary: Factor | None = None,
) -> float | Array:
    """Compute the correlation function ``<a(x[0, 0]) b(x[t, t])>`` along a diagonal of the lattice.

    Parameters
    ----------
    a, b : callable
        Real functions of one site.
    t : int or array_like of int
        The separation along each axis. The two sites are sqrt(2) |t| lattice spacings apart.
    f, rule, site, keep, boundary
        As for `expectation`.

    Returns
    -------
    float or ndarray
        The correlation, with the shape of `t`. The product of the two means is not subtracted.
        The error is below 1e-10 times the mean of |a b| at t = 1, whatever t is, so a correlation
        that has decayed far has fewer correct digits.

    Warns
    -----
    PrecisionWarning
        As for `expectation`.

    Notes
    -----
    A distant correlation needs a larger bond dimension than a mean on one link. After the run of
    CTMRG, each unit of the largest |t| costs about as much as three further steps.

    Examples
    --------
    >>> spin = lambda u: u
    >>> spins = Rule([1, -1], [1, 1])
    >>> correlation(spin, spin, [0, 1, 5], lambda u, v: np.exp(0.4 * u * v), spins).round(8)
    array([1.        , 0.43608073, 0.0904874 ])
    """
    distances = [abs(separation) for separation in check_integers("t", t)]
    keep = check_keep(keep)
    model = build_model(f, rule, site, keep)
    a_values = model.site_values("a", a)
    b_values = model.site_values("b", b)

    observable = correlations.nearest_pair(a_values, b_values)
    estimate = stable_phase(model.A, observable, keep, model.boundary_weights(boundary))
    values, error = correlations.along_diagonal(model.A, estimate, a_values, b_values, distances)
    truncation_error = estimate.truncation_error + error / estimate.scale
    warn_if_inaccurate(dataclasses.replace(estimate, truncation_error=truncation_error))
    return values.reshape(np.shape(t)) if np.ndim(t) else float(values[0])


def contract(
    observable: Factor,
    f: Factor,
    rule: Rule,
    site: Factor | None = None,
    keep: int | None = None,
    boundary: Factor | None = None,
    max_steps: int | None = None,
) -> Estimate:
    """Make a single run of CTMRG, and report its cost and estimated error with the result.

    Use this function to study the method. Unlike `expectation`, it issues no warning about its
    error and does not look for other phases, so that `boundary` can select a metastable one.

    Parameters
    ----------
    observable, f, rule, site, keep, boundary
        As for `expectation`. The default boundary is uniform.
    max_steps : int, optional
        Stop after this many steps, even if the run has not converged.

    Returns
    -------
    Estimate
        With the attributes `value`, `log_z`, `error`, `steps`, `operations`, `bond_dimension` and
        `state_weights`, among others.

    Examples
    --------
    >>> spins = Rule([1, -1], [1, 1])
    >>> run = contract(lambda u, v: u * v, lambda u, v: np.exp(0.4 * u * v), spins, keep=4)
    >>> round(run.value, 4), run.bond_dimension
    (0.553, 4)
    """
    keep = check_keep(keep)
    step_limit = math.inf if max_steps is None else check_integer("max_steps", max_steps)
    model = build_model(f, rule, site, keep)
    values = model.link_values("observable", observable)
    weights = model.boundary_weights(boundary)
    if weights is None:
        weights = np.ones(len(model.A))
    estimate = converge(model.A, Observable(values), weights, keep, step_limit)
    return dataclasses.replace(estimate, log_z=estimate.log_z + model.log_scale)
