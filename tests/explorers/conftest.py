import numpy as np
import pytest
from scipy.special import iv

from recint_teach.explorers.definition import (
    Axis,
    Definition,
    Readout,
    Sweep,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, logarithmic
from recint_teach.explorers.strokes import elements


@pytest.fixture
def drawn():
    """drawn(explorer, panel, label) is the x and y that are drawn for a layer.

    A sweep also has the roles "mark" and "times". `pen` picks one of the four strokes of a element.
    """

    def data(explorer, panel, label, role="data", pen=None):
        (element,) = (
            element
            for element in elements(explorer.definition)
            if (element.panel_index, element.layer.label, element.role) == (panel, label, role)
        )
        strokes = element.strokes(element.data(explorer.scene))
        pen = pen or ("line" if element.kind in ("line", "joined") else "points")
        x, y = strokes[["line", "points", "above", "below"].index(pen)].T
        return x[~np.isnan(y)], y[~np.isnan(y)]

    return data


@pytest.fixture
def ask():
    """ask(widget, commands, next) is the widget's reply to a request from its front end."""

    def reply(widget, commands, following=None):
        following = {"target accuracy": "1e-6"} | (following or {})
        return widget.answer({"view": 0.5, "commands": commands, "next": following})

    return reply


@pytest.fixture
def toy():
    """Makes an explorer whose cost is L n and whose error is 2^-n, unless told otherwise."""

    def make(error=lambda n: 2.0**-n, cost=lambda L, n: L * n, run=None, n=None):
        x = Axis("n", 0, 101)
        errors = Sweep("fft", "error", error)
        definition = Definition(
            title="a toy",
            description="Cost and error of a toy.",
            sliders=[
                logarithmic("L", "sites L", 1, 1e9, integer=True),
                linear("beta", "coupling β", 0, 2, 0.5),
                n or linear("n", "points n", 1, 40),
            ],
            panels=[cost_panel(x, Sweep("fft", "cost", cost, run=run)), error_panel(x, errors)],
            readout=lambda L, n: Readout("Q", 1 + 2.0**-n, 1.0, L * n),
            accuracy=errors,
        )
        return Explorer(definition, L=10, beta=1.0, n=4)

    return make


@pytest.fixture
def aliased():
    """aliased(beta, n) is the n-point rule's eigenvalues: the sums of I_(k+mn) over m."""
    k = np.arange(-400, 401)
    return lambda beta, n: np.bincount(k % n, weights=iv(k, beta))


@pytest.fixture
def aliased_error(aliased):
    """aliased_error(L, beta, n) is the rule's error in the rotor's <cos>, with no matrix or FFT."""

    def mean_cos(L, beta, n):
        terms = aliased(beta, n) / aliased(beta, n)[0]
        return np.sum(np.roll(terms, 1) * terms ** (L - 1)) / np.sum(terms**L)

    return lambda L, beta, n: abs(mean_cos(L, beta, n) / mean_cos(L, beta, 801) - 1)
