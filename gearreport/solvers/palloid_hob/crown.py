"""The tooth trace that the hob generates on a crown gear.

The pitch cone's generator lies in the crown gear's plane, tangent to its base circle. In one turn
of the hob the threads move one pitch along that line while the crown gear turns by one tooth.
"""

from dataclasses import dataclass

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, Floats, Points, unit
from ...geometry.mesh import Mesh, lofted
from ...geometry.roots import root_between
from ...studies.palloid_hob import CrownGear
from ...tools.setting import Setting
from .thread import THINNEST, Thread

PLACES, MIDDLE = 61, 30  # across the face, and the one in its middle
CONCAVE, CONVEX = 0, 1  # the rows of arrays over both flanks
TIP_CLEARANCE = 0.08  # pitches, between the drawn crown gear and the root of the thread


@dataclass(frozen=True)
class Trace:
    base_radius: float
    radii: Floats
    flanks: Points  # of one tooth: two rows, from toe to heel
    departures: Floats  # of each flank from its involute, into the tooth
    spare: float  # thread beyond the nearer end of the face
    setting: Setting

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
    upright = unit(np.pi / 2 - np.angle(flanks[:, MIDDLE].sum()))
    flanks = flanks * upright
    setting = _setting(thread, base - 1j * (slide - thinnest), upright, keys.teeth)
    # The first and the last thread's flanks lie a quarter of a pitch beyond their middles.
    spare = thread.pitch * (1 / 4 + min(turn.min(), thread.turns - turn.max()))
    handed = flanks if thread.hand > 0 else -flanks.conj()
    return Trace(base, radii, handed, departures, float(spare), setting)


def _setting(thread: Thread, apex: complex, upright: complex, teeth: float) -> Setting:
    """The hob lies above the crown gear's plane. From its `apex` a right-hand hob's generator runs
    along -y, before the plane is turned `upright`; a left-hand hob is the mirror image."""
    apex, generator = apex * upright, -1j * upright
    if thread.hand < 0:
        apex, generator = -apex.conjugate(), -generator.conjugate()
    along, down = np.array([generator.real, generator.imag, 0]), np.array([0, 0, -1])
    cosine, sine = np.cos(thread.cone_angle), np.sin(thread.cone_angle)
    x, y = cosine * along - sine * down, sine * along + cosine * down
    axes = np.c_[x, y, np.cross(x, y)]
    return Setting(axes, -np.array([apex.real, apex.imag, 0]) @ axes, 1 / teeth)


def crown_solid(thread: Thread, trace: Trace) -> Mesh:
    """To be looked at: straight flanks through the trace, on a plain ring."""
    teeth = round(TURN * trace.base_radius / thread.pitch)
    stations = np.sort(np.angle(trace.flanks[:, ::5] / 1j), axis=0)
    top = thread.dedendum - TIP_CLEARANCE * thread.pitch
    heights = np.array([-thread.addendum, top, top, -thread.addendum])
    lean = np.array([1, 1, -1, -1]) * heights * np.tan(thread.pressure_angle) / trace.base_radius
    tooth = 1j * trace.radii[::5, None] * unit(stations[[0, 0, 1, 1]].T + lean)
    level = np.concatenate([tooth * unit(TURN * k / teeth) for k in range(teeth)], axis=1)
    rings = np.dstack(
        [level.real, level.imag, np.broadcast_to(np.tile(heights, teeth), level.shape)]
    )
    back = rings[[-1, 0]] * [1, 1, 0] - [0, 0, thread.addendum + thread.pitch / 2]
    return lofted(np.concatenate([rings, back, rings[:1]]))
