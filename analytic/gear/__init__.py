"""A spur tooth's shape, its load, and its root stress by the paper and by the standards."""
