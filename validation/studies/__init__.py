"""The studies, one folder each: `gear_root/` defines `STUDY` for `gear-root`. An underscore marks shared code."""

import importlib
import pkgutil
from pathlib import Path
from typing import Any

from validation.core.audit import Paper
from validation.core.errors import InputError, suggestion
from validation.core.study import Study

CASES = Path(__file__).parent.parent / "cases"


def study_names() -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]


def get_study(name: str) -> Study[Any]:
    wanted = name.strip().lower().replace("_", "-")
    if wanted not in study_names():
        raise InputError(f"unknown study {name!r}; {suggestion(wanted, study_names())}")
    return importlib.import_module(f"{__name__}.{wanted.replace('-', '_')}").STUDY


def all_studies() -> list[Study[Any]]:
    return sorted(map(get_study, study_names()), key=lambda study: study.order)


def bundled_cases(study: Study[Any], quick: bool = False) -> list[Path]:
    return [path for path in sorted((CASES / study.name).glob("*.toml")) if not quick or path.stem in study.quick]


def all_papers() -> list[Paper]:
    """The `PAPER` of each folder that has an `audit.py`, in the order of the studies."""
    folders = sorted(path.parent.name for folder in __path__ for path in Path(folder).glob("*/audit.py"))
    papers: list[Paper] = [importlib.import_module(f"{__name__}.{folder}.audit").PAPER for folder in folders]
    return sorted(papers, key=lambda paper: min(get_study(name).order for name in paper.studies))
