"""The comparison with C-Vise and C-Reduce, by CPU time."""

from statistics import geometric_mean

from .measure import Result
from .results import Results, cpu_cell, table
from .runner import SERIAL, Runner

OURS = "pma-reduce"
TITLES = {OURS: OURS, "cvise": "C-Vise", "creduce": "C-Reduce"}
# The peer of each case. On the first cases it runs to its end.
TO_THE_END = {"csmith-crash-ve": "cvise", "csmith-crash-lanai": "cvise", "c-crash-gcc": "cvise",
              "c-crash-clang": "cvise", "cxx-clang16-invalid": "cvise", "cxx-gcc-tuple": "cvise",
              "csmith-wrong-15": "creduce"}
LIBRARIES = {"lib-eigen-uninit": "cvise", "lib-fmt-output": "cvise"}
PEER_OF = {**TO_THE_END, **LIBRARIES}
# On a library the peer must have had this multiple of our time. A new run gets more, so that it
# still counts if our next run is a little slower.
LEAST_MULTIPLE, NEW_MULTIPLE = 5, 6


def run(runner: Runner, name: str) -> None:
    """Runs ours, and then the peer unless its stored run will do."""
    ours, peer = runner.ours(SERIAL, name, [])["cpu_seconds"], PEER_OF[name]
    theirs = runner.stored(f"{SERIAL} {peer}", name)
    if theirs and theirs["finished"]:
        return
    if name in TO_THE_END:
        runner.peer(peer, name, runner.cap)
    elif not theirs or theirs["cpu_seconds"] < LEAST_MULTIPLE * ours:
        runner.peer(peer, name, NEW_MULTIPLE * ours)


def pairs(results: Results, peers: dict[str, str]) -> dict[str, tuple[Result, Result]]:
    """Our run and the peer's, by case."""
    return {name: (ours, theirs) for name, peer in peers.items()
            if (ours := results.get(SERIAL, {}).get(name))
            and (theirs := results.get(f"{SERIAL} {peer}", {}).get(name))}


def side_by_side(results: Results, peers: dict[str, str]) -> str:
    rows = [[f"`{name}`", f"{ours['tokens_before']:,}", cpu_cell(ours), TITLES[peers[name]],
             cpu_cell(theirs)] for name, (ours, theirs) in pairs(results, peers).items()]
    return table(["Case", "Input tokens", OURS, "Peer", "Its run"], rows)


def comparison(results: Results) -> str:
    return side_by_side(results, TO_THE_END)


def libraries(results: Results) -> str:
    return side_by_side(results, LIBRARIES)


def ratios(results: Results) -> str:
    finished = [pair for pair in pairs(results, TO_THE_END).values()
                if all(run["finished"] for run in pair)]
    rows = []
    for title, key in ("CPU seconds", "cpu_seconds"), ("Tests", "tests"), ("Tokens", "tokens"):
        if values := [theirs[key] / ours[key] for ours, theirs in finished]:
            summary = geometric_mean(values), min(values), max(values)
            rows.append([title, str(len(values)), *(f"{ratio:.2f}" for ratio in summary)])
    return table(["The peer's over ours", "Cases", "Geometric mean", "Least", "Most"], rows)


TABLES = [comparison, ratios, libraries]
