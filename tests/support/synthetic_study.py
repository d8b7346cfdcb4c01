"""A plugin whose "FE" value is a closed form, so that every statistic, worst case and rule is known exactly."""

import math
from statistics import NormalDist

from pydantic import model_validator

from validation.core.levels import Level, halving_scales
from validation.core.parameters import Parameters, number, option
from validation.core.random_draws import between, one_of, spread
from validation.core.study import Domain, Formula, Limit, Prediction, Quantity, Study

BIAS, SCATTER = 1.1, 0.05


class Beam(Parameters):
    length: float = number("mm", "length")
    depth: float = number("mm", "depth")
    luck: float = number("", "the fractile of the scattered formula's model factor", 0.5, lt=1)
    end: str = option("how it is held", "free")

    @model_validator(mode="after")
    def _is_a_beam(self):
        if self.depth > self.length:
            raise ValueError("depth: is more than the length")
        return self


def slender(beam):
    return 1000 * beam.length / beam.depth**2


def exact(beam):
    return slender(beam) * (1 + beam.depth / beam.length)


def solver(beam):
    if beam.end == "unsolvable":
        raise RuntimeError("no mesh")
    return lambda scale: Level(dict.fromkeys(["stress", "capacity"], exact(beam) * (1 + 1e-4 * scale**2)), [])


def formula(name, value, quantities=("stress",), **more):
    def predict(beam):
        return Prediction(dict.fromkeys(quantities, value(beam)))

    return Formula(name, name, quantities, predict, name, "made up", "derived", **more)


def scattered(beam):
    return exact(beam) / (BIAS * math.exp(SCATTER * NormalDist().inv_cdf(beam.luck)))


def usual(rng):
    length = spread(rng, 10, 100)
    return {"length": length, "depth": length * between(rng, 0.01, 0.2), "end": one_of(rng, ["free", "held"])}


STUDY = Study(
    name="beam",
    title="Beam",
    problem="A beam.",
    parameters=Beam,
    example={"length": 100, "depth": 10},
    quantities=[Quantity("stress", "stress", "MPa", "high"), Quantity("capacity", "capacity", "N", "low")],
    formulas=[
        formula("slender", slender),
        formula("limited", slender, limits=[Limit("slender", lambda beam, _: beam.depth <= beam.length / 40)]),
        formula("scattered", scattered, ("stress", "capacity")),
        formula(
            "nominal",
            lambda beam: slender(beam) / 2,
            ("stress", "capacity"),
            ratings=["stress"],
            unclaimed=["capacity"],
        ),
    ],
    model=lambda _: "A closed form.",
    solver=solver,
    scales=lambda beam: [] if beam.end == "weak" and beam.depth > beam.length / 8 else halving_scales(1, 7),
    figures=lambda *_: [],
    quick=[],
    random_cases=[Domain("ordinary beams", usual, groups={"stoutness": "depth / length"})],
)
