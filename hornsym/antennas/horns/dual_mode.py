"""The dual-mode conical horn: TM11 joins TE11, and tapers its field in the E-plane."""

from dataclasses import replace
from math import pi

import sympy as sp

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.circular import mode_ratios
from hornsym.antennas.theory.circular.circle import Circle
from hornsym.antennas.theory.circular.round_modes import TE11, TM11, mixture
from hornsym.antennas.theory.dimensions import circular
from hornsym.antennas.theory.family import declare
from hornsym.core.expressions import Named
from hornsym.core.parameter import Kind, Parameter
from hornsym.core.quantity import Signature

mode_ratio = Named("mode_ratio", "b", nonnegative=True)
mode_phase = Named("mode_phase", "beta", real=True)
_MIXTURE = Signature(
    (
        Parameter(mode_ratio, Kind.NUMBER, "field of TM11 over that of TE11, at the centre", (0, 10), (0.3, 0.8)),
        Parameter(
            mode_phase, Kind.ANGLE, "phase by which TM11 leads TE11 there", (-2 * pi, 2 * pi), (-0.3, 0.3), sp.S.Zero
        ),
    )
)

profile = mixture({TE11: 1, TM11: mode_ratio * sp.exp(sp.I * mode_phase)})
aperture = Circle(profile, inputs=_MIXTURE + TM11.above_cutoff)
antenna = Antenna("dual_mode", "The dual-mode conical horn", aperture, circular())
_horn = declare(antenna, mode_ratios.derive)
family = replace(_horn, quantities=_horn.quantities + mode_ratios.quantities(antenna.name, _horn.page))
