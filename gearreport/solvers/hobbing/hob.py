"""The cylindrical hob for a rack: its dimensions, the marks it leaves, and its solid."""

from dataclasses import dataclass

import numpy as np

from ...errors import StudyError
from ...forms.gap import FLANK
from ...geometry.arrays import TURN, Floats, Points, unit, xy
from ...geometry.chain import Chain
from ...geometry.distance import simplified
from ...geometry.envelope import circle, contact, from_rack
from ...geometry.mesh import Mesh, Section, clipped, stitch
from ...result import Result
from ...studies.hobbing import Hob as HobKeys
from .worm import Worm

ARBORS = (8, 10, 13, 16, 22, 27, 32, 40, 50, 60, 80, 100)
TOOTH_SHARE = 0.62  # of the angle between two flutes
MOST_PITCHES = 60
STEEPEST_LEAD = np.radians(45)


@dataclass(frozen=True)
class Hob:
    worm: Worm
    keys: HobKeys
    axial: Points
    normal: Points
    errors: tuple[Floats, Floats]
    length: float
    drop: float  # of the relief, from one flute to the next
    floor_radius: float
    bore: float

    def mesh(self, tolerance: float, length: float | None = None) -> Mesh:
        """The solid, along x. Each cutting edge is the worm's axial section, on a radial face."""
        worm, length = self.worm, length or self.length
        period = simplified(self.axial, tolerance)[:-1]
        reach = int(length / worm.axial_pitch) + worm.starts + 2
        repeats = np.arange(-reach, reach + 1)[:, None] * worm.axial_pitch
        profile = (
            np.maximum.accumulate(period.real) + 1j * (worm.radius - period.imag) + repeats
        ).ravel()
        keys = np.arange(len(profile), dtype=float)
        hand = 1 if self.keys.hand == "right" else -1
        step, bore = TURN / self.keys.flutes, 1j * self.bore / 2
        sections = []

        def add(flute: int, share: float, at: float, floor: float | None = None) -> None:
            advance = hand * worm.starts * worm.axial_pitch * (flute + at) * step / TURN
            points, kept = clipped(profile + advance - 1j * at * self.drop, keys, 0, length)
            if floor:  # spread a little, so that a steep flank's points stay apart on the floor
                points = (
                    0.98 * points.real + np.linspace(0, 0.02 * length, len(points)) + 1j * floor
                )
            sections.append(
                Section.closed((flute + share) * step, points, kept, bore, length + bore)
            )

        for flute in range(self.keys.flutes):
            add(flute, -1e-3, 0, self.floor_radius)
            for share in np.linspace(0, TOOTH_SHARE, 4):
                add(flute, share, share)
            add(flute, 0.84, TOOTH_SHARE, self.floor_radius)
        return stitch(sections, hand * worm.starts * len(period), bore=True)


