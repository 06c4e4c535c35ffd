"""Cutting every gap of one gear, by Finsterwalder's method.

Arrays over flanks have a row for each gap, and two columns: its side at the smaller arc length, and
its side at the greater. Heights are along the tool's y, out of the gear.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError
from ...forms.gap import FLANK
from ...geometry.arrays import TURN, Floats, Points, unit
from ...geometry.chain import Chain
from ...geometry.envelope import contact
from ...geometry.rack import lowest
from ...geometry.sampling import sample_runs
from ...geometry.trimming import Piece, Strand, outline, trim
from .centrodes import Centrode


@dataclass(frozen=True)
class Flank:
    """One side of the tool, tabulated from its foot upwards."""

    t: Floats
    points: Points
    arcs: Floats  # where each point cuts, from the middle of the gap
    offsets: Points  # each point from the pole at that instant
    normals: Points

    def at_height(self, column: Floats, height: Floats) -> Floats:
        return np.interp(height, self.points.imag, column)


@dataclass(frozen=True)
class Gear:
    outline: Points
    heights: Floats  # of each tooth's tip; tooth k stands between the gaps k and k + 1
    tip_thickness: Floats
    tip_corners: Points
    standing: Floats  # for each flank, the lowest and the highest tool height that survives
    undercut: Floats  # for each flank


@dataclass(frozen=True)
class Cutting:
    centrode: Centrode
    tool: Chain
    teeth: int
    pitch: float
    phase: float  # the arc length at the middle of gap 0

    @cached_property
    def middles(self) -> Floats:
        return self.phase + self.pitch * np.arange(self.teeth)

    @cached_property
    def reach(self) -> float:
        return 12 * self.pitch

    @cached_property
    def flanks(self) -> list[Flank]:
        tool, tip = self.tool, lowest(self.tool)
        working = np.flatnonzero((tool.label == FLANK) & (abs((tool.end - tool.start).imag) > 1e-9))
        left, right = working[working < tip - 1e-9], working[working >= tip - 1e-9]
        flanks = []
        for foot, top in ((left[-1] + 1, left[0]), (right[0], right[-1] + 1)):
            inward = np.sign(top - foot) * 1e-11
            t = np.linspace(foot + inward, top - inward, 1 + 64 * min(abs(top - foot), 8))
            points, normals = tool.at(t)
            flanks.append(Flank(t, points, *contact(points, normals, self.reach), normals))
        return flanks

    @cached_property
    def regular(self) -> Floats:
        """For each flank, the heights of its cusps below and above the pitch curve, or of its ends.

        A cusp is where the flank's point stands still while the tool rolls on.
        """
        limits = np.empty((self.teeth, 2, 2))
        for side, flank in enumerate(self.flanks):
            to_pole = flank.points.imag / np.maximum(flank.normals.imag, 1e-9)
            travel = np.gradient(flank.arcs, flank.t)
            speed = abs(np.gradient(flank.points, flank.t))
            speed = (
                speed + self.centrode.bend(self.middles[:, None] + flank.arcs) * to_pole * travel
            )
            height = flank.points.imag
            limits[:, side, 0] = np.where((speed < 0) & (height < 0), height, height[0] - 1e-9).max(
                axis=1
            )
            limits[:, side, 1] = np.where(
                (speed < 0) & (height > 0), 0.95 * height, height[-1]
            ).min(axis=1)
        return limits

    def _placed(self, middle: Floats, t: Floats) -> Points:
        arc, offset = contact(*self.tool.at(t), self.reach)
        pole, tangent = self.centrode(middle + arc)
        return pole + tangent * self.centrode.facing(offset)

    def _on_flanks(self, heights: Floats) -> tuple[Floats, Floats]:
        """The tool's parameters at these heights, and how far out of the gear they cut."""
        t = np.stack(
            [flank.at_height(flank.t, heights[:, k]) for k, flank in enumerate(self.flanks)], axis=1
        )
        middles = self.middles[:, None]
        return t, self.centrode.height_of(
            self._placed(middles, t), middles + self.tool.points(t).real
        )

    def cut(self, addendum: float, usable: Floats | None, tolerance: float) -> Gear:
        """The finished gear. No tooth is taller than its flanks' `usable` heights."""
        centrode, stride = self.centrode, len(self.tool) + 1
        top = self.regular[..., 1]
        if centrode.tightest_hollow > 1e100:
            top = np.minimum(top, addendum + 0.02 * self.pitch)
        if usable is not None:
            top = np.minimum(top, usable + 0.02 * self.pitch)
        ends, clear = self._on_flanks(top)
        clear -= 2 * tolerance
        if usable is not None:
            clear = np.minimum(clear, self._on_flanks(np.minimum(usable, top))[1])
        heights = np.minimum(addendum, np.minimum(clear[:, 1], np.roll(clear[:, 0], -1)))

        def gaps(u: Floats) -> Points:
            gap = np.floor(u / stride + 0.5 / stride)
            return self._placed(self.phase + gap * self.pitch, u - gap * stride)

        def tips(u: Floats) -> Points:
            tooth = np.floor(u / 2 + 0.25).astype(int).clip(0, self.teeth - 1)
            return centrode.beside(
                self.middles[tooth] + (u - 2 * tooth) * self.pitch, heights[tooth]
            )

        grid = self.tool.grid(3)
        grid = np.unique(
            np.r_[grid[:: 1 + len(grid) // 24], [np.round(f.t[0], 9) for f in self.flanks]]
        )
        gap_runs = [
            k * stride + np.r_[a, grid[(grid > a) & (grid < b)], b] for k, (a, b) in enumerate(ends)
        ]
        tip_runs = [2 * k + np.linspace(0, 1, 4) for k in range(self.teeth)]
        strands = [
            Strand(gaps, sample_runs(gaps, gap_runs, tolerance)),
            Strand(tips, sample_runs(tips, tip_runs, tolerance)),
        ]
        depth = -self.tool.points(lowest(self.tool)).imag
        nearest, farthest = abs(centrode.nodes).min(), abs(centrode.nodes).max()
        if nearest <= (addendum if centrode.is_ring else depth) + 0.01 * self.pitch:
            raise InfeasibleError(
                f"The teeth reach a gear's axis: its pitch curve passes {nearest:.2f} mm from it. "
                "Raise `teeth`, or reduce the modulation."
            )
        seed = 0j
        if centrode.is_ring:
            seed = complex(farthest + 2 * self.reach)
            strands.append(Strand.straight(*(2 * seed * unit(TURN * np.arange(4) / 4)), 2 * seed))
        pieces = trim(
            strands, seed, clockwise=(centrode.side > 0) != centrode.is_ring, hole=centrode.is_ring
        )
        return self._inspect(pieces, heights, stride)

    def _inspect(self, pieces: list[Piece], heights: Floats, stride: int) -> Gear:
        thickness, corners = np.zeros(self.teeth), []
        standing = np.zeros((self.teeth, 2, 2))
        for piece in pieces:
            if piece.strand == 1:
                thickness[int(piece.t.mean() // 2)] += abs(piece.points[-1] - piece.points[0])
                corners += [piece.points[0], piece.points[-1]]
                continue
            gap = int(piece.t.mean() // stride)
            span = np.array([piece.t.min(), piece.t.max()]) - gap * stride
            for side, flank in enumerate(self.flanks):
                order = slice(None, None, 1 if side else -1)
                low, high = np.sort(np.interp(span, flank.t[order], flank.points.imag[order]))
                if high - low > standing[gap, side, 1] - standing[gap, side, 0]:
                    standing[gap, side] = low, high
        points = outline(pieces)
        feet = np.array([flank.points[0].imag for flank in self.flanks])
        undercut = self.regular[..., 0] >= feet
        return Gear(
            np.r_[points[:-1], points[0]],
            heights,
            thickness,
            np.array(corners, dtype=complex),
            standing,
            undercut,
        )
