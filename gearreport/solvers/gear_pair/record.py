"""The values, tables and curves of a `gear-pair` result."""

from typing import Any

from ...geometry.arrays import xy
from ...result import Row
from ..law import NAMES
from ..solution import Part, Record
from .centrodes import DRIVEN
from .design import GearDesign


def record_of(design: GearDesign) -> Record:
    layout = design.layout
    values: dict[str, Any] = {
        "centre_distance": design.rolling.distance,
        "module": layout.module,
        "driver_teeth": layout.cuttings[0].teeth,
        "driven_teeth": layout.cuttings[1].teeth,
        **design.rolling.law.values(),
    }
    if layout.traced:
        values["pitch_curve_fit_error"] = layout.traced.distance
    values |= {
        "tooth_phase": design.phase,
        "contact_ratio": design.contact_ratio,
        "interference": design.meshing.overlap.depth,
        "contact_gap": design.contact_gap,
        "transmission_error": design.transmission_error,
        "tip_thickness": design.tip_thickness,
        "root_clearance": design.root_clearance,
        "hub_radius": design.hub_radius,
        "least_pressure_angle": design.pressure_angles.min(),
        "greatest_pressure_angle": design.pressure_angles.max(),
        "undercut_teeth": design.undercut_teeth,
    }
    curves, parts, rows = {}, {}, []
    for which, name in enumerate(NAMES):
        outline = design.gears[which].outline
        curves[name] = xy(outline)
        curves[f"{name}_pitch_curve"] = xy(layout.cuttings[which].pitch_curve(layout.tolerance))
        parts[name] = Part(outline)
        if cutter := layout.cutters[which]:
            edge = cutter.outline(layout.tolerance)
            values[f"{name}_cutter_teeth"] = cutter.teeth
            curves[f"{name}_cutter"], parts[f"{name}_cutter"] = xy(edge), Part(edge)
        rows += _tooth_rows(design, which)
    return Record(values, {"teeth": rows}, curves, parts=parts, tolerance=layout.tolerance)


def _tooth_rows(design: GearDesign, which: int) -> list[Row]:
    """Driven tooth k coasts on driver tooth k, and is driven by the next."""
    gear, driving, coasting = design.gears[which], design.driving.ratios, design.coasting.ratios
    driven_by = 1 if which == DRIVEN else 0
    return [
        {
            "gear": NAMES[which],
            "tooth": k + 1,
            "addendum": gear.addenda[k],
            "tip_thickness": gear.tip_thickness[k],
            "is_undercut": bool(gear.undercut_teeth[k]),
            "contact_ratio": driving[(k + driven_by) % len(driving)],
            "coast_contact_ratio": coasting[k % len(coasting)],
        }
        for k in range(len(gear.addenda))
    ]
