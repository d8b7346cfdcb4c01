"""The handbooks' and the standards' formulas for a crane wheel on its rail."""
