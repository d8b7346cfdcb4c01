"""The one seam to a direct solver: CHOLMOD's supernodal Cholesky factorisation, as cvxopt ships it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from cvxopt import amd, cholmod, matrix, spmatrix
from scipy import sparse

from fem.errors import SolveError
from meshes.mesh import EDGES, Floats, Indices

_OPTIONS = threading.Lock()
_SUPERNODAL = 2  # only then is the factor L Lᵀ and not L D Lᵀ
_BY_COLUMNS = 0  # a plane body's factor then solves twice as fast, but cannot be unpacked
_PERMUTE = 7  # its number for the system x = P b
_BORDER_DIAGONAL = 1e100  # large enough to keep any bordered matrix positive definite


@contextmanager
def _own_options(**options: int) -> Iterator[None]:
    """CHOLMOD's options are global, and each call reads them. A user's are set aside, and put back as they were."""
    with _OPTIONS:
        users = getattr(cholmod, "options", {})
        cholmod.options = {"supernodal": _SUPERNODAL, **options}
        try:
            yield
        finally:
            cholmod.options = users


def _lower_triangle(symmetric: sparse.csr_array) -> spmatrix:
    """By columns, which is the upper one by rows."""
    symmetric = sparse.csr_array(symmetric)
    columns = np.repeat(np.arange(symmetric.shape[0], dtype=np.int64), np.diff(symmetric.indptr))
    kept = np.flatnonzero(symmetric.indices >= columns)
    rows = symmetric.indices[kept].astype(np.int64, copy=False)
    return spmatrix(matrix(symmetric.data[kept]), matrix(rows), matrix(columns[kept]), symmetric.shape)


class Factor:
    """A symmetric positive definite matrix, factored once for many right-hand sides.

    The degrees of freedom are eliminated in `order`, or by minimum degree if there is none.
    """

    def __init__(self, stiffness: sparse.csr_array, order: Indices | None = None) -> None:
        self._factorise(_lower_triangle(stiffness), order)

    @classmethod
    def of_pencil(cls, constant: sparse.csr_array, varying: sparse.csr_array, weights: Floats) -> list["Factor"]:
        """Of `constant` + weight * `varying` for each weight. They share their pattern and their order."""
        both = sparse.triu(constant + 1j * varying, format="csr")  # one pattern for the two
        lower = _lower_triangle(both.real)
        order = np.asarray(amd.order(lower)).ravel()
        factors = [cls.__new__(cls) for _ in weights]
        for factor, weight in zip(factors, weights, strict=True):
            lower.V = matrix(both.data.real + weight * both.data.imag)
            factor._factorise(lower, order, supernodal=_BY_COLUMNS)
        return factors

    def _factorise(self, lower: spmatrix, order: Indices | None, **options: int) -> None:
        self._size = lower.size[0]
        ordering = {} if order is None else {"p": matrix(order)}
        with _own_options(nmethods=len(ordering), **options):
            self.factor = cholmod.symbolic(lower, **ordering)
            try:
                cholmod.numeric(lower, self.factor)
            except ArithmeticError as error:
                raise SolveError("the stiffness matrix is singular: a body is not held") from error

    def solve(self, loads: Floats) -> Floats:
        solution = matrix(np.ascontiguousarray(loads, dtype=float))
        with _own_options():
            cholmod.solve(self.factor, solution)
        return np.asarray(solution).ravel()

    def unpacked(self) -> tuple[sparse.csc_array, Indices]:
        """L, and the place of each unknown in it. The factor is spent by this, and solves no more."""
        size = self._size
        numbers = matrix(np.arange(size, dtype=float))
        with _own_options():
            cholmod.solve(self.factor, numbers, sys=_PERMUTE)  # CHOLMOD may move a row that touches nothing
            lower = cholmod.getfactor(self.factor)
        starts, places, values = (np.asarray(part).ravel() for part in lower.CCS)
        return sparse.csc_array((values, places, starts), shape=(size, size)), np.argsort(np.asarray(numbers).ravel())


class LocalInverse:
    """G K⁻¹ Gᵀ for many different G, each of which touches a few neighbouring degrees of freedom.

    That is the square of L⁻¹ Gᵀ, which is zero except at those degrees of freedom' ancestors in the elimination tree.
    """

    def __init__(self, stiffness: sparse.csr_array, order: Indices) -> None:
        self._lower, self._place = Factor(stiffness, order).unpacked()
        starts = self._lower.indptr
        has_parent = np.diff(starts) > 1
        self._parents = self._lower.indices[starts[:-1] + has_parent].tolist()  # a root is its own

    def between(self, rows: sparse.csr_array) -> Floats:
        touched = np.unique(rows.indices)
        ancestors: set[int] = set()
        for column in self._place[touched].tolist():
            while column not in ancestors:
                ancestors.add(column)
                column = self._parents[column]
        reached = np.array(sorted(ancestors))
        loads = np.zeros((len(reached), rows.shape[0]), order="F")
        loads[np.searchsorted(reached, self._place[touched])] = rows[:, touched].T.toarray()
        part = self._lower[:, reached][reached]
        halves = sparse.linalg.spsolve_triangular(part, loads, overwrite_A=True, overwrite_b=True)
        return halves.T @ halves


def inverse_between(stiffness: sparse.csr_array, rows: sparse.csr_array, order: Indices) -> Floats:
    """G K⁻¹ Gᵀ for sparse rows G, at the cost of one factorisation instead of a solve for each row.

    With G as a border that is eliminated last, the factor's last rows are G L⁻ᵀ, whatever the border's diagonal.
    """
    size, count = rows.shape[1], rows.shape[0]
    bordered = sparse.block_array(
        [[stiffness, rows.T], [None, _BORDER_DIAGONAL * sparse.eye_array(count)]], format="csr"
    )
    lower, place = Factor(bordered, np.r_[order, size + np.arange(count)]).unpacked()
    last = lower[:, place[:size]][place[size:]]
    full = np.diff(last.indptr) > count / 16  # the columns of the top separators are nearly dense
    dense, rest = last[:, full].toarray(), last[:, ~full]
    return dense @ dense.T + (rest @ rest.T).toarray()


def nested_dissection(cells: Indices) -> Indices:
    """The place of each node in a fill-reducing order, for quadratic simplices.

    Only the corners are ordered, which is ten times as quick. A mid-side node goes just before its earlier end.
    """
    dimension = 2 if cells.shape[1] == 6 else 3
    corners = cells[:, : dimension + 1]
    of_corners = _dissected(np.unique(corners, return_inverse=True)[1].reshape(corners.shape))
    ends = np.sort(of_corners[:, EDGES[dimension]], axis=2)
    count, keys = of_corners.max() + 1, np.zeros(cells.max() + 1, dtype=np.int64)
    keys[corners] = (of_corners + 1) * (count + 1) - 1
    keys[cells[:, dimension + 1 :]] = ends[..., 0] * (count + 1) + ends[..., 1]
    return np.argsort(np.argsort(keys))


def _dissected(cells: Indices) -> Indices:
    """The cells with their nodes' places in METIS's order, which cvxopt's CHOLMOD is built without.

    pymetis has no wheel for Windows. Without it the order is by minimum degree, and a large solid takes longer.
    """
    incidence = sparse.csr_array((np.ones(cells.size), cells.ravel(), np.arange(len(cells) + 1) * cells.shape[1]))
    graph = (incidence.T @ incidence).tocsr()
    graph.setdiag(0)
    graph.eliminate_zeros()
    try:
        import pymetis
    except ImportError:
        rows, columns = (matrix(index.astype(np.int64)) for index in graph.nonzero())
        return np.argsort(np.asarray(amd.order(spmatrix(1.0, rows, columns, graph.shape))).ravel())[cells]
    return np.array(pymetis.nested_dissection(pymetis.CSRAdjacency(graph.indptr, graph.indices))[1])[cells]
