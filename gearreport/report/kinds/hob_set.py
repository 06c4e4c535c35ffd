"""Figures of a `hob-set` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import slab
from ...solvers.hob_set.design import SetDesign
from ..charts import COLOURS, Chart, titled
from ..view import View, thumbnail

_STYLES = "gr-first", "gr-second gr-dashed", "gr-third", "gr-wide"


def figures(design: SetDesign) -> dict[str, Any]:
    counts, hobs = design.needed, design.hobs
    margins = np.where(design.best_margins >= 0, 100 * design.best_margins, np.nan)
    if not hobs:
        return {"thumbnail": thumbnail((design.job.gaps[counts[0]].chain.polyline(0.01), "gr-bad"))}
    reach = Chart("Teeth cut", "Design count", height=380).heatmap(
        counts, design.design_counts, margins, titled("margin"), zmin=0
    )
    middles = [(hob.first + hob.last) / 2 for hob in hobs]
    reach.points(middles, [hob.tool.design_teeth for hob in hobs], "Chosen hobs", "@bad", "diamond")

    claims = design.job.form.standard.catalogue_ranges
    bars = [(f"Hob {hob.number}", hob.first, hob.last, COLOURS[0]) for hob in hobs]
    bars += [
        (f"{seller} catalogue", first, last or max(counts[-1], first), "@muted")
        for seller, first, last in claims
    ]
    coverage = Chart("Teeth", "", height=110 + 30 * len(bars))
    coverage.traces.append(
        {
            "type": "bar",
            "orientation": "h",
            "showlegend": False,
            "hoverinfo": "y+text",
            "textposition": "auto",
            "y": [name for name, *_ in bars],
            "base": [first - 0.5 for _, first, _, _ in bars],
            "x": [last - first + 1 for _, first, last, _ in bars],
            "text": (
                [f"{hob.first} to {hob.last}" for hob in hobs]
                + [
                    f"{first} to {last}" if last else f"{first} and more"
                    for _, first, last in claims
                ]
            ),
            "marker": {"color": [colour for *_, colour in bars]},
        }
    )
    coverage.layout["yaxis"]["autorange"] = "reversed"
    coverage.layout["xaxis"]["range"] = [
        min(bar[1] for bar in bars) - 1,
        max(bar[2] for bar in bars) + 1,
    ]

    margin = Chart("Teeth", titled("margin"))
    racks = [hob.tool.rack.profile.polyline(design.job.tolerance) for hob in hobs]
    racks = [rack - 1j * rack.imag.min() for rack in racks]
    overlay = View(*racks, tallest=360)
    for k, (hob, rack) in enumerate(zip(hobs, racks, strict=True)):
        margin.line(
            [cut.teeth for cut in hob.cuts],
            [100 * cut.margin for cut in hob.cuts],
            f"Hob {k + 1}",
            markers=len(hob.cuts) < 30,
        )
        overlay.path(rack, _STYLES[k % len(_STYLES)], f"Hob {k + 1}")
    pitch = np.ptp(racks[0].real)
    shapes = [
        (slab(rack, 1.3 * rack.imag.max()) + 1.15 * k * pitch, "gr-tool")
        for k, rack in enumerate(racks[:4])
    ]
    return {
        "coverage": coverage,
        "claims": bool(claims),
        "reach": reach,
        "margin": margin.limits(0, None),
        "racks": overlay,
        "thumbnail": thumbnail(*shapes),
    }
