"""Linear elasticity, contact and stress recovery, with one model for each machine part."""

from _verifem_imports.released import keep_released_paths

keep_released_paths(__name__)
