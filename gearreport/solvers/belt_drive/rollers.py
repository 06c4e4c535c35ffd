"""The rollers of a chain on a wheel: a polygon whose sides are each one pitch long."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...geometry.arrays import TURN, Floats, Indices, Points, unit
from ...geometry.fourier import Series


@dataclass(frozen=True, eq=False)
class RollerPolygon:
    """Called like a wheel's support function. A taut chain is a line that is wound on it."""

    rollers: Points  # counter-clockwise
    smooth: Series  # the pitch curve, on which they stand

    @property
    def pitch(self) -> float:
        return float(abs(self.rollers[1] - self.rollers[0]))

    @cached_property
    def side_normals(self) -> Floats:
        """Of the side that leaves each roller, ascending."""
        return np.unwrap(np.angle(-1j * (np.roll(self.rollers, -1) - self.rollers)))

    def roller_facing(self, normal: Any) -> Indices:
        """Its number, which counts on from turn to turn."""
        first = self.side_normals[0]
        turns, rest = np.divmod(np.nan_to_num(normal) - first, TURN)
        passed = np.searchsorted(self.side_normals - first, rest, side="right")
        return np.asarray(turns.astype(int) * len(self.rollers) + passed)

    def __call__(self, normal: Any, derivative: int = 0) -> Floats:
        roller = self.rollers[self.roller_facing(normal) % len(self.rollers)]
        return np.asarray((roller * unit(-normal) * (-1j) ** derivative).real)
