"""What users write: case files, tables of cases, and their own formulas."""
