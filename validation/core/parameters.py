"""The base of every study's parameters: units, bounds and materials."""

import typing
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from fem.material import Material
from validation.core.units import to_number

LARGEST, SMALLEST = 1e12, 1e-12


def number(unit: str, description: str, default: Any = ..., **bounds: Any) -> Any:
    """Declare a numeric parameter, or a list of them. It must be positive unless `gt` or `ge` says otherwise."""
    lowest: dict[str, Any] = {} if {"gt", "ge"} & bounds.keys() else {"gt": 0}
    return Field(default, description=description, json_schema_extra={"unit": unit}, **lowest, **bounds)


def numbers(unit: str, description: str, default: Any = ..., **bounds: Any) -> Any:
    """Declare a list of numbers; the item type carries their bounds."""
    return Field(default, description=description, json_schema_extra={"unit": unit, "list": True}, **bounds)


def option(description: str, default: Any = ..., **bounds: Any) -> Any:
    """Declare a parameter that is a word, a switch or a path."""
    return Field(default, description=description, **bounds)


class Parameters(BaseModel):
    """After validation every number is a float in the unit its field declares."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    youngs_modulus: float = number("MPa", "Young's modulus", 210_000.0)
    poisson_ratio: float = number("", "Poisson's ratio", 0.3, ge=0, lt=0.5)
    youngs_modulus_2: float | None = number("MPa", "Young's modulus of a second body; default: as the first", None)
    poisson_ratio_2: float | None = number("", "its Poisson's ratio; default: as the first", None, ge=0, lt=0.5)

    @classmethod
    def unit_of(cls, name: str) -> str | None:
        """The unit of a numeric parameter ("" for a plain number), or None for any other."""
        extra = cls.model_fields[name].json_schema_extra
        return str(extra["unit"]) if isinstance(extra, dict) else None

    @classmethod
    def is_list(cls, name: str) -> bool:
        extra = cls.model_fields[name].json_schema_extra
        return isinstance(extra, dict) and "list" in extra

    @classmethod
    def names(cls) -> list[str]:
        """The study's own parameters first, then the materials."""
        return sorted(cls.model_fields, key=lambda name: name in Parameters.model_fields)

    @field_validator("*", mode="before")
    @classmethod
    def _read(cls, value: Any, info: ValidationInfo) -> Any:
        name = str(info.field_name)
        unit = cls.unit_of(name)
        if value is None:
            return None
        if unit is None:
            is_word = typing.get_origin(cls.model_fields[name].annotation) is typing.Literal
            return cls._as_declared(name, value) if is_word and isinstance(value, str) else value
        if cls.is_list(name):
            return [_in_range(item, unit) for item in (value if isinstance(value, list | tuple) else [value])]
        return _in_range(value, unit)

    @classmethod
    def _as_declared(cls, name: str, word: str) -> str:
        """A choice in any letter case, with spaces, hyphens or underscores."""

        def plain(text: object) -> str:
            return str(text).strip().casefold().replace("-", " ").replace("_", " ")

        choices = typing.get_args(cls.model_fields[name].annotation)
        return next((choice for choice in choices if plain(choice) == plain(word)), word)

    @model_validator(mode="after")
    def _second_body_defaults_to_first(self) -> "Parameters":
        self.settle(youngs_modulus_2=self.youngs_modulus, poisson_ratio_2=self.poisson_ratio)
        return self

    def settle(self, **defaults: Any) -> None:
        """During validation, fill in defaults that depend on other parameters, so that results record them."""
        self.__dict__.update({name: value for name, value in defaults.items() if getattr(self, name) is None})

    def files(self) -> dict[str, Path]:
        """The files that were read, by the parameter that names each. A stored result is keyed by their content."""
        return {}

    @property
    def material(self) -> Material:
        return Material(self.youngs_modulus, self.poisson_ratio)

    @property
    def material_2(self) -> Material:
        return Material(typing.cast(float, self.youngs_modulus_2), typing.cast(float, self.poisson_ratio_2))

    @property
    def contact_modulus(self) -> float:
        """E*, from 1/E* = (1 - ν1²)/E1 + (1 - ν2²)/E2."""
        return 1 / (1 / self.material.plane_modulus + 1 / self.material_2.plane_modulus)


def _in_range(value: object, unit: str) -> float:
    result = to_number(value, unit)
    if result and not SMALLEST <= abs(result) <= LARGEST:
        raise ValueError(f"{result:g} is outside {SMALLEST:g} to {LARGEST:g} in size; check the unit")
    return result
