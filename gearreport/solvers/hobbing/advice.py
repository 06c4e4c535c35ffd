"""Why a range ends, in words, and what to change."""

import numpy as np

from ...quantities import quantity
from ...result import Check
from .limits import Allowance
from .survey import Verdict

_REASONS = {
    "form_change": "the standard's form changes",
    "no_shift": "no shift of the tool holds the gauge",
    "flank_cut_away": "the tool cuts away the top of the flank",
    "end_of_span": "no count was examined",
}
_BREACHES = {
    "depth": ("the gap is too shallow", "the gap is too deep"),
    "flank_angle": ("the flank angle is too small", "the flank angle is too large"),
    "chord_angle": ("the flank's chord is too steep", "the flank's chord is too flat"),
    "rounding_height": ("the tip rounding is too low", "the tip rounding is too high"),
    "roller_clearance": ("the seat pinches the roller", "the roller is too loose"),
    "outside_band": ("", "the gap leaves the band that ISO 606 allows"),
}


def reason(verdict: Verdict | None, limits: dict[str, Allowance]) -> str:
    """Why this count fails; with no verdict, why the run ends at the edge of the span."""
    name = verdict.obstacle if verdict else "end_of_span"
    assert name
    if name in _REASONS or not verdict:
        return _REASONS[name]
    label = quantity(name).label.lower()
    low = limits[name].low
    too_low = low is not None and verdict.row[name] < low
    return _BREACHES.get(name, (f"the {label} is too small", f"the {label} is too large"))[
        not too_low
    ]


def cure(teeth: int, design_teeth: int | None) -> str:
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


def limit_checks(
    verdicts: dict[int, Verdict],
    must_cut: list[int],
    limits: dict[str, Allowance],
    design_teeth: int | None,
) -> list[Check]:
    """Each limit at the required count that comes closest to breaking it."""
    measured = [verdicts[teeth] for teeth in must_cut if np.isfinite(verdicts[teeth].margin)]
    checks = []
    for name, limit in limits.items() if measured else ():
        worst = min((v.row for v in measured), key=lambda row: float(limit.margin(row[name])))
        teeth = worst["teeth"]
        checks.append(
            Check(
                f"{name} at {teeth} teeth",
                worst[name],
                limit.low,
                limit.high,
                cure(teeth, design_teeth),
            )
        )
    if lost := [teeth for teeth in must_cut if not np.isfinite(verdicts[teeth].margin)]:
        why = (
            f"At {lost[0]} teeth {reason(verdicts[lost[0]], limits)}. {cure(lost[0], design_teeth)}"
        )
        checks.append(Check("counts_out_of_reach", len(lost), max=0, advice=why))
    return checks
