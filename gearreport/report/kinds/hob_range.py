"""Figures of a `hob-range` report."""

from typing import Any

import numpy as np

from ...forms.gap import ROOT, ROUNDING
from ...geometry.arrays import from_xy, slab, unit
from ...quantities import quantity
from ...result import Result
from ...solvers.hob_range import RangeDetail
from ..charts import Chart, titled
from ..drawing import Drawing, round_number, thumbnail
from ..hob import hob_figures
from ..moving import Slider
from ..rolling import cutting, repeated, row

MOST_FRAMES = 120


def figures(result: Result) -> dict[str, Any]:
    detail: RangeDetail = result._detail
    home, rack = detail.verdicts[detail.home], from_xy(result.curves["rack"])
    gap = detail.parts.gaps[detail.home]
    shown = dict.fromkeys(
        [
            *detail.limits,
            *[name for name in ("chord_angle", "form_error", "root_leftover") if name in home.row],
        ]
    )
    if "flank_angle" not in detail.limits and "chord_angle" not in detail.limits:
        shown.pop("chord_angle", None)
    found: dict[str, Any] = {
        "home": detail.home,
        "limits": detail.limits,
        "criteria": {name: chart for name in shown if (chart := _criterion(result, name))},
        "gap": _gap(detail),
        "rack": _rack(result, rack),
        "thumbnail": thumbnail((slab(row(rack, range(-1, 2)), rack.imag.max() + 0.5), "gr-tool")),
    }
    if home.outline is not None:
        lift = (
            detail.tool.pitch * detail.home / (2 * np.pi)
            + home.row["shift"]
            + 0.5 * np.ptp(rack.imag)
        )
        tool = slab(row(rack, range(-1, 2)), rack.imag.max() + 0.3 * np.ptp(rack.imag)) + 1j * lift
        edge = repeated(home.outline, detail.home, range(-1, 2))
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
        found["cutting"] = cutting(
            rack, detail.home, home.row["shift"], gap.outside_radius, home.outline
        )
        found["slider"], found["magnification"] = _slider(result)
    if rows := result.tables.get("rolling_circles"):
        found |= _rolling_circles(rows, result.values["rolling_diameter"])
    return found | hob_figures(detail.hob)


def _criterion(result: Result, name: str) -> Chart | None:
    detail: RangeDetail = result._detail
    rows = [
        verdict.row
        for verdict in detail.verdicts.values()
        if verdict.obstacle not in ("form_change", "no_shift")
    ]
    if all(entry[name] is None for entry in rows):
        return None
    chart = Chart("Teeth", titled(name), height=250)
    chart.line(
        [entry["teeth"] for entry in rows], [entry[name] for entry in rows], markers=len(rows) <= 40
    )
    first, last = result.values["min_teeth"], result.values["max_teeth"]
    limit = detail.limits.get(name) or (
        detail.limits.get("flank_angle") if name == "chord_angle" else None
    )
    if first is not None:
        chart.stretch(first - 0.5, last + 0.5, f"cuts {first} to {last}")
    for teeth in (first - 1, last + 1) if first is not None else (detail.home,):
        if teeth in detail.verdicts and detail.verdicts[teeth].obstacle == name:
            chart.points(
                [teeth],
                [detail.verdicts[teeth].row[name]],
                f"First to fail: {teeth} teeth",
                "@bad",
                "x",
            )
    return chart.limits(limit.low, limit.high) if limit else chart.at_least(0.005)


def _gap(detail: RangeDetail) -> Drawing:
    gap, sizes = detail.parts.gaps[detail.home], detail.parts.family.sizes(detail.home)
    edge, depth = gap.chain.polyline(1e-3), gap.outside_radius - gap.root_radius
    top, floor, junction = 1j * gap.outside_radius, 1j * gap.root_radius, gap.junction
    view = Drawing(edge, [top + 0.15j * depth, floor - 0.15j * depth], margin=70, tallest=400)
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


