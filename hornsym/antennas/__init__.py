"""The physics, in SymPy. Each module here declares one `family`; `theory` holds what they share."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from hornsym.core.errors import InputError, unknown

if TYPE_CHECKING:
    from hornsym.core.quantity import Declaration, Group


@cache
def names() -> tuple[str, ...]:
    return tuple(module.name for module in iter_modules(__path__) if not module.ispkg)


def group(name: str) -> "Group":
    if name not in names():
        raise unknown("family", name, names())
    return import_module(f"{__name__}.{name}").family


def declarations(name: str | None = None) -> "list[Declaration]":
    """The quantity called `name`, or those of that family, or all."""
    if name is None:
        return [quantity for family in names() for quantity in group(family).quantities]
    quantities = group(name.partition(".")[0]).quantities
    named = [quantity for quantity in quantities if "." not in name or quantity.name == name]
    if not named:
        raise unknown("quantity", name, (quantity.name for quantity in quantities))
    return named


def declaration(name: str) -> "Declaration":
    found = declarations(name)
    if "." not in name:
        raise InputError(f"{name} is a family. Name one of its quantities: {', '.join(q.name for q in found)}.")
    return found[0]
