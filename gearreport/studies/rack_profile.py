"""The keys of a `rack-profile` study."""

from .base import Faults, Study
from .fields import Length, Size, Teeth
from .hobbing import HobKeys
from .shapes import Form, Segments


class RackProfile(Study):
    """The rack that generates a given form."""

    _levers = ("rolling_radius", "tolerance", "hob.rolling_diameter", "hob.flutes", "hob.feed")

    segments: Segments | None = None
    """A profile: the axis at the origin, the pitch point on +y, material to the right of travel."""
    form: Form | None = None
    """A whole tooth form, in place of `segments`."""
    teeth: Teeth | None = None
    """The form's tooth count (a standard spline brings its own, and a drawing's is counted)."""
    rolling_radius: Size | None = None
    """The work's rolling circle (default: for a form, the truest that gives a sound hob; for
    segments, the least that generates every flank)."""
    form_diameter: Size | None = None
    """Above it lies the working flank, which must be cut true (default: halfway up the depth)."""
    allowed_leftover: Length | None = None
    """How much material may stay in concave corners and fillets (default: any; it is reported)."""
    hob: HobKeys = HobKeys.model_construct()
    """The hob for a whole tooth form."""

    @property
    def count(self) -> int | None:
        if self.form and self.form.reading:
            return int(self.form.reading.shape.teeth)
        if self.form and not self.teeth:
            return self.form.basis.only_count
        return self.teeth

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of("segments", "form")
        if self.form and self.form.file:
            yield from self.form.find_teeth(self.teeth)
        elif self.form and self.count:
            yield from self.form.count_faults("teeth", [self.count])
        elif self.form:
            yield "teeth", "is missing; a [form] needs its tooth count"
        else:
            yield from self._unused({"teeth", "hob"}, "without a [form]")
