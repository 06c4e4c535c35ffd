"""The nearest pulleys that would work, for those that do not."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import TURN
from ...progress import steps
from .drive import Drive
from .sizing import Sizing

SIZES = (1.15, 0.85, 1.3, 0.7, 1.5, 0.5, 2.0, 0.3)  # tried against the study's, nearest first
HALVINGS = 8  # find the share to within 0.4 %

Works: TypeAlias = Callable[[Sizing, Drive], bool]


@dataclass(frozen=True)
class Remedy:
    share: float | None  # the largest of the modulation that works
    radius: float | None  # the nearest mean radius of the driver that works with all of it


def remedy_for(sizing: Sizing, distance: float, works: Works) -> Remedy:
    def is_feasible(trial: Sizing) -> bool:
        try:
            return works(trial, trial.drives(distance)[-1])
        except (InfeasibleError, StudyError):
            return False

    return Remedy(_largest_share(sizing, is_feasible), _nearest_radius(sizing, is_feasible))


def _largest_share(sizing: Sizing, is_feasible: Callable[[Sizing], bool]) -> float | None:
    def works_with(share: float) -> bool:
        return is_feasible(replace(sizing, law=sizing.law.damped(share)))

    if not works_with(0):
        return None
    low, high = 0.0, 1.0
    for _ in steps(range(HALVINGS), "Feasible share"):
        middle = round((low + high) / 2, 3)
        low, high = (middle, high) if works_with(middle) else (low, middle)
    return low


def _nearest_radius(sizing: Sizing, is_feasible: Callable[[Sizing], bool]) -> float | None:
    if pitch := sizing.study.belt.tooth_pitch:
        step = pitch / TURN  # whole teeth
    else:
        step = 10 ** np.floor(np.log10(sizing.radius) - 2)  # three digits
    radii = [max(round(size * sizing.radius / step), 1) * step for size in SIZES]
    for radius in steps(radii, "Other sizes"):
        if is_feasible(replace(sizing, radius=radius)):
            return radius
    return None
