"""The physics, in SymPy. Each module here declares one `family`; `theory` holds what they share.

A module that also has an `antenna` can feed a paraboloid. That makes the family `reflector_MODULE`, on demand.
"""

import re
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from hornsym.core.errors import InputError, unknown

if TYPE_CHECKING:
    from hornsym.core.quantity import Declaration, Group


@cache
def _modules() -> tuple[str, ...]:
    return tuple(module.name for module in iter_modules(__path__) if not module.ispkg)


@cache
def feeds() -> dict[str, str]:
    """The module of each horn-fed reflector's horn. The source tells, since importing them all would be slow."""
    sources = {name: Path(__file__).with_name(f"{name}.py").read_text(encoding="utf-8") for name in _modules()}
    return {f"reflector_{name}": name for name, source in sources.items() if re.search(r"^antenna\b", source, re.M)}


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted((*_modules(), *feeds())))


def group(name: str) -> "Group":
    if name not in names():
        raise unknown("family", name, names())
    if name in feeds():
        horn = import_module(f"{__name__}.{feeds()[name]}").antenna
        return import_module(f"{__name__}.theory.horn_feed").declare(name, horn)
    return import_module(f"{__name__}.{name}").family


def declarations(name: str | None = None) -> "list[Declaration]":
    """The quantity called `name`, or those of that family, or all.

    A horn-fed reflector must be named: its quantities are triple integrals, too slow for a check of everything.
    """
    if name is None:
        return [quantity for family in _modules() for quantity in group(family).quantities]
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
