"""An aperture antenna: one declared field, its ground truth, and the working that leads to its closed forms."""

from dataclasses import dataclass, field
from functools import cache

import sympy as sp

from hornsym.antennas.theory import phase as phases
from hornsym.antennas.theory import radiation
from hornsym.antennas.theory.apertures import Aperture
from hornsym.antennas.theory.dimensions import phi, theta
from hornsym.antennas.theory.radiation import D, Obliquity
from hornsym.antennas.theory.rectangular.moments import Moment
from hornsym.core.derivation import Derivation
from hornsym.core.expressions import Abs2, Special, plain, wavelength
from hornsym.core.proofs import Identity
from hornsym.core.quantity import Signature
from hornsym.numerics.sums import Series

epsilon = sp.Symbol("epsilon", positive=True)
_MOST_WRITTEN = 3  # special functions in a result: more, written out, are too long to read


@dataclass(frozen=True, eq=False)
class Antenna:
    """An aperture with its inputs. The methods take a quantity's options as keywords."""

    name: str
    title: str
    aperture: Aperture
    dimensions: Signature
    obliquity: Obliquity = field(default_factory=Obliquity)

    @property
    def signature(self) -> Signature:
        return self.dimensions + self.aperture.signature() + self.obliquity.signature()

    @property
    def uniform_directivity(self) -> sp.Expr:
        return 4 * sp.pi * self.aperture.area / wavelength**2

    # The ground truth.

    def transform(self, theta: sp.Expr, phi: sp.Expr, **choices: str) -> sp.Expr:
        return self.aperture.transform(phases.chosen(**choices), theta, phi)

    def directivity(self, **choices: str) -> sp.Expr:
        on_axis = self.transform(sp.S.Zero, sp.S.Zero, **choices)
        return self.obliquity.source(**choices).directivity(Abs2(on_axis), self.aperture.power())

    def efficiency(self, **choices: str) -> sp.Expr:
        return self.directivity(**choices) / self.uniform_directivity

    def pattern(self, **choices: str) -> sp.Expr:
        """Ludwig's third co-polar field, relative to that on the axis: `radiation.g` in the working."""
        return self._ludwig(**choices)[0]

    def cross_pattern(self, **choices: str) -> sp.Expr:
        """The cross-polar field, relative to the co-polar one on the axis: `radiation.g_cross` in the working."""
        return self._ludwig(**choices)[1]

    def _ludwig(self, **choices: str) -> tuple[sp.Expr, sp.Expr]:
        across = self.aperture.cross_transform(phases.chosen(**choices), theta, phi)
        up, on_axis = self.transform(theta, phi, **choices), self.transform(sp.S.Zero, sp.S.Zero, **choices)
        return self.obliquity.source(**choices).ludwig(across, up, on_axis)

    # What is derived.

    def working(self, **choices: str) -> Derivation:
        """The steps that all quantities share. Copy it to carry it further."""
        return _working(self, tuple(sorted(choices.items())))

    def closed(self, name: sp.Expr, **choices: str) -> sp.Expr | None:
        """The closed form of an expression in the working's names, if it has one."""
        expr = self.aperture.closed(self.working(**choices), name)
        return None if expr.has(sp.Integral) else expr

    def derivation(self, results: dict[sp.Expr, str], **choices: str) -> Derivation:
        """The whole working, down to the textbook form of each name in `results`, with what to say of it."""
        models = ", ".join(f"{name}={choice}" for name, choice in choices.items())
        d = self.working(**choices).copy(f"{self.title}{f' ({models})' if models else ''}", NOTATION)
        self.aperture.derive_functions(d)
        d.section("Results")
        for name, text in results.items():
            closed = self.closed(name, **choices)
            if closed is None:
                text += " It has no closed form, and is found by quadrature."
            d.show(name, d.unfold(name, self.aperture.shorthand), text, by=Identity(*self.aperture.shorthand))
            # A moment or a series is no clearer written out than by its name.
            if closed is None or closed.has(Moment):
                continue
            if name.is_positive and 0 < len(closed.atoms(Special)) <= _MOST_WRITTEN and not plain(closed).has(Series):
                d.show(name, plain(closed), "Written out:")
        return d


NOTATION = (
    "Time goes as exp(+jωt). The antenna looks along +z from the origin, with E along y; θ is the angle from "
    "the axis and φ = 90° the E-plane. λ is the wavelength and η the impedance of free space."
)


@cache
def _working(antenna: Antenna, choices: tuple[tuple[str, str], ...]) -> Derivation:
    d = Derivation(antenna.title)
    antenna.aperture.derive(d, phases.chosen(**dict(choices)))
    radiation.derive_far_field(d, antenna.obliquity.source(**dict(choices)))
    d.let(epsilon, D / antenna.uniform_directivity, "The aperture efficiency compares that with a uniform field.")
    return d
