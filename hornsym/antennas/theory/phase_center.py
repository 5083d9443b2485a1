"""The phase centre of any aperture antenna, from the curvature of its far-field phase on the axis."""

from collections.abc import Iterator
from functools import cache

import sympy as sp
from sympy import I, pi
from sympy.integrals.quadrature import gauss_legendre

from hornsym.antennas.theory import phase as phases
from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.beam import PLANES, Plane
from hornsym.antennas.theory.dimensions import phi, theta
from hornsym.antennas.theory.fresnel import F0, F_0, flared_sigma, kernel, line_integral, sigma, v, xi
from hornsym.antennas.theory.phase import k
from hornsym.antennas.theory.radiation import g
from hornsym.core import proofs
from hornsym.core.derivation import Derivation
from hornsym.core.expressions import Dot, Special
from hornsym.core.parameter import Kind
from hornsym.core.quantity import Declaration

M_2 = sp.Function("M_2")
_kappa = sp.Symbol("kappa")
_LARGEST_SHIFT = 3


def _on_axis(field: sp.Expr) -> sp.Expr:
    """The second derivative by θ there."""
    return field.diff(theta, 2).xreplace({theta: sp.S.Zero})


def _distance(curvature: sp.Expr) -> sp.Expr:
    return Dot(I, curvature) / k


def _definition(antenna: Antenna, plane: Plane, **choices: str) -> sp.Expr:
    curvature = _on_axis(plane.field(antenna, **choices))
    return _distance(curvature) if curvature.has(I) else sp.S.Zero


def _second_moment(line: sp.FunctionClass, error: sp.Symbol) -> sp.Expr:
    """∫ξ²·kernel, by parts: (σ²ξ + v)·kernel has the derivative (σ² + jπv² − jπσ⁴ξ²)·kernel."""
    primitive = (error**2 * xi + v) * kernel(v, error)
    ends = primitive.subs(xi, 1) - primitive.subs(xi, -1)
    return ((error**2 + I * pi * v**2) * line(v, error) - ends) / (I * pi * error**4)


class M2(Special):
    """The second moment of the uniform line, −∂²F0/∂v² over π², for σ > 0 and |v| ≤ 3."""

    variables = (v, sigma)

    @classmethod
    def integral(cls) -> sp.Expr:
        return line_integral(v, sigma, xi**2)

    @classmethod
    def closed(cls) -> sp.Expr:
        return _second_moment(F0, sigma)

    @classmethod
    @cache
    def stable(cls) -> sp.Expr:
        # The closed form cancels as 1/σ⁴. Where it does, the phase turns so little that 24 points integrate it.
        even = xi**2 * sp.cos(pi * v * xi) * kernel(0, sigma)
        by_gauss = sp.Add(*(2 * w * even.subs(xi, x) for x, w in zip(*gauss_legendre(24, 20), strict=True) if x > 0))
        return sp.Piecewise((by_gauss, 2 * sigma**2 < 1 + abs(v)), (cls.closed(), True))


@cache
def _by_moments(antenna: Antenna, plane: Plane, choices: tuple[tuple[str, str], ...]) -> sp.Expr | None:
    """The pattern's second derivative on the axis in F0 and M2, if parabolic lines are all that shapes it."""
    options = dict(choices)
    field = antenna.closed(g(theta, plane.azimuth), **options) if phases.chosen(**options).is_parabola else None
    if field is None or not field.has(F0) or any(f.func != F0 for f in field.atoms(Special)):
        return None
    # Each line to second order. The aperture is symmetric, so the first-order terms cancel in pairs.
    expansions = {}
    for line in field.atoms(F0):
        shift, error = line.args
        start = shift.subs(theta, 0)
        if not (start.is_number and abs(start) <= _LARGEST_SHIFT):
            return None
        expansions[line] = F0(start, error) - (pi * (shift - start)) ** 2 / 2 * M2(start, error)
    return _on_axis(field.xreplace(expansions))


def _closed(antenna: Antenna, plane: Plane, **choices: str) -> sp.Expr | None:
    if _definition(antenna, plane, **choices) == 0:
        return sp.S.Zero
    curvature = _by_moments(antenna, plane, tuple(choices.items()))
    return None if curvature is None else _distance(curvature)


class _OnAxis(proofs.Rule):
    """The left side is the limit of a second derivative by θ, which is continuous at 0."""

    label = "proved: differentiated twice, the difference reduces to zero"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: proofs.Unfold) -> None:
        proofs.require_zero(_on_axis(left.args[0].expr) - right, "the second derivative is the result")


def _derivation(antenna: Antenna, plane: Plane, **choices: str) -> Derivation:
    d = antenna.derivation({g(theta, phi): "The pattern."}, **choices)
    d.section(f"The {plane} phase centre")
    text = "On the axis the pattern is 1 and level, so the imaginary part of this is the curvature of its phase."
    d.let(_kappa, sp.Limit(sp.Derivative(g(theta, plane.azimuth), theta, 2), theta, 0), text)
    if _definition(antenna, plane, **choices) == 0:
        remark = "In this plane the pattern is real, so the centre is in the aperture."
    elif (curvature := _by_moments(antenna, plane, tuple(choices.items()))) is None:
        remark = "It is found by quadrature."
    else:
        moment, remark = M_2(v, flared_sigma), ""
        d.let(moment, -sp.Derivative(F_0(v, flared_sigma), v, 2) / pi**2, "The line's second moment: ξ² times it.")
        d.rewrite(moment, _second_moment(F_0, flared_sigma), "It needs no new function.")
        errors = {
            d.unfold(name): name for name in antenna.aperture.shorthand if isinstance(name, sp.Symbol) and name in d
        }
        named = curvature.replace(F0, F_0).replace(M2, M_2).xreplace(errors)
        d.rewrite(_kappa, named, "The real term comes from the obliquity factor.", by=_OnAxis())
    text = f"A point source z behind the aperture has the phase −(2πz/λ)·cos θ. This z matches the curvature. {remark}"
    d.let(sp.Symbol(f"z_{plane.letter}"), sp.im(_kappa) / k, text.strip())
    return d


def _declare(antenna: Antenna, plane: Plane) -> Declaration:
    return Declaration(
        f"{antenna.name}.phase_center_{plane.letter}",
        f"distance behind the aperture of the {plane} phase centre, from the curvature of the phase on the axis",
        antenna.signature,
        definition=lambda **choices: _definition(antenna, plane, **choices),
        closed=lambda **choices: _closed(antenna, plane, **choices),
        derivation=lambda **choices: _derivation(antenna, plane, **choices),
        kind=Kind.LENGTH,
        scale=1.0,
    )


def quantities(antenna: Antenna) -> Iterator[Declaration]:
    return (_declare(antenna, plane) for plane in PLANES)
