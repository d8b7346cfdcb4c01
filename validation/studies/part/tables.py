"""The tables of a part's case file, read but not yet evaluated."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationInfo,
    create_model,
    model_validator,
)

from fem.parts.custom.loads import LOAD_KINDS
from fem.parts.custom.loads.base import LoadKind
from fem.parts.custom.measures import MEASURES
from meshes.custom.region import MAX_SIDES
from meshes.custom.step_contents import SURFACES
from validation.core.errors import suggestion
from validation.core.units import means_infinity
from validation.inputs.text import as_declared, keys_as_declared
from validation.studies.part.values import Value

MAX_BODIES, MAX_ENTRIES, MAX_QUANTITIES, MAX_ALTERNATIVES = 12, 100, 20, 10
MODELS = {
    "plane-stress": "plane_stress",
    "plane-strain": "plane_strain",
    "axisymmetric": "axisymmetric",
    "solid": "solid",
}
AXES = {"x": 0, "y": 1, "z": 2, "r": 0, "radial": 0, "axial": 1, "twist": 2, "theta": 2, "hoop": 2}
_OTHER_MEASURES = {
    **{
        f"{stress}_{pair}": f"sigma_{min(pair)}{max(pair)}"
        for stress in ("tau", "sigma")
        for pair in ("xy", "yx", "yz", "zy", "xz", "zx")
    },
    **{f"sigma_{axis}": f"sigma_{axis}{axis}" for axis in "xyz"},
}


def _value(units: tuple[str, ...], of_position: bool, raw: object, info: ValidationInfo) -> Value:
    return (info.context or {})["scope"].value(raw, units, of_position)


def _in(*units: str, of_position: bool = False) -> PlainValidator:
    def read(raw: object, info: ValidationInfo) -> Value:
        return _value(units, of_position, raw, info)

    return PlainValidator(read)


def _listed(raw: object) -> object:
    """One item needs no brackets."""
    return raw if isinstance(raw, list | tuple) else [raw]


def _one_of(choices: Mapping[str, Any], raw: object) -> Any:
    word = as_declared(str(raw), choices)
    if word not in choices:
        raise ValueError(f"{raw!r:.60} is unknown; {suggestion(word, choices)}")
    return choices[word]


def _word(choices: Mapping[str, Any]) -> PlainValidator:
    choose: Callable[[object], Any] = partial(_one_of, choices)
    return PlainValidator(lambda raw: choose(raw))


def _modulus(raw: object, info: ValidationInfo) -> Value:
    is_rigid = means_infinity(raw) or (isinstance(raw, str) and raw.strip().casefold() == "rigid")
    return Value(float("inf"), "MPa") if is_rigid else _value(("MPa",), False, raw, info)


Length = Annotated[Value, _in("mm")]
Plain = Annotated[Value, _in("")]
Stress = Annotated[Value, _in("MPa")]
Angle = Annotated[Value, _in("deg")]
Pair = Annotated[list[Length], Field(min_length=2, max_length=2)]
Point = Annotated[list[Length], Field(min_length=2, max_length=3)]
Name = Annotated[str, Field(max_length=60)]


class Table(BaseModel):
    """Keys may be in any letter case, and an unknown one gets the nearest known one as its remedy."""

    model_config = ConfigDict(frozen=True)
    SPELLINGS: ClassVar[Mapping[str, str]] = {"center": "centre"}

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object) -> object:
        if not isinstance(data, Mapping):
            raise ValueError(f"must be a table with keys such as {', '.join(list(cls.model_fields)[:3])}")
        table = keys_as_declared({cls.SPELLINGS.get(key, key): value for key, value in data.items()}, cls.model_fields)
        for key in (key for key in table if key not in cls.model_fields):
            raise ValueError(f"{key:.60}: unknown key; {suggestion(key, cls.model_fields)}")
        return table

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if key in self.model_fields_set]

    def require_one_of(self, *keys: str) -> None:
        if len(self.given(*keys)) != 1:
            raise ValueError(f"give exactly one of {', '.join(keys)}")


class EdgeTable(Table):
    """One edge of an outline."""

    to: Pair
    name: Name = ""
    centre: Pair | None = None
    semi_axes: Pair | None = None
    through: Pair | None = None
    spline: Annotated[list[Pair], Field(min_length=1, max_length=MAX_SIDES)] | None = None
    fillet: Length | None = None
    fillet_name: Name = ""

    @model_validator(mode="before")
    @classmethod
    def _several_points_make_a_spline(cls, data: Any) -> Any:
        points = data.get("through") if isinstance(data, Mapping) else None
        if isinstance(points, list) and points and isinstance(points[0], list):
            return {key if key != "through" else "spline": value for key, value in data.items()}
        return data

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if len(kinds := self.given("centre", "through", "spline")) > 1:
            raise ValueError(f"{' and '.join(kinds)} each shape the edge; keep one")
        for key, needed in (("semi_axes", "centre"), ("fillet_name", "fillet")):
            if self.given(key) and not self.given(needed):
                raise ValueError(f"{key}: needs {needed}")
        return self


Edges = Annotated[list[EdgeTable], Field(min_length=1, max_length=MAX_SIDES)]


class HoleTable(Table):
    """One hole of a body."""

    name: Name = ""
    outline: Edges | None = None
    centre: Pair | None = None
    radius: Length | None = None
    diameter: Length | None = None
    semi_axes: Pair | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        self.require_one_of("outline", "radius", "diameter", "semi_axes")
        if (self.outline is None) == (self.centre is None):
            raise ValueError("a round or elliptic hole needs a centre, and one with an outline has none")
        return self


def _holes(raw: object) -> object:
    """A hole may be just the list of its edges."""
    return [{"outline": hole} if isinstance(hole, list) else hole for hole in raw] if isinstance(raw, list) else [raw]


class BodyTable(Table):
    """A [[body]]."""

    name: Name = ""
    model: Annotated[str, _word(MODELS)] | None = None
    outline: Edges | None = None
    file: str | None = None
    holes: Annotated[list[HoleTable], BeforeValidator(_holes), Field(max_length=MAX_SIDES)] = []
    thickness: Length | None = None
    extrude: Annotated[list[Length], BeforeValidator(_listed), Field(min_length=1, max_length=2)] | None = None
    revolve: Annotated[Angle, BeforeValidator(lambda raw: 360 if raw is True else raw)] | None = None
    layers: Annotated[list[str], BeforeValidator(_listed)] = []
    leave_out: Annotated[list[Name], BeforeValidator(_listed)] = []
    smooth_facets: bool | None = None
    unit: str | None = None
    rotate: Angle | None = None
    shift: Pair | None = None
    youngs_modulus: Annotated[Value, PlainValidator(_modulus)] | None = None
    poisson_ratio: Plain | None = None
    yield_stress: Stress | None = None
    tangent_modulus: Stress | None = None

    @property
    def is_step(self) -> bool:
        return bool(re.search(r"\.(ste?p|p21)$", self.file or "", re.IGNORECASE))

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        self.require_one_of("outline", "file")
        if self.file is not None and not self.is_step and not self.file.lower().endswith(".dxf"):
            raise ValueError(f"file: {self.file!r:.80} is neither .dxf nor .step; export the part as one of these")
        if self.model is None and not self.is_step:
            raise ValueError(f"model: is missing; choose from {', '.join(MODELS)}")
        sweeps = self.given("thickness", "extrude", "revolve")
        of_drawings = self.given("layers", "unit") if self.file is None or self.is_step else []
        if of_drawings:
            raise ValueError(f"{of_drawings[0]}: belongs to a DXF file")
        if self.file is None and self.leave_out:
            raise ValueError("leave_out: belongs to a DXF or STEP file")
        if self.is_step and {kind.strip().casefold() for kind in self.leave_out} - {SURFACES}:
            raise ValueError(f'leave_out: of a STEP file, only "{SURFACES}" can be left out')
        if self.is_step and (self.model or "solid") != "solid":
            raise ValueError('model: a STEP file gives a solid; write model = "solid", or give its section as DXF')
        if self.is_step and (extra := [*sweeps, *self.given("holes", "rotate", "shift", "smooth_facets")]):
            raise ValueError(f"{extra[0]}: cannot change the solid of a STEP file")
        if self.model == "solid" and not self.is_step and len(sweeps) != 1:
            raise ValueError(
                "a section is only a surface, where a solid is needed; give one of thickness, extrude or revolve"
            )
        allowed = sweeps if self.model == "solid" else [] if self.model == "axisymmetric" else ["thickness"]
        if extra := [key for key in sweeps if key not in allowed]:
            raise ValueError(f'{extra[0]}: does not belong to this model; remove it, or write model = "solid"')
        return self


class SelectorTable(Table):
    """A plane, a nearby point, or both; or a plane that cuts the boundary `of`."""

    x: Length | None = None
    y: Length | None = None
    z: Length | None = None
    near: Point | None = None
    of: str | int | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        planes = self.given("x", "y", "z")
        if len(planes) > 1 or not (planes or self.near):
            raise ValueError("give one plane, such as { y = 0 }, or a point, such as { near = [1, 2] }")
        return self


def _selector(raw: object, info: ValidationInfo) -> "str | int | SelectorTable":
    if isinstance(raw, str | int) and not isinstance(raw, bool):
        return raw
    if not isinstance(raw, Mapping):
        raise ValueError('give a name, a number, a plane such as { y = 0 }, or { near = [x, y] }; a point goes in "at"')
    return SelectorTable.model_validate(raw, context=info.context)


Selector = Annotated[str | int | SelectorTable, PlainValidator(_selector)]
Selectors = Annotated[list[Selector], BeforeValidator(_listed), Field(min_length=1, max_length=MAX_SIDES)]


class PlacedTable(Table):
    """A table that acts on boundaries, or at a point."""

    on: Selectors | None = None
    at: Point | None = None
    body: str | None = None

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        self.require_one_of("on", "at")
        return self


def _axes(raw: object) -> object:
    if isinstance(raw, str) and re.fullmatch("[xyz]{2,3}", raw):
        return list(raw)
    return ["x", "y", "z"] if raw in ("all", ["all"]) else _listed(raw)


class SupportTable(PlacedTable):
    """A [[support]]: a boundary condition."""

    fix: Annotated[list[Annotated[int, _word(AXES)]], BeforeValidator(_axes), Field(min_length=1)] = [0, 1, 2]


def _load_field(kind: type[LoadKind]) -> Any:
    value: Any = Annotated[Value, _in(*kind.UNITS, of_position=not kind.IS_TOTAL)]
    forms: dict[str, Any] = {
        "number": value,
        "vector": Annotated[list[value], Field(min_length=2, max_length=3)],
        "number or vector": Annotated[list[value], BeforeValidator(_listed)],
    }
    return forms[kind.FORM] | None, None


_LoadKeys: Any = create_model("_LoadKeys", __base__=PlacedTable, **{kind.KEY: _load_field(kind) for kind in LOAD_KINDS})


class LoadTable(_LoadKeys):
    """A [[load]]. It has a key for each kind of load."""

    def entries(self) -> dict[type[LoadKind], list[Value]]:
        """The components of each load that is given."""
        given = {kind: getattr(self, kind.KEY) for kind in LOAD_KINDS}
        return {
            kind: [value] if isinstance(value, Value) else value for kind, value in given.items() if value is not None
        }

    @model_validator(mode="after")
    def _loads(self) -> Self:
        if not self.entries():
            *first, last = (kind.KEY for kind in LOAD_KINDS)
            raise ValueError(f"give a {', '.join(first)} or {last}")
        for kind in self.entries():
            if self.at is not None and not kind.MAY_ACT_AT_A_POINT:
                raise ValueError(f"at: only a force can act at a point; put the {kind.KEY} on a boundary")
        return self


class ContactTable(Table):
    """A [[contact]]: a contact pair."""

    between: Annotated[list[Selectors], Field(min_length=2, max_length=2)]
    friction: Plain | None = None


class QuantityTable(PlacedTable):
    """A [[quantity]]: a quantity of interest."""

    id: Annotated[str, Field(min_length=1, max_length=60)]
    measure: Annotated[str, _word({name: name for name in MEASURES} | _OTHER_MEASURES)]
    name: Annotated[str, Field(max_length=200)] = ""
    safe: Annotated[Literal["high", "low"] | None, _word({"high": "high", "low": "low", "none": None})] = None
    extreme: Annotated[int, _word({"max": 1, "min": -1})] = 0
    unloaded: bool = False


Supports = Annotated[list[SupportTable], BeforeValidator(_listed), Field(max_length=MAX_ENTRIES)]
Loads = Annotated[list[LoadTable], BeforeValidator(_listed), Field(max_length=MAX_ENTRIES)]


class AlternativeTable(Table):
    """An [[alternative]]. Its supports take the place of all the case's own, and so do its loads."""

    name: Annotated[str, Field(min_length=1, max_length=200)]
    support: Supports | None = None
    load: Loads | None = None

    @model_validator(mode="after")
    def _differs(self) -> Self:
        if not self.given("support", "load"):
            raise ValueError("give its [[alternative.support]] or its [[alternative.load]]")
        return self


