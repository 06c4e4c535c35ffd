"""A tool judged over many tooth counts: exactly, or quickly when many tools compete."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...forms.gap import Gap
from ...geometry.arrays import Floats, GeometryError, Points, runs_of
from ...result import Check, Row, plain
from ...studies.hobbing import MEASURES, Hobbing
from .limits import Allowance, least_margin
from .measures import QUICK, Parts
from .tool import Tool, designed

_AT_JUNCTION = {"flank_angle", "rounding_height", "chord_angle"}
_ORDER = (
    *QUICK,
    "form_error",
    "roller_clearance",
    "outside_band",
    "root_leftover",
    "land_skim",
    "tip_edge_angle",
)


@dataclass(frozen=True)
class Verdict:
    """One count as cut. `obstacle` names the worst limit broken, or why nothing was measured."""

    row: Row
    outline: Points | None
    margin: float
    obstacle: str | None


def parts_of(study: Hobbing, counts: list[int]) -> Parts:
    family = study.form.family()
    gauge = study.gauge or ("junction" if family.shape == "trapezoid" else "depth")
    return Parts(
        family, counts, gauge, min(study.tolerance, family.sizes(counts[0])["pitch"] / 1000)
    )


def survey(
    parts: Parts, tool: Tool, limits: dict[str, Allowance], home: int, only: Any = None
) -> dict[int, Verdict]:
    """Cut and measure each count. Counts of another form than that at `home` never pass."""
    quick = parts.quick(tool)
    names = [name for name in _ORDER if name in MEASURES[parts.family.shape]]
    verdicts = {}
    for k, teeth in enumerate(parts.counts):
        if only is not None and teeth not in only:
            continue
        found = {name: column[k] for name, column in quick.items()}
        cut, margin, obstacle = None, -np.inf, None
        if not (gauged := np.isfinite(found["shift"])):  # still show what the tool would cut
            found["shift"] = parts.depth_shifts(tool)[k]
        with suppress(GeometryError):
            cut = parts.cut(tool, teeth, found["shift"])
        if cut:
            found |= cut.measures
            if not (gauged and cut.flank_intact):
                found |= dict.fromkeys(_AT_JUNCTION, np.nan)
        if parts.family.band(teeth) is not parts.family.band(home):
            obstacle = "form_change"
        elif not (gauged and cut):
            obstacle = "no_shift"
        elif not cut.flank_intact and _AT_JUNCTION & limits.keys():
            obstacle = "flank_cut_away"
        else:
            margins = {name: float(limit.margin(found[name])) for name, limit in limits.items()}
            margin = min(margins.values())
            if not all(Check(n, found[n], limit.low, limit.high).ok for n, limit in limits.items()):
                obstacle = min(margins, key=margins.__getitem__)
        row: Row = {"teeth": teeth, "outside_diameter": 2 * parts.gaps[teeth].outside_radius}
        row |= {name: plain(found[name]) if cut else None for name in names}
        verdicts[teeth] = Verdict(
            row | {"ok": not obstacle}, cut.outline if cut else None, margin, obstacle
        )
    return verdicts


def screen(parts: Parts, tool: Tool, limits: dict[str, Allowance]) -> Floats:
    """The margin at each count, for choosing among tools.

    Measures that need the gap cut are taken at a few counts and interpolated in 1 / teeth, so
    whatever is chosen from this must be confirmed by `survey`.
    """
    assert tool.design_teeth
    columns = parts.quick(tool)
    counts, home = np.array(parts.counts), parts.family.band(tool.design_teeth)
    same = (counts >= home.first) & (counts <= home.last)
    if slow := limits.keys() - set(QUICK):
        inside = np.flatnonzero(same)
        spread = np.linspace(1 / counts[inside[0]], 1 / counts[inside[-1]], 6)
        picks = sorted(
            {int(abs(1 / counts - x).argmin()) for x in [*spread, 1 / tool.design_teeth]}
        )
        rows = [
            v.row
            for v in survey(parts, tool, limits, tool.design_teeth, set(counts[picks])).values()
        ]
        for name in slow:
            known = np.array([row[name] for row in rows], dtype=float)
            columns[name] = np.interp(-1 / counts, -1 / counts[picks], known)
    return np.where(same, least_margin(limits, columns), -np.inf)


def junction_diameter(gap: Gap) -> float:
    return float(2 * np.abs(gap.junction))


def trial_diameters(parts: Parts, teeth: int, steps: int) -> list[float]:
    """Rolling diameters worth trying: from inside the flank to beyond the pitch line."""
    gap, pitch = parts.gaps[teeth], parts.family.sizes(teeth)["pitch"]
    inward = (0.6 if parts.family.shape == "trapezoid" else 1.2) * (
        gap.outside_radius - gap.root_radius
    )
    grid = np.linspace(-inward, 0.3 * pitch, steps) + 2 * gap.outside_radius
    return sorted({round(float(diameter), 3) for diameter in (*grid, junction_diameter(gap))})


def trial_tools(parts: Parts, teeth: int, steps: int, relief: float) -> list[Tool]:
    tools = []
    for diameter in trial_diameters(parts, teeth, steps):
        with suppress(GeometryError):
            tool = designed(parts.gaps[teeth], diameter, relief, parts.tolerance)
            tools += [tool] if tool.flank else []
    return tools


def run_around(passing: Any, index: int) -> tuple[int, int] | None:
    """The first and last index of the unbroken run of passes that holds `index`."""
    return next((run for run in runs_of(passing) if run[0] <= index <= run[1]), None)
