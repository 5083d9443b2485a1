"""A rectangular aperture whose field is a product of one line across it and one line up it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp
from sympy import I, cos, exp, pi, sin

from hornsym.antennas.theory import dimensions, fresnel, moments, series
from hornsym.antennas.theory import phase as phases
from hornsym.antennas.theory.apertures import Aperture
from hornsym.antennas.theory.fresnel import xi
from hornsym.antennas.theory.phase import Phase, Quadratic, Series, Spherical, k
from hornsym.antennas.theory.radiation import W, f_y
from hornsym.antennas.theory.sources import balanis, orfanidis
from hornsym.core.derivation import Derivation
from hornsym.core.expressions import wavelength
from hornsym.core.parameter import Condition
from hornsym.core.quantity import Signature

x, y = sp.symbols("x y", real=True)
_sine = sp.Symbol("u", real=True)


@dataclass(frozen=True)
class Line:
    """The field along one side: `amplitude`, a function of −1 ≤ ξ ≤ 1, with the phase of a flare if it has an apex."""

    amplitude: sp.Expr
    size: sp.Symbol
    apex: sp.Symbol | None = None

    def taper(self, x: sp.Symbol) -> sp.Expr:
        return self.amplitude.subs(xi, 2 * x / self.size)

    def limits(self, x: sp.Symbol) -> tuple[sp.Expr, ...]:
        return x, -self.size / 2, self.size / 2

    def transform(self, x: sp.Symbol, phase: Phase, sine: sp.Expr) -> sp.Expr:
        """Its Fourier transform, towards the direction cosine `sine`."""
        flare = 1 if self.apex is None else phase.factor(x, self.size / 2, self.apex)
        return sp.Integral(self.taper(x) * flare * exp(I * k * sine * x), self.limits(x))

    def power(self, x: sp.Symbol) -> sp.Expr:
        return sp.Integral(self.taper(x) * sp.conjugate(self.taper(x)), self.limits(x))

    def waves(self) -> dict[tuple[int, sp.Expr], sp.Expr] | None:
        """The amplitude as a sum of c·ξⁿ·exp(jπaξ) with a real: each c by its n and a. None if it is no such sum."""
        exponential = self.amplitude.replace(lambda e: isinstance(e, sin | cos), lambda e: e.rewrite(exp, deep=False))
        waves: dict[tuple[int, sp.Expr], sp.Expr] = {}
        for term in sp.Add.make_args(sp.expand(exponential)):
            weight, varying = term.as_independent(xi, as_Add=False)
            monomial, wave = varying.as_independent(exp, as_Add=False)
            rest, n = monomial.as_coeff_exponent(xi)
            shift = sp.expand(wave.diff(xi) / wave / (I * pi))
            if rest != 1 or not (n.is_Integer and n >= 0) or shift.has(xi) or not shift.is_real:
                return None
            waves[int(n), shift] = waves.get((int(n), shift), 0) + weight
        return waves

    def derive_path(self, d: Derivation, x: sp.Symbol, plane: str, phase: Phase) -> sp.Expr:
        if self.apex is None:
            return sp.S.Zero
        delta = sp.Function(f"delta_{plane}")(x)
        phase.derive(d, delta, self.size / 2, self.apex)
        return delta

    def derive_transform(self, d: Derivation, name: sp.Expr, plane: str, phase: Phase) -> None:
        """Reduce `name`, this line's transform as a function of the direction cosine, to F_0 and the moments.

        The integral is left where the phase or the amplitude allows no such form.
        """
        if self.apex is not None and isinstance(phase, Series):
            self._derive_series(d, name, plane, phase.order)
        elif (self.apex is None or phase.is_parabola) and self._reduces():
            error = sp.S.Zero
            if self.apex is not None:
                error = self._derive_error(d, plane, d.unfold(sp.Function(f"delta_{plane}")(self.size / 2)))
            self._scale(d, name)
            self._split(d, name, lambda n, v: moments.line(d, n, v, error))

    def _derive_series(self, d: Derivation, name: sp.Expr, plane: str, order: int) -> None:
        error = self._derive_error(d, plane, Quadratic().path(self.size / 2, self.size / 2, self.apex))
        spread = sp.Symbol(f"tau_{plane}", positive=True)
        d.let(spread, (self.size / 2 / self.apex) ** 2, "The square of the tangent of the flare's half-angle.")
        self._scale(d, name)
        weight = self.amplitude * series.correction(d, error, spread)
        text = "Take the parabola out of the phase."
        d.rewrite(name, self.size / 2 * fresnel.line_integral(self._v(name), error, weight), text)
        if self._reduces(series.degree(order)):
            self._split(d, name, lambda n, v: series.line(d, n, v, error, spread))

    def _reduces(self, extra_degree: int = 0) -> bool:
        waves = self.waves()
        return waves is not None and all(n + extra_degree <= moments.HIGHEST for n, _ in waves)

    def _v(self, name: sp.Expr) -> sp.Expr:
        return self.size * name.args[0] / wavelength

    def _derive_error(self, d: Derivation, plane: str, lag: sp.Expr) -> sp.Expr:
        text = "The parabolic phase lags by σ²/4 turns at the edge."
        error = sp.Symbol(f"sigma_{plane}", positive=True)
        return d.let(error, 2 * sp.sqrt(lag / wavelength), text, orfanidis("21.2.8"))

    def _scale(self, d: Derivation, name: sp.Expr) -> None:
        (x,) = (integral.variables[0] for integral in d[name].atoms(sp.Integral))
        d.substitute(name, xi, 2 * x / self.size, "Scale the side to −1 ≤ ξ ≤ 1.")

    def _split(self, d: Derivation, name: sp.Expr, line: Callable[[int, sp.Expr], sp.Expr]) -> None:
        """Write `name` by `line(n, v)`, the name of the transform of ξⁿ."""
        terms = (weight * line(n, self._v(name) + shift) for (n, shift), weight in (self.waves() or {}).items())
        text = (
            "That is the uniform line."
            if self.amplitude == 1
            else "Each exponential in the amplitude shifts its argument."
        )
        d.rewrite(name, sp.factor_terms(self.size / 2 * sp.Add(*terms)), text, orfanidis("21.3.5"))


def uniform(size: sp.Symbol, apex: sp.Symbol | None = None) -> Line:
    return Line(sp.S.One, size, apex)


def cosine(size: sp.Symbol, apex: sp.Symbol | None = None) -> Line:
    return Line(cos(pi * xi / 2), size, apex)


@dataclass(frozen=True)
class Rectangle(Aperture):
    across: Line  #: along x, in the H-plane
    up: Line  #: along y, in the E-plane

    shorthand = (fresnel.F_0, moments.M, *series.LINES, *sp.symbols("sigma_h sigma_e tau_h tau_e", positive=True))

    @property
    def area(self) -> sp.Expr:
        return self.across.size * self.up.size

    def signature(self) -> Signature:
        flared = [line for line in (self.across, self.up) if line.apex is not None]
        apexes = [line.apex for line in flared]
        converges = tuple(condition for line in flared for condition in Series.conditions(line.size, line.apex))
        if len(flared) < 2:
            return Signature((), phases.options("series") if flared else (), conditions=converges)
        one_apex = Condition(
            sp.Eq(*apexes),
            f"phase=spherical needs one apex, but {' and '.join(f'{apex} is {{{apex}}}' for apex in apexes)}. "
            "Make them equal, or use phase=exact.",
            when={"phase": "spherical"},
        )
        return Signature((), phases.options("series", "spherical"), conditions=(*converges, one_apex))

    def transform(self, phase: Phase, theta: sp.Expr, phi: sp.Expr) -> sp.Expr:
        u_x, u_y = sin(theta) * cos(phi), sin(theta) * sin(phi)
        if not isinstance(phase, Spherical):
            return self.across.transform(x, phase, u_x) * self.up.transform(y, phase, u_y)
        flare = exp(-I * k * phases.exact_path(sp.sqrt(x**2 + y**2), self.across.apex))
        field = self.across.taper(x) * self.up.taper(y) * flare
        return sp.Integral(
            field * exp(I * k * u_x * x) * exp(I * k * u_y * y), self.up.limits(y), self.across.limits(x)
        )

    def power(self) -> sp.Expr:
        return self.across.power(x) * self.up.power(y)

    def derive(self, d: Derivation, phase: Phase) -> None:
        theta, phi = dimensions.theta, dimensions.phi
        d.section("The field on the aperture")
        if isinstance(phase, Spherical):
            rho, delta = sp.Symbol("rho", positive=True), sp.Function("delta")
            phase.derive(d, delta(rho), self.across.size / 2, self.across.apex)
            paths = [delta(sp.sqrt(x**2 + y**2))]
        else:
            paths = [self.across.derive_path(d, x, "h", phase), self.up.derive_path(d, y, "e", phase)]
        text = "The feed's mode keeps its shape up to the aperture" + ", and is delayed by the path difference." * any(
            paths
        )
        field = sp.Function("E_y")(x, y)
        taper = self.across.taper(x) * self.up.taper(y)
        d.assume(field, taper * exp(-I * k * sum(paths)), text.rstrip(".") + ".", balanis("13-43a"))

        d.section("The aperture integrals")
        area = self.up.limits(y), self.across.limits(x)
        d.let(
            W, sp.Integral(field * sp.conjugate(field), *area), "The integral that gives the power.", balanis("13-18")
        )
        powers = [
            d.let(sp.Symbol(f"W_{z}"), line.power(z), f"The phase drops out. Along {z}:")
            for z, line in ((x, self.across), (y, self.up))
        ]
        d.rewrite(W, sp.Mul(*powers), "The two directions separate.")
        for name in powers:
            with suppress(ValueError):  # it has no elementary antiderivative, and is left to quadrature
                d.integrate(name, "Integrate.")
        d.rewrite(W, d.unfold(W), "Multiply.", balanis("13-51"))

        u_x, u_y = sin(theta) * cos(phi), sin(theta) * sin(phi)
        wave = exp(I * k * u_x * x) * exp(I * k * u_y * y)
        d.let(
            f_y(theta, phi), sp.Integral(field * wave, *area), "The Fourier transform of the field.", orfanidis("21.3")
        )
        if isinstance(phase, Spherical):
            return
        lines = (x, self.across, paths[0], "h"), (y, self.up, paths[1], "e")
        for z, line, path, plane in lines:
            integrand = line.taper(z) * exp(-I * k * path) * exp(I * k * _sine * z)
            text = f"The transform along {z}, towards the direction cosine u."
            d.let(sp.Function(f"I_{plane}")(_sine), sp.Integral(integrand, line.limits(z)), text, balanis("13-45e, f"))
        d.rewrite(f_y(theta, phi), sp.Function("I_h")(u_x) * sp.Function("I_e")(u_y), "The two directions separate.")
        for _, line, _, plane in lines:
            line.derive_transform(d, sp.Function(f"I_{plane}")(_sine), plane, phase)
        if isinstance(phase, Series):
            series.expand(d, phase.order)

    def closed(self, d: Derivation, expr: sp.Expr) -> sp.Expr:
        return moments.closed(d, expr)

    def derive_functions(self, d: Derivation) -> None:
        moments.reduce_moments(d, f_y(dimensions.theta, dimensions.phi))
        fresnel.reduce_lines(d)
