"""Figures of a `hob-range` report."""

from typing import Any

import numpy as np

from ...forms.gap import ROOT, ROUNDING
from ...geometry.arrays import slab, unit
from ...quantities import quantity
from ...solvers.hob_range.design import RangeDesign
from ...solvers.hob_range.rolling_circle import TrialCircle
from ...solvers.hobbing.survey import FORM_CHANGE, NO_SHIFT, safeguards
from ...tools.rack import Rack
from ..charts import Chart, titled
from ..hob import hob_figures
from ..moving import Slider
from ..rolling import cutting, repeated, row
from ..view import View, round_number, thumbnail

MOST_FRAMES = 120


def figures(design: RangeDesign) -> dict[str, Any]:
    teeth, gap = design.reference_teeth, design.gap
    cut, rack = design.cuts[teeth], design.tool.rack.profile.polyline(design.job.tolerance)
    ends = {design.below.obstacle, design.above.obstacle}
    idle = safeguards(design.limits) - ends  # charted only where they end the range
    shown = [name for name in design.limits if name not in idle]
    if "flank_angle" in design.limits:
        shown.append("chord_angle")
    shown += ["form_error", "root_leftover"]
    found: dict[str, Any] = {
        "reference_teeth": teeth,
        "limits": design.limits,
        "criteria": {name: chart for name in shown if (chart := _criterion(design, name))},
        "gap": _gap(design),
        "rack": _rack(design.tool.rack, rack),
        "thumbnail": thumbnail((slab(row(rack, range(-1, 2)), rack.imag.max() + 0.5), "gr-tool")),
    }
    if cut.outline is not None:
        shift = cut.measures["shift"]
        lift = design.tool.rack.rolling_radius(teeth) + shift + np.ptp(rack.imag) / 2
        tool = slab(row(rack, range(-1, 2)), rack.imag.max() + 0.3 * np.ptp(rack.imag)) + 1j * lift
        edge = repeated(cut.outline, teeth, range(-1, 2))
        found["thumbnail"] = thumbnail(
            (
                np.r_[
                    edge,
                    edge[::-1] / abs(edge[::-1]) * (2 * gap.root_radius - gap.outside_radius),
                    edge[0],
                ],
                "gr-work",
            ),
            (tool, "gr-tool"),
        )
        found["cutting"] = cutting(rack, teeth, shift, gap.outside_radius, cut.outline)
        found["slider"], found["magnification"] = _slider(design)
    if design.circles:
        found |= _rolling_circles(design.circles, design.tool.rolling_diameter or 0)
    return found | hob_figures(design.hob)


def _criterion(design: RangeDesign, name: str) -> Chart | None:
    cuts = [cut for cut in design.cuts.values() if cut.obstacle not in (FORM_CHANGE, NO_SHIFT)]
    values = [cut.measures[name] for cut in cuts]
    if all(value is None for value in values):
        return None
    chart = Chart("Teeth", titled(name), height=250)
    chart.line([cut.teeth for cut in cuts], values, markers=len(cuts) <= 40)
    limit = design.limits.get(name)
    if limit is None and name == "chord_angle":
        limit = design.limits.get("flank_angle")
    if run := design.run:
        chart.stretch(run[0] - 0.5, run[-1] + 0.5, f"cuts {run[0]} to {run[-1]}")
    for end in (design.below, design.above) if run else (design.below,):
        if end.cut and end.obstacle == name:
            label = f"First to fail: {end.cut.teeth} teeth"
            chart.points([end.cut.teeth], [end.cut.measures[name]], label, "@bad", "x")
    return chart.limits(limit.low, limit.high) if limit else chart.at_least(0.005)


def _gap(design: RangeDesign) -> View:
    gap, sizes = design.gap, design.job.form.sizes(design.reference_teeth)
    edge, depth = gap.chain.polyline(1e-3), gap.outside_radius - gap.root_radius
    top, floor, junction = 1j * gap.outside_radius, 1j * gap.root_radius, gap.junction
    view = View(edge, [top + 0.15j * depth, floor - 0.15j * depth], margin=70, tallest=400)
    view.path(slab(edge, gap.root_radius - 0.3 * depth), "gr-work")
    view.path(top * unit(np.linspace(-1, 1, 50) * np.pi / gap.teeth), "gr-guide")
    view.path([floor - 0.3j * depth, top + 0.05j * depth], "gr-guide")
    view.dimension(top, floor, 1 + 0j, f"{depth:.3f}")
    view.leader(edge[0], f"Ø{2 * gap.outside_radius:.3f}", 14 + 60j)
    if width := sizes.get("gap_width"):
        corner = width / 2 + 1j * np.sqrt(gap.outside_radius**2 - width**2 / 4)
        view.dimension(-corner.conjugate(), corner, 30j, f"{width:.3f}")
    elif width := sizes.get("floor_width"):
        view.dimension(floor - width / 2, floor + width / 2, -22j, f"{width:.3f}")
    for label, nudge in ((ROUNDING, 30 + 44j), (ROOT, 50 - 34j)):
        for k in np.flatnonzero((gap.chain.label == label) & (gap.chain.length > 0))[-1:]:
            view.leader(
                complex(gap.chain.points(k + 0.5)),
                f"R{gap.chain.length[k] / abs(gap.chain.turn[k]):.3f}",
                nudge,
            )
    if "flank_angle" in sizes:
        view.dot(junction, "gr-point", "Junction of flank and tip rounding")
        view.leader(-junction.conjugate(), f"{sizes['flank_angle']:g}°", -30 - 40j)
    return view


