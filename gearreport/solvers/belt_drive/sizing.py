"""From a study's keys to a pair of pulleys, and to the centre distance that suits its belt."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import TURN, dot, unit
from ...geometry.fourier import Series
from ...studies.belt_drive import BeltDrive
from ..law import MOST_FITTED_HARMONICS, Law, law_of
from ..tracing import ANGLES, TracedCurve, nearest_within, outline_of, radius_of
from .drive import Drive, conjugate
from .idler import length_with_idler
from .strict import strict
from .tangents import tangents
from .wheels import least_radius, rim

FEWEST_TEETH, MOST_TEETH = 6, 2000
THINNEST_HUB = 0.01  # of the mean radius, between the axis and the rim
START_TANGENTS = 60
EASED_BEND = 0.1  # of the mean radius: the tightest bend of a given curve, if the belt allows it
FLATTEST = 1000  # likewise
ROUNDEST = 0.9  # likewise: no more can be asked of it

# In the search for a stock belt's centre distance.
DEEP_OVERLAP = 0.5  # of the sum of the mean radii: no drive exists this close
LENGTH_SLOPES = 0.2, 3  # the belt grows by about twice the distance; noise may not say otherwise


@dataclass(frozen=True)
class Sizing:
    study: BeltDrive
    law: Law
    radius: float  # the driver's mean radius, for whole teeth if it has any

    @classmethod
    def of(cls, study: BeltDrive) -> "Sizing":
        law = law_of(study.transmission)
        if law.ratio.denominator != 1:
            raise StudyError.at(
                "transmission.ratio",
                "must be a whole number for a belt drive; for a step-up, swap the pulleys",
            )
        radius, pitch = study.driver.mean_radius or 0, study.belt.tooth_pitch
        if study.driver.curve and not radius:
            radius = _given_support(study, None)[0].mean
        if pitch:
            teeth = study.driver.teeth or round(TURN * radius / pitch)
            if not FEWEST_TEETH <= teeth <= MOST_TEETH / abs(law.ratio):
                raise StudyError.at(
                    "driver",
                    f"has {teeth} teeth of this pitch; size it so that both pulleys have"
                    f" {FEWEST_TEETH} to {MOST_TEETH}",
                )
            radius = teeth * pitch / TURN
        return cls(study, law, radius)

    @property
    def is_strict(self) -> bool:
        """At ratio 1 no strict drive is known but the uniform one, so the driver stays round."""
        keys = self.study.driver
        return keys.shape == "strict" and not keys.curve and self.law.ratio != 1

    @cached_property
    def _given_curve(self) -> tuple[Series, bool]:
        return _given_support(self.study, self.radius)

    @property
    def traced(self) -> TracedCurve | None:
        if not (curve := self.study.driver.curve):
            return None
        support, is_eased = self._given_curve
        used, turned = (
            rim(support, np.linspace(0, TURN, 8193)),
            unit(np.radians(self.study.driver.angle)),
        )
        return TracedCurve.of(
            curve.points * turned, used, self.radius / support.mean, is_eased=is_eased
        )

    def drives(self, distance: float) -> list[Drive]:
        """The drive at this centre distance, after the coarser ones that led to it."""
        if not self.is_strict:
            return [conjugate(self.law, distance, self._given_driver())]
        circle = Series.of(self.radius)
        lines = tangents(self.law, distance, self.radius, START_TANGENTS)
        try:
            return strict(self.law, distance, lines.driver(self.radius) if lines else circle)
        except InfeasibleError:
            return strict(self.law, distance, circle)

    def _given_driver(self) -> Series:
        keys = self.study.driver
        if keys.curve:
            return self._given_curve[0] * (self.radius / self._given_curve[0].mean)
        normal = np.linspace(0, TURN, 1024, endpoint=False) - np.radians(keys.angle)
        oval = np.sqrt(1 - ((keys.eccentricity or 0) * np.sin(normal)) ** 2)
        support = (
            self.radius * oval / oval.mean()
            + keys.offset * np.cos(normal)
            + Series.of(0, keys.cos, keys.sin)(normal)
        )
        if support.min() <= THINNEST_HUB * self.radius:
            raise StudyError.at(
                "driver", "its axis lies outside the pulley; reduce `offset`, `sin` or `cos`"
            )
        return Series.from_samples(support)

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
        pitch, ratio = self.study.belt.tooth_pitch, float(self.law.ratio)
        assert pitch
        wanted, radii = belt_teeth * pitch, self.radius * (1 + abs(ratio))
        in_spans, step = wanted - np.pi * radii, self.radius * (1 - ratio)
        distance = (in_spans + np.sqrt(max(in_spans**2 - 8 * step**2, 0))) / 4
        slope, last_distance, last_length = 2.0, np.nan, np.nan
        for _ in range(20):
            if not distance > DEEP_OVERLAP * radii:
                break
            length = self.taut_length(self.drives(distance)[-1])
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


def _given_support(study: BeltDrive, radius: float | None) -> tuple[Series, bool]:
    """Of a given curve at its own size, and whether it had to be eased for the belt to follow it.

    The pulley will be scaled to the mean `radius`.
    """
    keys, belt = study.driver, study.belt
    assert keys.curve
    smooth = radius_of(keys.curve.points, keys.harmonics, 1, is_exact=keys.curve.is_exact)
    points = outline_of(smooth)[::2] * unit(np.radians(keys.angle))
    wanted = dot(unit(ANGLES)[:, None], points).max(axis=1)
    support = Series.fit(ANGLES, wanted, MOST_FITTED_HARMONICS)
    allowed = belt.least_bend_radius or belt.smallest_pulley_radius or 0
    share = min(max(EASED_BEND, 1.02 * allowed / (radius or support.mean)), ROUNDEST)
    if least_radius(support) >= share * support.mean:
        return support, False
    evenly = np.ones(len(ANGLES))
    sharpest, flattest = share * support.mean * evenly, FLATTEST * support.mean * evenly
    return nearest_within(wanted, evenly, sharpest, flattest, 1) or support, True
