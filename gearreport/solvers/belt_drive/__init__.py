"""Two pulleys that produce a transmission law, with or without a tightener."""

from dataclasses import dataclass

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, Floats, GeometryError, xy
from ...result import Check, Part, Result
from ...studies.belt_drive import BeltDrive
from ..law import NAMES
from .design import SIZES, Design
from .grooves import groove_phases, grooved
from .idler import Idler, take_up
from .pulleys import Drive
from .wheels import rim_outline

NO_SLACK = 0.002  # percent
LARGEST_SPEED_ERROR = 0.02  # percent


@dataclass(frozen=True)
class BeltDetail:
    drive: Drive
    idler: Idler | None
    tangent_lines: tuple[Floats, Floats]


def solve(study: BeltDrive) -> Result:
    design = Design.of(study)
    distance = design.centre_distance()
    drives = design.drives(distance)
    drive, result = drives[-1], Result()
    laid = drive.convex and np.isfinite(drive.variation)  # a belt cannot follow a hollow
    result.values = {
        "centre_distance": distance,
        "belt_length": drive.lengths[:-1].mean() if laid else None,
        "length_variation_percent": drive.variation if laid else None,
        "slack": np.ptp(drive.lengths) if laid else None,
        "driver_mean_radius": drive.driver.mean,
        "driven_mean_radius": drive.driven.mean,
        "driver_least_radius": drive.least_radii[0],
        "driven_least_radius": drive.least_radii[1],
        "pulley_clearance": drive.clearance,
        "speed_error_percent": drive.speed_error if laid else None,
    }
    design.law.describe(result)
    if design.is_strict:
        result.tables["convergence"] = [
            {"order": d.driver.order, "length_variation_percent": d.variation if laid else None}
            | {
                f"{name}_least_radius": radius
                for name, radius in zip(NAMES, d.least_radii, strict=True)
            }
            for d in drives
        ]
    tolerance = min(study.tolerance, design.radius / 1000)
    for name, shape in zip(NAMES, (drive.driver, drive.driven), strict=True):
        outline = rim_outline(shape, tolerance)
        result.curves[name] = xy(outline)
        result._parts |= {f"{name}_pitch_curve": Part(outline)} if drive.convex else {}
    cure = _remedy(design, drive, result)
    _check_pulleys(study, drive, result, cure)
    idler = _check_slack(design, drive, result, cure) if laid else None
    if study.belt.tooth_pitch:
        _add_teeth(design, drive, result, tolerance)
    result.summary = _summary(design, drive, result, cure)
    lines = design.lines(distance, 150) if design.is_strict else (np.zeros(0), np.zeros(0))
    result._detail = BeltDetail(drive, idler, lines)
    return result


def _remedy(design: Design, drive: Drive, result: Result) -> str:
    """What would work, if these pulleys do not."""
    bend = design.study.belt.least_bend_radius or 0
    if min(drive.least_radii) > bend and (drive.variation <= NO_SLACK or not design.is_strict):
        return "Reduce the modulation, or try another driver size."
    share, radius = design.feasible_share(drive.distance), design.feasible_radius(drive.distance)
    result.values |= {
        "feasible_share": share and round(100 * share, 1),
        "feasible_mean_radius": radius,
    }
    damp = (
        f"Scale the modulation to {100 * share:.1f} % or less."
        if share
        else "Less modulation does not help."
    )
    tried = f"from {min(SIZES) * design.radius:.3g} to {max(SIZES) * design.radius:.3g} mm"
    return damp + (
        f" A driver `mean_radius` of {radius:.4g} mm works with all of it."
        if radius
        else f" No other driver size tried, {tried}, helps."
    )


def _check_pulleys(study: BeltDrive, drive: Drive, result: Result, cure: str) -> None:
    values = result.values
    result.checks += [
        Check(f"{name}_least_radius", values[f"{name}_least_radius"], min=0, advice=cure)
        for name in NAMES
    ]
    result.checks.append(
        Check(
            "pulley_clearance",
            drive.clearance,
            min=0,
            advice="Raise `centre_distance`, or make the driver smaller.",
        )
    )
    if least := study.belt.least_bend_radius:
        idler = study.tightener.radius if study.tightener else np.inf
        advice = "Raise the tightener's `radius`." if idler < min(drive.least_radii) else cure
        result.checks.append(
            Check("bend_radius", min(*drive.least_radii, idler), min=least, advice=advice)
        )
    if drive.convex:
        result.checks.append(
            Check(
                "speed_error_percent",
                values["speed_error_percent"],
                max=LARGEST_SPEED_ERROR,
                advice=cure,
            )
        )


