"""Checking an exercise on the web site: the download, and the time from the click to the verdict.

The site is served on loopback, so the times leave out the network. The download is the size of
what the first check requests, after gzip. The checks are compared with the same ones in CPython.
This needs Chromium and npm.
"""

import gzip
import statistics
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

from timing import verdict

sys.path.insert(0, str(Path(__file__).parents[1]))

from recint_teach.exercises.standalone import attempt
from tests.browser.lab import chromium, find_chromium
from tests.browser.site import ExerciseOnPage, build, hosted, worked_solutions
from tests.environments.pyodide import assemble

MAX_MEGABYTES = 15

# The clock runs in the page, so that the delays of the browser's remote control do not count.
TIME_A_CHECK = """root => new Promise(resolve => {
    const stop = root.querySelector('.stop');
    const start = performance.now();
    root.querySelector('.check').click();
    const observer = new MutationObserver(() => {
        if (stop.disabled) resolve((performance.now() - start) / 1000);
    });
    observer.observe(stop, { attributes: true });
})"""


def seconds_in_browser(page, solution) -> float | None:
    """Return the time to the verdict, or None if the exercise needs SciPy."""
    exercise = ExerciseOnPage(page, solution.id)
    exercise.write(solution.code)
    seconds = exercise.root.evaluate(TIME_A_CHECK)
    if "needs SciPy" in exercise.failure.text_content():
        return None
    assert ": right" in exercise.verdict.text_content(), solution.id
    return seconds


def seconds_in_cpython(solution) -> float:
    check = f'check("{solution.id}", {solution.function})'
    start = time.perf_counter()
    attempt(solution.cells_above, solution.code, check, show=lambda text: None)
    return time.perf_counter() - start


def measure_first_check(page, site: Path, solution) -> float:
    """Print the cost of the first check in a new browser, and return its download in MB."""
    requests: list[str] = []
    page.context.on("request", lambda request: requests.append(urlsplit(request.url).path))
    seconds = seconds_in_browser(page, solution)
    paths = [site.parent / path.lstrip("/") for path in requests if not path.endswith(".png")]
    contents = [path.read_bytes() for path in paths]
    plain = sum(len(content) for content in contents) / 1e6
    compressed = sum(len(gzip.compress(content)) for content in contents) / 1e6
    print(f"download: {compressed:.1f} MB compressed, {plain:.1f} MB uncompressed")
    print(f"first verdict in a new browser: {seconds:.1f} s")
    return compressed


def measure_lessons(page, address: str, solutions) -> None:
    first, later, ratios = [], {}, []
    for lesson in sorted({solution.lesson for solution in solutions}):
        page.goto(f"{address}{lesson}.html")
        is_running = False
        for solution in (s for s in solutions if s.lesson == lesson):
            if not is_running:
                seconds = seconds_in_browser(page, solution)
                if seconds is None:
                    continue
                first.append(seconds)
            seconds = seconds_in_browser(page, solution)
            is_running = seconds is not None
            if seconds is not None:
                later[solution.id] = seconds
                ratios.append(seconds / min(seconds_in_cpython(solution) for _ in range(2)))

    slowest = max(later, key=later.get)
    print(
        f"first verdict on a further page, with the files cached: {statistics.median(first):.1f} s"
    )
    print(f"later verdicts: median {statistics.median(later.values()):.2f} s, ", end="")
    print(f"slowest {later[slowest]:.1f} s ({slowest})")
    print(f"later verdicts, as a multiple of the time in CPython: {statistics.median(ratios):.1f}")
    print(f"checked with NumPy alone: {len(later)} of {len(solutions)} exercises")


def main() -> int:
    solutions = worked_solutions()
    with tempfile.TemporaryDirectory() as name:
        site = build(Path(name) / "site", "--still", "--pyodide", assemble(Path(name)))
        with hosted(site) as address, chromium(find_chromium()) as browser:
            page = browser.new_page()
            page.goto(f"{address}{solutions[0].lesson}.html")
            megabytes = measure_first_check(page, site, solutions[0])
            measure_lessons(page, address, solutions)
    met = megabytes < MAX_MEGABYTES
    print(f"a download below {MAX_MEGABYTES} MB: {verdict(met)}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
