"""Gauss's hypergeometric function. Unlike SymPy's `hyper`, it has the derivatives that a `Root` in a or b needs."""

from typing import Any

import sympy as sp


class hyp2f1(sp.Function):
    """₂F₁(a, b; c; z), under the name that mpmath and SciPy give it."""

    @classmethod
    def eval(cls, a: sp.Expr, b: sp.Expr, c: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        return sp.S.One if 0 in (a, b, z) else None

    def fdiff(self, argindex: int = 4) -> sp.Expr:
        a, b, c, z = self.args
        slopes = {
            1: hyp2f1_slope(a, b, c, z),
            2: hyp2f1_slope(b, a, c, z),
            4: a * b / c * hyp2f1(a + 1, b + 1, c + 1, z),
        }
        return slopes[argindex] if argindex in slopes else super().fdiff(argindex)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = r"{{}}_2F_1\left({}, {}; {}; {}\right)".format(*map(printer._print, self.args))
        return text if exp is None else f"{text}^{{{exp}}}"


class hyp2f1_slope(sp.Function):
    """The derivative of ₂F₁(a, b; c; z) by a."""

    nargs = 4
