"""A mesh that cannot reach the accuracy is put off. The values are 100 + a h², so their limit is known."""

import pytest

from fem.errors import SizeLimitError
from validation.core.levels import Level, MeshThenSolve
from validation.core.refinement import refine
from validation.core.study import Quantity

SCALES = [1.0, 0.8, 0.64, 0.5, 0.4, 0.3]


def refined(slope, may_skip=True, too_fine=0):
    """The outcome, and the scales in the order in which they were solved."""
    solved = []

    def solve(_, scale):
        if scale <= too_fine:
            raise SizeLimitError("too large")
        solved.append(scale)
        return Level({"length": 100 + slope * scale**2, "scale": scale}, [])

    solver = MeshThenSolve(lambda _: None, lambda: solve, may_skip=may_skip)
    return refine(solver, SCALES, [Quantity("length", "a length", "mm")], 0.005), solved


def test_the_fourth_mesh_is_solved_if_it_may_be_enough():
    assert refined(1)[1] == SCALES[:4]


def test_a_fourth_mesh_that_cannot_be_enough_is_skipped():
    assert refined(1.4, may_skip=False)[1] == SCALES[:5]
    outcome, solved = refined(1.4)
    assert solved == [1.0, 0.8, 0.64, 0.4]
    assert (outcome.values["length"].value, outcome.values["length"].status) == (pytest.approx(100), "converged")


def test_it_is_solved_after_all_and_the_result_is_then_that_of_all_five():
    (outcome, solved), (in_order, _) = refined(1.7), refined(1.7, may_skip=False)
    assert solved == [1.0, 0.8, 0.64, 0.4, 0.5]
    assert outcome.values == in_order.values
    assert outcome.finest.values["scale"] == 0.4


def test_it_stands_in_for_a_fifth_mesh_that_is_too_large():
    outcome, solved = refined(1.4, too_fine=0.4)
    assert solved == SCALES[:4]
    assert outcome.values["length"].status == "unconverged"
    assert "stopped early" in outcome.warnings[0]
