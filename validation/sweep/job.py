"""One FE solve, packed so that a worker on another machine needs no file of ours."""

import pickle
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from validation.core.parameters import Parameters
from validation.core.study import Study
from validation.inputs.case import Case, Settings, validated
from validation.inputs.text import read_bytes
from validation.runner import Reference, solve_reference
from validation.studies import get_study


@dataclass(frozen=True)
class Job:
    """A study holds functions that cannot be pickled, so it goes by name, or by its `recipe`.

    `parameters` are already checked and carry what they loaded. `given` and `files` (name and content, by parameter)
    serve a study that solves the case again with a parameter changed. `earlier` is a stored result to be completed.
    With a recipe the parameters' class exists only once that has run, so they are checked again from `given`.
    """

    index: int
    study: str
    accuracy: float
    parameters: Parameters | None
    given: Mapping[str, Any]
    files: Mapping[str, tuple[str, bytes]]
    accuracy_is_stated: bool = True
    idealisations: bool = True
    earlier: Reference | None = None
    recipe: Callable[[], Study[Any]] | None = None

    @classmethod
    def of(cls, index: int, case: Case, earlier: Reference | None = None) -> "Job":
        files = {name: (path.name, read_bytes(path)) for name, path in case.parameters.files().items()}
        parameters = None if case.study.recipe else _portable(case.parameters)
        settings, stated = case.settings, "accuracy" in case.settings.model_fields_set
        return cls(
            index,
            case.study.name,
            settings.accuracy,
            parameters,
            settings.parameters,
            files,
            stated,
            settings.idealisations,
            earlier,
            case.study.recipe,
        )

    def its_study(self) -> Study[Any]:
        return self.recipe() if self.recipe else get_study(self.study)


def _portable(parameters: Parameters) -> Parameters:
    """A copy without the cached properties that cannot be pickled, such as closures. The worker makes them again."""
    copy = parameters.model_copy()
    for name in vars(copy).keys() - type(copy).model_fields.keys():
        try:
            pickle.dumps(vars(copy)[name])
        except (pickle.PicklingError, AttributeError, TypeError):
            del vars(copy)[name]
    return copy


def solve(job: Job) -> Reference:
    if not job.files:
        return _solve(job, job.given, Path())
    with tempfile.TemporaryDirectory(prefix="verifem-") as folder:
        given = dict(job.given)
        for number, (parameter, (name, content)) in enumerate(job.files.items()):
            path = Path(folder, str(number), name)
            path.parent.mkdir()
            path.write_bytes(content)
            if parameter in given:
                given[parameter] = str(path)
        return _solve(job, given, Path(folder))


def _solve(job: Job, given: Mapping[str, Any], folder: Path) -> Reference:
    accuracy = {"accuracy": job.accuracy} if job.accuracy_is_stated else {}
    settings = Settings.model_validate(
        {"study": job.study, "parameters": given, "idealisations": job.idealisations, **accuracy}
    )
    study = job.its_study()
    parameters = job.parameters or validated(study.parameters, given, "case", folder)
    case = Case(study, settings, parameters, "case", "case", folder)
    return solve_reference(case, earlier=job.earlier)[0]
