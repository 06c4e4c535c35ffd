"""Sizing the hob for a rack, and entering it in a result."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, Floats, xy
from ...studies.hobbing import HobKeys
from ...tools.hob import TOOTH_SHARE, CylindricalHob
from ...tools.marks import Marks, marks_on
from ...tools.rack import Rack
from ...tools.worm import Worm

ARBORS = (8, 10, 13, 16, 22, 27, 32, 40, 50, 60, 80, 100)
STEEPEST_LEAD = np.radians(45)
MOST_PITCHES = 60  # in a hob's length

# The proportions of catalogue hobs.
USUAL_PITCHES = 24  # the longest
USUAL_LENGTH = 0.6  # the shortest, in rolling diameters
USUAL_BORE = 1.2  # the largest, in radii of the gashes' floor
CHIP_ROOM = 0.04  # under the back of a tooth, in tip radii

# Beyond these there is no solid to draw.
LEAST_GASH_RADIUS = 0.15  # in tip radii
LARGEST_BORE = 1.9  # in radii of the gashes' floor


@dataclass(frozen=True)
class HobAtWork:
    """A hob, and how it cuts one part."""

    hob: CylindricalHob
    teeth: int
    engaged_length: float
    marks: Marks

    def values(self) -> dict[str, Any]:
        hob, worm = self.hob, self.hob.worm
        return {
            "hob_rolling_diameter": 2 * worm.radius,
            "hob_outside_diameter": 2 * hob.tip_radius,
            "hob_lead_angle": np.degrees(worm.lead_angle),
            "hob_axial_pitch": worm.axial_pitch,
            "hob_starts": worm.starts,
            "hob_hand": hob.hand,
            "hob_flutes": hob.gashes,
            "hob_length": hob.length,
            "hob_bore": hob.bore,
            "hob_copy_error": abs(hob.copy_errors[0]).max(),
            "facet_depth": self.marks.facets,
            "feed_mark_depth": self.marks.flank_feed,
            "root_feed_mark_depth": self.marks.root_feed,
        }

    def curves(self) -> dict[str, Floats]:
        return {
            "hob_axial_section": xy(self.hob.axial_section),
            "hob_normal_section": xy(self.hob.normal_section),
        }

    def notes(self) -> list[str]:
        if self.hob.length >= self.engaged_length:
            return []
        return [
            f"The hob is shorter than the {self.engaged_length:.1f} mm over which it engages"
            f" {self.teeth} teeth."
        ]


def hob_for(
    keys: HobKeys, rack: Rack, teeth: int, shift: float, blank_radius: float, tolerance: float
) -> HobAtWork:
    """The hob that carries this rack, with the study's sizes or the usual ones."""
    heights = rack.profile.polyline(tolerance).imag
    worm = Worm(rack, _rolling_diameter(keys, rack.pitch, heights) / 2, keys.starts)
    axial = worm.axial_section(tolerance)
    tip, root = worm.radius - axial.imag.min(), worm.radius - axial.imag.max()
    cam_drop = TURN * tip / keys.flutes * np.tan(np.radians(keys.relief_angle))
    gash_radius = root - TOOTH_SHARE * cam_drop - CHIP_ROOM * tip
    if gash_radius < LEAST_GASH_RADIUS * tip:
        raise StudyError.at(
            "hob",
            "the flutes reach the bore; raise `rolling_diameter` or `flutes`, or lower"
            " `relief_angle`",
        )
    bore = _bore(keys, gash_radius)
    part_root = rack.rolling_radius(teeth) + shift + heights.min()
    engaged = 2 * np.sqrt(max(blank_radius**2 - part_root**2, 0))
    length = _length(keys, worm, engaged)
    hob = CylindricalHob(worm, axial, keys.hand, keys.flutes, cam_drop, gash_radius, length, bore)
    roll_step = TURN * keys.starts / (teeth * keys.flutes)
    marks = marks_on(
        rack, teeth, shift, blank_radius, roll_step=roll_step, feed=keys.feed, tip_radius=tip
    )
    return HobAtWork(hob, teeth, engaged, marks)


def _rolling_diameter(keys: HobKeys, pitch: float, heights: Floats) -> float:
    """Catalogue hobs are about 25 mm plus 7 pitches across, and at least 10 tooth heights."""
    usual = max(25 + 7 * pitch, 10 * abs(heights).max(), keys.starts * pitch)
    diameter = keys.rolling_diameter or 5 * float(np.ceil(usual / 5))
    for_the_lead = keys.starts * pitch / (np.pi * np.sin(STEEPEST_LEAD))
    for_a_core = 2 * (heights.max() + np.ptp(heights))
    if diameter < (least := max(for_the_lead, for_a_core)):
        raise StudyError.at(
            "hob.rolling_diameter",
            f"is too small for this rack and {keys.starts} start(s); use at least {least:.1f} mm",
        )
    return diameter


def _bore(keys: HobKeys, gash_radius: float) -> float:
    fitting = [size for size in ARBORS if size <= USUAL_BORE * gash_radius]
    bore = keys.bore or max(fitting, default=gash_radius)
    if bore >= (largest := LARGEST_BORE * gash_radius):
        raise StudyError.at("hob.bore", f"breaks into the flutes; keep it under {largest:.1f} mm")
    return bore


def _length(keys: HobKeys, worm: Worm, engaged: float) -> float:
    """By default the engaged length, and a pitch at each end, where the teeth are incomplete."""
    usual = max(engaged + 2 * worm.pitch, USUAL_LENGTH * 2 * worm.radius)
    length = keys.length or float(np.ceil(min(usual, USUAL_PITCHES * worm.pitch)))
    shortest, longest = worm.axial_pitch / 2, MOST_PITCHES * worm.axial_pitch
    if not shortest <= length <= longest:
        raise StudyError.at(
            "hob.length", f"must be from {shortest:.1f} to {longest:.0f} mm for this pitch"
        )
    return length
