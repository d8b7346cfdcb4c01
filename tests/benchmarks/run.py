"""Time, peak memory and error, beside CalculiX on the same meshes. Needs an idle Linux machine.

python tests/benchmarks/run.py [PART ...] [--out FILE]      the parts are: commands, calculix, assembly, growth, sweep
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASES = HERE.parents[1] / "validation" / "cases"
VERIFEM = [sys.executable, "-m", "verifem"]
sys.path.insert(0, str(HERE.parent / "support"))

# One mesh of a case in a process of its own; prints the unknowns, and the seconds to mesh and to solve
ONE_MESH = """
import json, sys, time
from fem.body import solve
from fem.contact import solve_contact
from validation.loading import load_case
case = load_case(sys.argv[1])
solver = case.study.solver(case.parameters)
scale = float(sys.argv[2]) if "." in sys.argv[2] else case.study.scales(case.parameters)[int(sys.argv[2]) - 1]
level = solver(scale)
start = time.perf_counter()
solve_contact(level.contact.problem) if level.contact else solve(level.bodies[0].body)
seconds = time.perf_counter() - start
print(json.dumps({"unknowns": sum(d.body.unknowns for d in level.bodies), "seconds": seconds, **level.values}))
"""

# The stiffness matrix of a case's first body, both ways; prints the cells and the two times
ASSEMBLY = """
import json, sys, timeit
from fem.assembly import batched_stiffness, stiffness_by_form
from validation.loading import load_case
case = load_case(sys.argv[1])
body = case.study.solver(case.parameters)(float(sys.argv[2])).bodies[0].body
ways = lambda: stiffness_by_form(body.mesh, "solid", body.lame), lambda: batched_stiffness(body.mesh, body.lame)
print(json.dumps([len(body.mesh.cells), *(min(timeit.repeat(way, number=1, repeat=2)) for way in ways)]))
"""


def timed(*command, folder=None):
    """Seconds, peak megabytes and standard output."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        environment = {**os.environ, "OMP_NUM_THREADS": "2"}
        process = subprocess.Popen(
            list(map(str, command)), cwd=folder, env=environment, stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"failed: {command}")
        output.seek(0)
        return time.perf_counter() - start, usage.ru_maxrss / 1024, output.read()


def table(title, columns, rows):
    return "\n".join(
        [f"## {title}\n", *("| " + " | ".join(row) + " |" for row in (columns, ["---"] * len(columns), *rows)), ""]
    )


def step_shaft(load, folder):
    import parts

    def in_toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {in_toml(item)}" for key, item in value.items()) + "}"
        return "[" + ", ".join(map(in_toml, value)) + "]" if isinstance(value, list) else json.dumps(value)

    case = parts.step_shaft(parts.shoulder_step(folder / "shaft.step"), load)
    path = folder / f"step-shaft-{load}.toml"
    path.write_text("\n".join(f"{key} = {in_toml(value)}" for key, value in case.items()))
    return path


def plain_case(name, folder):
    """A bundled case at its default accuracy, without its follow-up solves. "-plane" drops its solid."""
    if name.startswith("gear-pair"):  # at 1 %, and with the bores left to the model range
        lines = (CASES / f"{name}.toml").read_text().splitlines()
        (folder / "pair.toml").write_text("\n".join(line for line in lines if "bore_diameter" not in line))
        return folder / "pair.toml"
    if name.startswith("part/step-shaft"):
        return step_shaft(name.rpartition("-")[2], folder)
    lines = (CASES / f"{name.removesuffix('-plane')}.toml").read_text().splitlines()
    if name.endswith("-plane"):
        lines = [line.replace('"solid"', '"strain"') for line in lines[: lines.index("[[check]]")]]
    path = folder / f"{name.replace('/', '-')}.toml"
    kept = [line for line in lines if not line.startswith(("accuracy", "solve_sized_wheels"))]
    path.write_text("\n".join(["accuracy = 0.01"] * name.endswith(("ball-on-flat", "flattened-sphere")) + kept))
    return path


def commands(folder):
    seconds, memory, _ = timed(*VERIFEM, "--help")
    rows = [["`--help`", f"{seconds:.2f}", f"{memory:.0f}", "", ""]]
    for name in (
        "gear-root/z025-plane",
        "gear-root/z025",
        "gear-pair/z20-40",
        "part/strip-with-hole",
        "part/shoulder-bending",
        "part/nafems-punch",
        "part/step-shaft-tension",
        "part/step-shaft-bending",
        "wheel-rail-line/paper",
        "wheel-rail-point/paper",
        "curved-contact/ball-on-flat",
        "curved-contact/flattened-sphere",
        "curved-contact/stiff-coating",
        "curved-contact/ball-in-groove",
        "roller/three-layers",
        "wheel-rail-profiles/cone-across-arcs",
    ):
        seconds, memory, output = timed(*VERIFEM, "run", plain_case(name, folder), "--json")
        found = json.loads(output)["fem"].values()
        widest = max(value["uncertainty"] / abs(value["value"]) for value in found if value["value"])
        rows.append(
            [
                f"`run` {name}",
                f"{seconds:.1f}",
                f"{memory:.0f}",
                str(max(len(v["levels"]) for v in found)),
                f"{100 * widest:.2f}",
            ]
        )
    seconds, memory, _ = timed(*VERIFEM, "validate", "--quick", "--out", folder / "quick")
    rows.append(["`validate --quick`", f"{seconds:.1f}", f"{memory:.0f}", "", ""])
    return table("Whole commands", ["Command", "Time [s]", "Memory [MB]", "Meshes", "Widest uncertainty [%]"], rows)


