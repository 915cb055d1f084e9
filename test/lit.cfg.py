# lit supplies `config` and `lit_config`.
import os
import platform
import shlex
import shutil
import subprocess
import sys

import lit.formats

config.name = "pma"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".cpp", ".cu", ".m", ".test"]
config.excludes = ["Inputs", "fuzz"]
config.test_source_root = os.path.join(config.pma_source, "test")
config.test_exec_root = os.path.join(config.pma_build, "test")
config.environment["PATH"] = os.pathsep.join([
    os.path.join(config.pma_build, "bin"),
    os.path.join(config.test_source_root, "Inputs"),
    os.environ["PATH"],
    config.llvm_tools,
    # conda-forge keeps FileCheck and its like here.
    os.path.join(config.llvm_tools, os.pardir, "libexec", "llvm"),
])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"

plugin = shlex.quote(os.path.join(config.pma_build, "lib", "PMAUnits.so"))
clang = shlex.quote(os.path.join(config.llvm_tools, "clang"))
config.substitutions += [
    ("%plugin", f"{clang} -fsyntax-only -w -fplugin={plugin}"),
    ("%clang", clang),
    ("%reduce", "pma-reduce --n 1 --deterministic"),
    ("%lit", shlex.join([sys.executable, os.path.abspath(sys.argv[0])])),
    ("%dialects", "env PATH=" + shlex.quote(config.pma_build + "/libexec/pma-reduce") + ':"$PATH"'),
    ("%python", shlex.quote(sys.executable)),
    ("%bench", shlex.quote(os.path.join(config.pma_source, "utils", "bench"))),
    ("%build", shlex.quote(config.pma_build)),
    ("%root", shlex.quote(config.pma_source)),
    # An empty folder to work in.
    ("%enter", "rm -rf %t && mkdir -p %t && cd %t"),
    ("%unpack", "rm -rf %t && split-file %s %t && cd %t"),
]

# A bug is in one version of a compiler, so features name exact versions.
PINNED = {
    "g++-11": "11.3.0",
    "gcc-12": "12.2.0",
    "g++-12": "12.2.0",
    "clang-14": "14.0.6",
    "clang-15": "15.0.6",
    "clang-16": "16.0.6",
    "clang-19": "19.1.7",
    "clang-22": "22.1.8",
    "clang-tidy-14": "14.0.6",
    "clang-tidy-19": "19.1.7",
    "csmith": "2.3.0",
    "cvise": "2.7.0",
    "creduce": "2.11.0",
}


def reports_version(tool, version):
    if not shutil.which(tool):
        return False
    # Csmith leaves a file wherever it runs.
    run = subprocess.run([tool, "--version"], cwd=config.pma_build, capture_output=True, text=True)
    return version in run.stdout.split()


def is_debian_12():
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return False
    return (release.get("ID"), release.get("VERSION_ID")) == ("debian", "12")


for tool, version in PINNED.items():
    if platform.machine() == "x86_64" and reports_version(tool, version):
        config.available_features.add(f"{tool.replace('+', 'x')}-{version}")
    elif platform.machine() == "x86_64" and is_debian_12():
        lit_config.fatal(f"no test may be skipped on Debian 12, but {tool} {version} "
                         "is missing; utils/check installs it")

os.environ["PATH"] += os.pathsep + "/usr/sbin"
for tool in ("slurmd", "runtest", "dpkg-shlibdeps", "help2man", "frama-c", "qemu-aarch64",
             "aarch64-linux-gnu-gcc-12", "meson", "autoreconf", "libtoolize"):
    if shutil.which(tool):
        config.available_features.add(tool)
    elif is_debian_12():
        lit_config.fatal(f"{tool} is missing; utils/check installs it")

if os.path.exists(os.path.join(config.pma_build, "libexec", "pma-reduce", "pma-newer-parser")):
    config.available_features.add("newer-parser")

# A test that needs a full or read-only disk mounts one for itself alone.
if subprocess.run("unshare -rm mount -t tmpfs none /tmp", shell=True,
                  capture_output=True).returncode == 0:
    config.available_features.add("private-mounts")
