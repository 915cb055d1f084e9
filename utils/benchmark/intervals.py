"""Geometric means over cases and seeds, with their 95% intervals."""

import math
import random
from statistics import fmean
from typing import NamedTuple

RESAMPLES = 2000
# For each case, one figure for each seed.
Samples = list[list[float]]


class Estimate(NamedTuple):
    mean: float
    low: float
    high: float

    def format(self, decimals: int) -> str:
        mean, low, high = (f"{figure:,.{decimals}f}" for figure in self)
        return mean if low == high else f"{mean} ({low} to {high})"


def log_mean(figures: list[float]) -> float:
    return fmean(map(math.log, figures))


def redraw(figures: list[float], draw: random.Random) -> float:
    return log_mean(draw.choices(figures, k=len(figures)))


def estimate(logarithm: float, resampled: list[float]) -> Estimate:
    resampled = sorted(resampled)
    tail = len(resampled) // 40
    return Estimate(*map(math.exp, (logarithm, resampled[tail], resampled[-1 - tail])))


def mean(samples: Samples) -> Estimate:
    """The interval is a bootstrap over the seeds, so it holds for these very cases."""
    draw = random.Random(0)
    return estimate(fmean(map(log_mean, samples)),
                    [fmean(redraw(case, draw) for case in samples) for _ in range(RESAMPLES)])


def ratio(above: Samples, below: Samples) -> Estimate:
    """The interval is a bootstrap over cases and seeds, so it also holds for similar cases."""
    draw, pairs = random.Random(0), list(zip(above, below, strict=True))
    resampled = [fmean(redraw(top, draw) - redraw(bottom, draw)
                       for top, bottom in draw.choices(pairs, k=len(pairs)))
                 for _ in range(RESAMPLES)]
    return estimate(fmean(log_mean(top) - log_mean(bottom) for top, bottom in pairs), resampled)
