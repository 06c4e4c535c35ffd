"""What one tool cuts at each tooth count."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...errors import StudyError
from ...forms.family import Family
from ...forms.gap import FLANK, FLOOR, ROOT, Gap, right_flank
from ...forms.sprocket import pitch_radius, sprocket_flank
from ...geometry.arrays import TURN, Floats, GeometryError, Points, cross, dot, xy
from ...geometry.chain import Chain
from ...geometry.distance import distance_to
from ...geometry.envelope import circle, from_rack
from ...geometry.rack import cut_gap
from ...geometry.trimming import Piece
from .tool import Tool

# Found from a few points of the rack, for all counts at once. The others need the gap cut.
QUICK = ("shift", "depth", "flank_angle", "rounding_height", "chord_angle")
TRIAL_TOLERANCE = 5e-4  # mm


@dataclass(frozen=True)
class Cut:
    outline: Points
    measures: dict[str, float]
    flank_intact: bool  # the top of the flank, where the gauges read, survives the cut


@dataclass(frozen=True)
class Parts:
    """The parts to be cut, as drawn, and how the tool is set to each."""

    family: Family
    counts: list[int]
    gauge: str
    tolerance: float

    def for_trials(self) -> "Parts":
        """With no finer a tolerance than choosing among many tools needs."""
        return (
            self if self.tolerance >= TRIAL_TOLERANCE else replace(self, tolerance=TRIAL_TOLERANCE)
        )

    @cached_property
    def gaps(self) -> dict[int, Gap]:
        gaps = {}
        for teeth in self.counts:
            try:
                gaps[teeth] = self.family.gap(teeth)
            except GeometryError as error:
                raise StudyError.at(
                    "form", f"at {teeth} teeth {error}; or leave that count out"
                ) from None
        return gaps

    @cached_property
    def _drawn(self) -> tuple[Any, ...]:
        gaps = self.gaps.values()
        top, normal = np.array([gap.chain.at(right_flank(gap.chain)[1]) for gap in gaps]).T
        outside, root = np.array([(gap.outside_radius, gap.root_radius) for gap in gaps]).T
        return np.array(self.counts), outside, root, top, normal

    def depth_shifts(self, tool: Tool) -> Floats:
        """At every count, the shift that cuts to the drawn root."""
        teeth, _, root, _, _ = self._drawn
        return root - tool.pitch * teeth / TURN - tool.tip

    def quick(self, tool: Tool) -> dict[str, Floats]:
        """The `QUICK` measures at every count; NaN where no shift meets the gauge."""
        teeth, outside, _, top, normal = self._drawn
        radius = tool.pitch * teeth / TURN
        foot, junction = (tool.rack.at(t) for t in tool.flank)

        def cut(place: tuple[Points, Points], shift: Floats) -> tuple[Points, Points]:
            return from_rack(place[0] + 1j * shift, place[1], circle(radius))

        def corner(point: Points, facing: Points) -> Floats:
            """Half the chord between the flanks' tangents, on the outside circle."""
            arm = dot(facing, point)
            return (facing * (arm - 1j * np.sqrt(outside**2 - arm**2))).real

        def miss(shift: Floats) -> Floats:
            point, facing = cut(junction, shift)
            if self.gauge == "corner":
                return corner(top, normal) - corner(point, facing)
            return dot(normal, point - top)

        with np.errstate(all="ignore"):
            shift = self.depth_shifts(tool)
            if self.gauge != "depth":
                shift = abs(top) - radius - junction[0].imag
                for _ in range(12):
                    error = miss(shift)
                    if not (abs(error) > 1e-11).any():
                        break
                    shift = shift - error * 1e-6 / (miss(shift + 1e-6) - error)
                shift = np.where(abs(error) < 1e-8, shift, np.nan)
            floor = radius + shift + tool.tip
            shift = np.where((floor > 0) & (floor < outside), shift, np.nan)
            point, facing = cut(junction, shift)
            return {
                "shift": shift,
                "depth": outside - radius - shift - tool.tip,
                "flank_angle": np.degrees(np.angle(-facing.conj())),
                "rounding_height": outside - abs(point),
                "chord_angle": _lean(point - cut(foot, shift)[0]),
            }

    def cut(self, tool: Tool, teeth: int, shift: float) -> Cut:
        """Cut the gap from its blank, and measure it against the drawing."""
        gap = self.gaps[teeth]
        outline, pieces = cut_gap(tool.rack, teeth, shift, gap.outside_radius, self.tolerance)
        t = gap.chain.grid(6, 0.15)
        t = t[t >= len(gap.chain) / 2]
        drawn = gap.chain.points(t)
        away = distance_to(drawn, outline)
        buried = shapely.contains_xy(
            shapely.polygons(xy(np.r_[0, outline])), drawn.real, drawn.imag
        )
        at_root = (t <= right_flank(gap.chain)[0]) | np.isin(
            gap.chain.label[gap.chain.segment(t)], [FLOOR, ROOT]
        )
        right = outline[outline.real >= 0]
        nearest, deviation = gap.chain.nearest(right)
        measures = {
            "depth": (
                gap.outside_radius
                - min(abs(outline).min(), tool.pitch * teeth / TURN + shift + tool.tip)
            ),
            "form_error": max(abs(deviation).max(), away.max()),
            "root_leftover": (away * (buried & at_root)).max(),
            "land_skim": max(gap.outside_radius - abs(outline).max(), 0),
        }
        edges, intact = _edges(tool, teeth, shift, pieces)
        if self.family.shape == "sprocket":
            working = np.isin(gap.chain.label[gap.chain.segment(nearest)], [ROOT, FLANK])
            measures |= self._sprocket(
                teeth, outline, right[working & (abs(right) < 0.999 * abs(right).max())]
            )
        return Cut(outline, measures | edges, intact)

    def _sprocket(self, teeth: int, outline: Points, flank: Points) -> dict[str, float]:
        sizes = {key: self.family.sizes(teeth)[key] for key in ("pitch", "roller_diameter")}
        roller = np.array([1j * pitch_radius(teeth, sizes["pitch"])])
        outside = self.gaps[teeth].outside_radius
        least, greatest = (
            Chain.join(sprocket_flank(teeth, outside, widening, **sizes)).nearest(flank)[1]
            for widening in (0, 1)
        )
        return {
            "roller_clearance": distance_to(roller, outline)[0] - sizes["roller_diameter"] / 2,
            "outside_band": max(least.max(initial=0), -greatest.min(initial=0)),
        }


