"""Which tooth counts one hob can cut."""

from dataclasses import dataclass

import numpy as np

from ..errors import InfeasibleError, StudyError
from ..forms.gap import right_flank
from ..geometry.arrays import GeometryError, Points, runs_of, xy
from ..result import Part, Result, Row
from ..studies.hob_range import HobRange
from .hobbing.advice import limit_checks, reason
from .hobbing.hob import Hob, add_hob
from .hobbing.limits import Allowance, allowances, basis_notes
from .hobbing.measures import Parts
from .hobbing.rolling_circle import best_circle, usual_circle
from .hobbing.survey import Verdict, parts_of, run_around, survey
from .hobbing.tool import Tool, designed, existing


@dataclass(frozen=True)
class RangeDetail:
    parts: Parts
    tool: Tool
    limits: dict[str, Allowance]
    verdicts: dict[int, Verdict]
    home: int  # the design count, or the count that an existing hob cuts best
    hob: Hob | None

    def deviation(self, teeth: int, factor: float) -> Points:
        """The cut gap with its distance from the drawing magnified."""
        chain, outline = self.parts.gaps[teeth].chain, self.verdicts[teeth].outline
        assert outline is not None
        foot = chain.points(chain.nearest(outline)[0])
        return foot + factor * (outline - foot)


def solve(study: HobRange) -> Result:
    parts = parts_of(study, list(range(study.teeth[0], study.teeth[1] + 1)))
    result = Result()
    tool, home, limits = _choose(study, parts, result)
    verdicts = survey(parts, tool, limits, home)
    must_cut = sorted(set(study.must_cut)) or [home]
    run = run_around([not v.obstacle for v in verdicts.values()], parts.counts.index(home))
    first, last = (parts.counts[k] for k in run) if run else (None, None)
    below, above = (
        _beyond(parts, verdicts, home, end, side) for end, side in ((first, -1), (last, 1))
    )
    result.values = {
        "min_teeth": first,
        "max_teeth": last,
        "limited_below_by": below.obstacle if below else "end_of_span",
        "limited_above_by": above.obstacle if above else "end_of_span",
        "design_teeth": tool.design_teeth,
        "rolling_diameter": tool.rolling_diameter,
        "rack_pitch": tool.pitch,
        "rack_angle": tool.flank_angle,
        "tooth_thickness": tool.space_width,
        "gauge": parts.gauge,
    }
    usable = [verdicts[teeth].row for teeth in range(first, last + 1)] if first and last else []
    for name in ("form_error", "root_leftover", "land_skim", "tip_edge_angle"):
        result.values[name] = max((row[name] for row in usable), default=None)
    result.tables = {"range": [verdict.row for verdict in verdicts.values()]} | result.tables
    result.checks = limit_checks(verdicts, must_cut, limits, tool.design_teeth)
    result.summary = _summary(result, verdicts, must_cut, limits, home, (below, above))
    result.notes += _cautions(study, usable, limits) + basis_notes(limits)
    if ungauged := sum(verdict.obstacle == "no_shift" for verdict in verdicts.values()):
        result.notes.append(
            f"At {ungauged} of the counts no shift holds the gauge. They fail, and are shown cut to"
            " the drawn depth."
        )
    result.notes.append(parts.family.provenance([home]))

    result.curves["rack"] = xy(tool.rack.polyline(parts.tolerance))
    result._parts["rack"] = Part(tool.body(parts.tolerance))
    for teeth in must_cut:
        if (outline := verdicts[teeth].outline) is not None:
            result.curves[f"gap_{teeth}"] = xy(outline)
            if len(result._parts) <= 12:
                result._parts[f"part_{teeth}"] = Part(outline, teeth)
    shift = verdicts[home].row["shift"]
    outside = parts.gaps[home].outside_radius
    hob = (
        None
        if shift is None
        else add_hob(result, study.hob, tool.rack, home, shift, outside, parts.tolerance)
    )
    result._detail = RangeDetail(parts, tool, limits, verdicts, home, hob)
    return result


def _choose(
    study: HobRange, parts: Parts, result: Result
) -> tuple[Tool, int, dict[str, Allowance]]:
    """The tool, the count that its range is reckoned from, and the limits."""

    def limits_at(teeth: int) -> dict[str, Allowance]:
        return allowances(study, study.criteria, parts.family, parts.gaps[teeth])

    if study.rack:
        try:
            tool = existing(study.rack)
        except GeometryError as error:
            raise StudyError.at("rack", str(error)) from None
        result.notes += study.rack._remarks()
        home = _best_count(parts, tool, {z: limits_at(z) for z in parts.counts}, study.must_cut)
        return tool, home, limits_at(home)
    assert study.design_teeth
    home, diameter, relief = study.design_teeth, study.rolling_diameter, study.land_relief
    limits = limits_at(home)
    try:
        if diameter == "best":
            diameter, result.tables["rolling_circles"] = best_circle(
                parts.for_trials(), home, limits, relief, study.must_cut
            )
        elif diameter is None:
            diameter, why = usual_circle(parts.for_trials(), home, limits, relief)
            result.notes += [why] if why else []
        tool = designed(parts.gaps[home], diameter, relief, parts.tolerance)
        right_flank(tool.rack)
    except GeometryError as error:
        near = 2 * parts.gaps[home].outside_radius
        raise InfeasibleError(
            f"No tool exists: {error}. Choose a `rolling_diameter` near {near:.1f} mm."
        ) from None
    return tool, home, limits


