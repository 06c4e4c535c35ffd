"""From a study's keys to a pair of pulleys, and to the centre distance that suits its belt."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import TURN
from ...geometry.fourier import Series
from ...studies.belt_drive import BeltDrive
from ..law import Law, law_of
from ..tracing import TracedCurve
from .drive import Drive, conjugate
from .given import GivenPulley, mean_radius
from .idler import length_with_idler
from .motion import WoundLaw
from .sprockets import on_rollers
from .strict import strict
from .tangents import tangents

FEWEST_TEETH, MOST_TEETH = 6, 2000
START_TANGENTS = 60
LONGEST_CYCLE = 200  # turns that stand for the endless cycle of two pulleys without teeth

# In the search for a stock belt's centre distance.
DEEP_OVERLAP = 0.5  # of the sum of the mean radii: no drive exists this close
LENGTH_SLOPES = 0.2, 3  # the belt grows by about twice the distance; noise may not say otherwise


@dataclass(frozen=True)
class Sizing:
    study: BeltDrive
    law: Law | None  # none if both pulleys are given
    radius: float  # the driver's mean radius, for whole teeth if it has any

    @classmethod
    def of(cls, study: BeltDrive) -> "Sizing":
        law = law_of(study.transmission) if study.transmission else None
        if law and law.ratio.denominator != 1:
            raise StudyError.at(
                "transmission.ratio",
                "must be a whole number for a belt drive; for a step-up, swap the pulleys",
            )
        if law and law.ratio < 0 and study.belt.is_chain:
            raise StudyError.at("transmission", "would cross the chain; make `ratio` positive")
        sizing = cls(study, law, mean_radius(study.driver, study.belt))
        for name, teeth in zip(("driver", "driven"), sizing.teeth or (), strict=False):
            if not FEWEST_TEETH <= teeth <= MOST_TEETH:
                raise StudyError.at(
                    "driver" if law else name,
                    f"gives the {name} pulley {teeth} teeth of this pitch; size it so that both"
                    f" pulleys have {FEWEST_TEETH} to {MOST_TEETH}",
                )
        return sizing

    @cached_property
    def pulleys(self) -> list[GivenPulley]:
        """The driver, and the driven pulley if it is given."""
        study = self.study
        found = [GivenPulley("driver", study.driver, study.belt, self.radius)]
        if keys := study.driven:
            found.append(GivenPulley("driven", keys, study.belt, mean_radius(keys, study.belt)))
        return found

    @property
    def ratio(self) -> float:
        return float(self.law.ratio) if self.law else self.pulleys[1].radius / self.radius

    @property
    def teeth(self) -> tuple[int, int] | None:
        """Of both pulleys, for a toothed belt or a chain."""
        if not (pitch := self.study.belt.tooth_pitch):
            return None
        driver = round(TURN * self.radius / pitch)
        return driver, round(driver * abs(self.ratio)) if driver else 0

    @property
    def is_strict(self) -> bool:
        """At ratio 1 no strict drive is known but the uniform one, so the driver stays round."""
        keys = self.study.driver
        return bool(self.law and keys.shape == "strict" and not keys.curve and self.ratio != 1)

    @property
    def traced(self) -> dict[str, TracedCurve]:
        """The given curves, by their pulleys' names."""
        return {pulley.name: pulley.traced for pulley in self.pulleys if pulley.traced}

    def drives(self, distance: float) -> list[Drive]:
        """The drive of the pitch curves at this distance, after the coarser ones that led to it."""
        if not self.law:
            return [self._of_given_pulleys(distance)]
        if not self.is_strict:
            return [conjugate(self.law, distance, self.pulleys[0].support)]
        circle = Series.of(self.radius)
        lines = tangents(self.law, distance, self.radius, START_TANGENTS)
        try:
            return strict(self.law, distance, lines.driver(self.radius) if lines else circle)
        except InfeasibleError:
            return strict(self.law, distance, circle)

    def _of_given_pulleys(self, distance: float) -> Drive:
        driver, driven = (pulley.support for pulley in self.pulleys)
        law = WoundLaw(driver, driven, distance, Fraction(self.ratio).limit_denominator(10**6))
        return Drive(law, distance, driver, driven, self._turns(driven))

    def _turns(self, driven: Series) -> int:
        """Until both pulleys stand as they did. A round one stands alike at every tooth."""
        if abs(driven.terms[1:]).max(initial=0) < 1e-9 * driven.mean:
            return 1
        if self.teeth:
            return Fraction(*self.teeth).denominator
        return (1 / Fraction(self.ratio)).limit_denominator(LONGEST_CYCLE).denominator

    def running(self, smooth: Drive) -> Drive:
        """With the polygons of a chain's rollers in place of the pitch curves."""
        pitch = self.study.belt.tooth_pitch
        if not (self.study.belt.is_chain and self.teeth and pitch and smooth.has_belt):
            return smooth
        return on_rollers(smooth, self.teeth, pitch)

    def taut_length(self, drive: Drive) -> float:
        """The belt that is just taut at the tightest moment."""
        if self.study.tightener:
            return length_with_idler(drive, self.study.tightener)
        return float(drive.lengths.max())

    def centre_distance(self) -> float:
        """The study's, or the one for its stock belt."""
        if self.study.belt.teeth:
            return self.distance_for(self.study.belt.teeth)
        assert self.study.centre_distance
        return self.study.centre_distance

    def distance_for(self, belt_teeth: int) -> float:
        """By the secant method, from the handbook's formula for round pulleys."""
        pitch, ratio = self.study.belt.tooth_pitch, self.ratio
        assert pitch
        wanted, radii = belt_teeth * pitch, self.radius * (1 + abs(ratio))
        in_spans, step = wanted - np.pi * radii, self.radius * (1 - ratio)
        distance = (in_spans + np.sqrt(max(in_spans**2 - 8 * step**2, 0))) / 4
        slope, last_distance, last_length = 2.0, np.nan, np.nan
        for _ in range(20):
            if not distance > DEEP_OVERLAP * radii:
                break
            length = self.taut_length(self.running(self.drives(distance)[-1]))
            if abs(length - wanted) < 1e-5:
                return float(distance)
            if np.isfinite(last_distance):
                slope = np.clip((length - last_length) / (distance - last_distance), *LENGTH_SLOPES)
            last_distance, last_length = distance, length
            distance -= (length - wanted) / slope
        roomy = int((np.pi + 3) * radii / pitch)  # for a centre distance of 1.5 times both radii
        raise InfeasibleError(
            f"No centre distance suits a belt of {belt_teeth} teeth. Use one of over {roomy}"
            " teeth, and keep any idler clear of the pulleys."
        )
