import itertools
import re

import numpy as np
import pytest
from parts import bundled

import verifem
from validation.assessment.population import Member, Population
from validation.assessment.settings import load_domain
from validation.studies import all_studies, study_names

PIN = {"study": "pin-bushing", "parameters": {"pin_radius": 25, "line_load": 100}}
CLEARANCE = {"radial_clearance": {"from": 0.01, "to": 0.1}}
GEAR = {"study": "gear-root", "parameters": {"module": 4, "face_width": 40, "tangential_force": 5000, "teeth": 12}}


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (PIN, "domain: is missing"),
        (PIN | {"domain": {"samples": 8}}, "names no parameter"),
        (PIN | {"domain": "unusual"}, "no domain called 'unusual'"),
        (PIN | {"domain": {"radial_clearence": [1, 2]}}, "did you mean 'radial_clearance'"),
        (PIN | {"domain": {"radial_clearance": [0.1]}}, "only one case"),
        (PIN | {"domain": CLEARANCE | {"samples": 0}}, "samples: must be"),
        (PIN | {"domain": CLEARANCE | {"where": ["radial_clearance > 1"]}}, "is empty.*radial_clearance > 1"),
        (PIN | {"domain": CLEARANCE | {"where": ["radial_clearance + 1"]}}, "where: .* is no condition"),
        (PIN | {"domain": CLEARANCE | {"where": ["__import__('os')"]}}, "where: unknown function"),
        (PIN | {"domain": CLEARANCE | {"groups": {"gap": "clearance / 2"}}}, "groups: gap: unknown name"),
        (PIN | {"domain": CLEARANCE | {"groups": {"pin_radius": "2"}}}, "already a parameter"),
        (PIN | {"domain": CLEARANCE | {"labels": {"gap": "g"}}}, "labels: unknown parameter or group 'gap'"),
        (PIN | {"domain": CLEARANCE | {"plot": {"over": "nominal"}}}, "plot: over: unknown name"),
        (PIN | {"domain": {"pin_radius": {"from": 1, "to": 2}}}, "radial_clearance: is missing"),
        (
            GEAR | {"domain": {"profile_shift": {"from": 0.6, "to": 2}}},
            r"refuses \d+ % .* first refusal is profile_shift",
        ),
        (GEAR | {"domain": {"module": {"from": -2, "to": -1}}}, "refuses all of its cases"),
        (bundled("strip-with-hole") | {"domain": {"hoel": [5, 50]}}, "hoel: nothing .* did you mean 'hole'"),
        ("gear-rot", "did you mean 'gear-root'"),
    ],
)
def test_a_bad_domain_is_refused_with_its_cause_before_any_solve(case, cause, tmp_path):
    with pytest.raises(verifem.InputError, match=cause):
        verifem.assess(case, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_command_exits_with_2_on_an_empty_domain(command, tmp_path):
    done = command(
        tmp_path, "assess", 'study = "beam"\n[domain]\nlength = [9, 10]\ndepth = [1]\nwhere = ["length < 1"]\n'
    )
    assert (done.returncode, bool(re.search("error: case.toml: domain: is empty", done.stderr))) == (2, True)


@pytest.mark.parametrize("study", study_names())
def test_each_study_has_a_usual_domain(study):
    population = Population(load_domain(study))
    found = [
        population.member(point, population.changes_at(point)) for point in itertools.islice(population.points(), 8)
    ]
    assert len({repr(one.changes) for one in found if isinstance(one, Member)}) >= 6


@pytest.mark.parametrize("study", [study for study in all_studies() if not study.own_tables], ids=lambda one: one.name)
def test_each_bundled_group_varies_in_some_domain_and_the_cubes_corners_can_be_drawn(study):
    values = {}
    for domain in study.random_cases:
        population = Population(load_domain({"study": study.name, "domain": domain.name}))
        corners = [[end] * population.dimensions for end in (0.0, 1.0)]
        for point in [*corners, *itertools.islice(population.points(), 8)]:
            if isinstance(member := population.member(point, population.changes_at(point)), Member):
                for name, group in population.groups.expressions.items():
                    values.setdefault(name, []).append(population.groups.value(group, member.parameters))
    assert values
    assert [
        name for name, found in values.items() if not np.ptp([one for one in found if one is not None] or [0])
    ] == []
