"""The conical thread (Hollanda and Máté, equations 3 to 7).

A place on it is given by the turns from the first thread, and by `along + i out`: the distance from
the apex along the pitch cone, and from the cone along its normal. Side -1 faces the small end.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...geometry.arrays import TURN, Floats, Indices, Points, unit
from ...geometry.mesh import Section, Stitched, clipped, revolve, stitch
from .curves import OffsetCurve

THINNEST = 2  # turns from the first thread
UNDER_THE_ROOT = 0.01  # pitches: keeps the solid's end faces clear of the thread

SURFACES = ("Flank to the small end", "Tip", "Flank to the large end", "Root and ends")


@dataclass(frozen=True)
class Thread:
    pitch: float
    pressure_angle: float
    cone_angle: float
    start: float
    turns: float
    hand: int
    addendum: float
    dedendum: float
    curve: OffsetCurve

    def offset(self, turn: Any) -> Floats:
        return self.curve.at(np.asarray((turn - THINNEST) * self.pitch, dtype=float))

    def thickness(self, turn: Any) -> Floats:
        """On the pitch cone."""
        return self.pitch / 2 + 2 * self.offset(turn) * np.tan(self.pressure_angle)

    def edge(self, turn: Any, side: Any, height: Any) -> Points:
        """The point of the straight edge that, unmodified, is `height` out of the cone."""
        along = (
            self.start
            + turn * self.pitch
            + side * (self.pitch / 4 - height * np.tan(self.pressure_angle))
        )
        return along + 1j * (height + self.offset(turn))

    def axial(self, place: Any) -> Points:
        """As x + i radius."""
        return place * unit(self.cone_angle)

    def in_space(self, turn: Floats, place: Points) -> Floats:
        return revolve(self.axial(place), self.hand * TURN * turn)

    def surfaces(self) -> dict[str, Floats]:
        turn = np.linspace(0, self.turns, int(48 * self.turns) + 1)[:, None]
        heights, across = np.linspace(-self.dedendum, self.addendum, 5), np.array([-1, 1])
        between = turn[turn[:, 0] <= max(self.turns - 1, turn[1, 0])]
        root = np.c_[
            self.edge(between, 1, -self.dedendum), self.edge(between + 1, -1, -self.dedendum)
        ]
        return {
            "small_end_flank": self.in_space(turn, self.edge(turn, -1, heights)),
            "large_end_flank": self.in_space(turn, self.edge(turn, 1, heights)),
            "tip": self.in_space(turn, self.edge(turn, across, self.addendum)),
            "root": self.in_space(between, root),
        }

    def profile(self, turns: Floats) -> Points:
        """The corners of the threads at these turns, which lie in one axial plane."""
        heights = np.array([-self.dedendum, self.addendum, self.addendum, -self.dedendum])
        return self.edge(turns[:, None], np.array([-1, -1, 1, 1]), heights).ravel()

    @property
    def core(self) -> float:
        """A height just under the root, from where the solid's ends run square to the axis."""
        return float(
            self.offset(np.linspace(-1, self.turns + 1, 200)).min()
            - self.dedendum
            - UNDER_THE_ROOT * self.pitch
        )

    @staticmethod
    def surfaces_of(mesh: Stitched) -> Indices:
        """Which of `SURFACES` each face of its mesh belongs to. A thread has four corners."""
        return np.where(mesh.on_ends, 3, (np.ceil(mesh.keys - 1e-9) - 1) % 4).astype(int)

    def mesh(self, around: int) -> tuple[Stitched, Floats]:
        """The solid between the first and the last thread's middle, and at each vertex its
        distance from the unmodified hob."""
        ends = self.start + self.pitch * np.array([0, self.turns])
        rims = self.axial(ends + 1j * self.core)
        sections, moved = [], []
        for share in np.arange(around) / around:
            turns = np.arange(-2, self.turns + 3) + self.hand * share
            keys = np.arange(4.0 * len(turns))
            points, kept = clipped(self.profile(turns), keys, *ends)
            sections.append(
                Section.closed(TURN * share, self.axial(points), kept, rims[0], rims[1])
            )
            moved.append(np.r_[0, np.interp(kept, keys, np.repeat(self.offset(turns), 4)), 0])
        return stitch(sections, 4 * self.hand, bore=False), np.r_[np.concatenate(moved), 0, 0]
