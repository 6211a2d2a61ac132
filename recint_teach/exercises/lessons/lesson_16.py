"""Checks for the exercises of lesson 16, on the abelian Higgs model."""

from functools import partial

import numpy as np

from recint_teach import plane, rules
from recint_teach.exercises.spec import Exercise, Function, Mistake
from recint_teach.models import cosine, higgs


def _bessel(k: np.ndarray, kappa: float) -> np.ndarray:
    """Return I_k(kappa) / I_0(kappa) for integers k of modulus up to 64."""
    return cosine.eigenvalues(kappa, 128)[np.abs(k).astype(int)]


def _dual_mean(
    observable: Function, link: Function, beta: float, theta: float, radius: int
) -> float:
    """Return an expectation in a dual model whose link factor depends on the flux difference."""
    fluxes = np.arange(-radius, radius + 1)
    result = plane.contract(
        observable,
        lambda k, other: link(k - other),
        rules.Rule(fluxes, np.ones(len(fluxes))),
        site=lambda k: np.exp(-((k - theta / (2 * np.pi)) ** 2) / (2 * beta)),
        keep=12,
        boundary=lambda k: k == 0,
        max_steps=60,
    )
    return result.value


def _link_without_division(beta: float, kappa: float, theta: float) -> float:
    """Use the new factor of the link as the observable, instead of its ratio to the old one."""
    scale = np.i0(kappa)

    def observable(k: np.ndarray, other: np.ndarray) -> np.ndarray:
        return scale * (_bessel(k - other - 1, kappa) + _bessel(k - other + 1, kappa)) / 2

    return _dual_mean(observable, partial(_bessel, kappa=kappa), beta, theta, radius=4)


def _field_with_charge(beta: float, kappa: float, theta: float, q: int) -> float:
    """Substitute k = q j, which gives the model of charge 1 with rescaled parameters."""
    return q * float(higgs.electric_field(beta / q**2, kappa, theta / q))


def _field_with_multiplied_order(beta: float, kappa: float, theta: float, q: int) -> float:
    return _dual_mean(
        lambda k, other: theta / (2 * np.pi) - k,
        lambda difference: _bessel(q * difference, kappa),
        beta,
        theta,
        radius=5,
    )


MEAN_LINK = Exercise(
    cases=[
        {"beta": 1, "kappa": 0.5, "theta": 1.5},
        {"beta": 0.5, "kappa": 1.5, "theta": -2},
        {"beta": 2, "kappa": 0.7, "theta": 2.8},
    ],
    expected=higgs.link,
    mistakes=[
        Mistake(
            "This is I_1 / I_0, the result for equal fluxes. The observable must depend on the "
            "difference of the two fluxes.",
            lambda beta, kappa, theta: float(_bessel(np.array(1), kappa)),
        ),
        Mistake(
            "The observable multiplies the usual factor of the link, so divide it by that factor.",
            _link_without_division,
        ),
        Mistake(
            "The cosine is half the sum of two Fourier modes, so divide by 2.",
            lambda beta, kappa, theta: 2 * higgs.link(beta, kappa, theta),
        ),
        Mistake(
            "This is the value at theta = 0. The factor of each flux depends on theta.",
            lambda beta, kappa, theta: higgs.link(beta, kappa, 0),
        ),
        Mistake(
            "This is the cosine of a flux difference, which is an integer number of turns. "
            "Insert the cosine of the link variable into the integral (16.7) instead.",
            lambda beta, kappa, theta: 1.0,
        ),
    ],
    rtol=1e-5,
    uses_package=True,
)

FIELD_WITH_CHARGE = Exercise(
    cases=[
        {"beta": 2, "kappa": 1.2, "theta": 2, "q": 2},
        {"beta": 1, "kappa": 0.5, "theta": 1.5, "q": 1},
        {"beta": 4, "kappa": 1.5, "theta": -2.5, "q": 3},
    ],
    expected=_field_with_charge,
    mistakes=[
        Mistake(
            "This is the field for charge 1. Neighbouring fluxes must differ by a multiple of q.",
            lambda beta, kappa, theta, q: higgs.electric_field(beta, kappa, theta),
        ),
        Mistake(
            "The order of the Bessel function is the flux difference divided by q, not multiplied "
            "by q. The factor is 0 if q does not divide the difference.",
            _field_with_multiplied_order,
        ),
        Mistake(
            "The sign is reversed. By (16.9), the field is theta / 2 pi minus the flux.",
            lambda beta, kappa, theta, q: -_field_with_charge(beta, kappa, theta, q),
        ),
        Mistake(
            "This is the background field alone. Subtract the mean flux, which screens it.",
            lambda beta, kappa, theta, q: theta / (2 * np.pi),
        ),
    ],
    rtol=1e-5,
    uses_package=True,
)

EXERCISES = {"16.1": MEAN_LINK, "16.2": FIELD_WITH_CHARGE}
