import base64
import io

import matplotlib
import numpy as np
import pytest
from PIL import Image

from recint_teach import plots
from recint_teach.plots.style import STYLES


def picture():
    fig, ax = plots.figure("A cosine.")
    x = np.linspace(0, 7, 200)
    ax.plot(x, np.cos(x), **plots.line("fft"), label="cos")
    ax.set(xlabel="x", title="A title")
    ax.legend()
    return fig.bundle()


def test_a_figure_is_white_sharp_small_and_described():
    data, metadata = picture()
    image = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    assert image.getpixel((0, 0)) == (255, 255, 255)
    assert metadata["image/png"] == {"width": image.width // 2, "alt": "A cosine."}
    assert len(data["image/png"]) < 60_000
    assert data["text/plain"] == "<Figure: A cosine.>"


def test_the_users_settings_are_left_alone():
    with matplotlib.rc_context({"axes.spines.top": True, "savefig.dpi": 33}):
        settings = dict(matplotlib.rcParams.copy())
        picture()
        assert dict(matplotlib.rcParams.copy()) == settings


@pytest.mark.parametrize(
    "family",
    [
        "naive chain power eig fft",
        "naive stage1 stage2 stage3",
        "lattice tensor random",
        "first second third fourth",
    ],
)
def test_methods_that_share_a_plot_differ_in_line_style_too(family):
    assert len({plots.line(name)["linestyle"] for name in family.split()}) == len(family.split())


def test_each_method_has_its_own_colour():
    assert len({plots.colour(name) for name in STYLES}) == len(STYLES)


def test_mistakes_are_explained():
    with pytest.raises(ValueError, match="one of naive, chain, .*; got 'FFT'"):
        plots.line("FFT")
    with pytest.raises(TypeError, match="alt must be a sentence"):
        plots.figure(1, 2)
