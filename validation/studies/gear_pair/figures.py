"""The pictures of a solved pair."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytic.gear.stiffness import SpringCycle
from fem.body import Body
from meshes.mesh import Floats
from meshes.outline import on_circle
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.gear_pair import springs
from validation.studies.gear_pair.formulas import FORMULAS, hertz_at
from validation.studies.gear_pair.model import PairSolution
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.path import Path, along_the_path
from validation.studies.gear_pair.units import PER_MICROMETRE

_ALONG = "place on the line of action, from the pitch point [mm]"
_OF_A_SPRING_CYCLE = 8  # every so many of its positions are drawn
_TEETH_IN_VIEW = 3.5
_SHADE = 5  # a colour that no curve has


def make_figures(case: PairParameters, level: Level) -> list[Chart | Scene]:
    solution: PairSolution = level.solution
    path, cycles = along_the_path(solution.pair, solution.cycle), dict(_spring_cycles(case))
    lowest, highest = _from_pitch(case, np.array(case.pair.single_contact))
    single = (
        [Series("single contact of rigid teeth", [lowest, highest], [0, 0], "span", _SHADE)] if lowest < highest else []
    )

    def chart(name: str, caption: str, label: str, *series: Series) -> Chart:
        return Chart(name, caption, _ALONG, label, [*series, *single])

    def solved(values: Floats, label: str = "FE", colour: int | None = None) -> Series:
        return Series(label, path.places, values, "marked", colour)

    def by_springs(field: str, factor: float) -> Iterator[Series]:
        for label, cycle in cycles.items():
            places, values = (getattr(cycle, name)[::_OF_A_SPRING_CYCLE] for name in ("places", field))
            yield Series(label, _from_pitch(case, places), factor * values, "dashed")

    def rated(name: str, quantity: str, label: str = "", colour: int | None = None) -> Series:
        formula = next(formula for formula in FORMULAS if formula.id == name)
        value = formula.function(case).values.get(quantity, np.nan)
        return Series(label or formula.name, solution.pair.path, [value] * 2, "dashed", colour)

    gaps = " There is no point where a sharp tip makes it singular." if solution.cycle.is_on_a_corner else ""
    return [
        _scene(case, level),
        chart("share", "One pair's share of the load.", "share", solved(path.shares), *by_springs("shares", 1)),
        chart(
            "pressure",
            f"The peak pressure on one pair.{gaps}",
            "pressure [MPa]",
            solved(path.pressures),
            Series("Hertz, with the FE share", path.places, _hertz_with_share(case, path), "dashed"),
            rated("iso6336_2", "peak_pressure"),
            rated("iso6336_2_elastic", "peak_pressure"),
        ),
        chart(
            "roots",
            "The largest tension in the roots of one pair's two teeth. ISO's lines are of its 2019 edition.",
            "root stress [MPa]",
            solved(path.root_stresses, "FE, first gear", 0),
            solved(path.mate_root_stresses, "FE, mate", 1),
            rated("iso6336_2019", "root_stress", "ISO 6336-3, first gear", 0),
            rated("iso6336_2019", "mate_root_stress", "ISO 6336-3, mate", 1),
        ),
        chart(
            "stiffness",
            "The stiffness of the mesh, while one pair passes through it. ISO's lines are means.",
            "stiffness [N/(mm µm)]",
            solved(path.stiffness),
            *by_springs("stiffness", PER_MICROMETRE),
            rated("iso6336_1", "mesh_stiffness"),
            rated("iso6336_1_elastic", "mesh_stiffness"),
        ),
        chart(
            "error",
            "How far the mate lags along the line of action, while one pair passes through the mesh.",
            "transmission error [µm]",
            solved(path.approach),
            *by_springs("approach", case.module / PER_MICROMETRE),
        ),
    ]


def _from_pitch(case: PairParameters, places: Floats) -> Floats:
    return case.module * (places - case.pair.pitch_point)


def _spring_cycles(case: PairParameters) -> Iterator[tuple[str, SpringCycle]]:
    methods = {"Weber and Banaschek": springs.by_weber_banaschek}
    methods |= {} if case.internal else {"potential energy": springs.by_potential_energy}
    for label, method in methods.items():
        yield label, springs.spring_cycle(case, springs.pair_compliance(case, method))


def _hertz_with_share(case: PairParameters, path: Path) -> Floats:
    pair = case.pair
    places = pair.pitch_point + path.places / case.module
    whole = [hertz_at(case, place) if pair.first_contact <= place <= pair.last_contact else np.nan for place in places]
    return np.sqrt(path.shares) * whole


def _pitch_point(case: PairParameters) -> Floats:
    return on_circle(case.module * case.pair.tooth.radius_at(case.pair.pitch_point), 0)


def _scene(case: PairParameters, level: Level) -> Scene:
    highest = max(level.values["root_stress"], level.values["mate_root_stress"])
    return Scene(
        "mesh",
        "The pair in mesh. The lower gear drives to the right. Under the contacts the stress is off the scale.",
        "von Mises stress [MPa]",
        [body_surface(deformed) for deformed in level.bodies],
        [*_pitch_point(case), 0],
        _TEETH_IN_VIEW * np.pi * case.module,
        (0, highest),
        edges=False,
    )


def dimensions(case: PairParameters, _: Sequence[Body]) -> list[Dimension]:
    angle, pair = case.pair.working_pressure_angle, case.pair
    along = np.array([np.cos(angle), np.sin(angle)])
    start, end = (
        _pitch_point(case) + along * place for place in _from_pitch(case, np.r_[pair.first_contact, pair.last_contact])
    )
    return [Dimension("path of contact", start, end)]
