"""Takes real projects, each with a planted bug, from their failing check to a report.

A project's code comes from Debian's source package. Its plant, in utils/corpus/plants, holds only
what is added: each line `@ FILE LINE COUNT` puts the text below it in the place of COUNT lines.
"""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from . import cases, measure, results, seeded, today
from .measure import Result
from .tools import install_packages


def load() -> dict[str, cases.Case]:
    listed: dict[str, cases.Case] = json.loads((cases.CORPUS / "projects.json").read_text())
    return listed


def unpack(package: str, folder: Path) -> None:
    """Asks the mirrors that apt already uses, and changes none of its state."""
    with tempfile.TemporaryDirectory() as scratch:
        for part in "lists/partial", "sources", "cache":
            Path(scratch, part).mkdir(parents=True)
        binaries = Path("/etc/apt/sources.list.d/debian.sources").read_text()
        Path(scratch, "sources/debian.sources").write_text(
            binaries.replace("Types: deb\n", "Types: deb-src\n"))
        apt = ["apt-get", "-qq", "-oDir::Etc::sourcelist=/dev/null",
               f"-oDir::Etc::sourceparts={scratch}/sources", f"-oDir::State::lists={scratch}/lists",
               f"-oDir::Cache={scratch}/cache"]
        for verb in ["update"], ["source", "--download-only", package]:
            subprocess.run(apt + verb, cwd=scratch, check=True, capture_output=True)
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-xf", min(Path(scratch).glob("*.orig.tar.*z*")),
                        "--strip-components=1"], cwd=folder, check=True)


def plant(name: str, folder: Path) -> None:
    hunks = re.split("^@ ", (cases.CORPUS / "plants" / f"{name}.txt").read_text(), flags=re.M)
    # The later hunks go first, so that the line numbers of the others still hold.
    for hunk in reversed(hunks[1:]):
        place, text = hunk.split("\n", 1)
        file, line, count = place.split()
        lines = (folder / file).read_bytes().splitlines(keepends=True)
        lines[int(line) - 1:int(line) - 1 + int(count)] = [text.encode()]
        (folder / file).write_bytes(b"".join(lines))


def prepare(_: list[str]) -> None:
    install_packages("make", "meson", "automake", "libtool")


def reduce(command: list[str], name: str, cap: float, folder: Path) -> Result:
    case = load()[name]
    unpack(case["package"], folder / "project")
    plant(name, folder / "project")
    options = [word for key in ("good", "bad", "build", "check")
               for word in (f"--{key}", case[key])]
    try:
        result = today.reduce_and_judge(command, ["--miscompile", *options], cap, folder,
                                        folder / "project")
    except measure.Failure as failure:
        figures, log = failure.args
        if "the project's own bug" not in log:
            raise
        result = figures | {"finished": True, "verdict": "the project's own"}
    log = (folder / "reducer.log").read_text(errors="replace")
    objects = re.search(r"among (\d+) objects\n.*that took (\d+) checks", log)
    function = re.search(r"^Guilty functions?[^:]*: (.*)", log, re.M)
    if not objects or not function:
        raise SystemExit(f"no guilty function was found in {name}:\n{log}")
    return result | {"objects": int(objects[1]), "checks": int(objects[2]),
                     "function": function[1]}


SUITE = seeded.Suite("projects", "take whole projects from their failing check to a report",
                     list(load()), list(load()), prepare, reduce)


def projects(stored: results.Results) -> str:
    entries = stored.get(seeded.key_of(SUITE.name), {})
    rows = [[f"`{name}`", case["about"],
             " / ".join(seeded.outcomes(entry, key) for key in ("objects", "checks")),
             *seeded.cells(entry), seeded.outcomes(entry, "verdict")]
            for name, case in load().items() if (entry := entries.get(name))]
    return results.table(["Case", "Bug", "Objects / checks to find the guilty one", "Runs",
                          *seeded.HEADINGS, "Verdict"], rows)
