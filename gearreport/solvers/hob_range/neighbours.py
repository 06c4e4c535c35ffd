"""The ranges of other hobs for the same job, by design count and rolling circle."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import GeometryError
from ..hobbing.job import Job
from ..hobbing.screening import Screen
from ..hobbing.survey import Survey
from .design import RangeDesign

DESIGN_COUNTS, CIRCLES = 5, 7


@dataclass(frozen=True)
class Neighbour:
    design_teeth: int
    rolling_diameter: float
    run: range | None  # none if no tool exists
    is_sound: bool = True
    is_own: bool = False


@dataclass(frozen=True)
class RangeMap:
    offsets: list[float]  # of each column's rolling diameter from the outside diameter
    rows: list[list[Neighbour]]


def range_map(design: RangeDesign) -> RangeMap | None:
    """The study's own hob is one of the cells. None if it was given, or a basic rack defines it."""
    diameter = design.tool.rolling_diameter
    if not diameter or design.job.form.reference_radius(design.reference_teeth):
        return None
    job, teeth = design.job.for_trials(), design.reference_teeth
    outside = 2 * design.gap.outside_radius
    tried = job.trial_diameters(teeth, 2)
    offsets = _with_own(np.linspace(tried[0], tried[-1], CIRCLES) - outside, diameter - outside)
    alike = [count for count in job.counts if job.form.band(count) is job.form.band(teeth)]
    spread = np.round(1 / np.linspace(1 / alike[0], 1 / alike[-1], DESIGN_COUNTS))
    own = Neighbour(teeth, diameter, design.run, job.is_sound(design.tool), is_own=True)
    rows = [
        [
            own if (count, offset) == (teeth, diameter - outside) else _cell(job, count, offset)
            for offset in offsets
        ]
        for count in map(int, _with_own(spread, teeth))
    ]
    return RangeMap(offsets, rows)


def _with_own(steps: np.ndarray, own: float) -> list[float]:
    """In place of the nearest."""
    return sorted({own, *np.delete(steps, abs(steps - own).argmin()).tolist()})


def _cell(job: Job, teeth: int, offset: float) -> Neighbour:
    diameter = round(2 * job.gaps[teeth].outside_radius + offset, 2)
    try:
        tool = job.designed(teeth, diameter)
    except GeometryError:
        return Neighbour(teeth, diameter, None)
    if not job.is_sound(tool):
        return Neighbour(teeth, diameter, range(0), is_sound=False)
    return Neighbour(teeth, diameter, _run(Survey.of(job, tool)))


def _run(survey: Survey) -> range:
    """Screened, and then both ends are settled by cutting the gaps there."""
    job, teeth, fails = survey.job, survey.reference_teeth, survey.fails
    if fails(teeth):
        return range(0)
    guess = Screen(survey, with_safeguards=False).run().counts or [teeth]
    above = _passing(range(teeth + 1, job.counts[-1] + 1), guess[-1] - teeth, fails)
    below = _passing(range(teeth - 1, job.counts[0] - 1, -1), teeth - guess[0], fails)
    return range(teeth - below, teeth + above + 1)


def _passing(counts: range, guess: int, fails: Callable[[int], bool]) -> int:
    """How many pass before the first that fails."""
    if guess and fails(counts[guess - 1]):
        return bisect_left(counts, True, hi=guess - 1, key=fails)
    if guess == len(counts) or fails(counts[guess]):
        return guess
    return bisect_left(counts, True, lo=guess + 1, key=fails)
