"""The comparison of Tao and Xue's paper on PMA, on our subjects."""

import json
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean, mean

from . import cases, measure
from .measure import Result
from .results import Results, store, table

# The name to store it under, the subject, and the options.
Run = tuple[str, str, list[str]]

SUBJECTS = ["c-crash-gcc", "c-crash-clang", "csmith-crash-ve", "debloat-bmp"]
SEEDS = [1, 2, 3]
# The first two draw no random numbers, so one run stands for every seed.
SYSTEMS = {"chisel": SEEDS[:1], "probdd": SEEDS[:1], "chisel-pma": SEEDS, "auto": SEEDS}
SET_UP = "--chisel-units --skip_dce --skip_global_dep --skip_local_dep".split()
AUDIT = "paper audit"
CHECK = "paper check"
# The tokens and tests at which the real CHISEL ends, with its checks on.
REAL_CHISEL = {"csmith-crash-ve": (1637, 162), "csmith-wrong-15": (2188, 287)}


def run_once(reducer: str, name: str, options: list[str], cap: float) -> Result:
    command = [reducer, "--n", "1", "--report", "report.json", "--trace", "trace.jsonl", *options]
    with tempfile.TemporaryDirectory() as scratch:
        result = measure.run(cases.load_all()[name], command, cap, Path(scratch))
        events = map(json.loads, Path(scratch, "trace.jsonl").read_text().splitlines())
        result["steps"] = [[event["time"], event["tests"], event["tokens"]]
                           for event in events if event["event"] == "saved"]
    # Other runs were children of this process too.
    del result["curve"], result["cpu_seconds"]
    result["report"].pop("passes")
    return result


def run_all(reducer: str, runs: list[Run], cap: float, jobs: int, path: Path) -> None:
    with ThreadPoolExecutor(jobs) as pool:
        outcomes = pool.map(lambda r: run_once(reducer, r[1], r[2], cap), runs)
        for (tool, name, _), result in zip(runs, outcomes):
            store(path, tool, name, result)


def run(reducer: str, subjects: list[str], cap: float, jobs: int, path: Path) -> None:
    """Each run tests serially, as in the paper, and has a core to itself."""
    runs: list[Run] = []
    for name in subjects:
        auto = ["--debloat"] if "library" in cases.load_all()[name] else []
        for system, seeds in SYSTEMS.items():
            runs += [(f"paper {system} {seed}", name,
                      ["--algorithm", system, "--seed", str(seed),
                       *(auto if system == "auto" else SET_UP)]) for seed in seeds]
        runs.append((AUDIT, name,
                     ["--algorithm", "chisel-pma", "--seed", "1", "--audit-skips", *SET_UP]))
    run_all(reducer, runs, cap, jobs, path)


def check(reducer: str, cap: float, jobs: int, path: Path) -> None:
    """Our `chisel`, until it is as small as the real one ends."""
    runs = [(CHECK, name, ["--algorithm", "chisel", "--chisel-units", "--stop-at", str(tokens)])
            for name, (tokens, _) in REAL_CHISEL.items()]
    run_all(reducer, runs, cap, jobs, path)


def runs_of(results: Results, system: str, name: str) -> list[Result]:
    return [results[f"paper {system} {seed}"][name] for seed in SYSTEMS[system]]


def subjects_in(results: Results) -> list[str]:
    return [name for name in cases.load_all() if name in results.get(AUDIT, {})]


def rate(result: Result) -> float:
    return float((result["tokens_before"] - result["tokens"]) / result["seconds"])


METRICS: dict[str, Callable[[Result], float]] = {
    "Tokens": lambda result: float(result["tokens"]),
    "Seconds": lambda result: float(result["seconds"]),
    "Tokens/s": rate,
    "Tests": lambda result: float(result["tests"]),
}


def spread(values: list[float]) -> str:
    low, high = f"{min(values):,.0f}", f"{max(values):,.0f}"
    return low if low == high else f"{mean(values):,.0f} ({low} to {high})"


