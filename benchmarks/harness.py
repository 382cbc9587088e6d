"""What the benchmarks share: where things are, how a process is measured, and the tables."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import psutil

GENSORT = [sys.executable, "-m", "gensort"]


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        body = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
        return f"### {self.title}\n\n{body}\n"


class Run(NamedTuple):
    """One whole process. `megabytes` is the peak of its largest member."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    stdout: str


@dataclass(frozen=True)
class Bench:
    """An empty folder to work in, and the threads to use."""

    scratch: Path
    threads: int

    def outside(self, variable: str) -> Path | None:
        """The path in an environment variable; without one, a notice that rows are left out.

        DATA is the folder of public genomes, REFEREE the independent judge of results, and GRIMM,
        GASTS and PYTHGROUPS are peers.
        """
        if os.environ.get(variable):
            return Path(os.environ[variable]).resolve()
        print(f"Notice: {variable} is not set, so what needs it is left out.", file=sys.stderr)
        return None


def measure(
    command: Sequence[object], cwd: Path | None = None, env: Mapping[str, str] | None = None
) -> Run:
    """Run a command to its end; it must succeed."""
    words = list(map(str, command))
    with TemporaryFile("w+") as output, TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen(words, cwd=cwd, env=env, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{' '.join(words)} failed:\n{errors.read()}")
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak, output.read())


def measure_together(
    command: Sequence[object], cwd: Path, env: Mapping[str, str] | None = None
) -> Run:
    """Here `megabytes` is the most that its processes held at once. A shared page counts once."""
    peak, finished = 0, threading.Event()

    def watch() -> None:
        nonlocal peak
        while not finished.wait(0.25):
            with suppress(psutil.Error):
                uses = [one.memory_full_info() for one in psutil.Process().children(recursive=True)]
                peak = max(peak, sum(getattr(use, "pss", use.rss) for use in uses))

    threading.Thread(target=watch, daemon=True).start()
    try:
        return measure(command, cwd, env)._replace(megabytes=peak / 2**20)
    finally:
        finished.set()
