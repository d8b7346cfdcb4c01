"""The worker process that draws some of a case's pictures, while the main process draws the others."""

from _verifem_workers.pool import WorkerPool

PICTURE_WORKERS = WorkerPool(
    "validation.report.flat_scenes", "validation.report.sketches", "matplotlib.backends.backend_pdf", "fontTools.subset"
)
