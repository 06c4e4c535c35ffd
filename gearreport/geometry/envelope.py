"""Conjugate profiles: a point cuts, or is cut, when its normal passes through the pole.

So there is one envelope: `contact` on the centrode of the known profile, then `place` on the
other's. The rack's frame has the rolling line on y = 0 and the work below it. The work's frame has
its axis at the origin, and at roll zero the pole on +y.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Floats, Points, cross, dot
from .centrode import RollingCircle, RollingLine


@dataclass(frozen=True)
class Conjugate:
    """Work points as the rack sees them at the instant of cutting."""

    roll: Floats  # the work's turn, counter-clockwise
    action: Points  # on the line of action, from the pole
    points: Points
    normals: Points
    reached: Any  # false where the normal misses the rolling circle


def to_rack(points: Points, normals: Points, radius: float, least_angle: float = 0.0) -> Conjugate:
    """The rack points conjugate to work points that roll on a circle (Minciu and others 2006)."""
    contact = RollingCircle(radius).contact(points, normals, least_angle)
    on_rack, rack_normals = RollingLine().place(contact)
    return Conjugate(contact.arc / radius, contact.offset, on_rack, rack_normals, contact.reached)


def rack_speed(
    points: Points, normals: Points, length: Floats, turn: Floats, radius: float
) -> Floats:
    """How fast the rack point advances along a segment (Euler-Savary). It has a cusp at zero."""
    half_chord = np.sqrt(np.maximum(radius**2 - cross(normals, points) ** 2, 1e-24))
    to_pole = half_chord - dot(normals, points)
    return length * (1 + to_pole / half_chord) - turn * to_pole**2 / half_chord
