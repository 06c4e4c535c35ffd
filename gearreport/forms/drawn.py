"""A gap from the user's drawing: a whole outline, one pitch, or the gap alone."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.arrays import TURN, GeometryError, runs_of, unit, xy
from ..geometry.chain import Chain
from ..geometry.roots import root_between
from .form import ToothForm
from .gap import LAND, Gap

MATCH = 0.01  # mm by which the teeth of one drawing may differ
TOP_BAND = 0.002  # mm below the outside circle that still counts as a tooth's top


@dataclass(frozen=True, kw_only=True)
class DrawnForm(ToothForm):
    drawing: Chain

    def gap(self, teeth: int) -> Gap:
        return drawn_gap(self.drawing, teeth)


def drawn_gap(drawing: Chain, teeth: int) -> Gap:
    pitch = TURN / teeth
    closed = abs(drawing.end[-1] - drawing.start[0]) < 1e-6
    if closed:
        centre = shapely.Polygon(xy(drawing.polyline(1e-4))).centroid
        if np.hypot(centre.x, centre.y) > MATCH:
            drawing = drawing.moved(-complex(centre.x, centre.y))
    points = drawing.polyline(1e-4)
    swept = np.unwrap(np.angle(points))
    if swept[-1] > swept[0]:
        drawing, points = drawing.reversed(), points[::-1]
    span, outside = abs(swept[-1] - swept[0]), abs(points).max()
    if closed:
        probes = points[:: 1 + len(points) // 500] * unit(pitch)
        if (miss := abs(drawing.nearest(probes)[1]).max()) > MATCH:
            raise GeometryError(
                f"the outline does not repeat {teeth} times (it is off by {miss:.3f} mm); "
                "correct `teeth`"
            )
    elif abs(abs(points[0]) - abs(points[-1])) > MATCH or (span - pitch) * outside > MATCH:
        raise GeometryError(
            f"the drawing spans {np.degrees(span):.3f}° about the origin, from radius "
            f"{abs(points[0]):.3f} to {abs(points[-1]):.3f} mm, and one pitch is "
            f"{np.degrees(pitch):.3f}°; draw one pitch or the whole outline, the axis at the origin"
        )
    elif (pitch - span) * outside > 1e-4:
        land = Chain.arc(0, abs(points[-1]), np.angle(points[-1]), span - pitch, LAND)
        drawing = Chain.join([drawing, land])
    around = Chain.join([drawing.moved(angle=-k * (TURN if closed else pitch)) for k in range(3)])
    chain = _one_pitch(around, pitch, outside)
    radii = abs(chain.polyline(1e-5))
    return Gap(chain, teeth, float(radii.max()), float(radii.min()))


def _one_pitch(chain: Chain, pitch: float, outside: float) -> Chain:
    """From the middle of one tooth's top to that of the next, turned to be centred on +y."""
    t = chain.grid(8, 0.02)
    points = chain.points(t)
    angle = -np.unwrap(np.angle(points))
    tops = [run for run in runs_of(abs(points) > outside - TOP_BAND) if run[0] > 0]
    if not tops:
        raise GeometryError("the drawing has no teeth")
    begin = angle[list(tops[0])].mean()
    ends = []
    for wanted in (begin, begin + pitch):
        k = int(np.argmax(angle > wanted))
        ray = unit(wanted)
        found = root_between(lambda u, ray=ray: np.angle(chain.points(u) * ray), t[k - 1], t[k])  # type: ignore[misc]
        ends.append(float(np.nan_to_num(found, nan=t[k - 1])))
    return Chain.join([chain.between(*ends)]).moved(angle=np.pi / 2 + begin + pitch / 2)
