"""A factor on every link of the endless square lattice.

The weight is prod_sites site(u) prod_links f(u, v), where f is real and f(u, v) = f(v, u). Unlike
the ring's methods, this one truncates: of the corner transfer matrix it keeps at most `keep`
states, and `None` means as many as matter, up to 64. A PrecisionWarning tells when the error that
comes of this, or of stopping, may exceed 1e-10. The rule's own error is not included: vary n.

A step costs about n^2 keep^3 + n^3 keep^2, and the steps grow with the correlation length.
"""

import math
import reprlib

import numpy as np

from ... import limits, precision_warnings
from ...arguments import check_integer
from ..factors import Factor, evaluate, matrix
from ..numerics.diagnostics import accepts_arguments
from ..numerics.floats import Array
from ..rules import Rule
from .ctmrg import FIRST_STEPS, Estimate, estimates, settle, step_work

__all__ = ["expectation", "log_z"]

TOLERANCE = 1e-10


def expectation(
    observable: Factor, f: Factor, rule: Rule, site: Factor | None = None, keep: int | None = None
) -> float:
    """The mean of observable(u, v) on one link, to 1e-10 of the mean of its size.

    Where a symmetry makes several phases equally likely, this is their average, with a warning if
    the observable tells them apart. The Ising model's neighbours agree to this extent:

    >>> spins = Rule([1, -1], [1, 1])
    >>> round(expectation(lambda u, v: u * v, lambda u, v: np.exp(0.4 * u * v), spins), 10)
    0.5530396019
    """
    _function("observable", observable)
    return _solve(observable, f, rule, site, keep).value


def log_z(f: Factor, rule: Rule, site: Factor | None = None, keep: int | None = None) -> float:
    """The limit of log Z divided by the number of sites, to within 1e-10.

    Here Z counts the ways to put coins on the sites so that no two are neighbours:

    >>> round(math.exp(log_z(lambda u, v: 1 - u * v, Rule([0, 1], [1, 1]))), 10)
    1.5030480825
    """
    return _solve(lambda u, v: 1, f, rule, site, keep).log_z


def needs(n: int, keep: int | None = None) -> tuple[float, float]:
    """The operations of the first steps, and the bytes of memory, as `limits` counts them."""
    m = min(_most(n, keep), 10**50)
    return FIRST_STEPS * step_work(n, m), 48.0 * (n * m) ** 2 + 16.0 * n**3


