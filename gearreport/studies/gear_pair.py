"""The keys of a `gear-pair` study."""

from fractions import Fraction
from typing import Annotated

from .base import Faults, Study
from .curves import CURVE_KEYS, Shaped
from .drawn import DRAWING_KEYS
from .fields import Length, Modules, Ratio, Size, Teeth, measure, whole
from .shapes import DrawnRack, Segments
from .transmission import Eccentricity, Transmission


class PitchCurve(Shaped):
    """The shape of the driver's pitch curve.

    A table has the columns angle and radius, angle and diameter, or x and y.
    """

    ratio: Ratio = Fraction(-1)
    """Driver turns for one driven turn. Positive makes the larger gear a ring."""
    ellipse_eccentricity: Eccentricity | None = None
    """An ellipse about its focus, the long radius on +x."""
    lobes: Annotated[int, whole(1, 12)] = 1
    """With `ellipse_eccentricity` e: the oval r = 1 / (1 - e cos(lobes × angle))."""
    circle_eccentricity: Eccentricity | None = None
    """A circle whose centre lies this share of its radius from the axis, on +x."""

    def _faults(self) -> Faults:
        yield from self._one_of("ellipse_eccentricity", "circle_eccentricity", *CURVE_KEYS)
        yield from self._curve_faults()
        if self.ellipse_eccentricity is None:
            yield from self._unused({"lobes"}, "without `ellipse_eccentricity`")


class GearRack(DrawnRack):
    """Your own basic rack: one pitch, scaled to the pair's pitch.

    The pitch line is y = 0, and the tooth that cuts the driver points to -y. The driven gear is cut
    by the other side of the same line.
    """

    segments: Segments | None = None
    """One pitch, left to right."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of("segments", *DRAWING_KEYS)


class GearPair(Study):
    """A pair of non-circular gears."""

    _levers = (
        "teeth",
        "module",
        "centre_distance",
        "pressure_angle",
        "addendum",
        "dedendum",
        "backlash",
        "transmission.sin.0",
        "transmission.ellipse_eccentricity",
        "pitch_curve.ellipse_eccentricity",
    )

    teeth: Teeth
    """The driver's tooth count."""
    module: Annotated[float, measure(0.02, 100, "mm")] | None = None
    """The pitch along the pitch curves, over pi."""
    centre_distance: Size | None = None
    """In place of `module`. A pitch curve from a table, formula or drawing may go without either,
    at its own size."""
    transmission: Transmission | None = None
    """The law of motion."""
    pitch_curve: PitchCurve | None = None
    """The driver's shape, in place of the law."""
    backlash: Length = 0
    """The pair's total, along the pitch curve."""
    pressure_angle: Annotated[float, measure(5, 45, "°")] = 20
    """The rack's flank angle."""
    addendum: Modules = 1.0
    """In modules, from the pitch curve to the tips."""
    dedendum: Modules = 1.25
    """In modules, from the pitch curve to the roots."""
    tip_radius: Annotated[float, measure(0, 1)] | None = None
    """In modules, on the cutter's tip (default: the largest that spares the working flank)."""
    cutter_teeth: Annotated[int, whole(6, 500)] | None = None
    """Of the shaper cutter for a concave or ring gear (default: the largest that does not gouge
    it, up to 60)."""
    tooth_phase: Annotated[float, measure(0, 1)] | None = None
    """In pitches, from the pole at input 0 to the middle of driver tooth 1 (default: 0, unless
    another keeps better contact)."""
    rack: GearRack | None = None
    """Your own rack, in place of the straight one."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of("transmission", "pitch_curve")
        sized = bool(self.pitch_curve and self.pitch_curve.curve)
        yield from self._one_of("module", "centre_distance", required=not sized)
        if self.rack:
            straight = {"pressure_angle", "dedendum", "tip_radius", "cutter_teeth"}
            yield from self._unused(straight, "beside your own [rack]")
