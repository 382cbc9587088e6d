"""Independent tasks on threads, with progress. Kernels release the GIL, so threads are enough."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

# Called with the units of work done and their total.
Progress = Callable[[int, int], None]

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_Other = TypeVar("_Other")


def no_progress(done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


def available_cores() -> int:
    """The cores that this process may use, which on a cluster are fewer than the node has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_in_order(
    function: Callable[[_Task], _Result],
    tasks: Iterable[_Task],
    threads: int = 1,
    progress: Progress = no_progress,
) -> list[_Result]:
    """The result of each task, in the order of the tasks whatever the number of threads."""
    listed = list(tasks)

    def reported(results: Iterator[_Result]) -> Iterator[_Result]:
        for done, result in enumerate(results, 1):
            progress(done, len(listed))
            yield result

    if threads <= 1 or len(listed) <= 1:
        return list(reported(map(function, listed)))
    with ThreadPoolExecutor(threads) as pool:
        return list(reported(pool.map(function, listed)))


def both(
    first: Callable[[], _Result], second: Callable[[], _Other], threads: int
) -> tuple[_Result, _Other]:
    """The results of two unlike tasks, found side by side if there are threads for it."""
    if threads <= 1:
        return first(), second()
    with ThreadPoolExecutor(1) as pool:
        started, result = pool.submit(first), second()
        return started.result(), result
