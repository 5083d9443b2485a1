"""The H-plane sectoral horn: a TE10 guide flared across its broad side."""

from hornsym.antennas.theory.antenna import Antenna
from hornsym.antennas.theory.dimensions import H_PLANE, apex_h, height, rectangular, width
from hornsym.antennas.theory.family import declare
from hornsym.antennas.theory.rectangular import classical
from hornsym.antennas.theory.rectangular.estimates import braun, with_estimates
from hornsym.antennas.theory.rectangular.rectangle import Rectangle, cosine, uniform

aperture = Rectangle(across=cosine(width, apex_h), up=uniform(height))
antenna = Antenna("hplane", "The H-plane sectoral horn", aperture, rectangular(H_PLANE))
family = with_estimates(declare(antenna, classical.hplane), antenna, braun(H_PLANE))
