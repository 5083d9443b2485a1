"""The corrugated conical horn: slots in its wall balance the hybrid mode HE11, which has no cross-polar field."""

from dataclasses import replace

from hornsym.antennas.theory import slots
from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.circle import Circle
from hornsym.antennas.theory.dimensions import circular
from hornsym.antennas.theory.loss import declare_with_loss
from hornsym.antennas.theory.round_modes import HE11, mixture

aperture = Circle(mixture({HE11: 1}), inputs=HE11.above_cutoff)
antenna = Antenna("corrugated", "The corrugated conical horn", aperture, circular())
_horn = declare_with_loss(antenna, aperture.profile, slots.derive)
family = replace(_horn, quantities=_horn.quantities + slots.quantities(antenna.name))
