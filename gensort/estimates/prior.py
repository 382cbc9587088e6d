"""What is believed of the counts before the pair is seen.

Each cause is either at work or not. One at work has a negative binomial count, whose mean is a
common scale times a power of its commonness. The pair itself decides those settings.
"""

import math
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, inlined, inner
from gensort.arrays.randomness import Stream, below, uniform
from gensort.estimates.causes import Cause


class Setting(NamedTuple):
    """A cause is at work with the chance `activity` to the power of its rarity.

    At a `tilt` of 0 all causes at work are alike, and at 1 they follow their commonness. The larger
    the `shape`, the closer a count stays to its mean.
    """

    scale: float
    shape: float
    activity: float
    tilt: float


class Prior(NamedTuple):
    """An entry for each cause in play, and then for those that the pair has ruled out.

    Settings lie between `least` and `most`, evenly in activity, in tilt, and in the logarithms of
    the other two, except that the density grows as the scale to the power `lean`.
    """

    commonness: Floats
    rarity: Floats
    least: Setting
    most: Setting
    lean: float


# The commonness is that of nuclear genomes. Organelles and bacteria follow it less.
_SEVERAL_CHROMOSOMES = Setting(0.02, 2.5, 0.0, 0.9), Setting(math.inf, 12.0, 1.0, 1.4)
_ONE_CHROMOSOME = Setting(0.02, 0.7, 0.0, -0.25), Setting(math.inf, 12.0, 1.0, 1.0)
_MOST_RARITY_IF_SINGLE = 3
_ERASED = Setting(0.02, 2.0, 0.0, -0.25), Setting(math.inf, 12.0, 1.0, 1.25)
# The columns that `tabulate` fills.
TERMS = _ZERO, _ANY, _EACH = range(3)
_LONGEST_PRODUCT = 24


def choose_prior(causes: list[Cause], possible: list[Cause], single: bool, erased: bool) -> Prior:
    """Where traces have been `erased`, the lack of one says little, and zeros are not favoured."""
    listed = causes + [cause for cause in possible if cause not in causes]
    presumed = [cause for cause in causes if erased and not cause.short]
    rarity = np.array([0 if cause in presumed else cause.rarity for cause in listed], np.float64)
    return Prior(
        np.array([cause.commonness for cause in listed], np.float64),
        np.minimum(rarity, _MOST_RARITY_IF_SINGLE) if single else rarity,
        *(_ERASED if erased else _ONE_CHROMOSOME if single else _SEVERAL_CHROMOSOMES),
        lean=float(erased),
    )


def first_setting(prior: Prior, total: int) -> Setting:
    tilt = (prior.least.tilt + prior.most.tilt) / 2
    scale = (total + 1) / float((prior.commonness**tilt).sum())
    return Setting(max(scale, prior.least.scale), prior.least.shape, 0.5, tilt)


@inner
def tabulate(prior: Prior, setting: Setting, terms: Floats) -> None:
    """For each cause, the terms of `log_chance` that do not depend on the count."""
    log_activity, shape = math.log(setting.activity), setting.shape
    for cause in range(len(terms)):
        mean = setting.scale * math.pow(prior.commonness[cause], setting.tilt)
        log_at_work = prior.rarity[cause] * log_activity
        log_none = log_at_work + shape * math.log(shape / (shape + mean))
        terms[cause, _ANY], terms[cause, _EACH] = log_none, math.log(mean / (shape + mean))
        terms[cause, _ZERO] = log_none
        if log_at_work:
            terms[cause, _ZERO] = math.log(math.exp(log_none) - math.expm1(log_at_work))


@inlined
def log_chance(terms: Floats, cause: int, count: int) -> float:
    """The logarithm of a count's chance, but for the number of ways to have it."""
    return float(terms[cause, _ANY] + count * terms[cause, _EACH] if count else terms[cause, _ZERO])


@inner
def log_more_ways(shape: float, count: int, new: int) -> float:
    """The growth in the log of the negative binomial coefficient, from `count` to `new`."""
    if abs(new - count) > _LONGEST_PRODUCT:
        ways = math.lgamma(new + shape) - math.lgamma(new + 1.0)
        return ways - math.lgamma(count + shape) + math.lgamma(count + 1.0)
    above = beneath = 1.0
    for k in range(min(count, new), max(count, new)):
        above, beneath = above * (k + shape), beneath * (k + 1.0)
    return math.log(above / beneath if new > count else beneath / above)


@inner
def nearby(prior: Prior, setting: Setting, stream: Stream) -> Setting:
    """A symmetric step in activity, in tilt, or in the logarithm of the scale or the shape."""
    scale, shape, activity, tilt = setting
    which, step = below(stream, 4), 2 * uniform(stream) - 1
    if which == 0:
        scale *= math.exp(step)
    elif which == 1:
        shape *= math.exp(2 * step)
    elif which == 2:
        activity += step / 2
    else:
        tilt += step
    rival = Setting(scale, shape, activity, tilt)
    for k in range(len(rival)):
        if not prior.least[k] <= rival[k] <= prior.most[k]:
            return setting
    return rival
