import numpy as np
import pytest
from scipy.stats import nbinom

from gensort.arrays.randomness import new_stream
from gensort.estimates.likelihood import Likelihood, fit_line, likelihood_of
from gensort.estimates.posterior import sample_posterior
from gensort.estimates.prior import Prior, Setting


def test_the_draws_follow_the_posterior_found_by_enumeration():
    precision, centre = np.array([[0.5, 0.3], [0.3, 0.4]]), np.array([5.0, 1.0])
    # Bounds that meet leave the sampler one setting: its first, from a start of 3 + 2 events.
    setting = Setting(scale=1.5, shape=2.0, activity=0.5, tilt=1.0)
    prior = Prior(np.array([3.0, 1.0]), np.array([1.0, 2.0]), setting, setting, 0.0)
    earlier = np.array([[6, 0], [3, 2]])
    likelihood = Likelihood(precision, precision @ centre)
    draws = sample_posterior(likelihood, prior, np.array([15, 15]), earlier, 30_000, new_stream(1))

    grid = np.stack(np.meshgrid(range(16), range(16), indexing="ij"), axis=-1)
    means, at_work = np.array([4.5, 1.5]), np.array([0.5, 0.25])
    chance = at_work * nbinom.pmf(grid, 2, 2 / (2 + means)) + (1 - at_work) * (grid == 0)
    misfit = np.einsum("abi,ij,abj->ab", grid - centre, precision, grid - centre)
    exact = chance.prod(axis=-1) * np.exp(-misfit / 2)
    found = np.histogram2d(*draws.T, bins=[range(17)] * 2)[0] / len(draws)
    assert np.abs(found - exact / exact.sum()).sum() < 0.05


def test_the_fit_recovers_a_known_linear_model():
    rng = np.random.default_rng(1)
    slopes = np.array([[2.0, 0.0, 1.0], [1.0, 3.0, 0.0]])
    counts = rng.integers(0, 30, (20_000, 2))
    statistics = counts @ slopes + rng.normal(0, 2, (20_000, 3))
    precision, pull = likelihood_of(np.array([10, 4]) @ slopes, fit_line(counts, statistics))
    assert precision == pytest.approx(slopes @ slopes.T / 4, rel=0.08)
    assert np.linalg.solve(precision, pull) == pytest.approx([10, 4], abs=0.1)
