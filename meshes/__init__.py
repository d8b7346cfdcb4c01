"""Geometry to gmsh to a quadratic mesh with named boundaries."""

from _verifem_imports.released import keep_released_paths

keep_released_paths(__name__)
