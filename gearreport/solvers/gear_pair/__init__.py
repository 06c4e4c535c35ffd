"""A pair of non-circular gears, cut and then turned in mesh."""

from dataclasses import dataclass

import numpy as np

from ...errors import InfeasibleError
from ...geometry.arrays import Floats, GeometryError, Points, xy
from ...geometry.sampling import sample
from ...result import Check, Part, Result, Row
from ...studies.gear_pair import GearPair
from ..law import NAMES
from .action import Action, action, contact_paths, pressure_angles, rack_angles
from .centrodes import Rolling
from .layout import Layout, lay_out
from .mesh import Meshing, turn_pair
from .teeth import Cutting, Gear

PHASES = 0.0, 0.5, 0.25, 0.75
BRIDGED_GAP = 0.01  # mm: about what a loaded pair of steel teeth deflects
THINNEST_TIP, THIN_TIP = 0.05, 0.2  # modules: fails, and earns a note
LOCKING_ANGLE, STEEP_ANGLE = 75.0, 50.0  # degrees: fails, and earns a note


@dataclass(frozen=True)
class GearDetail:
    rolling: Rolling
    inputs: Floats
    pressure_angles: Floats
    tooth_inputs: Floats  # when each driver tooth passes the pole
    actions: tuple[Action, Action]
    contact_paths: tuple[Floats, Points]


def solve(study: GearPair) -> Result:
    result = Result()
    layout, gears, (driving, coasting) = _place_teeth(study, lay_out(study, result), result)
    rolling, cuttings, module = layout.rolling, layout.cuttings, layout.module
    critical = np.r_[driving.interruptions(), coasting.interruptions()]
    window = 0.55 * study.backlash + 6 * layout.tolerance + 0.05 * module * bool(len(critical))
    cosine = np.cos(rack_angles(cuttings[0])[0])
    free = 0 if study.rack else study.backlash * min(0.4, 0.45 * cosine)
    meshing = turn_pair(
        rolling,
        [g.outline for g in gears],
        [g.tip_corners for g in gears],
        np.pi * module,
        window,
        critical,
        free,
    )
    inputs = rolling.law.angles()
    angles = pressure_angles(rolling, cuttings[0], inputs)
    play = study.backlash / 2 * (1 if study.rack else cosine)
    result.tables["teeth"] = _tooth_rows(gears, cuttings, driving, coasting)
    result.values |= {
        "contact_ratio": min(driving.least_ratio, coasting.least_ratio),
        "interference": meshing.interference,
        "contact_gap": max(meshing.gaps.max() - play, 0),
        "transmission_error": np.degrees(np.ptp(meshing.lag)),
        "tip_thickness": min(gear.tip_thickness.min() for gear in gears),
        "least_pressure_angle": angles.min(),
        "greatest_pressure_angle": angles.max(),
        "undercut_teeth": sum(row["is_undercut"] for row in result.tables["teeth"]),
    }
    for name, gear, cutting, cutter in zip(
        NAMES, gears, cuttings, layout.cutter_teeth, strict=True
    ):
        result.values |= {f"{name}_cutter_teeth": cutter} if cutter else {}
        result.curves[name] = xy(gear.outline)
        result.curves[f"{name}_pitch_curve"] = xy(_pitch_curve(cutting, layout.tolerance))
        result._parts[name] = Part(gear.outline)
    _judge(study, layout, meshing, result)
    result.notes += _notes(study, layout, gears, result)
    passing = rolling.input_at(cuttings[0].middles + cuttings[0].pitch / 2)
    result._detail = GearDetail(
        rolling,
        inputs,
        angles,
        passing,
        (driving, coasting),
        contact_paths(rolling, driving),
    )
    return result


