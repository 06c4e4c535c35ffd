"""What a hob leaves standing because it has few edges, and because it is fed."""

from dataclasses import dataclass

import numpy as np

from ..forms.gap import FLANK
from ..geometry.centrode import RollingCircle
from .rack import Rack

MOST_PROBES = 80
STEEP_SINE = 0.5  # a rack without a labelled flank has it where it is steeper than 30°


@dataclass(frozen=True)
class Marks:
    """Depths, square to the surface."""

    facets: float
    flank_feed: float
    root_feed: float


def marks_on(
    rack: Rack,
    teeth: int,
    shift: float,
    blank_radius: float,
    *,
    roll_step: float,
    feed: float,
    tip_radius: float,
) -> Marks:
    """Edges cut one `roll_step` apart, so each point is missed by one too early and one too late.

    The feed leaves scallops of the hob's tip circle, feed² / (8 radius) deep, which on a flank
    count with the sine of the rack's angle.
    """
    profile, work = rack.profile, RollingCircle(rack.rolling_radius(teeth))
    tool = rack.shifted(shift, reach=blank_radius)
    t = np.arange(0.1, len(profile), 0.2)
    sines = profile.at(t)[1].imag
    steep = sines < max(STEEP_SINE, 1.1 * sines.min())
    on_flank = (profile.label[profile.segment(t)] == FLANK) | steep
    t = t[on_flank]
    t = t[abs(tool.cut(t, work)[0]) <= blank_radius]
    t = t[:: 1 + len(t) // MOST_PROBES]
    facets = 0.0
    if len(t):
        step = roll_step * work.radius
        early = np.linspace(0.1, 0.9, 9)[:, None] * step
        arcs = tool.contact(t).arc + np.stack([-early, step - early])
        seen = tool.sees(tool.cut(t, work)[0], work, arcs) - 1j * shift
        missed_by = abs(profile.nearest(seen.ravel())[1]).reshape(seen.shape)
        facets = float(missed_by.min(axis=0).max())
    scallop = feed**2 / (8 * tip_radius)
    return Marks(facets, scallop * float(sines[on_flank].max()), scallop)
