"""The keys of a `hob-range` study."""

from typing import Annotated, Any, Literal

from pydantic import PlainValidator

from ..reading.units import LARGEST_SIZE, LEAST_SIZE
from .base import Faults
from .drawn import DRAWING_KEYS
from .fields import Length, Size, Teeth, measure
from .hobbing import Counts, Criteria, Hobbing, Span
from .shapes import DrawnRack, Segments

_DIMENSIONS = {"pitch", "thickness", "addendum", "dedendum", "flank_angle"}


class ExistingRack(DrawnRack):
    """The rack of a hob that you own: dimensions, segments or a drawing of one pitch.

    Segments and drawings have the rolling line on y = 0, and the tool's tooth pointing to -y.
    """

    segments: Segments | None = None
    """One pitch, from the middle of a land to the middle of the next."""
    pitch: Size | None = None
    """The normal pitch."""
    thickness: Size | None = None
    """Of the tool's tooth, on the rolling line."""
    addendum: Size | None = None
    """From the rolling line to the tool's tip."""
    dedendum: Length | None = None
    """From the rolling line to the tool's land."""
    flank_angle: Annotated[float, measure(0.5, 75, "°")] | None = None
    """Of the straight flank, from the tooth's centre line."""
    tip_radius: Length = 0
    """On the tool's tip."""
    root_radius: Length = 0
    """Between flank and land; it cuts the part's tip rounding."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of(*DRAWING_KEYS, "segments", required=False)
        if self.file or self.segments:
            yield from self._unused(_DIMENSIONS | {"tip_radius", "root_radius"}, "on a drawn rack")
        else:
            for key in sorted(_DIMENSIONS - self.model_fields_set):
                yield key, "is missing; give it, or the rack's `drawing` or `segments`"


def _diameter(value: Any) -> float | str:
    if isinstance(value, str) and value.strip().lower() == "best":
        return "best"
    try:
        return measure(LEAST_SIZE, LARGEST_SIZE, "mm").func(value)  # type: ignore[call-arg]
    except ValueError as error:
        raise ValueError(f'{error}; or write "best"') from None


class HobRange(Hobbing):
    """Which tooth counts one hob can cut."""

    _levers = (
        "design_teeth",
        "rolling_diameter",
        "land_relief",
        "hob.rolling_diameter",
        "hob.flutes",
        "hob.feed",
    )

    teeth: Span
    """The counts to examine, `[first, last]`."""
    design_teeth: Teeth | None = None
    """The count for which the rack is exact."""
    rack: ExistingRack | None = None
    """An existing hob's rack, in place of `design_teeth`."""
    must_cut: Counts = []
    """The counts that the verdict is about (default: the design count)."""
    criteria: Criteria = "junction"
    """`"whole-flank"` applies the flank angle's limits to the flank's chord as well."""
    rolling_diameter: (
        Annotated[
            float | Literal["best"], PlainValidator(_diameter, json_schema_input_type=float | str)
        ]
        | None
    ) = None
    """The design count's rolling circle, or `"best"` (default: through the top of a straight
    flank; else the truest that gives a sound hob)."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of("design_teeth", "rack")
        yield from self.form.count_faults("teeth", self.teeth)
        if self.rack:
            yield from self._unused({"rolling_diameter", "land_relief"}, "on an existing rack")
        first, last = self.teeth
        for key, counts in (
            ("design_teeth", [self.design_teeth or first]),
            ("must_cut", self.must_cut),
        ):
            if outside := [teeth for teeth in counts if not first <= teeth <= last]:
                yield key, f"{outside[0]} lies outside teeth = [{first}, {last}]; widen `teeth`"