def _rack(tool: Rack, rack: Any) -> View:
    height, half = np.ptp(rack.imag), tool.pitch / 2
    back = max(rack.imag.max(), 0) + 0.2 * height
    view = View(rack, [1j * back], margin=76, tallest=420)
    view.path(slab(rack, back), "gr-tool")
    view.path([-1.04 * half, 1.04 * half], "gr-guide", "Rolling line")
    view.dimension(-half + 1j * back, half + 1j * back, 20j, f"{tool.pitch:.4f}")
    view.dimension(half, 1j * tool.tip, 8 + 0j, f"{-tool.tip:.3f}")
    view.dimension(-half, rack[0], -8 + 0j, f"{abs(rack[0].imag):.3f}")
    if (space := tool.space_width) is not None:
        view.dimension(space / 2 - half, half - space / 2, 1j, f"{tool.pitch - space:.3f}")
    junction = complex(tool.profile.points(tool.flank[1]))
    view.dot(junction, "gr-point", "Top of the flank" if tool.has_flank else "Steepest place")
    view.leader(-junction.conjugate(), f"{tool.flank_angle:.2f}°", -24 - 50j)
    return view


def _slider(design: RangeDesign) -> tuple[Slider, float]:
    reference, run, gap = design.reference_teeth, design.run, design.gap
    counts = [teeth for teeth, cut in design.cuts.items() if cut.outline is not None]
    ends = {reference, *run[:1], *run[-1:]}
    counts = sorted({*counts[:: 1 + len(counts) // MOST_FRAMES], *(ends & set(counts))})
    edge, depth = gap.chain.polyline(1e-3) - 1j * gap.outside_radius, gap.depth
    errors = [cut.measures["form_error"] for cut in design.usable or [design.cuts[reference]]]
    worst = max(*errors, depth / 500)
    factor = max(round_number(0.2 * depth / worst), 1)
    view = View(edge * 1.06, [0.15j * depth, -1.2j * depth], tallest=400)
    frames = []
    for teeth in counts:
        drawn, cut = design.job.gaps[teeth], design.cuts[teeth]
        paths = drawn.chain.polyline(1e-3), cut.outline, design.deviation(teeth, factor)
        error = quantity("form_error").text(cut.measures["form_error"])
        state = "outside the limits" if cut.obstacle else "within the limits"
        frames.append(
            {
                "text": f"{teeth} teeth: form error {error}, {state}",
                "paths": [
                    view.path_data(np.asarray(points) - 1j * drawn.outside_radius)
                    for points in paths
                ],
            }
        )
    chosen = counts.index(max(run, default=reference))
    styles = (
        ("gr-wide", "As drawn"),
        ("gr-first", "As cut"),
        ("gr-second gr-dashed", f"Deviation × {factor:g}"),
    )
    for slot, (style, label) in enumerate(styles):
        view.element("path", style, label, d=frames[chosen]["paths"][slot], data_slot=slot)
    return Slider(view, frames, chosen, "Tooth count"), factor


def _rolling_circles(circles: list[TrialCircle], chosen: float) -> dict[str, Chart]:
    diameters = [circle.diameter for circle in circles]
    most = [max(circle.run, default=None) for circle in circles]
    fewest = [min(circle.run, default=None) for circle in circles]
    leftovers = [circle.root_leftover for circle in circles]
    at = int(abs(np.array(diameters) - chosen).argmin())
    reach = Chart(titled("rolling_diameter"), "Teeth")
    reach.line(diameters, most, "Most").line(diameters, fewest, "Fewest")
    leftover = Chart(titled("rolling_diameter"), titled("root_leftover")).line(diameters, leftovers)
    return {
        "circle_range": reach.points([chosen], [most[at]], "Chosen", "@good"),
        "circle_leftover": leftover.points([chosen], [leftovers[at]], "Chosen", "@good"),
    }
