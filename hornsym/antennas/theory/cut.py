"""The peak, the edge and the first side lobe of a power pattern that is even about the axis."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from hornsym.core.expressions import Descent, Peak, Root
from hornsym.core.parameter import Kind, Parameter
from hornsym.core.quantity import Signature

level = sp.Symbol("level", positive=True)


def levels(lowest: float) -> Signature:
    meaning = "power at the edge of the beam over that at its peak, such as 0.5 or -10dB"
    return Signature((Parameter(level, Kind.POWER, meaning, (lowest, 0.99), (0.1, 0.7), sp.S.Half),))


@dataclass(frozen=True)
class Cut:
    """`power`, a function of `variable` that has about `lobes` lobes between 0 and `end`."""

    power: sp.Expr
    variable: sp.Symbol
    end: sp.Expr
    lobes: sp.Expr

    def at(self, point: sp.Expr) -> sp.Expr:
        # `point` may be a search that holds these same integrals, so their variables must be told apart.
        bound = {x for integral in self.power.atoms(sp.Integral) for x in integral.variables}
        renamed = {x: sp.Dummy(x.name, **x.assumptions0) for x in sp.ordered(bound)}
        return self.power.xreplace(renamed | {self.variable: point})

    def _function(self, body: Callable[[sp.Symbol], sp.Expr]) -> sp.Lambda:
        x = sp.Dummy(self.variable.name, real=True)
        return sp.Lambda(x, body(x))

    def peak(self) -> sp.Expr:
        return Peak(self._function(self.at), 0, self.end, lobes=self.lobes)

    def edge(self, peak: sp.Expr, share: sp.Expr, missing: str = "") -> sp.Expr:
        """The first point beyond `peak` at which the power has fallen to `share` of that there."""
        return Root(self._function(lambda x: self.at(x) - share * self.at(peak)), peak, self.end, missing, self.lobes)

    def lobe(self, start: sp.Expr, end: sp.Expr, missing: str) -> sp.Expr:
        """The top of the first lobe beyond `start`."""
        return Descent(self._function(lambda x: self.at(x).diff(x)), start, end, missing, self.lobes)
