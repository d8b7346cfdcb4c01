"""Case files: read, check and convert. Whatever is wrong with one becomes an InputError that names it."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from validation.core.errors import InputError, about, suggestion
from validation.core.levels import Idealisation
from validation.core.parameters import Parameters
from validation.core.result_data import FORMAT, Status
from validation.core.study import Study
from validation.core.units import to_number
from validation.inputs.groups import Groups
from validation.inputs.text import as_declared, keys_as_declared, read_text
from validation.inputs.user_formulas import MAX_FORMULAS, FormulaSettings, UserFormula, safe_id

MAX_CASE_BYTES = 1_000_000
MAX_PROBLEMS = 20
DOMAIN_OPTIONS = "samples", "seed", "budget", "candidates", "like", "where", "groups", "labels", "plot"
"""The keys of [domain] that are no parameters."""
M = TypeVar("M", bound=BaseModel)
CaseInput = str | os.PathLike[str] | Mapping[str, Any]


class Measurement(BaseModel):
    """A value from an experiment. It is reported beside the FE value, and never fails a run."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    quantity: str
    source: str
    value: float
    uncertainty: float | None = Field(None, ge=0)


class Catalogue(Protocol):
    """The studies that a case may name."""

    def study_names(self) -> list[str]: ...

    def get_study(self, name: str) -> Study[Any]: ...


class Check(BaseModel):
    """An outside value that the FE value must meet within a relative tolerance, or a status that it must have."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    quantity: str
    source: str
    value: float | None = None
    tolerance: float = Field(0.01, gt=0)
    status: Status = "converged"

    @field_validator("tolerance", mode="before")
    @classmethod
    def _fraction(cls, value: object) -> float:
        return to_number(value, "")


class Settings(BaseModel):
    """The top level of a case file."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: int = Field(FORMAT, ge=1, le=FORMAT)
    study: str
    title: str = ""
    band: float = Field(0.05, gt=0, le=10)
    accuracy: float = Field(0.005, ge=1e-6, lt=1)
    parameters: dict[str, Any] = {}
    check: list[Check] = []
    formula: list[dict[str, Any]] = Field([], max_length=MAX_FORMULAS)
    sweep: dict[str, Any] = {}
    map: dict[str, Any] = {}
    idealisations: bool = True
    measurement: list[Measurement] = []
    domain: dict[str, Any] | str = {}

    @field_validator("band", "accuracy", mode="before")
    @classmethod
    def _fraction(cls, value: object) -> float:
        return to_number(value, "")

    @property
    def has_domain(self) -> bool:
        """Groups alone are none: they serve the formulas' ranges too."""
        return bool(self.domain) and [*self.domain] != ["groups"]


@dataclass(frozen=True)
class Case:
    """One checked case: its study, settings and parameters.

    `source` names the case in messages; paths in it are relative to `folder`.
    """

    study: Study[Any]
    settings: Settings
    parameters: Parameters
    name: str
    source: str
    folder: Path
    formulas: Sequence[UserFormula] = ()

    @property
    def eased_accuracies(self) -> Mapping[str, float]:
        """By quantity, the accuracy that takes the default's place. A stated accuracy holds for every quantity."""
        return {} if "accuracy" in self.settings.model_fields_set else self.study.eased_accuracies(self.parameters)

    @property
    def idealisations(self) -> Sequence[Idealisation]:
        return self.study.idealisations(self.parameters) if self.settings.idealisations else ()

    def changed(self, changes: Mapping[str, Any]) -> "Case":
        """The same case with some parameters replaced, checked anew."""
        given = self.study.parameters.merged(self.settings.parameters, changes)
        settings = self.settings.model_copy(update={"parameters": given})
        parameters = validated(self.study.parameters, settings.parameters, self.source, self.folder)
        return replace(self, settings=settings, parameters=parameters)


@dataclass(frozen=True)
class CaseFile:
    """A case whose parameters are not yet checked, because a sweep may supply some of them."""

    study: Study[Any]
    settings: Settings
    name: str
    source: str
    folder: Path
    formulas: Sequence[UserFormula]
    own_tables: Mapping[str, Any] = field(default_factory=dict)

    def case(self, to_solve: bool = True) -> Case:
        """One that is only to be drawn may still lack supports, loads and quantities."""
        parameters = validated(self.study.parameters, self.settings.parameters, self.source, self.folder)
        if to_solve:
            with about(self.source):
                self.study.vet(parameters)
        return Case(self.study, self.settings, parameters, self.name, self.source, self.folder, self.formulas)


def read_toml(path: Path) -> dict[str, Any]:
    text = re.sub("[\u00a0\u202f]", " ", read_text(path, MAX_CASE_BYTES))  # text from a web page has no-break spaces
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: is not valid TOML: {error}. Write key = value, with a decimal point, "
            'quote text with straight quotes like "4 cm", and use / in paths'
        ) from error


