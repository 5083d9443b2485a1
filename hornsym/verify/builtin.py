"""Hold each built-in closed form, and the float64 path, against quadrature of the defining integral."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, log10
from typing import Any

import numpy as np

from hornsym.core.parameter import Kind
from hornsym.core.quantity import Declaration, Model
from hornsym.evaluate.values import model_floats
from hornsym.numerics.arithmetic import Array, mp, precision
from hornsym.numerics.certify import certify
from hornsym.verify.sampling import Ranges, exact_rows, sample

DIGITS = 30
FLOAT64_RTOL = 1e-12
_POINTS = 4


@dataclass(frozen=True)
class Agreement:
    """The largest relative error that was found, and the inputs there."""

    error: float
    worst: dict[str, float]
    most_digits: int

    @property
    def digits(self) -> float:
        return min(self.most_digits, max(0.0, -log10(self.error))) if self.error else self.most_digits


@dataclass(frozen=True)
class Result:
    model: Model
    float64: Agreement
    closed: Agreement | None  #: at high precision; None where there is no closed form
    rtol: float

    @property
    def agrees(self) -> bool:
        return self.float64.error <= self.rtol and (self.closed is None or self.closed.error <= 10.0 ** (2 - DIGITS))


def _agreement(
    model: Model, points: Array, values: Sequence[Any], truths: Sequence[Any], most_digits: int
) -> Agreement:
    errors = []
    with precision(4 * DIGITS):
        for value, truth in zip(values, truths, strict=True):
            difference, size = (abs(mp.convert(value) - truth), max(abs(mp.convert(truth)), model.declaration.scale))
            errors.append(float(difference / size) if size else inf if difference else 0.0)
    worst = int(np.argmax(errors))
    return Agreement(
        errors[worst], dict(zip(map(str, model.symbols), points[worst].tolist(), strict=True)), most_digits
    )


def check(model: Model, ranges: Ranges | None = None, rtol: float = FLOAT64_RTOL) -> Result:
    points = sample(model, _POINTS, ranges)
    rows, is_complex = exact_rows(points), model.declaration.is_complex

    def precisely(expr: Any) -> list[Any]:
        return [reference.value for reference in certify(expr, model.symbols, rows, DIGITS, is_complex)]

    truths, closed = precisely(model.definition()), model.closed()
    floats = np.broadcast_to(model_floats(model, points.T), len(points)).tolist()
    return Result(
        model,
        _agreement(model, points, floats, truths, 16),
        None if closed is None else _agreement(model, points, precisely(closed), truths, DIGITS),
        rtol,
    )


@dataclass(frozen=True)
class Distance:
    """How far a model of the phase lies from the exact phase. That is no error of ours, and fails no check."""

    model: Model
    median: float
    largest: float
    unit: str


def distances(declaration: Declaration, ranges: Ranges | None = None) -> Iterator[Distance]:
    for model in declaration.models():
        if model.choices.get("phase", "exact") == "exact":
            continue
        others = {o.name: model.choices[o.name] for o in declaration.signature.options if not o.when}
        points = sample(model, 24, ranges).T
        ours, exact = (
            model_floats(model, points),
            model_floats(declaration.model(others | {"phase": "exact"}), points),
        )
        if declaration.kind is Kind.POWER:
            apart, unit = np.abs(10 * np.log10(ours / exact)), "dB"
        else:
            apart, unit = (100 * np.abs(ours - exact) / np.maximum(np.abs(exact), declaration.scale or 1e-300), "%")
        yield Distance(model, float(np.median(apart)), float(apart.max()), unit)
