"""Counts the tests that it takes to slice most of a library away from a small driver."""

import json
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from . import cases, results, scale
from .measure import Result
from .tools import install_compilers, install_packages, origin_of

TOOL = "drivers"

# How each preprocesses. Clang forgives some errors only where line markers name a system header.
# The g++-16 of utils/compilers does not look for Debian's libraries by itself. Some of those
# count on a <cstdint> that older headers included, or have errors in unused templates.
COMPILERS = {"g++-12": ["-E", "-P"], "clang++-16": ["-E"],
             "g++-16": ["-E", "-P", "-include", "cstdint", "-idirafter/usr/include",
                        "-idirafter/usr/include/x86_64-linux-gnu"]}
SHARE_LEFT = 0.2

TEST = """#!/bin/sh
case $(tail -c 4000 a.cpp) in *{kept}*) ;; *) exit 1 ;; esac
{compiler} {standard} -w -Wno-template-body -fsyntax-only a.cpp >log 2>&1
"""


def load() -> dict[str, dict[str, str]]:
    drivers: dict[str, dict[str, str]] = json.loads((cases.CORPUS / "drivers.json").read_text())
    return drivers


def make(name: str, compiler: str, folder: Path) -> int:
    """The test wants the driver's last function as it is. Returns the number of tokens."""
    flags = shlex.split(load()[name]["flags"])
    source = cases.CORPUS / "src" / "drivers" / f"{name}.cpp"
    subprocess.run([compiler, *flags, *COMPILERS[compiler], source, "-o", folder / "a.cpp"],
                   check=True)
    text = (folder / "a.cpp").read_text(errors="replace")
    lines = text.strip().splitlines()
    start = max(number for number, line in enumerate(lines) if line[:1].isalpha())
    kept = shlex.quote("\n".join(lines[start:]))
    (folder / "test.sh").write_text(TEST.format(kept=kept, compiler=compiler, standard=flags[0]))
    (folder / "test.sh").chmod(0o755)
    return cases.count_tokens([text.encode()])


def measure(reducer: str, name: str, compiler: str, cap: float) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        tokens = make(name, compiler, Path(scratch))
        report = scale.reduce(reducer, [
            "--n", "1", "--keep-names", "--stop-at", str(int(SHARE_LEFT * tokens)),
            "--time-limit", str(cap), "--trace", "trace.jsonl", "./test.sh", "a.cpp"], scratch)
        events = map(json.loads, Path(scratch, "trace.jsonl").read_text().splitlines())
    return {"finished": report["ending"] == "size reached",
            "tests": sum(event.get("basis") == "tested" for event in events),
            "tokens_before": tokens, **origin_of(reducer)}


def run(reducer: str, names: list[str], cap: float, jobs: int, path: Path) -> None:
    install_packages(*{load()[name]["package"] for name in names})
    install_compilers()
    subjects = [(name, compiler) for name in names for compiler in COMPILERS]
    with ThreadPoolExecutor(jobs) as pool:
        outcomes = pool.map(lambda pair: measure(reducer, pair[0], pair[1], cap), subjects)
        for subject, result in zip(subjects, outcomes):
            results.store(path, TOOL, " ".join(subject), result)
            print(*subject, json.dumps(result), flush=True)


def slices(stored: results.Results) -> str:
    rows = []
    for compiler in COMPILERS:
        runs = [run for subject, run in stored.get(TOOL, {}).items()
                if subject.split()[1] == compiler]
        tests = sorted(run["tests"] for run in runs if run["finished"])
        rows.append([f"`{compiler}`", str(len(runs)), str(len(tests)),
                     *((f"{median(tests):.0f}", str(tests[-1])) if tests else ("", ""))])
    return results.table(["Preprocessed by", "Inputs", "Lose 80% in time", "Median tests",
                          "Most tests"], rows)
