"""A toothed outline about the origin, and quick answers about moving points that come near it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from .arrays import TURN, Floats, Indices, Points, foot_on_edge, unit, xy
from .distance import densified
from .grid import EdgeGrid

# These bound the memory, and the time spent on a pair that jams.
PLACINGS_AT_ONCE = 400_000
QUERIES_AT_ONCE = 20_000
MOST_DEEP_PROBES = 2000
SECTORS_AN_EDGE = 4  # at most: a finer horizon costs more than it rules out


@dataclass(frozen=True)
class Motion:
    """At each position, a point p is carried to `turn` × p + `shift`."""

    turn: Points
    shift: Points


@dataclass(frozen=True)
class Approach:
    """An entry for each time that a point comes within the window of an outline, or inside it."""

    position: Indices
    point: Points
    clearance: Floats  # negative inside the material
    normal: Points  # of the outline, out of the material


class Body:
    def __init__(self, outline: Points, is_ring: bool, window: float, step: float) -> None:
        """Clearances are measured up to `window`. No edge is left longer than `step`."""
        self.outline, self.window = densified(outline, step), window
        self.is_ring = is_ring
        self.outward = -1 if is_ring else 1
        self.polygon = shapely.Polygon(xy(outline))
        shapely.prepare(self.polygon)
        self.winding = self.outward * (1 if self.polygon.exterior.is_ccw else -1)
        self.edges = EdgeGrid(self.outline, window)
        self.horizon = self._horizon(window)

    def approach(self, groups: Points, motion: Motion) -> Approach:
        """Move points past the body. Each row of `groups` holds neighbours."""
        position, placed = self._candidates(groups, motion)
        inside = shapely.contains_xy(self.polygon, placed.real, placed.imag) != self.is_ring
        batches = map(self._nearest, np.array_split(placed, 1 + len(placed) // QUERIES_AT_ONCE))
        distance, normal = (np.concatenate(column) for column in zip(*batches, strict=True))
        deep = np.flatnonzero(inside & (distance > self.window))
        distance[deep] = self.window
        probes = deep[:: 1 + len(deep) // MOST_DEEP_PROBES]
        distance[probes] = shapely.distance(
            shapely.points(xy(placed[probes])), self.polygon.exterior
        )
        near = inside | (distance <= self.window)
        clearance = np.where(inside, -distance, distance)
        return Approach(position[near], placed[near], clearance[near], normal[near])

    def _candidates(self, groups: Points, motion: Motion) -> tuple[Indices, Points]:
        """When and where points are under the horizon.

        Whole clusters of groups are ruled out first, then groups, then points.
        """
        in_cluster = int(np.ceil(np.sqrt(len(groups)) / 2))
        spare = -len(groups) % in_cluster
        groups = np.concatenate([groups, groups[[-1] * spare]])
        clusters = groups.reshape(len(groups) // in_cluster, -1)
        cluster_centres, cluster_horizon = self._bounded(clusters)
        group_centres, group_horizon = self._bounded(groups)
        members = group_centres.reshape(-1, in_cluster)

        def under(position: Indices, rows: Points, horizon: Floats) -> tuple[Indices, Indices]:
            placed = motion.turn[position, None] * rows + motion.shift[position, None]
            row, column = np.nonzero(self._is_under(placed, horizon))
            return row, column

        positions, points = [], []
        blocks = 1 + len(motion.turn) * len(groups) // PLACINGS_AT_ONCE
        for position in np.array_split(np.arange(len(motion.turn)), blocks):
            row, cluster = under(position, cluster_centres, cluster_horizon)
            position = position[row]
            row, member = under(position, members[cluster], group_horizon)
            position, group = position[row], cluster[row] * in_cluster + member
            row, column = under(position, groups[group], self.horizon)
            positions.append(position[row])
            points.append(groups[group[row], column])
        position = np.concatenate(positions)
        return position, motion.turn[position] * np.concatenate(points) + motion.shift[position]

    def _bounded(self, rows: Points) -> tuple[Points, Floats]:
        """The middle of each row, and the horizon beyond which a middle shows its row clear."""
        centres = rows.mean(axis=1)
        return centres, self._horizon(abs(rows - centres[:, None]).max() + self.window)

    def _horizon(self, margin: float) -> Floats:
        """By direction from the axis, the radius beyond which a point is `margin` clear.

        For a ring the radii are negative, so that "beyond" is inwards.
        """
        least_radius = abs(self.outline).min()
        sectors = int(
            np.clip(4 * TURN * least_radius / margin, 16, SECTORS_AN_EDGE * len(self.outline))
        )
        step = TURN * least_radius / sectors
        points = densified(self.outline, step)
        highest = np.full(sectors, -np.inf)
        np.maximum.at(highest, _sector(points, sectors), self.outward * abs(points))
        if margin + step < least_radius:
            spread = int(sectors * np.arcsin((margin + step) / least_radius) / TURN) + 1
        else:
            spread = sectors // 2
        nearby = np.max([np.roll(highest, k) for k in range(-spread, spread + 1)], axis=0)
        return nearby + margin + step

    def _is_under(self, points: Points, horizon: Floats) -> Any:
        return self.outward * abs(points) <= horizon[_sector(points, len(horizon))]

    def _nearest(self, points: Points) -> tuple[Floats, Points]:
        """Each point's distance from the outline, and its normal there; infinite if far off."""
        point, edge = self.edges.near(points)
        reach = foot_on_edge(points[point], self.outline[edge], self.outline[edge + 1])[1]
        distance, normal = np.full(len(points), np.inf), np.zeros(len(points), dtype=complex)
        np.minimum.at(distance, point, reach)
        best = reach == distance[point]
        along = self.outline[edge[best] + 1] - self.outline[edge[best]]
        normal[point[best]] = -1j * self.winding * unit(np.angle(along))
        return distance, normal


def _sector(points: Points, sectors: int) -> Indices:
    return ((np.angle(points) + np.pi) * (sectors / TURN)).astype(int) % sectors
