"""The corpus's cases, with their scripts and with the built-in tests."""

import shlex
from pathlib import Path

from . import cases, measure, seeded, tools
from .measure import Result
from .results import Results

# The search's numbers were chosen on the first set. Nobody may tune on the second.
SETS = {
    "tuning": ["c-crash-gcc", "c-crash-clang", "c-wrong-gcc-rotate", "csmith-crash-ve",
               "csmith-crash-lanai", "cxx-gcc-tuple", "cxx-gcc-visit", "cxx-clang16-invalid",
               "cxx-clang19-ctad", "lib-ranges-clang15", "lib-eigen-uninit", "lib-stb-shift",
               "lib-fmt-output", "csmith-wrong-15", "csmith-crash-avr", "csmith-crash-bpf",
               "lib-index-null", "lib-json-null", "lib-rapidjson-wrap", "lib-abseil-align",
               "lib-pegtl-sign", "lib-optional-uninit", "lib-sort-bounds", "lib-stream-null"],
    "reported": list(cases.load("reported")),
}
WITHOUT_SCRIPT = ["c-crash-gcc", "c-crash-clang", "c-crash-multi", "csmith-crash-lanai",
                  "cxx-gcc-visit", "cxx-gcc-eigen", "c-wrong-gcc-rotate", "c-wrong-gcc-loops",
                  "c-wrong-clang-vector", "csmith-wrong-14", "csmith-wrong-15"]
WITH_COVERAGE = "+coverage"


def prepare(names: list[str]) -> None:
    listed = cases.load_all()
    tools.install_packages(*{package for name in names
                             if (package := listed.get(name, {}).get("package"))})


def by_script(command: list[str], name: str, cap: float, folder: Path) -> Result:
    return measure.run(cases.load_all()[name], command, cap, folder)


def by_built_in_test(command: list[str], name: str, cap: float, folder: Path) -> Result:
    return measure.run_built_in(cases.load_all()[name], command, cap, folder)


def by_debloating(command: list[str], name: str, cap: float, folder: Path) -> Result:
    coverage = ["--coverage", shlex.join(["sh", str(folder.resolve() / "run.sh")])]
    return by_script([*command, "--debloat", *coverage * name.endswith(WITH_COVERAGE)],
                     name.removesuffix(WITH_COVERAGE), cap, folder)


SEARCH = seeded.Suite("search", "reduce the corpus's cases with their scripts",
                      list(cases.load_all()), sum(SETS.values(), []), prepare, by_script)
BUILT_IN = seeded.Suite("built-in", "reduce them from the compiler commands alone",
                        list(cases.load()), WITHOUT_SCRIPT, prepare, by_built_in_test)
DEBLOAT = seeded.Suite("debloat", "cut libraries down, without and with coverage",
                       [name + way for name in cases.load("debloat")
                        for way in ("", WITH_COVERAGE)],
                       ["debloat-bmp", "debloat-bmp" + WITH_COVERAGE], prepare, by_debloating)


def tuning_cases(stored: Results) -> str:
    return seeded.means(stored.get(seeded.key_of(SEARCH.name), {}), SETS["tuning"])


def reported_cases(stored: Results) -> str:
    return seeded.means(stored.get(seeded.key_of(SEARCH.name), {}), SETS["reported"])


def built_in(stored: Results) -> str:
    return seeded.means(stored.get(seeded.key_of(BUILT_IN.name), {}), BUILT_IN.cases)


def debloating(stored: Results) -> str:
    """It has no row for all cases, which would mix runs with and without coverage."""
    return seeded.means(stored.get(seeded.key_of(DEBLOAT.name), {}), DEBLOAT.cases,
                        with_total=False)


def mechanisms(stored: Results) -> str:
    return seeded.without_each(stored, SEARCH.name, SEARCH.cases)


def built_in_mechanisms(stored: Results) -> str:
    return seeded.without_each(stored, BUILT_IN.name, BUILT_IN.cases)


TABLES = [tuning_cases, reported_cases, built_in, debloating, mechanisms, built_in_mechanisms]
