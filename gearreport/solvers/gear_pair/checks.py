"""What a pass promises for a gear pair.

Both gears can be cut (`geometry_exists`), and they follow the table that they were made from
(`law_fit_error`, `pitch_curve_fit_error`). Turned through the whole cycle, the finished outlines
neither jam nor part. No tooth is pointed, and friction cannot lock the pair.
"""

import numpy as np

from ...judging import ASSUMED, GEOMETRY, Finding, Rule
from ..law import LAW_FIT_ERROR, MOST_FIT_ERROR
from ..solution import GEOMETRY_EXISTS
from .design import GearDesign

MOST_CURVE_ERROR = 0.1  # modules: within the usual root clearance
BRIDGED_GAP = 0.01  # mm: about what a loaded pair of steel teeth deflects
BRIDGED_MODULES = 0.005  # the same for small teeth
BACKLASH_SPREAD = 0.02  # of the backlash: its share of the gap varies along the path of contact
THINNEST_TIP = 0.05  # modules
LOCKING_ANGLE = 75.0  # degrees: with the friction angle of dry steel, 15°, it makes a right angle

_LONGER_CONTACT = (
    "Raise `teeth` or `addendum`; against undercut raise `pressure_angle`, otherwise lower it."
)

PITCH_CURVE_FIT_ERROR = Rule(
    "pitch_curve_fit_error",
    limit=f"For a pitch curve from a table: {MOST_CURVE_ERROR} modules",
    reason="The gear has the fitted shape, which is not the table's.",
    source=ASSUMED,
    cure=LAW_FIT_ERROR.cure,
)
INTERFERENCE = Rule(
    "interference",
    limit="Twice the tolerance: once for each outline",
    reason="The pair jams.",
    source=GEOMETRY,
    cure="Lower `addendum`, or raise `dedendum` or `teeth`.",
)
CONTACT_RATIO = Rule(
    "contact_ratio",
    limit="1, unless the edge of an undercut bridges the gap",
    reason="One pair of flanks parts before the next meets.",
    source=GEOMETRY,
    cure=_LONGER_CONTACT,
)
CONTACT_GAP = Rule(
    "contact_gap",
    limit=f"{BRIDGED_GAP} mm or {BRIDGED_MODULES} modules, plus 2 % of the backlash",
    reason="The driven gear falls behind the law, and is knocked on by the next tooth.",
    source=ASSUMED,
    cure=_LONGER_CONTACT,
)
TIP_THICKNESS = Rule(
    "tip_thickness",
    limit=f"{THINNEST_TIP} modules",
    reason="A pointed tooth is shorter than drawn, and breaks out.",
    source=ASSUMED,
    cure="A tooth is pointed. Lower `pressure_angle`, `addendum` or `backlash`, or raise `teeth`.",
)
PRESSURE_ANGLE = Rule(
    "greatest_pressure_angle",
    limit=f"{LOCKING_ANGLE:g}°",
    reason="Friction locks the pair.",
    source=ASSUMED,
    cure="Friction would lock the pair. Lower `pressure_angle`, or reduce the modulation.",
)
RULES = (
    GEOMETRY_EXISTS,
    LAW_FIT_ERROR,
    PITCH_CURVE_FIT_ERROR,
    INTERFERENCE,
    CONTACT_RATIO,
    CONTACT_GAP,
    TIP_THICKNESS,
    PRESSURE_ANGLE,
)


def judge(design: GearDesign) -> list[Finding]:
    layout, findings = design.layout, []
    if (error := design.rolling.law.fit_error) is not None:
        findings.append(LAW_FIT_ERROR.found(error, high=MOST_FIT_ERROR))
    if layout.traced:
        most = MOST_CURVE_ERROR * layout.module
        findings.append(PITCH_CURVE_FIT_ERROR.found(layout.traced.fit_error, high=most))
    findings.append(_interference(design))
    if not runs_on_undercut(design):
        findings.append(CONTACT_RATIO.found(design.contact_ratio, low=1))
    allowed_gap = _bridged_gap(design) + BACKLASH_SPREAD * design.study.backlash
    return [
        *findings,
        CONTACT_GAP.found(design.contact_gap, high=allowed_gap),
        TIP_THICKNESS.found(design.tip_thickness, low=THINNEST_TIP * layout.module),
        PRESSURE_ANGLE.found(abs(design.pressure_angles).max(), high=LOCKING_ANGLE),
    ]


def runs_on_undercut(design: GearDesign) -> bool:
    """The edge of an undercut goes on touching where the true flank has ended."""
    is_bridged = design.contact_gap <= _bridged_gap(design)
    return design.contact_ratio < 1 and design.undercut_teeth > 0 and is_bridged


def _bridged_gap(design: GearDesign) -> float:
    layout = design.layout
    return max(3 * layout.tolerance, min(BRIDGED_GAP, BRIDGED_MODULES * layout.module))


def _interference(design: GearDesign) -> Finding:
    overlap, allowed = design.meshing.overlap, 2 * design.layout.tolerance
    advice = INTERFERENCE.cure
    if design.is_internal:
        advice = "Reduce the modulation, lower `addendum`, or move `ratio` further from 1."
    if overlap.depth > allowed:
        where = f"The outlines overlap most at an input of {np.degrees(overlap.input):.0f}°."
        advice = f"{where} {advice}"
    return INTERFERENCE.found(overlap.depth, high=allowed, advice=advice)
