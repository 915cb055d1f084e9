"""The command line of utils/bench."""

import argparse
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from . import (bulk, cases, drivers, kinds, paper, peers, projects, report, results, scale, search,
               seeded, subjects, today)
from .runner import Runner
from .tools import ROOT, find_reducer, install_packages

SUITES = [search.SEARCH, search.BUILT_IN, today.SUITE, kinds.SUITE, projects.SUITE, search.DEBLOAT]
CORES = os.cpu_count() or 1


def show(args: argparse.Namespace, *tables: Callable[[results.Results], str]) -> None:
    for table in tables:
        print(table(results.load(args.results)), end="\n\n")


def list_cases(_: argparse.Namespace) -> None:
    for name, case in cases.load_all().items():
        print(f"{name:22}{case['about']}")


def make_case(args: argparse.Namespace) -> None:
    cases.make(cases.load_all()[args.case], args.folder)


def run_suite(args: argparse.Namespace) -> None:
    reducer = find_reducer(args.build)
    contenders = [seeded.Contender(args.suite, reducer, args.n, without)
                  for without in ("", *args.without)]
    if args.baseline:
        contenders.append(seeded.Contender(args.suite, find_reducer(args.baseline), args.n,
                                           is_baseline=True))
    groups = [args.cases or args.suite.usual]
    if args.suite == search.SEARCH and not args.cases:
        groups = [search.SETS[name] for name in args.sets]
    seeded.run(contenders, sum(groups, []), seeded.Plan(
        args.seeds, args.cap, args.jobs or max(1, CORES // args.n), args.results, args.keep))
    for names in groups:
        print(seeded.compare(results.load(args.results), contenders, names), end="\n\n")


def compare_with_peers(args: argparse.Namespace) -> None:
    names = args.cases or list(peers.PEER_OF)
    seeded.run([seeded.Contender(peers.SUITE, find_reducer(args.build))], names,
               seeded.Plan(args.seeds, args.cap, CORES, args.results))
    for name in names:
        peers.run(name, args.cap, args.results, args.again)
    show(args, *peers.TABLES)


def runner_of(args: argparse.Namespace) -> Runner:
    return Runner(find_reducer(args.build), args.cap, args.results, args.again)


def repeat_paper(args: argparse.Namespace) -> None:
    for name in args.cases or paper.SUBJECTS:
        paper.run(runner_of(args), name)
    if not args.cases:
        paper.check(runner_of(args))
    show(args, *paper.TABLES)


def run_subjects(args: argparse.Namespace) -> None:
    subjects.run(runner_of(args), args.folder, args.names, args.systems)
    show(args, *subjects.TABLES)


def fit_weights(args: argparse.Namespace) -> None:
    # Only this command needs NumPy.
    install_packages("python3-numpy")
    from . import fit
    print(fit.propose(fit.collect(find_reducer(args.build), args.cases or search.SETS["tuning"],
                                  args.seeds, args.cap)))


def slice_libraries(args: argparse.Namespace) -> None:
    drivers.run(find_reducer(args.build), args.cases or list(drivers.load()), args.cap, CORES,
                args.results)
    show(args, drivers.slices)


def write_docs(args: argparse.Namespace) -> None:
    install_packages("gnuplot-nox")
    report.write(results.load(args.results), ROOT / "docs")


def one_of(names: Iterable[str]) -> Callable[[str], str]:
    def case(name: str) -> str:
        if name not in names:
            raise argparse.ArgumentTypeError(f"no case is called {name}; "
                                             f"choose from {', '.join(names)}")
        return name

    return case


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench")
    verbs = parser.add_subparsers(dest="verb", required=True)

    def verb(name: str, about: str, action: Callable[[argparse.Namespace], None],
             names: Iterable[str] = (), cap: float = 0, seeds: int = 0,
             again: bool = False) -> argparse.ArgumentParser:
        """The later parameters add the options that several verbs have."""
        added = verbs.add_parser(name, help=about)
        added.set_defaults(action=action)
        added.add_argument("--build", default=ROOT / "build", help="the build folder")
        added.add_argument("--results", type=Path, default=cases.CORPUS / "results.json")
        if names:
            added.add_argument("cases", nargs="*", type=one_of(names), help="default: the docs'")
        if cap:
            added.add_argument("--cap", type=float, default=cap,
                               help="seconds before a run is stopped")
        if seeds:
            added.add_argument("--seeds", type=int, choices=range(1, 100), default=seeds,
                               metavar="N")
        if again:
            added.add_argument("--again", action="store_true", help="repeat stored runs")
        return added

    verbs.add_parser("list", help="name the cases").set_defaults(action=list_cases)
    make = verbs.add_parser("make", help="write a case's input and test.sh into a folder")
    make.set_defaults(action=make_case)
    make.add_argument("case", type=one_of(cases.load_all()))
    make.add_argument("folder", type=Path)
    for suite in SUITES:
        run = verb(suite.name, suite.about, run_suite, suite.cases, cap=600, seeds=4)
        run.set_defaults(suite=suite)
        if suite == search.SEARCH:
            run.add_argument("--sets", nargs="+", choices=search.SETS, default=list(search.SETS))
        run.add_argument("--n", type=int, choices=range(1, 1025), default=1, metavar="N",
                         help="tests at once")
        run.add_argument("--jobs", type=int, choices=range(1, 1025), metavar="N",
                         help="runs at once; default: as many as fill the cores")
        run.add_argument("--baseline", help="compare with this build folder")
        run.add_argument("--without", nargs="+", default=[], metavar="NAME",
                         help="compare with runs that lack each of these mechanisms")
        run.add_argument("--keep", type=Path, help="work below this folder, and leave it")
    verb("peers", "compare with C-Vise and C-Reduce", compare_with_peers, peers.PEER_OF, cap=1800,
         seeds=4, again=True)
    verb("paper", "compare CHISEL, ProbDD, PMA and auto", repeat_paper, cases.load_all(), cap=1800,
         again=True)
    public = verb("subjects", "the same on the paper's subjects", run_subjects, cap=1800,
                  again=True)
    public.add_argument("folder", type=Path, help="it holds the files of the Perses benchmark")
    public.add_argument("--names", nargs="+", choices=subjects.SUBJECTS, default=subjects.SUBJECTS)
    public.add_argument("--systems", nargs="+", choices=paper.SYSTEMS, default=paper.SYSTEMS)
    verb("fit", "propose weights for the models", fit_weights, cases.load_all(), cap=300, seeds=4)
    verb("drivers", "tests to lose 80%% of a library", slice_libraries, drivers.load(), cap=120)
    verb("scale", "own time and memory from 1 to 10 MB",
         lambda args: scale.run(find_reducer(args.build)))
    verb("limits", "huge, long and deeply nested inputs",
         lambda args: scale.limits(find_reducer(args.build)))
    many = verb("workers", "many workers, on a test that sleeps", lambda args: scale.workers(
        find_reducer(args.build), args.case, args.sleep, args.counts, args.runs))
    many.add_argument("--case", type=one_of(cases.load_all()), default="c-crash-gcc")
    many.add_argument("--sleep", type=float, default=4, help="seconds for each test")
    many.add_argument("--counts", type=int, nargs="+", default=[1, 4, 16, 64])
    many.add_argument("--runs", type=int, choices=range(1, 10), default=1, metavar="N",
                      help="take the median of N runs")
    check = verb("passes", "check the AST passes in bulk", lambda args: bulk.run(
        find_reducer(args.build), args.programs, args.headers, CORES))
    check.add_argument("--programs", type=int, default=200, help="how many Csmith programs")
    check.add_argument("--headers", type=int, default=len(bulk.HEADERS))
    verb("report", "write the tables and the plot in docs/", write_docs)
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    if args.verb not in ("list", "make", "report"):
        install_packages(corpus=True)
    args.action(args)
