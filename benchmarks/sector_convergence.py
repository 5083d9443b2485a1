"""How the sector horn's eigenproblem converges, and whether its estimate of the error can be trusted.

python benchmarks/sector_convergence.py               the error at each degree
python benchmarks/sector_convergence.py HORNS [SEED]  the estimate, on random horns
"""

import sys
import warnings
from collections import Counter

import numpy as np

import hornsym
from hornsym import antennas
from hornsym.core.eigenproblem import Converged, resolution
from hornsym.numerics import float64
from hornsym.numerics.convergence import LADDER

FINEST = 64
SQUARE = {"half_angle_h": np.radians(10), "half_angle_e": np.radians(10)}
WALLS = {
    "conducting": {},
    "`reactance_e=0.1`": {"reactance_e": 0.1},
    "both reactances 1, `pedestal=0`": {"reactance_h": 1, "reactance_e": 1, "pedestal": 0},
    "both radial reactances −10": {"radial_reactance_h": -10, "radial_reactance_e": -10},
    "`reactance_h=0.1 radial_reactance_e=-10`": {"reactance_h": 0.1, "radial_reactance_e": -10},
}


def at_degree(name, degree, inputs):
    """A quantity from polynomials of one degree."""
    declaration = antennas.declaration(name)
    (limit,) = declaration.model({}).definition().atoms(Converged)
    parameters = declaration.signature.parameters
    values = [degree, *(inputs.get(p.name, p.default) for p in parameters)]
    return float64.evaluate(limit.args[0], [resolution, *(p.symbol for p in parameters)], values)


def table():
    print(f"| walls | ν | {' | '.join(map(str, LADDER))} |\n{'|---' * (2 + len(LADDER))}|")
    for label, walls in WALLS.items():
        truth = at_degree("sector.degree", FINEST, SQUARE | walls) if walls else hornsym.sector.degree(**SQUARE)
        errors = np.abs(at_degree("sector.degree", LADDER, SQUARE | walls) / truth - 1)
        reference = hornsym.sector.degree.reference(**SQUARE, **walls, digits=15)
        print(f"| {label} | {reference} | {' | '.join(f'{error:.0e}' for error in errors)} |", flush=True)


def random_horn(random):
    def size(low, high):
        return 10 ** random.uniform(low, high) * (random.random() < 0.7)

    horn = {f"half_angle_{plane}": np.radians(10 ** random.uniform(0, 1.7)) for plane in "he"}
    horn |= {f"reactance_{plane}": size(-4, 3) for plane in "he"}
    horn |= {f"radial_reactance_{plane}": -size(-2, 6) for plane in "he"}
    return horn | {"pedestal": random.choice([0, 1, random.random()]), "exponent": random.uniform(1, 4)}


def trial(count, seed=0):
    random, ratios, digits, refused = np.random.default_rng(seed), [], [], Counter()
    for horn in (random_horn(random) for _ in range(count)):
        for quantity in (hornsym.sector.degree, hornsym.sector.taper_efficiency):
            try:
                reference = quantity.reference(**horn)
            except (hornsym.InputError, hornsym.ConvergenceError) as error:
                refused[type(error).__name__] += 1
                continue
            if not reference.certified:
                ratios.append(
                    float(abs(at_degree(quantity.name, FINEST, horn) - reference.value) / reference.error_bound)
                )
                digits.append(reference.digits)
    print(f"{len(ratios)} values of {min(digits)} to {max(digits)} digits, median {np.median(digits):.0f}.")
    print(f"Refused: {dict(refused)}.")
    print(f"The change up to degree {FINEST} is at most {max(ratios):.2f} of the estimated error.")


if __name__ == "__main__":
    warnings.simplefilter("ignore", hornsym.HornsymWarning)
    if sys.argv[1:]:
        trial(*map(int, sys.argv[1:]))
    else:
        table()
