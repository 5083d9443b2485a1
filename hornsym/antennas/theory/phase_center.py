"""The phase centre of any aperture antenna, from the curvature of its far-field phase on the axis."""

from collections.abc import Iterator

import sympy as sp

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.beam import PLANES, Plane
from hornsym.antennas.theory.dimensions import phi, theta
from hornsym.antennas.theory.phase import k
from hornsym.antennas.theory.radiation import g
from hornsym.core.expressions import Dot
from hornsym.core.parameter import Kind
from hornsym.core.quantity import Declaration


def _distance(field: sp.Expr) -> sp.Expr:
    curvature = field.diff(theta, 2).xreplace({theta: sp.S.Zero})
    return Dot(sp.I, curvature) / k if curvature.has(sp.I) else sp.S.Zero


def _declare(antenna: Antenna, plane: Plane) -> Declaration:
    return Declaration(
        f"{antenna.name}.phase_center_{plane.letter}",
        f"distance behind the aperture of the {plane} phase centre, from the curvature of the phase on the axis",
        antenna.signature,
        definition=lambda **choices: _distance(plane.field(antenna, **choices)),
        closed=lambda **choices: None,
        derivation=lambda **choices: antenna.derivation({g(theta, phi): "The pattern."}, **choices),
        kind=Kind.LENGTH,
        scale=1.0,
    )


def quantities(antenna: Antenna) -> Iterator[Declaration]:
    return (_declare(antenna, plane) for plane in PLANES)
