"""What FE says about the paper's claims, and the table of the arcs in contact."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from analytic.roller.response import RollerResponse
from fem.parts.roller import RollerSolution
from validation.core.digits import measured
from validation.core.levels import Level
from validation.core.result_data import FemValue, Finding, Table
from validation.studies.roller.formulas import paper_or_reason
from validation.studies.roller.parameters import RollerParameters


def make_findings(case: RollerParameters, level: Level, fem: Mapping[str, FemValue]) -> list[Finding]:
    return claim_findings(level.solution, fem, paper_or_reason(case)) if case.load else []


_APART = 1e-4  # a gap counts as open above this share of the approach


def interface_name(number: int) -> str:
    return f"layers {number} and {number + 1}" if number else "seat"


def _arcs(intervals: Sequence[tuple[float, float]]) -> str:
    return ", ".join(f"{np.degrees(start):.1f} to {np.degrees(end):.1f}" for start, end in intervals) or "none"


def arc_table(solved: RollerSolution) -> Table:
    rows: list[list[Any]] = []
    for number, arc in enumerate(solved.arcs):
        ends = [0.0, *np.ravel(arc.intervals), np.pi / 2]
        apart = [(start, end) for start, end in list(pairwise(ends))[::2] if end - start > 1e-6]
        peak, gap = (float(f"{value:.2g}") for value in (arc.peak[1], max(arc.gap.max(), 0)))
        rows.append([interface_name(number), _arcs(arc.intervals), _arcs(apart), peak, gap])
    return Table(
        id="arcs",
        title="Arcs in contact, in one quarter",
        columns=["Interface", "In contact [deg]", "Apart [deg]", "Peak pressure [MPa]", "Largest gap [mm]"],
        rows=rows,
        note="From the finest mesh, without error bars. Where layers barely touch, an end may move by a degree or two.",
    )


def claim_findings(solved: RollerSolution, fem: Mapping[str, FemValue], paper: RollerResponse | str) -> list[Finding]:
    """`paper` is the paper's solution, or the reason why it has none."""
    angle = fem["peak_angle"]
    split = (angle.value or 0) > (angle.uncertainty or 0)
    one_line = "not applicable", "At this load the pressure has a single peak, on the load axis."
    outcomes = {
        ("two_patches", "Each contact splits into two patches at ±γ"): _two_patches(solved, fem) if split else one_line,
        ("lift_off", "The roller lifts off the seat between the patches"): _lift_off(solved, fem, paper)
        if split
        else one_line,
        ("angle_grows", "γ grows with the load"): _angle_grows(solved) if split else one_line,
        ("layers_part", "The layers part, and touch where the roller touches the seat"): _layers_part(solved),
        ("admissible", "The paper's method has an admissible solution"): (
            ("refuted", f"{paper[0].upper()}{paper[1:]}.")
            if isinstance(paper, str)
            else ("confirmed", f"It puts the patches at ±{np.degrees(paper.peak_angle):.1f}°.")
        ),
    }
    return [
        Finding.model_validate({"id": name, "claim": claim, "outcome": outcome, "evidence": evidence})
        for (name, claim), (outcome, evidence) in outcomes.items()
    ]


def _two_patches(solved: RollerSolution, fem: Mapping[str, FemValue]) -> tuple[str, str]:
    evidence = (
        f"The pressure peaks at ±{measured(fem['peak_angle'])}° with {measured(fem['peak_pressure'])} MPa, against "
        f"{measured(fem['interior_pressure'])} MPa at the load axis."
    )
    arc = solved.arcs[0]
    joined = (
        " They are two peaks of one contact, not separate patches."
        if len(arc.intervals) == 1 and arc.pressure[0]
        else ""
    )
    return "confirmed" if arc.peak[1] > 1.5 * arc.pressure[0] else "undecided", evidence + joined


def _lift_off(solved: RollerSolution, fem: Mapping[str, FemValue], paper: RollerResponse | str) -> tuple[str, str]:
    arc, inside = solved.arcs[0], fem["interior_pressure"]
    gap = arc.gap[arc.angles < arc.peak[0]].max()
    if gap > _APART * solved.approach:
        return "confirmed", f"Between the peaks the gap opens to {gap:.2g} mm."
    if not arc.pressure[arc.angles < arc.peak[0]].all():
        return "undecided", f"The pressure drops to zero somewhere between the peaks, but the gap is only {gap:.1g} mm."
    evidence = f"No gap opens between the peaks; a pressure of {measured(inside)} MPa remains."
    if not isinstance(paper, str) and paper.seat_penetration > 0:
        evidence += f" The arc that the paper takes as lifted passes {paper.seat_penetration:.2g} mm into the seat."
    return "refuted" if (inside.value or 0) > (inside.uncertainty or 0) else "undecided", evidence


def _angle_grows(solved: RollerSolution) -> tuple[str, str]:
    load = solved.roller.line_load
    less, here, more = (
        np.degrees(s.arcs[0].peak[0]) for s in (solved.under(0.8 * load), solved, solved.under(1.25 * load))
    )
    evidence = f"On the finest mesh γ is {less:.0f}°, {here:.0f}° and {more:.0f}° at 0.8, 1 and 1.25 times the load."
    return "confirmed" if less < here < more else "refuted", evidence


def _layers_part(solved: RollerSolution) -> tuple[str, str]:
    if len(solved.arcs) == 1:
        return "not applicable", "There is one layer."
    if solved.roller.clearance > 0:
        return "not applicable", "The layers start apart, which the paper does not treat."
    angle, inner = solved.arcs[0].peak[0], solved.arcs[1:]
    gap = max(arc.gap.max() for arc in inner)
    touching = all(np.interp(angle, arc.angles, arc.pressure) > 0 for arc in inner)
    # Between thin layers the gap is far below the approach, so the arc that is open decides.
    open_arc = max(np.pi / 2 - sum(end - start for start, end in arc.intervals) for arc in inner)
    if open_arc < np.radians(5):
        return "refuted" if open_arc < 1e-6 else "undecided", "The layers stay in contact all round, or nearly."
    arcs = "; ".join(f"{interface_name(i)} touch over {_arcs(arc.intervals)}°" for i, arc in enumerate(inner, start=1))
    return "confirmed" if touching else "refuted", f"The gap between layers reaches {gap:.2g} mm; {arcs}."
