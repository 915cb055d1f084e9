"""The comparison with C-Vise and C-Reduce."""

import tempfile
from dataclasses import replace
from pathlib import Path

from . import cases, intervals, measure, results, search, seeded, tools
from .measure import Result
from .results import Results, table

OURS = "pma-reduce"
TITLES = {OURS: OURS, "cvise": "C-Vise", "creduce": "C-Reduce"}
# The peer of each case. On the first cases it may run to its end.
TO_THE_END = {"csmith-crash-ve": "cvise", "csmith-crash-lanai": "cvise", "c-crash-gcc": "cvise",
              "c-crash-clang": "cvise", "cxx-clang16-invalid": "cvise", "cxx-gcc-tuple": "cvise",
              "csmith-wrong-15": "creduce", "csmith-crash-m68k": "cvise",
              "boost-mpl-enum": "cvise", "xxhash-alignment": "cvise"}
LIBRARIES = {"lib-eigen-uninit": "cvise", "lib-fmt-output": "cvise"}
PEER_OF = {**TO_THE_END, **LIBRARIES}
# On a library the peer must have had this multiple of our time. A new run gets more, so that it
# still counts if our next runs are a little slower.
LEAST_MULTIPLE, NEW_MULTIPLE = 5, 6
# Our runs for the comparison are stored apart, so that a later run of the script cases, on a day
# when the machine is faster or slower, changes no ratio.
SUITE = replace(search.SEARCH, name="peers")


def ours_on(stored: Results, name: str) -> Result | None:
    return stored.get(seeded.key_of(SUITE.name), {}).get(name)


def run(name: str, cap: float, path: Path, again: bool) -> None:
    """Runs the case's peer, unless its stored run will do. Ours must have run."""
    stored, peer = results.load(path), PEER_OF[name]
    ours, theirs = ours_on(stored, name), None if again else stored.get(peer, {}).get(name)
    assert ours
    seconds = intervals.mean(seeded.samples([ours], "cpu_seconds")).mean
    if theirs and (theirs["finished"]
                   or name in LIBRARIES and theirs["cpu_seconds"] >= LEAST_MULTIPLE * seconds):
        return
    tools.install_packages(peer)
    with tempfile.TemporaryDirectory() as scratch:
        result = measure.run(cases.load_all()[name], [peer, "--n", "1"],
                             NEW_MULTIPLE * seconds if name in LIBRARIES else cap, Path(scratch))
    results.keep(path, peer, name, {**result, "processor": tools.name_processor()})


def pairs(stored: Results, peers: dict[str, str]) -> dict[str, tuple[Result, Result]]:
    """By case, our runs and the peer's one."""
    return {name: (ours, theirs) for name, peer in peers.items()
            if (ours := ours_on(stored, name)) and (theirs := stored.get(peer, {}).get(name))}


def ratio_cells(compared: list[tuple[Result, Result]]) -> list[str]:
    return [intervals.ratio([[theirs[figure]] for _, theirs in compared],
                            seeded.samples([ours for ours, _ in compared], figure))
            .format(2 if figure == "tokens" else 0) for figure in seeded.FIGURES]


def have_ended(ours: Result, theirs: Result) -> bool:
    return all(run["finished"] for run in (*seeded.runs_of(ours), theirs))


def comparison(stored: Results) -> str:
    rows = [[f"`{name}`", TITLES[PEER_OF[name]], results.cell(pair[1]),
             *(ratio_cells([pair]) if have_ended(*pair) else [""] * len(seeded.FIGURES))]
            for name, pair in pairs(stored, PEER_OF).items()]
    return table(["Case", "Peer", "Its CPU seconds / tests / tokens",
                  *(f"{heading} over ours" for heading in seeded.HEADINGS)], rows)


def ratios(stored: Results) -> str:
    ended = {name: pair for name, pair in pairs(stored, TO_THE_END).items() if have_ended(*pair)}
    groups = {"Tuned on": search.SETS["tuning"], "Not tuned on": search.SETS["reported"],
              "All": list(ended)}
    rows = [[title, str(len(compared)), *ratio_cells(compared)]
            for title, names in groups.items()
            if (compared := [ended[name] for name in names if name in ended])]
    return table(["The peer's over ours", "Cases", *seeded.HEADINGS], rows)


TABLES = [comparison, ratios]