def _rack(result: Result, rack: Any) -> Drawing:
    tool = result._detail.tool
    height, half = np.ptp(rack.imag), tool.pitch / 2
    back = max(rack.imag.max(), 0) + 0.2 * height
    view = Drawing(rack, [1j * back], margin=76, tallest=420)
    view.path(slab(rack, back), "gr-tool")
    view.path([-1.04 * half, 1.04 * half], "gr-guide", "Rolling line")
    view.dimension(-half + 1j * back, half + 1j * back, 20j, f"{tool.pitch:.4f}")
    view.dimension(half, 1j * tool.tip, 8 + 0j, f"{-tool.tip:.3f}")
    view.dimension(-half, rack[0], -8 + 0j, f"{abs(rack[0].imag):.3f}")
    if (space := result.values["tooth_thickness"]) is not None:
        view.dimension(space / 2 - half, half - space / 2, 1j, f"{tool.pitch - space:.3f}")
    junction = complex(tool.rack.points(tool.flank[1]))
    view.dot(junction, "gr-point", "Top of the flank")
    view.leader(-junction.conjugate(), f"{tool.flank_angle:.2f}°", -24 - 50j)
    return view


def _slider(result: Result) -> tuple[Slider, float]:
    detail: RangeDetail = result._detail
    counts = [teeth for teeth, verdict in detail.verdicts.items() if verdict.outline is not None]
    ends = {detail.home, result.values["min_teeth"], result.values["max_teeth"]}
    counts = sorted({*counts[:: 1 + len(counts) // MOST_FRAMES], *(ends & set(counts))})
    gap = detail.parts.gaps[detail.home]
    edge, depth = (
        gap.chain.polyline(1e-3) - 1j * gap.outside_radius,
        gap.outside_radius - gap.root_radius,
    )
    worst = max(
        result.values["form_error"] or detail.verdicts[detail.home].row["form_error"], depth / 500
    )
    factor = max(round_number(0.2 * depth / worst), 1)
    view = Drawing(edge * 1.06, [0.15j * depth, -1.2j * depth], tallest=400)
    frames = []
    for teeth in counts:
        drawn, verdict = detail.parts.gaps[teeth], detail.verdicts[teeth]
        paths = drawn.chain.polyline(1e-3), verdict.outline, detail.deviation(teeth, factor)
        error = quantity("form_error").text(verdict.row["form_error"])
        state = "outside the limits" if verdict.obstacle else "within the limits"
        frames.append(
            {
                "text": f"{teeth} teeth: form error {error}, {state}",
                "paths": [
                    view.path_data(np.asarray(points) - 1j * drawn.outside_radius)
                    for points in paths
                ],
            }
        )
    chosen = counts.index(result.values["max_teeth"] or detail.home)
    styles = (
        ("gr-wide", "As drawn"),
        ("gr-first", "As cut"),
        ("gr-second gr-dashed", f"Deviation × {factor:g}"),
    )
    for slot, (style, label) in enumerate(styles):
        view.element("path", style, label, d=frames[chosen]["paths"][slot], data_slot=slot)
    return Slider(view, frames, chosen, "Tooth count"), factor


def _rolling_circles(rows: list[dict[str, Any]], chosen: float) -> dict[str, Chart]:
    def column(name: str) -> list[Any]:
        return [entry[name] for entry in rows]

    diameters = column("rolling_diameter")
    at = int(abs(np.array(diameters) - chosen).argmin())
    reach = (
        Chart(titled("rolling_diameter"), "Teeth")
        .line(diameters, column("max_teeth"), "Most")
        .line(diameters, column("min_teeth"), "Fewest")
    )
    leftover = Chart(titled("rolling_diameter"), titled("root_leftover")).line(
        diameters, column("root_leftover")
    )
    return {
        "circle_range": reach.points([chosen], [rows[at]["max_teeth"]], "Chosen", "@good"),
        "circle_leftover": leftover.points(
            [chosen], [rows[at]["root_leftover"]], "Chosen", "@good"
        ),
    }
