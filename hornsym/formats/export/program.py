"""Closed forms as routines of short assignments and choices, in which each value is known to be real or complex."""

import keyword
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from hornsym.core.errors import InputError
from hornsym.core.expressions import ArgMax, Root, Special
from hornsym.core.quantity import Model
from hornsym.formats.export import library
from hornsym.numerics.certify import certify

_LONGEST = 40  # nodes in one statement
_DEEPEST = 3  # sums within sums. With -Wall, gcc's time and memory grow exponentially in this for complex values.
_ALWAYS_REAL = {"re", "im", "Abs"}
_RESERVED = {
    *keyword.kwlist,
    "j",
    "pi",
    "dp",
    "np",
    "special",
    "result",
    "here",
    "left",
    "size",
    "end",
    "real",
    "zeros",
}
_RESERVED |= {"long", "short", "double", "float", "int", "case", "default", "signed", "complex", "function", "any"}
_NEEDS = {sp.Integral: "a quadrature", Root: "a search for a root", ArgMax: "a search for a peak"}

#: By the name of a function: its form for real arguments, and for complex ones. None where a language lacks it.
Functions = Mapping[str, tuple[str | None, str | None]]


@dataclass
class Routine:
    """Its steps are made in order, and then the first case whose condition holds gives its value."""

    name: str
    comment: str
    arguments: list[sp.Symbol]
    steps: list[tuple[sp.Symbol, sp.Expr]] = field(default_factory=list)
    cases: list[tuple[sp.Expr, sp.Basic]] = field(default_factory=list)
    complexes: set[sp.Symbol] = field(default_factory=set)  #: which of its arguments and steps are complex
    is_complex: bool = False


def constant(node: sp.Expr) -> sp.Expr:
    """A number that takes a search or a special function to find, as a proved decimal."""
    value = certify(node, (), [()], 25, is_complex=not isinstance(node, Root | ArgMax))[0].value
    return sp.Float(value.real, 25) + (sp.I * sp.Float(value.imag, 25) if value.imag else 0)


class Program:
    """The routines of some closed forms, each after those that it calls."""

    def __init__(self, language: str, functions: Functions) -> None:
        self._language, self._functions = language, functions
        self.routines: dict[str, Routine] = {}
        self.public: list[Routine] = []
        self._made: dict[Any, Routine] = {}
        self._names = set(_RESERVED)

    def add(self, name: str, model: Model) -> Routine:
        """Add the model's closed form as a public function."""
        closed = model.closed() if model.declaration.is_complex else library.re(model.closed())
        try:
            routine = self._routine(name, "", dict.fromkeys(model.symbols, False), closed)
        except NotImplementedError as lack:
            raise InputError(
                f"{model} cannot be written in {self._language}: it needs {lack}. "
                "Try another language, or make a table of it with hornsym reference."
            ) from None
        routine.is_complex = model.declaration.is_complex
        self.public.append(routine)
        return routine

    def is_complex(self, expr: sp.Basic, complexes: Collection[sp.Symbol]) -> bool:
        if isinstance(expr, AppliedUndef) and expr.name in self.routines:
            return self.routines[expr.name].is_complex
        if isinstance(expr, AppliedUndef) and expr.name in _ALWAYS_REAL:
            return False
        if isinstance(expr, AppliedUndef) and expr.name == "faddeeva":
            return True
        return expr is sp.I or expr in complexes or any(self.is_complex(part, complexes) for part in expr.args)

    def _routine(self, name: str, comment: str, arguments: dict[sp.Symbol, bool], body: sp.Expr) -> Routine:
        """`arguments` says which are complex."""
        taken = _RESERVED | {word.lower() for word in self._functions}
        own = {symbol: sp.Symbol(_fresh(symbol.name.lower(), taken)) for symbol in arguments}
        routine = Routine(_fresh(name, self._names), comment, list(own.values()))
        routine.complexes = {own[symbol] for symbol, is_complex in arguments.items() if is_complex}
        lower = _Lowering(self, routine, own)
        if isinstance(body, sp.Piecewise):
            routine.cases = [(lower.branch(value, n), lower(where)) for n, (value, where) in enumerate(body.args, 1)]
        else:
            self._assign(routine, lower(body), taken)
        routine.is_complex = any(self.is_complex(value, routine.complexes) for value, _ in routine.cases)
        self.routines[routine.name] = routine
        return routine

    def _assign(self, routine: Routine, expr: sp.Expr, taken: set[str]) -> None:
        """Name each part of `expr` that is repeated, or that would make a statement too long."""
        names = (symbol for symbol in sp.numbered_symbols("t") if symbol.name not in taken)

        def named(value: sp.Expr) -> sp.Symbol:
            routine.steps.append((symbol := next(names), value))
            if self.is_complex(value, routine.complexes):
                routine.complexes.add(symbol)
            return symbol

        def shortened(node: sp.Expr) -> sp.Expr:
            if _size(node) <= _LONGEST and _depth(node) <= _DEEPEST:
                return node
            parts = [shortened(part) for part in node.args]
            parts = [named(part) if node.is_Add and _depth(part) >= _DEEPEST else part for part in parts]
            while node.is_Add and sum(map(_size, parts)) > _LONGEST:
                count = max(2, sum(total <= _LONGEST for total in accumulate(map(_size, parts))))
                parts[:count] = [named(sp.Add(*parts[:count]))]
            while sum(map(_size, parts)) > _LONGEST and _size(longest := max(parts, key=_size)) > 1:
                parts[parts.index(longest)] = named(longest)
            return node.func(*parts)

        shared, result = _shared(expr)
        renamed: dict[sp.Symbol, sp.Expr] = {}
        for symbol, value in shared:
            renamed[symbol] = named(shortened(value.xreplace(renamed)))
        routine.cases = [(shortened(result.xreplace(renamed)), sp.true)]

    def call(self, name: str, comment: str, variables: dict[sp.Symbol, bool], body: sp.Expr) -> sp.FunctionClass:
        """The private routine that computes `body`. It is made only once."""
        key = (tuple(variables.items()), body)
        if key not in self._made:
            self._made[key] = self._routine(name, comment, variables, body)
        return sp.Function(self._made[key].name)

    def has(self, function: str, is_complex: bool) -> bool:
        return self._functions.get(function, (None, None))[is_complex] is not None


