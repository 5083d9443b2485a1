"""The command line: parse, call, print.

Each module with a `command` is one. It imports what it needs when it runs, so that help is quick.
"""

import os
import signal
import sys
import warnings
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated, Any

import typer

import hornsym
from hornsym.core.errors import HornsymError, HornsymWarning, ProofError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for found in iter_modules(__path__):
    module = import_module(f"{__name__}.{found.name}")
    if hasattr(module, "command"):
        app.command(getattr(module, "NAME", found.name))(module.command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"hornsym {hornsym.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Horn-antenna formulas, derived in SymPy and proved against high-precision quadrature.

    Exit status: 0 done, 1 a check found a difference, 2 bad input or a refusal.

    \b
    Example:
      hornsym reference pyramidal.directivity width=5.5 height=2.75 apex_h=6 apex_e=6 --digits 50
    """


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit status."""
    seen: set[str] = set()

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        # A sweep breaches one condition at many values: say so once.
        kind = "".join(sign for sign in str(message) if sign.isalpha())
        if kind not in seen:
            seen.add(kind)
            print(f"warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", HornsymWarning)
        warnings.showwarning = show
        try:
            app(arguments, prog_name="hornsym")
        except SystemExit as stop:
            return int(stop.code or 0)
        except (HornsymError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1 if isinstance(error, ProofError) else 2
    return 0


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Formulas need Greek letters, which a Windows code page or the C locale would refuse.
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a file in progress is removed
    status = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
