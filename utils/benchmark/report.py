"""Writes the tables and the plot of the docs."""

import re
from collections import Counter
from pathlib import Path

from . import drivers, kinds, paper, peers, plot, projects, search, subjects, today
from .results import Results, table


def provenance(results: Results) -> str:
    """Shows whether the stored runs belong together."""
    counts: Counter[tuple[str, str]] = Counter()
    for by_case in results.values():
        for entry in by_case.values():
            counts[entry.get("build", ""), entry["processor"]] += len(entry.get("seeds", [entry]))
    rows = [[f"{peers.OURS}, build `{build}`" if build else "The peers", processor, str(count)]
            for (build, processor), count in counts.most_common()]
    return table(["Program", "Processor", "Runs"], rows)


TABLES = [provenance, *search.TABLES, *peers.TABLES, today.today, kinds.kinds, projects.projects,
          drivers.slices, *paper.TABLES, *subjects.TABLES]


def write(results: Results, docs: Path) -> None:
    """Fills each `<!-- NAME -->` ... `<!-- end -->` of the docs."""
    for page in docs.glob("*.md"):
        text = page.read_text()
        for part in TABLES:
            text = re.sub(rf"(<!-- {part.__name__} -->\n).*?(<!-- end -->)",
                          lambda marks: f"{marks[1]}{part(results)}\n{marks[2]}", text, flags=re.S)
        page.write_text(text)
    plot.draw(results, docs / "benchmark.svg")
