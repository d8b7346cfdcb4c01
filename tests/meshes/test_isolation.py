"""gmsh and CHOLMOD keep global state, which is the user's too; and gmsh can kill its process."""

import os
import signal
import subprocess
import sys

import gmsh
import numpy as np
import pytest
from cvxopt import cholmod
from running import one_mesh

from fem.linear import nested_dissection
from meshes.mesh import MeshError
from meshes.outline import ring_sector
from meshes.section import mesh_section
from meshes.session import generate
from meshes.sizing import Sizing

PIN = {"pin_radius": 25, "radial_clearance": 0.02, "line_load": 1000}


def ring():
    return mesh_section(ring_sector(1, 2, 1), Sizing(0.2))


def test_a_users_open_gmsh_neither_changes_our_mesh_nor_loses_its_model():
    alone = ring()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeFactor", 5)
        assert np.array_equal(ring().points, alone.points)
        assert (gmsh.model.getCurrent(), gmsh.model.getEntities(3)) == ("theirs", [(3, 1)])
        assert gmsh.option.getNumber("Mesh.MeshSizeFactor") == 5
    finally:
        gmsh.finalize()


def test_a_crash_in_the_mesher_is_an_error_and_the_next_mesh_works():
    with pytest.raises(MeshError, match="crashed"):
        generate(lambda *_: os.kill(os.getpid(), signal.SIGKILL), Sizing(1), (1, 1))
    assert len(ring().cells) > 10


def test_a_users_cholmod_options_neither_change_our_answer_nor_are_lost(monkeypatch):
    alone = one_mesh("pin-bushing", 1.5, **PIN).values
    theirs = {"supernodal": 0, "nmethods": 2, "postorder": False}
    monkeypatch.setattr(cholmod, "options", dict(theirs))
    assert one_mesh("pin-bushing", 1.5, **PIN).values == pytest.approx(alone, rel=1e-9)
    assert cholmod.options == theirs


def test_without_pymetis_the_answer_is_the_same(monkeypatch):
    alone = one_mesh("pin-bushing", 1.5, **PIN).values
    monkeypatch.setitem(sys.modules, "pymetis", None)
    assert sorted(nested_dissection(ring().cells)) == list(range(len(ring().points)))
    assert one_mesh("pin-bushing", 1.5, **PIN).values == pytest.approx(alone, rel=1e-6)


def test_a_dead_child_does_not_kill_a_user_who_has_gmsh_open():
    program = (
        "import gmsh, time; from _verifem_workers.process import Worker, WorkerCrashError\n"
        "gmsh.initialize(interruptible=False); child = Worker(); child.kill(); time.sleep(0.5)\n"
        "try: child.call(abs, -1)\n"
        "except WorkerCrashError: print('told')"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "told\n"
