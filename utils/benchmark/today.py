"""Reduces bugs of today's compilers from their sources, with nothing but the failing command."""

import json
import re
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

from . import cases, cpu, results
from .measure import Result
from .tools import install_compilers

TOOL = "today"


def load() -> dict[str, cases.Case]:
    listed: dict[str, cases.Case] = json.loads((cases.CORPUS / "today.json").read_text())
    return listed


def mode_of(name: str) -> list[str]:
    case = load()[name]
    source = str(next((cases.CORPUS / "src").glob(f"{name}.*")))
    if "good" in case:
        return ["--miscompile", "--good", case["good"], "--bad", case["bad"], source]
    match = ["--match", case["match"]] if "match" in case else []
    return ["--crash", *match, "--", *shlex.split(case["bad"]), "-c", source]


def verdict_in(report: str) -> str:
    return ("a bug" if re.search(r"^This is (probably )?a compiler bug", report, re.M)
            else "no bug" if "\nThis is probably no compiler bug" in report else "not known")


def measure(reducer: str, mode: list[str], cap: float, folder: Path) -> Result:
    folder.mkdir(parents=True)
    start, meter = time.monotonic(), cpu.Meter()
    with open(folder / "reducer.log", "w") as output:
        subprocess.run([reducer, "--n", "2", "--time-limit", str(cap), "--report", "report.json",
                        "-o", "out", *mode], cwd=folder, stdout=output, stderr=output,
                       check=True)
    seconds, cpu_seconds = time.monotonic() - start, meter.seconds()
    report = json.loads((folder / "report.json").read_text())
    result = [file.read_bytes() for file in folder.glob("out/reduced.c*")]
    text = (folder / "out" / "report.md").read_text()
    return {"finished": report["ending"] == "finished", "seconds": round(seconds, 2),
            "cpu_seconds": round(cpu_seconds, 2), "tests": report["tests"],
            "tokens": cases.count_tokens(result),
            "is_valid": "## Accepted by" in text, "verdict": verdict_in(text)}


def run(reducer: str, names: list[str], cap: float, path: Path, keep: str | None) -> None:
    if unknown := set(names) - set(load()):
        raise SystemExit(f"no case is called {min(unknown)}; see utils/corpus/today.json")
    install_compilers()
    for name in names or load():
        with tempfile.TemporaryDirectory() as scratch:
            result = measure(reducer, mode_of(name), cap, Path(keep or scratch) / name)
        results.store(path, TOOL, name, result)
        results.announce(TOOL, name, result)


def today(stored: results.Results) -> str:
    rows = [[f"`{name}`", case["about"], "yes" if case.get("tuned") else "no", results.cell(result),
             "" if "good" in case else "yes" if result["is_valid"] else "no"]
            for name, case in load().items() if (result := stored.get(TOOL, {}).get(name))]
    return results.table(["Case", "Bug", "Tuned on", "Seconds / tests / tokens",
                          "Another compiler accepts it"], rows)