def _best_count(
    parts: Parts, tool: Tool, limits: dict[int, dict[str, Allowance]], must_cut: list[int]
) -> int:
    """The truest count in the existing hob's best run: most of `must_cut`, then most counts."""
    verdicts = [survey(parts, tool, limits[z], z, {z})[z] for z in parts.counts]
    runs = runs_of(np.array([not verdict.obstacle for verdict in verdicts])) or [
        (0, len(verdicts) - 1)
    ]
    first, last = max(
        runs, key=lambda r: (len(set(parts.counts[r[0] : r[1] + 1]) & set(must_cut)), r[1] - r[0])
    )
    rows = [verdict.row for verdict in verdicts[first : last + 1]]
    return int(
        min(rows, key=lambda row: np.inf if row["form_error"] is None else row["form_error"])[
            "teeth"
        ]
    )


def _beyond(
    parts: Parts, verdicts: dict[int, Verdict], home: int, end: int | None, side: int
) -> Verdict | None:
    """The first count that fails on one side of the run; None if the span ends first."""
    teeth = home if end is None else end + side
    if teeth in verdicts:
        return verdicts[teeth]
    band, bands = parts.family.band(home), parts.family.standard.bands
    changes = bands[0].first <= teeth <= bands[-1].last and not band.first <= teeth <= band.last
    return Verdict({"teeth": teeth}, None, -np.inf, "form_change") if changes else None


def _summary(
    result: Result,
    verdicts: dict[int, Verdict],
    must_cut: list[int],
    limits: dict[str, Allowance],
    home: int,
    ends: tuple[Verdict | None, Verdict | None],
) -> str:
    first, last = result.values["min_teeth"], result.values["max_teeth"]
    if first is None:
        return f"Has no usable range: even at {home} teeth {reason(verdicts[home], limits)}."
    sentence = f"Cuts {first} to {last} teeth" if last > first else f"Cuts {first} teeth only"
    below, above = (reason(end, limits) for end in ends)
    sentence += (
        f"; above that {above}; below that {below}." if any(ends) else ", every count examined."
    )
    if failing := [str(teeth) for teeth in must_cut if verdicts[teeth].obstacle]:
        sentence += (
            f" It does not cut the required {', '.join(failing[:6])}{' …' * (len(failing) > 6)}"
            " teeth."
        )
    return sentence


def _cautions(study: HobRange, usable: list[Row], limits: dict[str, Allowance]) -> list[str]:
    """What the criteria let through."""
    notes = []
    if not usable:
        return []
    if "flank_angle" in limits and "chord_angle" not in limits:
        strays = [row for row in usable if limits["flank_angle"].margin(row["chord_angle"]) < 0]
        sound = [row["teeth"] for row in usable if row not in strays]
        if strays:
            angles = [row["chord_angle"] for row in usable]
            held = f"It stays within them from {sound[0]} to {sound[-1]} teeth. " if sound else ""
            notes.append(
                f"The chord angle leaves the limits at {len(strays)} of the {len(usable)} counts in"
                " the range, although "
                "the angle at the junction does not: over the whole flank the hob cuts"
                f" {min(angles):.1f}° to "
                f'{max(angles):.1f}°. {held}Set `criteria = "whole-flank"` to enforce it.'
            )
    templates = {
        "root_leftover": (
            "Up to {:.3f} mm of material is left at the root (at {} teeth). A smaller"
            " `rolling_diameter` leaves less."
        ),
        "land_skim": (
            "The rack's land skims up to {:.3f} mm off the blank's radius (at {} teeth)."
            + (" Raise `land_relief` to keep the turned diameter." if not study.rack else "")
        ),
        "tip_edge_angle": (
            "The cut meets the blank at an edge of up to {:.0f}° (at {} teeth), not tangentially."
        ),
    }
    for name, template in templates.items():
        worst = max(usable, key=lambda row: row[name])
        sharp = name == "tip_edge_angle"
        if worst[name] > (1 if sharp else 0.005) and not (sharp and "chord_angle" not in worst):
            notes.append(template.format(worst[name], worst["teeth"]))
    return notes
