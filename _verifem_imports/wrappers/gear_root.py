"""The solves of a gear's root, which are now in `fem.parts.gear_root`."""

from validation.studies.gear_root.model import _solver_on_meshes, preview

solver_on_meshes, unsolved = _solver_on_meshes, preview
