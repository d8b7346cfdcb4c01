"""What a study declares. The command line, templates, sweeps and reports are generic over these declarations."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from numpy.typing import ArrayLike

from validation.core.bodies import BodyInfo, bodies_named
from validation.core.levels import FollowUp, Idealisation, Level, Preview, Solver
from validation.core.parameters import Parameters
from validation.core.result_data import Claim, FemValue, Finding, FormulaInfo, QuantityInfo, StudyInfo, Table

if TYPE_CHECKING:
    from numpy.random import Generator

    from fem.body import Body
    from validation.core.figures import Chart, Scene

P = TypeVar("P", bound=Parameters)
Reading = Literal["printed", "reconstructed", "second-hand", "derived", "user"]


@dataclass(frozen=True)
class Quantity:
    """A quantity of interest: something that formulas predict or the FE model measures.

    Attributes:
        id: Its name in case files and results.
        label: Its name for people. An explanation may follow in brackets.
        unit: One of the suite's units, or "" for a plain number.
        safe: The side on which a formula errs safely: "high" for a stress, "low" for a capacity, or None.
        order: The formal order of convergence, for Richardson extrapolation.
        floor: The accuracy is relative to the value, or to this if it is larger. For a quantity that can be zero.
        secondary: If true, it gets an error bar but never asks for a finer mesh.
        accuracy: Its own target for the relative uncertainty, in place of the case's.
        yields: If true, the formulas' values stand in for the von Mises stress when no FE model is solved.
        noise: Its least relative uncertainty at scale 1, for a quantity whose meshes can agree by chance.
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
    """What a formula returns for one case.

    Attributes:
        values: By the quantity's id. Leave out a quantity that does not apply to this case.
        details: Intermediate factors, which the result lists.
        caveat: What is ours or unsure in this case, in place of the formula's own `caveat`.
        doubts: By quantity, why our reading of the formula decides the verdict here. That is then undecided.
        unclaimed: The quantities that its source does not claim for such a case, though it does for others.
    """

    values: Mapping[str, float]
    details: Mapping[str, Any] = field(default_factory=dict)
    caveat: str = ""
    doubts: Mapping[str, str] = field(default_factory=dict)
    unclaimed: Collection[str] = ()


@dataclass(frozen=True)
class Limit(Generic[P]):
    """One condition of a formula's range of validity.

    Attributes:
        text: The condition in words, such as "12 to 150 teeth".
        holds: Whether the case meets it, from the parameters and the formula's prediction.
        quantities: The ids of those that it applies to. By default it applies to all.
    """

    text: str
    holds: Callable[[P, Prediction], bool]
    quantities: Sequence[str] = ()

    def bears_on(self, quantity: str) -> bool:
        return not self.quantities or quantity in self.quantities