def _check_slack(design: Design, drive: Drive, result: Result, cure: str) -> Idler | None:
    study, keys = design.study, design.study.tightener
    if not keys or study.allowed_slack_percent is not None:
        allowed = NO_SLACK if study.allowed_slack_percent is None else study.allowed_slack_percent
        advice = (
            cure if design.is_strict else "Add a `[tightener]`, or raise `allowed_slack_percent`."
        )
        result.checks.append(
            Check("length_variation_percent", drive.variation, max=allowed, advice=advice)
        )
    if design.law.ratio == 1 and design.law.symmetry:
        result.notes.append(
            "No strict drive is known for a non-uniform law at ratio 1 (Stachel's Conjecture 2), so"
            " this design needs a tightener."
        )
    if not keys:
        return None
    idler = take_up(drive, keys)
    travel = np.ptp(idler.slides)
    result.values |= {
        "belt_length_with_idler": idler.length,
        "idler_travel": travel,
        "idler_clearance": idler.clearance,
    }
    advice = (
        "Move the idler's `position` further into the span, or change its `direction`: a deflected"
        " span needs less travel."
    )
    result.checks += [
        Check(
            "idler_travel",
            travel,
            min=None if keys.max_travel else 0,
            max=keys.max_travel,
            advice=advice,
        ),
        Check(
            "idler_clearance",
            idler.clearance,
            min=0,
            advice=(
                "Move the idler's `position` towards the middle of the lower span, or lower its"
                " `radius`."
            ),
        ),
    ]
    if (gap := idler.slides.min()) > 0.01:
        result.notes.append(
            f"At its stated place the idler misses the belt; its travel begins {gap:.2f} mm"
            " further on."
        )
    return idler if np.isfinite(travel) and np.isfinite(idler.normals).all() else None


def _add_teeth(design: Design, drive: Drive, result: Result, tolerance: float) -> None:
    belt, values = design.study.belt, result.values
    assert belt.tooth_pitch
    first = round(TURN * design.radius / belt.tooth_pitch)
    counts = first, first * abs(design.law.ratio.numerator)
    length = values.get("belt_length_with_idler") or (values["belt_length"] and drive.lengths.max())
    values |= {
        "driver_teeth": counts[0],
        "driven_teeth": counts[1],
        "belt_teeth": length and length / belt.tooth_pitch,
    }
    if (
        design.study.driver.mean_radius
        and abs(design.study.driver.mean_radius - design.radius) > 1e-4
    ):
        result.notes.append(
            f"The driver's mean radius is changed to {design.radius:.3f} mm, for {first} whole"
            " teeth."
        )
    if belt.teeth and (given := design.study.centre_distance):
        result.notes.append(
            f"The stock belt sets the centre distance to {drive.distance:.3f} mm, in place of the"
            f" study's {given:g} mm."
        )
    if length and not belt.teeth:
        result.notes.append(
            f"The belt has {values['belt_teeth']:.2f} teeth. Give a stock belt's `teeth` in"
            " `[belt]`, and the centre distance is solved for it."
        )
    if not belt.form:
        result.notes.append("Name the belt's `form` in `[belt]` to get grooved outlines.")
        return
    for key, message in belt.form.count_faults("belt.form", counts):
        raise StudyError.at(key, message)
    family = belt.form.family()
    result.notes.append(family.provenance(list(counts)))
    if design.law.ratio < 0:
        result.notes.append("A crossed toothed belt must have teeth on both faces, or be twisted.")
    if not drive.convex:
        return
    try:
        for name, shape, teeth, phase in zip(
            NAMES, (drive.driver, drive.driven), counts, groove_phases(drive), strict=True
        ):
            outline = grooved(shape, family, teeth, phase, tolerance)
            result.curves[f"{name}_grooved"] = xy(outline)
            result._parts[f"{name}_grooved"] = Part(outline)
    except GeometryError as error:
        result.checks.append(
            Check(
                "grooves_fit",
                0,
                min=1,
                advice=(
                    f"At the tightest bend {error}. Raise the driver's `teeth`, or use a finer"
                    " belt."
                ),
            )
        )


def _summary(design: Design, drive: Drive, result: Result, cure: str) -> str:
    values = result.values
    if not drive.convex:
        hollow = [
            name for name, radius in zip(NAMES, drive.least_radii, strict=True) if radius <= 0
        ]
        which = "Neither pulley is" if len(hollow) == 2 else f"The {hollow[0]} pulley is not"
        return f"{which} convex, so no belt can follow it. {cure}"
    if drive.clearance < 0 or values["belt_length"] is None:
        return f"The pulleys collide, by {-drive.clearance:.2f} mm."
    if not np.isfinite(values.get("belt_length_with_idler", 0)):
        return "The idler stands in a pulley's way. Move its `position`, or lower its `radius`."
    belt = (
        f"{'A crossed' if design.law.ratio < 0 else 'An open'} belt of"
        f" {values.get('belt_length_with_idler') or values['belt_length']:.2f} mm"
    )
    if np.isfinite(values.get("idler_travel", np.nan)):
        sentence = (
            f"{belt} gives the law; an idler takes up {values['slack']:.2f} mm of slack by"
            f" travelling {values['idler_travel']:.2f} mm."
        )
    elif drive.variation <= NO_SLACK:
        sentence = f"{belt} gives the law without a tightener."
    else:
        sentence = (
            f"{belt} gives the law, but goes slack by {values['slack']:.2f} mm in each cycle."
        )
    failing = [
        f"`{check.name}`"
        for check in result.checks
        if not check.ok and check.name != "length_variation_percent"
    ]
    return sentence + f" It fails on {', '.join(failing)}." * bool(failing)
