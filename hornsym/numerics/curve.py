"""The one form in which every search takes a function."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from hornsym.core.errors import InputError
from hornsym.numerics.arithmetic import Arithmetic, Array
from hornsym.numerics.lambdify import lambdify


@dataclass(frozen=True)
class Curve:
    """A real function of 0 ≤ s ≤ 1, with `symbols` for parameters."""

    expr: sp.Expr
    s: sp.Symbol
    symbols: tuple[sp.Symbol, ...]
    missing: str

    @cached_property
    def slope(self) -> Curve:
        return Curve(self.expr.diff(self.s), self.s, self.symbols, self.missing)

    def __call__(self, arithmetic: Arithmetic, points: Array, *arguments: Array) -> Array:
        values = lambdify((self.s, *self.symbols), sp.re(self.expr, evaluate=False), arithmetic)(points, *arguments)
        return np.broadcast_to(values, np.broadcast_shapes(np.shape(points), *map(np.shape, arguments)))

    def no_root(self) -> InputError:
        return InputError(self.missing or "the equation has no root in its range: change the inputs.")