class PartTables(Table):
    """All tables of a part's case file."""

    body: Annotated[list[BodyTable], BeforeValidator(_listed), Field(min_length=1, max_length=MAX_BODIES)]
    support: Supports = []
    load: Loads = []
    contact: Annotated[list[ContactTable], BeforeValidator(_listed), Field(max_length=MAX_ENTRIES)] = []
    quantity: Annotated[list[QuantityTable], BeforeValidator(_listed), Field(max_length=MAX_QUANTITIES)] = []
    alternative: Annotated[list[AlternativeTable], BeforeValidator(_listed), Field(max_length=MAX_ALTERNATIVES)] = []

    @property
    def body_names(self) -> list[str]:
        return [body.name or f"body {number}" for number, body in enumerate(self.body, start=1)]

    @property
    def state(self) -> Any:
        return self.body[0].model or "solid"

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        named = {
            "body": self.body_names,
            "quantity": [q.id for q in self.quantity],
            "alternative": [a.name for a in self.alternative],
        }
        for key, names in named.items():
            for name in (name for name in names if names.count(name) > 1):
                raise ValueError(f"{key}: two have the name {name!r}; give each its own")
        if any((body.model or "solid") != self.state for body in self.body):
            raise ValueError("body: model: must be the same for all bodies")
        if self.contact and self.state == "solid":
            raise ValueError("contact: is solved between plane or axisymmetric bodies only")
        return self
