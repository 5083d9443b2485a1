"""The work that hornsym is timed against, written as a user of mpmath, Arb or SciPy would write it."""

import mpmath
import numpy as np
from flint import acb, arb, ctx
from scipy import integrate, optimize, special

import hornsym

DIGITS = 50
FEED = {"feed_width": 0.7625, "feed_height": 0.3389}  # WR-90 at 10 GHz, in wavelengths


def _mpmath_line(size, apex, tapered, sine=0):
    def field(x):
        taper = mpmath.cospi(x / size) if tapered else 1
        return taper * mpmath.expjpi(2 * (sine * x - mpmath.sqrt(apex**2 + x**2) + apex))

    return mpmath.quad(field, [-size / 2, size / 2])


def mpmath_cut(horn, degrees):
    """An H-plane cut: one integral an angle, since the E-plane's cancels."""
    with mpmath.workdps(DIGITS):
        width, apex = mpmath.mpf(horn["width"]), mpmath.mpf(horn["apex_h"])
        angles = [mpmath.radians(mpmath.mpf(angle)) for angle in degrees]
        lines = [_mpmath_line(width, apex, True, mpmath.sin(angle)) for angle in angles]
        return [(1 + mpmath.cos(angle)) / 2 * line / lines[0] for angle, line in zip(angles, lines, strict=True)]


def arb_cut(horn, degrees):
    with ctx.workdps(DIGITS + 5):
        width, apex = acb(horn["width"]), acb(horn["apex_h"])

        def line(sine):
            def field(x, analytic):
                path = (apex * apex + x * x).sqrt(analytic=analytic) - apex
                return (x / width).cos_pi() * (2 * (sine * x - path)).exp_pi_i()

            return acb.integral(field, -width / 2, width / 2)

        angles = [arb(angle) * arb.pi() / 180 for angle in degrees]
        lines = [line(angle.sin()) for angle in angles]
        return [(1 + angle.cos()) / 2 * value / lines[0] for angle, value in zip(angles, lines, strict=True)]


def mpmath_directivity(horn):
    with mpmath.workdps(DIGITS):
        width, height, apex_h, apex_e = (mpmath.mpf(horn[name]) for name in ("width", "height", "apex_h", "apex_e"))
        on_axis = _mpmath_line(width, apex_h, True) * _mpmath_line(height, apex_e, False)
        return 8 * mpmath.pi * abs(on_axis) ** 2 / (width * height)


def textbook_f0(v, sigma):
    (s2, c2), (s1, c1) = special.fresnel(v / sigma + sigma), special.fresnel(v / sigma - sigma)
    return np.exp(0.5j * np.pi * (v / sigma) ** 2) * (c2 - c1 - 1j * (s2 - s1)) / sigma


def scipy_directivities(width, height, apex_h, apex_e):
    def line(size, apex, tapered):
        def field(x):
            taper = np.cos(np.pi * x / size) if tapered else 1
            return taper * np.exp(-2j * np.pi * (np.sqrt(apex**2 + x**2) - apex))

        return integrate.quad(field, -size / 2, size / 2, complex_func=True)[0]

    horns = zip(width, height, apex_h, apex_e, strict=True)
    return np.array([8 * np.pi * abs(line(a, p, True) * line(b, q, False)) ** 2 / (a * b) for a, b, p, q in horns])


def scipy_shortest(gain):
    """The length for a gain in dBi: a root in the length, around a search for the best aperture."""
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
