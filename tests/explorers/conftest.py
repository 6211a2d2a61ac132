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
    linear,
    logarithmic,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.picture import Picture


@pytest.fixture
def drawn():
    """drawn(explorer, panel, label) is the x and y in the artist that draws a layer."""

    def data(explorer, panel, label, role="data"):
        picture = Picture(explorer.definition)
        picture.show(explorer.scene, explorer.times)
        layers = explorer.definition.panels[panel].layers
        (layer,) = (layer for layer in layers if layer.label == label)
        x, y = np.asarray(picture.artists[layer][role].get_xydata()).T
        return x[~np.isnan(y)], y[~np.isnan(y)]

    return data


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
                logarithmic("L", "sites L", 1, 1e9, whole=True),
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
