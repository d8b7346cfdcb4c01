"""The peak and the mean of a curve that is costly to sample, and may have kinks and steps between its samples."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from meshes.mesh import Floats

_OFF_THE_ENDS = 0.15  # of an interval: a new sample stays so far from the old ones
_MISS_IN_THE_MEAN = 1 / 6  # twice the trapezoid's error on a parabola


@dataclass(frozen=True)
class Estimate:
    """`doubt` is how far the true value may lie from it, and `wanted` the place whose sample would help most."""

    value: float
    doubt: float
    wanted: float


def _misses(places: Floats, values: Floats) -> tuple[Floats, Floats]:
    """How far above an interval's far end the chord before it passes, and the chord after it; NaN at the ends."""
    widths = np.diff(places)
    bends = -np.diff(np.diff(values) / widths)
    return np.r_[np.nan, bends] * widths, np.r_[bends, np.nan] * widths


def peak(places: Floats, values: Floats) -> Estimate:
    """Of samples in rising order. A summit between two of them cannot rise above the chords on either side."""
    from_left, from_right = _misses(places, values)
    from_left[0], from_right[-1] = from_right[0], from_left[-1]
    is_concave = (from_left > 0) & (from_right > 0)
    crossing = np.divide(from_right, from_left + from_right, out=np.full(len(from_left), 0.5), where=is_concave)
    under_both = values[:-1] + crossing * (np.diff(values) + from_left)
    # Where one chord passes below, the curve steps inside the interval, and only the other chord bounds it.
    higher_end = np.maximum(values[:-1], values[1:])
    under_one = np.maximum(values[1:] + from_left, values[:-1] + from_right)
    step = -np.minimum(from_left, from_right)
    heights = np.where(is_concave, under_both, np.minimum(under_one, higher_end + step))
    best = int(heights.argmax())
    wanted = places[best] + np.clip(crossing[best], _OFF_THE_ENDS, 1 - _OFF_THE_ENDS) * np.diff(places)[best]
    return Estimate(float(values.max()), max(float(heights[best] - values.max()), 0.0), float(wanted))


def mean(places: Floats, values: Floats) -> Estimate:
    """Of samples in rising order, between the first and the last."""
    span = places[-1] - places[0]
    doubts = _MISS_IN_THE_MEAN * np.fmin(*np.abs(_misses(places, values))) * np.diff(places) / span
    worst = int(doubts.argmax())
    value = PchipInterpolator(places, values).integrate(places[0], places[-1]) / span
    return Estimate(float(value), float(doubts.sum()), float(places[worst : worst + 2].mean()))
