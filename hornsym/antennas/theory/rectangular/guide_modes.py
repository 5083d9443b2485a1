"""The modes of a rectangular guide, with the origin on its axis."""

import sympy as sp
from sympy import cos, pi, sin

from hornsym.antennas.theory.rectangular.rectangle import x, y
from hornsym.core.derivation import Derivation


def derive(d: Derivation, kind: str, m: int, n: int, A: sp.Symbol, B: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Derive E_x and E_y of the mode TEmn or TMmn in an A × B guide, up to a factor, and return their names."""
    name, wave = f"{kind}{m}{n}", cos if kind == "TE" else sin
    d.section(f"The {name} mode")
    potential = wave(m * pi * x / A + m * pi / 2) * wave(n * pi * y / B + n * pi / 2)
    text = (
        f"{'H_z' if kind == 'TE' else 'E_z'} goes as ψ, a standing wave between the walls, with x and y from the axis."
    )
    psi = d.assume(sp.Function(f"psi_{name}")(x, y), potential, text)
    cutoff = (m * pi / A) ** 2 + (n * pi / B) ** 2
    d.show(sp.Derivative(psi, x, 2) + sp.Derivative(psi, y, 2), -cutoff * psi, "It solves Helmholtz's equation.")
    slopes = sp.Derivative(psi, x), sp.Derivative(psi, y)
    fields = []
    for z, slope in zip((x, y), (slopes[1], -slopes[0]) if kind == "TE" else slopes, strict=True):
        E = d.assume(sp.Function(f"E_{z}^{name}")(x, y), slope, f"Up to a factor, Maxwell's equations give E_{z}.")
        fields.append(d.rewrite(E, d.unfold(slope).doit(), "Differentiate."))
    E_x, E_y = fields
    walls = (E.subs(z, side * size / 2) ** 2 for E, z, size in ((E_x, y, B), (E_y, x, A)) for side in (1, -1))
    d.show(sp.Add(*walls), 0, "No field runs along any of the four walls.")
    return E_x, E_y
