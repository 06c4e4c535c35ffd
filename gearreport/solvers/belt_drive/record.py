"""The values, tables and curves of a `belt-drive` result."""

from typing import Any

from ...geometry.arrays import xy
from ..law import NAMES
from ..solution import Part, Record
from .design import BeltDesign


def record_of(design: BeltDesign) -> Record:
    drive, tables, curves, parts = design.drive, {}, {}, {}
    if design.sizing.is_strict:
        tables["convergence"] = [
            {
                "order": step.driver.order,
                "length_variation_percent": step.variation if drive.has_belt else None,
                "driver_least_radius": step.least_radii[0],
                "driven_least_radius": step.least_radii[1],
            }
            for step in design.refinements
        ]
    for name, outline in zip(NAMES, design.pitch_curves, strict=True):
        curves[name] = xy(outline)
        if drive.convex:
            parts[f"{name}_pitch_curve"] = Part(outline)
    if design.grooves:
        for name, outline in zip(NAMES, design.grooves.outlines, strict=False):
            curves[f"{name}_grooved"] = xy(outline)
            parts[f"{name}_grooved"] = Part(outline)
    return Record(_values(design), tables, curves, parts=parts, tolerance=design.tolerance)


def _values(design: BeltDesign) -> dict[str, Any]:
    drive = design.drive

    def of_belt(value: float) -> float | None:
        return value if drive.has_belt else None

    values = {
        "centre_distance": drive.distance,
        "belt_length": of_belt(drive.mean_length),
        "belt_to_order": design.taut_length,
        "length_variation_percent": of_belt(drive.variation),
        "slack": of_belt(drive.slack),
        "driver_mean_radius": drive.driver.mean,
        "driven_mean_radius": drive.driven.mean,
        "driver_least_radius": drive.least_radii[0],
        "driven_least_radius": drive.least_radii[1],
        "pulley_clearance": drive.clearance,
        "bend_radius": design.bend_radius,
        "hub_radius": design.hub_radius,
        "least_wrap": design.least_wrap,
        "speed_error_percent": of_belt(drive.speed_error),
        **drive.law.values(),
    }
    if traced := design.sizing.traced:
        values["pitch_curve_fit_error"] = traced.distance
    if remedy := design.remedy:
        values["feasible_share"] = None if remedy.share is None else round(100 * remedy.share, 1)
        values["feasible_mean_radius"] = remedy.radius
    if idler := design.idler:
        values["belt_length_with_idler"] = idler.length
        values["idler_travel"] = idler.travel
        values["idler_clearance"] = idler.clearance
    if design.teeth:
        values["driver_teeth"], values["driven_teeth"] = design.teeth
        values["belt_teeth"] = design.belt_teeth
        values["teeth_in_mesh"] = design.teeth_in_mesh
    return values
