"""How the work stands to a hob in the machine."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, unit


@dataclass(frozen=True)
class Setting:
    """The work's frame in the hob's, at angle 0. The hob turns about x, the work about its z."""

    axes: Floats  # the work's x, y and z, as rows
    origin: Floats
    ratio: float  # the work's turn over the hob's

    def seen_from_work(self, points: Floats, hob_angle: float) -> Floats:
        """Points of the hob, in the work's frame."""
        across = (points[:, 1] + 1j * points[:, 2]) * unit(hob_angle)
        x, y, z = self.axes @ (np.c_[points[:, 0], across.real, across.imag] - self.origin).T
        level = (x + 1j * y) * unit(-self.ratio * hob_angle)
        return np.c_[level.real, level.imag, z]
