"""Makes a study of a part's case file."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fem.errors import SizeLimitError
from fem.parts.custom.measures import MEASURES
from fem.parts.custom.mesh_density import first_sizing
from meshes.custom.shapes import MAX_STEP_BYTES
from validation.core.errors import InputError, about
from validation.core.levels import COARSE, Idealisation, Solver
from validation.core.study import Quantity, Study
from validation.inputs.case import DOMAIN_OPTIONS, MAX_PROBLEMS, worded_problem
from validation.inputs.text import read_bytes
from validation.studies.part import preview
from validation.studies.part.assembly import Assembly
from validation.studies.part.bodies import described_bodies, unused_constants
from validation.studies.part.derived import Derivation, derivations
from validation.studies.part.figures import make_figures
from validation.studies.part.general import GENERAL
from validation.studies.part.model import describe_model, make_solver, scales_of
from validation.studies.part.parameters import PartParameters, declared_scope, parameters_class
from validation.studies.part.tables import AlternativeTable, PartTables, QuantityTable
from validation.studies.part.values import Scope

_SOLID_ACCURACY = 0.01  # of a stress; 0.5 % takes minutes
_SOLID_NOISE = 0.007  # of a stress, at scale 1: where the peak is a ridge, the choice of the spot errs by this
_PLANE_NOISE = 0.0004
_NOISES = {
    "stress": _PLANE_NOISE,  # of a mean, from the samples that it is summed over
    "contact": _PLANE_NOISE,
    "crack": _PLANE_NOISE,
    **dict.fromkeys(["force", "energy", "rotation"], 1e-5),  # every mesh may give it alike, to the solver's tolerance
}
"""Of all that is no peak of a stress, by the family of the measure."""


@dataclass(frozen=True, eq=False)
class Definition:
    """All that the study is made from, as plain data that a worker can be sent."""

    tables: Mapping[str, Any]
    parameters: Mapping[str, Any]
    swept: Mapping[str, Any]
    files: Mapping[str, bytes]

    @property
    def fingerprint(self) -> str:
        """The parameters' values are keyed apart from it."""
        digests = {name: hashlib.sha256(content).hexdigest() for name, content in self.files.items()}
        return hashlib.sha256(json.dumps([self.tables, digests], sort_keys=True, default=repr).encode()).hexdigest()


def study_of_file(top: Mapping[str, Any], folder: Path) -> Study[Any]:
    keys = "parameters", "sweep", "domain"
    given, swept, domain = (table if isinstance(table := top.get(key, {}), Mapping) else {} for key in keys)
    swept = {**{key: values for key, values in domain.items() if key.casefold() not in DOMAIN_OPTIONS}, **swept}
    definition = Definition({key: top[key] for key in GENERAL.own_tables if key in top}, given, swept, {})
    files = {}
    for name in (shape.file for body in _read(definition)[0].body for shape in (body, *body.cuts) if shape.file):
        files[name] = read_bytes(folder / name.replace("\\", "/"), MAX_STEP_BYTES)
    return study_of(replace(definition, files=files))


def _read(definition: Definition) -> tuple[PartTables, Scope]:
    with about("parameters"):
        scope = declared_scope(definition.parameters, definition.swept)
    if "body" not in definition.tables:
        raise InputError("body: is missing; add a [[body]]. `verifem new part` prints a whole example")
    try:
        return PartTables.model_validate(definition.tables, context={"scope": scope}), scope
    except ValidationError as error:
        raise InputError("\n".join(worded_problem(one, PartTables) for one in error.errors()[:MAX_PROBLEMS])) from error


