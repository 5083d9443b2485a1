"""A design, as users get it."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, eq=False)
class Design:
    """A horn that fits its feed. Each of `dimensions` is an attribute too: `design.width`.

    Lengths are in metres, or in wavelengths if `wavelength` is None. Angles are in radians.
    """

    family: str
    method: str
    phase: str  #: the model under which the method aims at the gain
    dimensions: dict[str, Any]
    directivity_dbi: dict[str, Any]  #: what the horn really has, under each phase model that applies to it
    wavelength: Any  #: in metres
    certified: bool  #: whether the numbers are `Reference`s, each proved by an enclosure
    #: The horn in floats, as keywords for its family's quantities: `hornsym.pyramidal.pattern(**design.inputs, ...)`.
    inputs: dict[str, Any] = field(repr=False)

    def __getattr__(self, name: str) -> Any:
        dimensions = vars(self).get("dimensions", {})  # pickle asks before there are any
        if name not in dimensions:
            raise AttributeError(f"this design has no {name!r}: its dimensions are {', '.join(dimensions)}.")
        return dimensions[name]

    def __dir__(self) -> list[str]:
        return sorted([*vars(self), *self.dimensions])