def _place_teeth(
    study: GearPair, layout: Layout, result: Result
) -> tuple[Layout, tuple[Gear, Gear], list[Action]]:
    """Cut the pair. At a sharp bend it matters whether a tooth or a gap stands there."""
    tried = []
    for phase in PHASES if study.tooth_phase is None else [study.tooth_phase]:
        shifted = layout.shifted(phase)
        gears = _cut_pair(study, shifted)
        actions = [action(shifted.cuttings[0], *gears, driving=way) for way in (True, False)]
        ratio = min(found.least_ratio for found in actions)
        tried.append((round(ratio, 3), phase, (shifted, gears, actions)))
        if ratio >= 1 or not layout.rolling.law.symmetry:
            break
    _, result.values["tooth_phase"], best = max(tried, key=lambda entry: entry[0])
    return best


def _cut_pair(study: GearPair, layout: Layout) -> tuple[Gear, Gear]:
    """With a pinion-type cutter in the pair, no tip may reach below the mate's flank."""
    driver, driven = layout.cuttings
    usable: list[Floats | None] = [None, None]
    if any(layout.cutter_teeth):
        deep_driver, deep_driven = -driver.regular[..., 0], -driven.regular[..., 0]
        k, j = np.arange(driver.teeth), np.arange(driven.teeth)
        usable = [
            np.c_[deep_driven[(k - 1) % driven.teeth, 1], deep_driven[k % driven.teeth, 0]],
            np.c_[deep_driver[j % driver.teeth, 1], deep_driver[(j + 1) % driver.teeth, 0]],
        ]
    try:
        first, second = (
            cutting.cut(study.addendum * layout.module, limit, layout.tolerance)
            for cutting, limit in zip(layout.cuttings, usable, strict=True)
        )
    except GeometryError as error:
        raise InfeasibleError(
            f"The gears cannot be cut: {error}. Raise `teeth`, or reduce the modulation."
        ) from None
    return first, second


def _pitch_curve(cutting: Cutting, tolerance: float) -> Points:
    def curve(arc: Floats) -> Points:
        return cutting.centrode(arc)[0]

    return curve(sample(curve, cutting.pitch * np.arange(cutting.teeth + 1), tolerance))


def _tooth_rows(
    gears: tuple[Gear, Gear], cuttings: tuple[Cutting, Cutting], driving: Action, coasting: Action
) -> list[Row]:
    rows = []
    for mate, (name, gear, cutting) in enumerate(zip(NAMES, gears, cuttings, strict=True)):
        undercut = gear.undercut[:, 1] | np.roll(gear.undercut[:, 0], -1)
        count = len(driving.arcs)
        driving_ratios, coasting_ratios = driving.ratios, coasting.ratios
        rows += [
            {
                "gear": name,
                "tooth": k + 1,
                "addendum": gear.heights[k],
                "tip_thickness": gear.tip_thickness[k],
                "is_undercut": bool(undercut[k]),
                "contact_ratio": driving_ratios[(k + mate) % count],
                "coast_contact_ratio": coasting_ratios[k % count],
            }
            for k in range(cutting.teeth)
        ]
    return rows


