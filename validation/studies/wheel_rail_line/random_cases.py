"""Random cases over the ranges that engineers use."""

from validation.core.study import CaseFamily
from validation.studies._wheel.random_cases import line_contact

FAMILIES = [CaseFamily("wheel in line contact", line_contact)]
