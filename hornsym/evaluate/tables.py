"""A table of reference values for rows of typed inputs, on several cores if it is long."""

import multiprocessing
import os
import signal
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, Protocol

from hornsym.core.parameter import Kind
from hornsym.core.quantity import Declaration
from hornsym.evaluate.values import check_typed, typed_references
from hornsym.formats.saved import Row, Table
from hornsym.numerics.certify import check_digits

_PATIENCE = 1.5  # seconds of work in this process, after which it pays to start others


class Rows(Protocol):
    """Rows of typed inputs, which can be read more than once."""

    def __iter__(self) -> Iterator[dict[str, str]]: ...
    def __len__(self) -> int: ...


class _Cores(Executor):
    """Runs jobs here until they have proved slow, and from then on in a pool of processes."""

    def __init__(self, count: int, patience: float) -> None:
        self._count, self._deadline = count, time.monotonic() + patience
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, job: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        if time.monotonic() < self._deadline:
            done: Future[Any] = Future()
            done.set_result(job())
            return done
        if self._pool is None:
            # Ctrl-C reaches the workers too, but only this process should answer it.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._count, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        return self._pool.submit(job)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._pool is not None:
            # A job may have minutes to go, and holds nothing that must be kept.
            for worker in self._pool._processes.values():
                worker.kill()
            self._pool.shutdown()


@contextmanager
def reference_table(declaration: Declaration, rows: Rows, digits: int, jobs: int | None = None) -> Iterator[Table]:
    """A table whose rows are computed as they are read. Bad input is refused before the first."""
    check_digits(digits)
    check_typed(declaration, rows)
    signature = declaration.signature
    defaults = {p.name: p.kind.show(float(p.default)) for p in signature.parameters if p.default is not None}

    def completed(row: Mapping[str, str]) -> dict[str, str]:
        return {**row, **{key: text for key, text in defaults.items() if key not in row}, **signature.choose(row)}

    keys = list(dict.fromkeys(key for row in rows for key in completed(row)))
    cores = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    with (
        _Cores(cores, 0 if jobs else _PATIENCE) as pool,
        closing(typed_references(declaration, rows, digits, pool if cores > 1 else None)) as references,
    ):
        results: Iterator[Row] = zip(map(completed, rows), references, strict=True)
        yield Table(declaration, _unit(declaration, keys), digits, keys, results)


def _unit(declaration: Declaration, keys: list[str]) -> str:
    if declaration.kind is Kind.LENGTH:
        return "m" if "frequency" in keys or "wavelength" in keys else "lambda"
    return "deg" if declaration.kind is Kind.ANGLE else "linear"
