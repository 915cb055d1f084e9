"""Runs one reducer on one case, and scores it from the outside."""

import json
import os
import shlex
import signal
import subprocess
import time
from pathlib import Path
from typing import Any

from . import cases, cpu

Result = dict[str, Any]

TICK = 0.2
# The curve gets a point whenever the size falls below this share of the last point's.
CURVE_STEP = 0.8


class Failure(Exception):
    """The reducer has ended with an error. The arguments are its figures and its log."""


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
          meter: cpu.Meter) -> list[tuple[float, int, list[bytes]]]:
    """Waits for the reducer. Returns snapshots of (CPU seconds, tests, texts)."""
    snapshots = [(0.0, 0, read_all(files))]
    seconds = 0.0
    while process.poll() is None and seconds < cap:
        time.sleep(TICK)
        seconds = meter.seconds()
        try:
            size = sum(file.stat().st_size for file in files)
            if 0 < size < CURVE_STEP * sum(map(len, snapshots[-1][2])):
                snapshot = (round(seconds, 2), log.stat().st_size, read_all(files))
                # A peer rewrites its file in place: a changed size means a torn read.
                if sum(map(len, snapshot[2])) == size:
                    snapshots.append(snapshot)
        except FileNotFoundError:
            continue
    return snapshots


def run_without_script(command: list[str], mode: list[str], cap: float, folder: Path,
                       start: Path | None = None) -> Result:
    """Leaves `out` and reducer.log in the folder. The reducer runs there, or else in start."""
    folder.mkdir(parents=True, exist_ok=True)
    folder = folder.resolve()
    meter = cpu.Meter()
    with open(folder / "reducer.log", "w") as output:
        status = subprocess.run([*command, "--time-limit", str(cap), "-o", folder / "out",
                                 "--report", folder / "report.json", *mode], cwd=start or folder,
                                stdout=output, stderr=output).returncode
    result: Result = {"cpu_seconds": round(meter.seconds(), 2)}
    if status:
        raise Failure(result, (folder / "reducer.log").read_text(errors="replace"))
    report = json.loads((folder / "report.json").read_text())
    return result | {"finished": report["ending"] == "finished", "tests": report["tests"],
                     "tokens": cases.count_tokens(read_all(list(folder.glob("out/reduced.c*"))))}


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
    result = run_without_script(command, mode, cap, folder)
    for file in files:
        file.write_bytes(b"")
    files[0].write_bytes((folder / "out" / f"reduced{files[0].suffix}").read_bytes())
    return result | {"interesting": cases.is_interesting(files, folder.resolve() / "test.sh"),
                     "tokens_before": before}


def run(case: cases.Case, command: list[str], cap: float, folder: Path) -> Result:
    """All seconds are CPU seconds: the result's, the cap and the test's limits."""
    files = cases.make(case, folder)
    test, log = folder.resolve() / "test.sh", folder.resolve() / "tests.log"
    # A crash that reads stray memory is now and then another one.
    if not any(cases.is_interesting(files, test) for _ in range(2)):
        raise SystemExit("the original is not interesting: are the pinned compilers installed?")
    log.write_text("")
    meter = cpu.Meter()
    with open(folder / "reducer.log", "w") as output:
        process = subprocess.Popen(
            [*command, "./test.sh", *(file.name for file in files)],
            cwd=folder,
            env={**os.environ, "CASE_LOG": str(log), "PATH": cpu.path_with_limits(folder)},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        try:
            snapshots = watch(process, files, log, cap, meter)
            finished = process.poll() == 0
        finally:
            if process.poll() is None:
                stop(process)
    seconds = round(meter.seconds(), 2)
    snapshots.append((seconds, log.stat().st_size, read_all(files)))
    curve = [[at, tests, cases.count_tokens(texts)] for at, tests, texts in snapshots]
    return {
        "finished": finished,
        "interesting": cases.is_interesting(files, test),
        "cpu_seconds": seconds,
        "tests": curve[-1][1],
        "tokens_before": curve[0][2],
        "tokens": curve[-1][2],
        "curve": curve,
    }
