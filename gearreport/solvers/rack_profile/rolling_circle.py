"""Choosing the rolling circle on which a sound hob reproduces a whole form best."""

from dataclasses import dataclass

import numpy as np

from ...forms.gap import Gap
from ...geometry.arrays import TURN, GeometryError
from ...geometry.distance import densified, distance_to
from ...judging import Limit
from ...studies.hobbing import HobKeys
from ...tools.generating import rack_for_gap
from ..hobbing.hob import side_relief
from ..hobbing.job import HIGHEST_ROLLING_CIRCLE

FIRST_CIRCLES, HALVINGS = 9, 5
PROBES = 200  # along the drawn form, besides its vertices
USUAL_RACK_ANGLE = np.radians(20)
AS_TRUE = 1.1  # times the least leftover: not worth leaving the least circle for


@dataclass(frozen=True, order=True)
class Drawbacks:
    """Of one rolling circle, the gravest first. Leftover within the tolerance counts as none."""

    rubs: bool
    on_flank: float
    anywhere: float
    oddness: float  # how far the rack's steepest place is from the usual angle


def truest_circle(
    gap: Gap, form_radius: float, least: float, hob: HobKeys, relief: Limit, tolerance: float
) -> float:
    """Its radius, to the micrometre. `least` generates every flank, and is kept if it is as true.

    Only the working flank, above `form_radius`, comes before the rest of the form.
    """
    teeth = int(gap.teeth)
    probes = densified(gap.chain.polyline(tolerance), gap.chain.length.sum() / PROBES)
    working = abs(probes) >= form_radius
    tried: dict[float, Drawbacks] = {}

    def drawbacks(radius: float) -> Drawbacks:
        if radius not in tried:
            try:
                rack = rack_for_gap(gap.chain, teeth, radius, tolerance).rack
                cut = rack.cut_gap(teeth, 0, gap.outside_radius, tolerance).outline
            except GeometryError:
                return Drawbacks(True, np.inf, np.inf, 0)
            left = np.maximum(distance_to(probes, cut), tolerance)
            angle = side_relief(hob, rack)
            oddness = abs(rack.least_flank_angle - USUAL_RACK_ANGLE)
            on_flank = left[working].max(initial=tolerance)
            tried[radius] = Drawbacks(not relief.holds(angle), on_flank, left.max(), oddness)
        return tried[radius]

    pitch = TURN * gap.outside_radius / teeth
    lowest, highest = gap.root_radius, gap.outside_radius + HIGHEST_ROLLING_CIRCLE * pitch
    radii, step = np.linspace(lowest, highest, FIRST_CIRCLES, retstep=True)
    best = min([least, *radii.round(3).tolist()], key=drawbacks)
    for _ in range(HALVINGS):
        step /= 2
        best = min(best, round(best - step, 3), round(best + step, 3), key=drawbacks)
    at_least, at_best = drawbacks(least), drawbacks(best)
    is_as_true = (
        at_least.rubs <= at_best.rubs
        and at_least.on_flank <= at_best.on_flank
        and at_least.anywhere <= AS_TRUE * at_best.anywhere
    )
    return least if is_as_true else float(best)
