"""Turning the finished outlines against each other. Nothing here knows how they were made."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...geometry.arrays import TURN, Floats, Points, cross, foot_on_edge, unit, xy
from ...geometry.distance import densified
from .centrodes import Rolling

CHUNK = 24  # neighbouring vertices that are ruled out together


@dataclass(frozen=True)
class Meshing:
    interference: float
    worst_input: float
    gaps: Floats  # between the flanks that drive, and those that coast; infinite if far apart
    lag: Floats  # how far the driven gear can fall back onto the driving flanks, in radians


class Body:
    """An outline, and quick answers about the points near it."""

    def __init__(self, outline: Points, is_ring: bool, window: float, step: float) -> None:
        self.outline, self.window = densified(outline, step), window
        self.outward = -1 if is_ring else 1
        self.polygon = shapely.Polygon(xy(outline))
        shapely.prepare(self.polygon)
        self.winding = self.outward * (1 if self.polygon.exterior.is_ccw else -1)
        ends = xy(np.stack([self.outline[:-1], self.outline[1:]]))
        self.edges = shapely.STRtree(
            shapely.box(*(ends.min(axis=0) - window).T, *(ends.max(axis=0) + window).T)
        )
        self.horizon = self._horizon(window)

    def _horizon(self, margin: float) -> Floats:
        """By direction from the axis, the radius beyond which a point is `margin` clear."""
        radius = abs(self.outline)
        bins = int(np.clip(4 * TURN * radius.min() / margin, 16, 16384))
        step = TURN * radius.min() / bins
        points = densified(self.outline, step)
        table = np.full(bins, -np.inf)
        np.maximum.at(table, self._bin(points, bins), self.outward * abs(points))
        spread = int(bins * np.arcsin(min((margin + step) / radius.min(), 1)) / TURN) + 1
        spread = bins // 2 if margin + step >= radius.min() else spread
        return (
            np.max([np.roll(table, k) for k in range(-spread, spread + 1)], axis=0) + margin + step
        )

    @staticmethod
    def _bin(points: Points, bins: int) -> Any:
        return ((np.angle(points) + np.pi) * (bins / TURN)).astype(int) % bins

    def _maybe_near(self, points: Points, horizon: Floats) -> Any:
        return self.outward * abs(points) <= horizon[self._bin(points, len(horizon))]

    def _nearest(self, points: Points) -> tuple[Floats, Points]:
        """Each point's distance from the outline, and its normal there; infinite if far off."""
        point, edge = self.edges.query(shapely.points(xy(points)))
        reach = foot_on_edge(points[point], self.outline[edge], self.outline[edge + 1])[1]
        distance, normal = np.full(len(points), np.inf), np.zeros(len(points), dtype=complex)
        np.minimum.at(distance, point, reach)
        best = reach == distance[point]
        along = self.outline[edge[best] + 1] - self.outline[edge[best]]
        normal[point[best]] = -1j * self.winding * unit(np.angle(along))
        return distance, normal

    def approach(
        self, groups: Points, turn: Points, shift: Points
    ) -> tuple[Any, Points, Floats, Points]:
        """Points, a group to each row, placed at `turn * point + shift` for each position.

        Returns for those within the window: the position, the placed point, its distance (negative
        inside the gear) and the outline's normal there.
        """
        centres = groups.mean(axis=1)
        coarse = self._horizon(abs(groups - centres[:, None]).max() + self.window)
        found = []
        block = max(1, 400_000 // len(centres))
        for first in range(0, len(turn), block):
            rows = slice(first, first + block)
            position, group = np.nonzero(
                self._maybe_near(turn[rows, None] * centres + shift[rows, None], coarse)
            )
            position += first
            placed = turn[position, None] * groups[group] + shift[position, None]
            row, column = np.nonzero(self._maybe_near(placed, self.horizon))
            found.append((position[row], placed[row, column]))
        position, placed = (np.concatenate(column) for column in zip(*found, strict=True))
        inside = shapely.contains_xy(self.polygon, placed.real, placed.imag) == (self.outward > 0)
        batches = map(self._nearest, np.array_split(placed, 1 + len(placed) // 20_000))
        distance, normal = (np.concatenate(column) for column in zip(*batches, strict=True))
        buried = np.flatnonzero(inside & (distance > self.window))
        distance[buried] = self.window
        probes = buried[:: 1 + len(buried) // 2000]
        distance[probes] = shapely.distance(
            shapely.points(xy(placed[probes])), self.polygon.exterior
        )
        near = inside | (distance <= self.window)
        return (
            position[near],
            placed[near],
            np.where(inside, -distance, distance)[near],
            normal[near],
        )


def turn_pair(
    rolling: Rolling,
    outlines: list[Points],
    corners: list[Points],
    pitch: float,
    window: float,
    critical: Floats,
    play: float,
) -> Meshing:
    """One period of the law: every vertex at 8 positions a tooth, and the tip corners at 48.

    The arc lengths in `critical` are examined as well. The corners are examined with the driven
    gear turned each way by `play` along its pitch curve: far from the pole that moves them more.
    """
    law, distance = rolling.law, rolling.distance
    rings = rolling.driver.is_ring, rolling.driven.is_ring
    bodies = [
        Body(outline, ring, window, pitch / 24)
        for outline, ring in zip(outlines, rings, strict=True)
    ]
    length = rolling.driver.arcs[-1]
    count = int(np.clip(8 * length / pitch, 120, 2400)) | 1
    inputs, dense = (
        rolling.input_at(np.linspace(0, length, n, endpoint=False))
        for n in (count, min(6 * count, 4801))
    )

    inputs = np.sort(np.r_[inputs, rolling.input_at(critical % length)])
    count = len(inputs)

    def motion(t: Floats, into: int, ahead: float = 0) -> tuple[Points, Points]:
        """What carries the other gear's points into this gear's frame."""
        output = law.output(t) + ahead / (rolling.pole(t) - distance)
        if into == 0:
            return unit(output - t), distance * unit(-t)
        return unit(t - output), -distance * unit(-output)

    gaps, lag = np.full((2, count), np.inf), np.full(count, np.inf)
    deepest = [(0.0, 0.0)]
    for into, (body, other) in enumerate((bodies, bodies[::-1])):
        groups = np.resize(other.outline[:-1], (len(other.outline) // CHUNK + 1, CHUNK))
        turn, shift = motion(inputs, into)
        position, point, clearance, normal = body.approach(groups, turn, shift)
        # How fast the gap opens as the driven gear runs ahead: positive on the driving flanks.
        opening = cross(point - shift[position], normal) if into == 0 else -cross(point, normal)
        opening = opening * np.sign(float(law.ratio))
        np.minimum.at(gaps, ((opening < 0).astype(int), position), clearance)
        np.minimum.at(
            lag, position[opening > 0], (clearance / np.where(opening > 0, opening, 1))[opening > 0]
        )
        hits = [(inputs[position], clearance)]
        for ahead in sorted({-play, play}) if len(corners[1 - into]) else ():
            position, _, clearance, _ = body.approach(
                corners[1 - into].reshape(-1, 2), *motion(dense, into, ahead)
            )
            hits.append((dense[position], clearance))
        deepest += [(float(-depth.min()), float(t[depth.argmin()])) for t, depth in hits if len(t)]
    return Meshing(*max(deepest), gaps, lag)
