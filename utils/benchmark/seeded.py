"""Reduces the cases of a suite with several seeds, and compares the means."""

import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from . import intervals, results, tools
from .measure import Result
from .results import Results, table

# The figures of a run, and the decimals with which they are printed.
FIGURES = {"cpu_seconds": 1, "tests": 0, "tokens": 0}
HEADINGS = ["CPU seconds", "Tests", "Tokens"]
# How the key ends under which the runs of another build are stored.
BASELINE = "baseline"


@dataclass(frozen=True, eq=False)
class Suite:
    """Some cases, and one way to reduce them."""
    name: str
    about: str
    # All that it can run, and those that it runs by default.
    cases: list[str]
    usual: list[str]
    # Installs what the given cases need.
    prepare: Callable[[list[str]], None]
    # Takes the reducer with its options, a case, the seconds it may take, and a new folder.
    measure: Callable[[list[str], str, float, Path], Result]


def key_of(suite: str, workers: int = 1, variant: str = "") -> str:
    """The name under which runs are stored."""
    return f"{suite} --n {workers} {variant}".rstrip()


@dataclass(frozen=True)
class Contender:
    """A build of the reducer, with its options."""
    suite: Suite
    reducer: str
    workers: int = 1
    without: str = ""
    is_baseline: bool = False

    @property
    def key(self) -> str:
        variant = BASELINE if self.is_baseline else self.without and f"without {self.without}"
        return key_of(self.suite.name, self.workers, variant)


@dataclass(frozen=True)
class Plan:
    """How many runs to make, how to make them, and where to store them."""
    seeds: int
    cap: float
    jobs: int
    results: Path
    keep: Path | None = None


def run_once(who: Contender, name: str, seed: int, plan: Plan) -> Result:
    command = [who.reducer, "--n", str(who.workers), "--seed", str(seed),
               *(["--without", who.without] if who.without else [])]
    with tempfile.TemporaryDirectory() as scratch:
        folder = (plan.keep or Path(scratch)) / f"{who.key} {name} {seed}".replace(" ", "_")
        result = who.suite.measure(command, name, plan.cap, folder)
    if not result.pop("interesting", True):
        raise SystemExit(f"the result of {who.key} on {name} with seed {seed} fails the test")
    # The plot shows only the default run.
    if seed or who.without:
        result.pop("curve", None)
    return result


def run(contenders: list[Contender], names: list[str], plan: Plan) -> None:
    """Runs each case and seed that any contender lacks.

    All contenders then run it in turn, since the machine's speed changes from hour to hour.
    """
    contenders[0].suite.prepare(names)
    origins = {who: tools.origin_of(who.reducer) for who in contenders}

    def stored(who: Contender, name: str) -> Result:
        old = results.load(plan.results).get(who.key, {}).get(name, {})
        return old if origins[who].items() <= old.items() else {**origins[who], "seeds": {}}

    due = [(who, name, seed) for seed in range(plan.seeds) for name in names
           if any(str(seed) not in stored(who, name)["seeds"] for who in contenders)
           for who in contenders]
    pool = ProcessPoolExecutor(plan.jobs)
    try:
        jobs = {pool.submit(run_once, *job, plan): job for job in due}
        for ended in as_completed(jobs):
            who, name, seed = jobs[ended]
            results.announce(f"{who.key} --seed {seed}", name, ended.result())
            entry = stored(who, name)
            entry["seeds"][str(seed)] = ended.result()
            results.store(plan.results, who.key, name, entry)
    finally:
        pool.shutdown(cancel_futures=True)


def runs_of(entry: Result) -> list[Result]:
    return list(entry["seeds"].values())


def finished(entries: dict[str, Result], names: list[str]) -> list[str]:
    """A case with a stopped run counts in no mean, since its other runs are the lucky ones."""
    return [name for name in names
            if name in entries and all(run["finished"] for run in runs_of(entries[name]))]


def samples(entries: list[Result], figure: str) -> intervals.Samples:
    return [[run[figure] for run in runs_of(entry)] for entry in entries]


def cells(*entries: Result) -> list[str]:
    """The number of runs, and the mean of each figure that they all have."""
    runs = [run for entry in entries for run in runs_of(entry)]
    if stopped := sum(not run["finished"] for run in runs):
        return [f"{len(runs)}, of which {stopped} stopped", *[""] * len(FIGURES)]
    return [str(len(runs)),
            *(intervals.mean(samples(list(entries), figure)).format(decimals)
              if all(figure in run for run in runs) else ""
              for figure, decimals in FIGURES.items())]


def outcomes(entry: Result, key: str) -> str:
    """Each value that some run had."""
    return " or ".join(sorted({str(run[key]) for run in runs_of(entry)}))


def means(entries: dict[str, Result], names: list[str], with_total: bool = True) -> str:
    def size(entry: Result) -> str:
        before = runs_of(entry)[0].get("tokens_before")
        return f"{before:,}" if before else ""

    rows = [[f"`{name}`", size(entries[name]), *cells(entries[name])]
            for name in names if name in entries]
    if with_total and (ended := finished(entries, names)):
        rows.append(["All", "", *cells(*(entries[name] for name in ended))])
    return table(["Case", "Input tokens", "Runs", *HEADINGS], rows)


def is_one_build(first: Result, second: Result) -> bool:
    return bool(first.get("build") == second.get("build"))


def ratios(stored: Results, pairs: dict[str, tuple[str, str]], names: list[str]) -> str:
    """By its title, each row names the stored runs above and below the line of the fraction."""
    rows = []
    for title, keys in pairs.items():
        above, below = (stored.get(key, {}) for key in keys)
        both = [name for name in names if name in above and name in below
                and (keys[1].endswith(BASELINE) or is_one_build(above[name], below[name]))]
        ended = finished(above, finished(below, both))
        sides = [[side[name] for name in ended] for side in (above, below)]
        figures = [intervals.ratio(*(samples(side, figure) for side in sides)).format(2)
                   if ended and all(figure in runs_of(entry)[0] for entry in sum(sides, []))
                   else "" for figure in FIGURES]
        rows.append([title, str(len(both)), str(len(both) - len(ended)), *figures])
    return table(["Ratio", "Cases", "Of those, stopped", *HEADINGS], rows)


def compare(stored: Results, contenders: list[Contender], names: list[str]) -> str:
    """The figures of the first contender, and how the others differ from those."""
    ours, *others = contenders
    pairs = {"This build over the baseline" if other.is_baseline else f"Without `{other.without}`":
             (ours.key, other.key) if other.is_baseline else (other.key, ours.key)
             for other in others}
    return "\n\n".join([means(stored.get(ours.key, {}), names),
                        *[ratios(stored, pairs, names)] * bool(pairs)])


def without_each(stored: Results, suite: str, names: list[str]) -> str:
    """A row for each mechanism that has been switched off in the suite."""
    pairs = {f"Without `{key.split()[-1]}`": (key, key.partition(" without")[0])
             for key in stored if key.split()[0] == suite and " without " in key}
    return ratios(stored, pairs, names)
