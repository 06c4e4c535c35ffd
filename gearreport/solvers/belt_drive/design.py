"""The drive with its belt, its idler and its grooves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, GeometryError, Points
from ...studies.belt_drive import BeltDrive
from .drive import Drive
from .grooves import groove_phases, grooved
from .idler import Idler, take_up
from .remedy import Remedy, Works, remedy_for
from .sizing import Sizing
from .tangents import Tangents, tangents
from .wheels import rim_outline

COARSEST_SHARE = 0.001  # of the driver's radius: the tolerance at which a small pulley is smooth
SHOWN_TANGENTS = 150


@dataclass(frozen=True)
class Grooves:
    outlines: list[Points]  # of the driver, then the driven pulley, as far as they can be built
    fault: str = ""  # why the next cannot


@dataclass(frozen=True)
class BeltDesign:
    study: BeltDrive
    sizing: Sizing
    refinements: list[Drive]  # of rising order; the last is the drive
    tolerance: float
    idler: Idler | None
    remedy: Remedy | None

    @property
    def drive(self) -> Drive:
        return self.refinements[-1]

    @cached_property
    def pitch_curves(self) -> list[Points]:
        return [rim_outline(shape, self.tolerance) for shape in self.drive.shapes]

    @property
    def teeth(self) -> tuple[int, int] | None:
        """Of both pulleys, for a toothed belt."""
        if not (pitch := self.study.belt.tooth_pitch):
            return None
        driver = round(TURN * self.sizing.radius / pitch)
        return driver, driver * abs(self.drive.law.ratio.numerator)

    @property
    def taut_length(self) -> float | None:
        """The belt that is just taut at the tightest moment, round the idler too."""
        return self.sizing.taut_length(self.drive) if self.drive.has_belt else None

    @property
    def belt_teeth(self) -> float | None:
        length, pitch = self.taut_length, self.study.belt.tooth_pitch
        return length / pitch if length and pitch else None

    @property
    def bend_radius(self) -> float:
        """The belt's tightest bend."""
        idler = self.study.tightener
        return min(*self.drive.least_radii, idler.radius if idler else np.inf)

    @cached_property
    def grooves(self) -> Grooves | None:
        keys, drive = self.study.belt.form, self.drive
        if not (keys and self.teeth and drive.convex):
            return None
        outlines = []
        for shape, teeth, phase in zip(drive.shapes, self.teeth, groove_phases(drive), strict=True):
            try:
                outlines.append(
                    grooved(shape, self.study.belt.groove, teeth, phase, self.tolerance)
                )
            except GeometryError as error:
                return Grooves(outlines, str(error))
        return Grooves(outlines)

    @property
    def outlines(self) -> list[Points]:
        """Of both pulleys: with their grooves where they have any."""
        with_grooves = self.grooves.outlines if self.grooves else []
        return with_grooves + self.pitch_curves[len(with_grooves) :]

    @cached_property
    def tangents(self) -> Tangents | None:
        """The lines from which a strict driver was started."""
        if not self.sizing.is_strict:
            return None
        return tangents(self.drive.law, self.drive.distance, self.sizing.radius, SHOWN_TANGENTS)


def design_of(study: BeltDrive, works: Works, is_a_remedy: Works) -> BeltDesign:
    """If the pulleys are not what `works` accepts, a remedy is sought."""
    sizing = Sizing.of(study)
    refinements = sizing.drives(sizing.centre_distance())
    drive = refinements[-1]
    design = BeltDesign(
        study=study,
        sizing=sizing,
        refinements=refinements,
        tolerance=min(study.tolerance, COARSEST_SHARE * sizing.radius),
        idler=take_up(drive, study.tightener) if study.tightener and drive.has_belt else None,
        remedy=None if works(sizing, drive) else remedy_for(sizing, drive.distance, is_a_remedy),
    )
    if study.belt.form:
        for key, message in study.belt.form.count_faults("belt.form", design.teeth):
            raise StudyError.at(key, message)
    return design
