"""Figures of a `gear-pair` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import TURN, from_xy, unit
from ...result import Result
from ...solvers.gear_pair import GearDetail
from ...solvers.law import NAMES
from ..charts import cycle_chart, speed_chart
from ..drawing import Drawing, thumbnail
from ..moving import Player, rounded


def figures(result: Result) -> dict[str, Any]:
    detail: GearDetail = result._detail
    rolling, module = detail.rolling, result.values["module"]
    t = detail.inputs[:: len(detail.inputs) // 360]
    degrees = np.degrees(t)
    contact = cycle_chart("Contact ratio of each tooth")
    order = np.argsort(detail.tooth_inputs % TURN)
    for action, name in zip(detail.actions, ("Driving", "Coasting"), strict=True):
        contact.line(
            np.degrees(detail.tooth_inputs % TURN)[order],
            action.ratios[order],
            name,
            markers=len(order) < 60,
        )
    pressure = cycle_chart("Pressure angle (°)")
    for angles, name in zip(
        detail.pressure_angles[:, :: len(detail.inputs) // 360],
        ("Driving", "Coasting"),
        strict=True,
    ):
        pressure.line(degrees, angles, name)
    bodies = []
    for name, centrode in zip(NAMES, (rolling.driver, rolling.driven), strict=True):
        outline = from_xy(result.curves[name])
        rim = (abs(outline).max() + 2 * module) * unit(np.linspace(0, TURN, 241))
        bodies.append([outline, rim] if centrode.is_ring else [outline])
    has_ring = rolling.driver.is_ring or rolling.driven.is_ring
    styles = ("gr-first", "gr-second") if has_ring else ("gr-work", "gr-tool")
    placed = [
        (loop + axis, style)
        for loops, axis, style in zip(bodies, (0, rolling.distance), styles, strict=True)
        for loop in loops
    ]
    return {
        "player": _player(result, bodies),
        "ratio": speed_chart(degrees, rolling.law.speed(t)),
        "contact": contact.limits(1, None),
        "pressure": pressure.at_least(2),
        "thumbnail": thumbnail(*placed),
    }


def _player(result: Result, bodies: list[list[Any]]) -> Player:
    detail: GearDetail = result._detail
    rolling, module = detail.rolling, result.values["module"]
    t, axes = np.linspace(0, TURN, 1441), (0, rolling.distance)
    swept = [
        axis + abs(loops[-1]).max() * np.array([1, -1, 1j, -1j])
        for axis, loops in zip(axes, bodies, strict=True)
    ]
    whole = Drawing(*swept, margin=6, tallest=420)
    close = Drawing(module * np.array([-3.6 - 5.5j, 3.6 + 5.5j]), margin=0, tallest=420, width=280)
    # Sent once, finely enough for the close-up, unless there are too many teeth for a page.
    detailed = close if len(result.tables["teeth"]) <= 400 else Drawing([0, 100 * module])
    with whole.group("defs"):
        for name, loops in zip(NAMES, bodies, strict=True):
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
                d=detailed.path_data(from_xy(result.curves[f"{name}_pitch_curve"])),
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
    inputs, points = detail.contact_paths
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
    seconds = float(np.clip(0.8 * result.values["driver_teeth"], 10, 60))
    return Player(
        [whole, close],
        tracks,
        seconds=seconds,
        layers={"pitch": ("Pitch curves", True)},
        extras={"contacts": contacts},
    )
