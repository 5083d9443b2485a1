"""`hornsym pattern`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hornsym.cli.common import Words


def command(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A horn, such as pyramidal or conical.")],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A plot (.png, .svg, .pdf), .csv, GRASP .cut or HFSS .ffd.")
    ],
    words: Words = None,
    view: Annotated[str | None, typer.Option(metavar="cartesian|polar|3d", help="Default: cartesian.")] = None,
    floor: Annotated[float, typer.Option(metavar="DB", help="The lowest level that a plot shows.")] = -50,
) -> None:
    """Plot a horn's pattern, or save it for another tool.

    A plot has the E- and H-plane cuts, with the phase models overlaid unless you give phase=. Give theta= and
    phi= for other directions, and a sweep of frequency= for several in one file.

    \b
    Examples:
      hornsym pattern pyramidal width=5.5 height=2.75 apex_h=6 apex_e=6 --out cuts.png
      hornsym pattern conical diameter=120mm apex=150mm frequency=10GHz phi=0:45:135 --out feed.cut
    """
    from hornsym.analysis import patterns

    patterns.save(family, words or [], out, view, floor)
    print(f"Saved the pattern to {out}.", file=sys.stderr)
