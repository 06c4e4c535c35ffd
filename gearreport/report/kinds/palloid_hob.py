"""Figures of a `palloid-hob` report."""

from typing import Any

import numpy as np

from ...geometry.arrays import from_xy, unit
from ...result import Result
from ...solvers.palloid_hob import PalloidDetail
from ...solvers.palloid_hob.thread import THINNEST
from ..charts import Chart, titled
from ..drawing import Drawing, thumbnail
from ..moving import Solid


def figures(result: Result) -> dict[str, Any]:
    detail: PalloidDetail = result._detail
    thread, stations = detail.thread, result.tables["stations"]
    upper = from_xy(result.curves["axial_section"])
    lower = thread.axial(thread.profile(np.arange(max(int(thread.turns), 1)) + 0.5)).conj()
    body = np.r_[upper, upper[-1].real, upper[0].real, upper[0]]
    section = Drawing(body, tallest=440)
    section.path(body, "gr-tool", "Hob")
    cone = thread.start + thread.pitch * np.array([-0.6, thread.turns + 0.6])
    section.path(thread.axial(cone + 0j), "gr-guide", "Pitch cone and axis")
    section.path([upper[0].real - thread.pitch, upper[-1].real + thread.pitch], "gr-guide")
    for station in (
        station for station in stations if 0 <= station["position"] + THINNEST <= thread.turns
    ):
        place = complex(
            thread.axial(
                np.array(thread.start + (station["position"] + THINNEST) * thread.pitch + 0j)
            )
        )
        section.dot(place, "gr-point", "Stations")
        section.text(
            place + 1j * thread.addendum * unit(thread.cone_angle),
            station["station"],
            14j * unit(thread.cone_angle),
        )
    found: dict[str, Any] = {
        "section": section,
        "thumbnail": thumbnail(
            (np.r_[upper, upper[-1].real + 1j * lower[-1].imag, lower[::-1], upper[0]], "gr-tool")
        ),
    }
    modified = any(station["wanted_offset"] for station in stations)
    if modified:
        chart = Chart("From the thinnest point (pitches)", titled("thickness"), height=320)
        for name, thickness in detail.thickness.items():
            chart.line(
                detail.turns - THINNEST,
                thickness,
                "through the stations" if name == "points" else name,
            )
        wanted = [
            thread.pitch / 2 + 2 * station["wanted_offset"] * np.tan(thread.pressure_angle)
            for station in stations
        ]
        found["thickness"] = chart.points(
            [station["position"] for station in stations], wanted, "stations", "@text"
        )
    if detail.is_solid:
        mesh, moved = thread.mesh(120)
        found["hob"] = Solid(
            mesh, section, 1000 * moved if moved.any() else None, "From the unmodified hob (µm)"
        )
        found["stl"] = thread.mesh(360)[0]
    if trace := detail.trace:
        teeth = round(2 * np.pi * trace.base_radius / thread.pitch)
        tooth = np.r_[trace.flanks[0], trace.flanks[1, ::-1], trace.flanks[0, 0]]
        row = [tooth * unit(2 * np.pi * k / teeth) for k in range(-2, 3)]
        view = Drawing(*row, tallest=380)
        for radius in trace.radii[[0, -1]]:
            view.path(radius * unit(np.linspace(0, np.pi, 361)), "gr-guide", "Toe and heel")
        for outline in row:
            view.path(outline, "gr-work", "Teeth, in the pitch plane")
        crowning = Chart(titled("cone_distance"), "Taken from the flank (µm)")
        crowning.line(trace.radii, 1000 * trace.departures[1], "Convex flank").line(
            trace.radii, 1000 * trace.departures[0], "Concave flank"
        )
        found |= {"trace": view, "crowning": crowning.at_least(1)}
    return found
