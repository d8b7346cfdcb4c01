"""What a study declares. The command line, templates, sweeps and reports are generic over these declarations."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from _verifem_workers.spare_core import in_background
from meshes.mesh import Floats
from validation.core.bodies import BodyInfo, bodies_named
from validation.core.parameters import Parameters
from validation.core.result_data import FemValue, Finding, FormulaInfo, QuantityInfo, StudyInfo, Table

if TYPE_CHECKING:
    from numpy.random import Generator

    from fem.body import Body
    from fem.contact import ContactProblem, ContactSolution
    from fem.stress import Deformed
    from validation.core.figures import Chart, Scene

P = TypeVar("P", bound=Parameters)
M = TypeVar("M")
COARSE = 1.35
"""A scale at which every study's mesh is quick to make."""
Reading = Literal["printed", "reconstructed", "second-hand", "derived", "user"]


@dataclass(frozen=True)
class Quantity:
    """Something that formulas predict or the FE model measures.

    `safe` is the side on which a formula errs safely. `order` is the formal order of convergence. Accuracy is relative
    to the value, or to `floor` if that is larger, for a quantity that can be zero. A `secondary` quantity gets an
    error bar, but never asks for another level. `accuracy` takes the place of the one that refinement is asked for.
    Without an FE solve, the formulas' values for a stress that `yields` stand in for the von Mises stress.
    `noise`, times the finest scale, is the least relative uncertainty of a quantity whose meshes can agree by chance.
    """

    id: str
    label: str
    unit: str
    safe: Literal["high", "low"] | None = None
    order: float = 2.0
    floor: float = 0.0
    secondary: bool = False
    accuracy: float | None = None
    yields: bool = False
    noise: float = 0.0


@dataclass(frozen=True)
class Prediction:
    """A formula's values by quantity, and its intermediate factors. It leaves out a quantity that does not apply."""

    values: Mapping[str, float]
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Limit(Generic[P]):
    """One condition of a formula's range of validity. It bears on `quantities`, or on all if none is named."""

    text: str
    holds: Callable[[P, Prediction], bool]
    quantities: Sequence[str] = ()

    def bears_on(self, quantity: str) -> bool:
        return not self.quantities or quantity in self.quantities


@dataclass(frozen=True)
class Formula(Generic[P]):
    """`function` raises ValueError where the formula has no value; that is reported as a result.

    `equation` is plain text, for terminals. The report shows `math`, a line of LaTeX for each equation, and `remark`.
    Of its `quantities`, the `unclaimed` ones are compared only to find out what it estimates.
    """

    id: str
    name: str
    quantities: Sequence[str]
    function: Callable[[P], Prediction]
    equation: str
    source: str
    reading: Reading
    limits: Sequence[Limit[P]] = ()
    math: Sequence[str] = ()
    remark: str = ""
    unclaimed: Sequence[str] = ()

    @property
    def info(self) -> FormulaInfo:
        return FormulaInfo(
            name=self.name,
            equation=self.equation,
            source=self.source,
            reading=self.reading,
            limits=[limit.text for limit in self.limits],
            math=list(self.math),
            remark=self.remark,
            unclaimed=list(self.unclaimed),
        )


@dataclass(frozen=True, eq=False)
class Dimension:
    """A main dimension for the sketch, between two points in the mesh's coordinates."""

    label: str
    start: ArrayLike
    end: ArrayLike


@dataclass(frozen=True, eq=False)
class Label:
    """Words in the sketch, on a line that leads to `point` from the side of `direction`."""

    text: str
    point: ArrayLike
    direction: ArrayLike


@dataclass(frozen=True, eq=False)
class Level:
    """The FE model solved on one mesh. `solution` is the study's own, for its figures and findings.

    `contact` tells how the bodies touch, for the sketch and the deck. For the elastic limit, `singular` marks the
    points whose stress does not count, or `von_mises` gives each body's largest stress outright. `unknowns` is given if
    it is not that of the bodies' meshes. `places` says where each quantity is decided, and `unbounded` names those
    that are known to be singular there. `doubts` are errors that are not the mesh's; they widen the error bars.
    `floors` take the place of the quantities' own, where only the solution tells what is small.
    `von_mises_quantities` names the elastic body of each quantity that is a von Mises stress, and `singular_places`
    where the real part's stress has no bound. `further_models` gives the idealisations that only this solution shows to
    be needed.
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


@dataclass(frozen=True, eq=False)
class Preview:
    """A case's model on a coarse mesh, not solved.

    By body and boundary, `names` gives those that a user can refer to, and `notes` what acts on them. With no `names`,
    every boundary goes by its own. `fault` is what keeps the case from being solved.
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
    """Another defensible model of the same part, which the user has not ruled out by stating `settled_by`.

    It is solved on coarse meshes only, and enters as its ratio to `base` on meshes of the same scales. By default these
    are the case's own model and its two coarsest scales. `least_error` is that of the ratio. If the model is `always`
    nearer the real part, as a solid is than its section, the other idealisations are applied on top of it too.
    The result gets its `warning`, if it has one.
    """

    name: str
    settled_by: str
    solver: Callable[[], Solver]
    base: Callable[[], Solver] | None = None
    scales: Sequence[float] = ()
    least_error: float = 0.0
    always: bool = False
    warning: str = ""


