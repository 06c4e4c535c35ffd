"""The drive with its belt, its idler and its grooves."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import Floats, GeometryError, Points, windings
from ...studies.belt_drive import BeltDrive
from ..law import NAMES
from ..parts import Blank, Parts, parts_of
from .drive import Drive
from .grooves import groove_phases, grooved
from .idler import Idler, take_up
from .remedy import Remedy, remedy_for
from .rollers import RollerPolygon
from .sizing import Sizing
from .sprockets import toothed
from .tangents import Tangents, tangents
from .wheels import Wheel, arc_length, rim_outline, wraps

COARSEST_SHARE = 0.001  # of the driver's radius: the tolerance at which a small pulley is smooth
SHOWN_TANGENTS = 150
PLAIN_RIM = 0.05  # of the driver's radius: what stands for the depth of a pulley without teeth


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
    remedy: Remedy | None = None

    @property
    def smooth(self) -> Drive:
        """Of the pitch curves."""
        return self.refinements[-1]

    @cached_property
    def drive(self) -> Drive:
        """As it runs, which for a chain is on the rollers."""
        return self.sizing.running(self.smooth)

    @cached_property
    def speeds(self) -> Floats:
        """Of the pitch curves, over the cycle."""
        return self.smooth.law.speed(self.drive.cycle)

    @property
    def polygon_effect(self) -> float | None:
        """In percent: how far a chain's speed ratio strays from that of the pitch curves."""
        if self.drive is self.smooth:
            return None
        return float(100 * abs(self.drive.speeds / self.speeds - 1).max())

    def over_turns(self, turns: int) -> "BeltDesign":
        """With only the start of a long cycle."""
        return replace(self, refinements=[replace(self.smooth, turns=turns)])

    @cached_property
    def parts(self) -> Parts | None:
        if not (self.study.asks_for_parts and self.drive.convex):
            return None
        is_grooved = [k < len(self.grooves.outlines) if self.grooves else False for k in (0, 1)]
        blanks = [
            Blank(f"{name}_{'grooved' if has_grooves else 'pitch_curve'}", outline, axis, facing)
            for name, has_grooves, outline, axis, facing in zip(
                NAMES, is_grooved, self.outlines, (0, self.drive.distance), (0, np.pi), strict=True
            )
        ]
        depth = PLAIN_RIM * self.sizing.radius
        if (form := self.study.belt.form) and self.teeth:
            depth = form.tooth_form.gap(self.teeth[0]).depth
        return parts_of(self.study, blanks, depth, self.tolerance)

    @cached_property
    def idler(self) -> Idler | None:
        keys = self.study.tightener
        return take_up(self.drive, keys) if keys and self.drive.has_belt else None

    @cached_property
    def pitch_curves(self) -> list[Points]:
        return [rim_outline(shape, self.tolerance) for shape in self.drive.shapes]

    @property
    def teeth(self) -> tuple[int, int] | None:
        return self.sizing.teeth

    @cached_property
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

    @property
    def hub_radius(self) -> float:
        """From an axis to the nearest point of its rim; negative if it lies in a groove."""
        radii = []
        for outline in self.outlines:
            radii.append(abs(outline).min() if windings(outline) else -abs(outline).min())
        return float(min(radii))

    @cached_property
    def _wrapped(self) -> list[tuple[Wheel, Floats, Floats]]:
        """Each pulley, with the normal at which the belt arrives and the angle that it wraps."""
        wheels, normals = self.drive.placed, self.drive.normals
        if self.idler and self.idler.holds_the_belt:
            wheels, normals = self.idler.wheels, self.idler.normals
        angles = wraps(wheels, normals)
        return [(wheels[k], normals[k - 1], angles[k]) for k in (0, len(wheels) - 1)]

    @property
    def least_wrap(self) -> float | None:
        """On either pulley in a cycle, in degrees."""
        if not self.drive.has_belt:
            return None
        return float(np.degrees(min(angle.min() for _, _, angle in self._wrapped)))

    @property
    def teeth_in_mesh(self) -> float | None:
        """The shortest arc of contact on either pulley in a cycle, in pitches."""
        if not (self.drive.has_belt and (pitch := self.study.belt.tooth_pitch)):
            return None
        return round(float(self.arcs_of_contact.min() / pitch), 9)

    @cached_property
    def arcs_of_contact(self) -> Floats:
        """Over the cycle, with a row for each pulley."""
        arcs = []
        for wheel, arrival, angle in self._wrapped:
            first, last = wheel.facing(arrival), wheel.facing(arrival + wheel.side * angle)
            arcs.append(abs(arc_length(wheel.shape, last) - arc_length(wheel.shape, first)))
        return np.array(arcs)

    @cached_property
    def grooves(self) -> Grooves | None:
        keys, drive = self.study.belt.form, self.drive
        if not (keys and self.teeth and drive.convex):
            return None
        if self.study.belt.is_chain and not self.smooth.has_belt:
            return None
        outlines = []
        for wheel, teeth, phase in zip(drive.placed, self.teeth, groove_phases(drive), strict=True):
            try:
                if isinstance(shape := wheel.shape, RollerPolygon):
                    outlines.append(toothed(shape, keys.tooth_form, self.tolerance))
                else:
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
        if not (self.sizing.law and self.sizing.is_strict):
            return None
        return tangents(self.sizing.law, self.drive.distance, self.sizing.radius, SHOWN_TANGENTS)


Works: TypeAlias = Callable[[BeltDesign], bool]


def design_of(study: BeltDrive, works: Works, is_a_remedy: Works) -> BeltDesign:
    """If the pulleys are not what `works` accepts, a remedy is sought."""
    sizing = Sizing.of(study)
    design = _laid_out(sizing, sizing.centre_distance())
    if study.belt.form:
        for key, message in study.belt.form.count_faults("belt.form", design.teeth):
            raise StudyError.at(key, str(message))

    if not sizing.law or works(design):
        return design

    def is_feasible(trial: Sizing, distance: float | None) -> bool:
        try:
            return is_a_remedy(_laid_out(trial, distance or trial.centre_distance()))
        except (InfeasibleError, StudyError):
            return False

    remedy = remedy_for(
        sizing,
        looks_feasible=lambda trial: is_feasible(trial, design.drive.distance),
        is_confirmed=lambda trial: not study.belt.teeth or is_feasible(trial, None),
    )
    return replace(design, remedy=remedy)


def _laid_out(sizing: Sizing, distance: float) -> BeltDesign:
    study, refinements = sizing.study, sizing.drives(distance)
    tolerance = min(study.tolerance, COARSEST_SHARE * sizing.radius)
    return BeltDesign(study, sizing, refinements, tolerance)