def study_of(definition: Definition) -> Study[Any]:
    tables, scope = _read(definition)
    with about("parameters"):
        parameters = parameters_class(definition.parameters, scope)
    dimension = 3 if tables.state == "solid" else 2
    derived = derivations(tables.quantity, {name: parameters.unit_of(name) or "" for name in parameters.names()})
    quantities = _quantities(tables, derived, dimension)
    stresses = [
        quantity.id
        for quantity in quantities
        if dimension == 3 and (quantity.noise == _SOLID_NOISE or quantity.unit == "MPa")
    ]

    @lru_cache(maxsize=4)
    def assembled(values: tuple[tuple[str, float], ...]) -> Assembly:
        return Assembly(tables, definition.files, dict(values), derived)

    def of(case: PartParameters) -> Assembly:
        return assembled(tuple(case.by_name.items()))

    return replace(
        GENERAL,
        parameters=parameters,
        quantities=quantities,
        model=lambda case: describe_model(of(case).part()),
        solver=lambda case: make_solver(of(case).part()),
        scales=lambda case: scales_of(of(case).part()),
        figures=make_figures,
        warnings=lambda case: [*of(case).notes, *unused_constants(of(case))],
        bodies=lambda case: described_bodies(of(case)),
        eased_accuracies=lambda _: dict.fromkeys(stresses, _SOLID_ACCURACY),
        idealisations=lambda case: [_idealisation(of(case), other) for other in tables.alternative],
        dimensions=lambda case, bodies: preview.dimensions(of(case), bodies),
        preview=lambda case: preview.preview(of(case)),
        vet=lambda case: _vet(of(case)),
        strength=lambda case, body: _strength(of(case), body),
        up=1,
        recipe=partial(study_of, definition),
        fingerprint=definition.fingerprint,
    )


def _quantities(tables: PartTables, derived: Sequence[Derivation], dimension: int) -> list[Quantity]:
    """An expression is as noisy as the noisiest quantity in it."""
    by_id = {table.id: table for table in tables.quantity}
    found = {name: _quantity(table, dimension) for name, table in by_id.items() if table.measure}
    for one in derived:
        table, noise = by_id[one.id], max(found[name].noise for name in one.quantities)
        found[one.id] = Quantity(one.id, table.name or f"expression ‘{one.id}’", one.unit, table.safe, noise=noise)
    return [found[name] for name in by_id]


def _quantity(table: QuantityTable, dimension: int) -> Quantity:
    measure = MEASURES[table.measure]
    is_a_peak = measure.unit == "MPa" and isinstance(table.extreme, int)
    noise = (_SOLID_NOISE if dimension == 3 else _PLANE_NOISE) if is_a_peak else _NOISES.get(measure.of, 0.0)
    kind = f"{table.extreme} {measure.label}" if isinstance(table.extreme, str) else measure.label
    return Quantity(table.id, table.name or f"{kind} ‘{table.id}’", measure.unit, table.safe, noise=noise)


def _idealisation(assembly: Assembly, other: AlternativeTable) -> Idealisation:
    def solver() -> Solver:
        return make_solver(assembly.part(other))

    return Idealisation(other.name, "only the true supports and loads", solver, is_slow=bool(assembly.tables.contact))


def _vet(assembly: Assembly) -> None:
    tables = assembly.tables
    if not tables.quantity:
        raise InputError("quantity: is missing; add a [[quantity]] that says what to measure")
    if not (tables.load or tables.contact or any(support.move for support in tables.support)):
        raise InputError("load: is missing; add a [[load]], or a move to a [[support]]")
    try:
        first_sizing(assembly.catalogue.part)
    except SizeLimitError as error:
        raise InputError(str(error)) from error
    assembly.part()
    for other in tables.alternative:
        if fault := preview.preview_of(assembly, assembly.part(other), COARSE).fault:
            raise InputError(f"alternative {other.name!r}: {fault}")


def _strength(assembly: Assembly, name: str) -> tuple[float, float | None, str]:
    body = assembly.tables.body[assembly.tables.body_names.index(name)]
    modulus, strength = (assembly.material_value(body, key) for key in ("youngs_modulus", "yield_stress"))
    return modulus or 0, strength, "yield_stress"
