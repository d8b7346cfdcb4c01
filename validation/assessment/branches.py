"""Finds the cases in which a user's expression takes a branch so narrow that the even sample missed it."""

import ast
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from validation.assessment.candidates import Candidates
from validation.assessment.population import Member, derived_parameters
from validation.core.parameters import Parameters
from validation.inputs.case import CaseFile
from validation.inputs.expressions import Expression
from validation.inputs.user_formulas import UserFormula

_MOST_BRANCHES = 24
_LOOKED_AT = 256  # cases; a branch that none of them takes is narrow
_STEPS = np.geomspace(0.2, 1e-9, 40)  # of the climb, in sides of the unit cube
_TRIES = 12  # at each step

Reader = Callable[[Parameters], Mapping[str, Any]]


def add_narrow_branches(
    candidates: Candidates, file: CaseFile, members: Sequence[Member], rng: np.random.Generator
) -> None:
    """A branch's slack is positive where it is taken. From the nearest case, the slack is climbed to its top."""
    found = ((slack, read) for expression, read in _expressions(file) for slack in _slacks(expression))
    narrow = (pair for pair in found if _highest(*pair, members[:_LOOKED_AT], enough=0)[0] <= 0)
    for slack, read in itertools.islice(narrow, _MOST_BRANCHES):
        height, best = _highest(slack, read, members[:_LOOKED_AT])
        for step in _STEPS:
            points = (best.point + step * rng.standard_normal((_TRIES, len(best.point)))).clip(0, 1).tolist()
            near = [candidates.population.member(point, candidates.population.changes_at(point)) for point in points]
            height, best = _highest(slack, read, [best, *(one for one in near if isinstance(one, Member))])
        if height >= 0:
            candidates.add([best])


def _with_coefficients(formula: UserFormula, parameters: Parameters) -> dict[str, Any]:
    return {**formula.inputs(parameters), **formula.start}


def _expressions(file: CaseFile) -> Iterator[tuple[Expression, Reader]]:
    for formula in file.formulas:
        if formula.expression is not None:
            yield formula.expression, partial(_with_coefficients, formula)
    yield from ((expression, vars) for expression in derived_parameters(file.study.parameters).values())


def _highest(
    slack: Sequence[Expression], read: Reader, members: Sequence[Member], enough: float = np.inf
) -> tuple[float, Member]:
    best = -np.inf, members[0]
    for member in members:
        try:
            values = read(member.parameters)
            best = max(best, (min(margin(values) for margin in slack), member), key=lambda pair: pair[0])
        except (ValueError, ArithmeticError):
            continue
        if best[0] > enough:
            break
    return best


def _slacks(expression: Expression) -> Iterator[list[Expression]]:
    """For each branch, the margins that must all be positive."""
    for margins in _branches(expression.tree, ()):
        try:
            yield [Expression(margin, expression.names) for margin in margins]
        except ValueError:  # written out, it is longer than an expression may be
            continue


def _branches(node: ast.AST, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """A choice, each argument of min and max, and the top of a bell curve."""
    match node:
        case ast.IfExp(test=ast.Compare(left=left, ops=signs, comparators=others), body=body, orelse=otherwise):
            pairs = zip(signs, itertools.pairwise([left, *others]), strict=True)
            margins = [_margin(*(pair if isinstance(sign, ast.Gt | ast.GtE) else pair[::-1])) for sign, pair in pairs]
            for part, taken in ((body, margins), (otherwise, [f"max(-1e300, -{', -'.join(margins)})"])):
                yield (*path, *taken)
                yield from _branches(part, (*path, *taken))
            return
        case ast.Call(func=ast.Name(id="min" | "max" as extreme), args=arguments):
            for winner in arguments:
                rivals = [(winner, other) for other in arguments if other is not winner]
                yield (*path, *(_margin(*(pair if extreme == "max" else pair[::-1])) for pair in rivals))
        case ast.Call(func=ast.Name(id="exp"), args=[exponent]):
            yield (*path, _margin(exponent, ast.Constant(-1.0)))
    for child in ast.iter_child_nodes(node):
        yield from _branches(child, path)


def _margin(larger: ast.expr, smaller: ast.expr) -> str:
    return f"(({ast.unparse(larger)}) - ({ast.unparse(smaller)}))"
