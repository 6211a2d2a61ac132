import base64
import gc
import io
import pickle

import matplotlib
import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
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


def test_a_coarser_picture_takes_the_same_room_on_the_page():
    fig, _ = plots.figure("Empty.", size=(5, 3))
    data, metadata = fig.bundle(colours=8, sharpness=1.5)
    image = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
    assert (image.width, metadata["image/png"]["width"]) == (840, 560)
    assert len(image.getcolors()) <= 8


def test_a_shaded_area_keeps_its_colour_among_many():
    fig, ax = plots.figure("A grey band under a rainbow.")
    ax.axhspan(-1, 0, color="#E8E8E8", zorder=3)
    ax.imshow(np.linspace(0, 1, 500)[None], "rainbow", extent=(0, 1, 0, 1), aspect="auto")
    ax.set(ylim=(-1, 1))
    data, _ = fig.bundle()
    image = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    assert image.getpixel((image.width // 2, 3 * image.height // 4)) == (0xE8,) * 3


def test_a_figure_that_was_shown_keeps_no_pixels():
    def large_renderers():
        gc.collect()
        return sum(type(x) is RendererAgg and x.width > 1 for x in gc.get_objects())

    before = large_renderers()
    fig, ax = plots.figure("Empty.")
    ax.set(title="A title", xlabel="$x$")
    fig.bundle()
    assert large_renderers() <= before


def test_the_users_settings_are_left_alone():
    with matplotlib.rc_context({"axes.spines.top": True, "savefig.dpi": 33}):
        settings = dict(matplotlib.rcParams.copy())
        picture()
        assert dict(matplotlib.rcParams.copy()) == settings


THEIRS = [
    "ggplot",
    "dark_background",
    {
        "font.family": "serif",
        "font.size": 17,
        "image.cmap": "gray",
        "image.origin": "lower",
        "legend.frameon": False,
        "lines.linewidth": 5,
        "lines.marker": "x",
        "mathtext.fontset": "cm",
        "savefig.bbox": "tight",
        "savefig.transparent": True,
        "svg.fonttype": "none",
        "text.usetex": True,
        "xtick.major.size": 12,
    },
]


def busy_figure():
    """One of each thing that a cell may add to a figure."""
    fig, (left, right) = plots.figure("Many things.", columns=2)
    left.loglog([1, 10, 100], label=r"$\beta$")
    left.legend().set_title("legend")
    left.annotate("note", (1, 10), (2, 20), arrowprops={"arrowstyle": "->"})
    left.set(title="title", xlabel="x")
    left.yaxis.set_label_text("y")
    left.twinx().bar([1, 2], [2, 3], alpha=0.3)
    fig.colorbar(right.imshow(np.eye(3))).set_label("bar")
    right.inset_axes((0.6, 0.6, 0.3, 0.3), projection="polar").scatter([1], [1])
    fig.suptitle("above")
    return fig


def appearance_of_text(fig):
    fig.bundle()
    texts = [text for text in fig.findobj(Text) if text.get_visible() and text.get_text()]
    return {(to_hex(text.get_color()), text.get_size(), text.get_usetex()) for text in texts}


def test_text_has_the_same_colour_and_size_under_any_style():
    expected = appearance_of_text(busy_figure())
    with matplotlib.style.context(THEIRS):
        fig, svg = busy_figure(), io.StringIO()
        assert appearance_of_text(fig) == expected
        fig.savefig(svg, format="svg")
    assert "<text" not in svg.getvalue()


def test_a_dark_style_leaves_the_background_white_and_reference_lines_visible():
    with matplotlib.style.context("dark_background"):
        fig, ax = plots.figure("Three lines.")
        lines = [*ax.plot([1, 2]), ax.axhline(1), ax.axvline(1)]
        legend = ax.legend(lines, "abc")
    for background in fig.patch, ax.patch, legend.get_frame():
        assert to_hex(background.get_facecolor()) == "#ffffff"
    assert "#ffffff" not in [to_hex(line.get_color()) for line in lines]


def test_the_users_own_figure_keeps_their_style_after_an_error_in_ours():
    with matplotlib.style.context(THEIRS):
        _, ours = plots.figure("Ours.")
        with pytest.raises(ValueError, match="not a valid value for loc"):
            ours.set_title("title", loc="nowhere")
        theirs = Figure().subplots()
        assert [ax.text(0, 0, "a").get_size() for ax in (ours, theirs)] == [10, 17]


def test_a_figure_can_be_pickled():
    _, ax = pickle.loads(pickle.dumps(plots.figure("Empty.")))
    with matplotlib.style.context(THEIRS):
        assert ax.text(0, 0, "a").get_size() == 10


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


@pytest.mark.parametrize("facecolor", ["black", "none"])
def test_a_figure_is_shown_on_white_and_keeps_its_own_colour(facecolor):
    (plain, _), (coloured, _) = plots.figure("Axes."), plots.figure("Axes.")
    coloured.set_facecolor(facecolor)
    own = coloured.get_facecolor()
    assert coloured.bundle() == plain.bundle()
    assert coloured.get_facecolor() == own
