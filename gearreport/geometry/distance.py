"""Distances between polylines."""

import numpy as np
import shapely

from .arrays import Floats, Points, from_xy, xy

HAIR = 1e-9  # mm: more than rounding, and less than matters


def distance_to(points: Points, polyline: Points) -> Floats:
    """How far each point is from the polyline."""
    probes = shapely.points(xy(points))
    if len(points) * len(polyline) < 300_000:
        return shapely.distance(probes, shapely.linestrings(xy(polyline)))
    edges = shapely.linestrings(np.stack([xy(polyline[:-1]), xy(polyline[1:])], axis=1))
    return shapely.STRtree(edges).query_nearest(probes, return_distance=True, all_matches=False)[1]


def densified(polyline: Points, step: float) -> Points:
    line = shapely.segmentize(shapely.linestrings(xy(polyline)), step)
    return from_xy(shapely.get_coordinates(line))


def split_at_circle(polyline: Points, radius: float, side: int = 1) -> Points:
    """With a vertex wherever its short edges cross that circle: a hair outside, or with a negative
    `side` inside."""
    beyond = abs(polyline) - (radius + side * HAIR)
    k = np.flatnonzero(beyond[:-1] * beyond[1:] < 0)
    share = beyond[k] / (beyond[k] - beyond[k + 1])
    crossings = polyline[k] + share * (polyline[k + 1] - polyline[k])
    return np.insert(polyline, k + 1, crossings / abs(crossings) * (radius + side * HAIR))


def simplified(polyline: Points, tolerance: float) -> Points:
    line = shapely.simplify(shapely.linestrings(xy(polyline)), tolerance, preserve_topology=False)
    return from_xy(shapely.get_coordinates(line))


def farthest(first: Points, second: Points) -> tuple[float, complex]:
    """The largest distance from either polyline to the other, and where it is."""
    found = []
    for this, other in ((first, second), (second, first)):
        probes = densified(this, max(abs(np.diff(this)).sum() / 4000, 1e-6))
        distances = distance_to(probes, other)
        found.append((float(distances.max()), complex(probes[distances.argmax()])))
    return max(found, key=lambda pair: pair[0])
