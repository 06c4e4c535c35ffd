"""Figures of a `rack-profile` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import TURN, slab, unit
from ...solvers.rack_profile.design import ProfileDesign
from ..hob import hob_figures
from ..moving import Player, rounded
from ..rolling import repeated, rolling_player, row
from ..view import View, thumbnail


def figures(design: ProfileDesign) -> dict[str, Any]:
    rack, fitted = design.rack_edge, design.fitted
    fit = View(rack, [rack[0].real, rack[-1].real], tallest=400)
    fit.path([rack[0].real, rack[-1].real], "gr-guide", "Rolling line")
    fit.path(rack, "gr-wide", "Exact rack")
    fit.path(fitted.polyline(0.05 / fit.scale), "gr-second", "Lines and arcs")
    for joint in fitted.start[fitted.length > 0][1:]:
        fit.dot(joint, "gr-point", "Joints", size=2.5)

    outcome = View(design.drawn, tallest=400)
    outcome.path(design.drawn, "gr-wide", "As drawn")
    for stretch in design.lost:
        outcome.path(stretch.points, "gr-bad", "Not generated")
    outcome.path(design.cut, "gr-first", "As cut")
    if design.gap and design.lost:
        arc = np.linspace(-1, 1, 60) * np.pi / design.gap.teeth
        outcome.path(0.5j * design.form_diameter * unit(arc), "gr-guide", "Form diameter")
    small = [(design.drawn, "gr-first"), (rack + 1j * design.radius, "gr-second")]
    if design.gap:
        small = [
            (repeated(design.cut, int(design.gap.teeth), range(int(design.gap.teeth))), "gr-work")
        ]
    found = {"fit": fit, "outcome": outcome, "thumbnail": thumbnail(*small)}
    return (
        found
        | ({"rolling": _rolling(design, rack)} if design.contacts else {})
        | hob_figures(design.hob)
    )


def _rolling(design: ProfileDesign, rack: Any) -> Player:
    radius, pole = design.radius, 1j * design.radius
    roll = np.concatenate([contact.roll for contact in design.contacts])
    action = np.concatenate([contact.action for contact in design.contacts]) + pole
    first, last = roll.min() - 1e-4, roll.max() + 1e-4
    height = max(np.ptp(rack.imag), 0.1 * np.ptp(rack.real))
    if design.gap:
        teeth, pitch = int(design.gap.teeth), np.ptp(rack.real)
        count = int(abs(roll).max() * radius / pitch) + 4
        tool = slab(row(rack, range(-count, count + 1)), rack.imag.max() + 0.4 * height) + pole
        view = View(
            action,
            design.drawn * 1.001,
            [1j * tool.imag.max(), pole - 1.6j * height, pole - pitch, pole + pitch],
            margin=12,
        )
        work, styles = repeated(design.drawn, teeth, range(teeth)), ("gr-work", "gr-tool")
    else:
        tool, work, styles = rack + pole, design.drawn, ("gr-first", "gr-second")
        view = View(
            action,
            *(work * unit(t) for t in (first, last)),
            *(tool - radius * t for t in (first, last)),
        )
    view.path(radius * unit(np.linspace(0, TURN, 721)), "gr-guide", "Rolling circle and line")
    view.path([pole - 4 * radius, pole + 4 * radius], "gr-guide")
    with view.group(data_angle="work"):
        view.path(work, styles[0], "Work")
    with view.group(data_x="rack"):
        view.path(tool, styles[1], "Rack")
    for contact in design.contacts:
        view.path(contact.action + pole, "gr-third", "Line of action")
    view.element("g", "gr-contact", "Contact", data_contacts=f"{4.5 / view.scale:.4g}")
    player = rolling_player(view, radius, first, last)
    player.extras["contacts"] = [
        rounded([np.degrees(contact.roll), contact.action.real, contact.action.imag + radius], 3)
        for contact in design.contacts
    ]
    return player
