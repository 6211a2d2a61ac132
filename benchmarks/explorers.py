"""How quickly each explorer follows the hand, against ``ipywidgets.interact``.

    python benchmarks/explorers.py [NAME ...] [--kernel-only]

The first table is measured in Python alone: the CPU time to compute and draw one move of each
slider, and the slowest of all combinations of slider ends and a seeded sample, each with the
explorer's caches empty.

The second is measured in JupyterLab with Chromium: from the key press to the first animation
frame after the new picture is on the page. The two sides take turns. ``interact`` has the same
sliders and the same numbers to compute, which it draws on a new pyplot figure of the same size.
No position is visited twice, so no whole picture comes from a cache.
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

import nbformat

from recint_teach import explorers
from recint_teach.explorers.controls import Controls

PRESSES = 6  # for each slider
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
            options=s.stops, index=s.nearest(explorer.setting[s.name])
        ) if s.numeric else ipywidgets.fixed(explorer.setting[s.name])
        for s in definition.sliders
    })
"""
# Resolves with the milliseconds from the next key press to the frame that shows a new picture.
STOPWATCH = """(root, selector) => {
    const before = root.querySelector(selector);
    window.elapsed = new Promise(resolve => {
        let start;
        window.addEventListener('keydown', event => { start = event.timeStamp },
            {capture: true, once: true});
        const observer = new MutationObserver(async () => {
            const picture = root.querySelector(selector);
            if (!picture || picture === before || start === undefined) return;
            observer.disconnect();
            await picture.decode?.();
            requestAnimationFrame(() => resolve(performance.now() - start));
        });
        observer.observe(root, {childList: true, subtree: true});
        setTimeout(() => resolve(null), 20000);
    });
}"""


def journey(explorer, slider):
    """The direction with more room from the starting value, and the steps to take in it."""
    here = slider.nearest(explorer.setting[slider.name])
    room = len(slider.stops) - 1 - here
    return (1, min(room, PRESSES)) if room >= here else (-1, min(here, PRESSES))


def visible_journey(explorer, slider):
    """The journey, up to the first step that leaves the picture as it was.

    On a long ring no digit depends on L, so there is no new picture to wait for.
    """
    here = slider.nearest(explorer.setting[slider.name])
    direction, steps = journey(explorer, slider)
    for step in range(steps):
        before = explorer._controls.frame.value
        explorer.set(**{slider.name: slider.stops[here + direction * (step + 1)]})
        if explorer._controls.frame.value == before:
            explorer.set(**{slider.name: slider.stops[here + direction * step]})
            return direction, step
    return direction, steps


def forget(name):
    """Empty the caches of an explorer's module."""
    for function in vars(sys.modules[getattr(explorers, name).__module__]).values():
        if hasattr(function, "cache_clear"):
            function.cache_clear()


def seconds_to_set(explorer, **values):
    start = time.thread_time()
    explorer.set(**values)
    return time.thread_time() - start


def in_the_kernel(name):
    explorer = getattr(explorers, name)()
    explorer._controls = Controls(explorer)
    sliders, moves = explorer.definition.sliders, []
    for slider in sliders:
        here = slider.nearest(explorer.setting[slider.name])
        direction, steps = journey(explorer, slider)
        stops = [slider.stops[here + direction * k] for k in range(1, steps + 1)]
        seconds = [seconds_to_set(explorer, **{slider.name: stop}) for stop in stops]
        moves.append(f"{slider.symbol} {1e3 * statistics.median(seconds):.0f}")
        explorer.reset()

    rng = random.Random(2021)
    ends = [(s.stops[0], s.stops[-1]) if s.numeric else s.stops for s in sliders]
    positions = list(itertools.product(*ends))
    positions += [[rng.choice(s.stops) for s in sliders] for _ in range(40)]
    slowest = []
    for position in positions:
        forget(name)
        explorer._stage._cache.clear()
        setting = {s.name: value for s, value in zip(sliders, position, strict=True)}
        slowest.append((seconds_to_set(explorer, **setting), explorer._setting_in_words()))
    explorer.close()
    seconds, where = max(slowest)
    print(f"{name:18} {', '.join(moves):36} {1e3 * seconds:7.0f}  at {where}", flush=True)


def press(notebook, root, picture, number, key):
    handle = root.get_by_role("slider").nth(number)
    handle.focus()
    root.evaluate("root => root.scrollIntoView({block: 'center'})")
    notebook.page.wait_for_timeout(100)
    root.evaluate(STOPWATCH, picture)
    notebook.page.keyboard.press(key)
    milliseconds = notebook.page.evaluate("window.elapsed")
    if milliseconds is None:
        raise RuntimeError(f"{key} on slider {number} brought no new {picture}")
    notebook.wait_until_idle()
    return milliseconds


def in_the_browser(name, lab, browser):
    """The median times of the explorer and of interact, each in a kernel of its own."""
    sources = {
        "ours": f"from recint_teach import explorers\nexplorers.{name}()",
        "theirs": f"{INTERACT}\nwith_interact(explorers.{name}())",
    }
    for side, source in sources.items():
        cell = nbformat.v4.new_code_cell(source, metadata={"jupyter": {"source_hidden": True}})
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = nbformat.v4.new_notebook(cells=[cell], metadata=metadata)
        nbformat.write(notebook, lab.folder / f"{side}.ipynb")
    explorer = getattr(explorers, name)()
    explorer._controls = Controls(explorer)
    journeys = [visible_journey(explorer, s) for s in explorer.definition.sliders if s.numeric]
    explorer.close()
    with lab.open(browser, "ours.ipynb") as ours, lab.open(browser, "theirs.ipynb") as theirs:
        sides = [
            (ours, ours.page.locator(".recint-explorer"), ".recint-frame svg"),
            (theirs, theirs.page.locator(".widget-interact"), ".jp-RenderedImage img"),
        ]
        for notebook, root, picture in sides:
            notebook.run()
            root.locator(picture).wait_for()
        times = []
        for number, (direction, steps) in enumerate(journeys):
            key = "ArrowRight" if direction > 0 else "ArrowLeft"
            times += [[press(*side, number, key) for side in sides] for _ in range(steps)]
    return [statistics.median(side) for side in zip(*times, strict=True)]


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
        in_the_kernel(name)
    if options.kernel_only:
        return

    sys.path.append(str(Path(__file__).parents[1] / "tests" / "browser"))
    harness = importlib.import_module("lab")
    if not (path := harness.find_chromium()):
        sys.exit("no Chromium: put chromium on PATH, or name one in RECINT_TEACH_CHROMIUM")
    print(f"\n{'in JupyterLab':18} {'explorer, ms':>12} {'interact, ms':>12} {'ratio':>6}")
    ratios = []
    with (
        tempfile.TemporaryDirectory() as home,
        harness.jupyterlab(Path(home)) as lab,
        harness.chromium(path) as browser,
    ):
        for name in names:
            ours, theirs = in_the_browser(name, lab, browser)
            ratios.append(theirs / ours)
            print(f"{name:18} {ours:12.0f} {theirs:12.0f} {ratios[-1]:6.1f}", flush=True)
    print(f"median ratio {statistics.median(ratios):.1f} (target: 10)", end=", ")
    print(f"smallest {min(ratios):.1f} (target: 5)")


if __name__ == "__main__":
    main()
