"""Runs CalculiX on an exported deck and reads its results. Shared by the tests and the benchmarks."""

import os
import shutil
import subprocess

import numpy as np

CCX = shutil.which("ccx")


def run_calculix(deck, threads=1):
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
    done = subprocess.run([CCX, "-i", deck.stem], cwd=deck.parent, env=environment, capture_output=True, text=True)
    if done.returncode or "Job finished" not in done.stdout or "*ERROR" in done.stdout:
        raise RuntimeError(done.stdout[-2000:])
    return read_results(deck)


def read_results(deck):
    """The last block of each kind in the .frd file, as {kind: {node: values}}."""
    blocks, block = {}, None
    for line in deck.with_suffix(".frd").read_text().splitlines():
        if line.startswith(" -4"):
            block = blocks[line.split()[1]] = {}
        elif line.startswith(" -3"):
            block = None
        elif line.startswith(" -1") and block is not None:
            block[int(line[3:13])] = [float(line[start : start + 12]) for start in range(13, len(line) - 11, 12)]
    return blocks


def node_set(deck, name):
    rows = deck.read_text().split(f"*NSET, NSET={name}\n")[1].split("*")[0]
    return [int(number) for number in rows.replace(",", " ").split()]


def node_places(deck, body=0):
    rows = deck.read_text().split("*NODE, NSET=")[body + 1].split("*")[0].splitlines()[1:]
    return {int(number): np.array(place, dtype=float) for number, *place in (row.split(",") for row in rows)}


def principal_stresses(results, nodes):
    """The two in the plane, smaller first."""
    xx, yy, _, xy, *_ = np.array([results["STRESS"][node] for node in nodes]).T
    radius = np.hypot((xx - yy) / 2, xy)
    return (xx + yy) / 2 - radius, (xx + yy) / 2 + radius


def largest_principal(results, nodes):
    """In space."""
    stress = np.array([results["STRESS"][node] for node in nodes])
    return np.linalg.eigvalsh(stress[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]].reshape(-1, 3, 3)).max()


def peak_pressure(results):
    return max(values[3] for values in results["CONTACT"].values())


def contact_forces(deck):
    """The size of each contact pair's total force, at the end."""
    found = {}
    for block in deck.with_suffix(".dat").read_text().split("statistics for slave set")[1:]:
        force = block.split("origin (mx,my,mz)")[1].split()[:3]
        found[block.split(",")[0]] = np.linalg.norm(np.array(force, dtype=float))
    return list(found.values())
