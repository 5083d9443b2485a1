"""A derivation, as users get it."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from hornsym.core import derivation
from hornsym.formats import pages


@dataclass(frozen=True)
class Step:
    """One line of a derivation: `left` = `right`."""

    text: str
    left: sp.Expr
    right: sp.Expr
    status: str  #: "proved", "numerical" (checked only by numbers) or "given" (a definition or an assumption)
    citation: str


class Derivation:
    """The steps from first principles to a quantity. It prints as text, and renders in Jupyter."""

    def __init__(self, working: derivation.Derivation) -> None:
        self._working = working
        self.title = working.title
        self.steps = tuple(Step(s.text, s.left, s.right, s.rule.status, s.cite) for s in working.steps)

    def verify(self) -> None:
        """Run the proof of every step. Raises `ProofError` for one that is false or cannot be proved."""
        self._working.verify()

    def markdown(self) -> str:
        return pages.markdown(self._working)

    def latex(self) -> str:
        """A whole document."""
        return pages.latex(self._working)

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __str__(self) -> str:
        return pages.text(self._working)

    def __repr__(self) -> str:
        return f"<Derivation: {self.title}, {len(self)} steps>"

    def _repr_markdown_(self) -> str:
        return pages.markdown(self._working, fence=("$$", "$$"))
