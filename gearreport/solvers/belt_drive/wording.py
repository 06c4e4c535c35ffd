"""A belt drive in words: the belt that gives the law, or why none does."""

import numpy as np

from ...judging import Finding, faults
from .. import walls
from ..law import NAMES
from ..solution import Wording
from . import checks
from .design import BeltDesign

IDLER_MISSES = 0.01  # mm
FULL_RATING = 6  # teeth in mesh, from which makers give a belt its full rating
SHORT_WRAP = 120.0  # degrees, under which a belt without teeth grips poorly


def describe(design: BeltDesign, findings: list[Finding]) -> Wording:
    not_checked = list(checks.NOT_CHECKED)
    if design.drive.law.ratio < 0:
        not_checked.append("Rubbing of the spans where they cross.")
    if design.teeth:
        not_checked.append("Whether a maker stocks a belt or chain of this length.")
    if design.study.belt.is_chain and design.study.tightener:
        not_checked.append("The idler's teeth: it is taken as a plain roller.")
    return Wording(_summary(design, findings), _cautions(design), _information(design), not_checked)


def _cautions(design: BeltDesign) -> list[str]:
    study, law = design.study, design.sizing.law
    cautions = law.doubts if law else []
    if study.belt.form and design.teeth:
        cautions += study.belt.form.tooth_form.cautions(list(design.teeth))
    if study.belt.is_chain and round(np.nan_to_num(design.belt_teeth or 0)) % 2:
        cautions.append("An odd number of links needs an offset link, which is weaker.")
    if design.parts and not design.grooves:
        cautions.append(
            "The parts' rims are the pitch curves: without grooves, and without room for the belt's"
            " thickness under its cords."
        )
    for name, traced in design.sizing.traced.items():
        if traced.is_eased:
            cautions.append(
                f"A belt cannot follow the curve as given. The {name} pulley is the nearest one"
                f" that it can, up to {traced.distance:.2f} mm from it."
            )
    in_mesh, wrap = design.teeth_in_mesh, design.least_wrap
    if in_mesh is not None and checks.FEWEST_IN_MESH <= in_mesh < FULL_RATING:
        cautions.append(
            f"As few as {in_mesh:.1f} teeth are in mesh. Under {FULL_RATING} the belt carries less"
            " than its rating."
        )
    if design.teeth and design.sizing.ratio < 0:
        cautions.append("A crossed toothed belt must have teeth on both faces, or be twisted.")
    if not design.teeth and design.drive.has_belt:
        if wrap is not None and wrap < SHORT_WRAP:
            cautions.append(f"The belt wraps as little as {wrap:.0f}°, and may slip.")
        if law.symmetry if law else design.drive.turns > 1:
            cautions.append(
                "A belt without teeth creeps, so the pulleys drift out of phase. To keep the law,"
                " give the belt a `form` or `pitch`."
            )
        if not study.belt.least_bend_radius:
            cautions.append(
                f"The belt is bent to a radius of {design.bend_radius:.1f} mm. Give its maker's"
                " `least_bend_radius`: without it only a corner fails."
            )
    if design.idler and (gap := design.idler.slides.min()) > IDLER_MISSES:
        cautions.append(
            f"At its stated place the idler misses the belt; its travel begins {gap:.2f} mm"
            " further on."
        )
    return cautions


def _information(design: BeltDesign) -> list[str]:
    study, law = design.study, design.sizing.law
    notes = [*(law.remarks if law else []), *walls.remarks(design.parts)]
    for pulley in design.sizing.pulleys:
        if (curve := pulley.keys.curve) and (traced := pulley.traced):
            notes += [*curve.remarks, *traced.remarks]
    if design.drive.turns > 1:
        notes.append(f"The two pulleys stand as they did after {design.drive.turns} driver turns.")
    if design.polygon_effect is not None:
        notes.append(
            "The speed ratio is given for the pitch curves. The chain's polygons move it by up to"
            f" {design.polygon_effect:.2f} % from that."
        )
    if law and design.drive.has_belt and law.ratio == 1 and law.symmetry:
        notes.append(
            "No strict drive is known for a non-uniform law at ratio 1 (Stachel's Conjecture 2), so"
            " this design needs a tightener."
        )
    if not design.teeth:
        return notes
    for pulley, shape, teeth in zip(
        design.sizing.pulleys, design.drive.shapes, design.teeth, strict=False
    ):
        if pulley.keys.mean_radius and abs(pulley.keys.mean_radius - shape.mean) > 1e-4:
            whose = "driver's" if pulley.name == "driver" else "driven pulley's"
            notes.append(
                f"The {whose} mean radius is changed to {shape.mean:.3f} mm, for {teeth} whole"
                " teeth."
            )
    if study.belt.teeth and study.centre_distance:
        notes.append(
            f"The stock belt sets the centre distance to {design.drive.distance:.3f} mm, in place"
            f" of the study's {study.centre_distance:g} mm."
        )
    if not study.belt.form:
        return [*notes, "Name the belt's `form` in `[belt]` to get grooved outlines."]
    return [*notes, study.belt.form.tooth_form.provenance(list(design.teeth))]


def _summary(design: BeltDesign, findings: list[Finding]) -> str:
    drive, idler = design.drive, design.idler
    if not drive.convex:
        hollow = [n for n, radius in zip(NAMES, drive.least_radii, strict=True) if radius <= 0]
        which = "Neither pulley is" if len(hollow) == 2 else f"The {hollow[0]} pulley is not"
        return f"{which} convex, so no belt can follow it. {checks.pulley_cure(design)}"
    if drive.clearance < 0 or not drive.has_belt:
        return f"The pulleys collide, by {-drive.clearance:.2f} mm."
    if idler and not np.isfinite(idler.length):
        return "The idler stands in a pulley's way. Move its `position`, or lower its `radius`."
    belt = f"{'A crossed' if drive.law.ratio < 0 else 'An open'} belt of {_size(design)}"
    if design.study.belt.is_chain:
        belt = f"A chain of {_size(design).replace('teeth', 'links')}"
    if idler and np.isfinite(idler.travel):
        slack = (
            f"An idler takes up {drive.slack:.2f} mm of slack by travelling {idler.travel:.2f} mm."
        )
    elif idler:
        slack = f"The idler cannot take up the slack of {drive.slack:.2f} mm."
    elif drive.variation <= checks.NO_SLACK:
        slack = "It needs no tightener."
    else:
        slack = f"The slack is {drive.slack:.2f} mm in each cycle."
    if wrong := faults(findings):
        return f"{belt}: {wrong}. {slack}"
    if design.sizing.law:
        return f"{belt} gives the law. {slack}"
    speeds = " to ".join(dict.fromkeys(f"{end(design.speeds):.3f}" for end in (np.min, np.max)))
    return f"{belt} gives a speed ratio of {speeds}. {slack}"


def _size(design: BeltDesign) -> str:
    """Of the belt to order."""
    length, teeth = f"{design.taut_length:.2f} mm", design.belt_teeth
    if teeth is None:
        return length
    is_whole = abs(teeth - round(teeth)) <= checks.WHOLE_TEETH
    if is_whole and (pitch := design.study.belt.tooth_pitch):
        return f"{round(teeth)} teeth ({round(teeth) * pitch:g} mm)"
    return f"{teeth:.2f} teeth ({length})"
