"""A gear pair in words: whether it meshes, and what to know about its teeth."""

import numpy as np

from ...judging import Finding, failing
from ..law import LAW_FIT_ERROR, NAMES
from ..solution import Wording
from . import checks
from .design import GearDesign

THIN_TIP = 0.2  # modules
STEEP_ANGLE = 50.0  # degrees
SHORTENED = 3  # tolerances: less is only the allowance for a tip's chords

_FAULTS = {
    LAW_FIT_ERROR: "its table is fitted badly",
    checks.PITCH_CURVE_FIT_ERROR: "its table is fitted badly",
    checks.INTERFERENCE: "it would jam",
    checks.CONTACT_RATIO: "it loses contact",
    checks.CONTACT_GAP: "it loses contact",
    checks.TIP_THICKNESS: "a tooth is pointed",
    checks.PRESSURE_ANGLE: "friction would lock it",
}


def describe(design: GearDesign, findings: list[Finding]) -> Wording:
    study, layout, notes = design.study, design.layout, []
    if layout.traced and abs(layout.traced.scale - 1) > 1e-9:
        scale = layout.traced.scale
        notes.append(f"The table's pitch curve is scaled by {scale:.5f} to give this size.")
    if study.rack:
        notes += study.rack.remarks
    if study.cutter_teeth and not any(layout.cutter_teeth):
        notes.append("`cutter_teeth` is not used: both gears are convex, so a rack cuts them.")
    if checks.runs_on_undercut(design):
        notes.append(
            f"Undercut cuts the contact ratio of the true flanks to {design.contact_ratio:.2f}."
            " In between, the edge of the undercut carries the load, with a gap of at most"
            f" {1000 * design.contact_gap:.1f} µm. That suits light duty only: for real loads"
            " raise `teeth` or `pressure_angle`, or require `contact_ratio = { min = 1.1 }`."
        )
    for which in range(2):
        notes += _about_teeth(design, which)
    if checks.THINNEST_TIP <= design.tip_thickness / layout.module < THIN_TIP:
        notes.append(f"The thinnest tip is under {THIN_TIP} modules, which is brittle if hardened.")
    if STEEP_ANGLE < design.pressure_angles.max() <= checks.LOCKING_ANGLE:
        notes.append(
            f"The pressure angle passes {STEEP_ANGLE:.0f}°, so bearing loads and friction are high"
            " there."
        )
    return Wording(_summary(design, findings), notes)


def _summary(design: GearDesign, findings: list[Finding]) -> str:
    driver, driven = design.layout.cuttings
    pair = (
        f"{'Internal' if design.is_internal else 'External'} pair of {driver.teeth} and"
        f" {driven.teeth} teeth, {design.rolling.distance:.3f} mm apart"
    )
    if faults := dict.fromkeys(_FAULTS[finding.rule] for finding in failing(findings)):
        return f"{pair}: {', and '.join(faults)}."
    if checks.runs_on_undercut(design):
        return f"{pair}: it stays in contact, but in places only on the edge of an undercut."
    return (
        f"{pair}: it meshes through the whole cycle, with a contact ratio of at least"
        f" {design.contact_ratio:.2f}."
    )


def _about_teeth(design: GearDesign, which: int) -> list[str]:
    name, gear, layout, notes = NAMES[which], design.gears[which], design.layout, []
    if gear.undercut_teeth.any():
        numbers = ", ".join(map(str, np.flatnonzero(gear.undercut_teeth) + 1))
        teeth = "all teeth" if gear.undercut_teeth.all() else f"teeth {numbers}"
        notes.append(
            f"Undercut on the {name} gear: {teeth}. The outline is trimmed for it, and the contact"
            " ratio counts it."
        )
    if cutter := layout.cutter_teeth[which]:
        notes.append(
            f"A rack cannot reach into the {name} gear; its roots are those of a {cutter}-tooth"
            " pinion-type cutter."
        )
    lacking = design.study.addendum * layout.module - gear.addenda
    if shortened := (lacking > SHORTENED * layout.tolerance).sum():
        notes.append(
            f"{shortened} tips of the {name} gear are shortened, by up to {lacking.max():.3f} mm,"
            " to end where their flank or its mate does."
        )
    return notes
