"""Finds the reducer, and installs what a measurement needs."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def install_packages(*packages: str, corpus: bool = False) -> None:
    script = 'source "$0" && install_packages "$@"' + ' "${corpus_packages[@]}"' * corpus
    subprocess.run(["bash", "-c", script, ROOT / "utils" / "setup.sh", *packages], check=True)


def find_reducer(build: str | Path) -> str:
    path = Path(build).resolve() / "bin" / "pma-reduce"
    if not path.exists():
        raise SystemExit(f"{path} does not exist; run utils/quickstart first")
    return str(path)