def halving_scales(coarsest: float, count: int, levels_to_halve: float = 2) -> list[float]:
    """Refinement levels in geometric progression."""
    return [coarsest * 0.5 ** (level / levels_to_halve) for level in range(count)]


@dataclass(frozen=True)
class CaseFamily:
    """Random cases over the ranges that engineers use. `draw` gives parameters, which the study may yet refuse.

    For a study with `own_tables` it gives all tables of a case file.
    Fewer are drawn of a family that is `solid`, or as slow as that.
    The error bars of the first `checked` cases are tested against a mesh that is `finer` times finer than their last.
    """

    name: str
    draw: Callable[["Generator"], Mapping[str, Any]]
    solid: bool = False
    checked: int = 0
    finer: float = 3.0


def _nothing(*_: object) -> Sequence[Any]:
    return ()


@dataclass(frozen=True)
class Study(Generic[P]):
    """One kind of part. `example` holds the values of the case file that `verifem new` writes.

    `solver` may run pilot solves before it returns; `scales` are the refinement levels it may be asked for, and
    none for a case that has no state of equilibrium.
    `tables` gets None for its follow-up when there is no FE solve. `quick` names the bundled cases of a quick run.
    Raise `revision` when a change alters the FE values, so that stored ones are not reused.
    `eased_accuracies` names the quantities that cannot reach the default accuracy, with one that each can.
    `second_body` names the body that is made of the second material. `symbols` explains those of the equations.
    The sketch shows the `dimensions`, and a solid with the axis `up` upright. `preview` is for `verifem show`.

    `vet` raises ValueError for a case that can be drawn, but not solved. `strength` gives a body's modulus, its yield
    stress and the key that states that, where `second_body` does not tell. A study may have `own_tables` in a case
    file; `of_tables` then makes the real study of the whole file and its folder, and `template` is such a file. A study
    that workers cannot find by its name has a `recipe` that can be pickled, and a `fingerprint` of all that it was made
    from. `bodies` names each body with its material, for the result.
    """

    name: str
    title: str
    problem: str
    parameters: type[P]
    example: Mapping[str, Any]
    quantities: Sequence[Quantity]
    formulas: Sequence[Formula[P]]
    model: Callable[[P], str]
    solver: Callable[[P], Solver]
    scales: Callable[[P], Sequence[float]]
    figures: Callable[[P, Level], Sequence["Chart | Scene"]]
    quick: Sequence[str]
    warnings: Callable[[P], Sequence[str]] = _nothing
    findings: Callable[[P, Level, Mapping[str, FemValue]], Sequence[Finding]] = _nothing
    tables: Callable[[P, FollowUp | None], Sequence[Table]] = _nothing
    exportable: bool = False
    order: int = 100
    revision: int = 1
    eased_accuracies: Callable[[P], Mapping[str, float]] = lambda _: {}
    random_cases: Sequence[CaseFamily] = ()
    idealisations: Callable[[P], Sequence[Idealisation]] = _nothing
    second_body: str = ""
    symbols: Mapping[str, str] = field(default_factory=dict)
    dimensions: Callable[[P, Sequence["Body"]], Sequence[Dimension | Label]] = _nothing
    up: int = 2
    preview: Callable[[P], Preview] | None = None
    vet: Callable[[P], object] = _nothing
    strength: Callable[[P, str], tuple[float, float | None, str]] | None = None
    own_tables: Sequence[str] = ()
    of_tables: Callable[[Mapping[str, Any], Path], "Study[Any]"] | None = None
    template: str = ""
    recipe: Callable[[], "Study[Any]"] | None = None
    fingerprint: str = ""
    bodies: Callable[[P], Sequence[BodyInfo]] | None = None

    def bodies_of(self, case: P) -> list[BodyInfo]:
        return list((self.bodies or bodies_named("part", self.second_body))(case))

    def quantity(self, name: str) -> Quantity:
        return next(quantity for quantity in self.quantities if quantity.id == name)

    @cached_property
    def info(self) -> StudyInfo:
        """The declarations as plain data, which each result carries."""
        quantities = {q.id: QuantityInfo(label=q.label, unit=q.unit, safe=q.safe) for q in self.quantities}
        return StudyInfo(
            title=self.title,
            problem=self.problem,
            units={name: self.parameters.unit_of(name) or "" for name in self.parameters.names()},
            quantities=quantities,
            formulas={formula.id: formula.info for formula in self.formulas},
            meanings={
                name: declared.description or ""
                for name, declared in self.parameters.model_fields.items()
                if name in self.parameters.names()
            },
            symbols=dict(self.symbols),
            typical_cases=list(self.quick),
        )
