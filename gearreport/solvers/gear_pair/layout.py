"""From a study's keys to the pitch curves, the tooth counts and the tools."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import GeometryError
from ...geometry.centrode import CurvedCentrode
from ...studies.gear_pair import GearPair
from ...tools.rack import Rack
from ..law import Law, law_of
from .centrodes import Rolling, law_of_shape, rolling, unit_perimeter
from .cutters import BasicRack, own_tools
from .teeth import Cutting

MOST_DRIVEN_TEETH = 2000
MOST_BACKLASH = 0.5  # modules: a sixth of the pitch
COARSEST_TOLERANCE = 0.005  # modules: at which small teeth keep their shape
CUTTER_SHARE = 0.85  # of the tightest hollow's radius, so that the cutter's teeth can leave it
FEWEST_CUTTER_TEETH, MOST_CUTTER_TEETH = 6, 60  # the sizes in which cutters are made
ADVISED_CUTTER_TEETH = 10


@dataclass(frozen=True)
class TracedCurve:
    """How a pitch curve from a table was used."""

    fit_error: float
    scale: float


@dataclass(frozen=True)
class Layout:
    rolling: Rolling
    module: float
    tolerance: float
    cuttings: tuple[Cutting, Cutting]
    cutter_teeth: list[int | None]  # of each gear's shaper cutter; none for a rack
    traced: TracedCurve | None

    def shifted(self, pitches: float) -> "Layout":
        """With all teeth further along the pitch curves."""
        driver, driven = (replace(c, phase=c.phase + pitches * c.pitch) for c in self.cuttings)
        return replace(self, cuttings=(driver, driven))


def lay_out(study: GearPair) -> Layout:
    shaped = None
    if study.transmission:
        law = law_of(study.transmission)
    else:
        assert study.pitch_curve
        shaped = law_of_shape(study.pitch_curve)
        law = shaped.law
    driven_teeth = _driven_teeth(study, law)
    distance_per_module = np.pi * study.teeth / unit_perimeter(law)
    if study.module:
        module, distance = study.module, study.module * distance_per_module
    else:
        distance = study.centre_distance or (shaped.distance if shaped else 0)
        module = distance / distance_per_module
    traced = None
    if shaped and shaped.fit_error is not None:
        scale = distance / shaped.distance
        traced = TracedCurve(shaped.fit_error * scale, scale)
    if study.backlash > (most := MOST_BACKLASH * module):
        raise StudyError.at("backlash", f"is over half the module; use at most {most:.3g} mm")

    pair = rolling(law, distance)
    pitch, tolerance = np.pi * module, min(study.tolerance, COARSEST_TOLERANCE * module)
    tools, cutter_teeth = _tools(study, pair, module, tolerance)
    driver_is_ring, driven_is_ring = pair.rings
    driver = Cutting(pair.driver, driver_is_ring, tools[0], study.teeth, pitch, -pitch / 2)
    driven = Cutting(pair.driven, driven_is_ring, tools[1], driven_teeth, pitch, 0)
    return Layout(pair, module, tolerance, (driver, driven), cutter_teeth, traced)


def _tools(
    study: GearPair, pair: Rolling, module: float, tolerance: float
) -> tuple[list[Rack], list[int | None]]:
    """Each gear's tool, and its tooth count if it is a shaper cutter."""
    if study.rack and (drawn := study.rack.chain) is not None:
        try:
            return list(own_tools(drawn, np.pi * module, study.backlash)), [None, None]
        except GeometryError as fault:
            raise StudyError.at("rack", str(fault)) from None
    rack = BasicRack(
        module=module,
        angle=np.radians(study.pressure_angle),
        addendum=study.addendum * module,
        dedendum=study.dedendum * module,
        tip_radius=None if study.tip_radius is None else study.tip_radius * module,
        backlash=study.backlash,
    )
    counts = [_cutter_teeth(study, centrode, module) for centrode in pair.centrodes]
    # Arcs are fitted between the samples, and lie far closer to the curve than their chords.
    sampling = 4 * tolerance
    tools = [
        rack.shaper_cutter(count, sampling) if count else rack.rack_cutter() for count in counts
    ]
    return tools, counts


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


def _cutter_teeth(study: GearPair, centrode: CurvedCentrode, module: float) -> int | None:
    """None where a rack reaches every gap."""
    fitting = 2 * centrode.tightest_hollow / module
    if fitting > 1e6:
        return None
    if CUTTER_SHARE * fitting < FEWEST_CUTTER_TEETH:
        raise InfeasibleError(
            f"A pitch curve has a hollow of radius {centrode.tightest_hollow:.2f} mm, too tight for"
            " any cutter of this module. Raise `teeth` to at least"
            f" {int(study.teeth * ADVISED_CUTTER_TEETH / fitting) + 1}, or reduce the modulation."
        )
    if study.cutter_teeth and study.cutter_teeth >= fitting:
        raise StudyError.at(
            "cutter_teeth",
            f"does not fit into the pitch curve; use at most {int(CUTTER_SHARE * fitting)}",
        )
    return study.cutter_teeth or min(int(CUTTER_SHARE * fitting), MOST_CUTTER_TEETH)
