"""Turns results into the tables and the plot of the docs."""

import json
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median

from . import cases, paper
from .measure import Result
from .results import Results, table

OURS = "pma-reduce"
# Two builds that ran side by side: the first release, and the checkout.
BASELINE, CURRENT = "fb1ba42", "current"
BUILT_IN, BASELINE_BUILT_IN = "built-in", f"built-in-{BASELINE}"
BASELINES = [BASELINE, BASELINE_BUILT_IN]
DRIVERS, ABLATION = "drivers", "ablation"
DEBLOATERS = ["debloat", "debloat with coverage"]
PEERS = ["cvise", "creduce"]
FIGURES = ["seconds", "tests", "tokens"]


def cell(result: Result | None) -> str:
    if not result:
        return "not run"
    text = f"{result['seconds']:.0f} / {result['tests']:,} / {result['tokens']:,}"
    return text if result["finished"] else f"{text} (stopped)"


def comparison(results: Results) -> str:
    rows = []
    for name in cases.load():
        if ours := results.get(OURS, {}).get(name):
            rows.append([f"`{name}`", f"{ours['tokens_before']:,}", cell(ours),
                         *(cell(results.get(peer, {}).get(name)) for peer in PEERS)])
    return table(["Case", "Input tokens", OURS, "C-Vise", "C-Reduce"], rows)


def ratios(results: Results) -> str:
    """Ours over the better peer's. Tests and tokens of finished runs carry over."""
    elsewhere = json.loads((cases.CORPUS / "finished-peers.json").read_text())
    groups: dict[str, list[float]] = {
        "Seconds": [], "Tests": [], "Tokens": [], "Tokens, C++": [],
        "Tokens, where a peer has finished": []}
    for name, ours in results.get(OURS, {}).items():
        if not all(name in results.get(peer, {}) for peer in PEERS):
            continue
        here = {peer: results[peer][name] for peer in PEERS}
        finished = elsewhere.get(name, {})
        groups["Seconds"].append(ours["seconds"] / min(run["seconds"] for run in here.values()))
        groups["Tests"].append(
            ours["tests"] / min(run["tests"] for run in {**here, **finished}.values()))
        size = ours["tokens"] / min(run["tokens"] for run in [*here.values(), *finished.values()])
        groups["Tokens"].append(size)
        if name.startswith("cxx"):
            groups["Tokens, C++"].append(size)
        if finished or any(run["finished"] for run in here.values()):
            groups["Tokens, where a peer has finished"].append(size)
    rows = [[what, str(len(values)), f"{geometric_mean(values):.3f}", f"{max(values):.2f}"]
            for what, values in groups.items() if values]
    return table(["Ours over the better peer's", "Cases", "Geometric mean", "Worst"], rows)


def side_by_side(old: dict[str, Result], new: dict[str, Result]) -> str:
    rows = [[f"`{name}`", f"{ours['tokens_before']:,}", cell(old.get(name)), cell(ours)]
            for name in cases.load() if (ours := new.get(name))]
    return table(["Case", "Input tokens", BASELINE, OURS], rows)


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
    return side_by_side(results.get(BASELINE, {}), results.get(CURRENT, {}))


def gains(results: Results) -> str:
    return mean_ratios(results.get(BASELINE, {}), results.get(CURRENT, {}),
                       lambda name: "Library code" if name.startswith("lib-") else "The others")


def cost_cells(result: Result) -> list[str]:
    report = result.get("report")
    if not report:
        return ["", "", ""]
    sliced = [tests for _, tests, tokens in result["curve"]
              if tokens <= result["tokens_before"] / 20]
    return [str(sliced[0]) if sliced else "",
            f"{report['own_cpu_seconds'] / result['cpu_seconds']:.0%}",
            f"{report['peak_memory_bytes'] / 1e6:.0f}"]


