"""The command line of utils/bench."""

import argparse
import os
import shlex
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median_high

from . import (bulk, cases, drivers, kinds, measure, paper, peers, projects, report, results,
               scale, search, subjects, today)
from .runner import Runner
from .tools import ROOT, find_reducer, install_packages

OURS = report.OURS


def command_of(tool: str, args: argparse.Namespace, folder: Path) -> list[str]:
    """A tool is the name of a peer or of a build, or ours followed by options."""
    name, *options = tool.split()
    if tool in report.DEBLOATERS:
        run_it = shlex.join(["sh", str(folder.resolve() / "run.sh")])
        name, options = OURS, ["--debloat", *(["--coverage", run_it] if options else [])]
    if name in (OURS, report.BUILT_IN, report.CURRENT, *report.BASELINES):
        name = find_reducer(args.baseline if name in report.BASELINES else args.build)
        options += ["--report", "report.json", "--trace", "trace.jsonl"]
    return [name, "--n", str(args.n), *options]


def run_once(args: argparse.Namespace, tool: str, name: str) -> measure.Result:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(args.keep or scratch) / tool.replace(" ", "") / name
        job = cases.load_all()[name], command_of(tool, args, folder), args.cap, folder
        built_in = tool.startswith(report.BUILT_IN)
        result = measure.run_built_in(*job) if built_in else measure.run(*job)
    results.announce(tool, name, result)
    return result