@dataclass(frozen=True)
class Formula(Generic[P]):
    """A formula that is judged against the FE model.

    Attributes:
        id: Its name in case files and results.
        name: Its name for people.
        quantities: The ids of those that it predicts.
        function: From the parameters to its prediction. Where it has no value it raises ValueError, which is reported.
        equation: As plain text, for terminals.
        source: Where it comes from, so that it can be looked up.
        reading: How we know it: as printed, reconstructed from a damaged copy, second-hand, or derived by us.
        limits: Its range of validity. A case outside it is computed, and flagged.
        math: A line of LaTeX for each equation, for the report.
        remark: A sentence that the report shows below the equations.
        unclaimed: Those of its quantities that its source never claims. They get no verdict in a summary.
        ratings: Those for which it gives a nominal or calibrated value, to be used with its own allowables. They are
            never called safe or unsafe. It is taken to estimate all its other quantities.
        caveat: What in it is ours or unsure, in a few words. They stand beside each of its verdicts.
        rough: A quick stand-in for a slow `function`. An assessment chooses its cases with it, and reports none of it.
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
    ratings: Sequence[str] = ()
    caveat: str = ""
    rough: Callable[[P], Prediction] | None = None

    def claim_on(self, quantity: str) -> Claim:
        return "none" if quantity in self.unclaimed else "rating" if quantity in self.ratings else "estimate"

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
    """A main dimension for the sketch.

    Attributes:
        label: Its symbol, which is written before the length.
        start, end: Its two ends, in the mesh's coordinates.
    """

    label: str
    start: ArrayLike
    end: ArrayLike


@dataclass(frozen=True, eq=False)
class Label:
    """Words in the sketch, on a leader line.

    Attributes:
        text: The words.
        point: Where the line ends, in the mesh's coordinates.
        direction: From that point toward the words.
    """

    text: str
    point: ArrayLike
    direction: ArrayLike


@dataclass(frozen=True)
class Domain:
    """A population of parts. `verifem assess`, `verifem robustness` and `verifem error-bars` draw their cases from it.

    Attributes:
        name: For people. It also seeds the draws.
        draw: Gives a case's parameters, which the study may still refuse. For a study with `own_tables` it gives all
            tables of a case file. An assessment steers the generator's `random`, `uniform` and `integers`.
        solid: True for a domain that is 3-D, or as slow as that. Fewer of its cases are drawn.
        checked: The number of cases whose error bars are tested against a finer mesh.
        finer: How many times finer that mesh is than the case's last.
        groups: By name, expressions for the dimensionless numbers in which a rule may be stated.
        only: By its words, each condition on the checked parameters that a case of an assessment meets.
    """

    name: str
    draw: Callable[["Generator"], Mapping[str, Any]]
    solid: bool = False
    checked: int = 0
    finer: float = 3.0
    groups: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, Callable[[Any], bool]] = field(default_factory=dict)


def _nothing(*_: object) -> Sequence[Any]:
    return ()


@dataclass(frozen=True)
class Study(Generic[P]):
    """One kind of part: its parameters, its FE model, and the formulas that are judged on it.

    The first twelve attributes are required. Each function among them takes the case's parameters first.

    Attributes:
        name: The value of `study` in a case file.
        title: Its name for people.
        problem: One sentence that says what is loaded, and how.
        parameters: The class that checks a case's parameters.
        example: The parameters of the case file that `verifem new` writes.
        quantities: What the FE model measures.
        formulas: What is judged.
        model: Describes the FE model in words.
        solver: Makes the function that solves the case at one mesh scale. It may adapt the mesh first.
        scales: The mesh scales, coarsest first. Empty for a case that has no equilibrium.
        figures: The pictures, from the finest level.
        quick: The names of the bundled cases that `verifem validate --quick` runs.
        warnings: What to beware of in a case.
        findings: Tests of a paper's claims, from the finest level and the FE values.
        tables: Further tables. Its second argument solves the case again with changes; it is None without FE.
        exportable: Whether `verifem export` can write a CalculiX deck.
        order: Its place in lists and reports; the lowest comes first.
        revision: Raise it when a change alters the FE values, so that stored ones are not reused.
        eased_accuracies: For each quantity that cannot reach the default accuracy, one that it can.
        random_cases: Its domains. The first is the one called "usual".
        idealisations: The other defensible models. A verdict must hold for all of them.
        second_body: The name of the body that is made of the second material.
        symbols: The meaning of each symbol in the formulas' `math`.
        dimensions: The main sizes in the sketch, from the solved bodies.
        up: The axis of a solid that is drawn upright.
        preview: The unsolved model, for `verifem show`.
        vet: Raises ValueError for a case that can be drawn, but not solved.
        strength: For a body's name: its modulus, its yield stress, and the key that states that. Needed only where
            `second_body` does not tell.
        own_tables: The further top-level tables that its case files may have.
        of_tables: Makes the real study from a whole case file and its folder, if it has `own_tables`.
        template: A whole case file for `verifem new`, in place of `example`.
        recipe: Makes this study in a worker process that cannot find it by name. It must be picklable.
        fingerprint: A digest of all that such a study was made from. Stored values are keyed by it.
        bodies: Each body's name and material, for the result.
        leaves_out: What the FE model does not cover, for the data sheets.
        deck_solver: Makes the solver whose meshes go into a CalculiX deck, if that is not `solver`.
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
    random_cases: Sequence[Domain] = ()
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
    leaves_out: str = ""
    deck_solver: Callable[[P], Solver] | None = None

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
