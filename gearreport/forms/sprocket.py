"""Roller chain sprockets to ISO 606."""

import numpy as np

from ..geometry.arrays import GeometryError, unit, wrapped
from ..geometry.chain import Chain
from .gap import FLANK, ROOT, Gap

WIDENING = {"least": 0.0, "mean": 0.5, "greatest": 1.0}


def pitch_radius(teeth: int, pitch: float) -> float:
    return float(pitch / (2 * np.sin(np.pi / teeth)))


def tip_diameter(teeth: int, pitch: float, roller_diameter: float) -> float:
    """The middle of the standard's range."""
    return 2 * pitch_radius(teeth, pitch) + pitch * (1.125 - 0.8 / teeth) - roller_diameter


def sprocket_flank(
    teeth: int,
    outside_radius: float,
    widening: float,
    *,
    pitch: float,
    roller_diameter: float,
    seating_radius: float | None = None,
    seating_angle: float | None = None,
    flank_radius: float | None = None,
) -> list[Chain]:
    """The right half of the seat and its flank, from the least gap (0) to the greatest (1)."""
    d1 = roller_diameter
    seat = seating_radius or 0.505 * d1 + widening * 0.069 * d1 ** (1 / 3)
    half = np.radians(seating_angle or 140 - 20 * widening - 90 / teeth) / 2
    least, greatest = 0.12 * d1 * (teeth + 2), 0.008 * d1 * (teeth**2 + 180)
    flank = flank_radius or least + widening * (greatest - least)
    root = pitch_radius(teeth, pitch) - d1 / 2
    if d1 >= pitch or root <= 0:
        raise GeometryError("`roller_diameter` must be smaller than `pitch`")
    seating = Chain.arc(1j * (root + seat), seat, -np.pi / 2, half, ROOT)
    centre = seating.end[0] + flank * unit(half - np.pi / 2)
    cosine = (abs(centre) ** 2 + flank**2 - outside_radius**2) / (2 * abs(centre) * flank)
    start = half + np.pi / 2
    turn = wrapped(np.angle(-centre) - np.arccos(np.clip(cosine, -1, 1)) - start)
    if abs(cosine) > 1 or turn >= 0:
        raise GeometryError("the flank does not meet the outside circle; check the diameters")
    return [seating, Chain.arc(centre, flank, start, turn, FLANK)]


def sprocket(teeth: int, outside_radius: float, widening: float, **sizes: float) -> Gap:
    parts = sprocket_flank(teeth, outside_radius, widening, **sizes)
    return Gap.from_half(parts, teeth, outside_radius)
