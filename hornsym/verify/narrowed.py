"""The built-in check, narrowed to the options and ranges that the user typed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from hornsym import antennas
from hornsym.core.errors import unknown
from hornsym.core.parameter import applies
from hornsym.core.quantity import Declaration, Model
from hornsym.verify import builtin
from hornsym.verify.candidate.space import Space, keys
from hornsym.verify.candidate.trial import tolerance
from hornsym.verify.sampling import Ranges


class Narrowed:
    """The models under `name` that take all of `given`. Bad input is refused before any is checked."""

    def __init__(self, name: str | None, given: Mapping[str, str], rtol: str | None) -> None:
        models = [model for d in _taking(antennas.declarations(name), given) for model in _models(d, given)]
        selection = builtin.select(name)
        if given:
            words = " ".join(f"{key}={value}" for key, value in given.items())
            coverage = f"That covers every model{f' of {name}' if name else ''} that takes {words}."
            selection = replace(selection, models=models, coverage=coverage)
        self.coverage = selection.coverage
        self._each = [
            (replace(selection, models=[model]), _ranges(model, given), _rtol(model.declaration, rtol))
            for model in selection.models
        ]

    def __len__(self) -> int:
        return len(self._each)

    def results(self) -> Iterator[builtin.Result]:
        return (result for one, ranges, rtol in self._each for result in one.results(ranges, rtol))

    def distances(self) -> Iterator[builtin.Distance]:
        return (distance for one, ranges, _ in self._each for distance in one.distances(ranges))


def _taking(declarations: list[Declaration], given: Mapping[str, str]) -> list[Declaration]:
    for name in given:
        taken = {declaration: keys(declaration.signature) for declaration in declarations}
        declarations = [declaration for declaration, names in taken.items() if name in names]
        if not declarations:
            raise unknown("parameter", name, (key for names in taken.values() for key in names))
    # Of several quantities, those that lack a choice are left out; if all do, the first will say so.
    offering = [
        declaration
        for declaration in declarations
        if all(given[o.name].lower() in o.choices for o in declaration.signature.options if o.name in given)
    ]
    return offering or declarations


def _models(declaration: Declaration, given: Mapping[str, str]) -> list[Model]:
    named = [option for option in declaration.signature.options if option.name in given]
    chosen = {option.name: option.choose(given[option.name]) for option in named}
    models = []
    for usual in declaration.signature.every_choice():
        choices = usual | chosen
        if all(applies(option.when, choices) for option in named):
            kept = {o.name for o in declaration.signature.options if applies(o.when, choices)}
            models.append(declaration.model({name: choice for name, choice in choices.items() if name in kept}))
    # Where none is left the options clash, and the declaration says how.
    return list(dict.fromkeys(models)) or [declaration.model(chosen)]


def _ranges(model: Model, given: Mapping[str, str]) -> Ranges:
    return Space(model, given, (), typed=True).ranges() if given.keys() - model.choices.keys() else {}


def _rtol(declaration: Declaration, rtol: str | None) -> float:
    if rtol is None:
        return builtin.FLOAT64_RTOL
    allowed = tolerance(rtol, declaration)
    return max(allowed.relative, allowed.nepers)
