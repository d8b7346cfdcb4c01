"""A profile file from its path to its finished points, with a statement of all that was assumed."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from meshes.mesh import Floats
from validation.core.errors import InputError
from validation.inputs.text import read_text
from validation.studies.wheel_rail_profiles.readers.formats import Part, parse_profile
from validation.studies.wheel_rail_profiles.readers.orientation import TAPE_CIRCLE, Overrides, flange_back, orient
from validation.studies.wheel_rail_profiles.readers.smoothing import (
    cleaned,
    default_wavelength,
    distances_from_polyline,
    smoothed,
)


@dataclass(frozen=True, eq=False)
class LoadedProfile:
    """A wheel's or a rail's profile, ready to be placed.

    `misfit` is each point's distance from the polyline in the file, if there is a file.
    """

    points: Floats
    note: str = ""
    misfit: Floats | None = None


def load_profile(
    path: Path, part: Part, overrides: Overrides, wavelength: float | None = None, back: float | None = None
) -> LoadedProfile:
    """`back` is the distance from a wheel file's origin to its flange back. Raises ValueError naming the key."""
    try:
        raw = parse_profile(read_text(path, words_matter=False), path.suffix)
        oriented = orient(raw, part, overrides)
        points, notes = cleaned(oriented.points), [*oriented.notes, *raw.ignored]
        chosen = default_wavelength(points) if wavelength is None else wavelength
        smooth = smoothed(points, chosen)
        misfit = distances_from_polyline(smooth, points)
        if part == "wheel":
            place, why = (
                flange_back(points) if back is None else (-back, f"flange back {back:g} mm from the origin (as given)")
            )
            level = np.interp(place + TAPE_CIRCLE, np.maximum.accumulate(smooth[:, 0]), smooth[:, 1])
            smooth, notes = smooth - [place + TAPE_CIRCLE, level], [*notes, why]
    except InputError as error:
        raise ValueError(f"{part}_profile: {error}") from error
    except ValueError as error:
        raise ValueError(f"{part}_profile: {path}: {error}") from error
    notes.append(f"{len(points)} of {len(raw.points)} points used")
    notes.append(f"waves shorter than {chosen:g} mm smoothed away" if chosen else "not smoothed")
    notes.append(f"the fitted curve's largest distance from the file's polyline is {misfit.max():.2g} mm")
    return LoadedProfile(smooth, f"{part}_profile was read as {raw.format}: {'; '.join(notes)}.", misfit)
