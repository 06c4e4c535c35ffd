"""Figures of a `rack-profile` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import TURN, from_xy, slab, unit
from ...result import Result
from ...solvers.rack_profile import ProfileDetail
from ..drawing import Drawing, thumbnail
from ..hob import hob_figures
from ..moving import Player, rounded
from ..rolling import repeated, rolling_player, row


def figures(result: Result) -> dict[str, Any]:
    detail: ProfileDetail = result._detail
    rack, fitted = from_xy(result.curves["rack"]), detail.fitted
    fit = Drawing(rack, [rack[0].real, rack[-1].real], tallest=400)
    fit.path([rack[0].real, rack[-1].real], "gr-guide", "Rolling line")
    fit.path(rack, "gr-wide", "Exact rack")
    fit.path(fitted.polyline(0.05 / fit.scale), "gr-second", "Lines and arcs")
    for joint in fitted.start[fitted.length > 0][1:]:
        fit.dot(joint, "gr-point", "Joints", size=2.5)

    outcome = Drawing(detail.profile, tallest=400)
    outcome.path(detail.profile, "gr-wide", "As drawn")
    for stretch in detail.lost:
        outcome.path(stretch, "gr-bad", "Not generated")
    outcome.path(detail.cut, "gr-first", "As cut")
    if detail.gap and detail.lost:
        arc = np.linspace(-1, 1, 60) * np.pi / detail.gap.teeth
        outcome.path(0.5j * result.values["form_diameter"] * unit(arc), "gr-guide", "Form diameter")
    small = [(detail.profile, "gr-first"), (rack + 1j * detail.radius, "gr-second")]
    if detail.gap:
        small = [
            (repeated(detail.cut, int(detail.gap.teeth), range(int(detail.gap.teeth))), "gr-work")
        ]
    found = {"fit": fit, "outcome": outcome, "thumbnail": thumbnail(*small)}
    return (
        found
        | ({"rolling": _rolling(detail, rack)} if detail.contacts else {})
        | hob_figures(detail.hob)
    )


def _rolling(detail: ProfileDetail, rack: Any) -> Player:
    radius, pole = detail.radius, 1j * detail.radius
    roll = np.concatenate([contact.roll for contact in detail.contacts])
    action = np.concatenate([contact.action for contact in detail.contacts]) + pole
    first, last = roll.min() - 1e-4, roll.max() + 1e-4
    height = max(np.ptp(rack.imag), 0.1 * np.ptp(rack.real))
    if detail.gap:
        teeth, pitch = int(detail.gap.teeth), np.ptp(rack.real)
        count = int(abs(roll).max() * radius / pitch) + 4
        tool = slab(row(rack, range(-count, count + 1)), rack.imag.max() + 0.4 * height) + pole
        view = Drawing(
            action,
            detail.profile * 1.001,
            [1j * tool.imag.max(), pole - 1.6j * height, pole - pitch, pole + pitch],
            margin=12,
        )
        work, styles = repeated(detail.profile, teeth, range(teeth)), ("gr-work", "gr-tool")
    else:
        tool, work, styles = rack + pole, detail.profile, ("gr-first", "gr-second")
        view = Drawing(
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
    for contact in detail.contacts:
        view.path(contact.action + pole, "gr-third", "Line of action")
    view.element("g", "gr-contact", "Contact", data_contacts=f"{4.5 / view.scale:.4g}")
    player = rolling_player(view, radius, first, last)
    player.extras["contacts"] = [
        rounded([np.degrees(contact.roll), contact.action.real, contact.action.imag + radius], 3)
        for contact in detail.contacts
    ]
    return player
