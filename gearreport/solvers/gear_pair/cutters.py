"""The tools that cut a gap, each as the rack that it is equivalent to.

A tool is one tooth, centred on x = 0 and pointing to -y, with its flanks running up past the blank.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import StudyError
from ...forms.gap import FLANK
from ...geometry.arcs import biarcs
from ...geometry.arrays import GeometryError, unit
from ...geometry.chain import Chain
from ...geometry.envelope import circle, from_rack, to_rack
from ...geometry.rack import lowest, one_pitch
from ...geometry.roots import root_between
from ...geometry.sampling import sample


@dataclass(frozen=True)
class StraightRack:
    module: float
    angle: float
    addendum: float  # of the gear, in millimetres like the rest
    dedendum: float
    tip_radius: float | None
    backlash: float

    @property
    def half_width(self) -> float:
        """On the pitch line. Each of the pair's four flanks gives a quarter of the backlash."""
        return (np.pi * self.module + self.backlash) / 4

    def _flank(self, foot: float) -> Chain:
        ends = [self.half_width + y * (np.tan(self.angle) + 1j) for y in (foot, 2 * self.addendum)]
        return Chain.line(ends[0], ends[1], FLANK)

    def _sparing_radius(self, depth: float, cap: float) -> float:
        return min(cap * self.module, max(depth - self.addendum, 0) / (1 - np.sin(self.angle)))

    def tool(self) -> Chain:
        depth = min(self.dedendum, self.half_width / np.tan(self.angle))
        corner, leg = (
            self.half_width - depth * np.tan(self.angle),
            np.tan(np.pi / 4 - self.angle / 2),
        )
        radius = (
            min(self._sparing_radius(depth, 0.38), corner / leg)
            if self.tip_radius is None
            else self.tip_radius
        )
        if radius * leg > corner + 1e-9:
            raise StudyError.at(
                "tip_radius",
                "does not fit the rack's tip; use at most"
                f" {np.floor(1000 * corner / leg / self.module) / 1000:g}",
            )
        flat = max(corner - radius * leg, 0)
        rounding = Chain.arc(
            flat + 1j * (radius - depth), radius, -np.pi / 2, np.pi / 2 - self.angle
        )
        parts = [
            Chain.line(-1j * depth, flat - 1j * depth),
            rounding,
            self._flank(rounding.end[0].imag),
        ]
        return Chain.join(parts).symmetric()

    def pinion_tool(self, teeth: int, tolerance: float) -> Chain:
        """A pinion-type cutter: its involutes are the straight flanks, its rounded tip is not."""
        radius, sine, cosine = teeth * self.module / 2, np.sin(self.angle), np.cos(self.angle)

        def rounding_at(depth: float, tip: float) -> tuple[float, complex, complex]:
            """Where on the rack the flank ends, and the centre and normal of the rounding there."""
            along = (
                np.sqrt(max((radius + depth - tip) ** 2 - (radius * cosine) ** 2, 0))
                - radius * sine
                + tip
            )
            on_rack = np.array(self.half_width + along * sine * (1j - sine / cosine))
            point, normal = from_rack(on_rack, unit(self.angle), circle(radius))
            return along * sine, complex(point - tip * normal), complex(normal)

        depth, wanted = self.dedendum, self.tip_radius
        tip = self._sparing_radius(depth, 0.25) if wanted is None else wanted
        if rounding_at(depth, 0)[1].real < 0:
            depth, tip = (
                float(root_between(lambda d: rounding_at(float(d), 0)[1].real, 0, depth)),
                0.0,
            )
        elif rounding_at(depth, tip)[1].real < 0:
            tip = float(root_between(lambda r: rounding_at(depth, float(r))[1].real, 0, tip))
        if wanted and tip < wanted:
            raise StudyError.at(
                "tip_radius",
                f"does not fit the {teeth}-tooth cutter's tip; use at most"
                f" {np.floor(1000 * tip / self.module) / 1000:g}",
            )
        foot, centre, normal = rounding_at(depth, tip)
        rounding = Chain.arc(centre, tip, np.angle(centre), np.angle(normal / centre))
        t = sample(
            lambda u: to_rack(*rounding.at(u), radius).points, np.linspace(0, 1, 9), tolerance
        )
        seen = to_rack(*rounding.at(t), radius)
        curve = biarcs(seen.points.conj(), -seen.normals.conj())
        return Chain.join(
            [Chain.line(-1j * depth, curve.start[0]), curve, self._flank(-foot)]
        ).symmetric()


def own_tools(drawn: Chain, pitch: float, backlash: float) -> tuple[Chain, Chain]:
    """The driver's and the driven's tool, from the two sides of the user's rack."""
    rack = one_pitch(drawn)
    rack = rack.scaled(pitch / rack.advance)
    heights = rack.points(rack.grid(4)).imag
    if min(-heights.min(), heights.max()) < 0.05 * pitch:
        raise GeometryError("it must reach both above and below the pitch line, y = 0")
    # Centred on the pitch line, the two sides' teeth stand exactly half a pitch apart.
    driver, driven = (
        side.moved(-_tooth_middle(side)) for side in (rack, one_pitch(rack.flipped()))
    )
    return _widened(driver, backlash), _widened(driven, backlash)


def _tooth_middle(rack: Chain) -> float:
    """Midway between the two flanks on the pitch line."""
    tip = lowest(rack)
    crossings = root_between(
        lambda t: rack.points(t).imag, np.array([0, tip]), np.array([tip, len(rack)])
    )
    return float(rack.points(crossings).real.mean())


def _widened(rack: Chain, backlash: float) -> Chain:
    tip = lowest(rack)
    rack = replace(rack, label=np.full(len(rack), FLANK, dtype=object))
    left, right = (
        rack.between(0, tip).moved(-backlash / 4),
        rack.between(tip, len(rack)).moved(backlash / 4),
    )
    return Chain.join([left, Chain.line(left.end[-1], left.end[-1] + backlash / 2, FLANK), right])
