"""A gear pair in words: whether it meshes, and what to know about its teeth."""

import numpy as np

from ...judging import Finding, faults
from ..law import NAMES
from ..solution import Wording
from . import checks
from .design import GearDesign

THIN_TIP = 0.2  # modules
STEEP_ANGLE = 50.0  # degrees
SHORT_CONTACT = 1.1  # a contact ratio that a small error in the centre distance brings to 1
SHORTENED = 3  # tolerances: less is only the allowance for a tip's chords


def describe(design: GearDesign, findings: list[Finding]) -> Wording:
    not_checked = list(checks.NOT_CHECKED)
    if design.is_internal:
        not_checked.append("Whether the pinion can be brought into mesh other than along its axis.")
    if design.study.rack and _has_hollows(design):
        not_checked.append("Whether any tool can generate the ring or concave gear.")
    return Wording(_summary(design, findings), _cautions(design), _information(design), not_checked)


def _summary(design: GearDesign, findings: list[Finding]) -> str:
    driver, driven = design.layout.cuttings
    pair = (
        f"{'Internal' if design.is_internal else 'External'} pair of {driver.teeth} and"
        f" {driven.teeth} teeth, {design.rolling.distance:.3f} mm apart"
    )
    if wrong := faults(findings):
        return f"{pair}: {wrong}."
    return (
        f"{pair}: it meshes through the whole cycle, with a contact ratio of at least"
        f" {design.contact_ratio:.2f}."
    )


def _has_hollows(design: GearDesign) -> bool:
    return any(np.isfinite(centrode.tightest_hollow) for centrode in design.rolling.centrodes)


def _cautions(design: GearDesign) -> list[str]:
    study, cautions = design.study, design.rolling.law.doubts
    if (traced := design.layout.traced) and traced.is_eased:
        cautions.append(
            "The curve as given bends too sharply for teeth of this size. These gears are for the"
            f" nearest curve that can carry them, up to {traced.distance:.2f} mm from it. More"
            " `teeth` would follow it more closely."
        )
    if not study.backlash:
        cautions.append(
            "The pair has no backlash, so real gears bind at the least error. Give `backlash`"
            " before you cut them."
        )
    if 1 <= design.contact_ratio < SHORT_CONTACT:
        cautions.append(
            f"The contact ratio is under {SHORT_CONTACT}: a slightly wider centre distance, or"
            " chamfered tips, would interrupt the contact."
        )
    if study.rack and _has_hollows(design):
        cautions.append(
            "A real rack cannot reach into a ring or a concave gear. Cut that outline by wire, mill"
            " or laser."
        )
    for name, gear in zip(NAMES, design.gears, strict=True):
        if gear.undercut_teeth.any():
            numbers = ", ".join(map(str, np.flatnonzero(gear.undercut_teeth) + 1))
            teeth = "all teeth" if gear.undercut_teeth.all() else f"teeth {numbers}"
            cautions.append(
                f"Undercut on the {name} gear: {teeth}. The outline is trimmed for it, and the"
                " contact ratio counts it."
            )
    if checks.THINNEST_TIP <= design.tip_thickness / design.layout.module < THIN_TIP:
        cautions.append(
            f"The thinnest tip is under {THIN_TIP} modules, which is brittle if hardened."
        )
    if STEEP_ANGLE < design.pressure_angles.max() <= checks.LOCKING_ANGLE:
        cautions.append(
            f"The pressure angle passes {STEEP_ANGLE:.0f}°, so bearing loads and friction are high"
            " there."
        )
    return cautions


def _information(design: GearDesign) -> list[str]:
    study, layout, notes = design.study, design.layout, []
    if layout.traced and study.pitch_curve and study.pitch_curve.curve:
        notes += [*study.pitch_curve.curve.remarks, *layout.traced.remarks]
    notes += design.rolling.law.remarks
    if study.cutter_teeth and not any(layout.cutters):
        notes.append("`cutter_teeth` is not used: both gears are convex, so a rack cuts them.")
    for name, gear, cutter in zip(NAMES, design.gears, layout.cutters, strict=True):
        if cutter:
            notes.append(
                f"A rack cannot reach into the {name} gear. It is cut by a {cutter.teeth}-tooth"
                " shaper cutter, whose outline is among the downloads."
            )
        lacking = study.addendum * layout.module - gear.addenda
        if shortened := (lacking > SHORTENED * layout.tolerance).sum():
            notes.append(
                f"{shortened} tips of the {name} gear are shortened, by up to {lacking.max():.3f}"
                " mm, to end where their flank or its mate does. Make the blank to the outline."
            )
    return notes
