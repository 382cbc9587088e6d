"""The colours as seen without one kind of cone (Machado, Oliveira and Fernandes 2009)."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from gensort.operations import TYPES
from gensort.report.palette import CHROMOSOME_COLOURS, DISTANCE_RAMP, POSITION_RAMP

VISIONS = {
    "full": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
# About four times the least difference that can be noticed.
PLAINLY_DIFFERENT = 10


def cielab(colour, vision):
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(VISIONS[vision] @ linear, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def difference(first, second, vision):
    return np.linalg.norm(cielab(first, vision) - cielab(second, vision))


def test_the_measure_catches_a_red_and_a_green_that_look_alike():
    assert difference("#d62728", "#2ca02c", "deuteranopia") < PLAINLY_DIFFERENT


@pytest.mark.parametrize("vision", VISIONS)
def test_types_and_chromosomes_can_be_told_apart(vision):
    looks = combinations(TYPES.values(), 2)
    pairs = [(one.colour, other.colour) for one, other in looks if one.pattern == other.pattern]
    for pair in [*pairs, *combinations(CHROMOSOME_COLOURS, 2)]:
        assert difference(*pair, vision) > PLAINLY_DIFFERENT, pair


@pytest.mark.parametrize("vision", VISIONS)
def test_ramps_change_steadily_in_lightness(vision):
    for ramp in (POSITION_RAMP, DISTANCE_RAMP[::-1]):
        assert np.all(np.diff([cielab(colour, vision)[0] for colour in ramp]) > 0)
