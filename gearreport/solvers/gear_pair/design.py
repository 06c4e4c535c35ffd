"""Both gears cut, and then turned in mesh."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError
from ...geometry.arrays import Floats, GeometryError
from ...studies.gear_pair import GearPair
from .action import Action, action, pressure_angles, rack_angles
from .centrodes import Rolling
from .flanks import AFTER, BEFORE
from .layout import FEWEST_CUTTER_TEETH, Layout, checking_tolerance, lay_out
from .mesh import Meshing, turn_pair
from .shaping import InvoluteCutter
from .teeth import Cutting, Gear

PHASES = 0.0, 1 / 2, 1 / 4, 3 / 4  # in pitches, in the order in which they are tried
EASED_BENDS = 4.5, 6.0, 8.5, 12.0  # radii, in modules: a rack undercuts below 8.5

# Gaps are measured up to a window that holds the widest one of a working pair. That is the sum of:
FLANK_PLAY = 0.55  # of the backlash: each side has at most half, and a little is added for safety
SAMPLING_PLAY = 6  # tolerances: twice the gap that the outlines' chords may show
INTERRUPTED_PLAY = 0.05  # modules, where contact is interrupted: ten times the gap that passes

# Tips are tried with the driven gear turned into the backlash, but short of flank contact, which
# comes at half of it.
TRIED_PLAY = 0.4  # of the backlash
STEEP_TRIED_PLAY = 0.45  # times the cosine of the rack's angle, which is less from 27° on


@dataclass(frozen=True)
class CutPair:
    layout: Layout
    phase: float
    gears: tuple[Gear, Gear]
    driving: Action
    coasting: Action

    @property
    def contact_ratio(self) -> float:
        return min(self.driving.least_ratio, self.coasting.least_ratio)

    def gouge(self, which: int, cutter: InvoluteCutter) -> float:
        return float(self.gouges(which, cutter).max())

    def gouges(self, which: int, cutter: InvoluteCutter) -> Floats:
        """At the top of both flanks of each gap."""
        cutting = self.layout.cuttings[which]
        corners = cutting.flank_tops(self.gears[which])
        return cutter.gouge(cutting.centrode, cutting.middles, corners)

    def fitting_cutter(self, which: int) -> int | None:
        """The most teeth, up to those of the gear's own cutter, of one that spares the gear."""
        cutter, rack = self.layout.cutters[which], self.layout.basic_rack
        assert cutter and rack
        counts = range(FEWEST_CUTTER_TEETH, cutter.teeth + 1)
        plain = replace(rack, tip_radius=None) if rack.tip_radius else rack  # one that always fits

        def gouges(teeth: int) -> bool:
            tried = cutter if teeth == cutter.teeth else plain.shaper_cutter(teeth)
            return self.gouge(which, tried) > 0

        if not gouges(cutter.teeth):
            return cutter.teeth
        first_to_gouge = bisect_left(counts, True, key=gouges)
        return counts[first_to_gouge - 1] if first_to_gouge else None


@dataclass(frozen=True)
class GearDesign(CutPair):
    study: GearPair
    meshing: Meshing

    @property
    def rolling(self) -> Rolling:
        return self.layout.rolling

    @property
    def is_internal(self) -> bool:
        return self.rolling.law.ratio > 0

    @cached_property
    def inputs(self) -> Floats:
        return self.rolling.law.angles()

    @cached_property
    def pressure_angles(self) -> Floats:
        """At `inputs`: a row for the driving flanks, and one for the coasting flanks."""
        return pressure_angles(self.rolling, self.layout.cuttings[0], self.inputs)

    @property
    def tooth_inputs(self) -> Floats:
        """When each driver tooth passes the pole."""
        driver = self.layout.cuttings[0]
        return self.rolling.input_at(driver.middles + driver.pitch / 2)

    @property
    def contact_gap(self) -> float:
        """The widest gap between working flanks, less their share of the backlash."""
        play = self.study.backlash / 2
        if not self.study.rack:  # a straight flank's share is known square to the flank
            play *= np.cos(rack_angles(self.layout.cuttings[0])[0])
        widest = max(self.meshing.driving_gaps.max(), self.meshing.coasting_gaps.max())
        return max(widest - play, 0)

    @property
    def overlap_shown(self) -> float:
        """What two outlines that only touch may show, by their chords."""
        return 2 * checking_tolerance(self.layout.module)

    @property
    def transmission_error(self) -> float | None:
        """None for a pair that jams, which has no position of rest."""
        if self.meshing.overlap.depth > self.overlap_shown:
            return None
        return float(np.degrees(np.ptp(self.meshing.lag)))

    @property
    def dedenda(self) -> list[float]:
        """As deep as each gear's tool reaches."""
        return [-cutting.tool.tip for cutting in self.layout.cuttings]

    @property
    def dedendum_shortfall(self) -> float:
        return max(self.study.dedendum * self.layout.module - min(self.dedenda), 0)

    @property
    def root_clearances(self) -> list[Floats]:
        """Between each tip and the mate's root as they pass the pole, along the line of centres."""
        clearances = []
        for cutting, gear, mate_dedendum in zip(
            self.layout.cuttings, self.gears, self.dedenda[::-1], strict=True
        ):
            lean = self.rolling.lean(self.rolling.input_at(cutting.middles + cutting.pitch / 2))
            clearances.append((mate_dedendum - gear.addenda) / abs(np.cos(lean)))
        return clearances

    @property
    def root_clearance(self) -> float:
        return float(min(clearances.min() for clearances in self.root_clearances))

    @property
    def cutter_gouge(self) -> float:
        cutters = enumerate(self.layout.cutters)
        return max([0.0, *(self.gouge(which, cutter) for which, cutter in cutters if cutter)])

    @property
    def hub_radius(self) -> float:
        """From an axis to the nearest root. A ring has no hub."""
        gears = zip(self.gears, self.rolling.rings, strict=True)
        return float(min(abs(gear.outline).min() for gear, is_ring in gears if not is_ring))

    @property
    def tip_thickness(self) -> float:
        return min(gear.tip_thickness.min() for gear in self.gears)

    @property
    def undercut_teeth(self) -> int:
        return int(sum(gear.undercut_teeth.sum() for gear in self.gears))


