"""From the points of a given curve to a smooth one, and to the nearest that bends gently enough."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import TURN, Floats, Points, unit
from ..geometry.distance import distance_to
from ..geometry.fourier import Series, basis
from ..judging import ASSUMED, Finding, Rule
from .law import MOST_FITTED_HARMONICS, fit_periodic, series_through
from .phrases import rounded_up

INDEPENDENT_POINTS = 120  # a tracing has more, but its pixel steps make neighbours err alike
LARGEST_SCATTER = 0.02  # of the mean radius: points that scatter more fix no curve
MEDIAN_ERROR = 0.6745  # of normal errors, in standard deviations
ANGLES = np.linspace(0, TURN, 360, endpoint=False)  # at which a bend is held within its bounds
STIFFNESS = 1e-4  # against changes of the bend, so that an eased curve does not ripple

PITCH_CURVE_FIT_ERROR = Rule(
    "pitch_curve_fit_error",
    limit="For a given curve: 0.1 modules, or on a pulley 0.5 % of the mean radius; plus the"
    " scatter of its own points",
    reason="The part has the fitted shape, which is not the given one.",
    source=ASSUMED,
    cure="Look for a wrong point where the report marks it, or set `harmonics`.",
    fault="its pitch curve is too far from the given one",
)


@dataclass(frozen=True)
class TracedCurve:
    """How a given curve was used. Lengths are those of the finished part."""

    given: Points
    used: Points
    scatter: float  # of the given points about any smooth curve
    scale: float
    is_eased: bool

    @classmethod
    def of(cls, given: Points, used: Points, scale: float, *, is_eased: bool) -> "TracedCurve":
        return cls(scale * given, scale * used, scale * _scatter(given), scale, is_eased)

    @property
    def misses(self) -> Floats:
        return distance_to(self.given, self.used)

    @property
    def distance(self) -> float:
        return float(self.misses.max())

    @property
    def remarks(self) -> list[str]:
        if abs(self.scale - 1) < 1e-6:
            return []
        return [f"The given curve is scaled by {self.scale:.5f} to give this size."]

    def finding(self, allowed: float, finer: str) -> Finding:
        """`finer` says what would let the part follow a sharp bend."""
        distance, cure = self.distance, finer if self.is_eased else PITCH_CURVE_FIT_ERROR.cure
        advice = (
            f"{cure} If the curve as used will do, set `pitch_curve_fit_error = {{ max ="
            f" {rounded_up(distance, 2):g} }}` in `[limits]`."
        )
        return PITCH_CURVE_FIT_ERROR.found(distance, high=allowed + self.scatter, advice=advice)


def outline_of(radius: Series) -> Points:
    angles = np.linspace(0, TURN, 8193)
    return radius(angles) * unit(angles)


def radius_of(points: Points, harmonics: int | None, lobes: int, *, is_exact: bool) -> Series:
    """The radius by the polar angle, without the points' noise."""
    if is_exact:
        return series_through(abs(points))
    order = np.argsort(np.angle(points))
    angles, radii = np.angle(points)[order], abs(points)[order]
    steps = np.diff(np.r_[angles[-1] - TURN, angles, angles[0] + TURN])
    weights = (steps[1:] + steps[:-1]) / 2
    most = int(np.pi / steps.max() / lobes)  # a finer wave would swing freely in the widest step
    independent = min(len(points), INDEPENDENT_POINTS)
    return fit_periodic(angles, radii, harmonics, lobes, weights, independent, most)[0]


def _scatter(points: Points) -> float:
    angles, radii = np.angle(points), abs(points)
    order = max(min(MOST_FITTED_HARMONICS, len(points) // 4), 1)
    return largest_error(Series.fit(angles, radii, order)(angles) - radii, radii.mean())


def largest_error(residuals: Floats, mean_radius: float) -> float:
    """The largest of n normal errors, σ √(2 ln n).

    σ comes from the median, which is that of the noise alone: corners and wrong points are few.
    """
    largest = np.median(abs(residuals)) / MEDIAN_ERROR * np.sqrt(2 * np.log(len(residuals)))
    return float(min(largest, LARGEST_SCATTER * mean_radius))


def nearest_within(
    wanted: Floats, weights: Floats, low: Floats, high: Floats, lobes: int
) -> Series | None:
    """The series f nearest to the `wanted` values, for which low ≤ f + f″ ≤ high, all at `ANGLES`.

    Both a support function's radius of curvature, and the curvature of the inverse of a radius,
    have that form. This is least squares with inequalities, by Lawson and Hanson's reduction to
    non-negative least squares. None if there is no such series.
    """
    from scipy.optimize import nnls

    order = max(MOST_FITTED_HARMONICS // lobes, 2)
    values = basis(ANGLES, order, lobes)
    waves = lobes * np.r_[0, np.tile(np.arange(1, order + 1), 2)]
    bends, size = values * (1 - waves**2), wanted.mean()
    fit = np.r_[weights[:, None] * values, np.diag(STIFFNESS * len(ANGLES) ** 0.5 * waves**3)]
    q, r = np.linalg.qr(fit)
    free = np.linalg.solve(r, q[: len(ANGLES)].T @ (weights * wanted / size))
    rows, bounds = np.r_[bends, -bends], np.r_[low, -high] / size
    system = np.r_[np.linalg.solve(r.T, rows.T), [bounds - rows @ free]]
    target = np.r_[np.zeros(len(free)), 1]
    try:
        rest = system @ nnls(system, target, maxiter=20 * len(rows))[0] - target
    except RuntimeError:
        return None
    if abs(rest[-1]) < 1e-9:
        return None
    return Series.from_vector(size * (free - np.linalg.solve(r, rest[:-1] / rest[-1])), lobes)
