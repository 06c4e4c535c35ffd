"""Where each check of a belt drive is tightest, under the check's name."""

import numpy as np

from ...geometry.arrays import TURN
from ..spot import Spot
from .design import BeltDesign
from .drive import LOWER, UPPER
from .wheels import bend_radius, rim

NORMALS = np.linspace(0, TURN, 1440, endpoint=False)
FAR_SIDES = np.pi, 0.0  # the normals that point away from the other pulley


def spots_of(design: BeltDesign) -> dict[str, Spot]:
    drive, idler = design.drive, design.idler
    bends = [_tightest_bend(design, which) for which in (0, 1)]
    tighter = bends[int(np.argmin(drive.least_radii))]
    hubs = [Spot(complex(o[abs(o).argmin()]), which) for which, o in enumerate(design.outlines)]
    nearest = design.drive.cycle[drive.clearances.argmin()]
    spots = {
        "driver_least_radius": bends[0],
        "driven_least_radius": bends[1],
        "bend_radius": tighter,
        "grooves_fit": tighter,
        "hub_radius": min(hubs, key=lambda spot: abs(spot.point)),
        "pulley_clearance": Spot(complex(rim(drive.driver, -nearest)), 0, nearest),
    }
    if not drive.has_belt:
        return spots
    which, k = np.unravel_index(design.arcs_of_contact.argmin(), (2, len(design.drive.cycle)))
    spots |= {
        "speed_error_percent": _on_span(design, UPPER, int(drive.speed_errors.argmax())),
        "length_variation_percent": _on_span(design, LOWER, int(drive.lengths.argmin())),
        "teeth_in_mesh": Spot(
            _far_side(design, int(which), design.drive.cycle[k]), None, design.drive.cycle[k]
        ),
    }
    if idler and idler.holds_the_belt:
        centres = idler.wheels[1].centre
        moments = {
            "idler_travel": idler.slides.argmax(),
            "idler_clearance": idler.clearances.argmin(),
        }
        spots |= {
            name: Spot(complex(centres[k]), None, design.drive.cycle[k])
            for name, k in moments.items()
        }
        if design.bend_radius < min(drive.least_radii):
            spots["bend_radius"] = spots["idler_travel"]
    return spots


def _far_side(design: BeltDesign, which: int, input_angle: float) -> complex:
    wheel = design.drive.wheels(np.array(input_angle))[which]
    return complex(wheel.touch(FAR_SIDES[which] + (np.pi if wheel.side < 0 else 0)))


def _tightest_bend(design: BeltDesign, which: int) -> Spot:
    """At the moment when it is nearest to the middle of the belt's wrap."""
    wheel = design.drive.placed[which]
    radii = bend_radius(wheel.shape, NORMALS)
    lobes = NORMALS[radii <= radii.min() + 1e-9 * abs(radii).max()]
    facing = np.cos(lobes[:, None] + wheel.angle - FAR_SIDES[which])
    lobe, k = np.unravel_index(facing.argmax(), facing.shape)
    return Spot(complex(rim(wheel.shape, lobes[lobe])), which, float(design.drive.cycle[k]))


def _on_span(design: BeltDesign, span: int, k: int) -> Spot:
    ends = [
        wheel.touch(design.drive.normals[span][k])
        for wheel in design.drive.wheels(design.drive.cycle[k])
    ]
    return Spot(complex(np.mean(ends)), None, design.drive.cycle[k])
