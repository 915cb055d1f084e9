"""Stores the results of runs."""

import fcntl
import json
import os
from pathlib import Path

from .measure import Result

# By tool, then by case.
Results = dict[str, dict[str, Result]]
VERSION = 1


def load(path: Path) -> Results:
    results: Results = json.loads(path.read_text())["tools"] if path.exists() else {}
    return results


def store(path: Path, tool: str, case: str, result: Result) -> None:
    """Several benchmarks may run at once, so this locks the file's folder."""
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        results = load(path)
        results.setdefault(tool, {})[case] = result
        save(path, results)
    finally:
        os.close(folder)


def save(path: Path, results: Results) -> None:
    """Each run has a line of its own."""
    tools = ",\n".join(
        f"{json.dumps(name)}: {{\n"
        + ",\n".join(f"  {json.dumps(c)}: {json.dumps(r)}" for c, r in sorted(runs.items()))
        + "\n}"
        for name, runs in sorted(results.items())
    )
    draft = path.with_suffix(".draft")
    draft.write_text(f'{{"version": {VERSION}, "tools": {{\n{tools}\n}}}}\n')
    draft.replace(path)


def announce(tool: str, case: str, result: Result) -> None:
    brief = {key: value for key, value in result.items() if key != "curve"}
    print(tool, case, json.dumps(brief), flush=True)


def keep(path: Path, tool: str, case: str, result: Result) -> None:
    """Prints and stores a run whose result has passed the case's test."""
    announce(tool, case, result)
    if not result.pop("interesting"):
        raise SystemExit(f"the result of {tool} on {case} fails the test")
    store(path, tool, case, result)


def cell(result: Result, time: str = "cpu_seconds") -> str:
    decimals = 1 if result[time] < 9.95 else 0
    text = f"{result[time]:,.{decimals}f} / {result['tests']:,} / {result['tokens']:,}"
    return text if result["finished"] else f"{text} (stopped)"


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)
