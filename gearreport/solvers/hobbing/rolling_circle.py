"""Choosing the rolling circle of one hob."""

import numpy as np

from ...errors import InfeasibleError
from ...progress import steps
from ...result import Row
from .limits import Allowance
from .measures import Parts
from .survey import junction_diameter, run_around, screen, survey, trial_tools

_NONE = "No rolling circle generates this form's flank. Give the flank more slope, or larger radii."


def usual_circle(
    parts: Parts, teeth: int, limits: dict[str, Allowance], relief: float
) -> tuple[float, str]:
    """The diameter through the junction, unless a curved form needs another; and why."""
    gap = parts.gaps[teeth]
    if parts.family.shape == "trapezoid":
        return junction_diameter(gap), ""
    tools = trial_tools(parts, teeth, 25, relief)
    errors = [
        survey(parts, tool, limits, teeth, {teeth})[teeth].row["form_error"] for tool in tools
    ]
    errors = [np.inf if error is None else error for error in errors]
    if not tools:
        raise InfeasibleError(_NONE)
    wanted = junction_diameter(gap)
    if parts.family.shape == "sprocket":
        wanted = parts.family.sizes(teeth)["pitch"] * teeth / np.pi
    true = [
        tool.rolling_diameter or 0
        for tool, error in zip(tools, errors, strict=True)
        if error <= min(errors) + parts.tolerance
    ]
    chosen = min(true, key=lambda diameter: abs(diameter - wanted))
    if abs(chosen - junction_diameter(gap)) < 1e-3:
        return chosen, ""
    return chosen, (
        f"The rolling diameter of {chosen:.3f} mm is the one that reproduces the "
        f'{teeth}-tooth gap best. `rolling_diameter = "best"` chooses it for range instead.'
    )


def best_circle(
    parts: Parts, teeth: int, limits: dict[str, Allowance], relief: float, must_cut: list[int]
) -> tuple[float, list[Row]]:
    """The diameter with the widest range that holds `must_cut`, and a row for every circle tried.

    Of those equally wide, and with at least half the best margin, it leaves least at the root.
    """
    counts, tried = parts.counts, []
    for tool in steps(trial_tools(parts, teeth, 48, relief), "Rolling circles"):
        margins = screen(parts, tool, limits)
        run = run_around(margins >= 0, counts.index(teeth))
        exact = survey(parts, tool, limits, teeth, {teeth})[teeth]
        run = None if exact.obstacle else run
        first, last = (counts[k] for k in run) if run else (None, None)
        row: Row = {
            "rolling_diameter": tool.rolling_diameter,
            "min_teeth": first,
            "max_teeth": last,
            "root_leftover": exact.row["root_leftover"],
        }
        covered = sum(first <= count <= last for count in must_cut) if first and last else 0
        width = (covered, run[1] - run[0]) if run else (0, -1)
        tried.append((width, margins[run[0] : run[1] + 1].min() if run else 0, row))
    if not tried:
        raise InfeasibleError(_NONE)
    widest = [entry for entry in tried if entry[0] == max(width for width, *_ in tried)]
    safe = [entry for entry in widest if entry[1] >= max(margin for _, margin, *_ in widest) / 2]
    chosen = min(safe, key=lambda entry: round(entry[2]["root_leftover"] or 0, 3))
    return chosen[2]["rolling_diameter"], [row for *_, row in tried]
