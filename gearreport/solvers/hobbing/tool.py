"""The rack of a hob: derived from a design count, or given."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...forms.gap import FLANK, LAND, Gap, right_flank
from ...geometry.arrays import GeometryError, Points, slab, unit, wrapped
from ...geometry.chain import Chain
from ...geometry.rack import lowest, one_pitch, rack_for_gap
from ...geometry.roots import root_between
from ...studies.hob_range import ExistingRack
from ...studies.shapes import segment_chain

RAMP = np.radians(20)  # from the land, where a relieved rack leaves the tip rounding
ASYMMETRY = 0.005  # mm


@dataclass(frozen=True)
class Tool:
    """One pitch of rack, its tooth centred on x = 0 and pointing to -y."""

    rack: Chain
    design_teeth: int | None = None

    @cached_property
    def pitch(self) -> float:
        return self.rack.advance

    @cached_property
    def tip(self) -> float:
        return float(self.rack.points(lowest(self.rack)).imag)

    @cached_property
    def flank(self) -> tuple[float, float]:
        return right_flank(self.rack)

    @property
    def rolling_diameter(self) -> float | None:
        return self.design_teeth and self.pitch * self.design_teeth / np.pi

    @property
    def flank_angle(self) -> float:
        """At the junction, in degrees."""
        return float(np.degrees(np.arcsin(self.rack.at(self.flank[1])[1].imag)))

    @property
    def space_width(self) -> float | None:
        """On the rolling line: the thickness of the part's tooth. None if the line misses it."""
        first, last = lowest(self.rack), len(self.rack)
        crossing = root_between(lambda t: self.rack.points(t).imag, first, last)
        return (
            None if np.isnan(crossing) else float(self.pitch - 2 * self.rack.points(crossing).real)
        )

    def body(self, tolerance: float) -> Points:
        """A closed outline of one pitch, on a back as deep as the tooth."""
        edge = self.rack.polyline(tolerance)
        back = 2 * edge.imag.max() - edge.imag.min()
        return slab(edge, back)


def designed(gap: Gap, rolling_diameter: float, relief: float, tolerance: float) -> Tool:
    teeth = int(gap.teeth)
    rack = rack_for_gap(gap.chain, teeth, rolling_diameter / 2, tolerance).rack
    return Tool(_relieved(rack, relief) if relief else rack, teeth)


def _relieved(rack: Chain, relief: float) -> Chain:
    """The land raised behind a straight ramp, or as far as the ramps go before they meet."""
    rising = wrapped(rack.heading)
    steep = np.flatnonzero((rising > RAMP) & (rack.start.real > 0))
    if not len(steep):
        raise GeometryError("the flank is too flat for a relieved land; remove `land_relief`")
    k = steep[-1]
    leave = k + np.clip((RAMP - rising[k]) / min(rack.turn[k], -1e-12), 0, 1)
    start, end = complex(rack.points(leave)), rack.end[-1]
    run = min((end.imag + relief - start.imag) / np.tan(RAMP), (end - start).real)
    top = start + run * unit(RAMP) / np.cos(RAMP)
    middle = root_between(lambda t: rack.points(t).real, 0, len(rack))
    parts = [
        rack.between(float(middle), leave),
        Chain.line(start, top, LAND),
        Chain.line(top, complex(end.real, top.imag), LAND),
    ]
    return Chain.join(parts).symmetric()


def existing(keys: ExistingRack) -> Tool:
    if not keys.dxf and not keys.segments:
        return Tool(_straight(keys))
    rack = one_pitch(segment_chain(keys.segments) if keys.segments else keys.drawing().chain)
    if (miss := abs(rack.nearest(-rack.points(rack.grid(4)).conj())[1]).max()) > ASYMMETRY:
        raise GeometryError(
            f"its flanks differ by {miss:.3f} mm; a symmetric gap needs a symmetric rack"
        )
    return Tool(replace(rack, label=_find_flanks(rack)))


def _find_flanks(rack: Chain) -> np.ndarray:
    """A drawing does not name its flank. It is the tallest stretch that is gently curved."""
    pitch = rack.advance
    gentle = (abs(rack.turn) * 0.4 * pitch <= rack.length) & (rack.start.real > 0)
    group = np.cumsum(~gentle & ((rack.length > 0) | (abs(rack.turn) > 0.02)))
    rise = np.bincount(group, (rack.end - rack.start).imag * gentle)
    if rise.max() <= 0:
        raise GeometryError("it has no straight or gently curved flank to gauge")
    flank = gentle & (group == rise.argmax()) & ((rack.end - rack.start).imag > 1e-9)
    return np.where(flank, FLANK, "").astype(object)


def _straight(keys: ExistingRack) -> Chain:
    assert keys.pitch and keys.thickness and keys.addendum and keys.flank_angle
    angle = np.radians(keys.flank_angle)
    turn, along = np.pi / 2 - angle, 1j * unit(-angle)
    tip, root = (
        keys.thickness / 2 + along * height / along.imag
        for height in (-keys.addendum, keys.dedendum or 0)
    )
    tip_leg, root_leg = keys.tip_radius * np.tan(turn / 2), keys.root_radius * np.tan(turn / 2)
    if tip.real < tip_leg:
        raise GeometryError("its tooth is too thin at the tip; reduce `addendum` or `tip_radius`")
    if root.real + root_leg > keys.pitch / 2:
        raise GeometryError("it has no land; reduce `thickness`, `dedendum` or `root_radius`")
    if tip_leg + root_leg >= abs(root - tip):
        raise GeometryError("its radii leave no flank; reduce them")
    corners = np.array(
        [
            1j * tip.imag,
            tip - tip_leg,
            tip + tip_leg * along,
            root - root_leg * along,
            root + root_leg,
            keys.pitch / 2 + 1j * root.imag,
        ]
    )
    turns, labels = np.array([0, turn, 0, -turn, 0]), ["", "", FLANK, "", LAND]
    half = Chain.through(corners[:-1], corners[1:], turns, labels)
    return Chain.join([half[half.length > 1e-9]]).symmetric()
