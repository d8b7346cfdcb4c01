"""The paper's factors along the face, and how much the boundary conditions matter."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analytic.clutch import wedge
from validation.core.levels import FollowUp
from validation.core.result_data import FemValue, Table
from validation.studies.clutch.formulas import refit, slopes_at, stations
from validation.studies.clutch.generatrix import (
    LOCKING_ANGLE,
    ClutchFace,
)
from validation.studies.clutch.model import other_holdings
from validation.studies.clutch.parameters import HOLDINGS, ClutchParameters


def make_tables(case: ClutchParameters, follow_up: FollowUp | None) -> list[Table]:
    tables = [face_table(case.profile, case.friction, case.journal_factor)]
    if follow_up is None or not case.compare_holdings:
        return tables
    variants: dict[str, dict[str, Any]] = {f"as given: {HOLDINGS[case.holding]}": {}}
    variants |= other_holdings(case)
    return [*tables, holding_table(variants, follow_up)]


def face_table(profile: ClutchFace, friction: float, journal_factor: float) -> Table:
    distances = stations(profile, 7)
    x, radius, slope = profile.x_at(distances), profile.face.at(distances)[:, 0], slopes_at(profile, distances)
    columns = {
        "x [mm]": x,
        "Radius [mm]": radius,
        "α [deg]": np.degrees(np.arctan(slope)),
        "Tangent length (1) [mm]": wedge.tangent_length(radius, slope),
        "Φ": wedge.wedge_factor(slope),
        "f_var (2)": wedge.variable_friction(friction, slope, journal_factor=journal_factor),
        "Φ, printed fit (3)": wedge.fitted_wedge_factor(x),
        "Φ, refit": wedge.fitted_wedge_factor(x, refit(profile)),
    }
    rows: list[list[Any]] = [
        [*(value if np.isfinite(value) else "infinite" for value in row), "self-locking" if locks else "working"]
        for row, locks in zip(
            np.transpose([*columns.values()]).tolist(), wedge.is_self_locking(slope, LOCKING_ANGLE), strict=True
        )
    ]
    zones = "; ".join(f"x = {start:.4g} to {end:.4g} mm" for start, end in profile.working_zones) or "none"
    return Table(
        id="face",
        title="Along the face",
        columns=[*columns, "Zone (5)"],
        rows=rows,
        note=f"Working zone, where α is 15° or more: {zones}. The printed fit is for y = exp(0.1 x) only.",
    )


def holding_table(variants: Mapping[str, Mapping[str, Any]], follow_up: FollowUp) -> Table:
    """The torque of each variant; the first is the case as given."""
    torques: dict[str, FemValue] = {name: follow_up(changes, "torque") for name, changes in variants.items()}
    values = np.array([torque.value for torque in torques.values()], dtype=float)
    changes = np.round(100 * (values / values[0] - 1), 1) + 0.0
    return Table(
        id="holding",
        title="How much the boundary conditions matter",
        columns=["Bodies", "FE torque [N·mm]", "Change [%]"],
        rows=[[name, torque, change] for (name, torque), change in zip(torques.items(), changes.tolist(), strict=True)],
        note=f"The supports move the torque by {changes.min():+.1f} to {changes.max():+.1f} %. What the case does not "
        "state is part of the model range, and so of each verdict.",
    )
