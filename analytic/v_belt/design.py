"""The V-belt paper's design procedure, as a search over the standard sizes.

The paper estimates the pulley by (12), rounds it up, and adjusts diameter and length until the safety factor is in
range. Here every standard pulley and length is put to that final check, so nothing is lost to the estimate.
"""

import math
from dataclasses import dataclass

from analytic.checks import require_count, require_positive
from analytic.v_belt import layout
from analytic.v_belt.drive import CENTRE_DISTANCE_RANGE, Drive, Service, check_drive, large_pulley_diameter
from analytic.v_belt.equations import SAFETY_FACTOR_RANGE
from analytic.v_belt.tables import SECTIONS, STANDARD_DIAMETERS, STANDARD_LENGTHS, Section, belt_section
from analytic.v_belt.torque_table import PRINTED_TORQUES

# Not in the paper. The least centre distance, 0.55 (d1 + d2) plus the belt's height, is customary and second-hand.
MOST_BELTS = 10
CLOSEST_SPACING = 0.55


@dataclass(frozen=True)
class Design:
    """The chosen drive and the other workable ones, best first.

    If none is workable, `reasons` says why for each section tried, and `drive` is None; but a drive whose section,
    pulley and number of belts the caller fixed is returned with its faults.
    """

    drive: Drive | None
    alternatives: tuple[Drive, ...]
    reasons: tuple[str, ...]


def design_drive(
    service: Service,
    *,
    section: str | None = None,
    pulley_diameter: float | None = None,
    belts: int | None = None,
    belt_length: float | None = None,
    max_pulley_diameter: float | None = None,
    large_pulley: float | None = None,
    centre_distance: float | None = None,
) -> Design:
    """Choose whatever the caller has not fixed. Lengths in mm; the limit applies to the larger pulley.

    Drives on a pulley that table 1 lists for the section come first; then those with fewer belts; then those with the
    smaller pulley. Each has the shortest belt that works, at a centre distance of 1 to 3 times d1 + d2 if possible.
    A given `centre_distance` sets the belt's length instead, whether or not that is a standard one.

    >>> drive = design_drive(Service(power=6500, angular_speed=100, ratio=2, traction=0.5)).drive
    >>> drive.section.name, drive.belts, drive.pulley_diameter
    ('C', 1, 280.0)
    """
    given = {"pulley_diameter": pulley_diameter, "belt_length": belt_length, "max_pulley_diameter": max_pulley_diameter}
    require_positive(**{name: value for name, value in given.items() if value is not None})
    if belts is not None:
        require_count(belts=belts)
    limit = max_pulley_diameter or math.inf

    def layout_on(diameter: float) -> tuple[float, float | None]:
        """The larger pulley, and the belt's length if that is fixed."""
        large = large_pulley or large_pulley_diameter(diameter, service.ratio)
        if belt_length or not centre_distance:
            return large, belt_length
        return large, layout.belt_length(diameter, large, centre_distance)

    if section is not None and pulley_diameter and belts and (belt_length or centre_distance):
        large, length = layout_on(pulley_diameter)
        fixed = check_drive(service, belt_section(section), pulley_diameter, belts, length or 0, limit, large)
        return Design(fixed, (), fixed.faults)

    workable, reasons = [], []
    for candidate in SECTIONS.values() if section is None else [belt_section(section)]:
        diameters = [size for size in STANDARD_DIAMETERS if size >= candidate.least_diameter]
        if centre_distance:  # larger pulleys would overlap
            room = 2 * centre_distance
            diameters = [size for size in diameters if size + large_pulley_diameter(size, service.ratio) < room]
        tried = [
            drive
            for diameter in ([pulley_diameter] if pulley_diameter else diameters)
            if (drive := _best_on_pulley(service, candidate, diameter, *layout_on(diameter), belts, limit))
        ]
        workable += _worth_listing([drive for drive in tried if drive.workable])
        reasons.append(_reason(candidate, tried, belt_length))
    if not workable:
        return Design(tried[0] if section and pulley_diameter and belts and tried else None, (), tuple(reasons))
    workable.sort(key=_rank)
    return Design(workable[0], tuple(workable[1:]), ())


def _lengths(section: Section, small: float, large: float, fixed: float | None) -> list[float]:
    """Lengths to try, in order of preference."""

    def length_at(spacing: float, extra: float = 0) -> float:
        return layout.belt_length(small, large, spacing * (small + large) + extra)

    shortest = length_at(CLOSEST_SPACING, section.height)
    if fixed:
        made = section.shortest_length <= fixed <= section.longest_length
        return [fixed] if made and fixed >= shortest else []
    low, high = (length_at(spacing) for spacing in CENTRE_DISTANCE_RANGE)
    made_in = [size for size in STANDARD_LENGTHS if section.shortest_length <= size <= section.longest_length]
    preferred = [size for size in made_in if low <= size <= high]
    return preferred or [size for size in made_in if shortest <= size < low][-1:]


def _best_on_pulley(
    service: Service,
    section: Section,
    diameter: float,
    large: float,
    length: float | None,
    belts: int | None,
    limit: float,
) -> Drive | None:
    """The fewest belts and then the shortest that work; failing that the strongest; None if no belt fits."""
    lengths = _lengths(section, diameter, large, length)
    if not lengths:
        return None
    counts = [belts] if belts else range(1, MOST_BELTS + 1)
    strongest = check_drive(service, section, diameter, counts[-1], lengths[-1], limit, large)
    if not strongest.workable:
        return strongest
    drives = (
        check_drive(service, section, diameter, count, size, limit, large) for count in counts for size in lengths
    )
    return next(drive for drive in drives if drive.workable)


def _worth_listing(drives: list[Drive]) -> list[Drive]:
    """Of drives in order of diameter, drop those that are oversize and save no belt over a smaller pulley."""
    return [
        drive
        for index, drive in enumerate(drives)
        if drive.safety_factor <= SAFETY_FACTOR_RANGE[1] or all(drive.belts < other.belts for other in drives[:index])
    ]


def _rank(drive: Drive) -> tuple[bool, int, float, float]:
    listed = [diameter for name, diameter in PRINTED_TORQUES if name == drive.section.name]
    return drive.pulley_diameter > max(listed), drive.belts, drive.pulley_diameter, drive.section.area


def _reason(section: Section, tried: list[Drive], length: float | None) -> str:
    if not tried:
        made = f"section {section.name} is made from {section.shortest_length:g} to {section.longest_length:g} mm long"
        if length is None:
            return f"{made}, and none of those lengths suits the pulleys"
        if section.shortest_length <= length <= section.longest_length:
            return f"section {section.name}: a belt of {length:g} mm is too short for the pulleys"
        return f"{made}, not {length:g} mm"
    # Of the drives whose only fault is strength the strongest comes nearest; otherwise the smallest does.
    weak = [drive for drive in tried if len(drive.faults) == 1 and drive.safety_factor < SAFETY_FACTOR_RANGE[0]]
    nearest = max(weak, key=lambda drive: drive.safety_factor, default=tried[0])
    return (
        f"section {section.name}, at best with {nearest.belts} belt(s) on {nearest.pulley_diameter:g} mm: "
        + "; ".join(nearest.faults)
    )
