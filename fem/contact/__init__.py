"""The one contact solver: any number of linear bodies, in the plane, in axisymmetry or in space.

Displacements are quadratic and tractions linear, coupled by mortar integrals. Each body is factored once; the small
complementarity problem for the tractions is solved with no penalty stiffness.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fem.contact.problem import Carriage, ContactProblem, Face, Friction, Interface

if TYPE_CHECKING:
    from fem.contact.solver import Contact, ContactSolution, ContactSolver, solve_contact

__all__ = [
    "Carriage",
    "Contact",
    "ContactProblem",
    "ContactSolution",
    "ContactSolver",
    "Face",
    "Friction",
    "Interface",
    "solve_contact",
]

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these

    def __getattr__(name: str) -> Any:
        """The solver loads on first use, since a body that touches nothing needs none of the SciPy that it imports."""
        known = {} if name.startswith("_") else vars(import_module(f"{__name__}.solver"))
        if name in __all__:
            return known[name]
        if name in globals():  # a module that the solver has just imported
            return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
