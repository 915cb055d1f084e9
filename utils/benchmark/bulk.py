"""Checks on many programs that no pass crashes, and that most candidates compile."""

import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import cases

HEADERS = "utility tuple optional variant vector map string memory functional algorithm".split()
SAMPLE = 25
LEAST_VALID = 0.9


def verify(reducer: str, subject: int | str) -> subprocess.CompletedProcess[str]:
    """The subject is a Csmith seed or a standard header."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / ("a.c" if isinstance(subject, int) else "a.cpp")
        if isinstance(subject, int):
            cases.write_csmith(subject, file)
        else:
            preprocess = ["g++-12", "-E", "-P", "-xc++", "-", "-o", str(file)]
            subprocess.run(preprocess, input=f"#include <{subject}>".encode(), check=True)
        command = [reducer, "--verify-passes", "--sample", str(SAMPLE), str(file)]
        return subprocess.run(command, capture_output=True, text=True)


def check(reducer: str, subjects: Sequence[int | str], jobs: int) -> tuple[int, int, int]:
    """Prints the passes that write invalid code. Returns crashes, valid candidates and all."""
    valid: Counter[str] = Counter()
    total: Counter[str] = Counter()
    crashes = 0
    with ThreadPoolExecutor(jobs) as pool:
        for subject, outcome in zip(subjects, pool.map(lambda s: verify(reducer, s), subjects)):
            counts = re.findall(r"^(\S+): (\d+) of (\d+) valid$", outcome.stdout, re.M)
            if not counts:
                crashes += 1
                print(f"{subject}: {outcome.stderr.strip()}")
            for name, good, seen in counts:
                valid[name] += int(good)
                total[name] += int(seen)
    for name, _ in (total - valid).most_common():
        print(f"  {name:20}{valid[name]:6} of {total[name]:6}")
    return crashes, valid.total(), total.total()


def run(reducer: str, programs: int, headers: int, jobs: int) -> None:
    groups: dict[str, Sequence[int | str]] = {"Csmith programs": range(1, programs + 1),
                                              "headers": HEADERS[:headers]}
    outcomes = []
    for name, subjects in groups.items():
        crashes, valid, total = check(reducer, subjects, jobs)
        print(f"{len(subjects)} {name}: {crashes} crashes, {valid} of {total} compile", flush=True)
        outcomes.append((crashes, valid, total))
    crashes, valid, total = map(sum, zip(*outcomes))
    print(f"in all: {crashes} crashes, {valid / max(total, 1):.1%} of {total} compile")
    if crashes or valid < LEAST_VALID * total:
        raise SystemExit(1)