def paper_table(results: Results) -> str:
    rows = []
    for name in subjects_in(results):
        for place, (metric, read) in enumerate(METRICS.items()):
            cells = []
            for system in SYSTEMS:
                runs = runs_of(results, system, name)
                stopped = metric == "Seconds" and not all(run["finished"] for run in runs)
                cells.append(spread([read(run) for run in runs]) + " (stopped)" * stopped)
            rows.append(["" if place else f"`{name}`", metric, *cells])
    return table(["Subject", "", *(f"`{system}`" for system in SYSTEMS)], rows)


def paper_ratios(results: Results) -> str:
    published = {"chisel": ["-6.7%", "-59.2%", "3.32x", "-80.5%"],
                 "probdd": ["-3.0%", "-22.0%", "1.34x", "+13.0%"]}
    rows = []
    for baseline, theirs in published.items():
        rows.append([f"PMA against `{baseline}`, published", *theirs])
        for system in "chisel-pma", "auto":
            ratios = [geometric_mean(mean(map(read, runs_of(results, system, name)))
                                     / mean(map(read, runs_of(results, baseline, name)))
                                     for name in subjects_in(results))
                      for read in METRICS.values()]
            rows.append([f"`{system}` against `{baseline}`, here",
                         *(f"{ratio:.2f}x" if metric == "Tokens/s" else f"{ratio - 1:+.1%}"
                           for metric, ratio in zip(METRICS, ratios))])
    return table(["", *METRICS], rows)


def lead_of_auto(results: Results, name: str) -> str:
    """How much sooner `auto` is as small as `chisel-pma` ends, seed by seed."""
    leads = []
    for ours, theirs in zip(runs_of(results, "auto", name), runs_of(results, "chisel-pma", name)):
        times = [at for at, _, tokens in ours["steps"] if tokens <= theirs["report"]["tokens"]]
        if not times:
            return "not reached"
        leads.append(theirs["seconds"] / times[0])
    return f"{geometric_mean(leads):.1f}x"


def tests_to_same_size(results: Results, name: str) -> str:
    """`chisel-pma` over `chisel`. A finished run counts whole if the other has finished too."""
    (plain,) = runs_of(results, "chisel", name)
    shares = []
    for run in runs_of(results, "chisel-pma", name):
        size = max(each["report"]["tokens"] for each in (run, plain))
        ours, theirs = (each["tests"] if run["finished"] and plain["finished"] else
                        next((tests for _, tests, tokens in each["steps"] if tokens <= size), 1)
                        for each in (run, plain))
        shares.append(ours / theirs)
    return f"{geometric_mean(shares):.2f}"


def paper_targets(results: Results) -> str:
    rows = [[f"`{name}`", tests_to_same_size(results, name), lead_of_auto(results, name)]
            for name in subjects_in(results)]
    return table(["Subject", "Tests of `chisel-pma` over those of `chisel`",
                  "Lead of `auto` on `chisel-pma`"], rows)


def paper_diagnostics(results: Results) -> str:
    keys = ["skipped", "skipped_but_passing", "failed_without_superset", "failed_not_skipped"]
    rows = [[f"`{name}`", *(f"{results[AUDIT][name]['report'][key]:,}" for key in keys)]
            for name in subjects_in(results)]
    return table(["Subject", "Skipped", "Of those, would pass", "Failed: no failed superset",
                  "Failed: not skipped by chance"], rows)


def paper_check(results: Results) -> str:
    rows = [[f"`{name}`", "{:,} / {:,}".format(*REAL_CHISEL[name]),
             f"{ours['tokens']:,} / {ours['tests']:,}" + " (stopped)" * (not ours["finished"])]
            for name, ours in results.get(CHECK, {}).items()]
    return table(["Subject", "CHISEL", "`chisel`"], rows)


TABLES = [paper_table, paper_ratios, paper_targets, paper_diagnostics, paper_check]
