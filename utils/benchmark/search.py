"""Measures the search: CPU seconds, tests and tokens, as means over cases and seeds."""

import os
import tempfile
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from . import cases, intervals, measure, results, tools
from .measure import Result
from .results import Results, table

# The search's numbers were chosen on the first set. Nobody may tune on the second.
SETS = {
    "tuning": ["c-crash-gcc", "c-crash-clang", "c-wrong-gcc-rotate", "csmith-crash-ve",
               "csmith-crash-lanai", "cxx-gcc-tuple", "cxx-gcc-visit", "cxx-clang16-invalid",
               "cxx-clang19-ctad", "lib-ranges-clang15", "lib-eigen-uninit", "lib-stb-shift",
               "lib-fmt-output"],
    "reported": list(cases.load("reported")),
}
# The figures of a run, and the decimals with which they are printed.
FIGURES = {"cpu_seconds": 1, "tests": 0, "tokens": 0}
HEADINGS = ["CPU seconds", "Tests", "Tokens"]


@dataclass(frozen=True)
class Contender:
    """A build of the reducer, with its options."""
    reducer: str
    workers: int
    without: str = ""
    is_baseline: bool = False

    @property
    def key(self) -> str:
        """Its runs are stored under this name."""
        variant = "baseline" if self.is_baseline else self.without and f"without {self.without}"
        return f"search --n {self.workers} {variant}".rstrip()


def run_once(who: Contender, name: str, seed: int, cap: float) -> Result:
    command = [who.reducer, "--n", str(who.workers), "--seed", str(seed),
               *(["--without", who.without] if who.without else [])]
    with tempfile.TemporaryDirectory() as scratch:
        result = measure.run(cases.load_all()[name], command, cap, Path(scratch), by_cpu=True)
    if not result["interesting"]:
        raise SystemExit(f"the result of {who.key} on {name} with seed {seed} fails the test")
    return {key: result[key] for key in (*FIGURES, "finished")}


def run(contenders: list[Contender], names: list[str], seeds: int, cap: float, path: Path) -> None:
    """Runs each case and seed that any contender lacks.

    All contenders then run it in turn, since the machine's speed changes from hour to hour.
    """
    tools.install_packages(*{cases.load_all()[name].get("package", "csmith") for name in names})
    builds = {who: tools.identify_build(who.reducer) for who in contenders}

    def stored(who: Contender, name: str) -> Result:
        old = results.load(path).get(who.key, {}).get(name, {})
        return old if old.get("build") == builds[who] else {"build": builds[who], "seeds": {}}

    due = [(who, name, seed) for seed in range(seeds) for name in names
           if any(str(seed) not in stored(who, name)["seeds"] for who in contenders)
           for who in contenders]
    at_once = max(1, (os.cpu_count() or 1) // contenders[0].workers)
    pool = ProcessPoolExecutor(at_once)
    try:
        jobs = {pool.submit(run_once, *job, cap): job for job in due}
        for ended in as_completed(jobs):
            who, name, seed = jobs[ended]
            results.announce(f"{who.key} --seed {seed}", name, ended.result())
            entry = stored(who, name)
            entry["seeds"][str(seed)] = ended.result()
            results.store(path, who.key, name, entry)
    finally:
        pool.shutdown(cancel_futures=True)


def finished(runs: dict[str, Result], names: list[str]) -> list[str]:
    """A case with a stopped run counts in no mean, since its other runs are the lucky ones."""
    return [name for name in names
            if name in runs and all(run["finished"] for run in runs[name]["seeds"].values())]


def samples(runs: dict[str, Result], names: list[str], figure: str) -> intervals.Samples:
    return [[run[figure] for run in runs[name]["seeds"].values()] for name in names]


def means(runs: dict[str, Result], names: list[str]) -> str:
    def row(title: str, group: list[str]) -> list[str]:
        return [title, str(sum(len(runs[name]["seeds"]) for name in group)),
                *(intervals.mean(samples(runs, group, figure)).format(decimals)
                  for figure, decimals in FIGURES.items())]

    ended = finished(runs, names)
    rows = [row(f"`{name}`", [name]) if name in ended else [f"`{name}`", "stopped", "", "", ""]
            for name in names if name in runs]
    return table(["Case", "Runs", *HEADINGS], rows + ([row("All", ended)] if ended else []))


def ratios(stored: Results, pairs: dict[str, tuple[str, str]], names: list[str]) -> str:
    """By its title, each row names the stored runs above and below the line of the fraction."""
    rows = []
    for title, keys in pairs.items():
        above, below = (stored.get(key, {}) for key in keys)
        both = [name for name in names if name in above and name in below]
        ended = finished(above, finished(below, both))
        figures = [intervals.ratio(samples(above, ended, figure), samples(below, ended, figure))
                   .format(2) if ended else "" for figure in FIGURES]
        rows.append([title, str(len(ended)), str(len(both) - len(ended)), *figures])
    return table(["Ratio", "Cases", "Stopped", *HEADINGS], rows)


def compare(stored: Results, contenders: list[Contender], names: list[str]) -> str:
    """The figures of the first contender, and how the others differ from those."""
    ours, *others = contenders
    pairs = {"This build over the baseline" if other.is_baseline else f"Without `{other.without}`":
             (ours.key, other.key) if other.is_baseline else (other.key, ours.key)
             for other in others}
    return "\n\n".join([means(stored.get(ours.key, {}), names),
                        *[ratios(stored, pairs, names)] * bool(pairs)])


def reported_cases(stored: Results) -> str:
    return means(stored.get("search --n 2", {}), SETS["reported"])


def mechanisms(stored: Results) -> str:
    pairs = {f"Without `{key.split()[-1]}`": (key, key.partition(" without")[0])
             for key in stored if key.startswith("search") and " without " in key}
    return ratios(stored, pairs, SETS["tuning"])


TABLES = [reported_cases, mechanisms]
