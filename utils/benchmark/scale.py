"""Measures the reducer's own time and memory as the input grows."""

import json
import subprocess
import tempfile
from pathlib import Path

from . import cases

CASE = "cxx-gcc-tuple"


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


def run(reducer: str) -> None:
    print("| Input MB | Tests | Own CPU s | Share of all CPU | Peak MB |\n|--:|--:|--:|--:|--:|")
    for megabytes in 1, 4, 10:
        with tempfile.TemporaryDirectory() as scratch:
            (file,) = cases.make(cases.load()[CASE], Path(scratch))
            file.write_text(padded(file.read_text(), megabytes))
            command = [reducer, "--n", "2", "--report", "report.json", "./test.sh", file.name]
            subprocess.run(command, cwd=scratch, check=True, capture_output=True)
            report = json.loads((Path(scratch) / "report.json").read_text())
        own = report["own_cpu_seconds"]
        print(f"| {report['bytes_before'] / 1e6:.1f} | {report['tests']} | {own:.1f} "
              f"| {own / (own + report['test_cpu_seconds']):.0%} "
              f"| {report['peak_memory_bytes'] / 1e6:.0f} |", flush=True)
