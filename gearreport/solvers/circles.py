"""The search for the rolling circle on which a sound tool reproduces a form best."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..geometry.arrays import GeometryError

FIRST_CIRCLES, HALVINGS = 9, 5
USUAL_ANGLE = np.radians(20)


@dataclass(frozen=True, order=True)
class Drawbacks:
    """Of one rolling circle, the gravest first."""

    is_unsound: bool  # the tool rubs or gouges
    on_flank: float  # material left
    anywhere: float
    oddness: float  # how far the tool's steepest place is from the usual angle

    @classmethod
    def of(cls, is_unsound: bool, on_flank: float, anywhere: float, angle: float) -> "Drawbacks":
        return cls(is_unsound, on_flank, anywhere, abs(angle - USUAL_ANGLE))


def truest_radius(
    drawbacks: Callable[[float], Drawbacks], lowest: float, highest: float, *also: float
) -> tuple[float, Callable[[float], Drawbacks]]:
    """To the micrometre; and `drawbacks` again, which now knows what was tried and never fails."""

    @cache
    def known(radius: float) -> Drawbacks:
        try:
            return drawbacks(radius)
        except GeometryError:
            return Drawbacks(True, np.inf, np.inf, 0)

    radii, step = np.linspace(lowest, highest, FIRST_CIRCLES, retstep=True)
    best = min([*also, *radii.round(3).tolist()], key=known)
    for _ in range(HALVINGS):
        step /= 2
        best = min(best, round(best - step, 3), round(best + step, 3), key=known)
    return float(best), known
