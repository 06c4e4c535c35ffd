"""The conical hob for palloid bevel gears, and the crowning that it gives."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, xy
from ...result import Check, Result
from ...studies.palloid_hob import PalloidHob
from .crown import Trace, crown_trace
from .curves import modification
from .thread import THINNEST, Thread

CURVES = ("points", "ellipse", "circle", "parabola", "none")


@dataclass(frozen=True)
class PalloidDetail:
    thread: Thread
    turns: Floats
    thickness: dict[str, Floats]  # along `turns`, for each curve
    trace: Trace | None
    is_solid: bool


def solve(study: PalloidHob) -> Result:
    module, keys = study.normal_module, study.modification
    pitch, angle, cone = (
        np.pi * module,
        np.radians(study.pressure_angle),
        np.radians(study.cone_angle),
    )
    stations = np.array(keys.stations if keys else [-2, 0, 2, 4], dtype=float)
    wanted = np.array(keys.thickening if keys else 0 * stations) * module / (2 * np.tan(angle))
    reach = pitch * max(THINNEST, study.turns - THINNEST)
    fits = {name: modification(name, stations * pitch, wanted, reach + pitch) for name in CURVES}
    hand = 1 if study.hand == "right" else -1
    sizes = (
        pitch,
        angle,
        cone,
        study.small_end_distance,
        study.turns,
        hand,
        study.addendum * module,
        study.dedendum * module,
    )
    threads = {name: Thread(*sizes, curve) for name, (curve, _) in fits.items()}
    chosen = keys.curve if keys else "none"
    thread, turns = threads[chosen], np.linspace(0, study.turns, 121)
    thickness = {name: each.thickness(turns) for name, each in threads.items()}
    misses = {name: each.offset(stations + THINNEST) - wanted for name, each in threads.items()}

    result = Result(surfaces=thread.surfaces(), notes=[fits[chosen][1]] * bool(fits[chosen][1]))
    result.tables["stations"] = [
        {
            "station": chr(ord("A") + k),
            "position": station,
            "wanted_offset": wanted[k],
            "offset": thread.offset(station + THINNEST),
            "miss": misses[chosen][k],
            "thickness": thread.thickness(station + THINNEST),
        }
        for k, station in enumerate(stations)
    ]
    if keys:
        result.tables["fits"] = [
            {"curve": name, "station": chr(ord("A") + k), "miss": miss}
            for name in CURVES[:-1]
            for k, miss in enumerate(misses[name])
        ]
    root = thread.axial(thread.edge(turns, -1, -thread.dedendum)).imag.min()
    result.values = {
        "normal_pitch": pitch,
        "axial_pitch": pitch * np.cos(cone),
        "radial_pitch": pitch * np.sin(cone),
        "least_tip_width": min(
            pitch / 2 - 2 * thread.addendum * np.tan(angle), thickness[chosen].min()
        ),
        "least_gap_width": min(
            pitch / 2 - 2 * thread.dedendum * np.tan(angle), pitch - thickness[chosen].max()
        ),
        "least_root_radius": root,
        "largest_miss": abs(misses[chosen]).max(),
    }
    result.checks = [
        Check(
            "least_tip_width",
            result.values["least_tip_width"],
            min=0.02 * module,
            advice="The tooth is pointed. Lower `addendum` or `pressure_angle`.",
        ),
        Check(
            "least_gap_width",
            result.values["least_gap_width"],
            min=0.02 * module,
            advice="The gap closes. Lower `dedendum`, `pressure_angle` or `thickening`.",
        ),
        Check(
            "least_root_radius",
            root,
            min=0.1 * module,
            advice="The root reaches the axis. Raise `small_end_distance` or `cone_angle`.",
        ),
    ]
    faults = [check.advice.partition(".")[0].lower() for check in result.checks if not check.ok]
    is_solid = not faults and thread.axial(thread.start + 1j * thread.core).imag > 0
    result.curves["axial_section"] = xy(
        thread.axial(thread.profile(np.arange(int(study.turns) + 1.0)))
    )
    result.summary = f"A {study.hand}-hand conical hob of module {module:g} mm" + (
        f" cannot be made: {', and '.join(faults)}." if faults else " with a sound thread."
    )
    trace = crown_trace(thread, study.crown_gear) if study.crown_gear else None
    if trace:
        _add_trace(trace, result)
    result._detail = PalloidDetail(thread, turns, thickness, trace, bool(is_solid))
    return result


def _add_trace(trace: Trace, result: Result) -> None:
    microns = 1000 * trace.departures.mean(axis=0)
    spiral = np.degrees(np.arccos(trace.base_radius / trace.radii))
    middle = len(spiral) // 2
    result.values |= {
        "base_radius": trace.base_radius,
        "cone_distance": trace.radii[middle],
        "spiral_angle": spiral[middle],
        "involute_distance": 1000 * abs(trace.departures).max(),
        "crowning_toe": microns[0] - microns.min(),
        "crowning_heel": microns[-1] - microns.min(),
        "thread_to_spare": trace.spare,
    }
    result.tables["trace"] = [
        {
            "cone_distance": trace.radii[k],
            "spiral_angle": spiral[k],
            "involute_distance": microns[k],
        }
        for k in range(0, len(spiral), 5)
    ]
    result.curves |= {"trace_convex": xy(trace.flanks[1]), "trace_concave": xy(trace.flanks[0])}
    if result.verdict == "pass":
        toe, heel = result.values["crowning_toe"], result.values["crowning_heel"]
        crowned = (
            f"The flanks' mean crowning is {toe:.1f} µm at the toe and {heel:.1f} µm at the heel."
        )
        effect = (
            crowned
            if result.values["involute_distance"] > 0.05
            else "Its trace is the involute, without crowning."
        )
        result.summary += " " + (
            effect if trace.spare >= 0 else "It is too short for the crown gear's face."
        )
    result.checks.append(
        Check(
            "thread_to_spare",
            trace.spare,
            min=0,
            advice="Lower `face_width`, or raise `turns` if the heel is short.",
        )
    )
    result.notes.append(
        "The trace is the one that the pitch cone's generator draws. The thread's lead angle, for"
        " which a machine's setting corrects, is not modelled; it moves the plain and the modified"
        " trace alike."
    )
