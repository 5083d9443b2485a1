"""The E-plane sectoral horn: a TE10 guide flared across its narrow side."""

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.dimensions import E_PLANE, apex_e, height, rectangular, width
from hornsym.antennas.theory.family import declare
from hornsym.antennas.theory.rectangular import classical
from hornsym.antennas.theory.rectangular.estimates import JULL, braun, with_estimates
from hornsym.antennas.theory.rectangular.rectangle import Rectangle, cosine, uniform

aperture = Rectangle(across=cosine(width), up=uniform(height, apex_e))
antenna = Antenna("eplane", "The E-plane sectoral horn", aperture, rectangular(E_PLANE))
family = with_estimates(declare(antenna, classical.eplane), antenna, braun(E_PLANE), JULL)
