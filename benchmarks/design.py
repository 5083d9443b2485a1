"""Shortest pyramidal horns on WR-90 at 10 GHz. Both functions take gains in dBi, and return lengths in wavelengths."""

import numpy as np
from scipy import optimize

import hornsym

FEED = {"feed_width": 0.7625, "feed_height": 0.3389}


def ours(gains):
    return hornsym.design.pyramidal(gain_dbi=gains, **FEED).length


def baseline(gains):
    """A root in the length, around a search for the best aperture, on `hornsym.pyramidal.directivity`."""
    return np.array([_shortest(gain) for gain in gains])


def _shortest(gain):
    feed = np.array(list(FEED.values()))

    def excess(log_length):
        length = np.exp(log_length)

        def loss(logs):
            width, height = feed + np.exp(logs)
            return -10 * np.log10(hornsym.pyramidal.directivity(width=width, height=height, length=length, **FEED))

        # A fair start: the traditional horn of this length.
        start = np.sqrt(feed**2 / 4 + np.array([3, 2]) * length) - feed / 2
        return -optimize.minimize(loss, np.log(start), method="BFGS").fun - gain

    guess = np.log(10 ** (gain / 10) / 16)
    return np.exp(optimize.brentq(excess, guess - 1.5, guess + 0.5, xtol=1e-10))
