"""The values, tables and curves of a `palloid-hob` result."""

import numpy as np

from ...geometry.arrays import xy
from ...result import Row
from ..solution import Record
from .crown import CONCAVE, CONVEX, MIDDLE, Trace
from .design import FITTED_CURVES, PalloidDesign
from .thread import THINNEST


def record_of(design: PalloidDesign) -> Record:
    thread, trace = design.thread, design.trace
    values = {
        "normal_pitch": thread.pitch,
        "axial_pitch": thread.pitch * np.cos(thread.cone_angle),
        "radial_pitch": thread.pitch * np.sin(thread.cone_angle),
        "least_tip_width": design.least_tip_width,
        "least_gap_width": design.least_gap_width,
        "least_root_radius": design.least_root_radius,
        "hollow": 1000 * design.hollow,
        "largest_miss": abs(design.misses(design.curve)).max(),
    }
    tables = {"stations": _station_rows(design)}
    if design.study.modification:
        tables["fits"] = [
            {"curve": curve, "station": name, "miss": miss}
            for curve in FITTED_CURVES
            for name, miss in zip(design.station_names, design.misses(curve), strict=True)
        ]
    curves = {"axial_section": xy(design.axial_section)}
    if trace:
        toe, heel = trace.crowning
        values |= {
            "base_radius": trace.base_radius,
            "cone_distance": trace.radii[MIDDLE],
            "spiral_angle": trace.spiral_angles[MIDDLE],
            "involute_distance": 1000 * abs(trace.departures).max(),
            "crowning_toe": 1000 * toe,
            "crowning_heel": 1000 * heel,
            "thread_to_spare": trace.spare,
        }
        tables["trace"] = _trace_rows(trace)
        curves["trace_convex"] = xy(trace.flanks[CONVEX])
        curves["trace_concave"] = xy(trace.flanks[CONCAVE])
    return Record(values, tables, curves, thread.surfaces())


def _station_rows(design: PalloidDesign) -> list[Row]:
    thread, misses = design.thread, design.misses(design.curve)
    return [
        {
            "station": name,
            "position": station,
            "wanted_offset": design.wanted_offsets[k],
            "offset": thread.offset(station + THINNEST),
            "miss": misses[k],
            "thickness": thread.thickness(station + THINNEST),
        }
        for k, (name, station) in enumerate(zip(design.station_names, design.stations, strict=True))
    ]


def _trace_rows(trace: Trace) -> list[Row]:
    return [
        {
            "cone_distance": trace.radii[k],
            "spiral_angle": trace.spiral_angles[k],
            "involute_distance": 1000 * trace.departures[:, k].mean(),
        }
        for k in range(0, len(trace.radii), 5)
    ]
