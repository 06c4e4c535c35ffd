"""Trial cuts of one rack at many tooth counts: exact, or quick when many racks compete."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...forms.gap import Gap
from ...geometry.arrays import Floats, GeometryError, Points, cross, runs_of
from ...geometry.centrode import RollingCircle
from ...result import Row, plain
from ...tools.accuracy import EXTREME_CASES, Case
from ...tools.marks import Marks
from ...tools.rack import BLANK, CUT, CutGap, Rack
from .gauging import AT_JUNCTION, QUICK, depth_shifts, lean, quick_measures
from .hob import HobAtWork, HobBlank, hob_for
from .job import HobRack, Job, Limits

# Obstacles other than a limit.
FORM_CHANGE, NO_SHIFT, FLANK_CUT_AWAY = "form_change", "no_shift", "flank_cut_away"

# These stop a count like any limit. But they seldom do, and say little of how near a good gap is
# to its tolerance, so they count towards the margin only where the study sets them.
SAFEGUARDS = frozenset({"cut_depth", "land_skim", "flank_error", "cutting_marks", "needed_length"})

SCREENED_COUNTS = 6  # at which the slow measures are taken, besides the design count


@dataclass(frozen=True)
class TrialCut:
    """One tooth count as cut."""

    teeth: int
    outside_diameter: float  # of the blank
    measures: dict[str, Any]  # None where one does not exist
    outline: Points | None
    marks: Marks | None
    margin: float  # the least share of any limit; minus infinity if they cannot be applied
    obstacle: str | None  # the limit that is broken worst, or why the limits cannot be applied
    # For a count that passes with the nominal hob: its limited measures in the worst case. The
    # margin and the obstacle are then those of the worst case.
    worst: dict[str, Any] = field(default_factory=dict)

    @property
    def judged(self) -> dict[str, Any]:
        return self.measures | self.worst

    @property
    def passes_nominally(self) -> bool:
        return bool(self.worst) or not self.obstacle

    @property
    def is_measured(self) -> bool:
        return bool(np.isfinite(self.margin))

    def row(self) -> Row:
        sizes: Row = {"teeth": self.teeth, "outside_diameter": self.outside_diameter}
        return sizes | self.measures | {"ok": not self.obstacle}

    def worst_row(self) -> Row:
        return {"teeth": self.teeth} | self.worst | {"ok": not self.obstacle}


def safeguards(limits: Limits) -> set[str]:
    return {name for name in SAFEGUARDS & limits.keys() if not limits[name].built_in}


def survey(
    job: Job, rack: Rack, reference_teeth: int, counts: Collection[int] | None = None
) -> dict[int, TrialCut]:
    """Cut and measure each count, by the limits at `reference_teeth`; in the worst case, if the
    study asks for that."""
    cuts = _nominal_survey(job, rack, reference_teeth, counts)
    passing = [cut for cut in cuts.values() if not cut.obstacle]
    if cases := job.cases(rack) if passing else []:
        limits = job.limits(reference_teeth)
        for cut, found in zip(passing, _in_cases(job, rack, cases, passing), strict=True):
            cuts[cut.teeth] = _at_its_worst(cut, found, limits)
    return cuts


def _in_cases(
    job: Job, rack: Rack, cases: list[Case], cuts: list[TrialCut]
) -> list[list[dict[str, Any] | None]]:
    """For each cut, its measures in each case; None where that case cannot be gauged.

    The facets and feed marks are taken to stay as they are. The chord changes as the flank's ends
    move, since a spoilt rack has kinks there whose tiny loops hide them. A trial cuts whole gaps
    only in the two cases that cut most and least.
    """
    found: list[list[dict[str, Any] | None]] = [[] for _ in cuts]
    chords = quick_measures(job, rack)["chord_angle"]
    for number, case in enumerate(cases):
        quick, blank = quick_measures(job, case.rack, case.shift), HobBlank(job.hob, case.rack)
        for cut, measured in zip(cuts, found, strict=True):
            assert cut.marks
            gap, k = job.gaps[cut.teeth], job.counts.index(cut.teeth)
            measures = cut.measures | {name: column[k] for name, column in quick.items()}
            shift, chord_change = quick["shift"][k], quick["chord_angle"][k] - chords[k]
            if number < EXTREME_CASES or not job.is_trial:
                try:
                    made = case.rack.cut_gap(cut.teeth, shift, gap.outside_radius, job.tolerance)
                except GeometryError:
                    measured.append(None)
                    continue
                measures |= _as_cut(job, blank, gap, shift, made, cut.marks)
            if cut.measures.get("chord_angle") is not None:
                measures["chord_angle"] = cut.measures["chord_angle"] + chord_change
            measured.append(measures)
    return found


def _at_its_worst(cut: TrialCut, cases: list[dict[str, Any] | None], limits: Limits) -> TrialCut:
    worst = {name: cut.measures[name] for name in limits}
    for found in cases:
        if found is None or any(plain(found[name]) is None for name in limits):
            reason = NO_SHIFT if found is None else FLANK_CUT_AWAY
            return replace(cut, worst=worst, margin=-np.inf, obstacle=reason)
        worst = {
            name: min(worst[name], plain(found[name]), key=limits[name].share) for name in limits
        }
    margin, obstacle = _against(limits, worst)
    return replace(cut, worst=worst, margin=margin, obstacle=obstacle)


def _nominal_survey(
    job: Job, rack: Rack, reference_teeth: int, counts: Collection[int] | None
) -> dict[int, TrialCut]:
    """Counts at which the standard has another form than at `reference_teeth` never pass."""
    quick, limits = quick_measures(job, rack), job.limits(reference_teeth)
    blank, cuts = HobBlank(job.hob, rack), {}
    for k, teeth in enumerate(job.counts):
        if counts is not None and teeth not in counts:
            continue
        gap = job.gaps[teeth]
        found = {name: column[k] for name, column in quick.items()}
        is_gauged = bool(np.isfinite(found["shift"]))
        if not is_gauged:  # still show what the tool would cut
            found["shift"] = depth_shifts(job, rack)[k]
        try:
            cut = rack.cut_gap(teeth, found["shift"], gap.outside_radius, job.tolerance)
        except GeometryError:
            outline, marks, found, is_gauged = None, None, {}, False
        else:
            outline, marks = cut.outline, blank.marks(cut, teeth, found["shift"])
            found |= _as_cut(job, blank, gap, found["shift"], cut, marks)
            if not is_gauged or found["chord_angle"] is None:
                found |= dict.fromkeys(AT_JUNCTION)

        margin = -np.inf
        obstacle: str | None
        if job.form.band(teeth) is not job.form.band(reference_teeth):
            obstacle = FORM_CHANGE
        elif not is_gauged:
            obstacle = NO_SHIFT
        elif found["chord_angle"] is None and AT_JUNCTION & limits.keys():
            obstacle = FLANK_CUT_AWAY
        else:
            margin, obstacle = _against(limits, found)
        measures = {name: plain(found.get(name)) for name in job.form.measures}
        diameter = 2 * gap.outside_radius
        cuts[teeth] = TrialCut(teeth, diameter, measures, outline, marks, margin, obstacle)
    return cuts


def _as_cut(
    job: Job, blank: HobBlank, gap: Gap, shift: float, cut: CutGap, marks: Marks
) -> dict[str, Any]:
    """The measures that need the gap cut."""
    set_up = blank.rack.shifted(shift)
    work = RollingCircle(set_up.rolling_radius(gap.teeth))
    root = min(abs(cut.outline).min(), work.radius + shift + blank.rack.tip)
    found = job.form.measure(gap, cut.outline, marks.near)
    outside = gap.outside_radius - found["land_skim"]
    return found | {
        "depth": gap.outside_radius - root,
        "cut_depth": outside - root,
        "cut_outside_diameter": 2 * outside,
        "chord_angle": _chord_angle(set_up, work, cut) if blank.rack.has_flank else None,
        "tip_edge_angle": _tip_edge_angle(set_up, work, cut),
        "cutting_marks": marks.highest,
        "needed_length": blank.needed_length(marks, gap.outside_radius, root),
    }


def _against(limits: Limits, found: dict[str, Any]) -> tuple[float, str | None]:
    """The margin, and the limit that is broken worst."""
    shares = {name: float(limit.share(found[name])) for name, limit in limits.items()}
    if broken := [name for name, limit in limits.items() if not limit.holds(found[name])]:
        worst = min(broken, key=lambda name: round(shares[name], 9))
        return shares[worst], worst
    return min(shares[name] for name in limits.keys() - safeguards(limits)), None


def trial_cut(job: Job, rack: Rack, teeth: int) -> TrialCut:
    """One count, by its own limits, with the nominal hob."""
    return _nominal_survey(job, rack, teeth, {teeth})[teeth]


def _tip_edge_angle(rack: Rack, work: RollingCircle, cut: CutGap) -> float:
    """At which the cut meets the blank's circle, in degrees; zero if the tool tops the tooth."""
    cutting = [piece for piece in cut.pieces if piece.strand == CUT]
    if cut.pieces[-1].strand != BLANK or not cutting:
        return 0.0
    point, normal = rack.cut(min(cutting[-1].t[-1], len(rack.profile)), work)
    return float(np.degrees(np.arcsin(abs(cross(normal, point / abs(point))))))


