"""Turns results into the tables and the plot of the docs."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median

from . import cases, kinds, paper, peers, plot, projects, search, subjects, today
from .measure import Result
from .results import Results, cell, table
from .runner import SERIAL

OURS = peers.OURS
# Two builds that ran side by side: the first release, and the checkout.
BASELINE, CURRENT = "fb1ba42", "current"
BUILT_IN, BASELINE_BUILT_IN = "built-in", f"built-in-{BASELINE}"
BASELINES = [BASELINE, BASELINE_BUILT_IN]
DRIVERS, ABLATION = "drivers", "ablation"
DEBLOATERS = ["debloat", "debloat with coverage"]
PEERS = ["cvise", "creduce"]
FIGURES = ["seconds", "tests", "tokens"]


def provenance(results: Results) -> str:
    """Shows whether the runs that are compared by CPU time belong together."""
    runs = [run for by_case in results.values() for run in by_case.values() if "processor" in run]
    counts = Counter((run.get("build", ""), run["processor"]) for run in runs)
    rows = [[f"{OURS}, build `{build}`" if build else "The peers", processor, str(count)]
            for (build, processor), count in sorted(counts.items(), reverse=True)]
    return table(["Program", "Processor", "Runs"], rows)


def mean_ratios(old: dict[str, Result], new: dict[str, Result],
                kind_of: Callable[[str], str]) -> str:
    """Only cases that both builds finished count."""
    groups: dict[str, list[tuple[Result, Result]]] = {}
    for name, ours in new.items():
        if ours["finished"] and old.get(name, {}).get("finished"):
            groups.setdefault(kind_of(name), []).append((ours, old[name]))
    rows = [[kind, str(len(pairs)),
             *(f"{geometric_mean(a[key] / b[key] for a, b in pairs):.2f}" for key in FIGURES)]
            for kind, pairs in groups.items()]
    return table([f"Over {BASELINE}", "Cases", "Time", "Tests", "Tokens"], rows)


def baseline(results: Results) -> str:
    rows = [[f"`{name}`", f"{ours['tokens_before']:,}", cell(results.get(BASELINE, {}).get(name)),
             cell(ours)] for name in cases.load() if (ours := results.get(CURRENT, {}).get(name))]
    return table(["Case", "Input tokens", BASELINE, OURS], rows)


def gains(results: Results) -> str:
    return mean_ratios(results.get(BASELINE, {}), results.get(CURRENT, {}),
                       lambda name: "Library code" if name.startswith("lib-") else "The others")


def baseline_costs(results: Results) -> str:
    """What the reducer itself takes, as both builds report it."""
    def figures(run: Result) -> str:
        own, tests = (run["report"][f"{part}_cpu_seconds"] for part in ("own", "test"))
        megabytes = run["report"]["peak_memory_bytes"] / 1e6
        return f"{own:.{int(own < 9.95)}f} / {own / (own + tests):.0%} / {megabytes:.0f}"

    old, new = results.get(BASELINE, {}), results.get(CURRENT, {})
    rows = [[f"`{name}`", figures(old[name]), figures(new[name])]
            for name in cases.load()
            if all(runs.get(name, {}).get("finished") for runs in (old, new))]
    return table(["Case", BASELINE, OURS], rows)


def first_cut(results: Results) -> str:
    def tests_to_slice(run: Result) -> str:
        return next((str(tests) for _, tests, tokens in run["curve"]
                     if tokens <= run["tokens_before"] / 20), "")

    rows = [[f"`{name}`", tests]
            for name in cases.load() if (run := results.get(SERIAL, {}).get(name))
            and (tests := tests_to_slice(run))]
    return table(["Case", "Tests to lose 95%"], rows)


def slices(results: Results) -> str:
    rows = []
    measured = results.get(f"{DRIVERS} {CURRENT}", {})
    for compiler in sorted({subject.split()[1] for subject in measured}):
        runs = [run for subject, run in measured.items() if subject.split()[1] == compiler]
        tests = sorted(run["tests"] for run in runs if run["finished"])
        rows.append([f"`{compiler}`", str(len(runs)), str(sum(run["first_slice"] for run in runs)),
                     str(len(tests)),
                     *((f"{median(tests):.0f}", str(tests[-1])) if tests else ("", ""))])
    return table(["Preprocessed by", "Inputs", "First slice compiles", "Lose 80% in time",
                  "Median tests", "Most tests"], rows)


def built_in(results: Results) -> str:
    rows = [[f"`{name}`", f"{run['tokens_before']:,}",
             cell(results.get(BASELINE_BUILT_IN, {}).get(name)), cell(run)]
            for name in cases.load() if (run := results.get(BUILT_IN, {}).get(name))]
    return table(["Case", "Input tokens", BASELINE, OURS], rows)


def built_in_gains(results: Results) -> str:
    def kind_of(name: str) -> str:
        if "signature" in cases.load()[name]:
            return "Crashes"
        return "Wrong code in C++" if name.startswith("cxx") else "Wrong code in C"

    return mean_ratios(results.get(BASELINE_BUILT_IN, {}), results.get(BUILT_IN, {}), kind_of)


def debloating(results: Results) -> str:
    rows = [[f"`{name}`", f"{result['tokens_before']:,}",
             *(cell(results.get(tool, {}).get(name), "cpu_seconds") for tool in DEBLOATERS)]
            for name, result in results.get(DEBLOATERS[-1], {}).items()]
    return table(["Subject", "Input tokens", "`--debloat`", "And `--coverage`"], rows)


def ablation(results: Results) -> str:
    """The search's own mechanisms save tests, which --deterministic counts exactly."""
    def figures(row: Result, side: str) -> str:
        counts = "--deterministic" in row["options"] and "built_in" not in row
        return re.sub(r"^\S+", "-", cell(row[side])) if counts else cell(row[side])

    rows = [[f"`{mechanism}`", f"`{row['case']}`" + ", built in" * ("built_in" in row),
             row["options"] and f"`{row['options']}`", str(row.get("runs", 1)),
             figures(row, "on"), figures(row, "off")]
            for mechanism, row in results.get(ABLATION, {}).items()]
    return table(["Mechanism", "Case", "Options", "Runs", "With it", "Without it"], rows)


def write(results: Results, docs: Path) -> None:
    """Fills each `<!-- NAME -->` ... `<!-- end -->` of the docs."""
    for page in docs.glob("*.md"):
        text = page.read_text()
        for part in (provenance, first_cut, baseline, gains, baseline_costs, slices, built_in,
                     built_in_gains, debloating, ablation, *peers.TABLES, *paper.TABLES,
                     *subjects.TABLES, *search.TABLES, today.today, kinds.kinds, projects.projects):
            text = re.sub(rf"(<!-- {part.__name__} -->\n).*?(<!-- end -->)",
                          lambda marks: f"{marks[1]}{part(results)}\n{marks[2]}", text, flags=re.S)
        page.write_text(text)
    plot.draw(results, docs / "benchmark.svg")
