"""The levels of a mesh refinement: what solves a case at one mesh scale, and what that returns."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from _verifem_workers.spare_core import in_background
from meshes.mesh import Floats
from validation.core.result_data import FemValue, Table

if TYPE_CHECKING:
    from fem.contact import ContactProblem, ContactSolution
    from fem.stress import Deformed

M = TypeVar("M")
COARSE = 1.35
"""A scale at which every study's mesh is quick to make."""


@dataclass(frozen=True, eq=False)
class Level:
    """The FE model solved on one mesh: one level of the mesh refinement.

    Attributes:
        values: The value of each quantity on this mesh, by its id.
        bodies: The deformed bodies, for the sketch, the field files and the required yield stress.
        solution: Anything that the study's own figures and findings need.
        warnings: Those of the finest mesh go into the result.
        tables: Those of the finest mesh go into the result.
        contact: The contact solution, for the sketch and the CalculiX deck.
        singular: Marks the points near a singularity, whose stress does not count for the required yield stress.
        von_mises: Each elastic body's largest von Mises stress, if the study finds that itself.
        unknowns: The number of degrees of freedom, if it is not that of the bodies' meshes.
        places: Where each quantity is decided, in words.
        unbounded: The ids of the quantities that are known to be singular.
        doubts: Absolute errors that do not come from the mesh. They are added to the error bars.
        floors: In place of the quantities' own `floor`, where only the solution tells what is small.
        von_mises_quantities: For each quantity that is a von Mises stress, the elastic body that it is read in.
        singular_places: Where the real part's stress has no bound, in words.
        further_models: Gives the idealisations that only this solution shows to be needed.
        sampled_bodies: Gives the deformed bodies for the field files, if the model has no mesh of them and so no
            `bodies`. The sketch is then that of the study's `preview`.
        cross_checks: Absolute differences from another solution of the same problem. They repeat part of the mesh's
            own error, so they join the error bars as the root of the sum of squares.
        bounded: The ids of the stresses that are known to be finite, so that a steady rise is no sign of a singularity.
    """

    values: Mapping[str, float]
    bodies: Sequence["Deformed"]
    solution: Any = None
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    contact: "ContactSolution | None" = None
    singular: Callable[[Floats], NDArray[np.bool_]] | None = None
    von_mises: Mapping[str, float] | None = None
    unknowns: int | None = None
    places: Mapping[str, str] = field(default_factory=dict)
    unbounded: Collection[str] = ()
    doubts: Mapping[str, float] = field(default_factory=dict)
    floors: Mapping[str, float] = field(default_factory=dict)
    von_mises_quantities: Mapping[str, str] = field(default_factory=dict)
    singular_places: Sequence[str] = ()
    further_models: Callable[[], Sequence["Idealisation"]] = tuple
    sampled_bodies: Callable[[], Sequence["Deformed"]] | None = None
    cross_checks: Mapping[str, float] = field(default_factory=dict)
    bounded: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Preview:
    """A case's model on a coarse mesh, not solved, for `verifem show`.

    Attributes:
        problem: The bodies, with their supports, loads and contacts.
        names: By body and boundary, the name that a user can refer to. By default each boundary has its own.
        notes: By body and boundary, what acts on it.
        fault: What keeps the case from being solved, if anything does.
    """

    problem: "ContactProblem"
    names: Mapping[tuple[str, str], str] | None = None
    notes: Mapping[tuple[str, str], str] = field(default_factory=dict)
    fault: str = ""


Solver = Callable[[float], Level]
"""Solves one case with every element size multiplied by the given scale."""


class MeshThenSolve(Generic[M]):
    """A solver whose meshes depend on no solution, so that a spare core can make them ahead.

    `load` returns what solves on a mesh of a scale. It is called before the first wait, so it may import at leisure.
    `in_vain` is how many meshes are worth making that may not be needed. With `may_skip`, refinement puts off the
    fourth mesh if that cannot be enough, which pays where the scales lie close and a solve is costly.
    """

    def __init__(
        self,
        mesh: Callable[[float], M],
        load: Callable[[], Callable[[M, float], Level]],
        in_vain: int = 0,
        may_skip: bool = False,
    ) -> None:
        self._mesh, self._load, self._in_vain, self.may_skip = mesh, cache(load), in_vain, may_skip
        self._ahead: dict[float, Callable[[], M]] = {}

    def __call__(self, scale: float) -> Level:
        solve = self._load()
        mesh = self._ahead.pop(scale, partial(self._mesh, scale))()
        return solve(mesh, scale)

    def expect(self, scales: Sequence[float], sure: int) -> None:
        """These may be asked for in turn, and the first few surely are."""
        scales = scales[: sure + self._in_vain]
        self._ahead = dict(zip(scales, in_background([partial(self._mesh, scale) for scale in scales]), strict=True))


FollowUp = Callable[[Mapping[str, Any], str], FemValue]
"""Solves the case again with some parameters changed, until one quantity is accurate."""


@dataclass(frozen=True, eq=False)
class Idealisation:
    """Another defensible model of the same part. Together they give the model-form uncertainty, or model range.

    It is solved on coarse meshes only, and enters as its ratio to a base model on meshes of the same scales.

    Attributes:
        name: For people, such as "plane stress".
        settled_by: The parameter that a user can state to rule it out, or "".
        solver: Makes its solver.
        base: Makes the solver that it is compared with. By default that is the case's own.
        scales: Of its meshes. By default they are the case's two coarsest.
        least_error: The least uncertainty of the ratio.
        always: True if it is always nearer the real part, as a solid is than its section. The other idealisations are
            then applied on top of it too.
        warning: Goes into the result, if this model is solved.
        is_slow: True if it is worth a second process, which solves it while the case's own model is refined.
    """

    name: str
    settled_by: str
    solver: Callable[[], Solver]
    base: Callable[[], Solver] | None = None
    scales: Sequence[float] = ()
    least_error: float = 0.0
    always: bool = False
    warning: str = ""
    is_slow: bool = False


def halving_scales(coarsest: float, count: int, levels_to_halve: float = 2) -> list[float]:
    """Refinement levels in geometric progression."""
    return [coarsest * 0.5 ** (level / levels_to_halve) for level in range(count)]
