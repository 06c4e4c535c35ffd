"""Choosing the rolling circle of one hob."""

from dataclasses import dataclass

import numpy as np

from ...errors import InfeasibleError
from ...progress import steps
from ..hobbing.job import HobRack, Job
from ..hobbing.survey import run_around, screen, trial_cut

USUAL_CIRCLES, BEST_CIRCLES = 25, 48  # how many are tried
SAFE_SHARE = 0.5  # of the best margin: more is not worth material left at the root


@dataclass(frozen=True)
class TrialCircle:
    diameter: float
    run: range  # the counts that it cuts
    margin: float  # the least in that run
    root_leftover: float | None  # at the design count


def _trial_racks(job: Job, teeth: int, count: int) -> list[HobRack]:
    if not (tools := job.trial_racks(teeth, count)):
        raise InfeasibleError(
            "No rolling circle generates this form's flank. Give the flank more slope, or larger"
            " radii."
        )
    return tools


def usual_circle(job: Job, teeth: int) -> float:
    """The diameter through the junction, or for a curved form the one that reproduces it best."""
    if job.form.rolls_on_junction:
        return job.junction_diameter(teeth)
    errors = {}
    for tool in _trial_racks(job, teeth, USUAL_CIRCLES):
        error = trial_cut(job, tool.rack, teeth).measures["form_error"]
        errors[tool.rolling_diameter or 0] = np.inf if error is None else error
    as_true = [d for d, error in errors.items() if error <= min(errors.values()) + job.tolerance]
    preferred = job.form.usual_rolling_diameter(job.gaps[teeth])
    return min(as_true, key=lambda diameter: abs(diameter - preferred))


def trial_circles(job: Job, teeth: int) -> list[TrialCircle]:
    circles = []
    for tool in steps(_trial_racks(job, teeth, BEST_CIRCLES), "Rolling circles"):
        margins, exact = screen(job, tool), trial_cut(job, tool.rack, teeth)
        run = range(0) if exact.obstacle else run_around(job.counts, margins >= 0, teeth)
        margin = margins[np.isin(job.counts, run)].min() if run else 0
        leftover = exact.measures["root_leftover"]
        circles.append(TrialCircle(tool.rolling_diameter or 0, run, margin, leftover))
    return circles


def best_circle(circles: list[TrialCircle], must_cut: list[int]) -> TrialCircle:
    """The widest range that holds `must_cut`.

    Of those equally wide, and with a safe share of the best margin, it leaves least at the root.
    """

    def width(circle: TrialCircle) -> tuple[int, int]:
        return sum(teeth in circle.run for teeth in must_cut), len(circle.run)

    greatest = max(map(width, circles))
    widest = [circle for circle in circles if width(circle) == greatest]
    safe_margin = SAFE_SHARE * max(circle.margin for circle in widest)
    safe = [circle for circle in widest if circle.margin >= safe_margin]
    return min(safe, key=lambda circle: round(circle.root_leftover or 0, 3))
