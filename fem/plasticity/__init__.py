"""Von Mises plasticity with linear isotropic hardening, at small strain, in plane strain and axisymmetry."""

from fem.plasticity.field import Yielded
from fem.plasticity.path import LoadPath

__all__ = ["LoadPath", "Yielded"]
