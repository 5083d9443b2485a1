"""The built-in checks, narrowed to the options and ranges that the user typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hornsym.core.errors import unknown
from hornsym.core.parameter import applies
from hornsym.core.quantity import Declaration, Model
from hornsym.verify import builtin
from hornsym.verify.candidate.space import Space, keys
from hornsym.verify.candidate.trial import tolerance
from hornsym.verify.sampling import Ranges


@dataclass(frozen=True)
class Check:
    model: Model
    ranges: Ranges
    rtol: float | None  #: None for the default

    def run(self) -> builtin.Result:
        return builtin.check(self.model, self.ranges, *([] if self.rtol is None else [self.rtol]))


def plan(declarations: Sequence[Declaration], given: Mapping[str, str], rtol: str | None) -> list[Check]:
    """A check for each model that takes all of `given`. Bad input is refused before any is run."""
    for name in given:
        taken = {declaration: keys(declaration.signature) for declaration in declarations}
        declarations = [declaration for declaration, names in taken.items() if name in names]
        if not declarations:
            raise unknown("parameter", name, (key for names in taken.values() for key in names))
    checks = []
    for declaration in declarations:
        allowed = None if rtol is None else tolerance(rtol, declaration)
        for model in _models(declaration, given):
            ranges = Space(model, given, (), typed=True).ranges() if given.keys() - model.choices.keys() else {}
            checks.append(Check(model, ranges, max(allowed.relative, allowed.nepers) if allowed else None))
    return checks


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


def distances(checks: Sequence[Check]) -> list[builtin.Distance]:
    """How far each model that was checked lies from the exact phase."""
    ranges = {check.model.declaration: check.ranges for check in checks}
    found = [d for declaration, within in ranges.items() for d in builtin.distances(declaration, within)]
    return [distance for distance in found if any(distance.model is check.model for check in checks)]