def boundaries(A: Array) -> list[Array]:
    """Weights for the outermost sites: an even one, and one for each of up to three likely phases.

    A boundary can hold the corners in a phase that is not the plane's, for the states of the right
    one are dropped before they can take over. Phases are far cheaper to find on a tree, where a
    branch of weight m and three like it grow into one of weight A m^3 (Bethe's approximation).
    """
    m = before = np.eye(len(A))  # a column for each value that the leaves can have
    size = np.ones(len(A))
    for _ in range(min(3000, 2 + 10**10 // len(A) ** 3)):
        earlier, before, m = before, m, np.abs(A) @ m**3
        top = m.max(axis=0)
        last_size, size = size, top * np.linalg.norm(m / top, 4, axis=0)
        m = m / size
        if np.ptp(m, axis=1).max() < 1e-6:  # the leaves are forgotten: there is one phase
            return [np.ones(len(A))]
        if np.abs(m - earlier).max() < 1e-10:
            break
    log_z = np.log(size) + np.log(last_size)  # a phase may alternate, like a chessboard
    _, distinct = np.unique(-log_z.round(12), return_index=True)
    likely = [p for p in distinct[:3] if log_z[p] > log_z.max() - 2]
    return [np.ones(len(A)), *(m[:, p] + before[:, p] for p in likely)]


def _solve(
    observable: Factor, f: Factor, rule: Rule, site: Factor | None, keep: int | None
) -> Estimate:
    keep = None if keep is None else check_integer("keep", keep)
    _check_size(rule, keep)
    A, log_scale = _link_matrix(f, rule, site)
    live = np.ix_(A.any(axis=0), A.any(axis=0))
    observed = np.where(A != 0, _real("observable", matrix(observable, rule)), 0)[live]
    runs = [
        settle(estimates(A[live], observed, boundary, _most(rule.n, keep), thrifty=keep is None))
        for boundary in boundaries(A[live])
    ]
    best = _choose(runs)
    if best.too_rare:
        error = max(best.error, TOLERANCE) * best.scale
        precision_warnings.warn(
            "The observable is nearly always negligible beside its largest value, so its mean may "
            f"have no correct digit.\nTrust it only to within {error:.0e}."
        )
    return best._replace(value=float(best.value), log_z=best.log_z + 2 * log_scale)


def _choose(runs: list[Estimate]) -> Estimate:
    """The best run in the phase of largest Z, with a warning if there is cause to doubt it."""

    def beats(one: Estimate, other: Estimate) -> bool:
        return one.log_z - other.log_z > one.log_z_error + other.log_z_error + TOLERANCE / 10

    def differ(one: Estimate, other: Estimate) -> bool:
        slack = (one.error + TOLERANCE) * one.scale + other.error * other.scale
        return abs(one.value - other.value) > slack or beats(one, other)

    settled = [run for run in runs if run.drift <= max(TOLERANCE, run.truncation)] or runs
    leaders = [run for run in settled if not any(beats(other, run) for other in settled)]
    best, worst = min(leaders, key=lambda run: run.error), max(leaders, key=lambda run: run.error)
    size = f"{10.0 ** math.ceil(math.log10(min(worst.error + TOLERANCE, 1))):.0e}"
    if worst.error > TOLERANCE and worst.drift > worst.truncation:
        precision_warnings.warn(
            f"The corners were still changing when the work ran out: the error may reach {size}.\n"
            "This happens near a critical point. To allow more steps, call "
            "recint_teach.set_limits(operations=...)."
        )
    elif worst.error > TOLERANCE:
        precision_warnings.warn(
            f"The states that were dropped still matter: the error may reach {size}.\n"
            "Try a larger keep. At a critical point no number of states is enough."
        )
    if any(differ(run, best) for run in runs if not beats(best, run)):
        precision_warnings.warn(
            "The plane has phases that are equally likely, as far as can be told, so the result "
            "depends on its boundary.\nTo choose one, give a site weight that favours it slightly."
        )
        return leaders[0]  # from the even boundary, if that is among them
    return best


def _most(n: int, keep: int | None) -> int:
    return min(64, max(4, 1600 // n)) if keep is None else keep


def _check_size(rule: Rule, keep: int | None) -> None:
    if not isinstance(rule, Rule):
        got = reprlib.repr(rule)
        raise TypeError(f"rule must be a Rule, such as rules.rectangle(16); got {got}.")
    limits.require(
        f"The plane with n = {rule.n} points and {_most(rule.n, keep):.6g} states",
        "Use fewer points, or a smaller keep: a step costs n^2 keep^3 + n^3 keep^2.",
        *needs(rule.n, keep),
    )


def _link_matrix(f: Factor, rule: Rule, site: Factor | None) -> tuple[Array, float]:
    """A = w^(1/4) M w^(1/4) divided by its largest entry, and the logarithm of that entry."""
    _function("f", f)
    weights = {"The rule's weights": rule.weights}
    if site is not None:
        if not callable(site) or not accepts_arguments(site, 1):
            raise TypeError("site must be a function of one site, such as lambda u: np.exp(u).")
        weights["The site weight"] = _real("site", evaluate(site, (rule.points,), (rule.n,)))
    for name, w in weights.items():
        if w.min() < 0:
            raise ValueError(
                f"{name} must not be negative, since each of a site's four links takes a fourth "
                f"root; got {w.min():.3g}. Use positive weights, as rules.gauss_legendre has."
            )
    M = _real("f", matrix(f, rule))
    with np.errstate(divide="ignore"):  # logarithms, since the parts may differ wildly in size
        quarter = sum(np.log(w) for w in weights.values()) / 4
        logs = np.log(np.abs(M)) + np.add.outer(quarter, quarter)
    if logs.max() == -np.inf:
        raise ValueError("The weight is 0 at every point of the rule, so Z = 0.")
    A = np.sign(M) * np.exp(logs - logs.max())
    for values in (M, *weights.values()):
        grain = math.ulp(0) / np.where(values == 0, 1, np.abs(values))  # large where it underflowed
        if np.abs(A * grain).max() > 1e-12:
            raise ValueError(
                "A weight underflows at points where it matters. Subtract the exponent's largest "
                "value, or move the site weight into f, a quarter of its exponent for each end."
            )
    excess = np.abs(A - A.T) - 1e-11 * np.abs(A)
    if excess.max() > 1e-14:
        p, q = np.unravel_index(excess.argmax(), A.shape)
        raise ValueError(
            f"On the plane f must be symmetric, but f(u, v) = {M[p, q]:.12g} and f(v, u) = "
            f"{M[q, p]:.12g} at u = {rule.points[p]}, v = {rule.points[q]}.\nPass a weight that "
            "belongs to one site as site=. Links with a direction are beyond this method."
        )
    return (A + A.T) / 2, float(logs.max())


def _function(name: str, f: Factor) -> None:
    if not callable(f) or not accepts_arguments(f, 2):
        raise TypeError(
            f"{name} must be one function of two sites, the same on every link, even if it uses "
            f"only one of them, as lambda u, v: u does; got {reprlib.repr(f)}."
        )


def _real(name: str, values: Array) -> Array:
    if np.iscomplexobj(values) and values.imag.any():
        cure = (
            "Take its real and imaginary parts in two calls."
            if name == "observable"
            else "A complex weight is beyond this method: try a change of variables."
        )
        raise ValueError(f"On the plane {name} must be real, but it gave complex values. {cure}")
    return values.real
