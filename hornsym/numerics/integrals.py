"""Lower an integral to the rule of quadrature that suits each arithmetic."""

from functools import partial
from math import prod
from typing import Any

import numpy as np
import sympy as sp
from flint import acb, arb

from hornsym.core.errors import ConvergenceError
from hornsym.numerics import gauss, kronrod
from hornsym.numerics.arithmetic import Arithmetic, Array, flatten, mp, objects
from hornsym.numerics.functions import Function
from hornsym.numerics.integrand import Integrand, standard_form
from hornsym.numerics.lambdify import caller, lower_node

_PIECES = 8
_MOST_PANELS = 2000


@lower_node.register
def _(node: sp.Integral) -> sp.Expr:
    *inner, outer = node.limits
    f = sp.Integral(node.function, *inner) if inner else node.function
    constant, integrand, arguments = standard_form(f, *outer)
    if integrand.weight * integrand.kernel == 0:
        return sp.S.Zero
    # A SymPy function needs an argument, so each call gets a first one that it ignores.
    return constant * caller(partial(_operator, integrand))(0, *arguments)


def _operator(integrand: Integrand, arithmetic: Arithmetic) -> Function:
    rule = {
        Arithmetic.FLOAT64: kronrod.integrate,
        Arithmetic.MPMATH: gauss.integrate,
        Arithmetic.BALL: gauss.integrate,
        Arithmetic.ANALYTIC: _riemann_enclosure,
    }.get(arithmetic, _unproved)
    return lambda _, *arguments: rule(integrand, arithmetic, *arguments)


def _riemann_enclosure(integrand: Integrand, arithmetic: Arithmetic, *arguments: Array) -> Array:
    """A crude enclosure of an inner integral: the outer one's error bound needs only its order of magnitude."""
    shape, columns = flatten(arguments)
    pieces = objects(acb(arb((2 * n + 1) / _PIECES - 1, 1 / _PIECES)) for n in range(_PIECES))
    values = integrand.function(arithmetic)(pieces, *(column[:, None] for column in columns))
    return (np.broadcast_to(values, (prod(shape), _PIECES)).sum(axis=1) * 2 / _PIECES).reshape(shape)


def _unproved(integrand: Integrand, arithmetic: Arithmetic, *arguments: Array) -> Array:
    """One of mpmath's own rules, on panels halved until it claims to have converged. That is no bound."""
    function = integrand.function(arithmetic)
    shape, columns = flatten(arguments)

    def integral(row: int) -> Any:
        def f(x: Any) -> Any:
            return function(objects([x]), *(column[row : row + 1] for column in columns))[0]

        total, panels = mp.zero, [(-mp.one, mp.zero), (mp.zero, mp.one)]
        for _ in range(_MOST_PANELS):
            low, high = panels.pop()
            value, error = mp.quad(f, [low, high], method=arithmetic.value, error=True, maxdegree=5)
            if error <= 2**10 * mp.eps * max(1, abs(value)):
                total += value
            else:
                panels += [(low, (low + high) / 2), ((low + high) / 2, high)]
            if not panels:
                return total
        raise ConvergenceError(f"{arithmetic.value} quadrature did not converge: is the integrand singular?")

    return objects(map(integral, range(prod(shape)))).reshape(shape)
