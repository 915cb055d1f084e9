"""Turns an entry of the corpus into input files and an interestingness test."""

import json
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from . import libraries

Case = dict[str, Any]
CORPUS = Path(__file__).resolve().parents[1] / "corpus"

TOKEN = re.compile(
    rb"""//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
    rb"""|\.?\d(?:[eEpP][+-]|[\w.'])*|[\w$\x80-\xff]+"""
    rb"""|<=>|<<=|>>=|\.\.\.|->\*|->|\+\+|--|<<|>>|&&|\|\||::|\#\#|[-+*/%&|^<>=!]=|\S)""",
    re.S,
)

PROLOGUE = """#!/bin/sh
export LC_ALL=C LLVM_DISABLE_SYMBOLIZATION=1 ASAN_OPTIONS=detect_leaks=0
ulimit -c 0
[ -z "$CASE_LOG" ] || echo >>"$CASE_LOG"
"""

# The good build of a wrong-code case that names none.
GOOD = "gcc-12 -O0"

CRASH = """timeout 30 {bad} {file} >bad.log 2>&1 && exit 1
grep -qF {signature} bad.log || exit 1
"""

ACCEPTED = "timeout 30 {good} {file} >/dev/null 2>&1\n"

# Cheap checks first, as an experienced user would order them.
WRONG_CODE = """exec >/dev/null 2>&1
clang-19 -fsyntax-only -Werror=uninitialized -Werror=return-type -Werror=format \\
  -Werror=incompatible-library-redeclaration -Werror=main-return-type \\
  -Werror=pointer-integer-compare -Werror=excess-initializers -Werror=zero-length-array \\
  -Werror=incompatible-pointer-types -Wno-error=incompatible-pointer-types-discards-qualifiers \\
  -Werror=return-stack-address -Werror=unsequenced -Werror=deprecated-non-prototype \\
  {allow} {file} || exit 1
timeout 30 {good} -w {file} -o good && timeout 1 ./good >good.out || exit 1
timeout 30 {bad} -w {file} -o bad && timeout 1 ./bad >bad.out || exit 1
cmp -s good.out bad.out && exit 1
for checks in undefined,address memory; do
  clang-19 -w {allow} -O0 -fsanitize=$checks -fno-sanitize-recover=all {file} -o checked &&
    timeout 4 ./checked >checked.out && cmp -s good.out checked.out || exit 1
done
"""

# The memory sanitizer cannot judge code that uses the C++ library.
WRONG_CXX = """exec >/dev/null 2>&1
timeout 60 {good} -Werror=return-type -Werror=uninitialized -Werror=format {file} -o good &&
  timeout 1 ./good >good.out || exit 1
timeout 60 {bad} -w {file} -o bad && timeout 1 ./bad >bad.out || exit 1
cmp -s good.out bad.out && exit 1
timeout 60 {good} -w -fsanitize=undefined,address -fno-sanitize-recover=all {file} -o checked &&
  timeout 4 ./checked >checked.out && cmp -s good.out checked.out
"""


def load(group: str = "cases") -> dict[str, Case]:
    cases: dict[str, Case] = json.loads((CORPUS / f"{group}.json").read_text())
    return cases


def load_all() -> dict[str, Case]:
    """The compiler bugs, the subjects of the paper's comparison, and the libraries to debloat."""
    return {**load(), **load("reported"), **load("paper"), **load("debloat")}


def count_tokens(texts: list[bytes]) -> int:
    """Counts without the help of any reducer, so that all are scored alike."""
    return sum(1 for text in texts for token in TOKEN.findall(text) if token)


def write_csmith(seed: int, target: Path, options: str = "") -> None:
    prefix = Path(shutil.which("csmith") or "").resolve().parents[1]
    headers = ["-ffreestanding", f"-I{CORPUS / 'libc'}", f"-I{prefix}/include/csmith"]
    with tempfile.TemporaryDirectory() as scratch:
        generate = ["csmith", "--seed", str(seed), *options.split(), "-o", "a.c"]
        subprocess.run(generate, cwd=scratch, check=True)
        preprocess = ["gcc-12", "-E", "-P", *headers, "a.c", "-o", str(target)]
        subprocess.run(preprocess, cwd=scratch, check=True)


def write_inputs(case: Case, folder: Path) -> list[Path]:
    if "files" in case:
        sources = [CORPUS / "src" / name for name in case["files"]]
        return [Path(shutil.copyfile(source, folder / source.name)) for source in sources]
    target = folder / ("small" + Path(case.get("source", "a.c")).suffix)
    if "csmith_seed" in case:
        write_csmith(case["csmith_seed"], target, case.get("csmith_options", ""))
    elif "preprocess" in case:
        preprocess = [*shlex.split(case["preprocess"]), "-E", "-P"]
        source = CORPUS / "src" / case["source"]
        subprocess.run([*preprocess, str(source), "-o", str(target)], check=True)
    else:
        shutil.copyfile(CORPUS / "src" / case["source"], target)
    return [target]


def test_script(case: Case, files: list[Path]) -> str:
    names = shlex.join(file.name for file in files if file.suffix != ".h")
    if "signature" not in case:
        checks = WRONG_CXX if files[0].suffix == ".cpp" else WRONG_CODE
        return PROLOGUE + checks.format(bad=case["bad"], good=case.get("good", GOOD), file=names,
                                        allow=case.get("allow", ""))
    signature = shlex.quote(case["signature"])
    script = PROLOGUE + CRASH.format(bad=case["bad"], file=names, signature=signature)
    return script + (ACCEPTED.format(good=case["good"], file=names) if "good" in case else "")


def make(case: Case, folder: Path) -> list[Path]:
    """Writes the inputs and test.sh into folder, and returns the inputs."""
    folder.mkdir(parents=True, exist_ok=True)
    folder = folder.resolve()
    if "library" in case:
        files = [folder / "small.c"]
        script = PROLOGUE + libraries.write(case, CORPUS / "src" / case["driver"], folder)
    else:
        files = write_inputs(case, folder)
        script = test_script(case, files)
    (folder / "test.sh").write_text(script)
    (folder / "test.sh").chmod(0o755)
    return files


def is_interesting(files: list[Path], test: Path) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        for file in files:
            shutil.copy(file, scratch)
        return subprocess.run([test], cwd=scratch, capture_output=True).returncode == 0
