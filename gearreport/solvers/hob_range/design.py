"""One hob's rack, and what it cuts at every count examined."""

from dataclasses import dataclass

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...forms.gap import Gap
from ...geometry.arrays import GeometryError, Points
from ...studies.hob_range import ExistingRack, HobRange
from ...tools.given_racks import drawn_rack, straight_rack
from ...tools.rack import Rack
from ..hobbing.hob import HobAtWork
from ..hobbing.job import Acceptance, HobRack, Job, Limits
from ..hobbing.survey import (
    FORM_CHANGE,
    TrialCut,
    hob_of,
    passing_runs,
    run_around,
    survey,
    trial_cut,
)
from .rolling_circle import TrialCircle, best_circle, trial_circles, usual_circle

END_OF_SPAN = "end_of_span"


@dataclass(frozen=True)
class RangeEnd:
    """What stops the range on one side, and the first count beyond it if that was cut."""

    obstacle: str
    cut: TrialCut | None = None


@dataclass(frozen=True)
class RangeDesign:
    study: HobRange
    job: Job
    tool: HobRack
    reference_teeth: int  # the design count, or the count that an existing hob cuts best
    limits: Limits
    cuts: dict[int, TrialCut]
    run: range  # of passing counts: round the reference count, or else round `must_cut`
    circles: list[TrialCircle]  # those tried for the best
    hob: HobAtWork

    @property
    def gap(self) -> Gap:
        return self.job.gaps[self.reference_teeth]

    @property
    def must_cut(self) -> list[int]:
        return sorted(set(self.study.must_cut)) or [self.reference_teeth]

    @property
    def usable(self) -> list[TrialCut]:
        return [self.cuts[teeth] for teeth in self.run]

    @property
    def judged(self) -> list[TrialCut]:
        """The counts that are required, and those that the range claims."""
        return [self.cuts[teeth] for teeth in sorted({*self.must_cut, *self.run})]

    @property
    def below(self) -> RangeEnd:
        return self._end(self.run[0] - 1 if self.run else self.reference_teeth)

    @property
    def above(self) -> RangeEnd:
        return self._end(self.run[-1] + 1 if self.run else self.reference_teeth)

    def _end(self, teeth: int) -> RangeEnd:
        if cut := self.cuts.get(teeth):
            assert cut.obstacle
            return RangeEnd(cut.obstacle, cut)
        form = self.job.form
        is_standard = form.standard.bands[0].first <= teeth <= form.standard.bands[-1].last
        if is_standard and form.band(teeth) is not form.band(self.reference_teeth):
            return RangeEnd(FORM_CHANGE)
        return RangeEnd(END_OF_SPAN)

    def deviation(self, teeth: int, factor: float) -> Points:
        """The cut gap with its distance from the drawing magnified."""
        chain, outline = self.job.gaps[teeth].chain, self.cuts[teeth].outline
        assert outline is not None
        foot = chain.points(chain.nearest(outline)[0])
        return foot + factor * (outline - foot)


def design_of(study: HobRange, acceptance: Acceptance) -> RangeDesign:
    """The limits steer the choice of a rolling circle, and end the range."""
    job = Job.of(study, list(range(study.teeth[0], study.teeth[1] + 1)), acceptance)
    circles: list[TrialCircle] = []
    if study.rack:
        tool = HobRack(_existing(study.rack))
        teeth = _best_count(job, tool.rack, study.must_cut)
    else:
        assert study.design_teeth
        teeth, diameter = study.design_teeth, study.rolling_diameter
        if diameter == "best":
            circles = trial_circles(job.for_trials(), teeth, study.must_cut)
            diameter = best_circle(circles, study.must_cut).diameter
        elif diameter is None:
            diameter = usual_circle(job.for_trials(), teeth)
        tool = _designed(job, teeth, diameter)
    cuts = survey(job, tool.rack, teeth)
    passing = [not cut.obstacle for cut in cuts.values()]
    runs = (run_around(job.counts, passing, count) for count in (teeth, *study.must_cut))
    run = next(filter(None, runs), range(0))
    served = [cuts[count] for count in {teeth, *study.must_cut, *run}]
    hob = hob_of(job, tool.rack, cuts[teeth], served)
    return RangeDesign(study, job, tool, teeth, job.limits(teeth), cuts, run, circles, hob)


def _designed(job: Job, teeth: int, diameter: float) -> HobRack:
    try:
        return job.designed(teeth, diameter)
    except GeometryError as error:
        near = 2 * job.gaps[teeth].outside_radius
        raise InfeasibleError(
            f"No tool exists: {error}. Choose a `rolling_diameter` near {near:.1f} mm."
        ) from None


def _existing(keys: ExistingRack) -> Rack:
    try:
        if (drawn := keys.chain) is not None:
            return drawn_rack(drawn)
        assert keys.pitch and keys.thickness and keys.addendum and keys.flank_angle
        return straight_rack(
            pitch=keys.pitch,
            thickness=keys.thickness,
            addendum=keys.addendum,
            dedendum=keys.dedendum or 0,
            flank_angle=keys.flank_angle,
            tip_radius=keys.tip_radius,
            root_radius=keys.root_radius,
        )
    except GeometryError as error:
        raise StudyError.at("rack", str(error)) from None


def _best_count(job: Job, rack: Rack, must_cut: list[int]) -> int:
    """The truest count in an existing hob's best run: most of `must_cut`, then most counts."""
    cuts = {teeth: trial_cut(job, rack, teeth) for teeth in job.counts}
    runs = passing_runs(job.counts, [not cut.obstacle for cut in cuts.values()])
    best = max(runs, key=lambda run: (len(set(run) & set(must_cut)), len(run)), default=job.counts)

    def form_error(teeth: int) -> float:
        error = cuts[teeth].measures["form_error"]
        return np.inf if error is None else error

    return min(best, key=form_error)
