"""Figures of a `palloid-hob` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import unit
from ...solvers.palloid_hob.crown import CONCAVE, CONVEX
from ...solvers.palloid_hob.design import PalloidDesign
from ...solvers.palloid_hob.thread import THINNEST
from ..charts import Chart, titled
from ..moving import Solid
from ..view import View, thumbnail


def figures(design: PalloidDesign) -> dict[str, Any]:
    thread, stations = design.thread, design.stations
    upper = design.axial_section
    lower = thread.axial(thread.profile(np.arange(max(int(thread.turns), 1)) + 0.5)).conj()
    body = np.r_[upper, upper[-1].real, upper[0].real, upper[0]]
    section = View(body, tallest=440)
    section.path(body, "gr-tool", "Hob")
    cone = thread.start + thread.pitch * np.array([-0.6, thread.turns + 0.6])
    section.path(thread.axial(cone + 0j), "gr-guide", "Pitch cone and axis")
    section.path([upper[0].real - thread.pitch, upper[-1].real + thread.pitch], "gr-guide")
    for name, turn in zip(design.station_names, stations + THINNEST, strict=True):
        if 0 <= turn <= thread.turns:
            place = complex(thread.axial(thread.start + turn * thread.pitch))
            outward = 1j * unit(thread.cone_angle)
            section.dot(place, "gr-point", "Stations")
            section.text(place + thread.addendum * outward, name, 14 * outward)
    found: dict[str, Any] = {
        "section": section,
        "thumbnail": thumbnail(
            (np.r_[upper, upper[-1].real + 1j * lower[-1].imag, lower[::-1], upper[0]], "gr-tool")
        ),
    }
    if design.wanted_offsets.any():
        chart = Chart("From the thinnest point (pitches)", titled("thickness"), height=320)
        for name, variant in design.threads.items():
            chart.line(
                design.turns - THINNEST,
                variant.thickness(design.turns),
                "through the stations" if name == "points" else name,
            )
        wanted = thread.pitch / 2 + 2 * design.wanted_offsets * np.tan(thread.pressure_angle)
        found["thickness"] = chart.points(stations, wanted, "stations", "@text")
    if design.is_solid:
        mesh, moved = thread.mesh(120)
        found["hob"] = Solid(
            mesh, section, 1000 * moved if moved.any() else None, "From the unmodified hob (µm)"
        )
        found["stl"] = thread.mesh(360)[0]
    if trace := design.trace:
        teeth = round(2 * np.pi * trace.base_radius / thread.pitch)
        tooth = np.r_[trace.flanks[0], trace.flanks[1, ::-1], trace.flanks[0, 0]]
        row = [tooth * unit(2 * np.pi * k / teeth) for k in range(-2, 3)]
        view = View(*row, tallest=380)
        for radius in trace.radii[[0, -1]]:
            view.path(radius * unit(np.linspace(0, np.pi, 361)), "gr-guide", "Toe and heel")
        for outline in row:
            view.path(outline, "gr-work", "Teeth, in the pitch plane")
        crowning = Chart(titled("cone_distance"), "Taken from the flank (µm)")
        crowning.line(trace.radii, 1000 * trace.departures[CONVEX], "Convex flank").line(
            trace.radii, 1000 * trace.departures[CONCAVE], "Concave flank"
        )
        found |= {"trace": view, "crowning": crowning.at_least(1)}
    return found
