"""A belt drive in words: the belt that gives the law, or why none does."""

import numpy as np

from ...judging import Finding, failing
from ..law import NAMES
from ..phrases import keys
from ..solution import Wording
from .checks import LENGTH_VARIATION, NO_SLACK, pulley_cure
from .design import BeltDesign

IDLER_MISSES = 0.01  # mm


def describe(design: BeltDesign, findings: list[Finding]) -> Wording:
    law, notes = design.drive.law, []
    if design.drive.has_belt and law.ratio == 1 and law.symmetry:
        notes.append(
            "No strict drive is known for a non-uniform law at ratio 1 (Stachel's Conjecture 2), so"
            " this design needs a tightener."
        )
    if design.idler and (gap := design.idler.slides.min()) > IDLER_MISSES:
        notes.append(
            f"At its stated place the idler misses the belt; its travel begins {gap:.2f} mm"
            " further on."
        )
    return Wording(_summary(design, findings), notes + _about_teeth(design))


def _about_teeth(design: BeltDesign) -> list[str]:
    if not design.teeth:
        return []
    study, radius, notes = design.study, design.sizing.radius, []
    if study.driver.mean_radius and abs(study.driver.mean_radius - radius) > 1e-4:
        notes.append(
            f"The driver's mean radius is changed to {radius:.3f} mm, for {design.teeth[0]} whole"
            " teeth."
        )
    if study.belt.teeth and study.centre_distance:
        notes.append(
            f"The stock belt sets the centre distance to {design.drive.distance:.3f} mm, in place"
            f" of the study's {study.centre_distance:g} mm."
        )
    if design.belt_teeth and not study.belt.teeth:
        notes.append(
            f"The belt has {design.belt_teeth:.2f} teeth. Give a stock belt's `teeth` in `[belt]`,"
            " and the centre distance is solved for it."
        )
    if not study.belt.form:
        return [*notes, "Name the belt's `form` in `[belt]` to get grooved outlines."]
    notes.append(study.belt.groove.provenance(list(design.teeth)))
    if design.drive.law.ratio < 0:
        notes.append("A crossed toothed belt must have teeth on both faces, or be twisted.")
    return notes


def _summary(design: BeltDesign, findings: list[Finding]) -> str:
    drive, idler = design.drive, design.idler
    if not drive.convex:
        hollow = [n for n, radius in zip(NAMES, drive.least_radii, strict=True) if radius <= 0]
        which = "Neither pulley is" if len(hollow) == 2 else f"The {hollow[0]} pulley is not"
        return f"{which} convex, so no belt can follow it. {pulley_cure(design)}"
    if drive.clearance < 0 or not drive.has_belt:
        return f"The pulleys collide, by {-drive.clearance:.2f} mm."
    if idler and not np.isfinite(idler.length):
        return "The idler stands in a pulley's way. Move its `position`, or lower its `radius`."
    length = idler.length if idler else drive.mean_length
    belt = f"{'A crossed' if drive.law.ratio < 0 else 'An open'} belt of {length:.2f} mm"
    if idler and np.isfinite(idler.travel):
        sentence = (
            f"{belt} gives the law; an idler takes up {drive.slack:.2f} mm of slack by travelling"
            f" {idler.travel:.2f} mm."
        )
    elif drive.variation <= NO_SLACK:
        sentence = f"{belt} gives the law without a tightener."
    else:
        sentence = f"{belt} gives the law, but goes slack by {drive.slack:.2f} mm in each cycle."
    if others := [f.rule.name for f in failing(findings) if f.rule is not LENGTH_VARIATION]:
        sentence += f" It fails on {keys(others)}."
    return sentence
