"""What surrounds every stage when the workflow runs it: its log, and its way of failing."""

import resource
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from gensort.model.errors import INPUT_FAULT, InputError

_FAULT_MARK = "Error in the input: "


@contextmanager
def job(log: str) -> Iterator[None]:
    """Send all output to a log. A fault in the input ends the job with its message alone."""
    started, start_up = time.perf_counter(), time.process_time()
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
            f"{time.process_time() - start_up:.2f} s of CPU and {_peak_megabytes():.0f} MB.",
            file=file,
        )


def _peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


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
