"""Measures how the reducer copes with larger inputs, and with more workers."""

import json
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import Any

from . import cases

CASE = "cxx-gcc-tuple"
KEEP = "int keep = 1;"

# Library-like code, each module of which builds on the one before.
MODULE = """namespace module{n} {{
template <class T> struct Buffer : module{before}::Buffer<T> {{
  std::vector<T> items{n};
  T sum() const {{ T total{{}}; for (const T &item : items{n}) total += item; return total; }}
  template <class U> void add(U &&value) {{ items{n}.push_back(static_cast<T>(value)); }}
}};
inline int scaled(int x) {{ return x > {n} ? module{before}::scaled(x - 1) * 3 : x + {n}; }}
}}
"""
FIRST = "namespace module0 { template <class> struct Buffer {}; int scaled(int); }\n"


def padded(text: str, megabytes: int) -> str:
    count = max(0, megabytes * 10**6 - len(text)) // len(MODULE)
    return text + FIRST + "".join(MODULE.format(n=n + 1, before=n) for n in range(count))


def reduce(reducer: str, options: list[str], folder: str) -> dict[str, Any]:
    command = [reducer, "--report", "report.json", *options]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    report: dict[str, Any] = json.loads((Path(folder) / "report.json").read_text())
    return report


def run(reducer: str) -> None:
    print("| Input MB | Tests | Own CPU s | Share of all CPU | Peak MB |\n|--:|--:|--:|--:|--:|")
    for megabytes in 1, 4, 10:
        with tempfile.TemporaryDirectory() as scratch:
            (file,) = cases.make(cases.load()[CASE], Path(scratch))
            file.write_text(padded(file.read_text(), megabytes))
            report = reduce(reducer, ["--n", "2", "./test.sh", file.name], scratch)
        own = report["own_cpu_seconds"]
        print(f"| {report['bytes_before'] / 1e6:.1f} | {report['tests']} | {own:.1f} "
              f"| {own / (own + report['test_cpu_seconds']):.0%} "
              f"| {report['peak_memory_bytes'] / 1e6:.0f} |", flush=True)


def extreme_inputs() -> Iterator[tuple[str, str]]:
    """Each kind at two sizes. Only `keep = 1` must stay."""
    for megabytes in 10, 50:
        yield f"{megabytes} MB of templates", padded("#include <vector>\n", megabytes) + KEEP
    for megabytes in 1, 5:
        yield f"A line of {megabytes} MB", "int a[] = {" + "1234, " * (megabytes * 10**6 // 6) \
            + "};" + KEEP
    for depth in 20_000, 100_000:
        yield f"{depth:,} nested brackets", f"int a = {'(' * depth}keep = 1{')' * depth};"


def limits(reducer: str) -> None:
    print("| Input | Seconds | Peak MB |\n|---|--:|--:|")
    for name, text in extreme_inputs():
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "a.cpp").write_text(text)
            report = reduce(reducer, ["-c", "grep -q 'keep = 1' a.cpp", "a.cpp"], scratch)
        print(f"| {name} | {report['seconds']:.1f} | {report['peak_memory_bytes'] / 1e6:.0f} |",
              flush=True)


def sleep_and_reduce(reducer: str, name: str, sleep: float, count: int) -> dict[str, Any]:
    """A real bug whose test first sleeps, as if it were slow and ran elsewhere."""
    with tempfile.TemporaryDirectory() as scratch:
        files = cases.make(cases.load()[name], Path(scratch))
        test = f"sleep {sleep}; {shlex.quote(scratch)}/test.sh"
        return reduce(reducer, ["--n", str(count), "-c", test, *(f.name for f in files)], scratch)


def workers(reducer: str, name: str, sleep: float, counts: list[int], runs: int) -> None:
    """Prints the run of median time. One worker runs once: it is slow, and varies little."""
    print("| Workers | Seconds | Speed-up | Tests | Tokens | Seconds of each run |\n"
          "|--:|--:|--:|--:|--:|--:|")
    first = 0.0
    for count in counts:
        reports = sorted((sleep_and_reduce(reducer, name, sleep, count)
                          for _ in range(runs if count > 1 else 1)), key=itemgetter("seconds"))
        report = reports[len(reports) // 2]
        times = ", ".join(f"{each['seconds']:.0f}" for each in reports)
        first = first or report["seconds"]
        print(f"| {count} | {report['seconds']:.0f} | {first / report['seconds']:.1f} "
              f"| {report['tests']} | {report['tokens']} | {times} |", flush=True)
