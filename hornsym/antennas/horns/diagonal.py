"""The diagonal horn: TE10 and TE01, equal and in phase, in a square that stands on a corner."""

import sympy as sp

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.dimensions import apex, side, square
from hornsym.antennas.theory.family import declare
from hornsym.antennas.theory.rectangular import guide_modes
from hornsym.antennas.theory.rectangular.rectangle import Rectangle, Term, cosine, uniform
from hornsym.core.derivation import Derivation

_TE10 = Term(cosine(side, apex), uniform(side, apex))
_TE01 = Term(uniform(side, apex), cosine(side, apex), sideways=True)


def _modes(d: Derivation) -> None:
    _, up = guide_modes.derive(d, "TE", 1, 0, side, side)
    d.show(side / sp.pi * up, _TE10.taper, "Scale it to 1 on the axis.")
    across, _ = guide_modes.derive(d, "TE", 0, 1, side, side)
    d.show(-side / sp.pi * across, _TE01.taper, "Scale it too. On the axis the two add up to a field along a diagonal.")


aperture = Rectangle(_TE10.across, _TE10.up, (_TE01,), turn=sp.pi / 4, modes=_modes)
antenna = Antenna("diagonal", "The diagonal horn", aperture, square())
family = declare(antenna)
