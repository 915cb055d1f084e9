"""Runs reducers one at a time, by CPU time, and stores each run as soon as it ends."""

import json
import tempfile
from pathlib import Path

from . import cases, measure, results, tools
from .measure import Result

# The name under which runs of our default search, with the case's own script, are stored.
SERIAL = "serial"
# What is kept of the reducer's own report.
REPORTED = ["cached", "skipped", "skipped_but_passing", "failed_without_superset",
            "failed_not_skipped", "own_cpu_seconds", "peak_memory_bytes"]


def read_trace(path: Path) -> Result:
    """The most units in one candidate."""
    events = map(json.loads, path.read_text().splitlines())
    return {"most_units": max((event.get("units", 0) for event in events), default=0)}


class Runner:
    """A run is charged all CPU time below this process, so no two may overlap."""

    def __init__(self, reducer: str, cap: float, path: Path, again: bool) -> None:
        self.reducer, self.cap, self.path, self.again = reducer, cap, path, again
        self.build = tools.identify_build(reducer)

    def stored(self, tool: str, name: str) -> Result | None:
        return None if self.again else results.load(self.path).get(tool, {}).get(name)

    def ours(self, tool: str, name: str, options: list[str], built_in: bool = False,
             case: cases.Case | None = None) -> Result:
        """Repeats no run that this build has finished. The case is the corpus's, by default."""
        old = self.stored(tool, name)
        if old and old["finished"] and old.get("build") == self.build:
            return old
        # With --deterministic no decision depends on the clock, and so none on the machine's load.
        command = [self.reducer, "--n", "1", "--deterministic", "--report", "report.json",
                   "--trace", "trace.jsonl", *options]
        with tempfile.TemporaryDirectory() as scratch:
            case, folder = case or cases.load_all()[name], Path(scratch)
            if built_in:
                result = measure.run_built_in(case, command, self.cap, folder)
            else:
                result = measure.run(case, command, self.cap, folder, by_cpu=True)
                del result["report"]
            report = json.loads((folder / "report.json").read_text())
            result |= read_trace(folder / "trace.jsonl")
        result |= {key: report[key] for key in REPORTED if key in report}
        return self.keep(tool, name, {**result, "build": self.build})

    def peer(self, peer: str, name: str, cap: float) -> Result:
        with tempfile.TemporaryDirectory() as scratch:
            result = measure.run(cases.load_all()[name], [peer, "--n", "1"], cap, Path(scratch),
                                 by_cpu=True)
        return self.keep(f"{SERIAL} {peer}", name, result)

    def keep(self, tool: str, name: str, result: Result) -> Result:
        del result["seconds"]
        result["processor"] = tools.name_processor()
        results.announce(tool, name, result)
        if not result["interesting"]:
            raise SystemExit(f"the result of {tool} on {name} fails the test")
        results.store(self.path, tool, name, result)
        return result
