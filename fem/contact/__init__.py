"""The one contact solver: any number of linear bodies, in the plane, in axisymmetry or in 3-D.

Displacements are quadratic and tractions linear, coupled by mortar integrals. Each body is factored once; the small
complementarity problem for the tractions is solved with no penalty stiffness.
"""

from fem.contact.problem import ContactProblem, Face, Friction, Interface, RigidBodyMotion
from fem.contact.solver import Contact, ContactSolution, ContactSolver, solve_contact

__all__ = [
    "Contact",
    "ContactProblem",
    "ContactSolution",
    "ContactSolver",
    "Face",
    "Friction",
    "Interface",
    "RigidBodyMotion",
    "solve_contact",
]
