"""`hornsym check`"""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from hornsym.cli.common import Json, print_json, progress

if TYPE_CHECKING:
    from hornsym.verify.builtin import Distance, Result


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A family or a quantity; all if left out.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Hold the built-in closed forms against quadrature of their own integrals.

    \b
    Example:
      hornsym check eplane
    """
    from hornsym import antennas
    from hornsym.verify import builtin

    declarations = antennas.declarations(name)
    models = [model for declaration in declarations for model in declaration.models()]
    results = list(map(builtin.check, progress(models, len(models), "Checking")))
    distances = [distance for declaration in declarations for distance in builtin.distances(declaration)]
    if as_json:
        print_json(_record(results, distances))
    else:
        _print(results, distances)
    raise typer.Exit(0 if all(result.agrees for result in results) else 1)


def _verdict(agrees: bool) -> str:
    return "agrees" if agrees else "differs"


def _record(results: "list[Result]", distances: "list[Distance]") -> dict[str, Any]:
    worst = max(results, key=lambda result: (not result.agrees, result.float64.error))
    return {
        "verdict": _verdict(all(result.agrees for result in results)),
        "digits": round(worst.float64.digits, 1),
        "worst": worst.float64.worst,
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
        print("\nHow far each model lies from the exact phase. That belongs to the model, and fails no check\n")
        apart = [(str(d.model), f"{d.median:.2g} {d.unit}", f"{d.largest:.2g} {d.unit}") for d in distances]
        print(aligned([("quantity", "median", "largest"), *apart], "  "))
    print(f"\n{sum(result.agrees for result in results)} of {len(results)} agree.")
