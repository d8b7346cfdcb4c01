"""Von Mises plasticity with linear isotropic hardening, at small strain, in plane strain and axisymmetry."""

from fem.plasticity.field import Yielded
from fem.plasticity.path import JUST_TOUCHING, LoadPath, Stage
from fem.plasticity.yielding import can_yield

__all__ = ["JUST_TOUCHING", "LoadPath", "Stage", "Yielded", "can_yield"]
