"""From a study's keys to the pitch curves, the tooth counts and the tools."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import GeometryError
from ...geometry.centrode import CurvedCentrode
from ...studies.gear_pair import GearPair
from ...tools.rack import Rack
from ..law import Law, law_of
from ..tracing import TracedCurve, outline_of
from .centrodes import Rolling, rolling, unit_perimeter
from .cutters import BasicRack, own_tools
from .shapes import law_of_shape
from .shaping import InvoluteCutter
from .teeth import Cutting

MOST_DRIVEN_TEETH = 2000
MOST_BACKLASH = 0.5  # modules: a sixth of the pitch
# The coarsest outlines on which an overlap of a few micrometres shows.
CHECKING_TOLERANCE = 0.001  # mm
CHECKING_MODULES = 0.0005  # the same for small teeth
CUTTER_SHARE = 0.85  # of the tightest hollow's radius: no larger cutter is worth trying
FEWEST_CUTTER_TEETH, MOST_CUTTER_TEETH = 6, 60  # the sizes in which cutters are made
ADVISED_CUTTER_TEETH = 10


@dataclass(frozen=True)
class Layout:
    rolling: Rolling
    module: float
    tolerance: float
    cuttings: tuple[Cutting, Cutting]
    basic_rack: BasicRack | None  # none if the study has its own rack
    cutters: tuple[InvoluteCutter | None, ...]  # of each gear; none where a rack cuts it
    traced: TracedCurve | None

    def with_cutters(self, counts: list[int | None]) -> "Layout":
        """With shaper cutters of these tooth counts, where there is one."""
        assert self.basic_rack
        cutters = tuple(self.basic_rack.shaper_cutter(n) if n else None for n in counts)
        # Arcs are fitted between the samples, and lie far closer to the curve than their chords.
        sampling = 4 * self.tolerance
        driver, driven = (
            replace(cutting, rack=self.basic_rack.equivalent_rack(cutter, sampling))
            if cutter
            else cutting
            for cutting, cutter in zip(self.cuttings, cutters, strict=True)
        )
        return replace(self, cuttings=(driver, driven), cutters=cutters)

    def shifted(self, pitches: float) -> "Layout":
        """With all teeth further along the pitch curves."""
        driver, driven = (replace(c, phase=c.phase + pitches * c.pitch) for c in self.cuttings)
        return replace(self, cuttings=(driver, driven))


def checking_tolerance(module: float) -> float:
    return min(CHECKING_TOLERANCE, CHECKING_MODULES * module)


def lay_out(study: GearPair, tightest: float | None = None) -> Layout:
    """Shaper cutters are the study's, or else the largest worth trying.

    A given pitch curve is eased, if the `tightest` bend is given, in modules.
    """
    shaped = None
    if study.transmission:
        law = law_of(study.transmission)
    else:
        assert study.pitch_curve
        shaped = law_of_shape(study.pitch_curve, study.teeth, tightest)
        law = shaped.law
    driven_teeth = _driven_teeth(study, law)
    distance_per_module = np.pi * study.teeth / unit_perimeter(law)
    if study.module:
        module, distance = study.module, study.module * distance_per_module
    else:
        distance = study.centre_distance or (shaped.distance if shaped else 0)
        module = distance / distance_per_module
    traced = None
    if shaped and shaped.radius and study.pitch_curve and (given := study.pitch_curve.curve):
        used, scale = outline_of(shaped.radius), distance / shaped.distance
        traced = TracedCurve.of(given.points, used, scale, is_eased=bool(tightest))
    if study.backlash > (most := MOST_BACKLASH * module):
        raise StudyError.at("backlash", f"is over half the module; use at most {most:.3g} mm")

    pair = rolling(law, distance)
    pitch, tolerance = np.pi * module, min(study.tolerance, checking_tolerance(module))
    basic_rack = None if study.rack else _basic_rack(study, module)
    tools = (basic_rack.rack_cutter(),) * 2 if basic_rack else _own_tools(study, pitch)
    driver_is_ring, driven_is_ring = pair.rings
    driver = Cutting(pair.driver, driver_is_ring, tools[0], study.teeth, pitch, -pitch / 2)
    driven = Cutting(pair.driven, driven_is_ring, tools[1], driven_teeth, pitch, 0)
    layout = Layout(pair, module, tolerance, (driver, driven), basic_rack, (None, None), traced)
    if not basic_rack:
        return layout
    return layout.with_cutters([_cutter_teeth(study, curve, module) for curve in pair.centrodes])


def _basic_rack(study: GearPair, module: float) -> BasicRack:
    return BasicRack(
        module=module,
        angle=np.radians(study.pressure_angle),
        addendum=study.addendum * module,
        dedendum=study.dedendum * module,
        tip_radius=None if study.tip_radius is None else study.tip_radius * module,
        backlash=study.backlash,
    )


def _own_tools(study: GearPair, pitch: float) -> tuple[Rack, Rack]:
    assert study.rack and study.rack.chain is not None
    try:
        return own_tools(study.rack.chain, pitch, study.backlash)
    except GeometryError as fault:
        raise StudyError.at("rack", str(fault)) from None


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
