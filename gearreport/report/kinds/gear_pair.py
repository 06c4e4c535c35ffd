"""Figures of a `gear-pair` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import TURN, unit
from ...solvers.gear_pair.action import contact_paths
from ...solvers.gear_pair.design import GearDesign
from ...solvers.law import NAMES
from ..charts import cycle_chart, speed_chart
from ..inputs import as_used
from ..moving import Player, rounded
from ..view import View, thumbnail


def figures(design: GearDesign) -> dict[str, Any]:
    rolling, module = design.rolling, design.layout.module
    t = design.inputs[:: len(design.inputs) // 360]
    degrees = np.degrees(t)
    contact = cycle_chart("Contact ratio of each tooth")
    order = np.argsort(design.tooth_inputs % TURN)
    for action, name in zip(
        (design.driving, design.coasting), ("Driving", "Coasting"), strict=True
    ):
        contact.line(
            np.degrees(design.tooth_inputs % TURN)[order],
            action.ratios[order],
            name,
            markers=len(order) < 60,
        )
    pressure = cycle_chart("Pressure angle (°)")
    for angles, name in zip(
        design.pressure_angles[:, :: len(design.inputs) // 360],
        ("Driving", "Coasting"),
        strict=True,
    ):
        pressure.line(degrees, angles, name)
    bodies = []
    for gear, is_ring in zip(design.gears, rolling.rings, strict=True):
        outline = gear.outline
        rim = (abs(outline).max() + 2 * module) * unit(np.linspace(0, TURN, 241))
        bodies.append([outline, rim] if is_ring else [outline])
    styles = ("gr-first", "gr-second") if design.is_internal else ("gr-work", "gr-tool")
    placed = [
        (loop + axis, style)
        for loops, axis, style in zip(bodies, (0, rolling.distance), styles, strict=True)
        for loop in loops
    ]
    given = {"given": as_used(design.layout.traced)} if design.layout.traced else {}
    return given | {
        "player": _player(design, bodies),
        "ratio": speed_chart(degrees, rolling.law.speed(t)),
        "contact": contact.limits(1, None),
        "pressure": pressure.at_least(2),
        "thumbnail": thumbnail(*placed),
    }


def _player(design: GearDesign, bodies: list[list[Any]]) -> Player:
    rolling, module = design.rolling, design.layout.module
    t, axes = np.linspace(0, TURN, 1441), (0, rolling.distance)
    swept = [
        axis + abs(loops[-1]).max() * np.array([1, -1, 1j, -1j])
        for axis, loops in zip(axes, bodies, strict=True)
    ]
    whole = View(*swept, margin=6, tallest=420)
    close = View(module * np.array([-3.6 - 5.5j, 3.6 + 5.5j]), margin=0, tallest=420, width=280)
    # Sent once, finely enough for the close-up, unless there are too many teeth for a page.
    cuttings = design.layout.cuttings
    detailed = (
        close if sum(cutting.teeth for cutting in cuttings) <= 400 else View([0, 100 * module])
    )
    with whole.group("defs"):
        for name, loops, cutting in zip(NAMES, bodies, cuttings, strict=True):
            whole.element(
                "path",
                "",
                id=f"gr-{name}",
                fill_rule="evenodd",
                d="".join(detailed.path_data(loop) + "Z" for loop in loops),
            )
            whole.element(
                "path",
                "",
                id=f"gr-{name}-pitch",
                d=detailed.path_data(cutting.pitch_curve(design.layout.tolerance)),
            )
    for view, follow in ((whole, {}), (close, {"data_x": "follow"})):
        with view.group(**follow):
            for name, axis, style in zip(NAMES, axes, ("gr-work", "gr-tool"), strict=True):
                with view.group(transform=f"translate({axis:.5f})"), view.group(data_angle=name):
                    view.element("use", style, name.capitalize(), href=f"#gr-{name}")
                    view.element(
                        "use",
                        "gr-guide",
                        "Pitch curves",
                        href=f"#gr-{name}-pitch",
                        data_layer="pitch",
                    )
                    view.dot(0j, "gr-axis")
            with view.group(data_x="pole"):
                view.dot(0j, "gr-point", "Pole")
            view.element(
                "g",
                "gr-contact",
                "Contact on the driving flanks",
                data_contacts=f"{3.5 / view.scale:.4g}",
            )
    inputs, points = contact_paths(rolling, design.driving)
    step = 3 if len(inputs) > 150 else 1
    tracks = {
        "driver": np.degrees(t),
        "driven": np.degrees(rolling.law.output(t)),
        "pole": rolling.pole(t),
        "follow": -rolling.pole(t),
    }
    contacts = [
        rounded([np.degrees(when), place.real, place.imag], 3)
        for when, place in zip(inputs[:, ::step], points[:, ::step], strict=True)
    ]
    seconds = float(np.clip(0.8 * design.study.teeth, 10, 60))
    return Player(
        [whole, close],
        tracks,
        seconds=seconds,
        layers={"pitch": ("Pitch curves", True)},
        extras={"contacts": contacts},
    )
