"""Measures the reducer's own time and memory as the input grows."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from . import cases

CASE = "cxx-gcc-tuple"


def renamed(text: str, copy: int) -> str:
    """The C++ library part of a preprocessed file, in namespaces of its own."""
    blocks = re.findall(r"^namespace (?:std|__gnu_cxx)\b.*?^}", text, re.M | re.S)
    return re.sub(r"\b(std|__gnu_cxx)\b", rf"\g<1>{copy}", "\n".join(blocks)) + "\n"


def run(reducer: str) -> None:
    print("| Input MB | Tests | Own CPU s | Share of all CPU | Peak MB |\n|--:|--:|--:|--:|--:|")
    for copies in 0, 2, 8:
        with tempfile.TemporaryDirectory() as scratch:
            (file,) = cases.make(cases.load()[CASE], Path(scratch))
            text = file.read_text()
            file.write_text(text + "".join(renamed(text, copy) for copy in range(copies)))
            command = [reducer, "--n", "2", "--report", "report.json", "./test.sh", file.name]
            subprocess.run(command, cwd=scratch, check=True, capture_output=True)
            report = json.loads((Path(scratch) / "report.json").read_text())
        own = report["own_cpu_seconds"]
        print(f"| {report['bytes_before'] / 1e6:.1f} | {report['tests']} | {own:.1f} "
              f"| {own / (own + report['test_cpu_seconds']):.0%} "
              f"| {report['peak_memory_bytes'] / 1e6:.0f} |", flush=True)
