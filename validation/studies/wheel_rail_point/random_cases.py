"""Random cases over the ranges that engineers use."""

from validation.core.study import CaseFamily
from validation.studies._wheel.random_cases import point_contact

FAMILIES = [CaseFamily("wheel in point contact", point_contact, solid=True)]
