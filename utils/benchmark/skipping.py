"""What PMA's skipping is worth inside the default search."""

from statistics import geometric_mean

from . import cases
from .results import Results, cpu_cell, table
from .runner import SERIAL, Runner

LIBRARY_CASES = [name for name in cases.load() if name.startswith("lib-")]
WITHOUT = f"{SERIAL} without skipping"


def run(runner: Runner, name: str) -> None:
    runner.ours(SERIAL, name, [])
    runner.ours(WITHOUT, name, ["--without", "skipping"])


def skipping(results: Results) -> str:
    on, off = results.get(SERIAL, {}), results.get(WITHOUT, {})
    names = [name for name in cases.load_all() if name in on and name in off]
    shares = {name: on[name]["tests"] / off[name]["tests"] for name in names
              if on[name]["finished"] and off[name]["finished"]}
    rows = [[f"`{name}`", cpu_cell(on[name]), cpu_cell(off[name]),
             f"{1 - shares[name]:.0%}" if name in shares else "",
             f"{off[name]['early_failures'] / off[name]['tests']:.0%}"] for name in names]
    if shares:
        rows.append(["Geometric mean", "", "", f"{1 - geometric_mean(shares.values()):.0%}", ""])
    return table(["Case", "With skipping", "Without", "Tests saved", "Early failures"], rows)


TABLES = [skipping]