def costs(results: Results) -> str:
    rows = [[f"`{name}`", *(ours and f"{ours} ({theirs or '-'})" for ours, theirs in
                            zip(cost_cells(result), cost_cells(results[BASELINE][name])))]
            for name, result in results.get(CURRENT, {}).items()]
    return table(["Case", "Tests to lose 95%", "Own share of CPU", "Peak MB"], rows)


def slices(results: Results) -> str:
    rows = []
    for build, title in (BASELINE, BASELINE), (CURRENT, OURS):
        if runs := list(results.get(f"{DRIVERS} {build}", {}).values()):
            tests = sorted(run["tests"] for run in runs if run["finished"])
            rows.append([title, str(len(runs)), str(sum(run["first_slice"] for run in runs)),
                         str(len(tests)), f"{median(tests):.0f}", str(tests[-1])])
    return table(["Build", "Inputs", "First slice compiles", "Lose 80% in time", "Median tests",
                  "Most tests"], rows)


def built_in(results: Results) -> str:
    return side_by_side(results.get(BASELINE_BUILT_IN, {}), results.get(BUILT_IN, {}))


def built_in_gains(results: Results) -> str:
    def kind_of(name: str) -> str:
        if "signature" in cases.load()[name]:
            return "Crashes"
        return "Wrong code in C++" if name.startswith("cxx") else "Wrong code in C"

    return mean_ratios(results.get(BASELINE_BUILT_IN, {}), results.get(BUILT_IN, {}), kind_of)


def debloating(results: Results) -> str:
    rows = [[f"`{name}`", f"{result['tokens_before']:,}",
             *(cell(results.get(tool, {}).get(name)) for tool in DEBLOATERS)]
            for name, result in results.get(DEBLOATERS[-1], {}).items()]
    return table(["Subject", "Input tokens", "`--debloat`", "And `--coverage`"], rows)


def ablation(results: Results) -> str:
    """The search's own mechanisms save tests, which --deterministic counts exactly."""
    def figures(row: Result, side: str) -> str:
        counts = "--deterministic" in row["options"] and "built_in" not in row
        return re.sub(r"^\d+", "-", cell(row[side])) if counts else cell(row[side])

    rows = [[f"`{mechanism}`", f"`{row['case']}`" + ", built in" * ("built_in" in row),
             row["options"] and f"`{row['options']}`", figures(row, "on"), figures(row, "off")]
            for mechanism, row in results.get(ABLATION, {}).items()]
    return table(["Mechanism", "Case", "Options", "With it", "Without it"], rows)


def plot(results: Results, target: Path) -> None:
    names = [name for name in cases.load()
             if all(name in results.get(tool, {}) for tool in [OURS, *PEERS])]
    rows = (len(names) + 2) // 3
    script = [f"set terminal svg size 960,{240 * rows} background 'white' noenhanced",
              f"set multiplot layout {rows},3", "set logscale y", "set xlabel 'seconds'",
              "set ylabel 'tokens'", "set key top right"]
    for name in names:
        script += [f"set title '{name}'", "plot " + ", ".join(
            f"'-' with steps linewidth 2 title '{tool}'" for tool in [OURS, *PEERS]), ]
        for tool in [OURS, *PEERS]:
            script += [f"{at} {tokens}" for at, _, tokens in results[tool][name]["curve"]] + ["e"]
        script.append("unset key")
    drawn = subprocess.run("gnuplot", input="\n".join(script).encode(), check=True,
                           stdout=subprocess.PIPE)
    target.write_bytes(drawn.stdout)


def write(results: Results, docs: Path) -> None:
    """Fills each `<!-- NAME -->` ... `<!-- end -->` of the docs."""
    for page in docs.glob("*.md"):
        text = page.read_text()
        for part in (baseline, gains, costs, slices, comparison, ratios, built_in,
                     built_in_gains, debloating, ablation, *paper.TABLES):
            text = re.sub(rf"(<!-- {part.__name__} -->\n).*?(<!-- end -->)",
                          lambda marks: f"{marks[1]}{part(results)}\n{marks[2]}", text, flags=re.S)
        page.write_text(text)
    plot(results, docs / "benchmark.svg")
