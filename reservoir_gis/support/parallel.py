"""One thread pool for all kernels. They are serial and release the GIL, so that threads use every core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from reservoir_gis.support.progress import SILENT, Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
POOL_NAME = "kernel"


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(CORES, thread_name_prefix=POOL_NAME)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def run_parallel(work: Callable[[Item], Result], items: Sequence[Item], progress: Progress = SILENT) -> list[Result]:
    """Return the results of `work` on each item, in order. The items are shared among the pool's threads."""
    results = []
    # A pool thread that waited for the pool could wait for ever, so nested work runs in place.
    if len(items) < 2 or threading.current_thread().name.startswith(POOL_NAME):
        for item in items:
            results.append(work(item))
            progress.report(len(results) / len(items))
        return results
    futures = [_pool().submit(work, item) for item in items]
    try:
        for future in futures:
            while not wait([future], timeout=0.1).done:
                progress.check()
            results.append(future.result())
            progress.report(len(results) / len(items))
    finally:
        for future in futures:
            future.cancel()
    return results


def chunks(count: int, size: int) -> list[slice]:
    """Return slices that cover `count` items in order, each of at most `size`."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
