"""Finds the reducer, names what is measured, and installs what a measurement needs."""

import hashlib
import os
import platform
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def install_packages(*packages: str, corpus: bool = False) -> None:
    script = 'source "$0" && install_packages "$@"' + ' "${corpus_packages[@]}"' * corpus
    subprocess.run(["bash", "-c", script, ROOT / "utils" / "setup.sh", *packages], check=True)


def install_compilers(which: str = "today") -> None:
    """Also puts them on PATH, so that the built-in modes ask them too."""
    folder = subprocess.run([ROOT / "utils" / "compilers", which], check=True,
                            stdout=subprocess.PIPE, text=True)
    os.environ["PATH"] += os.pathsep + folder.stdout.strip()


def find_reducer(build: str | Path) -> str:
    path = Path(build).resolve() / "bin" / "pma-reduce"
    if not path.exists():
        raise SystemExit(f"{path} does not exist; run utils/quickstart first")
    return str(path)


def identify_build(reducer: str) -> str:
    """A hash of the reducer and its helpers, since a commit need not be what was built."""
    program = Path(reducer)
    helpers = sorted((program.parents[1] / "libexec" / "pma-reduce").glob("*pma-*"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, [program, *helpers]))).hexdigest()[:12]


def origin_of(reducer: str) -> dict[str, str]:
    """What is stored beside a run, to tell which runs belong together."""
    return {"build": identify_build(reducer), "processor": name_processor()}


def name_processor() -> str:
    found = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    return found[1] if found else platform.machine()
