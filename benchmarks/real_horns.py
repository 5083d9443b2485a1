"""Print the tables of docs/real-horns.md: each model, less a measured and a full-wave horn. Nothing is fitted.

    python benchmarks/real_horns.py [FOLDER]

FOLDER holds measured-flann-16240.csv, which is not ours to ship. Without it, only the full-wave horn is compared.
"""

import csv
import sys
from pathlib import Path

import numpy as np

import hornsym

FULL_WAVE = Path(__file__).parents[1] / "tests" / "data" / "fullwave-wr90.csv"
LENGTHS = ("feed_width", "feed_height", "width", "height", "length")
DIRECTIVITIES = (
    *(("directivity", {"phase": phase}) for phase in ("quadratic", "exact", "edge")),
    ("directivity_loss_figure", {}),
    ("directivity_braun", {}),
    *(("radiated_directivity", {"phase": phase}) for phase in ("quadratic", "exact", "edge")),
)
BEAMWIDTHS = tuple((f"beamwidth_{plane}", {"phase": phase}) for plane in "eh" for phase in ("quadratic", "exact"))


def differences(path: Path, name: str, options: dict[str, str]) -> np.ndarray:
    """The model less the data at each frequency, in decibels or degrees."""
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    columns = {heading.split()[0]: np.array([float(row[heading]) for row in rows]) for heading in rows[0]}
    horn = {key: columns[key] / 1000 for key in LENGTHS}
    values = getattr(hornsym.pyramidal, name)(**horn, frequency=columns["frequency"] * 1e9, **options)
    if name.startswith("beamwidth"):
        return np.degrees(values) - columns[name]
    return 10 * np.log10(values) - columns["directivity"]


def main() -> None:
    horns = {"measured": Path(sys.argv[1]) / "measured-flann-16240.csv"} if sys.argv[1:] else {}
    horns["full-wave"] = FULL_WAVE
    for unit, models in ("dB", DIRECTIVITIES), ("degrees", BEAMWIDTHS):
        print(f"| model less data, {unit} | " + " | ".join(f"{horn}: mean | rms | largest" for horn in horns) + " |")
        print("|---" * (1 + 3 * len(horns)) + "|")
        for name, options in models:
            cells = [f"`{' '.join([name, *map('='.join, options.items())])}`"]
            for path in horns.values():
                apart = differences(path, name, options)
                cells += [f"{apart.mean():+.2f}", f"{np.sqrt(np.mean(apart**2)):.2f}", f"{np.abs(apart).max():.2f}"]
            print(f"| {' | '.join(cells)} |")
        print()


if __name__ == "__main__":
    main()
