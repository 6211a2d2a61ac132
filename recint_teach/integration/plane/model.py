"""Check the functions that define a model on the plane, and evaluate them on the rule."""

import math
import reprlib
from dataclasses import dataclass

import numpy as np

from ... import limits
from ...arguments import check_integer
from ..factors import Factor, evaluate, matrix
from ..numerics import Array
from ..numerics.diagnostics import accepts_arguments
from ..rules import Rule
from .convergence import max_bond_dimension, operations_and_memory


@dataclass(frozen=True, kw_only=True)
class Model:
    """A model as the arrays that CTMRG needs. Points that have no weight are left out of them.

    Attributes
    ----------
    A : ndarray
        The link matrix w(u)^(1/4) f(u, v) w(v)^(1/4), divided by its largest entry. Here w is the
        rule's weight times the site weight, which is shared among the four links of a site.
    log_scale : float
        What that division has taken from log Z per site.
    rule : Rule
        The user's rule.
    used : ndarray of bool
        Which points of the rule have any weight.
    """

    A: Array
    log_scale: float
    rule: Rule
    used: Array

    def link_values(self, name: str, function: Factor) -> Array:
        """A real function of two sites as a matrix, with zeros on the links that cannot occur."""
        _check_link_function(name, function)
        values = _real_observable(name, matrix(function, self.rule))
        return np.where(self.A != 0, values[np.ix_(self.used, self.used)], 0.0)

    def site_values(self, name: str, function: Factor) -> Array:
        """A real function of one site as a vector."""
        return _real_observable(name, _on_sites(name, function, self.rule))[self.used]

    def boundary_weights(self, boundary: Factor | None) -> Array | None:
        """The weights of the boundary sites, divided by the largest."""
        if boundary is None:
            return None
        weights = _real_weight("boundary", _on_sites("boundary", boundary, self.rule))[self.used]
        if weights.min() < 0 or weights.max() == 0:
            raise ValueError(
                "boundary must not be negative, and must be positive at some point of the rule "
                f"that has weight; got values from {weights.min():.3g} to {weights.max():.3g}."
            )
        weights = weights / weights.max()
        if weights @ np.abs(self.A) @ weights < 1e-50:
            raise ValueError(
                "Two boundary sites are neighbours at each corner of the lattice, but the points "
                "that this boundary allows have (almost) no weight as neighbours.\nGive the other "
                "points a small weight too, as in lambda u: 0.01 + (u == 1)."
            )
        return weights


def check_keep(keep: int | None) -> int | None:
    """Return the bond dimension as an integer, or None if it is to be chosen automatically."""
    return None if keep is None else check_integer("keep", keep)


def build_model(f: Factor, rule: Rule, site: Factor | None, keep: int | None) -> Model:
    """Evaluate the weights, after checking that a run at bond dimension `keep` is affordable."""
    if not isinstance(rule, Rule):
        got = reprlib.repr(rule)
        raise TypeError(f"rule must be a Rule, such as rules.rectangle(16); got {got}.")
    limits.require(
        f"The plane with n = {rule.n} points and a bond dimension of "
        f"{max_bond_dimension(rule.n, keep):.6g}",
        "Use fewer points, or a smaller keep: a step costs n^2 keep^3 + n^3 keep^2.",
        *operations_and_memory(rule.n, keep),
    )
    _check_link_function("f", f)
    site_weights = _site_weights(rule, site)
    M = _real_weight("f", matrix(f, rule))

    # Logarithms, because the parts may differ by more than the range of a float.
    with np.errstate(divide="ignore"):
        log_quarter = np.log(site_weights).sum(axis=0) / 4
        log_A = np.log(np.abs(M)) + np.add.outer(log_quarter, log_quarter)
    log_largest = float(log_A.max())
    if log_largest == -math.inf:
        raise ValueError("The weight is 0 at every point of the rule, so Z = 0.")
    A = np.sign(M) * np.exp(log_A - log_largest)

    for values in (M, *site_weights):
        _check_underflow(A, values)
    _check_symmetry(A, M, rule)
    A = (A + A.T) / 2
    used = A.any(axis=0)
    links_per_site = 2
    return Model(
        A=A[np.ix_(used, used)], log_scale=links_per_site * log_largest, rule=rule, used=used
    )


def _site_weights(rule: Rule, site: Factor | None) -> list[Array]:
    """The rule's weights, and the user's site weight if there is one."""
    weights = {"The rule's weights": rule.weights}
    if site is not None:
        weights["The site weight"] = _real_weight("site", _on_sites("site", site, rule))
    for name, values in weights.items():
        if values.min() < 0:
            raise ValueError(
                f"{name} must not be negative, since each of a site's four links takes a fourth "
                f"root; got {values.min():.3g}. Use positive weights, as rules.gauss_legendre has."
            )
    return list(weights.values())


def _check_underflow(A: Array, values: Array) -> None:
    """Refuse `values` that have lost digits to underflow where they still contribute to A."""
    relative_spacing = math.ulp(0) / np.where(values == 0, 1, np.abs(values))
    if np.abs(A * relative_spacing).max() > 1e-12:
        raise ValueError(
            "A weight underflows at points where it matters. Subtract the exponent's largest "
            "value, or move the site weight into f, a quarter of its exponent for each end."
        )


def _check_symmetry(A: Array, M: Array, rule: Rule) -> None:
    asymmetry = np.abs(A - A.T) - 1e-11 * np.abs(A)
    if asymmetry.max() > 1e-14:
        p, q = np.unravel_index(asymmetry.argmax(), A.shape)
        raise ValueError(
            f"On the plane f must be symmetric, but f(u, v) = {M[p, q]:.12g} and f(v, u) = "
            f"{M[q, p]:.12g} at u = {rule.points[p]}, v = {rule.points[q]}.\nPass a weight that "
            "belongs to one site as site=. This method cannot treat links that have a direction."
        )


def _check_link_function(name: str, function: Factor) -> None:
    if not callable(function) or not accepts_arguments(function, 2):
        raise TypeError(
            f"{name} must be one function of two sites, the same on every link, even if it uses "
            f"only one of them, as lambda u, v: u does; got {reprlib.repr(function)}."
        )


def _on_sites(name: str, function: Factor, rule: Rule) -> Array:
    if not callable(function) or not accepts_arguments(function, 1):
        raise TypeError(
            f"{name} must be a function of one site, such as lambda u: np.exp(u); "
            f"got {reprlib.repr(function)}."
        )
    return evaluate(function, (rule.points,), (rule.n,))


def _real_weight(name: str, values: Array) -> Array:
    advice = "This method cannot treat a complex weight: try a change of variables."
    return _real(name, values, advice)


def _real_observable(name: str, values: Array) -> Array:
    return _real(name, values, "Take its real and imaginary parts in two calls.")


def _real(name: str, values: Array, advice: str) -> Array:
    if np.iscomplexobj(values) and values.imag.any():
        raise ValueError(f"On the plane {name} must be real, but it gave complex values. {advice}")
    return values.real
