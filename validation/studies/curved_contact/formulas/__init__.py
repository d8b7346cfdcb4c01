"""The formulas that are judged, with their sources and ranges."""

from validation.studies.curved_contact.formulas import coated, elastic, plastic

FORMULAS = [*elastic.FORMULAS, *coated.FORMULAS, *plastic.FORMULAS]
