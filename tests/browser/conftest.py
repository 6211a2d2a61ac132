import os
from pathlib import Path

import pytest

from .firefox import find_firefox, firefox
from .lab import chromium, find_chromium, jupyterlab


def skip_or_fail(reason):
    if os.environ.get("RECINT_TEACH_REQUIRE_BROWSER") == "1":
        pytest.fail(reason)
    pytest.skip(f"the browser tests were skipped, as there is {reason}")


@pytest.fixture(scope="package")
def browser():
    path = find_chromium()
    if path is None:
        skip_or_fail("no Chromium: put chromium on PATH, or name one in RECINT_TEACH_CHROMIUM")
    with chromium(path) as browser:
        yield browser


@pytest.fixture(scope="module")
def firefox_tab(tmp_path_factory):
    path = find_firefox()
    if path is None:
        skip_or_fail("no Firefox: put firefox or firefox-esr on PATH")
    with firefox(path, tmp_path_factory.mktemp("firefox")) as tab:
        yield tab


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture
def screenshots():
    """The folder that RECINT_TEACH_SCREENSHOTS names, or None."""
    folder = os.environ.get("RECINT_TEACH_SCREENSHOTS")
    if folder:
        Path(folder).mkdir(parents=True, exist_ok=True)
    return Path(folder) if folder else None
