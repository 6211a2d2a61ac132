"""How quickly each explorer responds to its sliders, compared with ``ipywidgets.interact``.

    python benchmarks/explorers.py [NAME ...] [--kernel-only]

The first table is measured in Python alone: the CPU time to compute and draw one move of each
slider, and the slowest of all combinations of slider ends and a seeded sample, each with the
explorer's caches empty.

The second is measured in JupyterLab with Chromium: from the key press to the first animation
frame after the new picture is on the page. Each slider is given the focus and then three presses,
with a quarter of a second before each, in which an explorer may fetch the neighbouring positions.
No position is visited twice. The two sides take turns, each with a kernel of its own. ``interact``
has the same sliders and the same numbers to compute, which it draws on a new pyplot figure of the
same size.
"""

import argparse
import importlib
import itertools
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from recint_teach import explorers
from recint_teach.explorers.frames import Frames
from recint_teach.explorers.scene import Scenes

PRESSES = 3  # for each slider
PAUSE = 250  # milliseconds
SAMPLES = 12  # seeded positions, beside the ends
INTERACT = """
import ipywidgets
import matplotlib.pyplot as plt
from recint_teach import explorers, plots
from recint_teach.explorers.picture import HEIGHT, WIDTH

def with_interact(explorer):
    definition = explorer.definition

    def draw(**setting):
        explorer.set(**setting)
        scene = explorer.scene
        fig, axes = plt.subplots(
            1, len(definition.panels), figsize=(WIDTH, HEIGHT), dpi=112, layout="constrained"
        )
        for ax, panel, note in zip(axes, definition.panels, scene.notes):
            for layer in panel.layers:
                series = scene.series[layer]
                y = series.y.clip(panel.y.floor or panel.y.low, panel.y.high)
                joined = getattr(layer, "kind", "line") in ("line", "joined", "fill")
                looks = plots.line(layer.style) if joined else plots.points(layer.style)
                ax.plot(series.x, y, label=layer.label, **looks)
                if series.mark:
                    ax.plot(*series.mark, "o", color=plots.colour(layer.style))
            ax.set(xscale="log" if panel.x.log else "linear", xlim=(panel.x.low, panel.x.high))
            ax.set(yscale="log" if panel.y.log else "linear", ylim=(panel.y.low, panel.y.high))
            ax.set(title=f"{panel.title}\\n{note}", xlabel=panel.x.label, ylabel=panel.y.label)
            ax.minorticks_off()
            ax.grid()
        fig.legend(loc="outside lower center", ncols=4)
        plt.show()
        print(scene.line)

    ipywidgets.interact(draw, **{
        s.name: ipywidgets.SelectionSlider(
            options=s.stops, value=min(s.stops, key=lambda x: abs(x - explorer.setting[s.name]))
        ) if s.numeric else ipywidgets.fixed(explorer.setting[s.name])
        for s in definition.sliders
    })
"""
# Resolves with the milliseconds from the next key press to the frame that shows a new picture.
STOPWATCH = """(root, selector) => {
    const look = () => [...root.querySelectorAll(selector)].map(part => part.outerHTML).join();
    const before = look();
    window.elapsed = new Promise(resolve => {
        let start;
        window.addEventListener('keydown', event => { start = event.timeStamp },
            {capture: true, once: true});
        const observer = new MutationObserver(async () => {
            if (!look() || look() === before || start === undefined) return;
            observer.disconnect();
            await root.querySelector('img')?.decode();
            requestAnimationFrame(() => resolve(performance.now() - start));
        });
        observer.observe(root, {childList: true, attributes: true, subtree: true});
        setTimeout(() => resolve(null), 20000);
    });
}"""
OURS = ".recint-live", ".recint-panels svg + svg, .recint-line"
THEIRS = ".widget-interact", ".jp-RenderedImage img"


def route(slider, value):
    """Return the arrow key for the direction with more stops, and the first stops that way."""
    stops = slider.stops
    here = stops.index(min(stops, key=lambda x: abs(x - value)) if slider.numeric else value)
    left = stops[:here][::-1]
    right = stops[here + 1 :]
    if len(right) >= len(left):
        return "ArrowRight", right[:PRESSES]
    return "ArrowLeft", left[:PRESSES]


def presses(explorer):
    """The number of a slider and a key, for each press of one route after another.

    A route ends where a step leaves the picture as it was. For large L no digit depends on L,
    so there is no new picture to wait for.
    """
    frames = Frames(explorer.scenes, explorer.start)
    found = []
    for number, slider in enumerate(s for s in explorer.definition.sliders if s.numeric):
        key, stops = route(slider, explorer.setting[slider.name])
        for stop in stops:
            before = frames.frame(explorer.setting, [])
            after = frames.frame(explorer.setting | {slider.name: stop}, [])
            if (before[0], before[4:]) == (after[0], after[4:]):
                break
            explorer.set(**{slider.name: stop})
            found.append((number, key))
    return found


