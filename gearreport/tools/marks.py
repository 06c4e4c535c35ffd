"""What a hob leaves standing because it has few edges, and because it is fed."""

from dataclasses import dataclass

import numpy as np

from ..forms.gap import FLANK
from ..geometry.arrays import Floats, Points
from ..geometry.centrode import RollingCircle
from .rack import CutGap, Rack

MOST_PROBES = 80
ALONG_SEGMENT = np.linspace(0.01, 0.99, 5)  # clear of the joints, where the normal may jump
STEEP_SINE = 0.5  # a rack without a labelled flank has it where it is steeper than 30°
NEARLY_STEEPEST = 1.1  # times the least sine: the flank of a rack that is nowhere that steep


@dataclass(frozen=True)
class Marks:
    """Heights, square to the surface, at some places of a finished gap."""

    places: Points
    facets: Floats
    scallops: Floats  # from the feed
    on_flank: Floats  # true in the outer half of the flank
    is_mirrored: bool  # whether the places on the right stand for those on the left too
    root_scallop: float
    generating_reach: float  # the farthest from the pole that the hob finishes a place

    @property
    def heights(self) -> Floats:
        """Where a facet's edge crosses a feed mark's, the two add."""
        return self.facets + self.scallops

    @property
    def highest(self) -> float:
        return float(self.heights.max(initial=0))

    def near(self, points: Points) -> Floats:
        """The height at the place nearest to each point."""
        if not len(self.places):
            return np.zeros(len(points))
        if self.is_mirrored:
            points = abs(points.real) + 1j * points.imag
        return self.heights[abs(points[:, None] - self.places).argmin(axis=1)]


def marks_on(
    cut: CutGap, tool: Rack, teeth: int, *, roll_step: float, feed: float, tip_radius: float
) -> Marks:
    """Edges cut one `roll_step` apart, so a place can be missed by one too early and one too late.

    An edge misses by the square of how far it is out of time. If it misses by a half a step early,
    and by b half a step late, the two cuts cross at the height 4 / (1 / √a + 1 / √b)².

    The feed leaves scallops of the hob's tip circle, feed² / (8 radius) deep, which on a flank
    count with the sine of the rack's angle.
    """
    profile, work = tool.profile, RollingCircle(tool.rolling_radius(teeth))
    if tool.is_symmetric:  # the right side serves for both
        profile = profile[len(profile) // 2 :]
    t = (np.arange(len(profile))[:, None] + ALONG_SEGMENT).ravel()
    t += len(tool.profile) - len(profile)
    t = t[cut.survives(t)]
    t = t[:: 1 + len(t) // MOST_PROBES]
    contact = tool.contact(t)
    places, sines = work.place(contact)[0], contact.normal.imag

    half_step = roll_step * work.radius / 2
    seen = tool.sees(places, work, contact.arc + np.array([[-half_step], [half_step]])).ravel()
    seen -= tool.pitch * np.round(seen.real / tool.pitch) + 1j * tool.shift
    if tool.is_symmetric:
        seen = abs(seen.real) + 1j * seen.imag
    early, late = np.maximum(abs(profile.nearest(seen)[1]), 1e-18).reshape(2, -1)

    middle_radius = (abs(cut.outline).min() + abs(cut.outline).max()) / 2
    scallop = feed**2 / (8 * tip_radius)
    on_flank = sines < max(STEEP_SINE, NEARLY_STEEPEST * sines.min(initial=1))
    if tool.has_flank:
        on_flank = tool.profile.label[tool.profile.segment(t)] == FLANK
    return Marks(
        places=places,
        facets=4 / (early**-0.5 + late**-0.5) ** 2,
        scallops=scallop * sines,
        on_flank=on_flank & (abs(places) >= middle_radius),
        is_mirrored=tool.is_symmetric,
        root_scallop=scallop,
        generating_reach=float(abs(contact.offset.real).max(initial=0)),
    )
