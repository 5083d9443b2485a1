"""The path difference across an aperture: the exact one, and the models that approximate it."""

from dataclasses import dataclass

import sympy as sp

from hornsym.antennas.theory.sources import balanis, pereira
from hornsym.core.derivation import Derivation
from hornsym.core.expressions import wavelength
from hornsym.core.parameter import Option

k = 2 * sp.pi / wavelength


def exact_path(x: sp.Expr, apex: sp.Expr) -> sp.Expr:
    """√(R² + x²) − R, in the form that does not cancel where R is large."""
    return x**2 / (sp.sqrt(apex**2 + x**2) + apex)


@dataclass(frozen=True)
class Phase:
    """The exact phase. Each subclass is another model of it."""

    name = "exact"
    is_parabola = False

    def path(self, x: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> sp.Expr:
        """The path difference at x, where the aperture ends at `edge`."""
        return exact_path(x, apex)

    def factor(self, x: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> sp.Expr:
        """What the flare does to the field at x."""
        return sp.exp(-sp.I * k * self.path(x, edge, apex))

    def derive(self, d: Derivation, delta: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> None:
        """Give `delta`, an applied function such as δ(x), the meaning that it has in this model."""
        (x,) = delta.args
        text = "The wave spreads from the apex, so by Pythagoras it has this much further to go off the axis."
        d.let(delta, sp.sqrt(apex**2 + x**2) - apex, text, balanis("13-2a"))
        self._approximate(d, delta, edge, apex)

    def _approximate(self, d: Derivation, delta: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> None:
        d.rewrite(delta, exact_path(delta.args[0], apex), "The same, in a form that does not cancel in a long horn.")


class Quadratic(Phase):
    name = "quadratic"
    is_parabola = True

    def path(self, x: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> sp.Expr:
        return x**2 / (2 * apex)

    def _approximate(self, d: Derivation, delta: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> None:
        d.approximate(
            delta, delta.args[0], 4, "The quadratic model keeps only the first term of its expansion.", balanis("13-2b")
        )


class Edge(Phase):
    name = "edge"
    is_parabola = True

    def path(self, x: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> sp.Expr:
        return exact_path(edge, apex) * (x / edge) ** 2

    def _approximate(self, d: Derivation, delta: sp.Expr, edge: sp.Expr, apex: sp.Expr) -> None:
        at_edge = d[delta.func(edge)]
        text = "The edge model takes a parabola instead. It is not the exact phase, though it is often called so."
        d.assume(delta, self.path(delta.args[0], edge, apex), text, pereira("13 and 14"))
        d.show(
            delta.func(edge),
            at_edge,
            "The parabola has the exact value at the edge, and on the axis, but nowhere between.",
        )


class Spherical(Phase):
    """One apex for both planes. Along either axis it is the exact phase; the aperture must join the two."""

    name = "spherical"


_MODELS = {model.name: model for model in (Phase, Quadratic, Edge, Spherical)}


def options(*extra: str) -> tuple[Option, ...]:
    """The options that choose a model: those that every flare has, and `extra`."""
    return (
        Option("phase", ("exact", "quadratic", "edge", *extra), "model of the path difference across the aperture"),
    )


def chosen(phase: str = "exact", **_: str) -> Phase:
    """The model that a quantity's options name."""
    return _MODELS[phase]()
