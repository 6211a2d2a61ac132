"""Compute the tables of the pages' explorers, in parallel."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from tqdm import tqdm

from recint_teach import limits
from recint_teach.cli.pages.content import Page
from recint_teach.explorers import web

SECONDS = 9.0  # of processor time for one table; a third of that on a page with many explorers
KILOBYTES_PER_TABLE = 800
KILOBYTES_PER_PAGE = 1650
MAX_WORKERS = 8


def compute_tables(pages: list[Page]) -> None:
    """Give each explorer of these pages its table."""
    if not any(page.explorers for page in pages):
        return
    print("Computing the explorers takes a few minutes; --still leaves pictures instead.")
    os.environ.setdefault("OMP_NUM_THREADS", "1")  # Otherwise each worker's BLAS takes every core.
    pool = ProcessPoolExecutor(
        max_workers=min(os.cpu_count() or 1, MAX_WORKERS),
        mp_context=multiprocessing.get_context("spawn"),
        initializer=_exit_with_parent,
    )
    try:
        jobs = {}
        for page in pages:
            for output in page.explorers:
                seconds, kilobytes = _budget(len(page.explorers))
                jobs[pool.submit(_table, output.stored, seconds, kilobytes)] = output
        for job in tqdm(as_completed(jobs), "Explorers", total=len(jobs), unit="table"):
            jobs[job].table = job.result()
    except BrokenProcessPool as error:
        raise OSError("a process was stopped, perhaps for lack of memory; try --still") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _budget(explorers_on_the_page: int) -> tuple[float, float]:
    """Return the seconds and the kilobytes that one table may take."""
    seconds = SECONDS / min(explorers_on_the_page, 3)
    kilobytes = min(KILOBYTES_PER_TABLE, KILOBYTES_PER_PAGE / explorers_on_the_page)
    return seconds, kilobytes


def _table(output: dict[str, Any], seconds: float, kilobytes: float) -> str:
    explorer = web.stored(output)
    if explorer is None:
        return ""
    with limits.without_progress():
        return web.fragment(explorer, seconds, kilobytes)


def _exit_with_parent() -> None:
    """Let a worker exit silently on Ctrl+C, and not outlive a command that is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()
