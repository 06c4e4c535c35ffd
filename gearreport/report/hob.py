"""The figures and files of a cylindrical hob."""

from typing import Any

import numpy as np

from ..geometry.arrays import slab
from ..solvers.hobbing.hob import Hob
from .charts import Chart
from .drawing import Drawing
from .moving import Solid
from .rolling import row

MOST_FACES = 70_000  # about 0.85 MB in the page
STL_TOLERANCE = 0.004  # mm, of the cutting edges, at a pitch of 5 mm or less


def hob_figures(hob: Hob | None) -> dict[str, Any]:
    if hob is None:
        return {}
    worm = hob.worm
    length = hob.length
    while len((mesh := hob.mesh(worm.pitch / 150, length)).faces) > MOST_FACES:
        length *= 0.7
    rack = worm.rack.polyline(worm.pitch / 5000)
    sections = Drawing(hob.axial, rack, tallest=340)
    sections.path([hob.axial[0].real, hob.axial[-1].real], "gr-guide", "Rolling cylinder")
    sections.path(rack, "gr-wide", "Rack")
    sections.path(hob.axial, "gr-first", "Axial section")
    sections.path(hob.normal, "gr-second gr-dashed", "Normal section")
    edge = row(hob.axial, range(-1, 2)).conj() + 1j * worm.radius
    still = Drawing(edge, [1j * hob.floor_radius], tallest=260)
    still.path(slab(edge, hob.floor_radius), "gr-tool", "Axial section through a cutting face")
    errors = Chart("Along the axis, from the tooth's middle (mm)", "Steel added by the copy (µm)")
    errors.line(hob.axial.real, 1000 * hob.errors[0], "As the axial section")
    errors.line(hob.axial.real, 1000 * hob.errors[1], "As the normal section")
    return {
        "hob": Solid(mesh, still),
        "hob_shortened": length < hob.length,
        "hob_sections": sections,
        "hob_errors": errors.at_least(0.02),
        "stl": hob.mesh(STL_TOLERANCE * float(np.maximum(1, worm.pitch / 5))),
    }
