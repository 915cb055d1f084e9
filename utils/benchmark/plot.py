"""Draws how the size falls with CPU time, for us and for the peer of each case."""

import math
import subprocess
from pathlib import Path

from . import peers
from .results import Results

COLUMNS = 3
PANEL_WIDTH, PANEL_HEIGHT = 340, 250
COLORS = {peers.OURS: "#0072b2", "cvise": "#d55e00", "creduce": "#009e73"}


def gnuplot_script(results: Results) -> str:
    runs = peers.pairs(results, peers.PEER_OF)
    rows = math.ceil(len(runs) / COLUMNS)
    script = [f"set terminal svg size {PANEL_WIDTH * COLUMNS},{PANEL_HEIGHT * rows}"
              " background 'white' font 'sans-serif,11' noenhanced",
              f"set multiplot layout {rows},{COLUMNS}", "set logscale xy",
              "set xlabel 'CPU seconds'", "set ylabel 'tokens'", "set format y '%.0s%c'",
              "set xrange [1:*]", "set yrange [10:*]", "set key above maxrows 1 samplen 1"]
    for name, (ours, theirs) in runs.items():
        lines, pair = [], (ours["seeds"]["0"], theirs)
        for tool, run in zip([peers.OURS, peers.PEER_OF[name]], pair):
            title = peers.TITLES[tool] + " (stopped)" * (not run["finished"])
            lines.append(f"'-' with steps linewidth 2 linecolor '{COLORS[tool]}' title '{title}'")
        script += [f"set title '{name}'", "plot " + ", ".join(lines)]
        for run in pair:
            # A logarithmic axis has no place for the start, so the first second is one point.
            script += [f"{max(at, 1)} {tokens}" for at, _, tokens in run["curve"]] + ["e"]
    return "\n".join(script)


def draw(results: Results, target: Path) -> None:
    if peers.pairs(results, peers.PEER_OF):
        drawn = subprocess.run("gnuplot", input=gnuplot_script(results).encode(), check=True,
                               stdout=subprocess.PIPE)
        target.write_bytes(drawn.stdout)
