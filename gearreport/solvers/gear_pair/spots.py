"""Where each check of a gear pair is tightest, under the check's name."""

import numpy as np

from ...geometry.arrays import Floats
from ..law import NAMES
from ..spot import Spot
from .action import contact_paths
from .design import GearDesign


def spots_of(design: GearDesign) -> dict[str, Spot]:
    meshing, overlap = design.meshing, design.meshing.overlap
    gaps = np.maximum(meshing.driving_gaps, meshing.coasting_gaps)
    steepest = abs(design.pressure_angles).max(axis=0).argmax()
    spots = {
        "contact_ratio": _shortest_handover(design),
        "contact_gap": _at_the_pole(design, meshing.inputs[gaps.argmax()]),
        "greatest_pressure_angle": _at_the_pole(design, design.inputs[steepest]),
        "root_clearance": _least_tooth(design, design.root_clearances),
        "tip_thickness": _least_tooth(design, [gear.tip_thickness for gear in design.gears]),
        "hub_radius": _nearest_root(design),
        "dedendum_shortfall": _nearest_root(design),
    }
    if overlap.depth > 0:
        spots["interference"] = Spot(overlap.point, overlap.gear, overlap.input)
    if design.is_open:
        (first, last), asked = design.usable_span, design.rolling.inputs
        spots["usable_span"] = _at_the_pole(design, first if first > asked[0] + 1e-9 else last)
    if loading := design.loading:
        for which, name in enumerate(NAMES):
            tooth = loading.root_stresses[which].argmax()
            passing = design.rolling.input_at(design.layout.cuttings[which].tooth_middles[tooth])
            root = complex(loading.sections[which].middles[tooth])
            spots[f"{name}_root_stress"] = Spot(root, which, float(passing))
        spots["contact_stress"] = _at_the_pole(design, loading.hardest_input)
    if gouged := _deepest_gouge(design):
        spots["cutter_gouge"] = gouged
    return spots


def _on_driver(point: complex, input_angle: float) -> Spot:
    return Spot(complex(point * np.exp(-1j * input_angle)), 0, float(input_angle))


def _at_the_pole(design: GearDesign, input_angle: float) -> Spot:
    return _on_driver(complex(design.rolling.pole(input_angle)), input_angle)


def _shortest_handover(design: GearDesign) -> Spot:
    """Where that tooth leaves contact."""
    action = min(design.driving, design.coasting, key=lambda action: action.least_ratio)
    taken, left = action.handovers
    tooth = (left - taken).argmin()
    last = action.arcs[tooth].argmax()
    inputs, points = contact_paths(design.rolling, action)
    return _on_driver(points[tooth, last], inputs[tooth, last])


def _least_tooth(design: GearDesign, values: list[Floats]) -> Spot:
    """The tip of the tooth with the least value, as it passes the pole."""
    which = int(np.argmin([each.min() for each in values]))
    tooth, cutting = values[which].argmin(), design.layout.cuttings[which]
    tops = cutting.flank_tops(design.gears[which])
    tip = cutting.for_teeth(tops)[tooth].mean()
    passing = design.rolling.input_at(cutting.tooth_middles[tooth])
    return Spot(complex(tip), which, float(passing))


def _nearest_root(design: GearDesign) -> Spot:
    spots = [
        Spot(complex(gear.outline[abs(gear.outline).argmin()]), which)
        for which, gear in enumerate(design.gears)
        if not design.rolling.rings[which]
    ]
    return min(spots, key=lambda spot: abs(spot.point))


def _deepest_gouge(design: GearDesign) -> Spot | None:
    found = []
    for which, cutter in enumerate(design.layout.cutters):
        if cutter:
            gouges = design.gouges(which, cutter)
            tops = design.layout.cuttings[which].flank_tops(design.gears[which])
            found.append((gouges.max(), Spot(complex(tops.flat[gouges.argmax()]), which)))
    return max(found, key=lambda pair: pair[0])[1] if found else None
