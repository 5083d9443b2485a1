"""Time hornsym beside its baselines, and measure its growth: `python benchmarks/speed.py [WORD]`.

Each round draws fresh inputs, runs both sides on them, and checks that they give the same values.
With WORD, only the rows whose names contain it are run. The exit status is 1 if a target is missed.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import baselines
import mpmath
import numpy as np

import hornsym

random = np.random.default_rng()
HORN = {"width": 5.5, "height": 2.75, "apex_h": 6, "apex_e": 6}
DEGREES = [str(n / 2) for n in range(181)]
COMMAND = [sys.executable, "-m", "hornsym"]


@dataclass
class Race:
    name: str
    most: float  #: the target: our time over the baseline's
    draw: Callable[[], Any]
    ours: Callable[[Any], Any]
    baseline: Callable[[Any], Any]
    same: Callable[[Any, Any], bool]
    rounds: int = 5
    share: float = 1  #: of the work, that the baseline does; its time is scaled up to the whole

    def run(self) -> tuple[str, float]:
        times = []
        for _ in range(1 + self.rounds):  # the first round builds the expressions, and does not count
            inputs = self.draw()
            (ours, a), (theirs, b) = timed(self.ours, inputs), timed(self.baseline, inputs)
            if not self.same(a, b):
                sys.exit(f"{self.name}: the two sides give different values")
            times.append((ours, theirs / self.share))
        ours, theirs = map(median, zip(*times[1:], strict=True))
        return f"{ours:.3g} s / {theirs:.3g} s", ours / theirs


@dataclass
class Growth:
    name: str
    most: float  #: the target: the cost at ten times the size, over the cost at the usual size
    cost: Callable[[int], float]
    unit: str = "s"

    def run(self) -> tuple[str, float]:
        self.cost(1)
        large, usual = (median(self.cost(scale) for _ in range(3)) for scale in (10, 1))
        return f"{large:.3g} {self.unit} / {usual:.3g} {self.unit}", large / usual


class ArrayMemory:
    name, most = "memory of 1e7 float64 patterns / of their inputs and output", 3.0

    def run(self) -> tuple[str, float]:
        theta, phi = random.uniform(0, 1.5, (2, 10**7))
        tracemalloc.start()
        values = hornsym.pyramidal.pattern(**HORN, theta=theta, phi=phi, phase="quadratic")
        peak = theta.nbytes + phi.nbytes + tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        data = theta.nbytes + phi.nbytes + values.nbytes
        return f"{peak / 1e6:.0f} MB / {data / 1e6:.0f} MB", peak / data


def timed(work: Callable[[Any], Any], inputs: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work(inputs)
    return time.perf_counter() - start, result


def horn(scale: float = 1) -> dict[str, str]:
    return {name: f"{scale * size * random.uniform(0.95, 1.05):.6f}" for name, size in HORN.items()}


def words(horn: dict[str, str]) -> list[str]:
    return [f"{name}={size}" for name, size in horn.items()]


def cut(horn: dict[str, str], degrees: list[str] = DEGREES) -> list[Any]:
    return hornsym.pyramidal.pattern.reference(**horn, theta=[f"{angle}deg" for angle in degrees], digits=50)


def same_digits(references: list[Any], others: list[Any]) -> bool:
    with mpmath.workdps(60):
        pairs = zip(references, others, strict=True)
        return all(a.certified and abs(a.value - mpmath.mpmathify(b)) < 1e-46 * max(1, abs(a.value)) for a, b in pairs)


def printed(command: list[str]) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def table_megabytes(scale: int) -> float:
    """The peak memory of a process that saves a table of 10,000 rows times `scale`. Needs Linux."""
    # The process reports for itself: `ru_maxrss` would start from the peak of this one.
    script = "import sys, hornsym.cli as c; assert not c.run(sys.argv[1:]); print(open('/proc/self/status').read())"
    with tempfile.TemporaryDirectory() as folder:
        sweep = [*words(horn()), f"theta=0:9/{1000 * scale}:90", "--digits", "15", "--jobs", "1"]
        arguments = ["reference", "pyramidal.pattern", *sweep, "--out", str(Path(folder) / "table.csv")]
        status = printed([sys.executable, "-c", script, *arguments])
    return int(status.partition("VmHWM:")[2].split()[0]) / 1e3


def rows() -> Iterator[Race | Growth | ArrayMemory]:
    yield Race(
        "181-angle cut / mpmath.quad", 1 / 30, horn, cut, lambda h: baselines.mpmath_cut(h, DEGREES), same_digits, 3
    )
    yield Race("181-angle cut / acb.integral", 1, horn, cut, lambda h: baselines.arb_cut(h, DEGREES), same_digits)
    yield Race(
        "one directivity / two mpmath.quad",
        1 / 2,
        horn,
        lambda h: [hornsym.pyramidal.directivity.reference(**h, digits=50)],
        lambda h: [baselines.mpmath_directivity(h)],
        same_digits,
        21,
    )
    yield Race(
        "1e6 F0 / textbook form",
        1.5,
        lambda: {"v": random.uniform(-10, 10, 10**6), "sigma": random.uniform(0.01, 3, 10**6)},
        lambda inputs: hornsym.aperture.F0(**inputs),
        lambda inputs: baselines.textbook_f0(**inputs),
        lambda a, b: np.allclose(a, b, rtol=0, atol=1e-9),  # all that the textbook form keeps
    )
    yield Race(
        "1e5 float64 directivities / scipy quad",
        1 / 50,
        lambda: dict(zip(HORN, random.uniform((2, 1.5, 5, 5), (8, 6, 30, 30), (10**5, 4)).T, strict=True)),
        lambda horns: hornsym.pyramidal.directivity(**horns),
        lambda horns: baselines.scipy_directivities(**horns),
        lambda a, b: np.allclose(a, b, rtol=1e-9, atol=0),
        1,
    )
    yield Race(
        "1000 shortest designs / nested scipy.optimize",
        1 / 10,
        lambda: random.uniform(15, 30, 1000),
        lambda gains: hornsym.design.pyramidal(gain_dbi=gains, **baselines.FEED).length,
        lambda gains: list(map(baselines.scipy_shortest, gains[:20])),
        lambda a, b: np.allclose(a[:20], b, rtol=1e-7, atol=0),
        1,
        share=20 / 1000,
    )

    def importing(_: Any) -> str:
        return printed([sys.executable, "-c", "import sympy, scipy.special"])

    def one_value(horn: dict[str, str]) -> bool:
        return "(certified" in printed([*COMMAND, "reference", "pyramidal.directivity", *words(horn), "--digits", "50"])

    yield Race("hornsym reference / import", 2, horn, one_value, importing, lambda ran, _: ran)
    yield Race(
        "hornsym --help / import",
        1 / 2,
        horn,
        lambda _: printed([*COMMAND, "--help"]),
        importing,
        lambda a, _: "Usage" in a,
    )

    # Linear growth is a ratio of 10; the targets allow a tenth for the noise of a clock.
    def angles(scale: int) -> list[str]:
        return [f"{angle:.4f}" for angle in np.linspace(0, 90, 181 * scale)]

    yield Growth("growth: 1810 rows / 181 rows", 11, lambda scale: timed(lambda h: cut(h, angles(scale)), horn())[0])
    yield Growth("growth: a 55λ horn / a 5.5λ horn", 11, lambda scale: timed(cut, horn(scale))[0])
    yield Growth("growth: memory of a saved table, 1e5 rows / 1e4 rows", 1.1, table_megabytes, "MB")
    yield ArrayMemory()


def main(word: str = "") -> int:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work / baseline | measured | ratio | target | met |\n|---|---|---|---|---|")
    missed = False
    for row in rows():
        if word in row.name:
            measured, ratio = row.run()
            missed |= ratio > row.most
            shown = (f"1/{float(f'{1 / x:.3g}'):g}" if x < 0.9 else f"{x:.3g}" for x in (ratio, row.most))
            print(
                "| {} | {} | {} | {} | {} |".format(row.name, measured, *shown, "yes" if ratio <= row.most else "NO"),
                flush=True,
            )
    return missed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
