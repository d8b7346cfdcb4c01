"""From noisy points to a smooth profile."""

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from meshes.curve import chord_lengths
from meshes.mesh import Floats
from validation.studies.wheel_rail_profiles.readers.formats import thinned
from validation.studies.wheel_rail_profiles.readers.straights import SHORTEST_STRAIGHT, filled, straight_chords, through

STEP = 0.1
"""Between the points of a finished profile, in mm."""
_RIPPLE = 2e-4  # of the contact modulus: the ripple in pressure that noise may leave, about 25 MPa in steel
_LONGEST = 15.0
_PINNED = 1e6  # the weight of a point on a drawn straight, which has no scatter to smooth away
_FEWEST_MEASURED = 30  # points; fewer come from a drawing, and what looks like their scatter is its shape


def cleaned(points: Floats) -> Floats:
    """In order of rising y, without repeated points, steps backward, and what curls under beyond the widest points."""
    first, last = int(np.argmin(points[:, 0])), int(np.argmax(points[:, 0]))
    points = points[first : last + 1] if first < last else points[last : first + 1][::-1]
    points = thinned(points, 0.04)
    kept = list(points[:1])
    for point in points[1:]:
        heading = kept[-1] - kept[max(len(kept) - 4, 0)]
        step = point - kept[-1]
        if step @ heading >= -0.2 * np.linalg.norm(step) * np.linalg.norm(heading) and np.hypot(*step) > 0.04:
            kept.append(point)
    if len(kept) < max(10, 0.4 * len(points)) or np.ptp(np.array(kept)[:, 0]) < 0.9 * np.ptp(points[:, 0]):
        raise ValueError("has points that do not follow one line from side to side; sort them along the profile")
    return np.array(kept)


def noise(points: Floats) -> float:
    """The scatter across the profile, from how far each point lies off the cubic through its four neighbours."""
    windows = np.lib.stride_tricks.sliding_window_view(points, 5, axis=0)  # (window, axis, point)
    chord = windows[:, :, 4] - windows[:, :, 0]
    chord /= np.linalg.norm(chord, axis=1, keepdims=True)
    along, across = (np.einsum("wa,wap->wp", axis, windows) for axis in (chord, chord[:, ::-1] * [-1, 1]))
    weights = 1 / (along[:, :, None] - along[:, None] + np.eye(5) + 1e-12).prod(axis=2)
    return float(1.48 * np.median(np.abs((weights * across).sum(axis=1)) / np.linalg.norm(weights, axis=1)))


def default_wavelength(points: Floats) -> float:
    """A wave of height A and length λ ripples the pressure by π E* A / λ. This λ keeps the noise's ripple small.

    Some instruments smooth from point to point, so the scatter is also taken between points a millimetre apart.
    """
    if len(points) < _FEWEST_MEASURED:
        return 0.0
    spacing, longest = float(np.median(np.diff(chord_lengths(points)))), 0.0
    for stride in {1, int(np.clip(1.1 / spacing, 1, len(points) // 10))}:
        wavelength = (np.pi * noise(points[::stride]) * np.sqrt(2 * stride * spacing) / _RIPPLE) ** (2 / 3)
        longest = max(longest, wavelength if wavelength > 2 * stride * spacing else 0.0)
    return round(float(min(longest, _LONGEST)), 1)


def smoothed(points: Floats, wavelength: float) -> Floats:
    """Even points on a spline that halves waves of this length and removes shorter ones. Zero interpolates.

    The penalty is on the third derivative, so an arc keeps its radius. Straights stay straight either way.
    """
    if wavelength == 0:
        return through(points, straight_chords(points))(_evenly(chord_lengths(points)))
    points, on_straight = filled(points, max(wavelength / 2, SHORTEST_STRAIGHT))
    along = chord_lengths(points)
    count = int(along[-1] / max(wavelength / 12, STEP)) + 1
    step = along[-1] / count
    knots = step * np.arange(-3, count + 4)
    design = BSpline.design_matrix(along, knots, 3, extrapolate=True)
    weights = np.gradient(along) * np.where(on_straight, _PINNED, 1)
    third = sparse.diags_array([-1.0, 3.0, -3.0, 1.0], offsets=range(4), shape=(count, count + 3))
    matrix = design.T @ sparse.diags_array(weights) @ design + (wavelength / 2 / np.pi) ** 6 / step**5 * (
        third.T @ third
    )
    return BSpline(knots, spsolve(matrix.tocsc(), design.T @ (weights[:, None] * points)), 3)(_evenly(along))


def _evenly(along: Floats) -> Floats:
    return np.linspace(0, along[-1], int(along[-1] / STEP) + 1)


def distances_from_polyline(fitted: Floats, points: Floats) -> Floats:
    """Of each fitted point, from the nearest of the straight chords between the file's points."""
    along = chord_lengths(points)
    marks = np.union1d(along, np.arange(0, along[-1], STEP))
    polyline = np.column_stack([np.interp(marks, along, axis) for axis in points.T])
    nearest = KDTree(polyline).query(fitted)[1]
    distances = []
    for other in (np.maximum(nearest - 1, 0), np.minimum(nearest + 1, len(marks) - 1)):
        chord, offset = polyline[other] - polyline[nearest], fitted - polyline[nearest]
        share = np.clip((offset * chord).sum(axis=1) / np.maximum((chord**2).sum(axis=1), 1e-30), 0, 1)
        distances.append(np.linalg.norm(offset - share[:, None] * chord, axis=1))
    return np.minimum(*distances)
