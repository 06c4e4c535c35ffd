"""The tooth trace that the hob generates on a crown gear.

The pitch cone's generator lies in the crown gear's plane, tangent to its base circle. In one turn
of the hob the threads move one pitch along that line while the crown gear turns by one tooth.
"""

from dataclasses import dataclass

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, Floats, Points, unit
from ...geometry.roots import root_between
from ...studies.palloid_hob import CrownGear
from .thread import THINNEST, Thread

PLACES, MIDDLE = 61, 30  # across the face, and the one in its middle
CONCAVE, CONVEX = 0, 1  # the rows of arrays over both flanks


@dataclass(frozen=True)
class Trace:
    base_radius: float
    radii: Floats
    flanks: Points  # of one tooth: two rows, from toe to heel
    departures: Floats  # of each flank from its involute, into the tooth
    spare: float  # thread beyond the nearer end of the face

    @property
    def spiral_angles(self) -> Floats:
        return np.degrees(np.arccos(self.base_radius / self.radii))

    @property
    def crowning(self) -> tuple[float, float]:
        """Taken from toe and heel against the fullest point, as the mean of both flanks.

        Where an end is the fullest, the middle is the datum, and that end's crowning is negative.
        """
        taken = self.departures.mean(axis=0)
        fullest = int(taken.argmin())
        datum = taken[fullest if 0 < fullest < PLACES - 1 else MIDDLE]
        return taken[0] - datum, taken[-1] - datum


def crown_trace(thread: Thread, keys: CrownGear) -> Trace:
    base = thread.pitch * keys.teeth / TURN
    thinnest = thread.start + THINNEST * thread.pitch
    middle = keys.cone_distance or float(np.hypot(base, thinnest))
    if middle - keys.face_width / 2 <= base:
        raise StudyError.at(
            "crown_gear",
            f"the toe, at {middle - keys.face_width / 2:.2f} mm, lies inside the base circle of"
            f" {base:.2f} mm; lower `face_width` or `teeth`, or raise `cone_distance`",
        )
    radii = middle + keys.face_width * np.linspace(-0.5, 0.5, PLACES)
    unwound = np.sqrt(radii**2 - base**2)
    slide = np.sqrt(middle**2 - base**2)  # from the tangent point to the hob's thinnest point
    # The tooth stands in the hob's gap: between one thread's far side and the next one's near side.
    side, next_thread = np.array([[1], [-1]]), np.array([[0], [1]])

    def along(turn: Floats) -> Floats:
        return slide + (turn - THINNEST) * thread.pitch + side * thread.thickness(turn) / 2

    guess = np.tile(THINNEST + (unwound - slide) / thread.pitch, (2, 1))
    turn = root_between(lambda u: along(u) - unwound, guess - 8, guess + 8)
    flanks = (base - 1j * along(turn)) * unit(TURN * (turn - next_thread) / keys.teeth)
    # Involutes of one circle are parallel: their distance is the base arc between their starts.
    starts = np.unwrap(np.angle(flanks)) - (unwound / base - np.arctan(unwound / base))
    plain = (
        THINNEST * thread.pitch - slide - side * thread.pitch / 4 - next_thread * thread.pitch
    ) / base
    departures = side * base * np.angle(unit(plain - starts))
    flanks = flanks * unit(np.pi / 2 - np.angle(flanks[:, MIDDLE].sum()))
    # The first and the last thread's flanks lie a quarter of a pitch beyond their middles.
    spare = thread.pitch * (1 / 4 + min(turn.min(), thread.turns - turn.max()))
    return Trace(
        base, radii, flanks if thread.hand > 0 else -flanks.conj(), departures, float(spare)
    )
