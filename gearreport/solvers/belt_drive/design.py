"""From a study's keys to a drive, and to the nearest drive that would work."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import TURN, Floats
from ...geometry.fourier import Series
from ...progress import steps
from ...studies.belt_drive import BeltDrive
from ..law import Law, law_of
from .idler import length_with_idler
from .pulleys import STRICT_ENOUGH, Drive, conjugate, start_from, strict, tangent_lines

SIZES = (1.15, 0.85, 1.3, 0.7, 1.5, 0.5, 2.0, 0.3)  # tried against the study's, nearest first


@dataclass(frozen=True)
class Design:
    study: BeltDrive
    law: Law
    radius: float

    @classmethod
    def of(cls, study: BeltDrive) -> "Design":
        law = law_of(study.transmission)
        if law.ratio.denominator != 1:
            raise StudyError.at(
                "transmission.ratio",
                "must be a whole number for a belt drive; for a step-up, swap the pulleys",
            )
        radius, pitch = study.driver.mean_radius or 0, study.belt.tooth_pitch
        if pitch:
            teeth = study.driver.teeth or round(TURN * radius / pitch)
            if not 6 <= teeth <= 2000 / abs(law.ratio):
                raise StudyError.at(
                    "driver",
                    f"has {teeth} teeth of this pitch; size it so that both pulleys have 6 to 2000",
                )
            radius = teeth * pitch / TURN
        return cls(study, law, radius)

    @property
    def is_strict(self) -> bool:
        """At ratio 1 no strict drive is known but the uniform one, so the driver stays round."""
        return self.study.driver.shape == "strict" and self.law.ratio != 1

    def lines(self, distance: float, count: int) -> tuple[Floats, Floats]:
        return tangent_lines(self.law, distance, self.radius, count)

    def drives(self, distance: float) -> list[Drive]:
        """The drive at this centre distance, after the coarser ones that led to it."""
        if not self.is_strict:
            return [conjugate(self.law, distance, self._given_driver())]
        try:
            return strict(self.law, distance, start_from(self.lines(distance, 60), self.radius))
        except InfeasibleError:
            return strict(self.law, distance, Series.of(self.radius))

    def _given_driver(self) -> Series:
        keys = self.study.driver
        normal = np.linspace(0, TURN, 1024, endpoint=False) - np.radians(keys.angle)
        oval = np.sqrt(1 - ((keys.eccentricity or 0) * np.sin(normal)) ** 2)
        support = (
            self.radius * oval / oval.mean()
            + keys.offset * np.cos(normal)
            + Series.of(0, keys.cos, keys.sin)(normal)
        )
        if support.min() <= 0.01 * self.radius:
            raise StudyError.at(
                "driver", "its axis lies outside the pulley; reduce `offset`, `sin` or `cos`"
            )
        return Series.from_samples(support)

    def centre_distance(self) -> float:
        """The study's, or the one at which its stock belt is just taut at the tightest moment."""
        study, ratio = self.study, float(self.law.ratio)
        if not study.belt.teeth:
            assert study.centre_distance
            return study.centre_distance
        assert study.belt.tooth_pitch
        wanted, radii = study.belt.teeth * study.belt.tooth_pitch, self.radius * (1 + abs(ratio))
        free = wanted - np.pi * radii
        distance = (free + np.sqrt(max(free**2 - 8 * (self.radius * (1 - ratio)) ** 2, 0))) / 4
        slope, last = 2.0, None
        for _ in range(20):
            if not distance > 0.5 * radii:
                break
            drive = self.drives(distance)[-1]
            length = (
                length_with_idler(drive, study.tightener)
                if study.tightener
                else drive.lengths.max()
            )
            if abs(length - wanted) < 1e-5:
                return float(distance)
            slope = np.clip((length - last[1]) / (distance - last[0]), 0.2, 3) if last else slope
            last, distance = (distance, length), distance - (length - wanted) / slope
        needed = int((np.pi + 3) * radii / study.belt.tooth_pitch)
        raise InfeasibleError(
            f"No centre distance suits a belt of {study.belt.teeth} teeth. Use one of over {needed}"
            " teeth, and keep any idler clear of the pulleys."
        )

    def works(self, distance: float) -> bool:
        try:
            drive = self.drives(distance)[-1]
        except (InfeasibleError, StudyError):
            return False
        bend = self.study.belt.least_bend_radius or 0
        return (
            min(drive.least_radii) > bend
            and drive.clearance > 0
            and (drive.variation < STRICT_ENOUGH or not self.is_strict)
        )

    def feasible_share(self, distance: float) -> float | None:
        """The largest share of the modulation that works, to within 0.4 %; None if none does."""

        def works(share: float) -> bool:
            return replace(self, law=self.law.damped(share)).works(distance)

        if not works(0):
            return None
        low, high = 0.0, 1.0
        for _ in steps(range(8), "Feasible share"):
            middle = round((low + high) / 2, 3)
            low, high = (middle, high) if works(middle) else (low, middle)
        return low

    def feasible_radius(self, distance: float) -> float | None:
        """The nearest of a few other driver sizes at which the whole modulation works."""
        unit = (self.study.belt.tooth_pitch or 0) / TURN or 10 ** np.floor(
            np.log10(self.radius) - 2
        )
        radii = [max(round(size * self.radius / unit), 1) * unit for size in SIZES]
        return next(
            (r for r in steps(radii, "Other sizes") if replace(self, radius=r).works(distance)),
            None,
        )
