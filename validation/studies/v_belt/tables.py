"""The drive, its alternatives and the paper's first choice, as tables."""

import math
from typing import Any

from analytic.v_belt.design import Design
from analytic.v_belt.drive import Drive, Service
from analytic.v_belt.equations import min_pulley_diameter
from analytic.v_belt.tables import SECTIONS
from analytic.v_belt.torque_table import table_candidates
from validation.core.result_data import Table


def summary(drive: Drive) -> dict[str, Any]:
    """A drive in mm, degrees, m/s, MPa and N."""
    return {
        **vars(drive),
        "section": drive.section.name,
        "wrap_angle": math.degrees(drive.wrap_angle),
        "workable": drive.workable,
    }


def candidates(service: Service, design: Design) -> list[dict[str, Any]]:
    """The paper's first choice from its table 1, for one belt, for two, and for as many as the drive has."""
    counts = sorted({1, 2, design.drive.belts if design.drive else 1})
    return [
        {"belts": belts, "section": section, "pulley_diameter": diameter}
        for belts in counts
        for section, diameter in table_candidates(service.torque, service.traction, belts)
    ]


def candidate_table(service: Service, design: Design) -> Table:
    rows: list[list[Any]] = []
    for found in candidates(service, design):
        section, belts = SECTIONS[found["section"]], found["belts"]
        demand = service.power, service.angular_speed, service.ratio
        least = min_pulley_diameter(*demand, section.area, section.pitch_width, service.traction, belts)
        rows.append(
            [section.name, belts, found["pulley_diameter"], least, "yes" if found["pulley_diameter"] >= least else "no"]
        )
    return Table(
        id="candidates",
        title=f"First choice from the paper's table 1, for {service.torque:.4g} N·m",
        columns=["Section", "Belts", "d1 [mm]", "Least d1 by (12) [mm]", "Large enough"],
        rows=rows,
        note="Read as the paper's example reads it: from the nearest column of φ, and without C_z. It is not a check.",
    )


def drive_table(name: str, title: str, drives: list[Drive]) -> Table:
    columns = {
        "section": "Section",
        "belts": "Belts",
        "pulley_diameter": "d1 [mm]",
        "large_pulley_diameter": "d2 [mm]",
        "belt_length": "Length [mm]",
        "centre_distance": "Centres [mm]",
        "belt_speed": "V [m/s]",
        "safety_factor": "Safety factor",
        "pre_tension": "Pre-tension of a belt [N]",
        "shaft_load": "Shaft load [N]",
    }
    rows = [[*map(summary(drive).get, columns), "; ".join([*drive.faults, *drive.remarks])] for drive in drives]
    return Table(id=name, title=title, columns=[*columns.values(), "Remarks"], rows=rows)


def design_tables(service: Service, design: Design) -> list[Table]:
    reasons: list[list[Any]] = [[reason] for reason in design.reasons]
    tables = [
        drive_table("drive", "The drive", [design.drive] if design.drive else []),
        drive_table("alternatives", "Other workable drives, best first", list(design.alternatives)),
        Table(id="reasons", title="Why no drive is workable", columns=["Reason"], rows=reasons),
        candidate_table(service, design),
    ]
    return [table for table in tables if table.rows]
