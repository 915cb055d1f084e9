"""Stores results, and turns them into the tables and the plot of the docs."""

import json
import re
import subprocess
from pathlib import Path
from statistics import geometric_mean

from . import cases
from .measure import Result

# By tool, then by case.
Results = dict[str, dict[str, Result]]
OURS = "pma-reduce"
BUILT_IN = "built-in"
PEERS = ["cvise", "creduce"]
VERSION = 1


def load(path: Path) -> Results:
    results: Results = json.loads(path.read_text())["tools"] if path.exists() else {}
    return results


def store(path: Path, tool: str, case: str, result: Result) -> None:
    results = load(path)
    results.setdefault(tool, {})[case] = result
    tools = ",\n".join(
        f"{json.dumps(name)}: {{\n"
        + ",\n".join(f"  {json.dumps(c)}: {json.dumps(r)}" for c, r in sorted(runs.items()))
        + "\n}"
        for name, runs in sorted(results.items())
    )
    draft = path.with_suffix(".draft")
    draft.write_text(f'{{"version": {VERSION}, "tools": {{\n{tools}\n}}}}\n')
    draft.replace(path)


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def cell(result: Result | None) -> str:
    if not result:
        return "not run"
    text = f"{result['seconds']:.0f} / {result['tests']:,} / {result['tokens']:,}"
    return text if result["finished"] else f"{text} (stopped)"


def comparison(results: Results) -> str:
    rows, speedups = [], []
    for name in cases.load():
        ours = results.get(OURS, {}).get(name)
        peers = [results.get(peer, {}).get(name) for peer in PEERS]
        if not ours:
            continue
        speedup = ""
        if all(peers):
            faster = min(filter(None, peers), key=lambda peer: float(peer["seconds"]))
            speedups.append(faster["seconds"] / ours["seconds"])
            speedup = f"{'' if faster['finished'] else '> '}{speedups[-1]:.1f}"
        rows.append([f"`{name}`", f"{ours['tokens_before']:,}", cell(ours),
                     *map(cell, peers), speedup])
    text = table(["Case", "Input tokens", OURS, "C-Vise", "C-Reduce", "Speed-up"], rows)
    if speedups:
        text += (f"\n\nGeometric mean of the speed-up, over the {len(speedups)} cases that "
                 f"both peers were run on: at least {geometric_mean(speedups):.1f}.")
    return text


def costs(results: Results) -> str:
    rows = []
    for name, result in results.get(OURS, {}).items():
        report = result.get("report")
        if not report:
            continue
        sliced = [tests for _, tests, tokens in result["curve"]
                  if tokens <= result["tokens_before"] / 20]
        rows.append([f"`{name}`", str(sliced[0]) if sliced else "",
                     f"{report['own_cpu_seconds'] / result['cpu_seconds']:.0%}",
                     f"{report['peak_memory_bytes'] / 1e6:.0f}"])
    return table(["Case", "Tests to lose 95%", "Own share of CPU", "Peak MB"], rows)


def built_in(results: Results) -> str:
    rows = [[f"`{name}`", cell(results.get(OURS, {}).get(name)), cell(result),
             "yes" if result["interesting"] else "no"]
            for name, result in results.get(BUILT_IN, {}).items()]
    return table(["Case", "With its script", "Built-in test", "Passes the script"], rows)


def ablation(results: Results) -> str:
    rows = []
    for tool, runs in results.items():
        if tool.startswith(f"{OURS} --without "):
            ratios = [geometric_mean(run[key] / results[OURS][name][key]
                                     for name, run in runs.items())
                      for key in ("seconds", "tests", "tokens")]
            rows.append([tool.split()[-1], str(len(runs)), *(f"{r:.2f}" for r in ratios)])
    return table(["Without", "Cases", "Time", "Tests", "Tokens"], rows)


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
    """Fills each `<!-- NAME -->` ... `<!-- end -->` of the benchmark's page."""
    page = docs / "benchmark.md"
    text = page.read_text()
    for part in comparison, costs, built_in, ablation:
        text = re.sub(rf"(<!-- {part.__name__} -->\n).*?(<!-- end -->)",
                      rf"\g<1>{part(results)}\n\g<2>", text, flags=re.S)
    page.write_text(text)
    plot(results, docs / "benchmark.svg")
