"""The shaper cutter: a tool that rolls on a circle."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.arcs import biarcs
from ..geometry.arrays import Floats, Points
from ..geometry.centrode import Contact, RollingCircle, RollingLine
from ..geometry.chain import Chain
from ..geometry.sampling import sample
from .rolling import RollingTool


@dataclass(frozen=True)
class ShaperCutter(RollingTool):
    """Its axis is at the origin, and the profile's tooth is centred on -y."""

    teeth: int
    radius: float  # of its rolling circle

    @property
    def centrode(self) -> RollingCircle:
        return RollingCircle(-self.radius)

    def contact(self, t: Any) -> Contact:
        return self.centrode.contact(*self.profile.at(t))

    def equivalent_rack(self, tolerance: float) -> Chain:
        """The rack's profile with the same line of action.

        On any centrode it generates the same envelope as this cutter (Camus's theorem), also in a
        ring, where a real rack would not fit.
        """

        def on_rack(t: Floats) -> Points:
            return self.cut(t, RollingLine())[0]

        t = sample(on_rack, np.linspace(0, len(self.profile), 8 * len(self.profile) + 1), tolerance)
        return biarcs(*self.cut(t, RollingLine()))