def typical(runs: list[measure.Result]) -> measure.Result:
    """The run of median time, but with the median of each figure, and those of all runs."""
    if len(runs) == 1:
        return runs[0]
    return {**sorted(runs, key=lambda run: float(run["seconds"]))[len(runs) // 2],
            **{key: median_high(run[key] for run in runs) for key in report.FIGURES},
            **{key: all(run[key] for run in runs) for key in ("finished", "interesting")},
            "runs": [[run[key] for key in report.FIGURES] for run in runs]}


def run(args: argparse.Namespace, tools: list[str], names: list[str]) -> None:
    install_packages(*(tool for tool in tools if tool in report.PEERS))
    wrong = []
    for name in args.cases or names:
        stored = results.load(args.results)
        due = [tool for tool in tools if args.again or name not in stored.get(tool, {})
               or tool not in (*report.PEERS, *report.BASELINES)]
        # The tools take turns, so that a slow spell of the machine hits all of them.
        turns = [{tool: run_once(args, tool, name) for tool in due} for _ in range(args.runs)]
        for tool in due:
            result = typical([turn[tool] for turn in turns])
            results.store(args.results, tool, name, {**result, "n": args.n})
            if not result["interesting"]:
                wrong.append(f"the result of {tool} on {name} fails the test")
    if wrong:
        raise SystemExit("\n".join(wrong))


def ablate(args: argparse.Namespace) -> None:
    """Each mechanism has a case that shows its worth, which runs with and without it."""
    for mechanism, row in cases.ablations().items():
        if (args.cases and row["case"] not in args.cases
                or args.mechanisms and mechanism not in args.mechanisms):
            continue
        tool = report.BUILT_IN if "built_in" in row else OURS
        tools = [f"{tool} {row['options']} {more}" for more in ("", f"--without {mechanism}")]
        # Tests repeat exactly with --deterministic, but a built-in row is about seconds.
        is_exact = "--deterministic" in row["options"] and "built_in" not in row
        runs = 1 if is_exact else max(args.runs, row.get("runs", 1))
        turns = [[run_once(args, tool, row["case"]) for tool in tools] for _ in range(runs)]
        on, off = ({key: typical(list(side))[key] for key in (*report.FIGURES, "finished")}
                   for side in zip(*turns))
        results.store(args.results, report.ABLATION, mechanism,
                      {**row, "runs": runs, "on": on, "off": off})


def show(args: argparse.Namespace, *tables: Callable[[results.Results], str]) -> None:
    for table in tables:
        print(table(results.load(args.results)), end="\n\n")


def compare_with_peers(args: argparse.Namespace, runner: Runner) -> None:
    if unknown := set(args.cases) - set(peers.PEER_OF):
        raise SystemExit(f"{min(unknown)} has no peer; choose from {', '.join(peers.PEER_OF)}")
    install_packages(*report.PEERS)
    for name in args.cases or peers.PEER_OF:
        peers.run(runner, name)
    show(args, *peers.TABLES)


def repeat_paper(args: argparse.Namespace, runner: Runner) -> None:
    for name in args.cases or paper.SUBJECTS:
        paper.run(runner, name)
    if not args.cases:
        paper.check(runner)
    show(args, *paper.TABLES)


def run_subjects(args: argparse.Namespace, runner: Runner) -> None:
    subjects.run(runner, args.folder, args.names, args.systems)
    show(args, *subjects.TABLES)


def measure_search(args: argparse.Namespace) -> None:
    reducer = find_reducer(args.build)
    contenders = [search.Contender(reducer, args.n, without) for without in ("", *args.without)]
    if args.baseline:
        contenders.append(search.Contender(find_reducer(args.baseline), args.n, is_baseline=True))
    groups = [args.cases] if args.cases else [search.SETS[name] for name in args.sets]
    search.run(contenders, sum(groups, []), args.seeds, args.cap, args.results)
    for names in groups:
        print(search.compare(results.load(args.results), contenders, names), end="\n\n")


def write_docs(args: argparse.Namespace) -> None:
    install_packages("gnuplot-nox")
    report.write(results.load(args.results), ROOT / "docs")


def renew(args: argparse.Namespace, runner: Runner) -> None:
    for measure_part in compare_with_peers, repeat_paper:
        measure_part(args, runner)
    write_docs(args)


# The commands that run one test at a time, and count CPU seconds.
BY_CPU = {"peers": compare_with_peers, "paper": repeat_paper, "subjects": run_subjects,
          "renew": renew}


def parse_arguments() -> argparse.Namespace:
    def case(name: str) -> str:
        if name not in cases.load_all():
            raise argparse.ArgumentTypeError(f"no case is called {name}; see `bench list`")
        return name

    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--build", default=ROOT / "build", help="the build folder")
    common.add_argument("--results", type=Path, default=cases.CORPUS / "results.json")
    capped = argparse.ArgumentParser(add_help=False, parents=[common])
    capped.add_argument("--cap", type=float, default=1800, help="seconds before a run is stopped")
    capped.add_argument("--again", action="store_true", help="repeat stored runs that would do")
    chosen = argparse.ArgumentParser(add_help=False, parents=[capped])
    chosen.add_argument("cases", nargs="*", type=case, help="default: all")
    repeated = argparse.ArgumentParser(add_help=False)
    repeated.add_argument("--runs", type=int, choices=range(1, 10), default=1, metavar="N",
                          help="take the medians of N runs")
    runs = argparse.ArgumentParser(add_help=False, parents=[chosen, repeated])
    runs.add_argument("--n", type=int, default=2, help="tests at once")
    runs.add_argument("--keep", help="work below this folder, and leave it")

    parser = argparse.ArgumentParser(prog="bench")
    verbs = parser.add_subparsers(dest="verb", required=True)
    verbs.add_parser("list", help="name the cases")
    make = verbs.add_parser("make", help="write a case's input and test.sh into a folder")
    make.add_argument("case", type=case)
    make.add_argument("folder", type=Path)
    one = verbs.add_parser("run", parents=[runs], help="reduce cases, and store the results")
    one.add_argument("--tools", default=",".join([OURS, *report.PEERS]))
    beside = verbs.add_parser("baseline", parents=[runs], help="compare with an earlier build")
    beside.add_argument("--baseline", required=True, help=f"the build folder of {report.BASELINE}")
    alone = verbs.add_parser("built-in", parents=[runs], help="reduce cases without their scripts")
    alone.add_argument("--baseline", help=f"run this build folder of {report.BASELINE} in turn")
    without = verbs.add_parser("ablate", parents=[runs], help="switch off each mechanism in turn")
    without.add_argument("--mechanisms", nargs="+", choices=cases.ablations(), metavar="NAME",
                         help="default: all")
    seeded = verbs.add_parser("search", parents=[common], help="means over cases and seeds")
    seeded.add_argument("cases", nargs="*", type=case, help="default: those of the sets")
    seeded.add_argument("--sets", nargs="+", choices=search.SETS, default=list(search.SETS))
    seeded.add_argument("--seeds", type=int, choices=range(1, 100), default=5, metavar="N")
    seeded.add_argument("--n", type=int, default=2, help="tests at once")
    seeded.add_argument("--cap", type=float, default=300, help="CPU seconds that a run may take")
    seeded.add_argument("--baseline", help="compare with this build folder")
    seeded.add_argument("--without", nargs="+", default=[], metavar="NAME",
                        help="compare with runs that lack each of these mechanisms")
    fitted = verbs.add_parser("fit", parents=[common], help="propose weights for the models")
    fitted.add_argument("cases", nargs="*", type=case, help="default: the set to tune on")
    fitted.add_argument("--seeds", type=int, choices=range(1, 100), default=4, metavar="N")
    fitted.add_argument("--cap", type=float, default=300, help="CPU seconds that a run may take")
    verbs.add_parser("debloat", parents=[runs], help="cut libraries down, with coverage or not")
    verbs.add_parser("peers", parents=[chosen], help="compare with C-Vise and C-Reduce")
    verbs.add_parser("paper", parents=[chosen], help="compare CHISEL, ProbDD, PMA and auto")
    public = verbs.add_parser("subjects", parents=[capped], help="the same on the paper's subjects")
    public.add_argument("folder", type=Path, help="it holds the files of the Perses benchmark")
    public.add_argument("--names", nargs="+", choices=subjects.SUBJECTS, default=subjects.SUBJECTS)
    public.add_argument("--systems", nargs="+", choices=paper.SYSTEMS, default=paper.SYSTEMS)
    whole = verbs.add_parser("renew", parents=[capped], help="peers, paper and report")
    whole.set_defaults(cases=[])
    verbs.add_parser("report", parents=[common], help="write the tables and the plot in docs/")
    sliced = verbs.add_parser("drivers", parents=[common], help="tests to lose 80%% of a library")
    sliced.add_argument("names", nargs="*", help="default: all")
    sliced.add_argument("--cap", type=float, default=120, help="seconds before a run is stopped")
    for verb, about in (("today", "bugs of GCC 16 and Clang 23"), ("kinds", "a bug of each kind"),
                        ("projects", "bugs in whole projects")):
        whole = verbs.add_parser(verb, parents=[common], help=f"{about}, with no script")
        whole.add_argument("names", nargs="*", help="default: all")
        whole.add_argument("--cap", type=float, default=900 if verb == "projects" else 300,
                           help="seconds before a run is stopped")
        whole.add_argument("--keep", help="work below this folder, and leave it")
    verbs.add_parser("scale", parents=[common], help="own time and memory from 1 to 10 MB")
    verbs.add_parser("limits", parents=[common], help="huge, long and deeply nested inputs")
    many = verbs.add_parser("workers", parents=[common, repeated],
                            help="many workers, on a test that sleeps")
    many.add_argument("--case", type=case, default="c-crash-gcc")
    many.add_argument("--sleep", type=float, default=4, help="seconds for each test")
    many.add_argument("--counts", type=int, nargs="+", default=[1, 4, 16, 64])
    check = verbs.add_parser("passes", parents=[common], help="check the AST passes in bulk")
    check.add_argument("--programs", type=int, default=200, help="how many Csmith programs")
    check.add_argument("--headers", type=int, default=len(bulk.HEADERS))
    return parser.parse_args()


def measure_ours(args: argparse.Namespace) -> None:
    reducer, bugs, cores = find_reducer(args.build), list(cases.load()), os.cpu_count() or 1
    if args.verb == "baseline":
        run(args, [report.BASELINE, report.CURRENT], bugs)
        show(args, report.baseline, report.gains, report.baseline_costs)
    elif args.verb == "built-in":
        run(args, [report.BASELINE_BUILT_IN] * bool(args.baseline) + [report.BUILT_IN],
            [name for name in bugs if not name.startswith("lib-")])
        show(args, report.built_in, *[report.built_in_gains] * bool(args.baseline))
    elif args.verb == "search":
        measure_search(args)
    elif args.verb == "fit":
        # Only this command needs NumPy.
        install_packages("python3-numpy")
        from . import fit
        print(fit.propose(fit.collect(reducer, args.cases or search.SETS["tuning"], args.seeds,
                                      args.cap)))
    elif args.verb == "ablate":
        ablate(args)
        show(args, report.ablation)
    elif args.verb == "debloat":
        run(args, report.DEBLOATERS, list(cases.load("debloat")))
        show(args, report.debloating)
    elif args.verb in BY_CPU:
        BY_CPU[args.verb](args, Runner(reducer, args.cap, args.results, args.again))
    elif args.verb == "drivers":
        if unknown := set(args.names) - set(drivers.load()):
            raise SystemExit(f"no driver is called {min(unknown)}; see utils/corpus/drivers.json")
        drivers.run(reducer, args.names or list(drivers.load()), args.cap, cores, args.results,
                    f"{report.DRIVERS} {report.CURRENT}")
        show(args, report.slices)
    elif args.verb == "today":
        today.run(reducer, args.names, args.cap, args.results, args.keep)
        show(args, today.today)
    elif args.verb == "kinds":
        kinds.run(reducer, args.names, args.cap, args.results, args.keep)
        show(args, kinds.kinds)
    elif args.verb == "projects":
        projects.run(reducer, args.names, args.cap, args.results, args.keep)
        show(args, projects.projects)
    elif args.verb == "scale":
        scale.run(reducer)
    elif args.verb == "limits":
        scale.limits(reducer)
    elif args.verb == "workers":
        scale.workers(reducer, args.case, args.sleep, args.counts, args.runs)
    else:
        bulk.run(reducer, args.programs, args.headers, cores)


def main() -> None:
    args = parse_arguments()
    if args.verb == "list":
        for name, case in cases.load_all().items():
            print(f"{name:22}{case['about']}")
    elif args.verb == "make":
        cases.make(cases.load_all()[args.case], args.folder)
    elif args.verb == "report":
        write_docs(args)
    else:
        install_packages(corpus=True)
        if args.verb == "run":
            run(args, args.tools.split(","), list(cases.load()))
        else:
            measure_ours(args)
