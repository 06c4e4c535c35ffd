"""Rows about stretches of the form and of its rack."""

import numpy as np

from ...forms.gap import FLANK
from ...geometry.arrays import Floats, Points, cross
from ...geometry.chain import CORNER, Chain
from ...geometry.distance import distance_to
from ...geometry.envelope import rack_speed, to_rack
from ...geometry.roots import root_between
from ...result import Row

MISSES = "its normals miss the rolling circle"
CUSP = "the rack would need a cusp"
LOOP = "the rack would need a loop"


def within(spans: list[tuple[float, float]], count: int) -> list[tuple[float, float]]:
    """Spans that may reach into the neighbouring pitches, brought into this one."""
    moved = [
        (max(a + shift, 0), min(b + shift, count)) for a, b in spans for shift in (-count, 0, count)
    ]
    return sorted((a, b) for a, b in moved if b - a > 1e-7)


def lost_stretches(
    profile: Chain,
    spans: list[tuple[float, float]],
    radius: float,
    cut: Points,
    tolerance: float,
    *,
    periodic: bool,
) -> list[tuple[Row, Points]]:
    """The stretches of the drawing that stay under more than the tolerance of material."""
    lost, reached = [], 0.0
    for begin, end in [*within(spans, len(profile)), (len(profile), len(profile))]:
        if begin > reached + 1e-7:
            joints = np.arange(np.ceil(reached), begin)
            t = np.unique(np.r_[np.linspace(reached, begin, 81), joints])
            points, normals = profile.at(t)
            index = profile.segment(t)
            speed = rack_speed(points, normals, profile.length[index], profile.turn[index], radius)
            cause = CUSP if ((speed < 0) & (profile.turn[index] <= 0)).any() else LOOP
            cause = cause if to_rack(points, normals, radius).reached.all() else MISSES
            names = dict.fromkeys(
                label for label in profile.label[index] if label and label != CORNER
            )
            side = ("left " if points.real.mean() < 0 else "right ") if periodic else ""
            row = {
                "place": side + (", ".join(names) or "side"),
                "from_diameter": 2 * abs(points).min(),
                "to_diameter": 2 * abs(points).max(),
                "leftover": distance_to(points, cut).max(),
                "cause": cause,
            }
            lost += [(row, points)] if row["leftover"] > tolerance else []
        reached = max(reached, end)
    return lost


def roll_limits(profile: Chain, radius: float) -> list[Row]:
    """For each line and arc, the work's turn over which its normals meet the rolling circle."""
    rows: list[Row] = []
    named = FLANK in profile.label
    for k in np.flatnonzero(profile.length > 0):
        segment = profile[k]

        def beyond(t: Floats, segment: Chain = segment) -> Floats:
            return abs(cross(*segment.at(t))) - radius

        t = np.linspace(0, 1, 401)
        changes = np.flatnonzero(np.diff(beyond(t) > 0))
        found = to_rack(
            *segment.at(np.r_[t, root_between(beyond, t[changes], t[changes + 1])]), radius
        )
        roll = np.degrees(found.roll[found.reached])
        rows.append(
            {
                "segment": len(rows) + 1,
                "shape": "arc" if abs(segment.turn[0]) > 1e-9 else "line",
                **({"place": segment.label[0]} if named else {}),
                "roll_min": roll.min() if len(roll) else None,
                "roll_max": roll.max() if len(roll) else None,
            }
        )
    return rows


def arc_rows(fitted: Chain) -> list[Row]:
    rows: list[Row] = []
    for k in np.flatnonzero(fitted.length > 0):
        start, end, turn = fitted.start[k], fitted.end[k], fitted.turn[k]
        radius = fitted.length[k] / turn if abs(turn) > 1e-7 else None
        arc = "convex arc" if turn > 0 else "concave arc"
        centre = None if radius is None else start + radius * fitted.at(float(k))[1]
        rows.append(
            {
                "segment": len(rows) + 1,
                "shape": "line" if radius is None else arc,
                "from_x": start.real,
                "from_y": start.imag,
                "to_x": end.real,
                "to_y": end.imag,
                "radius": radius and abs(radius),
                "centre_x": None if centre is None else centre.real,
                "centre_y": None if centre is None else centre.imag,
            }
        )
    return rows
