"""What a batch of simulations says of the real pair's counts.

Near the truth the statistics are close to a linear function of the counts plus normal noise. Both
are fitted to the simulations, which gives a synthetic likelihood (Wood 2010).
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Longs

# No statistic is trusted beyond this variance, even where the simulations never vary.
_LEAST_VARIANCE = 0.02
_RIDGE = 1e-3
# Doubt is added to the noise until the misfit is at most this much for each statistic.
_TOLERATED_MISFIT = 3.0
_DOUBTS = (0.0, *(0.02 * 4.0**power for power in range(9)))


class Likelihood(NamedTuple):
    """log L(counts) = pull · counts − counts · precision · counts / 2, up to a constant."""

    precision: Floats
    pull: Floats


class Line(NamedTuple):
    """The `varying` statistics as a straight line through the simulations' means, and the noise."""

    varying: Flags
    mean_counts: Floats
    mean_statistics: Floats
    slopes: Floats
    noise: Floats


def fit_line(counts: Longs, statistics: Floats) -> Line:
    samples, causes = counts.shape
    varying = np.ptp(statistics, axis=0) > 0
    table = np.vstack((counts.T, statistics.T[varying]))
    mean = table.mean(axis=1)
    table -= mean[:, None]
    # Not a matrix product: BLAS would start threads that the job was not given.
    covariance = np.einsum("is,js->ij", table, table) / (samples - causes - 1)
    spread = covariance[:causes, :causes] + _RIDGE * np.eye(causes)
    slopes = np.linalg.solve(spread, covariance[:causes, causes:])
    noise = covariance[causes:, causes:] - covariance[causes:, :causes] @ slopes
    noise += _LEAST_VARIANCE * np.eye(len(noise))
    # Slopes and noise are themselves estimates, and the inverse of an estimate is too sure.
    noise *= (samples / (samples - causes - len(noise))) ** 2
    return Line(varying, mean[:causes], mean[causes:], slopes, noise)


def likelihood_of(observed: Floats, line: Line) -> Likelihood:
    both = np.vstack((line.slopes, observed[line.varying] - line.mean_statistics))
    noise, causes = line.noise, len(line.slopes)
    # Real genomes do things that the simulations do not. Independent noise on each statistic then
    # first silences the fine contrasts between statistics, which such a misfit distorts most.
    for doubt in _DOUBTS:
        products = both @ np.linalg.solve(noise + doubt * np.diag(noise.diagonal()), both.T)
        precision, pull = products[:-1, :-1], products[:-1, -1]
        explained = pull @ np.linalg.solve(precision + _RIDGE**2 * np.eye(causes), pull)
        if products[-1, -1] - explained <= _TOLERATED_MISFIT * max(len(noise) - causes, 3):
            break
    return Likelihood(precision.copy(), pull + precision @ line.mean_counts)