def _chord_angle(rack: Rack, work: RollingCircle, cut: CutGap) -> float | None:
    """Of what survives of the flank; None if its top, where the gauges read, is cut away."""
    foot, top = rack.flank
    cutting = [piece for piece in cut.pieces if piece.strand == CUT]
    holding = [piece for piece in cutting if piece.t[0] < top <= piece.t[-1] + 1e-6]
    if cut.pieces[-1].strand == BLANK:  # or the flank runs out through the blank before it ends
        holding += [piece for piece in cutting[-1:] if foot < piece.t[-1] < top]
    if not holding:
        return None
    ends = np.array([max(foot, holding[0].t[0]), min(top, holding[0].t[-1])])
    lower, upper = rack.cut(ends, work)[0]
    return float(lean(upper - lower))


def screen(job: Job, tool: HobRack, *, with_safeguards: bool) -> Floats:
    """The margin at each count, for choosing among racks.

    Measures that need the gap cut are taken at a few counts, in two of the cases, and interpolated
    in 1 / teeth. So whatever is chosen from this must be confirmed by `survey`.
    """
    assert tool.design_teeth
    columns, limits = quick_measures(job, tool.rack), job.limits(tool.design_teeth)
    guards = safeguards(limits)
    if not with_safeguards:
        limits = {name: limit for name, limit in limits.items() if name not in guards}
    counts, band = np.array(job.counts), job.form.band(tool.design_teeth)
    same_form = (counts >= band.first) & (counts <= band.last)
    cases = job.cases(tool.rack)
    variants = [columns, *(quick_measures(job, case.rack, case.shift) for case in cases)]
    shares = {
        name: np.min([limit.share(variant[name]) for variant in variants], axis=0)
        for name, limit in limits.items()
        if name in QUICK
    }
    if slow := limits.keys() - QUICK:
        first, last = counts[same_form][[0, -1]]
        wanted = [*np.linspace(1 / first, 1 / last, SCREENED_COUNTS), 1 / tool.design_teeth]
        picked = {int(counts[abs(1 / counts - inverse).argmin()]) for inverse in wanted}
        cuts = _nominal_survey(job, tool.rack, tool.design_teeth, picked)
        measured: dict[int, list[dict[str, Any] | None]] = {
            t: [cut.measures] for t, cut in cuts.items()
        }
        made = [cut for cut in cuts.values() if cut.marks]
        for cut, found in zip(
            made, _in_cases(job, tool.rack, cases[:EXTREME_CASES], made), strict=True
        ):
            measured[cut.teeth] += found
        for name in slow:
            known = [
                limits[name]
                .share(np.array([each and each[name] for each in found], dtype=float))
                .min()
                for found in measured.values()
            ]
            shares[name] = np.interp(-1 / counts, -1 / np.array(list(cuts)), known)
    for name in guards & shares.keys():
        shares[name] = np.where(shares[name] >= 0, np.inf, shares[name])
    margins = np.min(list(shares.values()), axis=0)
    return np.where(same_form & ~np.isnan(margins), margins, -np.inf)


def hob_of(job: Job, rack: Rack, shown: TrialCut, cuts: list[TrialCut]) -> HobAtWork:
    """Long enough for all the `cuts`, and with the marks that it leaves on the one `shown`."""
    needed = max(cut.measures["needed_length"] or 0 for cut in cuts)
    return hob_for(HobBlank(job.hob, rack), shown.marks, needed, job.tolerance)


def passing_runs(counts: list[int], passing: Any) -> list[range]:
    """The unbroken runs of counts that pass."""
    return [range(counts[a], counts[b] + 1) for a, b in runs_of(np.asarray(passing, dtype=bool))]


def run_around(counts: list[int], passing: Any, teeth: int) -> range:
    """The run that holds this count; empty if it fails."""
    return next((run for run in passing_runs(counts, passing) if teeth in run), range(0))
