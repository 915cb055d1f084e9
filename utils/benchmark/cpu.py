"""Counts and limits CPU time, which other work on the machine hardly changes."""

import contextlib
import ctypes
import os
import resource
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36

TIMEOUT = """#!/bin/sh
ulimit -t "$1"
shift
exec "$@"
"""


def children_of(pid: int) -> list[int]:
    return [int(child) for task in os.listdir(f"/proc/{pid}/task")
            for child in Path(f"/proc/{pid}/task/{task}/children").read_text().split()]


def ticks_below(pid: int) -> int:
    ticks = 0
    for child in children_of(pid):
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            fields = Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()
            # utime, stime, cutime and cstime; see proc(5).
            ticks += sum(map(int, fields[11:15]))
            ticks += ticks_below(child)
    return ticks


def spent() -> float:
    """The CPU seconds of all that this process has started, ended or not."""
    ended = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return ended + ticks_below(os.getpid()) / os.sysconf("SC_CLK_TCK")


class Meter:
    """Counts from when it is made. That reaps ended children, so none may still be waited for."""

    def __init__(self) -> None:
        # A reducer that kills a test may orphan its compiler, whose time must count too.
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        for orphan in children_of(os.getpid()):
            os.waitpid(orphan, os.WNOHANG)
        self.start = spent()

    def seconds(self) -> float:
        return spent() - self.start


def path_with_limits(folder: Path) -> str:
    """A PATH on which `timeout` counts CPU seconds, so that load changes no verdict."""
    script = folder.resolve() / "bin" / "timeout"
    script.parent.mkdir(exist_ok=True)
    script.write_text(TIMEOUT)
    script.chmod(0o755)
    return f"{script.parent}{os.pathsep}{os.environ['PATH']}"
