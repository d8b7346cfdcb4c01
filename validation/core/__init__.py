"""What a study is, and what every study shares: results, refinement, verdicts, units and digits."""
