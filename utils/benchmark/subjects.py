"""Those subjects of Tao and Xue's paper whose compiler can still be installed."""

from pathlib import Path
from statistics import mean

from . import cases, paper, tools
from .measure import Result
from .results import Results, cell, table
from .runner import Runner

SUBJECTS = cases.load("subjects")


def key_of(system: str) -> str:
    return f"subjects {system}"


def run(runner: Runner, folder: Path, names: list[str], systems: list[str]) -> None:
    """The folder has each subject as NAME.c, or as NAME/small.c like the Perses benchmark."""
    sources = {}
    for name in names:
        found = [file for file in (folder / f"{name}.c", folder / name / "small.c")
                 if file.is_file()]
        if not found:
            raise SystemExit(f"{folder} has neither {name}.c nor {name}/small.c")
        sources[name] = str(found[0].resolve())
    tools.install_packages("gcc-12-multilib")
    tools.install_compilers("paper")
    for name, source in sources.items():
        for system in systems:
            runner.run(key_of(system), name, paper.options_of(system),
                       case={**SUBJECTS[name], "source": source})


def runs_of(results: Results, name: str) -> dict[str, Result]:
    return {system: run for system in paper.SYSTEMS
            if (run := results.get(key_of(system), {}).get(name))}


def subjects_table(results: Results) -> str:
    rows = []
    for name, subject in SUBJECTS.items():
        runs = runs_of(results, name)
        theirs = [cell({**run, "finished": True}, "seconds")
                  for run in subject["published"].values()]
        ours = [cell(runs[system]) if system in runs else "not run" for system in paper.SYSTEMS]
        rows += [[f"`{name}`", "published", *theirs, "", str(subject["creduce_tokens"])],
                 ["", "here", *ours, ""]]
    return table(["Subject", "", *(f"`{system}`" for system in paper.SYSTEMS), "C-Reduce, tokens"],
                 rows)


def change(subjects: list[dict[str, Result]], baseline: str, figure: str) -> str:
    ratio = mean(runs["chisel-pma"][figure] / runs[baseline][figure] for runs in subjects)
    return f"{ratio - 1:+.0%}"


def subjects_ratios(results: Results) -> str:
    """Both sides count the same subjects: those on which we finished each published search."""
    ours = {name: runs for name, subject in SUBJECTS.items()
            if (runs := runs_of(results, name))
            and all(system in runs and runs[system]["finished"] for system in subject["published"])}
    sides = {"published": ([SUBJECTS[name]["published"] for name in ours], "seconds"),
             "here": (list(ours.values()), "cpu_seconds")}
    rows = [[f"`chisel-pma` against `{baseline}`, {side}", str(len(subjects)),
             *(change(subjects, baseline, figure) for figure in (time, "tests", "tokens"))]
            for baseline in ("chisel", "probdd")
            for side, (subjects, time) in sides.items() if subjects]
    return table(["", "Subjects", "Time", "Tests", "Tokens"], rows)


TABLES = [subjects_table, subjects_ratios]
