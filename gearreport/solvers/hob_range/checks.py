"""What a pass promises for one hob.

A tool exists (`geometry_exists`). At every count in `must_cut` the rack can be set to its gauge,
and the gap that it then cuts from the blank meets every limit of its form. Each form sets the
figures in its `limits`; `[limits]` overrides them, and can limit the other measures too.
"""

from dataclasses import replace

from ...errors import StudyError
from ...forms.gap import Gap
from ...judging import ASSUMED, GEOMETRY, STUDY, Finding, Limit, Rule
from ...quantities import quantity
from ...studies.hob_range import HobRange
from ...studies.hob_set import HobSet
from ..hobbing.job import Limits, LimitsOf
from ..hobbing.survey import FLANK_CUT_AWAY, FORM_CHANGE, NO_SHIFT, TrialCut
from ..solution import GEOMETRY_EXISTS
from .design import END_OF_SPAN, RangeDesign

_T5_OR_ASSUMED = f"ISO 17396 for T5 from 21 teeth; otherwise {ASSUMED}"
_NEARER = 'Move `design_teeth` towards the count, or try `rolling_diameter = "best"`.'

_ON_MEASURES = (
    Rule(
        "depth",
        limit="Grooves: at most 1 % of the pitch too shallow; T5 from 21 teeth: 1.95 mm",
        reason="The belt's teeth stand on the floor, and ride on too large a circle.",
        source=_T5_OR_ASSUMED,
        cure=_NEARER,
    ),
    Rule(
        "flank_angle",
        limit="Trapezoids: within 1.5° of the drawing",
        reason="The belt's teeth bear on an edge.",
        source=_T5_OR_ASSUMED,
        cure=_NEARER,
    ),
    Rule(
        "chord_angle",
        limit='With `criteria = "whole-flank"`: as `flank_angle`',
        reason="The angle can hold at the junction while the flank as a whole leans too far.",
        source=_T5_OR_ASSUMED,
        cure=_NEARER,
    ),
    Rule(
        "rounding_height",
        limit="Trapezoids: within the tip radius's tolerance, or else 1 % of the pitch",
        reason="A low rounding wears the belt; a high one takes away bearing flank.",
        source=f"ISO 17396 for T and AT grooves; otherwise {ASSUMED}",
        cure=_NEARER,
    ),
    Rule(
        "form_error",
        limit="HTD: 1 % of the pitch; sprockets: 2 %",
        reason="The gap no longer fits the belt's tooth or the roller's path.",
        source=ASSUMED,
        cure=_NEARER,
    ),
    Rule(
        "roller_clearance",
        limit="Sprockets: at least -0.1 % of the pitch",
        reason="The roller cannot seat, so the chain rides up the teeth.",
        source=ASSUMED,
        cure=_NEARER,
    ),
    Rule(
        "outside_band",
        limit="Sprockets: 0.2 % of the pitch",
        reason="The gap lies outside the least and the greatest that ISO 606 allows.",
        source=ASSUMED,
        cure=_NEARER,
    ),
    *(
        Rule(name, limit="None", reason="The study limits it.", source=STUDY, cure=_NEARER)
        for name in ("shift", "root_leftover", "land_skim", "tip_edge_angle")
    ),
)
COUNTS_OUT_OF_REACH = Rule(
    "counts_out_of_reach",
    limit="0",
    reason="The gauge cannot be held, or the standard has another form at that count.",
    source=GEOMETRY,
    cure=_NEARER,
)
RULES = (GEOMETRY_EXISTS, *_ON_MEASURES, COUNTS_OUT_OF_REACH)
_BY_NAME = {rule.name: rule for rule in RULES}

