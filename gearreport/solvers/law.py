"""The transmission law that gears and belts share: output angle against input angle."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd
from typing import Any

import numpy as np

from ..errors import StudyError
from ..geometry.arrays import TURN, Floats
from ..geometry.fourier import Series
from ..judging import ASSUMED, Rule
from ..studies.fields import MOST_RATIO
from ..studies.transmission import Transmission

NAMES = "driver", "driven"
SLOWEST_PACE = 1e-4  # of the mean speed: any slower is a standstill
MOST_FITTED_HARMONICS = 32
LARGEST_READ_DENOMINATOR = 6  # of a ratio read from a table; a finer one must be stated
# By how much a table's own ratio may differ: with a row at 360°, and extrapolated without one.
CLOSED_TABLE_SLACK, OPEN_TABLE_SLACK = 0.002, 0.03

MOST_FIT_ERROR = 0.25  # degrees: about what can be read from a protractor or a drawing
LAW_FIT_ERROR = Rule(
    "law_fit_error",
    limit=f"For a law from a table: {MOST_FIT_ERROR}°",
    reason="The parts give the fitted law, which is not the table's.",
    source=ASSUMED,
    cure="Raise `harmonics`, or look for a wrong row in the table.",
    fault="its table is fitted badly",
)


@dataclass(frozen=True)
class Law:
    """Output = (input + ripple(input)) / ratio, in radians, counted from input zero."""

    ratio: Fraction
    ripple: Series
    fit_error: float | None = None  # degrees of output, if the law was fitted to a table

    def output(self, t: Any) -> Floats:
        return (t + self.ripple(t) - self.ripple(0.0)) / float(self.ratio)

    def speed(self, t: Any, derivative: int = 0) -> Floats:
        """Output speed over input speed, or a derivative of that."""
        uniform = 1 if derivative == 0 else 0
        return (uniform + self.ripple(t, derivative + 1)) / float(self.ratio)

    @property
    def symmetry(self) -> int:
        """How often the law repeats in one turn of the driver; 0 if it is uniform."""
        present = np.flatnonzero(abs(self.ripple.terms[1:]) > 1e-10) + 1
        return gcd(*(present * self.ripple.base).tolist())

    def damped(self, share: float) -> "Law":
        return replace(self, ripple=self.ripple * share)

    def angles(self) -> Floats:
        """Enough inputs over a turn to see every harmonic."""
        return np.linspace(0, TURN, max(720, 8 * self.ripple.order * self.ripple.base) + 1)

    def values(self) -> dict[str, Any]:
        """The range of the speed ratio, and how well a table was fitted."""
        speed = abs(self.speed(self.angles()))
        values = {"least_speed_ratio": speed.min(), "greatest_speed_ratio": speed.max()}
        if self.fit_error is not None:
            values |= {"law_harmonics": self.ripple.order, "law_fit_error": self.fit_error}
        return values


def law_of(keys: Transmission) -> Law:
    if keys.ellipse_eccentricity is not None:
        e = keys.ellipse_eccentricity
        k = np.arange(1, 2 + int(np.log(1e-15) / np.log(max(e, 1e-15))))
        return Law(Fraction(-1), Series.of(0, sin=2 * e**k / k))
    if keys.table:
        law, key = _tabulated(keys), "transmission.table"
    else:
        assert keys.ratio
        law, key = Law(keys.ratio, Series.of(0, keys.cos, keys.sin)), "transmission"
    t = np.linspace(0, TURN, 36_001)
    pace = 1 + law.ripple(t, 1)
    if pace.min() <= SLOWEST_PACE:
        raise StudyError.at(
            key,
            "the law is not strictly monotonic: the output stops at an input of"
            f" {np.degrees(t[np.argmax(pace <= SLOWEST_PACE)]):.1f}°, and is slowest at"
            f" {np.degrees(t[pace.argmin()]):.1f}°; scale the modulation by less than"
            f" {1 / (1 - pace.min()):.3g}",
        )
    return law


def _tabulated(keys: Transmission) -> Law:
    inputs, outputs = np.radians(keys.rows).T
    steps = np.diff(outputs)
    way = np.sign(np.median(steps))
    outputs = outputs + way * TURN * np.r_[0, np.cumsum(way * steps < -np.pi)]  # wrapped at 360°
    if (stalls := np.flatnonzero(way * np.diff(outputs) <= 0)).size:
        raise StudyError.at(
            "transmission.table",
            "the law is not strictly monotonic: the output stops or turns back after an input of "
            f"{np.degrees(inputs[stalls[0]]):g}°; correct that row",
        )
    closed = inputs[-1] - inputs[0] > TURN - 1e-4
    slope = (
        np.diff(outputs[:2]) / np.diff(inputs[:2]) + np.diff(outputs[-2:]) / np.diff(inputs[-2:])
    )[0] / 2
    seen = TURN / (outputs[-1] - outputs[0] + slope * (inputs[0] + TURN - inputs[-1]))
    ratio = keys.ratio or Fraction(seen).limit_denominator(LARGEST_READ_DENOMINATOR)
    slack = CLOSED_TABLE_SLACK if closed else OPEN_TABLE_SLACK
    if not 0 < abs(ratio.numerator) <= MOST_RATIO or abs(seen / ratio - 1) > slack:
        raise StudyError.at(
            "transmission.ratio",
            f"the table's output advances {360 / seen:.2f}° in one turn, a ratio of {seen:.4g}; "
            "make `ratio` and the table agree, in sign too, with both columns in the same unit",
        )
    rows = slice(None, -1 if closed else None)
    ripple, error = fit_periodic(
        inputs[rows], (outputs * float(ratio) - inputs)[rows], keys.harmonics, ratio.denominator
    )
    return Law(ratio, ripple, float(np.degrees(error / abs(ratio))))


def fit_periodic(x: Floats, y: Floats, order: int | None, base: int) -> tuple[Series, float]:
    """A Fourier fit, and its largest error.

    Without an `order`, harmonics are added while they explain more than the table's rounding does
    (the Bayesian information criterion), since a derivative of fitted noise is a wrong ratio.
    """
    count = len(x)
    most = max(1, min(MOST_FITTED_HARMONICS, count // (3 * base)))
    if order is None:

        def cost(order: int) -> float:
            error = Series.fit(x, y, order, base)(x) - y
            return float(count * np.log(np.mean(error**2) + 1e-20) + 4 * order * np.log(count))

        order = min(range(1, most + 1), key=cost)
    series = Series.fit(x, y, order, base)
    return series, float(abs(series(x) - y).max())
