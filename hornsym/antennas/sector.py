"""The spherical sector horn: two planes and two cones that share an apex, with impedance walls."""

from functools import cache
from math import radians

import sympy as sp

from hornsym.antennas.theory import hertz, legendre
from hornsym.antennas.theory.hertz import half_angle_e, half_angle_h
from hornsym.core.derivation import Derivation
from hornsym.core.parameter import Condition, Kind, Parameter
from hornsym.core.quantity import Declaration, Group, Signature

_TITLE = "The spherical sector horn"
_USUAL = radians(5), radians(30)
_ANGLES = Signature(
    (
        Parameter(half_angle_h, Kind.ANGLE, "half-angle in azimuth", (radians(0.01), radians(90)), _USUAL),
        Parameter(half_angle_e, Kind.ANGLE, "half-angle in elevation", (radians(0.01), radians(80)), _USUAL),
    ),
    conditions=(
        Condition(
            -legendre.ORDER * sp.log(sp.cos(half_angle_e)) <= 300,
            "half_angle_h ({half_angle_h}) is too narrow for half_angle_e ({half_angle_e}): the mode does not reach "
            "the top wall, and its degree is 90°/half_angle_h to over 250 digits. Use that, or widen half_angle_h.",
        ),
    ),
)


@cache
def _page() -> Derivation:
    d = Derivation(
        _TITLE,
        "Time goes as exp(+jωt). r is the distance from the apex, α the azimuth and ε the elevation, both from the "
        "horn's axis; the walls are at ±α_1 and ±ε_1. λ is the wavelength, k = 2π/λ, and η the impedance of free "
        "space. The paper's f_E is u here, and its f_H is v/η.",
    )
    hertz.derive_walls(d, *hertz.derive_fields(d))
    legendre.derive(d)
    return d


_DEGREE = Declaration("sector.degree", "degree ν of the TE10-like mode", _ANGLES, legendre.degree, lambda: None, _page)
family = Group("sector", _TITLE, (_DEGREE,), _page)