class _Lowering:
    """Rewrites expressions of one routine in its own symbols, and in calls that SymPy leaves alone."""

    def __init__(self, program: Program, routine: Routine, own: dict[sp.Symbol, sp.Symbol]) -> None:
        self._program, self._routine, self._own = program, routine, own
        self._done: dict[sp.Basic, sp.Basic] = dict(own)

    def __call__(self, node: sp.Basic) -> sp.Basic:
        if node not in self._done:
            self._done[node] = self._lowered(node)
        return self._done[node]

    def branch(self, value: sp.Expr, number: int) -> sp.Expr:
        """A case that is long gets a routine, so that its steps are made only where it is chosen."""
        return self(value) if _size(value) <= 12 else self._apart(f"{self._routine.name}_case{number}", value)

    def _apart(self, name: str, node: sp.Expr) -> sp.Expr:
        used = {symbol: own for symbol, own in self._own.items() if symbol in node.free_symbols}
        if not used:
            return constant(node)
        variables = {symbol: own in self._routine.complexes for symbol, own in used.items()}
        return self._program.call(name, "", variables, node)(*used.values())

    def _lowered(self, node: sp.Basic) -> sp.Basic:
        if node.is_Atom:
            return node
        if isinstance(node, sp.Piecewise):
            return self._apart(f"{self._routine.name}_cases", node)
        if isinstance(node, sp.Rel):
            return node.func(*map(self, node.args), evaluate=False)
        if isinstance(node, sp.Add | sp.Mul | sp.Pow | sp.And | sp.Or):
            return node.func(*map(self, node.args))
        if not node.free_symbols and not node.has(AppliedUndef):
            return constant(node)
        if not isinstance(node, sp.Function):
            raise NotImplementedError(_NEEDS.get(type(node), type(node).__name__))
        return self._function(node)

    def _function(self, node: sp.Function) -> sp.Expr:
        name, arguments = type(node).__name__, [self(argument) for argument in node.args]
        kinds = [self._program.is_complex(argument, self._routine.complexes) for argument in arguments]
        if name in ("re", "conjugate", "im", "Abs2") and not any(kinds):
            return {"im": sp.S.Zero, "Abs2": arguments[0] ** 2}.get(name, arguments[0])
        is_whole = not name.startswith("bessel") or arguments[0].is_Integer
        if self._program.has(name, any(kinds) or not is_whole):
            return sp.Function(name)(*arguments)
        if isinstance(node, Special):
            form, comment = sp.Lambda(node.variables, node.stable()), f"{name}, in a form that keeps its digits."
        elif name in library.ROUTINES and not (name == "fresnel" and any(kinds)):
            form, comment = library.ROUTINES[name](), library.ROUTINES[name].__doc__ or ""
        elif name in library.REWRITES:
            return self(library.REWRITES[name](*node.args))
        else:
            of = " of a complex argument" if any(kinds) else "" if is_whole else " of an order that is not whole"
            raise NotImplementedError(f"the function {name}{of}")
        variables = dict(zip(form.variables, kinds, strict=True))
        return self._program.call(f"hs_{name.lower()}", comment, variables, form.expr)(*arguments)


@lru_cache(maxsize=4096)
def _shared(expr: sp.Expr) -> tuple[list[tuple[sp.Symbol, sp.Expr]], sp.Expr]:
    return sp.cse(expr, sp.numbered_symbols(cls=sp.Dummy), order="none", list=False)


@lru_cache(maxsize=65536)
def _size(expr: sp.Basic) -> int:
    return 1 + sum(map(_size, expr.args))


def _depth(expr: sp.Basic) -> int:
    return expr.is_Add + max(map(_depth, expr.args), default=0)


def _fresh(wanted: str, taken: set[str]) -> str:
    """A name that every language allows, and that is now taken. Fortran does not tell the cases apart."""
    name = stem = re.sub(r"[^A-Za-z0-9]+", "_", wanted).strip("_")[:55] or "x"
    count = 1
    while name.lower() in taken:
        name = f"{stem}_{(count := count + 1)}"
    taken.add(name.lower())
    return name
