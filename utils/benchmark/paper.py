"""The comparison of Tao and Xue's paper on PMA, on our subjects."""

from collections.abc import Callable
from statistics import mean

from . import cases
from .measure import Result
from .results import Results, cell, table
from .runner import Runner

Metric = Callable[[Result], float]

SUBJECTS = list(cases.load("paper"))
# An audit tests all that was skipped, which takes long except on the libraries.
AUDITED = [name for name, case in cases.load("paper").items() if "source" in case]
SYSTEMS = ["chisel", "probdd", "chisel-pma", "auto"]
SEED = "1"
# CHISEL's units, without its dead-code removal and its dependency checks, as in the paper.
SET_UP = "--chisel-units --skip_dce --skip_global_dep --skip_local_dep".split()
AUDIT, CHECK = "paper audit", "paper check"
# The tokens and tests at which the real CHISEL ends, with its checks on.
REAL_CHISEL = {"csmith-crash-ve": (1637, 162), "csmith-wrong-15": (2188, 287)}


def options_of(system: str) -> list[str]:
    return ["--algorithm", system, "--seed", SEED, *([] if system == "auto" else SET_UP)]


def run(runner: Runner, name: str) -> None:
    for system in SYSTEMS:
        debloat = ["--debloat"] * (system == "auto" and name in cases.load("debloat"))
        runner.run(f"paper {system} {SEED}", name, options_of(system) + debloat,
                   built_in=name in SUBJECTS)
    if name in AUDITED:
        runner.run(AUDIT, name, [*options_of("chisel-pma"), "--audit-skips"], built_in=True)


def check(runner: Runner) -> None:
    """Our `chisel`, until it is as small as the real one ends."""
    for name, (tokens, _) in REAL_CHISEL.items():
        runner.run(CHECK, name,
                   ["--algorithm", "chisel", "--chisel-units", "--stop-at", str(tokens)])


def complete(results: Results) -> dict[str, dict[str, Result]]:
    """The subjects on which every system has run, each with its runs by system."""
    stored = {system: results.get(f"paper {system} {SEED}", {}) for system in SYSTEMS}
    return {name: {system: runs[name] for system, runs in stored.items()}
            for name in cases.load_all()
            if all("cpu_seconds" in runs.get(name, {}) for runs in stored.values())}


def finished(results: Results) -> dict[str, dict[str, Result]]:
    return {name: runs for name, runs in complete(results).items()
            if all(run["finished"] for run in runs.values())}


def asked(run: Result) -> int:
    """The tests that it would take without our cache of verdicts, which CHISEL lacks.

    A list algorithm cannot tell a cached verdict from a tested one, so the count is exact.
    """
    return int(run["tests"] + run["cached"])


METRICS: dict[str, Metric] = {
    "Tokens": lambda run: float(run["tokens"]),
    "Time": lambda run: float(run["cpu_seconds"]),
    "Tokens/s": lambda run: float(run["tokens_before"] - run["tokens"]) / float(run["cpu_seconds"]),
    "Tests": lambda run: float(run["tests"]),
}


def paper_table(results: Results) -> str:
    rows = [[f"`{name}`", f"{runs['chisel']['tokens_before']:,}",
             f"{runs['chisel']['most_units']:,}", *map(cell, runs.values())]
            for name, runs in complete(results).items()]
    return table(["Subject", "Input tokens", "Most units",
                  *(f"`{system}`" for system in SYSTEMS)], rows)


def paper_ratios(results: Results) -> str:
    """The paper takes the arithmetic mean of the subjects' ratios, so we do too."""
    published = {"chisel": ["-6.7%", "-59.2%", "3.32x", "-80.5%"],
                 "probdd": ["-3.0%", "-22.0%", "1.34x", "+13.0%"]}
    rows, subjects = [], finished(results).values()
    for baseline, theirs in published.items():
        rows.append([f"PMA against `{baseline}`, published", *theirs])
        for system in ("chisel-pma", "auto") if subjects else ():
            ratios = [mean(read(runs[system]) / read(runs[baseline]) for runs in subjects)
                      for read in METRICS.values()]
            rows.append([f"`{system}` against `{baseline}`, here",
                         *(f"{ratio:.2f}x" if metric == "Tokens/s" else f"{ratio - 1:+.1%}"
                           for metric, ratio in zip(METRICS, ratios))])
    return table(["", *METRICS], rows)


def paper_cache(results: Results) -> str:
    rows, savings = [], []
    for name, runs in sorted(finished(results).items(), key=lambda item: asked(item[1]["chisel"])):
        plain, skipping = runs["chisel"], runs["chisel-pma"]
        savings.append([1 - read(skipping) / read(plain) for read in (asked, METRICS["Tests"])])
        rows.append([f"`{name}`", f"{asked(plain):,}", f"{asked(skipping):,}",
                     *(f"{share:.0%}" for share in savings[-1])])
    if savings:
        rows.append(["Mean", "", "", *(f"{mean(column):.0%}" for column in zip(*savings))])
    return table(["Subject", "`chisel`, forgetting", "`chisel-pma`, forgetting",
                  "Saved, forgetting", "Saved, with the cache"], rows)


def paper_diagnostics(results: Results) -> str:
    keys = ["skipped", "skipped_but_passing", "failed_without_superset", "failed_not_skipped"]
    rows = [[f"`{name}`", *(f"{run[key]:,}" for key in keys)]
            for name in AUDITED if (run := results.get(AUDIT, {}).get(name))]
    return table(["Subject", "Skipped", "Of those, would pass", "Failed: no failed superset",
                  "Failed: not skipped by chance"], rows)


def paper_check(results: Results) -> str:
    rows = [[f"`{name}`", "{:,} / {:,}".format(*REAL_CHISEL[name]),
             f"{ours['tokens']:,} / {asked(ours):,}" + " (stopped)" * (not ours["finished"])]
            for name, ours in results.get(CHECK, {}).items() if "cached" in ours]
    return table(["Subject", "CHISEL", "`chisel`"], rows)


TABLES = [paper_table, paper_ratios, paper_cache, paper_diagnostics, paper_check]