def read_case_file(
    data: Mapping[str, Any],
    studies: Catalogue,
    name: str,
    source: str,
    folder: Path,
    formulas: Sequence[Mapping[str, Any]] = (),
) -> CaseFile:
    """A case file's tables, checked against the study that they name."""
    with about(source):
        top = keys_as_declared(data, Settings.model_fields)
        if not isinstance(top.get("study"), str):
            near = [key for key in top if key != "study" and suggestion(key, ["study"]).startswith("did")]
            cause = f"{near[0]}: unknown key; did you mean 'study'? Write" if near else "study: is missing; add"
            raise InputError(f'{cause} a line study = "..." with one of {", ".join(studies.study_names())}')
        with about("study"):
            study = studies.get_study(top["study"])
        own_tables = {}
        if study.of_tables is not None:
            top = keys_as_declared(top, [*Settings.model_fields, *study.own_tables])
            own_tables = {key: top[key] for key in study.own_tables if key in top}
            study = study.of_tables(top, folder)
            top = {key: value for key, value in top.items() if key not in own_tables}
        if isinstance(top.get("parameters"), Mapping):
            top["parameters"] = keys_as_declared(top["parameters"], study.parameters.model_fields)
        with about("check"):
            top["check"] = [_check(table, study) for table in tables_in(top.get("check", []), Check)]
        with about("measurement"):
            top["measurement"] = [_check(table, study) for table in tables_in(top.get("measurement", []), Measurement)]
        with about("formula"):
            top["formula"] = [
                *tables_in(top.get("formula", []), FormulaSettings),
                *tables_in(formulas, FormulaSettings),
            ]
    settings = validated(Settings, top, source, folder)
    return CaseFile(study, settings, name, source, folder, _user_formulas(settings, study, source, folder), own_tables)


def tables_in(given: object, model: type[BaseModel]) -> list[dict[str, Any]]:
    """An array of tables; a single [table] counts as an array of one."""
    tables = [given] if isinstance(given, Mapping) else given
    if not isinstance(tables, list | tuple) or not all(isinstance(table, Mapping) for table in tables):
        raise InputError(f"must be tables in double brackets, with the keys {', '.join(model.model_fields)}")
    return [keys_as_declared(table, model.model_fields) for table in tables]


def _check(table: dict[str, Any], study: Study[Any]) -> dict[str, Any]:
    """A [[check]] or [[measurement]] with its quantity as declared, and its values in that quantity's unit."""
    if not isinstance(table.get("quantity"), str):
        return table
    known = [quantity.id for quantity in study.quantities]
    name = as_declared(table["quantity"], known)
    if name not in known:
        raise InputError(f"unknown quantity {name!r}; {suggestion(name, known)}")
    converted = {}
    for key in ("value", "uncertainty"):
        with about(key):
            if table.get(key) is not None:
                converted[key] = to_number(table[key], study.quantity(name).unit)
    return {**table, "quantity": name, **converted}


def _user_formulas(settings: Settings, study: Study[Any], source: str, folder: Path) -> list[UserFormula]:
    taken = {formula.id: "a built-in formula" for formula in study.formulas}
    formulas = []
    with about(f"{source}: domain: groups"):
        groups = Groups(study, _group_texts(settings, study)) if settings.formula else None
    for number, table in enumerate(settings.formula, start=1):
        place = f"{source}: formula {table.get('id', number)!r:.80}"
        given = validated(FormulaSettings, table, place, folder)
        with about(place):
            for name in (given.id, *([safe_id(given.id)] if given.fit else [])):
                if (same := as_declared(name, taken)) in taken:
                    raise InputError(f"id: {name!r} is already the id of {taken[same]}; choose another")
                taken[name] = "another formula in this case"
            formulas.append(UserFormula(given, study, groups))
    return formulas


def _group_texts(settings: Settings, study: Study[Any]) -> dict[str, str]:
    """Those of the study's own domains, and those of the case file."""
    own = keys_as_declared(settings.domain, ["groups"]).get("groups", {}) if isinstance(settings.domain, dict) else {}
    if not isinstance(own, Mapping):
        raise InputError('must be a table, like { slenderness = "length / width" }')
    return {name: text for domain in study.random_cases for name, text in domain.groups.items()} | dict(own)


def validated(model: type[M], data: Mapping[str, Any], source: str, folder: Path) -> M:
    """Validate with pydantic, and word its complaints as `file: key: cause; remedy`."""
    try:
        return model.model_validate(dict(data), context={"folder": folder})
    except ValidationError as error:
        raise InputError(worded(error.errors(), model, source)) from error


def worded(problems: Sequence[Mapping[str, Any]], model: type[BaseModel], source: str) -> str:
    """A misspelt key comes first, since it explains a missing one."""
    own = [problem for problem in problems if not has_stand_in(problem, model)] or problems
    ordered = sorted(own, key=lambda problem: problem["type"] != "extra_forbidden")
    return "\n".join(f"{source}: {worded_problem(problem, model)}" for problem in ordered[:MAX_PROBLEMS])


def has_stand_in(problem: Mapping[str, Any], model: type[BaseModel], swept: Sequence[str] = ()) -> bool:
    """Whether a parameter is only missing because the one given in its place is at fault, or is yet to come."""
    if problem["type"] != "missing" or not issubclass(model, Parameters):
        return False
    return any(other in (*problem["input"], *swept) for other in model.alternatives(problem["loc"][0]))


def worded_problem(problem: Mapping[str, Any], model: type[BaseModel]) -> str:
    key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        tables: dict[str, type[BaseModel]] = {"check": Check, "measurement": Measurement}
        is_nested = model is Settings and len(problem["loc"]) > 1
        known = (tables[problem["loc"][0]] if is_nested else model).model_fields
        cause = f"unknown key; {suggestion(str(problem['loc'][-1]), known)}"
        if model is Settings and len(problem["loc"]) == 1:
            cause += " (a study's parameters go below the line [parameters])"
    elif problem["type"] == "missing":
        description = model.model_fields[key].description if key in model.model_fields else None
        cause = "is missing; add it" + (f" ({description})" if description else "")
        if issubclass(model, Parameters):
            cause += "".join(f", or {other}" for other in model.alternatives(key))
    elif problem["type"] == "value_error":
        cause = str(problem["ctx"]["error"])
    else:
        demand = re.sub(r"greater than 0$", "positive (greater than 0)", problem["msg"].replace("Input should", "must"))
        cause = f"{demand}, not {problem['input']!r:.60}"
    return f"{key}: {cause}" if key else cause
