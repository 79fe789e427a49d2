"""How the benchmarks time a call or a command."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass


def clock_and_processor(action, *arguments):
    """In milliseconds."""
    wall, cpu = time.perf_counter(), time.process_time()
    action(*arguments)
    return (time.perf_counter() - wall) * 1000, (time.process_time() - cpu) * 1000


def milliseconds(action, *arguments):
    return clock_and_processor(action, *arguments)[0]


def percentile_95(times):
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    said: str


def timed(command, folder, environment=None):
    """In a process of its own, start-up included, and by default with a catalogue that does not exist yet."""
    with tempfile.TemporaryDirectory(dir=folder) as data, tempfile.TemporaryFile("w+") as messages:
        environment = environment or os.environ | {"PARTBOOK_DATA": data, "PARTBOOK_OFFLINE": "1"}
        started = time.perf_counter()
        process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=messages)
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        messages.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed:\n{messages.read()}")
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, messages.read())
