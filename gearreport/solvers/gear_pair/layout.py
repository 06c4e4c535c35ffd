"""From a study's keys to the pitch curves, the tooth counts and the tools."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import GeometryError
from ...result import Check, Result
from ...studies.gear_pair import GearPair
from ...studies.shapes import segment_chain
from ..law import Law, law_of
from .centrodes import Centrode, Rolling, law_of_shape, rolling, unit_perimeter
from .cutters import StraightRack, own_tools
from .teeth import Cutting

MOST_DRIVEN_TEETH = 2000
CUTTER_SHARE = 0.85  # of the tightest hollow's radius


@dataclass(frozen=True)
class Layout:
    rolling: Rolling
    module: float
    tolerance: float
    cuttings: tuple[Cutting, Cutting]
    cutter_teeth: list[int | None]

    def shifted(self, pitches: float) -> "Layout":
        """With all teeth further along the pitch curves."""
        driver, driven = (replace(c, phase=c.phase + pitches * c.pitch) for c in self.cuttings)
        return replace(self, cuttings=(driver, driven))


def lay_out(study: GearPair, result: Result) -> Layout:
    own_size = error = None
    if study.transmission:
        law = law_of(study.transmission)
    else:
        assert study.pitch_curve
        law, own_size, error = law_of_shape(study.pitch_curve)
    counts = study.teeth, _driven_teeth(study, law)
    per_module = np.pi * study.teeth / unit_perimeter(law)
    distance = study.module * per_module if study.module else study.centre_distance or own_size
    assert distance
    module = study.module or distance / per_module
    result.values |= {
        "centre_distance": distance,
        "module": module,
        "driver_teeth": counts[0],
        "driven_teeth": counts[1],
    }
    law.describe(result)
    if error is not None and own_size:
        scale = distance / own_size
        result.values["pitch_curve_fit_error"] = error * scale
        advice = "Raise `harmonics`, or look for a wrong row in the table."
        result.checks.append(
            Check("pitch_curve_fit_error", error * scale, max=0.1 * module, advice=advice)
        )
        result.notes += [
            f"The table's pitch curve is scaled by {scale:.5f} to give this size."
        ] * bool(abs(scale - 1) > 1e-9)
    if study.backlash > 0.5 * module:
        raise StudyError.at(
            "backlash", f"is over half the module; use at most {0.5 * module:.3g} mm"
        )
    pair = rolling(law, distance)
    pitch, tolerance = np.pi * module, min(study.tolerance, module / 200)
    curves = pair.driver, pair.driven
    cutters: list[int | None] = [None, None]
    if study.rack:
        try:
            drawn = (
                segment_chain(study.rack.segments)
                if study.rack.segments
                else study.rack.drawing().chain
            )
            tools = list(own_tools(drawn, pitch, study.backlash))
        except GeometryError as fault:
            raise StudyError.at("rack", str(fault)) from None
        result.notes += study.rack._remarks()
    else:
        tip = None if study.tip_radius is None else study.tip_radius * module
        sizes = study.addendum * module, study.dedendum * module, tip, study.backlash
        rack = StraightRack(module, np.radians(study.pressure_angle), *sizes)
        cutters = [_cutter_teeth(study, curve, module) for curve in curves]
        tools = [
            rack.pinion_tool(teeth, 4 * tolerance) if teeth else rack.tool() for teeth in cutters
        ]
        if study.cutter_teeth and not any(cutters):
            result.notes.append(
                "`cutter_teeth` is not used: both gears are convex, so a rack cuts them."
            )
    driver = Cutting(pair.driver, tools[0], counts[0], pitch, -pitch / 2)
    driven = Cutting(pair.driven, tools[1], counts[1], pitch, 0)
    return Layout(pair, module, tolerance, (driver, driven), cutters)


def _driven_teeth(study: GearPair, law: Law) -> int:
    table = "transmission" if study.transmission else "pitch_curve"
    turns, lobes = abs(law.ratio.numerator), law.ratio.denominator
    if law.symmetry % lobes:
        divisors = [str(d) for d in range(2, law.symmetry + 1) if law.symmetry % d == 0]
        fractions = f", or a fraction over {' or '.join(divisors)}" if divisors else ""
        raise StudyError.at(
            f"{table}.ratio",
            f"{turns}:{lobes} needs a driver that repeats {lobes} times a turn, and this one"
            f" repeats {law.symmetry} time(s); use a whole ratio such as"
            f" {round(law.ratio) or -1}{fractions}",
        )
    if extra := study.teeth % lobes:
        lower = study.teeth - extra
        raise StudyError.at(
            "teeth",
            f"at {turns}:{lobes} the driven gear would have {study.teeth * turns / lobes:.4g}"
            f" teeth; use a multiple of {lobes}, such as {lower or 2 * lobes} or {lower + lobes}",
        )
    teeth = study.teeth * turns // lobes
    if not 3 <= teeth <= MOST_DRIVEN_TEETH:
        raise StudyError.at(
            "teeth",
            f"gives the driven gear {teeth} teeth; change it so that it has 3 to"
            f" {MOST_DRIVEN_TEETH}",
        )
    return teeth


def _cutter_teeth(study: GearPair, centrode: Centrode, module: float) -> int | None:
    """None where a rack reaches every gap."""
    fitting = 2 * centrode.tightest_hollow / module
    if fitting > 1e6:
        return None
    if CUTTER_SHARE * fitting < 6:
        raise InfeasibleError(
            f"A pitch curve has a hollow of radius {centrode.tightest_hollow:.2f} mm, too tight for"
            " any cutter of this module. Raise `teeth` to at least"
            f" {int(study.teeth * 10 / fitting) + 1}, or reduce the modulation."
        )
    if study.cutter_teeth and study.cutter_teeth >= fitting:
        raise StudyError.at(
            "cutter_teeth",
            f"does not fit into the pitch curve; use at most {int(CUTTER_SHARE * fitting)}",
        )
    return study.cutter_teeth or min(int(CUTTER_SHARE * fitting), 60)
