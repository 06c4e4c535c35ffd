"""The keys that turn the outlines of a gear pair or a belt drive into parts."""

from typing import Annotated

from pydantic import StrictBool

from .base import Faults, Study, Table
from .fields import Angle, Size, measure, whole


class HubKeys(Table):
    """The holes of one part. Angles are from +x, as its outline stands at input 0."""

    bore: Size | None = None
    """Its diameter."""
    keyway_width: Size | None = None
    """With `keyway_depth`."""
    keyway_depth: Size | None = None
    """Beyond the bore's circle, on the keyway's centre line."""
    flat: Size | None = None
    """How far a flat stands into the bore."""
    angle: Angle = 0
    """Of the keyway or the flat."""
    bolts: Annotated[int, whole(1, 60)] | None = None
    """How many holes, evenly spaced."""
    bolt_diameter: Size | None = None
    """Of each hole."""
    bolt_circle: Size | None = None
    """The diameter on which they stand."""
    bolt_angle: Angle = 0
    """Of the first."""
    rim_diameter: Size | None = None
    """A ring gear's outside (default: two tooth depths beyond its roots)."""

    def _faults(self) -> Faults:
        for keys in (("keyway_width", "keyway_depth"), ("bolts", "bolt_diameter", "bolt_circle")):
            given = [key for key in keys if getattr(self, key)]
            for key in keys if given else ():
                if key not in given:
                    yield key, f"is missing; `{given[0]}` needs it"
        yield from self._one_of("keyway_width", "flat", required=False)
        if not self.bolts:
            yield from self._unused({"bolt_angle"}, "without `bolts`")
        if not (self.keyway_width or self.flat):
            yield from self._unused({"angle"}, "without a keyway or a `flat`")
        elif not self.bore:
            yield "bore", "is missing; a keyway or a flat needs it"
        elif (self.keyway_width or 0) >= self.bore:
            yield "keyway_width", "is as wide as the bore; lower it"
        elif (self.flat or 0) >= self.bore / 2:
            yield "flat", "reaches the axis; give its depth from the bore's circle"


class Hubs(Table):
    """The holes of both parts."""

    driver: HubKeys = HubKeys.model_construct()
    """Those of the driver."""
    driven: HubKeys = HubKeys.model_construct()
    """Those of the driven part."""


class PairStudy(Study):
    """A study of two wheels."""

    face_width: Size | None = None
    """Of both parts. With it there are solids to download."""
    hubs: Hubs = Hubs.model_construct()
    """Bores, keyways, flats and bolt circles."""
    allowance: Annotated[float, measure(-5, 5, "mm")] = 0
    """Material added to every edge of the parts' downloads: half a beam's width, or a negative
    amount for a printer that prints stout. The checks are for the finished part."""
    density: Annotated[float, measure(0.1, 25)] = 7.85
    """In g/cm³, for the mass and the unbalance."""
    step_files: StrictBool = False
    """Whether to write STEP solids too. It needs the extra `step`."""

    @property
    def asks_for_parts(self) -> bool:
        return bool(self.face_width or self.allowance or "hubs" in self.model_fields_set)

    def _faults(self) -> Faults:
        yield from super()._faults()
        if not self.face_width:
            yield from self._unused({"density"}, "without `face_width`")
            if self.step_files:
                yield "face_width", "is missing; `step_files` needs it"
