"""A belt drive in motion."""

from typing import Any

import numpy as np

from ..geometry.arrays import TURN, Points, runs_of, unit
from ..geometry.distance import simplified
from ..judging import Finding
from ..solvers.belt_drive.design import BeltDesign
from ..solvers.belt_drive.drive import CYCLE, UPPER
from ..solvers.belt_drive.idler import Idler
from ..solvers.belt_drive.wheels import Wheel, arc_length, bend_radius, rim
from ..solvers.law import NAMES
from ..solvers.spot import Spot
from .moving import Player, Switch, mark_spots, rounded
from .view import View

NORMALS = np.linspace(0, TURN, 721)
STYLES = "gr-work", "gr-tool"
MARKS = 48  # along a belt without teeth
MARK = 0.012  # its height, in radii of the driver
TOOTH_SHARE = 0.88  # of its groove, each way: the belt's tooth is drawn, not computed
FARTHEST_POLE = 6  # centre distances
SHOWN_TOLERANCE = 2e-4  # of the driver's radius


def working_idler(design: BeltDesign) -> Idler | None:
    return design.idler if design.idler and design.idler.holds_the_belt else None


def draw_hollows(view: View, wheel: Wheel, offset: complex = 0) -> None:
    for first, last in runs_of(bend_radius(wheel.shape, NORMALS) <= 0):
        hollow = rim(wheel.shape, NORMALS[max(first - 1, 0) : last + 2])
        view.path(hollow + offset, "gr-bad", "Not convex")


def belt_player(design: BeltDesign, spots: dict[str, Spot], findings: list[Finding]) -> Player:
    drive, idler = design.drive, working_idler(design)
    pulleys = drive.wheels(CYCLE)
    wheels = idler.wheels if idler else pulleys
    sides = np.array([1, -1, 1j, -1j])
    swept = [
        np.add.outer(np.ravel(w.centre), abs(rim(w.shape, NORMALS)).max() * sides) for w in wheels
    ]
    view = View.fitted(*swept, margin=20, tolerance=SHOWN_TOLERANCE * design.sizing.radius)
    tracks = {name: np.degrees(wheel.angle) for name, wheel in zip(NAMES, pulleys, strict=True)}
    player, poles = Player(view, tracks, seconds=10), _poles(design)
    for name, wheel, outline, style in zip(NAMES, pulleys, design.outlines, STYLES, strict=True):
        with (
            view.group(transform=f"translate({wheel.centre.real:.5f})"),
            view.group(data_angle=name),
        ):
            view.path(outline, style, name.capitalize(), data_pulley=name)
            draw_hollows(view, wheel)
            view.path([0, 0.6 * rim(wheel.shape, 0.0)], "gr-hair")
            view.dot(0j, "gr-axis")
            if poles is not None:
                view.path(_centrode(design, name), "gr-hair", data_layer="pole")
    if idler:
        tracks |= {"idler_x": wheels[1].centre.real, "idler_y": wheels[1].centre.imag}
        with view.group(data_x="idler_x", data_y="idler_y"):
            view.path(rim(wheels[1].shape, NORMALS), "gr-third", "Idler")
            view.dot(0j, "gr-axis")
    if drive.has_belt:
        _lay_belt(player, design)
    if poles is not None:
        tracks["pole"] = poles
        view.element("path", "gr-hair", data_spans="", data_layer="pole")
        with view.group(data_x="pole", data_layer="pole"):
            view.dot(0j, "gr-point")
        extent = np.r_[np.concatenate([each.ravel() for each in swept]), poles]
        player.switches.append(
            Switch("pole", "Pole and centrodes", frames=extent + 0.04 * (extent - extent.mean()))
        )
    for which, (name, wheel) in enumerate(zip(NAMES, pulleys, strict=True)):
        with (
            view.group(transform=f"translate({wheel.centre.real:.5f})"),
            view.group(data_angle=name),
        ):
            mark_spots(view, spots, findings, which)
    mark_spots(view, spots, findings, None)
    return player


def _poles(design: BeltDesign) -> Any:
    """Over the cycle; None if the pole is too far away to draw."""
    drive = design.drive
    speed = drive.law.speed(CYCLE)
    if not drive.has_belt or np.ptp(np.sign(speed - 1)) or (speed == 1).any():
        return None
    poles = drive.distance * speed / (speed - 1)
    return poles if abs(poles).max() < FARTHEST_POLE * drive.distance else None


def _centrode(design: BeltDesign, name: str) -> Points:
    law, distance = design.drive.law, design.drive.distance
    if name == "driver":
        return distance / (1 - 1 / law.speed(CYCLE)) * unit(-CYCLE)
    turns = CYCLE * abs(law.ratio.numerator)
    return (distance / (1 - 1 / law.speed(turns)) - distance) * unit(-law.output(turns))


def _lay_belt(player: Player, design: BeltDesign) -> None:
    """The script draws it from the wheels' rims and the spans' directions."""
    drive, idler, view = design.drive, working_idler(design), player.view
    pulleys = drive.wheels(CYCLE)
    wheels, normals = (idler.wheels, idler.normals) if idler else (pulleys, drive.normals)
    player.tracks |= {f"span{k}": np.degrees(normal) for k, normal in enumerate(normals)}
    passed = arc_length(drive.driver, pulleys[0].facing(drive.normals[UPPER]))
    player.tracks["belt"] = passed[0] - passed
    mounts: list[dict[str, Any]] = [{"angle": "driver"}, {"x": drive.distance, "angle": "driven"}]
    if idler:
        mounts.insert(1, {"x": "idler_x", "y": "idler_y"})
    rims = [rim(wheel.shape, NORMALS) for wheel in wheels]
    tooth, spacing, thickness = _tooth(design)
    player.extras["belt"] = {
        "wheels": [
            mount | {"side": wheel.side, "rim": rounded([points.real, points.imag], 3)}
            for mount, wheel, points in zip(mounts, wheels, rims, strict=True)
        ],
        "tooth": rounded(np.c_[tooth.real, tooth.imag], 3),
        "spacing": spacing,
    }
    view.element("path", "gr-belt", "Belt", data_belt="")
    if thickness:
        view.element("path", "gr-band", data_belt="", stroke_width=f"{thickness:.3f}")
    view.element("path", "gr-teeth", data_teeth="")


def _tooth(design: BeltDesign) -> tuple[Points, float, float]:
    """Its outline, along the belt and inwards; the spacing; and the band's thickness."""
    belt, size = design.study.belt, MARK * design.sizing.radius
    if not (design.grooves and design.teeth and belt.tooth_pitch):
        mark = size * np.array([-1 - 3j, -1 + 3j, 1 + 3j, 1 - 3j])
        return mark, belt.tooth_pitch or (design.taut_length or 0) / MARKS, 0
    gap, pitch = belt.groove.gap(design.teeth[0]), belt.tooth_pitch
    radius = pitch * design.teeth[0] / TURN
    points = gap.chain.polyline(pitch / 200)
    points = points[abs(points) < gap.outside_radius - gap.depth / 20]
    straight = radius * np.angle(1j / points) + 1j * (gap.outside_radius - abs(points))
    to_land = radius - gap.outside_radius
    tooth = TOOTH_SHARE * simplified(straight, pitch / 60) + 1j * to_land
    return np.r_[tooth[0].real, tooth, tooth[-1].real], pitch, 2 * to_land
