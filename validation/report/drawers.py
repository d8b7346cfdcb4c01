"""The child that draws some of a case's pictures, while its parent draws the others."""

from meshes.helpers import Helpers

DRAWERS = Helpers(
    "validation.report.flat_scenes", "validation.report.sketches", "matplotlib.backends.backend_pdf", "fontTools.subset"
)