def add_hob(
    result: Result,
    keys: HobKeys,
    rack: Chain,
    teeth: int,
    shift: float,
    outside: float,
    tolerance: float,
) -> Hob:
    """Design the hob, and enter its values and sections in the result.

    The marks are those on the part with `teeth`, cut at `shift` from a blank of radius `outside`.
    """
    pitch = rack.advance
    edge = rack.polyline(tolerance).imag
    usual = max(25 + 7 * pitch, 10 * abs(edge).max(), keys.starts * pitch)
    diameter = keys.rolling_diameter or 5 * float(np.ceil(usual / 5))
    least = max(
        keys.starts * pitch / (np.pi * np.sin(STEEPEST_LEAD)), 2 * edge.max() + 2 * np.ptp(edge)
    )
    if diameter < least:
        message = (
            f"is too small for this rack and {keys.starts} start(s); use at least {least:.1f} mm"
        )
        raise StudyError.at("hob.rolling_diameter", message)
    worm = Worm(rack, diameter / 2, keys.starts)
    axial = worm.axial_section(tolerance)
    tip, root = worm.radius - axial.imag.min(), worm.radius - axial.imag.max()
    drop = TURN * tip / keys.flutes * np.tan(np.radians(keys.relief_angle))
    floor = root - TOOTH_SHARE * drop - 0.04 * tip
    if floor < 0.15 * tip:
        raise StudyError.at(
            "hob",
            "the flutes reach the bore; raise `rolling_diameter` or `flutes`, or lower"
            " `relief_angle`",
        )
    bore = keys.bore or max((size for size in ARBORS if size <= 1.2 * floor), default=floor)
    if bore >= 1.9 * floor:
        raise StudyError.at(
            "hob.bore", f"breaks into the flutes; keep it under {1.9 * floor:.1f} mm"
        )
    radius = pitch * teeth / TURN
    engaged = 2 * np.sqrt(max(outside**2 - (radius + shift + edge.min()) ** 2, 0))
    length = keys.length or float(
        np.ceil(min(max(engaged + 2 * pitch, 0.6 * diameter), 24 * pitch))
    )
    if not worm.axial_pitch / 2 <= length <= MOST_PITCHES * worm.axial_pitch:
        message = (
            f"must be from {worm.axial_pitch / 2:.1f} to {MOST_PITCHES * worm.axial_pitch:.0f} mm"
            " for this pitch"
        )
        raise StudyError.at("hob.length", message)
    if length < engaged:
        result.notes.append(
            f"The hob is shorter than the {engaged:.1f} mm over which it engages {teeth} teeth."
        )
    normal = worm.normal_section(axial)
    errors = worm.copy_errors(axial, normal)
    facets, slope = _marks(rack, teeth, shift, outside, TURN * keys.starts / (teeth * keys.flutes))
    result.values |= {
        "hob_rolling_diameter": diameter,
        "hob_outside_diameter": 2 * tip,
        "hob_lead_angle": np.degrees(worm.lead_angle),
        "hob_axial_pitch": worm.axial_pitch,
        "hob_starts": keys.starts,
        "hob_hand": keys.hand,
        "hob_flutes": keys.flutes,
        "hob_length": length,
        "hob_bore": bore,
        "hob_copy_error": abs(errors[0]).max(),
        "facet_depth": facets,
        "feed_mark_depth": slope * keys.feed**2 / (8 * tip),
        "root_feed_mark_depth": keys.feed**2 / (8 * tip),
    }
    result.curves |= {"hob_axial_section": xy(axial), "hob_normal_section": xy(normal)}
    return Hob(worm, keys, axial, normal, errors, length, drop, floor, bore)


def _marks(
    rack: Chain, teeth: int, shift: float, outside: float, step: float
) -> tuple[float, float]:
    """The deepest facet on the flanks, and the largest sine of the rack's angle there.

    Edges cut one `step` of roll apart, so each point is missed by one too early and one too late.
    """
    radius = rack.advance * teeth / TURN
    t = np.arange(0.1, len(rack), 0.2)
    points, normals = rack.at(t)
    flank = (rack.label[rack.segment(t)] == FLANK) | (
        normals.imag < max(0.5, 1.1 * normals.imag.min())
    )
    points, normals = points[flank], normals[flank]
    work = from_rack(points + 1j * shift, normals, circle(radius), outside)[0]
    roll = contact(points + 1j * shift, normals, outside)[0] / radius
    inside = abs(work) <= outside
    thin = 1 + inside.sum() // 80
    work, roll = work[inside][::thin], roll[inside][::thin]
    early = np.linspace(0.1, 0.9, 9)[:, None] * step
    turned = roll + np.stack([-early, step - early])
    seen = work * unit(turned) + radius * turned - 1j * (radius + shift)
    clearances = abs(rack.nearest(seen.ravel())[1]).reshape(seen.shape) if len(work) else turned
    return float(clearances.min(axis=0).max(initial=0)), float(normals.imag.max())
