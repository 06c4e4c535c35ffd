"""One pitch of a toothed part, as drawn."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import GeometryError
from ..geometry.chain import Chain

FLOOR, ROOT, FLANK, ROUNDING, LAND = "floor", "root", "flank", "tip rounding", "land"


@dataclass(frozen=True)
class Gap:
    """The axis is at the origin, the gap is centred on +y, and the chain runs left to right."""

    chain: Chain
    teeth: float
    outside_radius: float
    root_radius: float

    @classmethod
    def from_half(cls, parts: list[Chain], teeth: float, outside_radius: float) -> "Gap":
        """From the right half, floor to tip. The land up to the middle of the tooth is added."""
        reached = np.angle(parts[-1].end[-1])
        land = np.pi / 2 - np.pi / teeth - reached
        if land > 1e-12:
            raise GeometryError("the gap is wider than the pitch, so no tooth is left")
        half = Chain.join([*parts, Chain.arc(0, outside_radius, reached, min(land, 0), LAND)])
        return cls(half.symmetric(), teeth, outside_radius, float(abs(half.start[0])))

    @property
    def depth(self) -> float:
        return self.outside_radius - self.root_radius

    @property
    def middle_radius(self) -> float:
        """Above it, in the outer half of the depth, the flanks do their work."""
        return (self.outside_radius + self.root_radius) / 2

    @property
    def junction(self) -> complex:
        """The top of the right flank."""
        return complex(self.chain.points(right_flank(self.chain)[1]))


def right_flank(chain: Chain) -> tuple[float, float]:
    """The parameters of the foot and the top of the flank to the right of the centre line."""
    found = np.flatnonzero((chain.label == FLANK) & (chain.start.real > 0))
    if not len(found):
        raise GeometryError("nothing of the flank can be generated")
    return float(found[0]), float(found[-1] + 1 - 1e-12)
