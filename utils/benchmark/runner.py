"""Makes the runs of the paper's comparison, whose tests and tokens repeat exactly."""

import json
import tempfile
from pathlib import Path

from . import cases, measure, results, tools
from .measure import Result

# What is kept of the reducer's own report.
REPORTED = ["cached", "skipped", "skipped_but_passing", "failed_without_superset",
            "failed_not_skipped"]


def read_trace(path: Path) -> Result:
    """The most units in one candidate."""
    events = map(json.loads, path.read_text().splitlines())
    return {"most_units": max((event.get("units", 0) for event in events), default=0)}


class Runner:
    """A run is charged all CPU time below this process, so no two may overlap."""

    def __init__(self, reducer: str, cap: float, path: Path, again: bool) -> None:
        self.reducer, self.cap, self.path, self.again = reducer, cap, path, again
        self.origin = tools.origin_of(reducer)

    def run(self, tool: str, name: str, options: list[str], built_in: bool = False,
            case: cases.Case | None = None) -> None:
        """Repeats no run that this build has finished. The case is the corpus's, by default."""
        old = results.load(self.path).get(tool, {}).get(name, {})
        if old.get("finished") and self.origin.items() <= old.items() and not self.again:
            return
        # With --deterministic no decision depends on the clock, and so none on the machine's load.
        command = [self.reducer, "--n", "1", "--deterministic", "--trace", "trace.jsonl", *options]
        with tempfile.TemporaryDirectory() as scratch:
            case, folder = case or cases.load_all()[name], Path(scratch)
            result = (measure.run_built_in(case, command, self.cap, folder) if built_in else
                      measure.run(case, [*command, "--report", "report.json"], self.cap, folder))
            report = json.loads((folder / "report.json").read_text())
            result |= read_trace(folder / "trace.jsonl")
        result.pop("curve", None)
        result |= {key: report[key] for key in REPORTED if key in report}
        results.keep(self.path, tool, name, result | self.origin)
