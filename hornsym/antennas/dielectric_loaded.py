"""The dielectric-loaded horn: a slab on each narrow wall draws the field outwards, and so evens it."""

from dataclasses import replace

import sympy as sp
from sympy import cos, pi, sin

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.dimensions import E_PLANE, H_PLANE, LARGEST, apex_e, apex_h, height, rectangular, width
from hornsym.antennas.theory.family import declare
from hornsym.antennas.theory.fresnel import xi
from hornsym.antennas.theory.phase import k
from hornsym.antennas.theory.rectangle import Line, Rectangle, Term, uniform, x
from hornsym.core.derivation import Derivation
from hornsym.core.expressions import Named, Root
from hornsym.core.parameter import Condition, Kind, Parameter
from hornsym.core.proofs import Definition
from hornsym.core.quantity import Declaration, Signature

permittivity = Named("permittivity", "epsilon_r", positive=True)
t = Named("slab_thickness", "t", positive=True)
_SLABS = Signature(
    (
        Parameter(permittivity, Kind.NUMBER, "relative permittivity of the slabs", (1, 100), (1.5, 3)),
        Parameter(t, Kind.LENGTH, "thickness of each slab at the aperture", (0, LARGEST), (0.02, 0.16)),
    ),
    conditions=(
        Condition(2 * t < width, "two slabs of slab_thickness ({slab_thickness}) fill width ({width}). Thin them."),
        Condition(
            4 * t * sp.sqrt(permittivity - 1) < 1,
            "slab_thickness ({slab_thickness}) times √(permittivity − 1) is a quarter-wave or more, so the slabs trap "
            "the wave and the field sags in the middle. The model ends there: thin them, or lower permittivity.",
        ),
    ),
)

#: The wavenumbers across the guide, in the air and in a slab, and the amplitude in a slab.
h, q = sp.symbols("h q", positive=True)
C = sp.Symbol("C", real=True)
_face = width / 2 - t
_Q = sp.sqrt(h**2 + (permittivity - 1) * k**2)
_C = cos(h * _face) * sin(q * t) + h / q * sin(h * _face) * cos(q * t)
_MISMATCH = cos(h * _face) * cos(q * t) - h / q * sin(h * _face) * sin(q * t)
# Slabs lower h from the empty guide's π/A. The search stops short of 0, where q may be 0 too.
_z = sp.Dummy("z", positive=True)
_H = Root(sp.Lambda(_z, _MISMATCH.subs(q, _Q).subs(h, _z * pi / width)), sp.Rational(1, 10**9), sp.Rational(5, 4))
_H *= pi / width

_air = Line(cos(h * _face * xi), width, apex_h, part=(-_face, _face))
_right = Line(C * sin(q * t * (1 - xi) / 2), width, apex_h, part=(_face, width / 2))
_left = Line(C * sin(q * t * (1 + xi) / 2), width, apex_h, part=(-width / 2, -_face))


def _mode(d: Derivation) -> None:
    d.section("The LSE mode")
    air, slab, mismatch = sp.Function("e_air")(x), sp.Function("e_slab")(x), sp.Function("Delta")(h)
    text = "E is along y and does not vary with y. Between the slabs it is an even standing wave."
    d.assume(air, _air.taper(x), text)
    d.assume(slab, sp.factor_terms(_right.taper(x)), "In the slab at x > 0 it is one that vanishes at the wall.")
    d.show(q, _Q, "Both travel along z with one β, where β² = k² − h² = ε·k² − q².", by=Definition())
    d.show(C, _C, "Take this amplitude for the slab.", by=Definition())
    d.let(mismatch, _MISMATCH, "This will measure how far the two waves are from joining.")
    step = d.unfold(slab - air).subs(C, _C)
    d.show(step.subs(x, _face), -cos(q * t) * mismatch, "At the face of the slab, E_y jumps by this much,")
    d.show(step.diff(x).subs(x, _face), -q * sin(q * t) * mismatch, "and its slope, which gives H_z, by this much.")
    d.show(h, _H, "Both are continuous where Δ vanishes. Its first zero is the dominant mode.", by=Definition())
    d.show(_MISMATCH.subs({t: 0, h: pi / width}), 0, "With no slabs that is h = π/A, and the mode is TE10.")


_up = uniform(height, apex_e)
_constants = {symbol: value.subs(q, _Q).xreplace({h: _H}) for symbol, value in {h: h, q: q, C: _C}.items()}
aperture = Rectangle(_air, _up, (Term(_right, _up), Term(_left, _up)), inputs=_SLABS, modes=_mode, constants=_constants)
antenna = Antenna("dielectric_loaded", "The dielectric-loaded horn", aperture, rectangular(H_PLANE, E_PLANE))
_horn = declare(antenna)
_eigenvalue = Declaration(
    f"{antenna.name}.eigenvalue",
    "wavenumber of the LSE mode across the air between the slabs, over that of free space",
    Signature(antenna.dimensions.parameters[:1]) + _SLABS,
    definition=lambda: _H / k,
    closed=lambda: None,
    derivation=_horn.page,
)
family = replace(_horn, quantities=(*_horn.quantities, _eigenvalue))
