"""The command line of utils/fuzz."""

import argparse
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import cases
from .tools import ROOT, find_reducer, install_packages

COMPILE_SECONDS, RUN_SECONDS = 120, 2
CRASH = re.compile(rb"internal compiler error|PLEASE submit a bug report|error in backend")


def build(command: str, action: list[str], folder: Path) -> subprocess.CompletedProcess[bytes]:
    words = ["timeout", str(COMPILE_SECONDS), *shlex.split(command), "-w", "case.c", *action]
    environment = {**os.environ, "LLVM_DISABLE_SYMBOLIZATION": "1", "TMPDIR": str(folder)}
    return subprocess.run(words, cwd=folder, env=environment, capture_output=True)


def behaviour(command: str, folder: Path) -> tuple[int, bytes] | None:
    """None if the program cannot be built, as for another target."""
    if build(command, ["-o", "program"], folder).returncode:
        return None
    run = subprocess.run(["timeout", str(RUN_SECONDS), "./program"], cwd=folder,
                         stdin=subprocess.DEVNULL, capture_output=True)
    return run.returncode, run.stdout


def fault_of(bad: str, good: str | None, folder: Path) -> str | None:
    compiled = build(bad, ["-S", "-o", "/dev/null"], folder)
    if compiled.returncode:
        return "crash" if CRASH.search(compiled.stderr) or compiled.returncode < 0 else None
    right = behaviour(good, folder) if good else None
    # Many of Csmith's programs never end.
    if right is None or right[0] != 0:
        return None
    return "wrong code" if behaviour(bad, folder) not in (None, right) else None


def try_seed(seed: int, args: argparse.Namespace) -> list[str]:
    findings = []
    with tempfile.TemporaryDirectory() as scratch:
        cases.write_csmith(seed, Path(scratch, "case.c"))
        for bad in args.bad:
            if fault := fault_of(bad, args.good, Path(scratch)):
                name = f"seed-{seed}-{hashlib.sha256(os.fsencode(bad)).hexdigest()[:6]}"
                folder = args.output / "found" / name
                folder.mkdir(parents=True, exist_ok=True)
                good = f"good: {args.good}\n" if args.good else ""
                (folder / "commands").write_text(f"{good}bad: {bad}\n")
                shutil.copy(Path(scratch, "case.c"), folder)
                findings.append(f"{name}: {fault} from {bad}")
    return findings


def seed_range(text: str) -> range:
    match = re.fullmatch(r"(\d+)(?:-(\d+))?", text)
    seeds = range(int(match[1]), int(match[2] or match[1]) + 1) if match else None
    if not seeds:
        raise argparse.ArgumentTypeError(f"expected a number, or FIRST-LAST, not '{text}'")
    return seeds


def compiler(command: str) -> str:
    words = shlex.split(command)
    if not words or not shutil.which(words[0]) or re.search("[\r\n]", command):
        raise argparse.ArgumentTypeError(f"cannot run '{command}'")
    return command


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="fuzz", epilog="Further options go to pma-reduce --batch.", allow_abbrev=False)
    parser.add_argument("--seeds", type=seed_range, required=True, help="FIRST-LAST")
    parser.add_argument("--bad", type=compiler, action="append", required=True,
                        help="a compiler to test, with flags; may be given several times")
    parser.add_argument("--good", type=compiler,
                        help="the compiler to compare with; without it, only crashes are sought")
    parser.add_argument("-o", "--output", type=Path, required=True,
                        help="receives the cases in found/, and the results in bugs/")
    parser.add_argument("--build", default=ROOT / "build", help="the build folder")
    args, options = parser.parse_known_args()
    reducer = find_reducer(args.build)
    install_packages("csmith", "libcsmith-dev", "gcc-12")
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for findings in pool.map(lambda seed: try_seed(seed, args), args.seeds):
            for finding in findings:
                print(finding, flush=True)
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    finally:
        pool.shutdown(cancel_futures=True)
    if not (args.output / "found").exists():
        print("found nothing")
        return
    os.execv(reducer, [reducer, "--batch", *options, "-o", args.output / "bugs",
                       "--", args.output / "found"])
