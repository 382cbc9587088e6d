"""The fitter of the search's coefficients."""

import numpy as np

from benchmarks.fit_policy import cases_of, loss
from gensort.scenario.search.coefficients import Coefficients


def test_the_fitted_coefficients_beat_none_on_pairs_that_they_were_not_fitted_to():
    cases, fitted = list(cases_of(-1)), np.array(Coefficients())
    assert loss(fitted, cases) < loss(np.zeros_like(fitted), cases)