def calculix(folder):
    import calculix as ccx

    if ccx.CCX is None:
        return "CalculiX is not installed (Debian: calculix-ccx), so the comparison was left out.\n"
    rows = []
    for name, level, quantity in (
        ("gear-root/z025-plane", 3, "root_stress"),
        ("wheel-rail-line/paper", 1, "peak_pressure"),
        ("roller/one-layer", 1, "bore_stress"),
        ("wheel-rail-point/paper", 2, "peak_pressure"),
    ):
        case = plain_case(name, folder)
        limit = json.loads(timed(*VERIFEM, "run", case, "--json")[2])["fem"][quantity]["value"]
        _, memory, output = timed(sys.executable, "-c", ONE_MESH, case, level)
        ours, deck = json.loads(output), case.with_suffix(".inp")
        timed(*VERIFEM, "export", case, "--out", folder, "--level", level)
        their_seconds, their_memory, _ = timed(ccx.CCX, "-i", deck.stem, folder=folder)
        results, nodes = (
            ccx.read_results(deck),
            {"root_stress": "GEAR_ROOT", "bore_stress": "LAYER_1_BORE"}.get(quantity),
        )
        theirs = (
            max(abs(s).max() for s in ccx.principal_stresses(results, ccx.node_set(deck, nodes)))
            if nodes
            else ccx.peak_pressure(results)
        )
        rows.append(
            [
                f"{name}, {quantity}",
                f"{ours['unknowns']:,}",
                f"{ours['seconds']:.2f} / {their_seconds:.1f}",
                f"{their_seconds / ours['seconds']:.0f}",
                f"{memory:.0f} / {their_memory:.0f}",
                f"{100 * (ours[quantity] / limit - 1):+.2f} / {100 * (theirs / limit - 1):+.2f}",
            ]
        )
    columns = ["Case", "Unknowns", "Solve [s]", "Ratio", "Memory [MB]", "Error against the refined limit [%]"]
    return table("verifem / CalculiX on the same mesh", columns, rows)


def growth(folder):
    rows = []
    for name, scales in (("gear-root/z025-plane", (0.3, 0.165, 0.092)), ("wheel-rail-point/paper", (1.03, 0.63, 0.41))):
        for scale in scales:
            _, memory, output = timed(sys.executable, "-c", ONE_MESH, plain_case(name, folder), scale)
            ours = json.loads(output)
            rows.append([name, f"{ours['unknowns']:,}", f"{ours['seconds']:.2f}", f"{memory:.0f}"])
    return table("Growth to ten times the unknowns", ["Case", "Unknowns", "Solve [s]", "Memory [MB]"], rows)


def assembly(folder):
    rows = []
    for scale in (1.25, 0.7):
        cells, by_form, batched = json.loads(
            timed(sys.executable, "-c", ASSEMBLY, plain_case("wheel-rail-point/paper", folder), scale)[2]
        )
        rows.append([f"{cells:,}", f"{by_form:.2f}", f"{batched:.2f}", f"{by_form / batched:.0f}"])
    return table("Assembly of a solid", ["Cells", "Form [s]", "Batched kernel [s]", "Ratio"], rows)


def sweep(_):
    return "## Sweeps\n\n" + timed(sys.executable, HERE / "bench_sweep.py")[2]


def main():
    parts = {part.__name__: part for part in (commands, calculix, assembly, growth, sweep)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    models = [
        line.split(":")[1].strip()
        for line in Path("/proc/cpuinfo").read_text().splitlines()
        if line.startswith("model name")
    ]
    machine = (
        f"{os.cpu_count()} cores of {models[0] if models else platform.machine()}, Python {platform.python_version()}"
    )
    texts = [f"# Benchmarks\n\nWritten by `make bench` on {machine}. [The method](../docs/speed.md).\n"]
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts:
            texts.append(parts[name](Path(folder)))
            print(texts[-1], flush=True)
            if arguments.out:
                arguments.out.parent.mkdir(parents=True, exist_ok=True)
                arguments.out.write_text("\n".join(texts))


if __name__ == "__main__":
    main()
