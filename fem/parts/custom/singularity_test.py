"""The numerical test of a possible singularity: does a value keep growing as the mesh closes in on it?"""

from dataclasses import dataclass, field

import numpy as np

from meshes.mesh import Floats, place_in_words

CLOSER = 6.0
"""How much finer the mesh at the place gets in each step of the adaptive refinement."""
CLOSINGS = 2
_GROWTH = 0.015  # in each closing, of a value that is unbounded; so a corner of 185° is found
_STEADY = 0.5  # of the first growth, which the second must reach


@dataclass(eq=False)
class SingularityTest:
    """A place, the element `size` wanted there next, and the `values` so far with their element `sizes`."""

    kind: str
    point: Floats
    size: float
    values: list[float] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)

    @property
    def grows(self) -> bool:
        """A contact's own zones may refine faster than planned. A logarithmic growth would then seem to die away."""
        closings = np.maximum(-np.diff(np.log(self.sizes)) / np.log(CLOSER), 1)
        first, second = (np.diff(self.values) / closings)[-CLOSINGS:]
        return bool(self.values[-1] > 0 and min(first, second) > _GROWTH * self.values[-1] and second > _STEADY * first)

    def __str__(self) -> str:
        return f"{self.kind}, at {place_in_words(self.point)}"
