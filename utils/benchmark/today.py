"""Reduces bugs of today's compilers from their sources, with nothing but the failing command."""

import json
import re
import shlex
from pathlib import Path

from . import cases, measure, results, seeded
from .measure import Result
from .tools import install_compilers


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


def reduce_and_judge(command: list[str], mode: list[str], cap: float, folder: Path,
                     start: Path | None = None) -> Result:
    """A run's figures, and what its report says."""
    result = measure.run_without_script(command, mode, cap, folder, start)
    report = (folder / "out" / "report.md").read_text()
    return result | {"is_valid": "yes" if "## Accepted by" in report else "no",
                     "verdict": verdict_in(report)}


def prepare(_: list[str]) -> None:
    install_compilers()


def reduce(command: list[str], name: str, cap: float, folder: Path) -> Result:
    return reduce_and_judge(command, mode_of(name), cap, folder)


SUITE = seeded.Suite("today", "reduce bugs of GCC 16 and Clang 23 from their sources",
                     list(load()), list(load()), prepare, reduce)


def today(stored: results.Results) -> str:
    entries = stored.get(seeded.key_of(SUITE.name), {})
    rows = [[f"`{name}`", case["about"], "yes" if case.get("tuned") else "no",
             *seeded.cells(entry), "" if "good" in case else seeded.outcomes(entry, "is_valid")]
            for name, case in load().items() if (entry := entries.get(name))]
    return results.table(["Case", "Bug", "Tuned on", "Runs", *seeded.HEADINGS,
                          "Another compiler accepts it"], rows)
