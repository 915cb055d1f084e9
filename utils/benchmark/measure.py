"""Runs one reducer on one case, and scores it from the outside."""

import json
import os
import shlex
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import cases, cpu

Result = dict[str, Any]

TICK = 0.02
# The CPU clock is dearer to read.
CPU_TICK = 0.2
# A longer gap between two ticks means that the whole job was suspended.
SUSPENDED = 1.0
# The curve gets a point whenever the size falls below this share of the last point's.
CURVE_STEP = 0.8


def wall_clock() -> Iterator[float]:
    seconds, last = 0.0, time.monotonic()
    while True:
        time.sleep(TICK)
        now = time.monotonic()
        seconds += now - last if now - last < SUSPENDED else TICK
        last = now
        yield seconds


def cpu_clock(meter: cpu.Meter) -> Iterator[float]:
    while True:
        time.sleep(CPU_TICK)
        yield meter.seconds()


def stop(process: subprocess.Popen[bytes]) -> None:
    os.killpg(process.pid, signal.SIGTERM)
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def read_all(files: list[Path]) -> list[bytes]:
    return [file.read_bytes() for file in files]


def watch(process: subprocess.Popen[bytes], files: list[Path], log: Path, cap: float,
          clock: Iterator[float]) -> tuple[float, list[tuple[float, int, list[bytes]]]]:
    """Waits for the reducer. Returns its seconds and snapshots of (seconds, tests, texts)."""
    snapshots = [(0.0, 0, read_all(files))]
    seconds = 0.0
    while process.poll() is None and seconds < cap:
        seconds = next(clock)
        try:
            size = sum(file.stat().st_size for file in files)
            if 0 < size < CURVE_STEP * sum(map(len, snapshots[-1][2])):
                snapshot = (round(seconds, 2), log.stat().st_size, read_all(files))
                # A peer rewrites its file in place: a changed size means a torn read.
                if sum(map(len, snapshot[2])) == size:
                    snapshots.append(snapshot)
        except FileNotFoundError:
            continue
    return seconds, snapshots


def run_built_in(case: cases.Case, command: list[str], cap: float, folder: Path) -> Result:
    """Reduces from the case's compiler commands alone; its own test judges the result."""
    files = cases.make(case, folder)
    names = [file.name for file in files if file.suffix != ".h"]
    if "signature" in case:
        good = ["--good", case["good"]] if "good" in case else ["--allow-invalid"]
        match = ["--match", case["signature"]] if "match" in case else []
        mode = ["--crash", *match, *good, "--", *shlex.split(case["bad"]), *names]
    else:
        good = ["--good", case.get("good", cases.GOOD)]
        mode = ["--miscompile", *good, "--bad", case["bad"], *names]
    before = cases.count_tokens(read_all(files))
    start, meter = time.monotonic(), cpu.Meter()
    with open(folder / "reducer.log", "w") as output:
        subprocess.run([*command, "--time-limit", str(cap), "-o", "out", *mode], cwd=folder,
                       stdout=output, stderr=output, check=True)
    seconds, cpu_seconds = time.monotonic() - start, meter.seconds()
    for file in files:
        file.write_bytes(b"")
    files[0].write_bytes((folder / "out" / f"reduced{files[0].suffix}").read_bytes())
    report = json.loads((folder / "report.json").read_text())
    return {
        "finished": report["ending"] == "finished",
        "interesting": cases.is_interesting(files, folder.resolve() / "test.sh"),
        "seconds": round(seconds, 2),
        "cpu_seconds": round(cpu_seconds, 2),
        "tests": report["tests"],
        "tokens_before": before,
        "tokens": cases.count_tokens(read_all(files)),
    }


def run(case: cases.Case, command: list[str], cap: float, folder: Path,
        by_cpu: bool = False) -> Result:
    """With by_cpu, all seconds are CPU seconds: the result's, the cap and the test's limits."""
    files = cases.make(case, folder)
    test, log = folder.resolve() / "test.sh", folder.resolve() / "tests.log"
    # A crash that reads stray memory is now and then another one.
    if not any(cases.is_interesting(files, test) for _ in range(2)):
        raise SystemExit("the original is not interesting: are the pinned compilers installed?")
    log.write_text("")
    path = cpu.path_with_limits(folder) if by_cpu else os.environ["PATH"]
    meter = cpu.Meter()
    with open(folder / "reducer.log", "w") as output:
        process = subprocess.Popen(
            [*command, "./test.sh", *(file.name for file in files)],
            cwd=folder,
            env={**os.environ, "CASE_LOG": str(log), "PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        try:
            clock = cpu_clock(meter) if by_cpu else wall_clock()
            seconds, snapshots = watch(process, files, log, cap, clock)
            finished = process.poll() == 0
        finally:
            if process.poll() is None:
                stop(process)
    cpu_seconds = meter.seconds()
    snapshots.append((round(seconds, 2), log.stat().st_size, read_all(files)))
    curve = [[at, tests, cases.count_tokens(texts)] for at, tests, texts in snapshots]
    result = {
        "finished": finished,
        "interesting": cases.is_interesting(files, test),
        "seconds": round(min(seconds, cap), 2),
        "cpu_seconds": round(cpu_seconds, 2),
        "tests": curve[-1][1],
        "tokens_before": curve[0][2],
        "tokens": curve[-1][2],
        "curve": curve,
    }
    if (folder / "report.json").exists():
        result["report"] = json.loads((folder / "report.json").read_text())
    return result
