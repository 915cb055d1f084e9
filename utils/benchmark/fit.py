"""Fits the weights of the search's two models to the lessons of some runs."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import cases, measure
from .tools import ROOT

Array = NDArray[Any]
FEATURES = ROOT / "runtime/search/evidence/Features.def"
PASSES = ROOT / "runtime/units/Passes.def"
# How strongly the weights, the priors of the passes and the offsets of the runs resist change.
STIFFNESS = [0.3, 1.5, 2.0]
# A run with more lessons than this counts for less than its share.
USUAL_LESSONS = 150
STEPS = 400


def collect(reducer: str, names: list[str], seeds: int, cap: float) -> list[list[Any]]:
    """The lessons of each run, as `--lessons` writes them."""
    runs = []
    for seed, name in ((seed, name) for seed in range(seeds) for name in names):
        with tempfile.TemporaryDirectory() as scratch:
            command = [reducer, "--n", "1", "--seed", str(seed), "--lessons", "lessons"]
            measure.run(cases.load_all()[name], command, cap, Path(scratch))
            runs.append(list(map(json.loads, Path(scratch, "lessons").read_text().splitlines())))
    return runs


def fit(runs: list[list[Any]], weights: Array, priors: dict[str, float]) -> tuple[Array, Array]:
    """Maximizes the likelihood, by Adam's steps. A lesson holds if all of its members do.

    A weight of 0 stays 0. Each run gets an offset of its own, which stands for what it learns.
    """
    lessons = [(number, holds, trust * min(1, USUAL_LESSONS / len(run)) ** 0.5, members)
               for number, run in enumerate(runs) for _, holds, trust, members in run]
    rows = [(place, number, list(priors).index(name), values)
            for place, (number, _, _, members) in enumerate(lessons) for name, values in members]
    lesson_of, run_of, pass_of, features = map(np.array, zip(*rows))
    _, holds, trust, _ = zip(*lessons)
    chances = np.array(list(priors.values()))
    start = [weights, np.log(chances / (1 - chances)), np.zeros(len(runs))]
    fitted = [part.copy() for part in start]
    means, squares = ([np.zeros(len(part)) for part in start] for _ in range(2))
    for step in range(1, STEPS):
        own = -np.logaddexp(0, -(features @ fitted[0] + fitted[1][pass_of] + fitted[2][run_of]))
        against = np.expm1(-np.bincount(lesson_of, own)).clip(1e-3)
        error = (np.where(holds, 1, -1 / against) * trust)[lesson_of] * -np.expm1(own)
        slopes = [features.T @ error * (weights != 0), np.bincount(pass_of, error, len(priors)),
                  np.bincount(run_of, error, len(runs))]
        for i, slope in enumerate(slopes):
            slope = slope - STIFFNESS[i] * (fitted[i] - start[i])
            means[i] += 0.1 * (slope - means[i])
            squares[i] += 0.01 * (slope ** 2 - squares[i])
            fitted[i] += 0.05 * (1 - step / STEPS) * means[i] / (np.sqrt(squares[i]) + 1e-8)
    return fitted[0], 1 / (1 + np.exp(-fitted[1]))


def propose(runs: list[list[Any]]) -> str:
    """The new columns of Features.def and of Passes.def."""
    features = re.findall(r"^FEATURE\((\w+), (\S+), (\S+)\)", FEATURES.read_text(), re.M)
    passes = re.findall(r'^\w+_PASS\(\w+, "(\S+)", \w+, (\S+), (\S+),', PASSES.read_text(), re.M)
    weights, priors = zip(*(
        fit([[lesson for lesson in run if lesson[0] == model] for run in runs],
            np.array([float(row[1 + model]) for row in features]),
            {row[0]: float(row[1 + model]) for row in passes})
        for model in range(2)))
    return "\n".join([
        *(f"FEATURE({row[0]}, {a:.2g}, {b:.2g})" for row, a, b in zip(features, *weights)),
        *(f"{row[0]}: {a:.4g}, {b:.4g}" for row, a, b in zip(passes, *priors))])
