"""What the commands share: their common options, and how they print."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, TypeVar

import typer

T = TypeVar("T")

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Words = Annotated[list[str] | None, typer.Argument(metavar="[KEY=VALUE]...", help="The inputs.", show_default=False)]


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def progress(items: Iterable[T], total: int, label: str) -> Iterator[T]:
    """The items, with a bar on standard error if that is a terminal and they take over a second."""
    items, start = iter(items), time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        if done < total and time.monotonic() - start > 1 and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            # Results go above the bar if they share its terminal, and are left alone if they do not.
            console = Console(stderr=True, soft_wrap=True)
            with Progress(console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
                yield from bar.track(items, total=total, completed=done, description=label)
