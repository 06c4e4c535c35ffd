"""The keys of every table that may name a drawing."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import PrivateAttr

from ..reading.attachment import Attachment
from ..reading.drawings.files import read_sheet
from ..reading.drawings.sheet import DrawingError, Reading, Sheet
from .base import Faults, Table
from .fields import NAMED, File, Line, measure, whole

DRAWING_KEYS = ("drawing", "dxf")


class Drawn(Table):
    """A table that may name a drawing."""

    drawing: File | None = None
    """A DXF or SVG file. The part is found among whatever else is on the sheet."""
    dxf: File | None = None
    """The same as `drawing`."""
    dxf_layer: Line | None = None
    """The layer, or the SVG group, to read (default: all that are visible)."""
    dxf_units: Annotated[Literal["mm", "cm", "m", "um", "in", "mil", "ft"], NAMED] | None = None
    """The drawing's unit (default: the one it states)."""
    scale: Annotated[float, measure(1e-6, 1e6)] = 1
    """The part's size over the size in the file: 0.1 for a drawing at 10:1."""
    outline: Annotated[int, whole(1, 1000)] | None = None
    """Which of several outlines that fit, as the message numbers them."""
    roughness_percent: Annotated[float, measure(0, 20)] = 2
    """How much may be healed: gaps, facets and unlike teeth. Of the pitch, or of a plain curve's
    mean radius."""

    _reading: Reading[Any] | None = PrivateAttr(default=None)

    @property
    def file(self) -> Attachment | None:
        return self.drawing or self.dxf

    @property
    def reading(self) -> Reading[Any] | None:
        return self._reading

    def _unused_without_drawing(self, *but: str) -> Faults:
        if not self.file:
            keys = Drawn.model_fields.keys() - {*DRAWING_KEYS, *but}
            yield from self._unused(keys, "without a `drawing`")

    def _read(self, find: Callable[[Sheet, int | None, float], Reading[Any]]) -> Faults:
        """Keeps what `find` takes from the sheet, given the outline's number and the roughness."""
        assert self.file
        try:
            sheet = read_sheet(self.file, self.dxf_layer, self.dxf_units, self.scale)
            self._reading = find(sheet, self.outline, self.roughness_percent / 100)
        except DrawingError as error:
            yield error.key or ("drawing" if self.drawing else "dxf"), error
