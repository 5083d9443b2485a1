"""The ways in which a step can be justified. Each tests the two sides that the page shows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import sympy as sp

from hornsym.core.algebra import is_zero, may_vanish
from hornsym.core.errors import ProofError

Unfold = Callable[[sp.Expr], sp.Expr]


class Rule:
    """Why the two sides of a step are equal."""

    #: "proved", "numerical" (checked only by numbers) or "given" (nothing to check)
    status: ClassVar[str] = "proved"
    label: ClassVar[str]
    #: Names that the proof leaves folded: what holds for any meaning of them holds for theirs.
    keep: tuple[sp.Basic, ...] = ()

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        """Raise ProofError unless the step holds. The sides come unfolded."""

    @property
    def remainder(self) -> sp.Expr | None:
        """What the page adds to the right side of an approximation."""
        return None


def require_zero(expr: sp.Expr, claim: str) -> None:
    if not all(map(is_zero, expr if isinstance(expr, sp.MatrixBase) else [expr])):
        raise ProofError(f"could not prove that {claim}")


def _require_no_pole(f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> None:
    """Across a pole, an antiderivative or a change of variable can differentiate back and still be wrong."""
    below = {power.base for power in f.atoms(sp.Pow) if power.exp.is_negative}
    below |= {sp.cos(*call.args) for call in f.atoms(sp.tan)} | {sp.sin(*call.args) for call in f.atoms(sp.cot)}
    if any(part.has(x) and may_vanish(part, x, low, high) for part in below):
        raise ProofError(f"{f} has a pole between the limits")


def only_integral(expr: sp.Expr) -> sp.Integral:
    integrals = expr.atoms(sp.Integral)
    if len(integrals) != 1:
        raise ProofError(f"the step needs one integral, and has {len(integrals)}")
    return integrals.pop()


class Definition(Rule):
    status, label = "given", "definition"


class Assumption(Rule):
    status, label = "given", "assumed by the model"


class Identity(Rule):
    label = "proved: the difference reduces to zero"

    def __init__(self, *keep: sp.Basic) -> None:
        self.keep = keep

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        difference = left - right
        derivatives = {d: d.doit(integrals=False) for d in difference.atoms(sp.Derivative)}
        require_zero(difference.xreplace(derivatives), "the two sides are equal")


@dataclass(frozen=True)
class Substitution(Rule):
    """The integral's first variable is replaced by `old`, a function of the new variable."""

    old: sp.Expr
    label = "proved: the limits and the integrand map to each other"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        before, after, old = only_integral(left), only_integral(right), unfold(self.old)
        (x, *ends), (t, *new_ends) = before.limits[0], after.limits[0]
        for end, new_end in zip(ends, new_ends, strict=True):
            require_zero(old.subs(t, new_end) - end, "the limits correspond")
        _require_no_pole(old, t, *new_ends)
        moved = sp.Integral(before.function.subs(x, old) * old.diff(t), after.limits[0], *before.limits[1:])
        require_zero(left.xreplace({before: moved}) - right, "the integrands correspond")


@dataclass(frozen=True)
class Antiderivative(Rule):
    """`primitive`, which must be continuous between the limits, gives the integral."""

    primitive: sp.Expr
    label = "proved: the antiderivative differentiates back"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        integral, primitive = only_integral(left), unfold(self.primitive)
        ((x, low, high),) = integral.limits
        require_zero(primitive.diff(x) - integral.function, "the antiderivative gives the integrand")
        _require_no_pole(primitive, x, low, high)
        value = primitive.subs(x, high) - primitive.subs(x, low)
        require_zero(left.xreplace({integral: value}) - right, "its change between the limits is the result")


@dataclass(frozen=True)
class Expansion(Rule):
    """The sides differ by O(small^order)."""

    small: sp.Symbol
    order: int
    label = "proved: the remainder has the order shown"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        remainder = sp.series(left - right, self.small, 0, self.order).removeO()
        require_zero(remainder, f"the remainder is of order {self.order}")

    @property
    def remainder(self) -> sp.Expr:
        return sp.Function("O")(self.small**self.order)


class Limit(Rule):
    """The left side is a `sympy.Limit`."""

    label = "proved: the limit is taken symbolically"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        require_zero(left.doit() - right, "the limit is the result")


@dataclass(frozen=True)
class Numerical(Rule):
    """The sides agree to `rtol` at each of `points`, by `evaluate` (SymPy's own, unless given)."""

    points: tuple[Mapping[sp.Symbol, Any], ...] = ({},)
    rtol: float = 1e-20
    evaluate: Callable[[sp.Expr], Any] = lambda expr: expr.evalf(40)
    status, label = "numerical", "not proved: checked numerically"

    def check(self, left: sp.Expr, right: sp.Expr, unfold: Unfold) -> None:
        for point in self.points:
            a, b = (self.evaluate(side.subs(point)) for side in (left, right))
            if not abs(complex(a - b)) <= self.rtol * abs(complex(a)):
                raise ProofError(f"the sides are {a} and {b} at {dict(point)}")
