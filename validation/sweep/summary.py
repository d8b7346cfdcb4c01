"""For each formula of a sweep: its extreme errors, its worst unsafe case, and a range in which it agrees."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats
from validation.sweep.columns import ABSENT, VERDICTS, Coordinate, Errors, Sample
from validation.sweep.fitted import SweptCase
from validation.sweep.records import AgreeingRange, CaseError, Summary
from validation.sweep.spool import Spool

Mask = NDArray[np.bool_]
_STARTS = 24


def summarise(sample: Sample, solved: Spool[SweptCase]) -> list[Summary]:
    indices, swept = solved.indices(), [coordinate.name for coordinate in sample.swept]
    return [_summary(found, sample, swept, lambda number: solved[indices[number]]) for found in sample.formulas]


def _summary(found: Errors, sample: Sample, swept: Sequence[str], case_at: Callable[[int], SweptCase]) -> Summary:
    def largest(score: Floats, among: Mask) -> CaseError | None:
        if not among.any():
            return None
        case = case_at(int(np.where(among, score, -np.inf).argmax()))
        result = case.result
        entry = next(e for e in result.formulas if (e.id, e.quantity) == (found.id, found.quantity.id))
        fem = result.reference(entry.quantity)
        assert entry.error is not None and fem is not None  # noqa: PT018 - a case is judged only with both
        return CaseError(
            name=result.name,
            parameters={**{name: result.parameters.get(name) for name in swept}, **case.position},
            error=entry.error,
            verdict=entry.verdict,
            in_range=entry.in_range,
            fem=fem.model_copy(update={"levels": []}),
            error_range=entry.error_range,
        )

    judged, unsafe = ~np.isnan(found.errors), (found.unsafety > 0) & (found.claim == "estimate")
    counts = {verdict: int((found.verdicts == code).sum()) for code, verdict in enumerate(VERDICTS)}
    return Summary(
        id=found.id,
        quantity=found.quantity.id,
        cases=int((found.verdicts != ABSENT).sum()),
        out_of_range=int((~found.in_range).sum()),
        verdicts={verdict: count for verdict, count in counts.items() if count and found.claim != "none"},
        claim=found.claim,
        lowest=largest(-found.ends[0], judged),
        highest=largest(found.ends[1], judged),
        worst_unsafe=largest(found.unsafety, unsafe),
        worst_unsafe_in_range=largest(found.unsafety, unsafe & found.in_range),
        agreeing_range=agreeing_range(sample.coordinates, found.verdicts == VERDICTS.index("agrees")),
    )


def agreeing_range(coordinates: Sequence[Coordinate], agrees: Mask) -> AgreeingRange | None:
    """The box with the most cases that a greedy search finds, in which every case agrees.

    The least and largest values of the agreeing cases would not do: cases between them may disagree.

    >>> teeth = Coordinate("teeth", "", np.array([12.0, 17, 25, 40, 60]))
    >>> agreeing_range([teeth], np.array([True, False, True, True, False])).limits
    {'teeth': [25.0, 40.0]}
    """
    placed = np.all([~np.isnan(coordinate.values) for coordinate in coordinates], axis=0)
    ranks = np.column_stack([np.unique(c.values, return_inverse=True)[1] for c in coordinates])
    worded = [bool(coordinate.words) for coordinate in coordinates]
    best, untried = np.zeros_like(agrees), agrees & placed
    random = np.random.default_rng(0)
    for _ in range(_STARTS):
        if not untried.any():
            break
        start = int(random.choice(np.flatnonzero(untried)))
        inside = _box_about(start, ranks, worded, agrees, placed)
        best = inside if inside.sum() > best.sum() else best
        untried[start] = False
        if len(coordinates) == 1:  # every start in a run of agreeing cases finds the same run
            untried &= ~inside
    if not best.any():
        return None
    limits = {coordinate.name: _limits(coordinate, best) for coordinate in coordinates}
    box = ranks[best]
    corners = box[((box == box.min(axis=0)) | (box == box.max(axis=0)) | worded).all(axis=1)]
    expected = math.prod(len(set(ends)) for ends in limits.values())
    return AgreeingRange(
        limits=limits, cases=int(best.sum()), corners_sampled=len(np.unique(corners, axis=0)) == expected
    )


def _box_about(start: int, ranks: NDArray[np.intp], worded: Sequence[bool], agrees: Mask, inside: Mask) -> Mask:
    """Cut off the nearest case that does not agree, on the axis that loses the fewest that do, until none is left."""
    distance = np.square((ranks - ranks[start]) / np.maximum(ranks.max(axis=0), 1)).sum(axis=1)
    while (blocking := inside & ~agrees).any():
        nearest = ranks[np.where(blocking, distance, np.inf).argmin()]
        cuts = [
            inside & (column != theirs if is_word else column < theirs if own < theirs else column > theirs)
            for column, own, theirs, is_word in zip(ranks.T, ranks[start], nearest, worded, strict=True)
            if own != theirs
        ]
        if not cuts:
            return np.zeros_like(agrees)
        inside = max(cuts, key=lambda cut: int((cut & agrees).sum()))
    return inside


def _limits(coordinate: Coordinate, inside: Mask) -> list[Any]:
    values = np.unique(coordinate.values[inside])
    return [coordinate.words[int(v)] for v in values] if coordinate.words else [float(values[0]), float(values[-1])]
