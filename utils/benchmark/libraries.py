"""Makes a debloating subject from a library that Debian has installed."""

import shlex
import subprocess
from pathlib import Path
from typing import Any

PICTURES = "cmake-*/Templates/Windows/S*Logo*.png"
COMPILE = ("gcc-12 -fsanitize=address,undefined -fno-sanitize-recover=all"
           " -ftrivial-auto-var-init=pattern -Werror=implicit -Werror=return-type")
RUN = """export ASAN_OPTIONS=detect_leaks=0
{compile} small.c {driver} -fuse-ld=gold -lm -o program &&
  timeout 2 ./program {inputs} >output"""


def write(subject: dict[str, Any], driver: Path, folder: Path) -> str:
    """Writes small.c and run.sh, which builds and runs it. Returns the test's commands."""
    inputs = sorted(Path("/usr/share").glob(PICTURES))
    if not inputs:
        raise SystemExit(f"no picture matches /usr/share/{PICTURES}; install cmake-data")
    defines = "".join(f"#define {name}\n" for name in subject["defines"])
    library = Path("/usr/include", subject["library"]).read_text()
    (folder / "small.c").write_text(defines + library)
    subprocess.run([*COMPILE.split(), "-c", driver, "-o", "driver.o"], cwd=folder, check=True)
    run = RUN.format(compile=COMPILE, driver=shlex.quote(str(folder / "driver.o")),
                     inputs=shlex.join(map(str, inputs)))
    (folder / "run.sh").write_text(run + "\n")
    subprocess.run(["sh", "run.sh"], cwd=folder, check=True)
    expected = (folder / "output").rename(folder / "expected")
    return f"{run} && cmp -s output {shlex.quote(str(expected))}\n"
