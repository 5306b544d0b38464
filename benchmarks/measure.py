"""Time and memory, of a call and of a command. The memory figures need Linux."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import psutil


class Run(NamedTuple):
    seconds: float
    megabytes: float
    #: Processor time over wall time.
    cores: float
    output: str


def side_by_side(calls: Mapping[str, Callable[[], Any]], rounds: int) -> dict[str, float]:
    """Median seconds. The calls take turns, so that a slow spell of the machine hits them all."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            times[name].append(time.perf_counter() - start)
    return {name: median(own) for name, own in times.items()}


def resident_megabytes(field: str) -> float:
    found = re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    assert found
    return int(found[1]) * 1024 / 1e6


def peak_memory(call: Callable[[], Any]) -> tuple[float, float]:
    """The MB that a call adds at its peak, and the whole process's MB at that peak."""
    Path("/proc/self/clear_refs").write_text("5")
    before = resident_megabytes("VmRSS")
    call()
    peak = resident_megabytes("VmHWM")
    return peak - before, peak


def command(words: Sequence[object], folder: Path | None = None, **variables: str) -> Run:
    """Run a command. Its memory is its own peak or, if more, the sampled sum over its processes."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start, before = time.perf_counter(), os.times()
        arguments, environment = [str(word) for word in words], os.environ | variables
        process = psutil.Popen(arguments, cwd=folder, env=environment, stdout=out, stderr=err)
        peak = 0.0
        while process.poll() is None:
            with suppress(psutil.Error, OSError):
                family = sum(own.memory_info().rss for own in (process, *process.children(True)))
                own_peak = re.search(
                    r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()
                )
                peak = max(peak, family, 1024 * int(own_peak[1]) if own_peak else 0)
            time.sleep(min(0.5, 0.01 + (time.perf_counter() - start) / 200))
        seconds, after = time.perf_counter() - start, os.times()
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise subprocess.SubprocessError(f"{arguments} failed:\n{err.read()[-3000:]}")
        busy = sum(after[2:4]) - sum(before[2:4])
        return Run(seconds, peak / 1e6, busy / seconds, out.read())