def design_of(study: GearPair, carries_teeth: Callable[[GearDesign], bool]) -> GearDesign:
    """A traced pitch curve that cannot carry teeth is eased, ever further, until it can."""
    keys = study.pitch_curve
    if not (keys and keys.curve) or keys.curve.is_exact or keys.harmonics:
        return _designed(study, lay_out(study))
    designs, obstacles = [], []
    for tightest in (None, *EASED_BENDS):
        try:
            designs.append(_designed(study, lay_out(study, tightest)))
        except InfeasibleError as obstacle:
            obstacles.append(obstacle)
            continue
        if carries_teeth(designs[-1]):
            return designs[-1]
    if not designs:
        raise obstacles[0]
    return designs[0]


def _designed(study: GearPair, layout: Layout) -> GearDesign:
    pair = _best_placed(study, layout)
    while not study.cutter_teeth and (smaller := _smaller_cutters(pair)):
        pair = _best_placed(study, layout.with_cutters(smaller))
    return GearDesign(**vars(pair), study=study, meshing=_turned(study, pair))


def _smaller_cutters(pair: CutPair) -> list[int | None] | None:
    """Their tooth counts, if a cutter gouges and a smaller one is left to try."""
    present = [cutter.teeth if cutter else None for cutter in pair.layout.cutters]
    fitting = [
        (pair.fitting_cutter(which) or FEWEST_CUTTER_TEETH) if teeth else None
        for which, teeth in enumerate(present)
    ]
    return fitting if fitting != present else None


def _best_placed(study: GearPair, layout: Layout) -> CutPair:
    """At a sharp bend it matters whether a tooth or a gap stands there."""
    tried = []
    for phase in PHASES if study.tooth_phase is None else [study.tooth_phase]:
        tried.append(_cut_pair(study, layout.shifted(phase), phase))
        is_round = not layout.rolling.law.symmetry
        if tried[-1].contact_ratio >= 1 or is_round:
            break
    return max(tried, key=lambda pair: round(pair.contact_ratio, 3))


def _cut_pair(study: GearPair, layout: Layout, phase: float) -> CutPair:
    usable = _usable_heights(*layout.cuttings) if any(layout.cutters) else (None, None)
    try:
        driver, driven = (
            cutting.cut(study.addendum * layout.module, heights, layout.tolerance)
            for cutting, heights in zip(layout.cuttings, usable, strict=True)
        )
    except GeometryError as error:
        raise InfeasibleError(
            f"The gears cannot be cut: {error}. Raise `teeth`, or reduce the modulation."
        ) from None
    driving = action(layout.cuttings[0], driver, driven, driving=True)
    coasting = action(layout.cuttings[0], driver, driven, driving=False)
    return CutPair(layout, phase, (driver, driven), driving, coasting)


def _usable_heights(driver: Cutting, driven: Cutting) -> tuple[Floats, Floats]:
    """For each flank of both gears, the height that meets the foot of its mate's true flank.

    A rack undercuts the root to make room for tips that reach further. A shaper cutter does not.
    Driver gap k takes driven tooth k - 1, and driven gap j takes driver tooth j.
    """
    driver_feet, driven_feet = -driver.generating.low, -driven.generating.low
    k, j = np.arange(driver.teeth), np.arange(driven.teeth)
    return (
        np.c_[driven_feet[(k - 1) % driven.teeth, AFTER], driven_feet[k % driven.teeth, BEFORE]],
        np.c_[driver_feet[j % driver.teeth, AFTER], driver_feet[(j + 1) % driver.teeth, BEFORE]],
    )


def _turned(study: GearPair, pair: CutPair) -> Meshing:
    layout = pair.layout
    interruptions = np.r_[pair.driving.interruptions(), pair.coasting.interruptions()]
    window = FLANK_PLAY * study.backlash + SAMPLING_PLAY * layout.tolerance
    if len(interruptions):
        window += INTERRUPTED_PLAY * layout.module
    if study.rack:  # a curved flank's play varies, so none of it is sure
        play = 0.0
    else:
        cosine = np.cos(rack_angles(layout.cuttings[0])[0])
        play = study.backlash * min(TRIED_PLAY, STEEP_TRIED_PLAY * cosine)
    return turn_pair(
        layout.rolling,
        pair.gears,
        np.pi * layout.module,
        window=window,
        interruptions=interruptions,
        play=play,
    )
