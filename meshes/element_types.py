"""gmsh's numbers for the simplex of each dimension."""

LINEAR = {1: 1, 2: 2, 3: 4}
QUADRATIC = {1: 8, 2: 9, 3: 11}
QUADRATIC_NODES = {1: 3, 2: 6, 3: 10}
