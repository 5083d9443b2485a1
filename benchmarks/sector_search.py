"""Repeat Hansen's search over the reactance profile of a 10° by 10° sector horn, 100 cm long, at 3 GHz.

python benchmarks/sector_search.py [EXPONENT...]
"""

import sys

import numpy as np
from scipy.constants import speed_of_light
from scipy.optimize import brentq, minimize

from hornsym import sector

ANGLE = np.radians(10)
ANGLES = {"half_angle_h": ANGLE, "half_angle_e": ANGLE}
HORN = ANGLES | {"slant": 1.0, "frequency": 3e9}
LOG_REACTANCES, PEDESTALS = np.arange(-2.0, 4), np.array([0, 0.05, 0.15, 0.3, 0.6, 1])


def walls(log_reactance, pedestal, exponent):
    reactance = 10.0**log_reactance
    return {"reactance_h": reactance, "reactance_e": reactance, "pedestal": pedestal, "exponent": exponent}


def best(efficiency, exponent):
    """The best point of a grid, refined by Nelder and Mead's method."""
    grid = efficiency(walls(LOG_REACTANCES[:, None], PEDESTALS, exponent))
    row, column = np.unravel_index(grid.argmax(), grid.shape)
    start = np.array([LOG_REACTANCES[row], PEDESTALS[column]])
    found = minimize(
        lambda x: -efficiency(walls(*x, exponent)),
        start,
        method="Nelder-Mead",
        bounds=(LOG_REACTANCES[[0, -1]], (0, 1)),
        options={"initial_simplex": [start, *(start + np.diag([-0.5, 0.05]))], "xatol": 0.05, "fatol": 1e-6},
    )
    return walls(*found.x, exponent)


def beamwidth(profile, phi):
    def above_half_power(theta):
        return abs(sector.pattern(**HORN, **profile, theta=theta, phi=phi)) ** 2 - 0.5

    return 2 * np.degrees(brentq(above_half_power, 0, np.radians(15), xtol=1e-6))


def report(aim, profile):
    cells = [aim, *(f"{profile[name]:.3g}" for name in ("exponent", "reactance_e", "pedestal"))]
    cells += [f"{sector.taper_efficiency(**ANGLES, **profile):.4f}", f"{sector.efficiency(**HORN, **profile):.4f}"]
    cells += [f"{beamwidth(profile, phi):.1f}°" for phi in (np.pi / 2, 0)]
    print(f"| {' | '.join(cells)} |", flush=True)


def ceilings():
    """The total efficiency of a uniform field on the cap, and of the best field that has one phase all over it."""
    nodes, weights = np.polynomial.legendre.leggauss(30)
    azimuth, elevation = np.meshgrid(ANGLE * nodes, ANGLE * nodes)
    measure, axial = np.outer(weights, weights) * np.cos(elevation), np.cos(azimuth) * np.cos(elevation)
    kernel = (1 + axial) / 2 * np.exp(2j * np.pi * HORN["slant"] * HORN["frequency"] / speed_of_light * axial)
    uniform = abs(np.sum(measure * kernel)) ** 2 / measure.sum()
    greatest = (np.sum(measure * abs(kernel) ** 2) + abs(np.sum(measure * kernel**2))) / 2  # by Cauchy and Schwarz
    return np.array([uniform, greatest]) / np.sum(measure * axial)


def main(exponents):
    print("A uniform field reaches {:.4f}, and no field of one phase more than {:.4f}.\n".format(*ceilings()))
    print("| maximised | exponent | reactance | pedestal | taper | total | E-plane beam | H-plane beam |")
    print("|---" * 8 + "|")
    report("nothing: conducting walls", walls(-np.inf, 1, 1))
    aims = {
        "taper": lambda profile: sector.taper_efficiency(**ANGLES, **profile),
        "total": lambda profile: sector.efficiency(**HORN, **profile),
    }
    for exponent in exponents:
        for aim, efficiency in aims.items():
            report(aim, best(efficiency, exponent))


if __name__ == "__main__":
    main([float(word) for word in sys.argv[1:]] or [1, 2, 3, 4])
