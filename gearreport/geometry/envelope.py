"""Conjugate profiles: a point cuts, or is cut, when its normal passes through the pole.

The rack's frame has the rolling line on y = 0 and the work below it. The work's frame has its axis
at the origin, and at roll zero the pole on +y.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .arrays import Floats, Points, cross, dot, unit

# Point and unit tangent of a pitch curve at an arc length, the material to the right.
Centrode: TypeAlias = Callable[[Floats], tuple[Points, Points]]


class Conjugate(NamedTuple):
    """Work points as the rack sees them at the instant of cutting."""

    roll: Floats  # the work's turn, counter-clockwise
    action: Points  # on the line of action, from the pole
    points: Points
    normals: Points
    reached: Any  # false where the normal misses the rolling circle


def to_rack(points: Points, normals: Points, radius: float, least_angle: float = 0.0) -> Conjugate:
    """The rack points conjugate to work points that roll on a circle.

    Of the normal's two crossings with the circle this takes the one where it leaves the circle.
    That is the nearer one, except on a re-entrant flank, where the nearer would ask for a rack
    that overhangs. A normal that misses the circle, or meets it flatter than `least_angle`, is
    swung until it does not: the result is then a place that the point passes, not a contact.
    """
    arm = cross(normals, points)
    limit = radius * np.cos(least_angle)
    reached = np.abs(arm) <= limit * (1 + 1e-9)
    swung = np.angle(points) - np.arcsin(np.sign(arm) * limit / np.maximum(abs(points), limit))
    normals = np.where(reached, normals, unit(swung))
    arm = np.clip(arm, -limit, limit)
    crossing = normals * (np.sqrt(radius**2 - arm**2) + 1j * arm)
    roll = np.angle(1j * crossing.conj())
    action = points * unit(roll) - 1j * radius
    return Conjugate(roll, action, action + radius * roll, normals * unit(roll), reached)


def contact(points: Points, normals: Points, reach: Any = np.inf) -> tuple[Floats, Points]:
    """Where on the rolling line each rack point's normal falls, and the point as seen from there.

    Steep flanks touch far from the pole. Beyond `reach`, which lies outside the blank, the point
    is taken where it passes that distance instead.
    """
    lead = np.clip(points.imag * normals.real / np.maximum(normals.imag, 1e-12), -reach, reach)
    return points.real - lead, lead + 1j * points.imag


def from_rack(
    points: Points, normals: Points, centrode: Centrode, reach: Any = np.inf
) -> tuple[Points, Points]:
    """The work points, and their normals, that rack points cut while rolling on a pitch curve."""
    arc, offset = contact(points, normals, reach)
    pole, tangent = centrode(arc)
    return pole + tangent * offset, tangent * normals


def circle(radius: Any) -> Centrode:
    def centrode(arc: Floats) -> tuple[Points, Points]:
        tangent = unit(-arc / radius)
        return 1j * radius * tangent, tangent

    return centrode


def rack_speed(
    points: Points, normals: Points, length: Floats, turn: Floats, radius: float
) -> Floats:
    """How fast the rack point advances along a segment (Euler-Savary). It has a cusp at zero."""
    half_chord = np.sqrt(np.maximum(radius**2 - cross(normals, points) ** 2, 1e-24))
    to_pole = half_chord - dot(normals, points)
    return length * (1 + to_pole / half_chord) - turn * to_pole**2 / half_chord
