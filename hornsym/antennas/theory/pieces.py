"""Cut a field at its steps and kinks, which quadrature may pass over unseen, and across which it has no proof."""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from hornsym.core.errors import InputError, quoted

_share = sp.Dummy("share", real=True)


def _is_switch(node: sp.Basic) -> bool:
    return isinstance(node, sp.Rel) or (isinstance(node, sp.Abs | sp.sign) and not node.has(sp.I))


def _zeros(switch: sp.Basic, gap: sp.Expr, low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
    scale, shape = sp.factor(gap).as_independent(_share, as_Add=False)
    if (scale.is_positive or scale.is_negative) and shape.free_symbols == {_share} and shape.is_polynomial():
        zeros = sp.solveset(shape, _share, sp.Interval.open(low, high))
        if (zeros is sp.EmptySet or isinstance(zeros, sp.FiniteSet)) and not zeros.has(sp.CRootOf):
            return sorted(zeros)
    raise InputError(
        f"the field has a step or a kink at {quoted(str(switch))}, and the integrals cannot be cut there. Put each at "
        "a fixed share of the size, as in abs(x) < width/10 or r < diameter/8."
    )


def pieces(
    field: sp.Basic, z: sp.Symbol, edge: sp.Expr, low: sp.Expr, high: sp.Expr = sp.S.One
) -> Iterator[tuple[sp.Expr, sp.Expr, sp.Basic]]:
    """The ends of each interval in which `field` is smooth in z, as shares of `edge`, and the field there."""
    switch = next((node for node in sp.postorder_traversal(field) if _is_switch(node) and node.has(z)), None)
    if switch is None:
        yield low, high, field
        return
    is_relation = isinstance(switch, sp.Rel)
    gap = (switch.lhs - switch.rhs if is_relation else switch.args[0]).subs(z, edge * _share)
    for start, end in pairwise([low, *_zeros(switch, gap, low, high), high]):
        sign = sp.sign(sp.factor(gap.subs(_share, (start + end) / 2)))
        value = switch.func(sign, 0) if is_relation else sign * switch.args[0] if switch.func is sp.Abs else sign
        yield from pieces(field.xreplace({switch: value}), z, edge, start, end)


def integral(integrand: sp.Expr, *limits: sp.Tuple) -> sp.Expr:
    """The integral as a sum over its smooth pieces. Each upper limit is the edge of the aperture."""
    parts: list[tuple[sp.Basic, tuple]] = [(integrand, ())]
    for z, low, edge in limits:
        parts = [
            (piece, (*region, (z, start * edge, end * edge)))
            for part, region in parts
            for start, end, piece in pieces(part, z, edge, sp.S(low) / edge)
        ]
    return sp.Add(*(sp.Integral(part, *region) for part, region in parts if part != 0))