def _lean(chord: Any) -> Floats:
    return np.degrees(np.angle(1j * np.conj(chord)))


def _edges(
    tool: Tool, teeth: int, shift: float, pieces: list[Piece]
) -> tuple[dict[str, float], bool]:
    """The edge with the blank, and the chord of what survives of the flank."""

    def cut(t: Any) -> tuple[Points, Points]:
        points, normals = tool.rack.at(t)
        return from_rack(points + 1j * shift, normals, circle(tool.pitch * teeth / TURN))

    measures = {"tip_edge_angle": 0.0}
    cutting = [piece for piece in pieces if piece.strand == 0]
    if pieces[-1].strand == 1 and cutting:
        point, normal = cut(min(cutting[-1].t[-1], len(tool.rack)))
        measures["tip_edge_angle"] = float(
            np.degrees(np.arcsin(abs(cross(normal, point / abs(point)))))
        )
    foot, top = tool.flank
    holding = [piece for piece in cutting if piece.t[0] < top <= piece.t[-1] + 1e-6]
    if pieces[-1].strand == 1:  # or the flank runs out through the blank before it ends
        holding += [piece for piece in cutting[-1:] if foot < piece.t[-1] < top]
    if holding:
        ends = cut(np.array([max(foot, holding[0].t[0]), min(top, holding[0].t[-1])]))[0]
        measures["chord_angle"] = float(_lean(ends[1] - ends[0]))
    return measures, bool(holding)
