"""When each pair of flanks is in contact, and at what angle."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Points
from .centrodes import Rolling
from .teeth import Cutting, Gear


@dataclass(frozen=True)
class Action:
    """The contact of one side of each driver tooth, from what is left of both flanks."""

    arcs: Floats  # for each tooth, the arc lengths at the pole while it is in contact
    offsets: Points  # the contact point from the pole then, along and out of the pitch curve
    pitch: float

    @property
    def ratios(self) -> Floats:
        return np.ptp(self.arcs, axis=1) / self.pitch

    @property
    def handovers(self) -> tuple[Floats, Floats]:
        """Where each tooth's successor takes up contact, and where the tooth itself leaves it."""
        begin = self.arcs.min(axis=1)
        return np.r_[begin[1:], begin[0] + len(begin) * self.pitch], self.arcs.max(axis=1)

    @property
    def least_ratio(self) -> float:
        """1 plus the shortest handover, in pitches. For round gears this is the usual figure."""
        taken, left = self.handovers
        return float(max(1 + (left - taken).min() / self.pitch, 0))

    def interruptions(self) -> Floats:
        """Arc lengths spread over the longest stretches in which no true flanks touch."""
        taken, left = self.handovers
        longest = np.argsort(left - taken)[:8]
        longest = longest[left[longest] < taken[longest]]
        return np.linspace(left[longest], taken[longest], 41).ravel()


def action(cutting: Cutting, driver: Gear, driven: Gear, *, driving: bool) -> Action:
    """Driver tooth k stands between its gaps k and k + 1, and enters the driven's gap k."""
    tooth = np.arange(cutting.teeth)
    side = int(driving)
    gap = tooth + 1 - side
    own = driver.standing[gap % cutting.teeth, side]
    mate = -driven.standing[tooth % len(driven.standing), 1 - side, ::-1]
    low = np.maximum(own[:, 0], mate[:, 0])
    heights = np.linspace(low, np.maximum(np.minimum(own[:, 1], mate[:, 1]), low), 13, axis=1)
    flank = cutting.flanks[side]
    arcs = cutting.phase + gap[:, None] * cutting.pitch + flank.at_height(flank.arcs, heights)
    return Action(arcs, flank.at_height(flank.offsets, heights), cutting.pitch)


def rack_angles(cutting: Cutting) -> Floats:
    """The driving and the coasting flank's angle on the pitch line."""
    return np.array(
        [
            np.arcsin(flank.at_height(flank.normals.imag, np.zeros(())))
            for flank in cutting.flanks[::-1]
        ]
    )


def pressure_angles(rolling: Rolling, cutting: Cutting, t: Floats) -> Floats:
    """Between the tooth force and the pole's velocity, driving and coasting, in degrees."""
    lean = rolling.driver.side * np.angle(1j * np.sign(rolling.pole(t)) * rolling.tangent(t))
    return np.degrees(rack_angles(cutting)[:, None] + np.stack([-lean, lean]))


def contact_paths(rolling: Rolling, found: Action) -> tuple[Floats, Points]:
    """For each tooth, the inputs and the contact point's place in the housing."""
    t = rolling.input_at(found.arcs)
    return t, rolling.pole(t) + rolling.tangent(t) * rolling.driver.facing(found.offsets)