_OBSTACLES = {
    FORM_CHANGE: "the standard's form changes",
    NO_SHIFT: "no shift of the tool holds the gauge",
    FLANK_CUT_AWAY: "the tool cuts away the top of the flank",
    END_OF_SPAN: "no count was examined",
}
_TOO_LOW_OR_HIGH = {
    "depth": ("the gap is too shallow", "the gap is too deep"),
    "flank_angle": ("the flank angle is too small", "the flank angle is too large"),
    "chord_angle": ("the flank's chord is too steep", "the flank's chord is too flat"),
    "rounding_height": ("the tip rounding is too low", "the tip rounding is too high"),
    "roller_clearance": ("the seat pinches the roller", "the roller is too loose"),
    "outside_band": ("", "the gap leaves the band that ISO 606 allows"),
}


def limits_of(study: HobRange | HobSet) -> LimitsOf:
    """The limits for a tool designed on some gap: the study's, over those of the form."""
    form = study.form.tooth_form

    def overridden(name: str, limit: Limit) -> Limit:
        if name not in study.limits:
            return limit
        limit = limit.overridden(*study.limits[name].bounds(name))
        if limit.low is not None and limit.high is not None and limit.low > limit.high:
            raise StudyError.at(
                f"limits.{name}", f"leaves min {limit.low:g} above max {limit.high:g}; give both"
            )
        return limit

    def limits(gap: Gap) -> Limits:
        nominal, found = form.nominal(gap), form.limits(gap)
        for name in study.limits:
            found[name] = overridden(name, found.get(name, Limit(nominal=nominal.get(name, 0.0))))
        if study.criteria == "whole-flank" and "flank_angle" in found:
            found["chord_angle"] = overridden("chord_angle", found["flank_angle"])
        return found

    return limits


def judge(design: RangeDesign) -> list[Finding]:
    required = [design.cuts[teeth] for teeth in design.must_cut]
    return judge_cuts(required, design.limits, design.tool.design_teeth)


def judge_cuts(cuts: list[TrialCut], limits: Limits, design_teeth: int | None) -> list[Finding]:
    """Each limit at the count that comes closest to breaking it."""
    findings = []
    if measured := [cut for cut in cuts if cut.is_measured]:
        for name, limit in limits.items():
            worst = min(measured, key=lambda cut: float(limit.share(cut.measures[name])))
            advice = _cure(worst.teeth, design_teeth)
            finding = _BY_NAME[name].found(worst.measures[name], advice=advice, teeth=worst.teeth)
            findings.append(replace(finding, limit=limit))
    if lost := [cut for cut in cuts if not cut.is_measured]:
        first = lost[0]
        assert first.obstacle
        why = f"At {first.teeth} teeth {obstacle_in_words(first.obstacle, first, limits)}."
        advice = f"{why} {_cure(first.teeth, design_teeth)}"
        findings.append(COUNTS_OUT_OF_REACH.found(len(lost), high=0, advice=advice))
    return findings


def obstacle_in_words(obstacle: str, cut: TrialCut | None, limits: Limits) -> str:
    if obstacle in _OBSTACLES:
        return _OBSTACLES[obstacle]
    assert cut
    label = quantity(obstacle).label.lower()
    too_low, too_high = _TOO_LOW_OR_HIGH.get(
        obstacle, (f"the {label} is too small", f"the {label} is too large")
    )
    low = limits[obstacle].low
    return too_low if low is not None and cut.measures[obstacle] < low else too_high


def _cure(teeth: int, design_teeth: int | None) -> str:
    """What to change when this count is out of the limits."""
    if design_teeth is None:
        return (
            f"This hob cannot cut {teeth} teeth. Replace [rack] by `design_teeth = {teeth}` to"
            " design one."
        )
    if teeth == design_teeth:
        return (
            "Lower `rolling_diameter` if material is left at the root, raise it if the flank is"
            " lost."
        )
    way = "Raise" if teeth > design_teeth else "Lower"
    return (
        f'{way} `design_teeth` towards {teeth}, try `rolling_diameter = "best"`, or plan a'
        " `hob-set`."
    )
