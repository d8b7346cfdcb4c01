"""What the layers of `make lint` do not hold."""

from graphlib import TopologicalSorter

import grimp

PACKAGES = "verifem", "validation", "fem", "meshes", "analytic", "_verifem_workers", "_verifem_imports"


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions count too. The sorter raises CycleError, which names the circle."""
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules) > 400
