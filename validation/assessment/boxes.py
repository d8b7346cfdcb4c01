"""The largest box on a grid that holds no forbidden cell and little risk, by a summed-area table."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats

Box = list[tuple[int, int]]
"""On each axis, its first cell and the one after its last."""
_FIRST_EDGES = {1: 1000, 2: 25, 3: 9}  # on each axis, by dimension; about 100,000 boxes are tried at first
_REACH = np.arange(-2, 3)  # steps by which each face may then move


def largest_box(weights: Floats, risks: Floats, forbidden: Floats, mean_risk: float) -> tuple[float, Box]:
    """Its weight, and the box. `risks` are weighted, and their sum may be `mean_risk` of the weight at most."""
    table = np.stack([weights, risks - mean_risk * weights, forbidden], axis=-1)
    for axis in range(weights.ndim):
        table = np.insert(table.cumsum(axis), 0, 0, axis)
    count = _FIRST_EDGES[weights.ndim]
    edges = [np.unique(np.linspace(0, cells, min(count, cells + 1)).round().astype(int)) for cells in weights.shape]
    weight, box = _best(table, [list(itertools.combinations(one, 2)) for one in edges])
    step = max(weights.shape) // count
    while weight and step:
        moves = [_moved(ends, step, cells) for ends, cells in zip(box, weights.shape, strict=True)]
        larger, moved = _best(table, moves)
        weight, box, step = larger, moved, step if larger > weight else step // 2
    return weight, box


def _moved(ends: tuple[int, int], step: int, cells: int) -> list[tuple[int, int]]:
    firsts, lasts = (np.unique((end + step * _REACH).clip(0, cells)) for end in ends)
    return [(first, last) for first in firsts for last in lasts if first < last]


def _best(table: Floats, spans: Sequence[Sequence[tuple[int, int]]]) -> tuple[float, Box]:
    """Among all boxes that have one of these spans on each axis."""
    for axis, choices in enumerate(spans):
        ends: NDArray[np.int_] = np.array(choices)
        table = table.take(ends[:, 1], axis) - table.take(ends[:, 0], axis)
    weights = np.where((table[..., 1] <= 1e-9) & (table[..., 2] < 0.5), table[..., 0], 0)
    chosen = np.unravel_index(weights.argmax(), weights.shape)
    return float(weights[chosen]), [choices[int(index)] for choices, index in zip(spans, chosen, strict=True)]
