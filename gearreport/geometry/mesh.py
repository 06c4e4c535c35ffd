"""Closed triangle meshes, stitched from sections through an axis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Indices, Points


@dataclass(frozen=True)
class Section:
    """A cut through the x axis at `angle` from +y: points as x + i radius, over the outside.

    Neighbouring sections are joined where their ascending `keys` agree, so a thread's edges stay
    sharp however its profile slides along the axis.
    """

    angle: float
    points: Points
    keys: Floats

    @classmethod
    def closed(
        cls, angle: float, points: Points, keys: Floats, before: complex, after: complex
    ) -> "Section":
        """A profile with the points of its end faces, which join their own kind, not the thread."""
        return cls(angle, np.r_[before, points, after], np.r_[-2e9, -1e9, keys[1:], 1e9])


@dataclass(frozen=True)
class Mesh:
    vertices: Floats
    faces: Indices


def revolve(points: Points, angle: Floats | float) -> Floats:
    """Points given as x + i radius, turned about the x axis from +y towards +z."""
    radius = points.imag
    return np.stack(
        np.broadcast_arrays(points.real, radius * np.cos(angle), radius * np.sin(angle)), -1
    )


def stitch(sections: Sequence[Section], lead: float, *, bore: bool) -> Mesh:
    """The solid whose sections these are, once round the axis, its faces turned outwards.

    With a `bore` each section's first and last point lie on it; without, they lie on the rims of
    two flat ends. `lead` is how far the thread advances in one turn, counted in keys.
    """
    vertices = np.concatenate([revolve(section.points, section.angle) for section in sections])
    offsets = np.cumsum([0] + [len(section.keys) for section in sections])
    faces = []
    for this, section in enumerate(sections):
        after = (this + 1) % len(sections)
        a, b = offsets[this], offsets[after]
        # One walk up both sections: each step makes a triangle with the place reached opposite.
        opposite = sections[after].keys[1:] - (0 if after else lead)
        order = np.argsort(np.r_[section.keys[1:], opposite], kind="stable")
        own = order < len(section.keys) - 1
        i, j = a + np.cumsum(own) - own, b + np.cumsum(~own) - ~own
        faces.append(np.c_[i, j, np.where(own, i + 1, j + 1)])
        a_end, b_end = offsets[this + 1] - 1, offsets[after + 1] - 1
        if bore:
            faces.append(np.array([[a_end, b_end, a], [a, b_end, b]]))
        else:
            faces.append(np.array([[len(vertices), b, a], [len(vertices) + 1, a_end, b_end]]))
    if not bore:
        ends = sections[0].points[[0, -1]].real
        vertices = np.r_[vertices, np.c_[ends, np.zeros((2, 2))]]
    return Mesh(vertices, np.concatenate(faces))


def clipped(profile: Points, keys: Floats, left: float, right: float) -> tuple[Points, Floats]:
    """The stretch of a profile, ascending in x, between two faces."""
    ends = np.interp([left, right], profile.real, keys)
    margin = 1e-4 * (right - left)  # closer vertices would merge in single precision
    inner = (profile.real > left + margin) & (profile.real < right - margin)
    rims = np.interp(ends, keys, profile)
    return np.r_[rims[0], profile[inner], rims[1]], np.r_[ends[0], keys[inner], ends[1]]
