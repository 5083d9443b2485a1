"""A scale drawing of a design: a section in each plane, with its dimensions."""

from collections.abc import Sequence
from math import degrees
from pathlib import Path
from typing import Any

from hornsym.antennas.theory.dimensions import E_PLANE, H_PLANE, Section
from hornsym.design._horn import horn_of
from hornsym.design._report import unit
from hornsym.design._result import Design
from hornsym.formats.figures import figure

_STUB = 0.12  # of the drawing's extent: how much of the feed is shown
_LABEL = {"ha": "center", "va": "center", "fontsize": 9, "bbox": {"facecolor": "white", "linewidth": 0, "pad": 1.5}}


def draw(designs: Sequence[Design], path: Path) -> None:
    """The first design with its dimensions, and the walls of any others over it."""
    first = designs[0]
    planes = [H_PLANE, E_PLANE] if H_PLANE.size.name in first.dimensions else horn_of(first.family).sections * 2
    with figure(path, (8, 8.5)) as drawing:
        panels = drawing.subplots(2, sharex=True, sharey=True)
        for axes, section, title, across in zip(panels, planes, ("H-plane", "E-plane"), "xy", strict=True):
            for n, design in enumerate(designs):
                _walls(axes, design, section, color=f"C{n}", linewidth=0.8 if n else 2, zorder=2 if n else 2.5)
            _dimensions(axes, first, section)
            name, _ = unit(first)
            axes.set(title=title, xlabel=f"z ({name})", ylabel=f"{across} ({name})")
            axes.margins(0.06, 0.12)
            axes.tick_params(labelbottom=True)
            # A horn of high gain is too slender to be read at one scale.
            if _length(first, "length") < 4 * max(_length(first, s.size.name) for s in planes):
                axes.set_aspect("equal")
            else:
                axes.set_title(f"{title} (the two axes differ in scale)")
        if len(designs) > 1:
            drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
        gain = float(first.directivity_dbi["exact"])
        drawing.suptitle(f"{first.family} horn, method {first.method}: {gain:.2f} dBi by the exact phase")


def _length(design: Design, name: str) -> float:
    return float(design.dimensions[name]) * unit(design)[1]


def _extent(design: Design) -> float:
    return max(_length(design, name) for name in ("length", *(s.size.name for s in horn_of(design.family).sections)))


def _walls(axes: Any, design: Design, s: Section, **style: Any) -> None:
    size, feed, length = (_length(design, name) for name in (s.size.name, s.feed.name, "length"))
    z = [-length - _STUB * _extent(design), -length, 0]
    axes.plot(z, [feed / 2, feed / 2, size / 2], label=design.method, **style)
    axes.plot(z, [-feed / 2, -feed / 2, -size / 2], **style)


def _dimensions(axes: Any, design: Design, s: Section) -> None:
    size, feed, length = (_length(design, name) for name in (s.size.name, s.feed.name, "length"))
    gap, name = _STUB * _extent(design), unit(design)[0]

    def measure(key: str, start: tuple[float, float], end: tuple[float, float], at: Any = None, **style: Any) -> None:
        axes.annotate("", start, end, arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8})
        at = at or [(p + q) / 2 for p, q in zip(start, end, strict=True)]
        axes.text(*at, f"{key} {_length(design, key):.5g} {name}", **_LABEL | style)
        axes.update_datalim([start, end, at])

    widest = max(_length(design, section.size.name) for section in horn_of(design.family).sections)
    below = -size / 2 - 0.1 * widest
    measure(s.size.name, (gap / 2, -size / 2), (gap / 2, size / 2), (gap, 0), rotation=90)
    behind = -length - 1.3 * gap
    measure(s.feed.name, (behind, -feed / 2), (behind, feed / 2), (behind - gap / 2, 0), rotation=90)
    measure("length", (-length, below), (0, below))
    if s.apex.name not in design.dimensions:
        return
    apex = _length(design, s.apex.name)
    axes.plot([-length, -apex, -length], [feed / 2, 0, -feed / 2], "k:", linewidth=0.8, scalex=False)
    if apex < length + 4 * gap:  # else the apex would shrink the horn out of sight
        measure(s.apex.name, (-apex, below - 0.1 * widest), (0, below - 0.1 * widest))
    angle = s.apex.name.replace("apex", "half_angle")
    note = (
        f"{angle} {degrees(float(design.dimensions[angle])):.2f}°\n{s.slant} {_length(design, s.slant.name):.5g} {name}"
    )
    axes.text(0.02, 0.96, note, transform=axes.transAxes, **_LABEL | {"ha": "left", "va": "top"})
