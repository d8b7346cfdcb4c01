"""Chooses between the plane pair and the pair of solids."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from validation.core.errors import InputError
from validation.core.levels import Solver
from validation.studies.gear_pair import figures, model
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.solid import figures as solid_figures
from validation.studies.gear_pair.solid import model as solid

A = ParamSpec("A")
R = TypeVar("R")
OfCase = Callable[Concatenate[PairParameters, A], R]


def _either(of_plane: OfCase[A, R], of_solid: OfCase[A, R]) -> OfCase[A, R]:
    def chosen(case: PairParameters, /, *more: A.args, **named: A.kwargs) -> R:
        return (of_solid if case.is_solid else of_plane)(case, *more, **named)

    return chosen


describe_model = _either(model.describe_model, solid.describe_model)
mesh_scales = _either(model.mesh_scales, solid.mesh_scales)
make_figures = _either(figures.make_figures, solid_figures.make_figures)


def make_solver(case: PairParameters, brief: bool = False) -> Solver:
    """It travels to a worker, so it has a name of its own."""
    return (solid.make_solver if case.is_solid else model.make_solver)(case, brief)


def deck_solver(case: PairParameters) -> Solver:
    if case.is_solid:
        raise InputError("a pair of solids has no mesh of its contact to export; gear-root exports one helical tooth")
    return model.make_solver(case)
