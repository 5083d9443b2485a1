"""From a SymPy expression to numbers: in float64, in mpmath, and as an Arb enclosure. Knows no antenna."""

# Each of these teaches `lambdify` a kind of node.
from hornsym.numerics import branches, fresnel, integrals, roots, sphere, summit  # noqa: F401
