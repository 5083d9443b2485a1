"""Reduce an expression to zero, or show by numbers that it is not."""

import random
from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from hornsym.core.expressions import Abs2, Dot

_SINUSOIDS = (sp.sin, sp.cos, sp.tan, sp.cot)


def is_zero(expr: sp.Expr) -> bool:
    """Whether `expr` reduces to zero. False means "not shown", which is not "false"."""
    return any(form == 0 for form in _reductions(sp.S(expr)))


def _reductions(expr: sp.Expr) -> Iterator[sp.Expr]:
    """Forms that are zero only if `expr` is, the cheapest first."""
    yield expr
    expr = expr.replace(Abs2, lambda z: Dot(z, z))
    expr = expr.replace(Dot, lambda a, b: (sp.conjugate(a) * b + a * sp.conjugate(b)) / 2)
    expr = expr.replace(sp.sinc, lambda z: sp.sin(z) / z)
    yield expr
    expr = _with_integrals_as_symbols(expr)
    expr = expr.replace(lambda e: isinstance(e, sp.Function) and not e.is_Piecewise, _with_expanded_arguments)
    yield expr
    if sampled_residual(expr) > 1e-15:
        return
    yield sp.expand(expr)
    yield sp.expand(sp.numer(sp.together(_exponential(expr))))
    yield sp.simplify(expr, doit=not expr.has(sp.Integral))


def _with_expanded_arguments(call: sp.Function) -> sp.Expr:
    return call.func(*(sp.expand(argument) for argument in call.args))


def _exponential(expr: sp.Expr) -> sp.Expr:
    return expr.replace(lambda e: isinstance(e, _SINUSOIDS), lambda e: e.rewrite(sp.exp, deep=False))


def _terms(expr: sp.Expr) -> tuple[sp.Expr, ...]:
    """`expr` as a sum of products, in which no exponential has a sum for its argument."""
    # The arguments first: `expand` splits an exponential once, before it has multiplied all out.
    expr = _exponential(expr).replace(lambda e: isinstance(e, sp.exp), _with_expanded_arguments)
    return sp.Add.make_args(sp.expand(expr))


def _with_integrals_as_symbols(expr: sp.Expr) -> sp.Expr:
    """Split each integral by linearity into integrals of monomials, and give equal ones one symbol."""
    symbols: dict[tuple[sp.Expr, ...], sp.Dummy] = {}
    common = sp.Dummy(real=True)

    def split(integrand: sp.Expr, *limits: sp.Tuple) -> sp.Expr:
        for x, low, high in limits:
            if any(x in key_part.free_symbols for key in symbols for key_part in key):
                # An inner integral depends on x, so its symbol cannot leave this one.
                return sp.Integral(sp.expand(integrand.xreplace(_meanings(symbols, common))), *limits)
            total = sp.S.Zero
            for term in _terms(integrand):
                constant, monomial = term.as_independent(x, as_Add=False)
                key = (sp.powsimp(monomial).xreplace({x: common}), sp.expand(low), sp.expand(high))
                total += constant * symbols.setdefault(key, sp.Dummy())
            integrand = total
        return integrand

    return expr.replace(sp.Integral, split)


def _meanings(symbols: dict[tuple[sp.Expr, ...], sp.Dummy], x: sp.Dummy) -> dict[sp.Dummy, sp.Expr]:
    return {symbol: sp.Integral(f, (x, low, high)) for (f, low, high), symbol in symbols.items()}


def sampled_residual(expr: sp.Expr) -> float:
    """|expr| at one fixed point that has nothing special about it; 0 where it has no number there."""
    if expr.has(AppliedUndef, sp.Integral, sp.Derivative):
        return 0.0
    draw = random.Random(0)
    point = {
        symbol: sp.Integer(draw.randint(2, 5))
        if symbol.is_integer
        else sp.Float(draw.uniform(0.3, 0.9), 50) * (-1 if symbol.is_nonpositive else 1)
        for symbol in sp.ordered(expr.free_symbols)
    }
    try:
        return abs(complex(expr.xreplace(point).evalf(30)))
    except TypeError:
        return 0.0


def antiderivative(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Integrate a sum of polynomials times sinusoids and exponentials of x, term by term.

    A symbolic rate is taken to be other than zero. Any other integrand raises ValueError.
    """
    total = sp.S.Zero
    for term in filter(None, _terms(integrand)):
        constant, varying = term.as_independent(x, as_Add=False)
        polynomial, wave = varying.as_independent(sp.exp, as_Add=False)
        rate = sp.expand(wave.diff(x) / wave)
        if rate.has(x) or not polynomial.is_polynomial(x):
            raise ValueError(f"{term} is not a polynomial times an exponential")
        if rate == 0:
            total += constant * wave * sp.Poly(polynomial, x).integrate().as_expr()
            continue
        for n in range(sp.degree(polynomial, x) + 1):
            total += constant * wave * (-1) ** n * polynomial.diff(x, n) / rate ** (n + 1)
    return total
