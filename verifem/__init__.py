"""How wrong is this machine-design formula? Finite-element answers with error bars.

>>> import verifem
>>> gear = {"teeth": 25, "module": 4, "face_width": "4 cm", "tangential_force": "5 kN"}
>>> result = verifem.run({"study": "gear-root", "parameters": gear}, fem=False)
>>> result.formulas[0].id
'broken_sections'

Importing this package loads no numerical library, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from _verifem_imports.shadowing import require_own_packages

require_own_packages()

from validation import InputError, assess, run, run_sweep  # noqa: E402 - only once it is known to be ours

if TYPE_CHECKING:
    from fem.errors import SolveError
    from meshes.mesh import MeshError
    from validation.assessment.records import AssessmentResult
    from validation.core.result import Result, Results
    from validation.core.result_data import Comparison, FemValue
    from validation.inputs.stored import open_results
    from validation.studies import load_plugin
    from validation.sweep.records import SweepResult

__all__ = [
    "AssessmentResult",
    "Comparison",
    "FemValue",
    "InputError",
    "MeshError",
    "Result",
    "Results",
    "SolveError",
    "SweepResult",
    "assess",
    "load_plugin",
    "open_results",
    "run",
    "run_sweep",
]

_LOADED_ON_USE = {
    "AssessmentResult": "validation.assessment.records",
    "Comparison": "validation.core.result_data",
    "FemValue": "validation.core.result_data",
    "MeshError": "meshes.mesh",
    "Result": "validation.core.result",
    "Results": "validation.core.result",
    "SolveError": "fem.errors",
    "SweepResult": "validation.sweep.records",
    "load_plugin": "validation.studies",
    "open_results": "validation.inputs.stored",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LOADED_ON_USE[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