def _judge(study: GearPair, layout: Layout, meshing: Meshing, result: Result) -> None:
    values, tolerance = result.values, layout.tolerance
    internal = layout.rolling.law.ratio > 0
    overlap = (
        f"The outlines overlap most at an input of {np.degrees(meshing.worst_input):.0f}°. "
        * (meshing.interference > 2 * tolerance)
    )
    overlap += (
        "Reduce the modulation, lower `addendum`, or move `ratio` further from 1."
        if internal
        else "Lower `addendum`, or raise `dedendum` or `teeth`."
    )
    longer = (
        "Raise `teeth` or `addendum`; against undercut raise `pressure_angle`, otherwise lower it."
    )
    steepest = max(values["greatest_pressure_angle"], -values["least_pressure_angle"])
    # The edge of an undercut goes on touching where the true flank has ended, so the gap decides.
    allowed_gap = max(3 * tolerance, min(BRIDGED_GAP, layout.module / 200))
    on_edges = bool(
        values["contact_ratio"] < 1
        and values["undercut_teeth"]
        and values["contact_gap"] <= allowed_gap
    )
    result.checks += [
        Check("interference", values["interference"], max=2 * tolerance, advice=overlap),
        *[Check("contact_ratio", values["contact_ratio"], min=1, advice=longer)] * (not on_edges),
        Check(
            "contact_gap",
            values["contact_gap"],
            max=allowed_gap + 0.02 * study.backlash,
            advice=longer,
        ),
        Check(
            "tip_thickness",
            values["tip_thickness"],
            min=THINNEST_TIP * layout.module,
            advice=(
                "A tooth is pointed. Lower `pressure_angle`, `addendum` or `backlash`, or raise"
                " `teeth`."
            ),
        ),
        Check(
            "greatest_pressure_angle",
            steepest,
            max=LOCKING_ANGLE,
            advice=(
                "Friction would lock the pair. Lower `pressure_angle`, or reduce the modulation."
            ),
        ),
    ]
    faults = {
        "interference": "it would jam",
        "contact_ratio": "it loses contact",
        "contact_gap": "it loses contact",
        "tip_thickness": "a tooth is pointed",
        "greatest_pressure_angle": "friction would lock it",
    }
    found = dict.fromkeys(
        faults.get(check.name, "its table is fitted badly")
        for check in result.checks
        if not check.ok
    )
    pair = (
        f"{'Internal' if internal else 'External'} pair of {values['driver_teeth']} and"
        f" {values['driven_teeth']} teeth, {values['centre_distance']:.3f} mm apart"
    )
    good = (
        "it meshes through the whole cycle, with a contact ratio of at least"
        f" {values['contact_ratio']:.2f}"
    )
    if on_edges:
        good = "it stays in contact, but in places only on the edge of an undercut"
        result.notes.append(
            f"Undercut cuts the contact ratio of the true flanks to {values['contact_ratio']:.2f}."
            " In between, the edge of the undercut carries the load, with a gap of at most"
            f" {1000 * values['contact_gap']:.1f} µm. That suits light duty only: for real loads"
            " raise `teeth` or `pressure_angle`, or require `contact_ratio = { min = 1.1 }`."
        )
    result.summary = f"{pair}: {', and '.join(found) or good}."


def _notes(study: GearPair, layout: Layout, gears: tuple[Gear, Gear], result: Result) -> list[str]:
    notes, values = [], result.values
    for name, gear, cutter in zip(NAMES, gears, layout.cutter_teeth, strict=True):
        undercut = [
            str(row["tooth"])
            for row in result.tables["teeth"]
            if row["gear"] == name and row["is_undercut"]
        ]
        if undercut:
            which = (
                "all teeth"
                if len(undercut) == len(gear.heights)
                else f"teeth {', '.join(undercut)}"
            )
            notes.append(
                f"Undercut on the {name} gear: {which}. The outline is trimmed for it, and the"
                " contact ratio counts it."
            )
        if cutter:
            notes.append(
                f"A rack cannot reach into the {name} gear; its roots are those of a {cutter}-tooth"
                " pinion-type cutter."
            )
        short = study.addendum * layout.module - gear.heights
        if short.max() > 3 * layout.tolerance:
            notes.append(
                f"{(short > 3 * layout.tolerance).sum()} tips of the {name} gear are shortened, by"
                f" up to {short.max():.3f} mm, to end where their flank or its mate does."
            )
    if THINNEST_TIP <= values["tip_thickness"] / layout.module < THIN_TIP:
        notes.append(f"The thinnest tip is under {THIN_TIP} modules, which is brittle if hardened.")
    if STEEP_ANGLE < values["greatest_pressure_angle"] <= LOCKING_ANGLE:
        notes.append(
            f"The pressure angle passes {STEEP_ANGLE:.0f}°, so bearing loads and friction are high"
            " there."
        )
    return notes
