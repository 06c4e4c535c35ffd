"""Where and when in a mechanism a check comes nearest to its limit."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Spot:
    point: complex  # in the part's own frame, or without a part in the housing
    part: int | None  # 0 for the driver, 1 for the driven part
    input: float | None = None  # the driver's angle in radians, if the moment matters
