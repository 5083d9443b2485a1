"""`hornsym check`"""

from math import degrees
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hornsym.cli.common import Json, Words, print_json, progress
from hornsym.core.errors import InputError

if TYPE_CHECKING:
    from hornsym.verify.builtin import Distance, Result


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A family or a quantity; all if left out.")
    ] = None,
    words: Words = None,
    formula: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Your formula, in wavelengths and radians.")
    ] = None,
    table: Annotated[Path | None, typer.Option(metavar="FILE", help="Your results: CSV, xlsx, JSON, text.")] = None,
    rtol: Annotated[
        str | None,
        typer.Option(metavar="X", help="A ratio, or a level such as 0.01dB. Default: 1e-10, or as a table is printed."),
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the error, as .png, .svg or .pdf.")] = None,
    as_json: Json = False,
) -> None:
    """Hold your formula or table against reference values, and say why it differs if it does.

    With neither, hold the built-in closed forms against quadrature of their own integrals. KEY=VALUE chooses a
    model or fixes an input, and width=2:20 is an interval to sample.

    \b
    Examples:
      hornsym check waveguide.directivity --formula "32*width*height/pi"
      hornsym check eplane.directivity phase=quadratic height=2:20
    """
    from hornsym.formats import sweeps

    if name is not None and "=" in name:
        words = [name, *(words or [])]
        name = None
    given = sweeps.single(words or [])
    if formula is not None and table is not None:
        raise InputError("--formula and --table are both given: choose one.")
    if formula is None and table is None:
        if plot is not None:
            raise InputError("--plot draws the error of a formula or a table: give --formula or --table too.")
        raise typer.Exit(0 if _check_ours(name, given, rtol, as_json) else 1)
    if name is None:
        raise InputError("name the quantity to check it against, such as pyramidal.directivity.")
    from hornsym import antennas
    from hornsym.formats import figures
    from hornsym.verify.candidate import judge
    from hornsym.verify.candidate.report import record

    if plot is not None:
        figures.check_ending(plot)
    declaration = antennas.declaration(name)
    if table is None:
        report = judge.check_form(declaration, formula, given, rtol, typed=True, progress=progress)
    else:
        report = judge.check_table(declaration, table, given, rtol, typed=True, progress=progress)
    if plot is not None:
        report.plot(plot)
    if as_json:
        print_json(record(report))
    else:
        print(report)
    raise typer.Exit(0 if report else 1)


def _check_ours(name: str | None, given: dict[str, str], rtol: str | None, as_json: bool) -> bool:
    from hornsym.verify.narrowed import Narrowed

    checks = Narrowed(name, given, rtol)
    results = list(progress(checks.results(), len(checks), "Checking"))
    distances = list(checks.distances())
    if as_json:
        print_json(_record(results, distances) | {"coverage": checks.coverage})
    else:
        _print(results, distances)
        print(checks.coverage)
    return all(result.agrees for result in results)


def _verdict(agrees: bool) -> str:
    return "agrees" if agrees else "differs"


def _record(results: "list[Result]", distances: "list[Distance]") -> dict[str, Any]:
    from hornsym.core.parameter import Kind

    worst = max(results, key=lambda result: (not result.agrees, result.float64.error))
    kinds = {name: p.kind for name, p in worst.model.declaration.signature.numbers.items()}
    return {
        "verdict": _verdict(all(result.agrees for result in results)),
        "digits": round(worst.float64.digits, 1),
        "worst": {name: degrees(x) if kinds[name] is Kind.ANGLE else x for name, x in worst.float64.worst.items()},
        "diagnosis": [f"{result.model} differs from its own integral." for result in results if not result.agrees],
        "rows": [
            {
                "quantity": result.model.declaration.name,
                "options": result.model.choices,
                "verdict": _verdict(result.agrees),
                "float64_digits": round(result.float64.digits, 1),
                "closed_form_digits": result.closed and round(result.closed.digits, 1),
            }
            for result in results
        ],
        "from_exact_phase": [
            {
                "quantity": d.model.declaration.name,
                "options": d.model.choices,
                "median": d.median,
                "largest": d.largest,
                "unit": d.unit,
            }
            for d in distances
        ],
    }


def _print(results: "list[Result]", distances: "list[Distance]") -> None:
    from hornsym.formats.listing import aligned
    from hornsym.verify.builtin import DIGITS

    print("Digits of agreement with quadrature of each model's own integral, at the worst of the sampled points\n")
    rows = [
        (str(r.model), f"{r.float64.digits:.1f}", f"{r.closed.digits:.1f}" if r.closed else "none", _verdict(r.agrees))
        for r in results
    ]
    print(aligned([("quantity", "float64", f"closed form at {DIGITS} digits", "verdict"), *rows], "  "))
    if distances:
        print("\nHow far each model or estimate lies from the exact phase. That belongs to it, and fails no check\n")
        apart = [(str(d.model), f"{d.median:.2g} {d.unit}", f"{d.largest:.2g} {d.unit}") for d in distances]
        print(aligned([("quantity", "median", "largest"), *apart], "  "))
    print(f"\n{sum(result.agrees for result in results)} of {len(results)} agree.")
