"""The zeros of Bessel functions that fix the modes of a round guide. Each is exact: a root, not a decimal."""

import sympy as sp

from hornsym.core.expressions import Root

_z = sp.Symbol("z", positive=True)

#: Each mode's transverse wavenumber times the radius of the guide.
TE11 = Root(sp.Lambda(_z, sp.besselj(0, _z) - sp.besselj(2, _z)), 1, 2)  # that is 2·J1′
TM01 = Root(sp.Lambda(_z, sp.besselj(0, _z)), 2, 3)
TM11 = Root(sp.Lambda(_z, sp.besselj(1, _z)), 3, 4)
