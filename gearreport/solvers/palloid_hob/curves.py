"""The modification: the edge's offset against the distance from the thinnest point."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

from ...geometry.arrays import Floats

Offset: TypeAlias = Callable[[Floats], Floats]


def modification(name: str, stations: Floats, offsets: Floats, reach: float) -> tuple[Offset, str]:
    """The curve of this name, defined at least as far as `reach`, and a remark on its fit."""
    if name == "none" or not offsets.any():
        return np.zeros_like, ""
    if name == "points":
        return _through(stations, offsets), ""

    def conic(x: Floats, curvature: float, closing: float) -> Floats:
        """With its vertex at 0; `closing` is 1 / half-axis², and 0 for a parabola."""
        return curvature * x**2 / (1 + np.sqrt(np.maximum(1 - closing * x**2, 0)))

    curvature, closing, remark = 2 * (stations**2 @ offsets) / (stations**4).sum(), 0.0, ""
    scale, reach = abs(offsets).max(), max(reach, abs(stations).max())
    if name == "circle":
        curvature = float(np.clip(curvature, -0.99 / reach, 0.99 / reach))
        fit = least_squares(
            lambda c: (conic(stations, c[0], c[0] ** 2) - offsets) / scale,
            [curvature],
            bounds=(-1 / reach, 1 / reach),
            x_scale=scale / reach**2,
        )
        curvature, closing = fit.x[0], fit.x[0] ** 2
    elif name == "ellipse":
        fit = least_squares(
            lambda v: (conic(stations, v[0] * scale / reach**2, v[1] / reach**2) - offsets) / scale,
            [curvature * reach**2 / scale, 0.1],
            bounds=([-np.inf, 0], [np.inf, 1]),
            xtol=1e-14,
            ftol=1e-14,
            gtol=1e-14,
        )
        curvature, closing = fit.x[0] * scale / reach**2, fit.x[1] / reach**2
        if fit.x[1] < 1e-6:
            remark = (
                "No ellipse passes through these stations: at twice the distance from its vertex an"
                " ellipse sags at least four times as much. The best one is its limit, the"
                " parabola."
            )
    return (lambda x: conic(x, curvature, closing)), remark


def _through(stations: Floats, offsets: Floats) -> Offset:
    """A cubic that never overshoots a station, and runs on straight beyond the last ones."""
    spline = PchipInterpolator(stations, offsets)

    def curve(x: Floats) -> Floats:
        inside = np.clip(x, stations[0], stations[-1])
        return spline(inside) + spline(inside, 1) * (x - inside)

    return curve
