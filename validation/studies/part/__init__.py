"""A user's own part, which the case file describes. Each such file makes a study of its own from this one."""

from dataclasses import replace

from validation.studies.part.definition import study_of_file
from validation.studies.part.general import GENERAL

STUDY = replace(GENERAL, of_tables=study_of_file)
