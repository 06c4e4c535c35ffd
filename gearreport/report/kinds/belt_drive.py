"""Figures of a `belt-drive` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import TURN, runs_of, unit
from ...solvers.belt_drive.design import BeltDesign
from ...solvers.belt_drive.drive import CYCLE, UPPER
from ...solvers.belt_drive.idler import Idler
from ...solvers.belt_drive.tangents import Tangents
from ...solvers.belt_drive.wheels import Wheel, arc_length, bend_radius, least_radius, rim
from ...solvers.law import NAMES
from ..charts import cycle_chart, speed_chart
from ..inputs import as_used
from ..moving import Player, rounded
from ..view import View, thumbnail

NORMALS = np.linspace(0, TURN, 721)
FEWEST_MARKS = 48  # along the belt
STYLES = "gr-work", "gr-tool"


def figures(design: BeltDesign) -> dict[str, Any]:
    drive, degrees = design.drive, np.degrees(CYCLE)
    laid, idler = drive.has_belt, _idler(design)
    wheels = drive.wheels(CYCLE)
    outlines = design.outlines
    small = [
        (outline + wheel.centre, style)
        for outline, wheel, style in zip(outlines, wheels, STYLES, strict=True)
    ]
    bends = cycle_chart("Radius of curvature (mm)")
    normal = np.nan_to_num(drive.normals[UPPER], nan=np.pi / 2)
    for name, wheel in zip(NAMES, wheels, strict=True):
        bends.line(degrees, bend_radius(wheel.shape, wheel.facing(normal)), name.capitalize())
    found = {
        "player": _player(design),
        "ratio": speed_chart(degrees, drive.law.speed(CYCLE)),
        "bends": bends.at_least(1) if drive.convex else bends.limits(0, None),
        "pulleys": _pulleys(design),
    }
    if laid:
        excess = drive.lengths - drive.lengths[:-1].mean()
        factor, unit_name = (1, "mm") if np.ptp(excess) > 0.05 else (1000, "µm")
        found["length"] = (
            cycle_chart(f"Length less its mean ({unit_name})")
            .line(degrees, factor * excess)
            .at_least(0.1)
        )
        small += [
            ([wheel.touch(normal)[0] for wheel in wheels], "gr-belt") for normal in drive.normals
        ]
    if idler:
        found["travel"] = (
            cycle_chart("Idler's slide (mm)").line(degrees, idler.slides).at_least(0.1)
        )
    if traced := design.sizing.traced:
        found["given"] = as_used(traced)
    if design.tangents:
        found["tangents"] = _tangents(design.tangents)
    return found | {"thumbnail": thumbnail(*small)}


def _idler(design: BeltDesign) -> Idler | None:
    return design.idler if design.idler and design.idler.holds_the_belt else None


def _hollows(view: View, wheel: Wheel, offset: complex = 0) -> None:
    for first, last in runs_of(bend_radius(wheel.shape, NORMALS) <= 0):
        view.path(
            rim(wheel.shape, NORMALS[max(first - 1, 0) : last + 2]) + offset, "gr-bad", "Not convex"
        )


def _pulleys(design: BeltDesign) -> View:
    curves, outlines = design.pitch_curves, design.outlines
    places = 0, curves[0].real.max() - curves[1].real.min() + 0.15 * np.ptp(curves[1].real)
    view = View(*(curve + place for curve, place in zip(curves, places, strict=True)), tallest=420)
    for name, wheel, outline, curve, place, style in zip(
        NAMES, design.drive.wheels(CYCLE), outlines, curves, places, STYLES, strict=True
    ):
        view.path(outline + place, style, name.capitalize())
        if outline is not curve:
            view.path(curve + place, "gr-guide", "Pitch curve")
        _hollows(view, wheel, place)
        view.dot(complex(place), "gr-axis")
        tightest = NORMALS[bend_radius(wheel.shape, NORMALS).argmin()]
        if np.ptp(bend_radius(wheel.shape, NORMALS)) > 1e-3 and least_radius(wheel.shape) > 0:
            view.dot(complex(rim(wheel.shape, tightest)) + place, "gr-point", "Tightest bend")
    return view


def _tangents(lines: Tangents) -> View:
    normals, arms = lines.normals, lines.arms
    feet = arms * unit(normals)
    view = View(1.35 * feet, tallest=380, margin=0)
    reach = 0.9j * abs(feet).mean() * unit(normals)
    view.element(
        "path",
        "gr-hair",
        d="".join(
            view.path_data(np.array(ends)) for ends in zip(feet - reach, feet + reach, strict=True)
        ),
    )
    view.dot(0j, "gr-axis")
    return view


def _player(design: BeltDesign) -> Player:
    drive, idler, law = design.drive, _idler(design), design.drive.law
    outlines, laid = design.outlines, drive.has_belt
    pulleys = drive.wheels(CYCLE)
    wheels, normals = (idler.wheels, idler.normals) if idler else (pulleys, drive.normals)
    tracks = {name: np.degrees(wheel.angle) for name, wheel in zip(NAMES, pulleys, strict=True)}
    extent = np.concatenate(
        [
            np.add.outer(
                np.ravel(w.centre), abs(rim(w.shape, NORMALS)).max() * np.array([1, -1, 1j, -1j])
            ).ravel()
            for w in wheels
        ]
    )
    views = [View(extent, margin=14, tallest=380)]
    speed = law.speed(CYCLE)
    poles = drive.distance * speed / np.where(speed == 1, np.nan, speed - 1)
    has_pole = bool(
        laid and not np.ptp(np.sign(speed - 1)) and abs(poles).max() < 6 * drive.distance
    )
    if has_pole:
        tracks["pole"] = poles
        if poles.min() < extent.real.min() or poles.max() > extent.real.max():
            views.append(View(extent, poles + 0j, margin=14, tallest=220))
    length = idler.length if idler else drive.mean_length
    for view in views:
        for name, wheel, outline, style in zip(NAMES, pulleys, outlines, STYLES, strict=True):
            with (
                view.group(transform=f"translate({wheel.centre.real:.5f})"),
                view.group(data_angle=name),
            ):
                view.path(outline, style, name.capitalize(), data_pulley=name)
                _hollows(view, wheel)
                view.path([0, 0.6 * rim(wheel.shape, 0.0)], "gr-hair")
                view.dot(0j, "gr-axis")
                if has_pole:
                    turns = CYCLE * (abs(law.ratio.numerator) if name == "driven" else 1)
                    arm = drive.distance / (1 - 1 / law.speed(turns)) - wheel.centre.real
                    view.path(
                        arm * unit(-(law.output(turns) if name == "driven" else turns)),
                        "gr-guide",
                        data_layer="pitch",
                    )
        if idler:
            with view.group(data_x="idler_x", data_y="idler_y"):
                view.path(rim(wheels[1].shape, NORMALS), "gr-third", "Idler")
        if laid:
            teeth = round(design.belt_teeth or 0) if design.grooves else 0
            spacing = length / max(teeth, FEWEST_MARKS)
            view.element("path", "gr-hair", "Spans, extended", data_spans="")
            view.element("path", "gr-belt", "Belt", data_belt="")
            view.element(
                "path",
                "gr-marks",
                data_marks="",
                stroke_width=f"{6 / view.scale:.4g}",
                stroke_dasharray=f"{spacing / 8:.6f} {spacing * 7 / 8:.6f}",
            )
        if has_pole:
            with view.group(data_x="pole"):
                view.dot(0j, "gr-point", "Pole")
    player = Player(
        views, tracks, seconds=8, layers={"pitch": ("Pitch curves", False)} if has_pole else {}
    )
    if laid:
        if idler:
            tracks |= {"idler_x": wheels[1].centre.real, "idler_y": wheels[1].centre.imag}
        tracks |= {f"span{k}": np.degrees(normal) for k, normal in enumerate(normals)}
        passed = arc_length(drive.driver, pulleys[0].facing(drive.normals[UPPER]))
        tracks["belt"] = passed - passed[0]
        mounts: list[dict[str, Any]] = [
            {"angle": "driver"},
            {"x": drive.distance, "angle": "driven"},
        ]
        if idler:
            mounts.insert(1, {"x": "idler_x", "y": "idler_y"})
        rims = [rim(wheel.shape, NORMALS) for wheel in wheels]
        player.extras["wheels"] = [
            mount | {"side": wheel.side, "rim": rounded([points.real, points.imag], 3)}
            for mount, wheel, points in zip(mounts, wheels, rims, strict=True)
        ]
    return player
