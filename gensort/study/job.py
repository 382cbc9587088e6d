"""What surrounds every stage when the workflow runs it: its log, and its way of failing."""

import gc
import os
import re
import resource
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from gensort.arrays.parallel import Progress
from gensort.model.errors import INPUT_FAULT, InputError
from gensort.model.wording import duration

_FAULT_MARK = "Error in the input: "
# A stage makes millions of lasting objects and few cycles. By default Python looks for cycles after
# every 700 new objects, which costs a short job a fifth of its time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_SECONDS_BETWEEN_REPORTS = 10


@contextmanager
def job(log: str) -> Iterator[None]:
    """Send all output to a log. A fault in the input ends the job with its message alone.

    The process is to end with the block. A script imports its stage within the block, so that the
    log has the time of the imports, and their faults.
    """
    started = time.perf_counter()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with Path(log).open("w", encoding="utf-8", errors="backslashreplace", buffering=1) as file:
        try:
            with redirect_stdout(file), redirect_stderr(file):
                yield
        except InputError as error:
            for stream in (file, sys.stderr):
                print(f"{_FAULT_MARK}{error}", file=stream)
            sys.exit(INPUT_FAULT)
        except BaseException:
            traceback.print_exc(file=file)
            raise
        print(
            f"Done in {time.perf_counter() - started:.2f} s, with "
            f"{sum(os.times()[:4]):.2f} s of CPU and {_peak_megabytes():.0f} MB.",
            file=file,
        )
    gc.freeze()  # Spares the interpreter a last, slow collection of Numba's objects.


def _peak_megabytes() -> float:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    # Here `ru_maxrss` starts from the size of the Snakemake that launched the job.
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 2**10


def logged_progress(label: str, clock: Callable[[], float] = time.monotonic) -> Progress:
    """A line in the log now and then, and none for work that is soon done.

    Work of several passes counts up to its total in each.
    """
    started = reported = clock()

    def report(done: int, total: int) -> None:
        nonlocal started, reported
        now = clock()
        if done >= total:
            started = now
        elif done and now >= reported + _SECONDS_BETWEEN_REPORTS:
            reported, spent = now, now - started
            left = duration(spent * (total - done) / done)
            print(f"{label}: {100 * done // total}% after {duration(spent)}, about {left} to go.")

    return report


def logged_faults(logs: Path, since: float) -> list[str]:
    """The message of each fault in the input that a job has logged since that time."""
    recent = (log for log in sorted(logs.rglob("*.log")) if log.stat().st_mtime >= since)
    texts = (log.read_text(encoding="utf-8", errors="replace") for log in recent)
    messages = (text.partition(_FAULT_MARK)[2].strip() for text in texts)
    return [message for message in dict.fromkeys(messages) if message]


def remove_partial_files(folder: Path) -> None:
    """Delete what a killed job was in the middle of writing."""
    for partial in folder.rglob(f".{'[0-9a-f]' * 12}.partial"):
        partial.unlink(missing_ok=True)
