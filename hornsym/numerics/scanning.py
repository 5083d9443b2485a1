"""Roots and maxima in float64, of many curves at once: scan a grid, then refine."""

from functools import partial
from typing import Any

import numpy as np

from hornsym.core.errors import ConvergenceError
from hornsym.numerics.arithmetic import Arithmetic, Array, flatten
from hornsym.numerics.curve import Curve

#: A declaration must choose its variable and range so that this grid resolves each lobe of the curve.
_GRID = np.linspace(0, 1, 129)


def _scan(curve: Curve, size: int, columns: list[Array]) -> Array:
    values = curve(Arithmetic.FLOAT64, _GRID, *(column[:, None] for column in columns))
    return np.broadcast_to(values, (size, _GRID.size))


def _refine(curve: Curve, rows: Array, low: Array, high: Array, columns: list[Array]) -> Array:
    from scipy.optimize.elementwise import find_root

    arguments = tuple(column[rows] for column in columns)
    # find_root wants real arguments, so it is given each bracket's index and the rest are looked up.
    result = find_root(
        lambda x, index: curve(Arithmetic.FLOAT64, x, *(a[index.astype(int)] for a in arguments)),
        (low, high),
        args=(np.arange(rows.size, dtype=float),),
        tolerances={"xatol": 1e-17},
    )
    # The sign at a grid point that is itself the root is rounding, and may not repeat.
    at_an_end = np.where(np.abs(result.f_bracket[0]) < np.abs(result.f_bracket[1]), low, high)
    if not np.all(result.success | (result.status == -1)):
        raise ConvergenceError("the search for a root did not converge in float64: ask for a reference value.")
    return np.where(result.success, result.x, at_an_end)


def _crossings(values: Array) -> tuple[Array, Array]:
    """The rows and cells in which the sign changes."""
    rows, cells = np.nonzero((values[:, :-1] > 0) != (values[:, 1:] > 0))
    return rows, cells


def first_root(curve: Curve, *arguments: Any) -> Array:
    from scipy.optimize.elementwise import find_minimum

    shape, columns = flatten(arguments)
    size = int(np.prod(shape))
    values = _scan(curve, size, columns)
    first = np.full(size, _GRID.size)
    np.minimum.at(first, *_crossings(values))
    low, high = (_GRID[np.minimum(first + n, _GRID.size - 1)] for n in (0, 1))
    found = first < _GRID.size

    # The curve may also dip through zero and come back between two points of the grid.
    sign = np.sign(values[:, 0])
    height = values * sign[:, None]
    is_dip = (height[:, 1:-1] < height[:, :-2]) & (height[:, 1:-1] <= height[:, 2:])
    rows, cells = np.nonzero(is_dip & (np.arange(1, _GRID.size - 1) < first[:, None]))
    if rows.size:

        def dip(x: Array, row: Array) -> Array:
            index = row.astype(int)
            return sign[index] * curve(Arithmetic.FLOAT64, x, *(column[index] for column in columns))

        bottom = find_minimum(dip, tuple(_GRID[cells + n] for n in range(3)), args=(rows.astype(float),))
        for n in np.flatnonzero(bottom.f_x < 0)[::-1]:
            low[rows[n]], high[rows[n]], found[rows[n]] = _GRID[cells[n]], bottom.x[n], True
    if not found.all():
        raise curve.no_root()
    return _refine(curve, np.arange(size), low, high, columns).reshape(shape)


def greatest(curve: Curve, *arguments: Any) -> Array:
    shape, columns = flatten(arguments)
    size = int(np.prod(shape))
    slopes = _scan(curve.slope, size, columns)
    rows, cells = _crossings(slopes)
    peaks = slopes[rows, cells] > 0
    rows, cells = rows[peaks], cells[peaks]
    refine = partial(_refine, curve.slope, rows, _GRID[cells], _GRID[cells + 1], columns)
    points = np.concatenate([refine() if rows.size else [], np.zeros(size), np.ones(size)])
    rows = np.concatenate([rows, np.arange(size), np.arange(size)])
    heights = curve(Arithmetic.FLOAT64, points, *(column[rows] for column in columns))
    order = np.lexsort((-heights, rows))
    return points[order[np.searchsorted(rows[order], np.arange(size))]].reshape(shape)
