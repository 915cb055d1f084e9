"""Reduces a real bug of each kind that is neither a compiler's crash nor wrong code."""

import json
import shlex
from pathlib import Path

from . import cases, results, seeded, today
from .measure import Result
from .tools import install_packages


def load() -> dict[str, cases.Case]:
    listed: dict[str, cases.Case] = json.loads((cases.CORPUS / "kinds.json").read_text())
    return listed


def mode_of(name: str) -> list[str]:
    source = str(next((cases.CORPUS / "src").glob(f"{name}.*")))
    return [source if word == "FILE" else word for word in shlex.split(load()[name]["arguments"])]


def prepare(names: list[str]) -> None:
    install_packages("llvm-14-dev", "clang-tidy-14")
    today.prepare(names)


def reduce(command: list[str], name: str, cap: float, folder: Path) -> Result:
    return today.reduce_and_judge(command, mode_of(name), cap, folder)


SUITE = seeded.Suite("kinds", "reduce a bug of each further kind", list(load()), list(load()),
                     prepare, reduce)


def kinds(stored: results.Results) -> str:
    entries = stored.get(seeded.key_of(SUITE.name), {})
    rows = [[case["kind"], f"`{name}`", case["about"], *seeded.cells(entry),
             seeded.outcomes(entry, "verdict")]
            for name, case in load().items() if (entry := entries.get(name))]
    return results.table(["Kind", "Case", "Bug", "Runs", *seeded.HEADINGS, "Verdict"], rows)
