"""Grooves of timing-belt pulleys. Angles are degrees from the gap's centre line."""

import numpy as np

from ..geometry.arrays import GeometryError, cross, dot, unit
from ..geometry.chain import Chain
from .gap import FLANK, FLOOR, ROOT, ROUNDING, Gap


def trapezoid(
    teeth: float,
    outside_radius: float,
    *,
    depth: float,
    flank_angle: float,
    tip_radius: float,
    root_radius: float,
    gap_width: float | None = None,
    floor_width: float | None = None,
) -> Gap:
    """Straight flanks and a flat floor. Either width is between the sharp corners."""
    angle, floor = np.radians(flank_angle), outside_radius - depth
    if floor_width is None:
        assert gap_width is not None
        if gap_width >= 2 * outside_radius:
            raise GeometryError("`gap_width` exceeds the outside diameter")
        top = np.sqrt(outside_radius**2 - gap_width**2 / 4)
        floor_width = gap_width - 2 * (top - floor) * np.tan(angle)
    flat = floor_width / 2 - root_radius * np.tan(np.pi / 4 - angle / 2)
    if flat < -1e-12:
        raise GeometryError(
            "the floor is too narrow for its two fillets; reduce `root_radius` or `depth`"
        )
    return _groove(teeth, outside_radius, floor, max(flat, 0), root_radius, angle, tip_radius)


def round_groove(
    teeth: float,
    outside_radius: float,
    *,
    depth: float,
    arc_offset: float,
    arc_radius: float,
    flank_angle: float,
    tip_radius: float,
) -> Gap:
    """The HTD groove: a short flat, a large arc, a short straight flank, and the tip rounding."""
    floor, angle = outside_radius - depth, np.radians(flank_angle)
    return _groove(teeth, outside_radius, floor, arc_offset, arc_radius, angle, tip_radius)


def _groove(
    teeth: float, outside: float, floor: float, flat: float, fillet: float, angle: float, tip: float
) -> Gap:
    if floor <= 0:
        raise GeometryError("`depth` reaches the axis")
    root = Chain.arc(flat + 1j * (floor + fillet), fillet, -np.pi / 2, np.pi / 2 - angle, ROOT)
    foot, along = root.end[0], 1j * unit(-angle)
    # The rounding's centre is `tip` inside both the flank and the outside circle.
    beside = foot - 1j * along * tip
    room = (outside - tip) ** 2 - cross(along, beside) ** 2
    length = np.sqrt(max(room, 0)) - dot(along, beside)
    if room <= 0 or tip >= outside or length <= 1e-6:
        raise GeometryError("the radii leave no straight flank; reduce them, or increase `depth`")
    centre = beside + length * along
    start = np.pi - angle
    parts = [
        Chain.line(1j * floor, flat + 1j * floor, FLOOR),
        root,
        Chain.line(foot, foot + length * along, FLANK),
        Chain.arc(centre, tip, start, np.angle(centre) - start, ROUNDING),
    ]
    return Gap.from_half(parts, teeth, outside)
