"""Bessel functions in a derivation: their zeros, their recurrence, and the integrals of Bessel and of Lommel."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp
from sympy import I, besselj, exp, pi

from hornsym.core import proofs
from hornsym.core.expressions import Root

#: The distance from the axis over the radius, and the azimuth on the aperture, from the x axis.
rho, alpha = sp.Symbol("rho", positive=True), sp.Symbol("alpha", real=True)


class Zero(Root):
    """A positive constant that is exact, being a root and not a decimal. It prints as its own variable."""

    is_positive = True

    @property
    def root(self) -> Root:
        return Root(*self.args)

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return _decimal(self, prec)

    def _latex(self, printer: Any) -> str:
        return printer._print(*self.args[0].variables)

    _sympystr = _pretty = _latex


@cache
def _decimal(zero: Zero, bits: int) -> sp.Float:
    function, low, high = zero.args[:3]
    return sp.nsolve(function.expr, *function.variables, (low + high) / 2, prec=bits // 3 + 5)._eval_evalf(bits)


_TE, _TM, _HE = sp.symbols("chi_TE chi_TM chi_HE", positive=True)
#: Each mode's transverse wavenumber times the radius of the guide.
TE11 = Zero(sp.Lambda(_TE, besselj(0, _TE) - besselj(2, _TE)), 1, 2)  # that is 2·J1′
TM11 = Zero(sp.Lambda(_TM, besselj(1, _TM)), 3, 4)
HE11 = TM01 = Zero(sp.Lambda(_HE, besselj(0, _HE)), 2, 3)


def _lowered(expr: sp.Expr) -> sp.Expr:
    """`expr` with each J written in J_n and J_(n+1), where n is 0, or else the symbolic part of its order."""

    def lower(order: sp.Expr, z: sp.Expr) -> sp.Expr:
        offset = order.as_coeff_Add()[0]
        if 0 <= offset < 2:
            return besselj(order, z)
        step = sp.sign(offset)
        return 2 * (order - step) / z * lower(order - step, z) - lower(order - 2 * step, z)

    return expr.replace(besselj, lower)


def reduced(expr: sp.Expr) -> sp.Expr:
    """`expr` in as few Bessel functions as their recurrence, and the equation of each `Zero`, allow."""
    symbols = {zero: sp.Dummy(positive=True) for zero in expr.atoms(Zero)}
    expr = _lowered(expr.xreplace(symbols))
    for zero, z in symbols.items():
        equation = sp.expand(_lowered(zero.args[0](z)))
        known = max(equation.atoms(besselj), key=lambda call: call.order)
        expr = expr.xreplace({known: -equation.xreplace({known: 0}) / equation.coeff(known)})
    return sp.factor(sp.expand(expr)).xreplace({z: zero for zero, z in symbols.items()})


def _with_symbols(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({zero: sp.Dummy(positive=True) for zero in expr.atoms(Zero)})


def _require_zero(expr: sp.Expr, claim: str) -> None:
    proofs.require_zero(_with_symbols(reduced(expr)), claim)


class ForAnyChi(proofs.Identity):
    """An identity that holds whatever the value of each `Zero` is."""

    def check(self, left: sp.Expr, right: sp.Expr, unfold: proofs.Unfold) -> None:
        super().check(_with_symbols(left - right), sp.S.Zero, unfold)


class ByRecurrence(proofs.Identity):
    label = "proved: by the recurrence of the Bessel functions, the difference reduces to zero"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: proofs.Unfold) -> None:
        difference = (left - right).replace(sp.Derivative, sp.diff)
        _require_zero(difference, "the two sides are equal")


def _round_the_axis(integrand: sp.Expr) -> sp.Expr:
    """The integral over a turn of α of harmonics of α, which may all be times one exp(j·z·cos(α − φ))."""
    waves = [wave for wave in integrand.atoms(exp) if wave.has(alpha)]
    z = phi = sp.S.Zero
    if waves:
        (wave,) = waves
        z, cosine = (wave.exp / I).as_independent(alpha, as_Add=False)
        phi, integrand = alpha - cosine.args[0] * cosine.args[0].diff(alpha), integrand / wave
        proofs.require_zero(cosine - sp.cos(alpha - phi), "the kernel is a plane wave")
    harmonics = integrand.replace(lambda e: e.func in (sp.sin, sp.cos) and e.has(alpha), lambda e: e.rewrite(exp))
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(harmonics)):
        weight, harmonic = term.as_independent(alpha, as_Add=False)
        n = harmonic.diff(alpha) / harmonic / I
        proofs.require_zero(sp.S(0 if n.is_Integer else 1), f"{harmonic} is a harmonic")
        total += weight * 2 * pi * I**n * besselj(n, z) * harmonic.subs(alpha, phi)
    return total


class ByBesselsIntegral(proofs.Identity):
    """The left side has an integral whose inner one runs over α from 0 to 2π."""

    label = "proved: each harmonic of α is integrated, by Bessel's integral"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: proofs.Unfold) -> None:
        integral = proofs.only_integral(left)
        turn, radial = integral.limits
        proofs.require_zero(sp.Matrix(turn) - sp.Matrix([alpha, 0, 2 * pi]), "α makes one turn")
        super().check(left.xreplace({integral: sp.Integral(_round_the_axis(integral.function), radial)}), right, unfold)


def waves(amplitude: sp.Expr, order: int) -> dict[sp.Expr, sp.Expr]:
    """The amplitude as a sum of c·J_order(χρ), with each χ a positive constant: each c by its χ. Empty if it is not."""
    found: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand_mul(amplitude)):
        weight, wave = term.as_independent(rho, as_Add=False)
        if not isinstance(wave, besselj) or wave.order != order:
            return {}
        chi = wave.argument / rho
        if chi.free_symbols or not chi.is_positive:
            return {}
        found[chi] = found.get(chi, 0) + weight
    return found


def lommel_primitive(n: int, a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """The antiderivative of ρ·J_n(aρ)·J_n(bρ) that is zero at ρ = 0."""
    if a == b:
        return rho**2 * (besselj(n, a * rho) ** 2 - besselj(n - 1, a * rho) * besselj(n + 1, a * rho)) / 2
    first, second = (p * besselj(n + 1, p * rho) * besselj(n, q * rho) for p, q in ((a, b), (b, a)))
    return rho * (first - second) / (a**2 - b**2)


@dataclass(frozen=True)
class BesselAntiderivative(proofs.Rule):
    """`primitive` gives the left side, which is an integral over 0 ≤ ρ ≤ 1."""

    primitive: sp.Expr
    label = "proved: the antiderivative differentiates back, by the recurrence of the Bessel functions"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: proofs.Unfold) -> None:
        ((x, low, high),) = left.limits
        _require_zero(self.primitive.diff(x) - left.function, "the antiderivative gives the integrand")
        change = self.primitive.subs(x, high) - self.primitive.subs(x, low)
        _require_zero(change - right, "its change between the limits is the result")
