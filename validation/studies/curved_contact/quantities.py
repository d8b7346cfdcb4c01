"""The quantities of one solved mesh."""

from collections.abc import Mapping

from fem.parts.curved.indentation import Indentation
from fem.parts.curved.model import NAMES, CurvedPair
from fem.parts.curved.stresses import Stresses
from fem.plasticity import Yielded
from fem.stress import von_mises
from meshes.parts.wheel import is_whole
from validation.core.elastic_limit import large_strain_warnings
from validation.core.levels import Level
from validation.studies.curved_contact.parameters import CurvedParameters

_SMALL_ELASTIC_STRAIN = 0.025  # that under a Hertzian patch of 0.05 radii, at which the wheel studies warn too
_NO_APPROACH = (
    "In a line contact the approach grows without bound with the depth at which a body is fixed. So it is given only "
    "for whole cylinders, and for a coating on a rigid base."
)


def measured(case: CurvedParameters, pressed: Indentation) -> Level:
    pair, solution = pressed.pair, pressed.solution
    approach = float(solution.travel[0])
    largest, at_the_bond = _stresses(pressed)
    values = {
        "peak_pressure": pressed.patch.peak_pressure,
        "centre_pressure": pressed.patch.centre_pressure,
        "semi_major": float(pressed.semi_axes[-1]),
        "semi_minor": float(pressed.semi_axes[0]),
        "approach": approach,
        "max_von_mises": max(largest.values()),
        **{f"interface_{name}": value for name, value in at_the_bond.items()},
    }
    if pressed.stiffness is not None:
        values["effective_modulus"] = pressed.stiffness / (2 * values["semi_major"])
    if pressed.path:
        values["residual_approach"] = float(pressed.unloaded_to(0).travel[0])
        values["half_force_approach"] = float(pressed.unloaded_to(0.5).travel[0])
    elif case.weakest and case.state != "solid":
        values["residual_approach"] = 0.0
    absent = ["semi_major"] if case.length else []
    warnings = _elastic_strain_warnings(pair, largest)
    if case.length and not _has_approach(pair):
        absent += ["approach", "half_force_approach"]
        warnings.append(_NO_APPROACH)
    strains = {field.body.name: field.plastic_strain.max() for field in solution.bodies if isinstance(field, Yielded)}
    return Level(
        {name: value for name, value in values.items() if name not in absent},
        solution.bodies,
        pressed,
        warnings=warnings + large_strain_warnings(strains),
        contact=solution,
        von_mises={name: stress for name, stress in largest.items() if name not in strains},
        von_mises_quantities=_von_mises_bodies(largest, values.get("interface_von_mises")),
        doubts={"approach": _cut_off(pair)},
        floors={"residual_approach": approach},
    )


def _von_mises_bodies(largest: Mapping[str, float], at_the_bond: float | None) -> dict[str, str]:
    """The stress at a bond is in the side that has more."""
    sides = [name for name in ("coating", NAMES[1]) if name in largest and at_the_bond is not None]
    at_a_bond = {"interface_von_mises": max(sides, key=largest.__getitem__)} if sides else {}
    return {"max_von_mises": max(largest, key=largest.__getitem__), **at_a_bond}


def _elastic_strain_warnings(pair: CurvedPair, stresses: Mapping[str, float]) -> list[str]:
    materials = dict(zip(NAMES, pair.materials, strict=True)) | {"coating": pair.coating and pair.coating.material}
    strain = max(stresses[name] / material.youngs_modulus for name, material in materials.items() if material)
    warning = (
        f"The elastic strains reach about {100 * strain:.0f} %, which is not small. The FE model shows the effect of "
        "the bodies' shape and size, but not that of large strain."
    )
    return [warning] if strain > _SMALL_ELASTIC_STRAIN else []


def _has_approach(pair: CurvedPair) -> bool:
    return all(
        material is None or (shape.curvatures[0] > 0 and is_whole(shape.radii[0], pair.reach(number)))
        for number, (material, shape) in enumerate(zip(pair.materials, pair.shapes, strict=True))
    )


def _cut_off(pair: CurvedPair) -> float:
    """A bound on the approach that is lost where a body is cut off short of its own radius.

    It is twice what a half-space under a point force sinks at that depth.
    """
    return sum(
        pair.force / (material.plane_modulus * pair.reach(number))
        for number, (material, shape) in enumerate(zip(pair.materials, pair.shapes, strict=True))
        if material and not any(is_whole(radius, pair.reach(number)) for radius in shape.radii)
    )


def _stresses(pressed: Indentation) -> tuple[dict[str, float], dict[str, float]]:
    """The largest von Mises stress in each body and in the coating; and the stresses at its bond."""
    pair, fields = pressed.pair, pressed.solution.bodies
    if pressed.centred:
        peaks = zip(fields, pressed.centred.von_mises_peaks, strict=True)
        return {field.body.name: stress for field, (_, stress) in peaks}, {}
    largest, at_the_bond = {}, {}
    for field in fields:
        stresses = Stresses(field, pair.stretch)
        for region, cells in field.body.mesh.regions.items():
            if region == "coating":
                largest[region], at_the_bond = stresses.largest_von_mises(region), stresses.at_the_bond(pair.shapes[1])
            elif isinstance(field, Yielded):  # a fit would overshoot the plateau at the yield stress
                largest[field.body.name] = float(von_mises(field.stress[cells]).max())
            else:
                largest[field.body.name] = stresses.largest_von_mises(region)
    return largest, at_the_bond
