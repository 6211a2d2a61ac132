"""The abelian Higgs model with a theta term, on the infinite 2D lattice.

In unitary gauge each link angle a has the weight exp(kappa cos a). Each plaquette angle p has the
Villain weight, which is complex:

    sum_m exp(-beta (p + 2 pi m)^2 / 2 + i theta (p + 2 pi m) / 2 pi).

We expand each plaquette's weight in Fourier modes k, and integrate over the links. This gives the
*dual* model, with an integer flux k on each plaquette. Its weight is positive:

    exp(-(k - theta / 2 pi)^2 / 2 beta) for each flux,   I_(k - k')(kappa) for each neighbour k'.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arguments import check_real, check_real_array
from ..integration import plane, rules
from ..integration.numerics import Array
from . import cosine

NEGLIGIBLE_PROBABILITY = 1e-12  # of the outermost fluxes that are included
NEGLIGIBLE_BESSEL = 1e-9  # I_k / I_0; the probability of such a link is below its square
SMALL_KAPPA = 1e-6  # below this the mean link is kappa / 2, to twelve digits


def electric_field(
    beta: ArrayLike, kappa: ArrayLike, theta: ArrayLike, keep: int | None = None
) -> float | Array:
    """Compute the mean electric field, ``<theta / 2 pi - k>``.

    Parameters
    ----------
    beta : float or array_like
        The gauge coupling of the Villain action. It must not be negative.
    kappa : float or array_like
        The coupling of the charged field (the hopping parameter). It must not be negative.
    theta : float or array_like
        The theta angle, which may be any real number.
    keep : int, optional
        The largest bond dimension, as for `plane.expectation`.

    Returns
    -------
    float or ndarray
        The field, with an absolute error below 1e-10. Array arguments are broadcast together.

    Warns
    -----
    PrecisionWarning
        If the error may be larger, as near the critical point at theta = pi.

    Notes
    -----
    At small kappa the field jumps at each odd multiple of pi, where two phases coexist. The result
    there is the limit from smaller |theta|: the field is positive at pi, and negative at -pi.

    Examples
    --------
    >>> round(electric_field(beta=1, kappa=0.5, theta=1.5), 10)
    0.237344584
    >>> electric_field(beta=1, kappa=0, theta=[-np.pi, 0, np.pi / 2, np.pi])
    array([-0.5 ,  0.  ,  0.25,  0.5 ])
    """
    return _for_each_model(_electric_field, beta, kappa, theta, keep)


def link(
    beta: ArrayLike, kappa: ArrayLike, theta: ArrayLike, keep: int | None = None
) -> float | Array:
    """Compute the mean cosine of a link angle, in unitary gauge.

    In the dual model this is the mean of ``I_d'(kappa) / I_d(kappa)``, where d is the
    difference of the two fluxes beside the link.

    Parameters
    ----------
    beta, kappa, theta, keep
        As for `electric_field`.

    Returns
    -------
    float or ndarray
        The mean cosine, with a relative error below 1e-10. It is the same in both of the phases
        that coexist at theta = pi.

    Warns
    -----
    PrecisionWarning
        If the error may be larger.

    Examples
    --------
    >>> round(link(beta=1, kappa=0.5, theta=1.5), 10)
    0.2606519553
    """
    return _for_each_model(_link, beta, kappa, theta, keep)


def contract(
    beta: float, kappa: float, theta: float, keep: int | None = None, max_steps: int | None = None
) -> plane.Estimate:
    """Compute the electric field by a single run of CTMRG, and report its cost and error.

    Parameters
    ----------
    beta, kappa, theta : float
        As for `electric_field`.
    keep, max_steps : int, optional
        As for `plane.contract`.

    Returns
    -------
    plane.Estimate
        Its `value` is the electric field. No warning is issued about its `error`.

    Examples
    --------
    >>> run = contract(beta=1, kappa=0.5, theta=1.5, keep=3)
    >>> round(run.value, 5), run.bond_dimension
    (0.23734, 3)
    """
    dual = _dual_model(beta, kappa, theta)
    rule = _flux_rule(dual)
    return plane.contract(
        dual.electric_field, dual.link_weight, rule, dual.site_weight, keep, _zero_flux, max_steps
    )


@dataclass(frozen=True, kw_only=True)
class _DualModel:
    """The weights and observables of the dual model, as functions of the fluxes k and m."""

    beta: float
    kappa: float
    offset: float  # theta / 2 pi, shifted by an integer into [-1/2, 1/2]
    bessel: Array = field(compare=False)  # I_d(kappa) / I_0(kappa) for d = 0, 1, 2, ...

    def site_weight(self, k: Array) -> Array:
        """exp(-(k - offset)^2 / 2 beta) over its value at k = 0, which has a limit at beta = 0."""
        return np.exp(-k * (k - 2 * self.offset) / (2 * max(self.beta, 1e-300)))

    def link_weight(self, k: Array, m: Array) -> Array:
        """I_(k - m)(kappa) / I_0(kappa), with negligible values set to zero."""
        values = self._bessel(k - m)
        return np.where(values > NEGLIGIBLE_BESSEL, values, 0.0)

    def electric_field(self, k: Array, m: Array) -> Array:
        """theta / 2 pi - k, as an observable on a link."""
        return self.offset - k

    def link_cosine(self, k: Array, m: Array) -> Array:
        """I_d'(kappa) / I_d(kappa) at d = k - m, whose mean is that of the link's cosine."""
        derivative = (self._bessel(k - m - 1) + self._bessel(k - m + 1)) / 2
        return derivative / np.maximum(self._bessel(k - m), NEGLIGIBLE_BESSEL)

    def _bessel(self, k: Array) -> Array:
        return self.bessel.take(np.abs(k).astype(int), mode="clip")


def _dual_model(beta: float, kappa: float, theta: float) -> _DualModel:
    """Check the parameters, and return the dual model that they define."""
    beta = _check_coupling("beta", beta)
    kappa = _check_coupling("kappa", kappa)
    theta = check_real("theta", theta)

    offset = math.atan2(math.sin(theta), math.cos(theta)) / (2 * math.pi)  # exact for any theta
    # A float is only close to an odd multiple of pi, and its rounding must not choose the phase.
    if 0.5 - abs(offset) <= min(math.ulp(theta), 1e-12) / 2:
        offset = math.copysign(0.5, theta)

    # The Bessel functions are the Fourier coefficients of exp(kappa cos a).
    limits.require(
        f"The link weight at kappa = {kappa:.6g}", "Use a smaller kappa.", memory=4e3 * kappa**0.5
    )
    n = cosine.points(kappa)
    bessel = cosine.eigenvalues(kappa, 2 * n)[:n]
    return _DualModel(beta=beta, kappa=kappa, offset=offset, bessel=bessel)


@functools.lru_cache
def _flux_rule(dual: _DualModel) -> rules.Rule:
    """The fluxes that matter: the range is widened until a rough run finds its ends negligible."""
    # With its four neighbours fixed, a flux has a variance of about 1 / (1 / beta + 4 / kappa).
    variance = min(dual.beta, dual.kappa / 4) / 2
    radius = 2 + int(5 * math.sqrt(variance))
    while True:
        fluxes = np.arange(math.ceil(dual.offset - radius), math.floor(dual.offset + radius) + 1)
        limits.require(
            f"The Higgs model at beta = {dual.beta:.6g} and kappa = {dual.kappa:.6g}",
            "Use a smaller beta or kappa: if both are large, the flux takes very many values.",
            *plane.operations_and_memory(len(fluxes)),
        )
        rule = rules.Rule(fluxes, np.ones(len(fluxes)))
        outermost = plane.contract(
            lambda k, m, ends=fluxes[[0, -1]]: np.isin(k, ends),
            dual.link_weight,
            rule,
            dual.site_weight,
            keep=5,
            boundary=_zero_flux,
            max_steps=12,
        )
        if outermost.value < NEGLIGIBLE_PROBABILITY:
            return rule
        radius += 1 + radius // 8


def _zero_flux(k: Array) -> Array:
    """The boundary that selects the phase of smallest field energy, since |offset| <= 1/2."""
    return k == 0


def _electric_field(dual: _DualModel, keep: int | None) -> float:
    rule = _flux_rule(dual)
    return plane.expectation(
        dual.electric_field, dual.link_weight, rule, dual.site_weight, keep, _zero_flux
    )


def _link(dual: _DualModel, keep: int | None) -> float:
    if dual.kappa < SMALL_KAPPA:
        return dual.kappa / 2
    rule = _flux_rule(dual)
    return plane.expectation(
        dual.link_cosine, dual.link_weight, rule, dual.site_weight, keep, _zero_flux
    )


def _for_each_model(
    compute: Callable[[_DualModel, int | None], float],
    beta: ArrayLike,
    kappa: ArrayLike,
    theta: ArrayLike,
    keep: int | None,
) -> float | Array:
    """Broadcast the parameters, and apply `compute` to the dual model of each combination."""
    parameters = np.broadcast(
        check_real_array("beta", beta),
        check_real_array("kappa", kappa),
        check_real_array("theta", theta),
    )
    models = [_dual_model(*entry) for entry in parameters]
    values = [compute(dual, keep) for dual in models]
    return np.reshape(values, parameters.shape) if parameters.shape else values[0]


def _check_coupling(name: str, value: float) -> float:
    value = check_real(name, value)
    if value < 0:
        raise ValueError(
            f"{name} must not be negative, or the dual model has no positive weight; got {value}."
        )
    return value
