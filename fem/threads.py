"""Keeps the libraries of dense algebra to one thread."""

import cvxopt.cholmod  # noqa: F401 - each library must be loaded before its threads can be limited
import scipy.linalg  # noqa: F401
from threadpoolctl import ThreadpoolController

one_thread = ThreadpoolController().wrap(limits=1, user_api="blas")
"""For work on matrices that are too small to gain from threads, which slow them tenfold when the machine is busy."""
