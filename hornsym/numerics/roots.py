"""Lower `Root` and `ArgMax` to the search that suits each arithmetic."""

from functools import partial

import sympy as sp

from hornsym.core.expressions import ArgMax, Root
from hornsym.numerics import isolation, scanning
from hornsym.numerics.arithmetic import Arithmetic
from hornsym.numerics.curve import Curve
from hornsym.numerics.functions import Function
from hornsym.numerics.lambdify import caller, lower, lower_node


@lower_node.register(Root)
@lower_node.register(ArgMax)
def _(node: Root | ArgMax) -> sp.Expr:
    function, low, high, missing = node.args
    constants: dict[sp.Expr, sp.Dummy] = {}
    s = sp.Dummy(real=True)
    body = function.expr.xreplace({function.variables[0]: low + (high - low) * s})
    # What does not depend on the variable, but is costly, is computed once and outside the search.
    body = _without_constant_searches(body, s, constants)
    symbols = tuple(sp.ordered(body.free_symbols - {s}))
    values = {symbol: value for value, symbol in constants.items()}
    curve = Curve(body, s, symbols, missing.name)
    search = caller(partial(_operator, curve, isinstance(node, Root)))
    return lower(low) + lower(high - low) * search(0, *(lower(values.get(x, x)) for x in symbols))


def _without_constant_searches(expr: sp.Expr, s: sp.Symbol, constants: dict[sp.Expr, sp.Dummy]) -> sp.Expr:
    outer = expr.free_symbols - {s}
    walk = sp.preorder_traversal(expr)
    for node in walk:
        if isinstance(node, Root | ArgMax | sp.Integral) and node.free_symbols <= outer:
            constants.setdefault(node, sp.Dummy(real=True if isinstance(node, Root | ArgMax) else None))
            walk.skip()
    return expr.xreplace(constants)


def _operator(curve: Curve, is_root: bool, arithmetic: Arithmetic) -> Function:
    if arithmetic is Arithmetic.FLOAT64:
        scan = scanning.first_root if is_root else scanning.greatest
        return lambda _, *arguments: scan(curve, *arguments)
    search = isolation.first_root if is_root else isolation.greatest
    return lambda _, *arguments: isolation.for_each(search, curve, arithmetic, *arguments)
