"""The worker processes in which gmsh runs. A command starts one before it imports numpy, so this module is light."""

from _verifem_workers.pool import WorkerPool

GMSH_WORKERS = WorkerPool("meshes.section", "meshes.traced", "gmsh")
