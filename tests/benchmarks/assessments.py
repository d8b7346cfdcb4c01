"""Assesses four domains, and then tests each rule and each 95 % factor on fresh random cases. Prints Markdown.

The fresh cases are independent draws, which no assessment saw. `--out DIR` keeps the solves, so that a rerun resumes.
"""

import argparse
import csv
import sys
import tempfile
import tomllib
from itertools import islice
from pathlib import Path

import numpy as np

import validation
import verifem
from validation.assessment.population import Member, Population
from validation.assessment.settings import load_domain
from validation.assessment.sheet import population_in_words
from validation.assessment.wording import limits_in_words
from validation.core.grid import Grid
from validation.report.formats import as_markdown, markdown_text

SHOULDER = tomllib.loads((Path(validation.__file__).parent / "cases" / "part" / "shoulder-tension.toml").read_text())


def span(low, high, scale="linear"):
    return {"from": low, "to": high, "scale": scale}


CASES = {
    "shoulder": {key: table for key, table in SHOULDER.items() if key not in ("sweep", "map", "check")}
    | {"domain": {"q": span(1.02, 3, "log"), "rho": span(0.02, 0.3, "log")}},
    "pin": {
        "study": "pin-bushing",
        "band": 0.1,
        "formula": [{"id": "cosine", "quantity": "peak_pressure", "expression": "2 * line_load / (pi * pin_radius)"}],
        "domain": {
            "pin_radius": span(10, 50),
            "radial_clearance": span(0.002, 0.2, "log"),
            "line_load": span(100, 5000, "log"),
            "groups": {"clearance_number": "youngs_modulus * radial_clearance / line_load"},
        },
    },
    "wheel": {
        "study": "wheel-rail-line",
        "band": 0.02,
        "idealisations": False,
        "parameters": {"contact_width": 120, "poisson_ratio": 0.4, "youngs_modulus_2": 210_000, "poisson_ratio_2": 0.3},
        "domain": {
            "wheel_radius": span(25, 100),
            "force": span(3e3, 1e6, "log"),
            "youngs_modulus": span(2000, 8000, "log"),
            "groups": {"patch_over_radius": "hertz_half_width / wheel_radius"},
        },
    },
    "gear": {
        "study": "gear-root",
        "idealisations": False,
        "parameters": {"module": 4, "face_width": 40, "tangential_force": 5000},
        "domain": {
            "teeth": span(14, 120, "log"),
            "profile_shift": span(-0.2, 0.5),
            "pressure_angle": span(17.5, 22.5),
            "tool_tip_radius": span(0.12, 0.28),
            "dedendum": span(1.15, 1.35),
        },
    },
}
TESTED = {  # chosen before any fresh case was solved
    "shoulder": [("tipton", "shoulder_tension"), ("din743", "shoulder_tension")],
    "pin": [("cosine", "peak_pressure"), ("hertz", "peak_pressure")],
    "wheel": [("hertz", "peak_pressure")],
    "gear": [("iso6336_b", "root_stress"), ("broken_sections", "root_stress")],
}
FRESH, FRESH_SEED = 100, 12345
MOST_DRAWS = 20_000


def fresh_members(population, seed):
    rng = np.random.default_rng([FRESH_SEED, seed])
    for _ in range(MOST_DRAWS):
        point = rng.random(population.dimensions).tolist()
        if isinstance(member := population.member(point, population.changes_at(point)), Member):
            yield member


def is_inside(rule, population, parameters):
    groups = population.groups

    def value(name):
        return groups.value(groups.expression(name), parameters)

    return all(low <= value(name) <= high for name, (low, high) in rule.limits.items())


def solved(name, members, out):
    """Each member's comparisons, by formula and quantity."""
    case = {key: table for key, table in CASES[name].items() if key != "domain"}
    table = out / "fresh.csv"
    with table.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(members[0].changes))
        writer.writeheader()
        writer.writerows(member.changes for member in members)
    sweep = verifem.run_sweep(case, table=table, out=out / "fresh", pictures=False)
    assert not sweep.failures, sweep.failures
    return [{(entry.id, entry.quantity): entry for entry in result.formulas} for result in sweep.results]


def measure(name, result, out):
    population = Population(load_domain(CASES[name]))
    members = list(islice(fresh_members(population, 0), FRESH))
    anywhere = solved(name, members, out)
    for key in TESTED[name]:
        found = next(one for one in result.assessments if (one.id, one.quantity) == key)
        entries = [case[key] for case in anywhere]
        in_range = [entry for entry in entries if entry.in_range]
        safe = sum(found.factor_95 * (1 + entry.error_range[0]) >= 1 for entry in in_range)
        formula = result.results[0].formula_name(found.id)
        extremes = [f"{100 * case.error:+.1f}" for case in (found.lowest, found.highest)]
        statistics = [f"{number:.3f}" for number in (found.mean, found.cov, found.factor_95)]
        summary = [name, formula, str(len(result.results)), *extremes, str(found.cases), *statistics]
        summary.append(f"{safe} of {len(in_range)}")
        if found.rule is None:
            agreeing = sum(entry.verdict == "agrees" for entry in entries)
            yield summary, [name, formula, "none", "", "", f"0 of {agreeing}"]
            continue
        within = (one for one in fresh_members(population, 1) if is_inside(found.rule, population, one.parameters))
        inside = [case[key].verdict == "agrees" for case in solved(name, list(islice(within, FRESH)), out)]
        agreeing = [one for one, entry in zip(members, entries, strict=True) if entry.verdict == "agrees"]
        covered = sum(is_inside(found.rule, population, one.parameters) for one in agreeing)
        limits = limits_in_words(found.rule, lambda _: "")
        limits += "".join(f", with {group} = {text}" for group, text in found.rule.groups.items())
        counts = f"{100 * found.rule.share:.0f}", f"{sum(inside)} of {len(inside)}", f"{covered} of {len(agreeing)}"
        yield summary, [name, formula, limits, *counts]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        folder = parser.parse_args().out or Path(scratch)
        results = {name: verifem.assess(case, out=folder / name, pictures=False) for name, case in CASES.items()}
        rows = [pair for name, result in results.items() for pair in measure(name, result, folder / name)]
    summaries, rules = zip(*rows, strict=True)
    columns = ["Domain", "Formula", "Solves", "Lowest error [%]", "Highest error [%]", "Drawn cases in range"]
    columns += ["Mean θ", "CoV", "Factor 95", "Fresh cases in range that the factor makes safe"]
    of_rules = ["Domain", "Formula", "Rule", "Share of the domain [%]", "Fresh cases inside it that agree"]
    of_rules.append("Agreeing fresh cases that it covers")
    print("# Assessments against fresh cases\n")
    print(
        f"Each domain was assessed with the default budget. Then {FRESH} fresh cases were drawn from the whole domain, "
        f"and {FRESH} more from inside each rule. `make evidence` repeats this.\n"
    )
    for name, result in results.items():
        first_result = result.results[0]
        models = "" if first_result.idealisations else ", one model of each part"
        said = f"study {first_result.study}, band {100 * first_result.band:g} %{models}."
        print(f"- **{name}**: {said} {markdown_text(population_in_words(result.domain))}")
    print()
    print(as_markdown(Grid(columns, summaries, "Statistics and worst cases")))
    print(as_markdown(Grid(of_rules, rules, "Rules")), end="")


if __name__ == "__main__":
    sys.exit(main())
