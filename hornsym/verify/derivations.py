"""The pages of derivations. None is given out until all its proofs have run."""

from collections.abc import Callable, Mapping
from functools import partial

from hornsym import antennas
from hornsym.core.derivation import Derivation
from hornsym.core.errors import InputError, unknown


def proved_pages(name: str | None, options: Mapping[str, str]) -> dict[str, Callable[[], Derivation]]:
    """The page of a quantity, of a family or of every family, by its name: each a function that proves it."""
    if name is None or "." not in name:
        groups = [antennas.group(family) for family in (antennas.names() if name is None else [name])]
        if options:
            raise InputError(
                f"a family's page takes no options. Name a quantity, such as {groups[0].quantities[0].name}."
            )
        return {group.name: partial(_proved, group.page) for group in groups}
    declaration = antennas.declaration(name)
    known = {option.name: option.choices for option in declaration.signature.options}
    for key in options.keys() - known.keys():
        raise unknown("option", key, known)
    default = {"phase": "quadratic"} if "quadratic" in known.get("phase", ()) else {}
    return {name: partial(_proved, declaration.model(default | dict(options)).derivation)}


def _proved(page: Callable[[], Derivation]) -> Derivation:
    derivation = page()
    derivation.verify()
    return derivation
