"""Setting a rack to each tooth count, and the measures that follow from a few of its points."""

from typing import Any

import numpy as np

from ...geometry.arrays import Floats, Points, dot
from ...geometry.centrode import RollingCircle
from ...tools.rack import Rack
from .job import Job

GAUGE_READINGS = frozenset({"flank_angle", "rounding_height"})  # cutting does not refine these
AT_JUNCTION = GAUGE_READINGS | {"chord_angle"}
QUICK = AT_JUNCTION | {"shift", "depth"}  # the other measures need the gap cut


def depth_shifts(job: Job, rack: Rack) -> Floats:
    """At every count, the shift that cuts to the drawn root."""
    return job.drawn.root_radius - rack.rolling_radius(job.drawn.teeth) - rack.tip


def gauged_shifts(job: Job, rack: Rack) -> Floats:
    """At every count, the shift that holds the gauge, by Newton's method; NaN if none does."""
    if job.gauge == "depth" or not rack.has_flank:
        return depth_shifts(job, rack)
    drawn, top = job.drawn, rack.flank[1]
    work = RollingCircle(rack.rolling_radius(drawn.teeth))

    def half_width(point: Points, normal: Points) -> Floats:
        """Half the chord between the flanks' tangents at these points, on the outside circle."""
        arm = dot(normal, point)
        return (normal * (arm - 1j * np.sqrt(drawn.outside_radius**2 - arm**2))).real

    def miss(shift: Floats) -> Floats:
        junction, normal = rack.shifted(shift).cut(top, work)
        if job.gauge == "corner":
            return half_width(drawn.junction, drawn.junction_normal) - half_width(junction, normal)
        return dot(drawn.junction_normal, junction - drawn.junction)

    nudge = 1e-6
    shift = abs(drawn.junction) - work.radius - rack.profile.points(top).imag
    for _ in range(12):
        error = miss(shift)
        if not (abs(error) > 1e-11).any():
            break
        shift = shift - error * nudge / (miss(shift + nudge) - error)
    return np.where(abs(error) < 1e-8, shift, np.nan)


def quick_measures(job: Job, rack: Rack, setting_error: float = 0) -> dict[str, Floats]:
    """The `QUICK` measures at every count; NaN where no shift holds the gauge."""
    outside, work = job.drawn.outside_radius, RollingCircle(rack.rolling_radius(job.drawn.teeth))
    with np.errstate(all="ignore"):
        shift = gauged_shifts(job, rack) + setting_error
        root = work.radius + shift + rack.tip
        shift = np.where((root > 0) & (root < outside), shift, np.nan)
        (foot, _), (junction, normal) = (rack.shifted(shift).cut(t, work) for t in rack.flank)
        at_junction = {
            "flank_angle": np.degrees(np.angle(-normal.conj())),
            "rounding_height": outside - abs(junction),
            "chord_angle": lean(junction - foot),
        }
    if not rack.has_flank:
        at_junction = {name: np.full(len(shift), np.nan) for name in at_junction}
    return {"shift": shift, "depth": outside - work.radius - shift - rack.tip, **at_junction}


def lean(chord: Any) -> Floats:
    """Of a chord up the right flank, from the gap's centre line, in degrees."""
    return np.degrees(np.angle(1j * np.conj(chord)))
