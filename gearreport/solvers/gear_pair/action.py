"""When each pair of flanks is in contact, and at what angle."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Points
from .centrodes import DRIVER, Rolling
from .flanks import AFTER, BEFORE
from .layout import Layout
from .teeth import Cutting, Gear

PATH_POINTS = 13  # along each tooth's path of contact
MOST_INTERRUPTIONS, INTERRUPTION_POINTS = 8, 41


@dataclass(frozen=True)
class Action:
    """The contact of one side of each driver tooth, from what is left of both flanks."""

    arcs: Floats  # for each tooth, the arc lengths at the pole while it is in contact
    offsets: Points  # the contact point then, in the pole frame
    parameters: Floats  # of the driver's tool, whose point it is
    gaps: Indices  # the driver's gap in which each tooth's flank lies
    pitch: float
    travel: tuple[float, float] | None  # the arc lengths between which an open pair swings

    @property
    def ratios(self) -> Floats:
        return np.ptp(self.arcs, axis=1) / self.pitch

    @property
    def handovers(self) -> tuple[Floats, Floats]:
        """Where each tooth's successor takes up contact, and where the tooth itself leaves it."""
        begin = self.arcs.min(axis=1)
        taken, left = np.r_[begin[1:], begin[0] + len(begin) * self.pitch], self.arcs.max(axis=1)
        if self.travel:  # handovers outside it never happen
            happens = (np.maximum(taken, left) > self.travel[0]) & (
                np.minimum(taken, left) < self.travel[1]
            )
            happens[-1] = False
            taken = np.where(happens, taken, -np.inf)
        return taken, left

    @property
    def least_ratio(self) -> float:
        """1 plus the shortest handover, in pitches. For round gears this is the usual figure."""
        taken, left = self.handovers
        return float(max(1 + (left - taken).min() / self.pitch, 0))

    def interruptions(self) -> Floats:
        """Arc lengths spread over the longest stretches in which no true flanks touch."""
        taken, left = self.handovers
        longest = np.argsort(left - taken)[:MOST_INTERRUPTIONS]
        longest = longest[left[longest] < taken[longest]]
        return np.linspace(left[longest], taken[longest], INTERRUPTION_POINTS).ravel()


def action(layout: Layout, driver: Gear, driven: Gear, *, driving: bool) -> Action:
    """Driver tooth k stands between its gaps k and k + 1.

    The two gears' tools are the two sides of one rack, so a height on one is a depth on the other.
    """
    cutting = layout.cuttings[0]
    tooth = np.arange(cutting.teeth)
    place, side, mate_side = (tooth, AFTER, BEFORE) if driving else (tooth + 1, BEFORE, AFTER)
    gap, mate = cutting.gap(place), (layout.gap_taking(DRIVER, tooth), mate_side)
    low = np.maximum(driver.true_flanks.low[gap, side], -driven.true_flanks.high[mate])
    high = np.minimum(driver.true_flanks.high[gap, side], -driven.true_flanks.low[mate])
    heights = np.linspace(low, np.maximum(high, low), PATH_POINTS, axis=1)
    flank = cutting.flanks[side]
    t = flank.at_height(flank.t, heights - cutting.lifts[gap, None])
    contact = cutting.tool_in(gap[:, None]).contact(t)
    arcs = cutting.phase + place[:, None] * cutting.pitch + contact.arc
    return Action(arcs, contact.offset, t, gap, cutting.pitch, layout.travel)


def rack_angles(cutting: Cutting) -> Floats:
    """The driving and the coasting flank's angle on the pitch line."""
    flanks = cutting.flanks[AFTER], cutting.flanks[BEFORE]
    return np.arcsin([flank.at_height(flank.contact.normal.imag, np.zeros(())) for flank in flanks])


def pressure_angles(rolling: Rolling, cutting: Cutting, t: Floats) -> Floats:
    """Between the tooth force and the pole's velocity, driving and coasting, in degrees."""
    lean = rolling.lean(t)
    return np.degrees(rack_angles(cutting)[:, None] + np.stack([-lean, lean]))


def contact_paths(rolling: Rolling, found: Action) -> tuple[Floats, Points]:
    """For each tooth, the inputs and the contact point's place in the housing."""
    arcs, offsets = found.arcs, found.offsets
    if found.travel:  # a path is cut off where the segments stop
        arcs = np.clip(arcs, *found.travel)
        rows = zip(arcs, found.arcs, offsets, np.argsort(found.arcs, axis=1), strict=True)
        offsets = np.array([np.interp(new, old[k], each[k]) for new, old, each, k in rows])
    t = rolling.input_at(arcs)
    return t, rolling.pole(t) + rolling.tangent(t) * rolling.driver.facing(offsets)
