"""Figures of a `palloid-hob` report."""

import numpy as np

from ...geometry.arrays import unit
from ...solvers.palloid_hob.crown import CONCAVE, CONVEX, Trace, crown_solid
from ...solvers.palloid_hob.design import PalloidDesign
from ...solvers.palloid_hob.thread import SURFACES, THINNEST, Thread
from ...solvers.solution import Solution
from ..charts import Chart, titled
from ..downloads import Download, stl
from ..exhibit import Exhibit, KeyFigure, key_figure
from ..solids import BRIGHT_STEEL, DARK_STEEL, EDGE, STEEL, WORK, Body3D, Solid
from ..view import Sketch, View


def sketch(design: PalloidDesign) -> Sketch:
    thread, upper = design.thread, design.axial_section
    lower = thread.axial(thread.profile(np.arange(max(int(thread.turns), 1)) + 0.5)).conj()
    return [(np.r_[upper, upper[-1].real + 1j * lower[-1].imag, lower[::-1], upper[0]], "gr-tool")]


def key_figures(design: PalloidDesign) -> list[KeyFigure]:
    section = design.axial_section
    figures = [
        KeyFigure("Hob", f"Ø{2 * section.imag.max():.1f} × {np.ptp(section.real):.0f}\u00a0mm"),
        key_figure("normal_pitch", design.thread.pitch),
        key_figure("least_tip_width", design.least_tip_width),
    ]
    if design.trace:
        toe, heel = design.trace.crowning
        figures += [
            key_figure("crowning_toe", 1000 * toe),
            key_figure("crowning_heel", 1000 * heel),
        ]
    return figures


def exhibit(solution: Solution[PalloidDesign]) -> Exhibit:
    design = solution.design
    assert design
    found = Exhibit({"section": _section(design)})
    found.evidence = {finding.rule.name: "section" for finding in solution.findings}
    if design.wanted_offsets.any():
        found.figures["thickness"] = _thickness(design)
        found.evidence |= dict.fromkeys(("largest_miss", "hollow"), "thread-thickness")
    if design.is_solid:
        found.figures["hob"] = _solid(design)
        found.downloads = [Download("Closed meshes", "hob.stl", stl(design.thread.mesh(360)[0]))]
    if trace := design.trace:
        crowning = Chart(titled("cone_distance"), "Taken from the flank (µm)", height=340)
        crowning.line(trace.radii, 1000 * trace.departures[CONVEX], "Convex flank")
        crowning.line(trace.radii, 1000 * trace.departures[CONCAVE], "Concave flank")
        found.figures |= {"trace": _teeth(design.thread, trace), "crowning": crowning.at_least(1)}
        found.evidence |= dict.fromkeys(("crowning_toe", "crowning_heel", "hollow"), "crowning")
    return found


def _solid(design: PalloidDesign) -> Solid:
    thread = design.thread
    mesh, moved = thread.mesh(180)
    colours = dict(zip(SURFACES, (EDGE, BRIGHT_STEEL, STEEL, DARK_STEEL), strict=True))
    generator = np.array([np.cos(thread.cone_angle), np.sin(thread.cone_angle), 0])
    up, across = np.array([generator[1], -generator[0], 0]), np.array([0, 0, 1])
    views = {
        "Oblique": (0.3 * up - 0.65 * generator + 0.7 * across, up),
        "Side": (across, up),
        "End": (-generator, up),
        "Top": (up, -across),
    }
    work = None
    if trace := design.trace:
        work = Body3D(crown_solid(thread, trace), {"Crown gear": WORK}), trace.setting
    shade = 1000 * moved if np.ptp(moved) else None
    hob = Body3D(mesh, colours, thread.surfaces_of(mesh))
    return Solid(hob, views, work, shade, "Distance from the unmodified hob (µm)")


def _section(design: PalloidDesign) -> View:
    thread, stations, upper = design.thread, design.stations, design.axial_section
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
    return section


def _thickness(design: PalloidDesign) -> Chart:
    thread = design.thread
    chart = Chart("From the thinnest point (pitches)", titled("thickness"), height=400)
    for name, variant in design.threads.items():
        label = "through the stations" if name == "points" else name
        chart.line(design.turns - THINNEST, variant.thickness(design.turns), label)
    wanted = thread.pitch / 2 + 2 * design.wanted_offsets * np.tan(thread.pressure_angle)
    return chart.points(design.stations, wanted, "stations", "@text")


def _teeth(thread: Thread, trace: Trace) -> View:
    teeth = round(2 * np.pi * trace.base_radius / thread.pitch)
    tooth = np.r_[trace.flanks[0], trace.flanks[1, ::-1], trace.flanks[0, 0]]
    row = [tooth * unit(2 * np.pi * k / teeth) for k in range(-2, 3)]
    view = View(*row, tallest=380)
    for radius in trace.radii[[0, -1]]:
        view.path(radius * unit(np.linspace(0, np.pi, 361)), "gr-guide", "Toe and heel")
    for outline in row:
        view.path(outline, "gr-work", "Teeth, in the pitch plane")
    return view
