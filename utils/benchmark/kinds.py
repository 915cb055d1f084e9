"""Reduces a real bug of each kind that is neither a compiler's crash nor wrong code."""

import json
import shlex
import tempfile
from pathlib import Path

from . import cases, results, today
from .tools import install_packages, install_compilers

TOOL = "kinds"


def load() -> dict[str, cases.Case]:
    listed: dict[str, cases.Case] = json.loads((cases.CORPUS / "kinds.json").read_text())
    return listed


def mode_of(name: str) -> list[str]:
    source = str(next((cases.CORPUS / "src").glob(f"{name}.*")))
    return [source if word == "FILE" else word for word in shlex.split(load()[name]["arguments"])]


def run(reducer: str, names: list[str], cap: float, path: Path, keep: str | None) -> None:
    if unknown := set(names) - set(load()):
        raise SystemExit(f"no case is called {min(unknown)}; see utils/corpus/kinds.json")
    install_packages("llvm-14-dev", "clang-tidy-14", corpus=True)
    install_compilers()
    for name in names or load():
        with tempfile.TemporaryDirectory() as scratch:
            result = today.measure(reducer, mode_of(name), cap, Path(keep or scratch) / name)
        results.store(path, TOOL, name, result)
        results.announce(TOOL, name, result)


def kinds(stored: results.Results) -> str:
    rows = [[case["kind"], f"`{name}`", case["about"], results.cell(result), result["verdict"]]
            for name, case in load().items() if (result := stored.get(TOOL, {}).get(name))]
    return results.table(["Kind", "Case", "Bug", "Seconds / tests / tokens", "Verdict"], rows)
