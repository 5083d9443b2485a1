"""Share out long work among the processor's cores."""

import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
_PATIENCE = 1.5  # seconds of work in this process, after which it pays to start others


def _available() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Cores(Executor):
    """Runs jobs in `count` processes. With no count it runs them here until they prove slow, then on all cores."""

    def __init__(self, count: int | None = None) -> None:
        self._count, self._deadline = count or _available(), time.monotonic() + (0 if count else _PATIENCE)
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, job: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        if self._count == 1 or time.monotonic() < self._deadline:
            done: Future[Any] = Future()
            done.set_result(job(*args, **kwargs))
            return done
        if self._pool is None:
            # Ctrl-C reaches the workers too, but only this process should answer it.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._count, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        return self._pool.submit(job, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._pool is not None:
            # A job may have minutes to go, and holds nothing that must be kept.
            for worker in self._pool._processes.values():
                worker.kill()
            self._pool.shutdown()


def in_order(jobs: Iterable[Callable[[], list[T]]], executor: Executor | None) -> Generator[T, None, None]:
    """The jobs' results. Only a few jobs are ahead of the reader, so memory stays bounded."""
    if executor is None:
        for job in jobs:
            yield from job()
        return
    ahead: deque[Future[list[T]]] = deque()
    try:
        for job in jobs:
            ahead.append(executor.submit(job))
            while ahead and (ahead[0].done() or len(ahead) > 4 * _available()):
                yield from ahead.popleft().result()
        while ahead:
            yield from ahead.popleft().result()
    finally:
        # Our own pool kills its jobs, and Python 3.11 prints a traceback if it then finds one cancelled.
        if not isinstance(executor, Cores):
            for future in ahead:
                future.cancel()
