"""The model with large displacement, which joins a part's model range where it matters."""

from fem.errors import SolveError
from fem.parts.custom.adaptive_refinement import AdaptedMesh
from fem.parts.custom.nonlinearity import changes, is_surely_linear
from validation.core.levels import Idealisation, Level, Solver

_NAME = "large displacement"


def large_displacement(adapted: AdaptedMesh, scale: float) -> list[Idealisation]:
    """It is solved on the adapted mesh, which has this scale."""
    is_costly = adapted.last.setup.part.dimension == 3 and adapted.first is not adapted.last
    if is_costly and adapted.first and is_surely_linear(adapted.first, adapted.trackers):
        return []
    try:
        found = changes(adapted.last, adapted.trackers)
    except SolveError as error:
        failure = error

        def unsolved() -> Solver:
            raise failure

        return [Idealisation(_NAME, "", unsolved, scales=[scale])]
    if not found:
        return []
    linear, large = (Level({name: pair[which] for name, pair in found.items()}, []) for which in (0, 1))
    effects = "; ".join(f"{name} from {before:.3g} to {after:.3g}" for name, (before, after) in found.items())
    warning = (
        "The displacements or strains are not small, and the FE values are those of a linear model. On a coarse mesh, "
        f"{_NAME} changes {effects}. The model range includes that, so a verdict is given only if it holds for both."
    )
    part, key = adapted.last.setup.part, ""
    if not (part.contact_pairs or part.is_twisted or part.is_bent or part.limits):
        key = "large_displacement = true"
        warning += f" To judge a formula against the nonlinear model, write {key}."
    return [Idealisation(_NAME, key, lambda: lambda _: large, lambda: lambda _: linear, [scale], warning=warning)]
