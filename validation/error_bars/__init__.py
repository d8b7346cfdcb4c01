"""Do the error bars hold? Seeded random problems with exact answers, run through the ordinary refinement."""
