"""The pyramidal horn: a TE10 guide flared across both sides."""

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.dimensions import E_PLANE, H_PLANE, apex_e, apex_h, height, rectangular, width
from hornsym.antennas.theory.family import declare
from hornsym.antennas.theory.rectangular import classical
from hornsym.antennas.theory.rectangular.estimates import LOSS_FIGURE, braun, with_estimates
from hornsym.antennas.theory.rectangular.rectangle import Rectangle, cosine, uniform

aperture = Rectangle(across=cosine(width, apex_h), up=uniform(height, apex_e))
antenna = Antenna("pyramidal", "The pyramidal horn", aperture, rectangular(H_PLANE, E_PLANE))
family = with_estimates(declare(antenna, classical.pyramidal), antenna, braun(H_PLANE, E_PLANE), LOSS_FIGURE)
