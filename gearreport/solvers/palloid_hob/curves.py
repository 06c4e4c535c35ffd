"""The modification: the edge's offset against the distance from the thinnest point."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

from ...geometry.arrays import Floats

INSIDE_BOUNDS = 0.99  # least squares must start strictly within its bounds


@dataclass(frozen=True)
class OffsetCurve:
    at: Callable[[Floats], Floats]
    is_parabola: bool = False  # also where an ellipse was fitted, and came out as its limit


def modification(name: str, stations: Floats, offsets: Floats, reach: float) -> OffsetCurve:
    """The curve of this name, defined at least as far as `reach`."""
    if name == "none" or not offsets.any():
        return OffsetCurve(np.zeros_like)
    if name == "points":
        return OffsetCurve(_through(stations, offsets))
    reach = max(reach, abs(stations).max())
    curvature, closing = 2 * (stations**2 @ offsets) / (stations**4).sum(), 0.0  # the parabola
    if name == "circle":
        curvature = _fit_circle(stations, offsets, reach, curvature)
        closing = curvature**2
    elif name == "ellipse":
        curvature, closing = _fit_ellipse(stations, offsets, reach, curvature)
    return OffsetCurve(lambda x: _conic(x, curvature, closing), closing * reach**2 < 1e-6)


def _conic(x: Floats, curvature: float, closing: float) -> Floats:
    """With its vertex at 0; `closing` is 1 / half-axis², and 0 for a parabola."""
    return curvature * x**2 / (1 + np.sqrt(np.maximum(1 - closing * x**2, 0)))


def _fit_circle(stations: Floats, offsets: Floats, reach: float, curvature: float) -> float:
    sag, tightest = abs(offsets).max(), 1 / reach
    fit = least_squares(
        lambda trial: (_conic(stations, trial[0], trial[0] ** 2) - offsets) / sag,
        [np.clip(curvature, -INSIDE_BOUNDS * tightest, INSIDE_BOUNDS * tightest)],
        bounds=(-tightest, tightest),
        x_scale=sag / reach**2,
    )
    return float(fit.x[0])


def _fit_ellipse(
    stations: Floats, offsets: Floats, reach: float, curvature: float
) -> tuple[float, float]:
    """Its curvature and closing. Both are fitted in units that make them about 1."""
    sag = abs(offsets).max()
    units = np.array([sag, 1]) / reach**2
    fit = least_squares(
        lambda trial: (_conic(stations, *(trial * units)) - offsets) / sag,
        [curvature / units[0], 0.1],
        bounds=([-np.inf, 0], [np.inf, 1]),
        xtol=1e-14,
        ftol=1e-14,
        gtol=1e-14,
    )
    curvature, closing = fit.x * units
    return curvature, closing


def _through(stations: Floats, offsets: Floats) -> Callable[[Floats], Floats]:
    """A cubic that never overshoots a station, and runs on straight beyond the last ones."""
    spline = PchipInterpolator(stations, offsets)

    def curve(x: Floats) -> Floats:
        inside = np.clip(x, stations[0], stations[-1])
        return spline(inside) + spline(inside, 1) * (x - inside)

    return curve
