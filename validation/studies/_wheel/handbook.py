"""The handbooks' load factors, the wheels that they choose, and which stress each estimates."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from analytic.contact.hertz import EllipticContact, LineContact
from analytic.crane_wheel import handbooks, rolling_friction
from analytic.crane_wheel.sizing import wheel_radius_for_stress
from validation.core.errors import InputError
from validation.core.levels import FollowUp
from validation.core.parameters import Parameters, number, option
from validation.core.result_data import FemValue, Finding, Table
from validation.studies._wheel.parameters import WheelParameters

PAPER = "Zhakovsky and co-authors, on the contact stress and rolling friction of crane wheels"


class HandbookParameters(WheelParameters):
    """A wheel's parameters, with the handbooks' load factors."""

    joint_factor: float = number("", "K_T of handbook 2, for rail joints: 1, 1.1 or 1.2", 1.0)
    tangential_factor: float = number("", "K_K of handbook 3, for tangential load; the paper takes 1.05", 1.0)
    dynamic_factor: float = number("", "K_D = 1 + K_V V of handbook 3; the paper takes 1.3", 1.0)
    uneven_load_factor: float = number("", "K_H of handbook 3, for uneven load; the paper takes 2", 1.0)
    solve_sized_wheels: bool = option("also solve the wheel that each formula would choose", False)
    brinell_hardness: float | None = number("", "HB, for the limits of EN 13001-3-3", None)

    @abstractmethod
    def hertz_on(self, wheel_radius: float) -> LineContact | EllipticContact:
        """The contact under a wheel of another radius."""

    @property
    @abstractmethod
    def hertz(self) -> LineContact | EllipticContact: ...

    @property
    @abstractmethod
    def patch_share(self) -> float:
        """The patch's semi-axis over the radius in its direction."""

    @property
    def mean_modulus(self) -> float:
        """The handbooks know one modulus only."""
        return handbooks.equivalent_youngs_modulus(self.material.youngs_modulus, self.material_2.youngs_modulus)

    @property
    def load_factors(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("tangential_factor", "dynamic_factor", "uneven_load_factor")}

    @property
    def poisson_ratios(self) -> tuple[float, float]:
        return self.poisson_ratio, self.material_2.poisson_ratio


def is_steel(case: Parameters, _: object) -> bool:
    return all(190e3 <= m.youngs_modulus <= 220e3 for m in (case.material, case.material_2)) and has_steels_ratio(
        case, _
    )


def has_steels_ratio(case: Parameters, _: object) -> bool:
    materials = case.of_elastic_bodies([case.material, case.material_2])
    return all(0.27 <= material.poisson_ratio <= 0.33 for material in materials)


def sized_radius(stress: Callable[[float], float], allowable: float) -> float | None:
    """None where no wheel brings the formula down to the allowable stress."""
    try:
        return wheel_radius_for_stress(stress, allowable)
    except ValueError:
        return None


def sizing_table(
    case: HandbookParameters,
    stresses: Mapping[str, Callable[[float], float]],
    allowable: float,
    follow_up: FollowUp | None,
) -> Table:
    """Each formula's stress on the given wheel, the radius that it would choose, and the FE pressure on that wheel."""
    found = {name: (stress(case.wheel_radius), sized_radius(stress, allowable)) for name, stress in stresses.items()}
    radii = [radius for _, radius in found.values() if radius is not None]
    of_stress = handbooks.means([stress for stress, _ in found.values()])
    of_radius = handbooks.means(radii) if len(radii) == len(found) else None
    for mean in ("arithmetic", "geometric"):
        found[f"{mean} mean"] = getattr(of_stress, mean), getattr(of_radius, mean, None)

    def pressure(name: str, radius: float | None) -> FemValue | str:
        if radius is None:
            return "no wheel is large enough"
        if follow_up is None or not case.solve_sized_wheels or name not in stresses:
            return "not solved"
        try:
            return follow_up({"wheel_radius": radius}, "peak_pressure")
        except InputError:
            return "outside the FE model's range"

    return Table(
        id="wheel_sizing",
        title=f"The wheel that each formula would choose for {allowable:g} MPa",
        columns=["Formula", "Stress on this wheel [MPa]", "Chosen radius [mm]", "FE peak pressure on it [MPa]"],
        rows=[[name, stress, radius, pressure(name, radius)] for name, (stress, radius) in found.items()],
        note="" if case.solve_sized_wheels else "Set solve_sized_wheels = true to solve each chosen wheel.",
    )


def what_is_estimated(
    stresses: Mapping[str, float], fem: Mapping[str, FemValue], names: Sequence[str]
) -> list[Finding]:
    """Whether each formula, with its load factors at 1, gives the peak pressure, and which stress it is nearest to."""
    values = {name: value for name in names if name in fem and (value := fem[name].value)}
    if len(values) < len(names):
        return []
    findings = []
    for formula, stress in stresses.items():
        nearest = min(values, key=lambda name: abs(np.log(stress / values[name])))
        share = stress / values["peak_pressure"]
        evidence = f"With its load factors at 1 it gives {share:.2f} of the FE peak pressure."
        if nearest != "peak_pressure":
            evidence += f" It is nearest to {nearest}, of which it gives {stress / values[nearest]:.2f}."
        claim = f"{formula} estimates the peak pressure"
        outcome: Any = "confirmed" if nearest == "peak_pressure" else "refuted"
        findings.append(Finding(id=f"{formula}_is_pressure", claim=claim, outcome=outcome, evidence=evidence))
    return findings


def friction_table(equation: str, friction: float, arm: float) -> Table:
    arms = {f"the paper's {equation}": friction, "one handbook's flat value": rolling_friction.FLAT_ROLLING_FRICTION}
    return Table(
        id="rolling_friction",
        title="Rolling friction",
        columns=["Formula", "Arm of friction k [mm]", "Loss factor that it implies"],
        rows=[[name, k, rolling_friction.implied_loss_factor(k, arm)] for name, k in arms.items()],
        note="The loss factor is k over Hertz's rolling_arm. An elastic model cannot verify it; hysteresis "
        "cannot exceed 1.",
    )
