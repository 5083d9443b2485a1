"""Nodes for what only a numerical solver can give: a limit of ever finer approximations, and an eigenmode."""

from __future__ import annotations

from typing import Any

import sympy as sp

#: How fine an approximation is: the degree of its polynomials. `Converged` binds it.
resolution = sp.Symbol("N", integer=True, positive=True)


class _Opaque(sp.Expr):
    is_commutative = True

    def __new__(cls, *arguments: Any) -> _Opaque:
        return sp.Expr.__new__(cls, *map(sp.S, arguments))

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr | None:
        return None if x in self.free_symbols else sp.S.Zero


class Converged(_Opaque):
    """`Converged(f, scale)`: the limit of f as `resolution` grows.

    Its error is estimated, never proved. Refinement stops once that is negligible beside the value, or `scale`.
    """

    def __new__(cls, approximation: sp.Expr, scale: Any = 0) -> Converged:
        return sp.Expr.__new__(cls, approximation, sp.S(scale))

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.args[0].free_symbols - {resolution}


class Eigenproblem(sp.Basic):
    """`Eigenproblem(stiffness, mass, fields, box)`: stiffness = Λ·mass for all test functions, with Λ > 0 least.

    `box` holds (axis, half-width) for each axis. Each of `fields` is (unknown, test function, parities): two
    applied functions of all the axes or, on a wall, of some; and 0 (even) or 1 (odd) for each of their arguments.
    The two forms are symmetric sums of integrals from 0 to the half-widths. In each term the coefficient is a
    product of functions of one axis, and an argument that is not an axis stands for its wall.
    """

    def __new__(cls, stiffness: sp.Expr, mass: sp.Expr, fields: Any, box: Any) -> Eigenproblem:
        return sp.Basic.__new__(cls, stiffness, mass, sp.Tuple(*fields), sp.Tuple(*box))

    @property
    def axes(self) -> tuple[sp.Symbol, ...]:
        return tuple(axis for axis, _ in self.args[3])

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return super().free_symbols - set(self.axes)


class Eigenvalue(_Opaque):
    """`Eigenvalue(problem, degree)`: Λ, among polynomials of that degree."""

    is_real = True


class OverMode(_Opaque):
    """`OverMode(problem, degree, f, phase)`: the integral of f over the whole box, with the mode for the unknowns.

    The mode has an arbitrary amplitude. The phase of f changes by at most `phase` radians from centre to wall.
    """

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return super().free_symbols - set(self.args[0].axes)
