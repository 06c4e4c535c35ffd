"""The figures and files of a cylindrical hob."""

from typing import Any

import numpy as np

from ..geometry.arrays import slab
from ..solvers.hobbing.hob import HobAtWork
from .charts import Chart
from .moving import Solid
from .rolling import row
from .view import View

MOST_FACES = 70_000  # about 0.85 MB in the page
SHORTENING = 0.7  # of a hob with more faces than that, until it fits
STL_TOLERANCE = 0.004  # mm, of the cutting edges, at a pitch of 5 mm or less


def hob_figures(at_work: HobAtWork | None) -> dict[str, Any]:
    if at_work is None or not at_work.hob.is_solid:
        return {}
    hob = at_work.hob
    worm = hob.worm
    length = hob.length
    while len((mesh := hob.mesh(worm.pitch / 150, length)).faces) > MOST_FACES:
        length *= SHORTENING
    rack = worm.rack.profile.polyline(worm.pitch / 5000)
    sections = View(hob.axial_section, rack, tallest=340)
    sections.path(
        [hob.axial_section[0].real, hob.axial_section[-1].real], "gr-guide", "Rolling cylinder"
    )
    sections.path(rack, "gr-wide", "Rack")
    sections.path(hob.axial_section, "gr-first", "Axial section")
    sections.path(hob.normal_section, "gr-second gr-dashed", "Normal section")
    edge = row(hob.axial_section, range(-1, 2)).conj() + 1j * worm.radius
    still = View(edge, [1j * hob.gash_radius], tallest=260)
    still.path(slab(edge, hob.gash_radius), "gr-tool", "Axial section through a cutting face")
    errors = Chart("Along the axis, from the tooth's middle (mm)", "Steel added by the copy (µm)")
    errors.line(hob.axial_section.real, 1000 * hob.copy_errors[0], "As the axial section")
    errors.line(hob.axial_section.real, 1000 * hob.copy_errors[1], "As the normal section")
    return {
        "hob": Solid(mesh, still),
        "hob_shortened": length < hob.length,
        "hob_sections": sections,
        "hob_errors": errors.at_least(0.02),
        "stl": hob.mesh(STL_TOLERANCE * float(np.maximum(1, worm.pitch / 5))),
    }
