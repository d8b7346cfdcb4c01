"""The worker process that draws half of an assessment's figures. It needs seconds to import, so it starts early."""

from _verifem_workers.pool import WorkerPool

FIGURE_WORKERS = WorkerPool("validation.assessment.figures", "matplotlib.backends.backend_pdf", "fontTools.subset")