def clear_caches(name):
    """Empty the caches of an explorer's module."""
    for function in vars(sys.modules[getattr(explorers, name).__module__]).values():
        if hasattr(function, "cache_clear"):
            function.cache_clear()


def seconds_to_draw(frames, setting):
    start = time.thread_time()
    frames.frame(setting, ["1e-6"])
    return time.thread_time() - start


def measure_in_kernel(name):
    explorer = getattr(explorers, name)()
    start = explorer.start
    frames = Frames(explorer.scenes, start)
    seconds_to_draw(frames, start)
    sliders = explorer.definition.sliders
    moves = []
    for slider in sliders:
        _, stops = route(slider, start[slider.name])
        seconds = [seconds_to_draw(frames, start | {slider.name: stop}) for stop in stops]
        moves.append(f"{slider.symbol} {1e3 * statistics.median(seconds):.0f}")

    rng = random.Random(2021)
    ends = [(s.stops[0], s.stops[-1]) if s.numeric else s.stops for s in sliders]
    positions = list(itertools.product(*ends))
    positions += [[rng.choice(s.stops) for s in sliders] for _ in range(SAMPLES)]
    slowest = []
    for position in positions:
        clear_caches(name)
        frames.scenes = Scenes(explorer.definition)
        setting = dict(zip(start, position, strict=True))
        slowest.append((seconds_to_draw(frames, setting), explorer.describe(setting)))
    seconds, where = max(slowest)
    print(f"{name:18} {', '.join(moves):36} {1e3 * seconds:7.0f}  at {where}", flush=True)


def median_time(notebook, cell, selectors, keys):
    """Run a cell, press the keys, and clear it again. Returns the median in milliseconds."""
    page = notebook.page
    outer, picture = selectors
    page.bring_to_front()
    notebook.run_cell(cell)
    root = page.locator(outer)
    times = []
    root.locator(picture).first.wait_for()
    root.evaluate("root => root.scrollIntoView({block: 'center'})")
    for number, key in keys:
        root.get_by_role("slider").nth(number).focus()
        root.evaluate(STOPWATCH, picture)
        page.wait_for_timeout(PAUSE if selectors == OURS else 50)  # interact has no use for it
        page.keyboard.press(key)
        times.append(page.evaluate("window.elapsed"))
        if times[-1] is None:
            raise RuntimeError(f"{key} on slider {number} brought no new {picture}")
        if selectors == THEIRS:
            notebook.wait_until_idle()
    notebook.run_cell(0)  # so that no drawing goes on during the other side's turn
    notebook.command("notebook:clear-all-cell-outputs")
    return statistics.median(times)


def measure_in_browser(names, lab, browser):
    """For each explorer, its median time and that of interact."""
    tidy = 'from recint_teach import explorers\n"e" in dir() and e.close()'
    lab.write("ours.ipynb", tidy, *(f"e = explorers.{name}(); e" for name in names))
    lab.write("theirs.ipynb", INTERACT, *(f"with_interact(explorers.{name}())" for name in names))
    with lab.open(browser, "ours.ipynb") as ours, lab.open(browser, "theirs.ipynb") as theirs:
        ours.run_cell(0)
        theirs.run_cell(0)
        for cell, name in enumerate(names, start=1):
            keys = presses(getattr(explorers, name)())
            yield median_time(ours, cell, OURS, keys), median_time(theirs, cell, THEIRS, keys)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="the explorers; all by default")
    parser.add_argument("--kernel-only", action="store_true", help="leave out the browser")
    options = parser.parse_args()
    names = options.names or explorers.__all__
    if unknown := set(names) - set(explorers.__all__):
        parser.error(f"no explorer {', '.join(unknown)}; there are {', '.join(explorers.__all__)}")

    print(f"{'in the kernel':18} {'one move of each slider, ms':36} slowest, ms (target: 500)")
    for name in names:
        measure_in_kernel(name)
    if options.kernel_only:
        return

    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    harness = importlib.import_module("browser.lab")
    if not (path := harness.find_chromium()):
        sys.exit("no Chromium: put chromium on PATH, or name one in RECINT_TEACH_CHROMIUM")
    print(f"\n{'in JupyterLab':18} {'explorer, ms':>12} {'interact, ms':>12} {'ratio':>6}")
    ratios = []
    with (
        tempfile.TemporaryDirectory() as home,
        harness.jupyterlab(Path(home)) as lab,
        harness.chromium(path) as browser,
    ):
        for name, (ours, theirs) in zip(
            names, measure_in_browser(names, lab, browser), strict=True
        ):
            ratios.append(theirs / ours)
            print(f"{name:18} {ours:12.0f} {theirs:12.0f} {ratios[-1]:6.1f}", flush=True)
    print(f"median ratio {statistics.median(ratios):.1f} (target: 30)", end=", ")
    print(f"smallest {min(ratios):.1f} (target: 20)")


if __name__ == "__main__":
    main()
