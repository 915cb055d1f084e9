"""The command line of utils/bench."""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path

from . import bulk, cases, measure, report, scale

ROOT = Path(__file__).resolve().parents[2]
OURS = report.OURS
MECHANISMS = "slicing cascade screen skipping yield grouping merging cutoff growth".split()


def install(*packages: str) -> None:
    script = 'source "$0" && install_packages "${corpus_packages[@]}" "$@"'
    subprocess.run(["bash", "-c", script, ROOT / "utils" / "setup.sh", *packages], check=True)


def reducer(args: argparse.Namespace) -> str:
    path = Path(args.build).resolve() / "bin" / OURS
    if not path.exists():
        raise SystemExit(f"{path} does not exist; run utils/quickstart first")
    return str(path)


def command_of(tool: str, args: argparse.Namespace) -> list[str]:
    """A tool is a peer's name, or ours followed by options."""
    name, *options = tool.split()
    if name in (OURS, report.BUILT_IN):
        return [reducer(args), "--n", str(args.n), "--report", "report.json", *options]
    return [name, "--n", str(args.n), *options]


def run(args: argparse.Namespace, tools: list[str]) -> None:
    install(*(tool for tool in tools if tool in report.PEERS))
    corpus = cases.load()
    for name in args.cases or corpus:
        for tool in tools:
            if tool in report.PEERS and name in report.load(args.results).get(tool, {}):
                if not args.again:
                    continue
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(args.keep or scratch) / tool.replace(" ", "") / name
                run_once = measure.run_built_in if tool == report.BUILT_IN else measure.run
                result = run_once(corpus[name], command_of(tool, args), args.cap, folder)
            report.store(args.results, tool, name, {**result, "n": args.n})
            brief = {key: value for key, value in result.items() if key != "curve"}
            print(tool, name, json.dumps(brief), flush=True)
            if not result["interesting"]:
                raise SystemExit(f"the result of {tool} on {name} fails the test")


def parse_arguments() -> argparse.Namespace:
    def case(name: str) -> str:
        if name not in cases.load():
            raise argparse.ArgumentTypeError(f"no case is called {name}; see `bench list`")
        return name

    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--build", default=ROOT / "build", help="the build folder")
    common.add_argument("--results", type=Path, default=cases.CORPUS / "results.json")
    runs = argparse.ArgumentParser(add_help=False, parents=[common])
    runs.add_argument("cases", nargs="*", type=case, help="default: all")
    runs.add_argument("--n", type=int, default=2, help="tests at once")
    runs.add_argument("--cap", type=float, default=1800, help="seconds before a run is stopped")
    runs.add_argument("--keep", help="work below this folder, and leave it")
    runs.add_argument("--again", action="store_true", help="repeat peers' stored runs")

    parser = argparse.ArgumentParser(prog="bench")
    verbs = parser.add_subparsers(dest="verb", required=True)
    verbs.add_parser("list", help="name the cases")
    make = verbs.add_parser("make", help="write a case's input and test.sh into a folder")
    make.add_argument("case", type=case)
    make.add_argument("folder", type=Path)
    one = verbs.add_parser("run", parents=[runs], help="reduce cases, and store the results")
    one.add_argument("--tools", default=",".join([OURS, *report.PEERS]))
    verbs.add_parser("built-in", parents=[runs], help="reduce cases without their scripts")
    verbs.add_parser("ablate", parents=[runs], help="switch off each mechanism in turn")
    verbs.add_parser("report", parents=[common], help="write the tables and the plot in docs/")
    verbs.add_parser("scale", parents=[common], help="own time and memory from 1 to 10 MB")
    check = verbs.add_parser("passes", parents=[common], help="check the AST passes in bulk")
    check.add_argument("--programs", type=int, default=200, help="how many Csmith programs")
    check.add_argument("--headers", type=int, default=len(bulk.HEADERS))
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    if args.verb == "list":
        for name, case in cases.load().items():
            print(f"{name:22}{case['about']}")
    elif args.verb == "make":
        cases.make(cases.load()[args.case], args.folder)
    elif args.verb == "run":
        run(args, args.tools.split(","))
    elif args.verb == "built-in":
        run(args, [report.BUILT_IN])
    elif args.verb == "ablate":
        run(args, [f"{OURS} --without {name}" for name in MECHANISMS])
    elif args.verb == "scale":
        install()
        scale.run(reducer(args))
    elif args.verb == "passes":
        bulk.run(reducer(args), args.programs, args.headers, os.cpu_count() or 1)
    else:
        install("gnuplot-nox")
        report.write(report.load(args.results), ROOT / "docs")
