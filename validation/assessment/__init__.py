"""A formula judged over a whole domain of parts: its statistics, its worst cases, and a rule for where it agrees."""
