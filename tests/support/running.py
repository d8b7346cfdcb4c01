"""Short ways to run a case in a test."""

import validation
from validation.loading import load_case


def run(study, accuracy=0.005, fem=True, idealisations=False, **parameters):
    case = {"study": study, "accuracy": accuracy, "idealisations": idealisations, "parameters": parameters}
    return validation.run(case, fem=fem)


def one_mesh(study, scale, **parameters):
    case = load_case({"study": study, "parameters": parameters})
    return case.study.solver(case.parameters)(scale)


def entry(result, formula, quantity=None):
    return next(e for e in result.formulas if e.id == formula and quantity in (None, e.quantity))
