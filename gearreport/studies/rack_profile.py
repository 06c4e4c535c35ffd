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
    """Above it lies the working flank, which must be cut true (default: halfway up the depth; for
    an involute, as deep as its mate reaches)."""
    allowed_leftover: Length | None = None
    """How much material may stay in concave corners and fillets (default: any; it is reported)."""
    pin_diameter: Size | None = None
    """Of the two pins that the part is measured over (default: one is proposed)."""
    hob: HobKeys = HobKeys.model_construct()
    """The hob for a whole tooth form."""

    @property
    def count(self) -> int | None:
        return self.form.count(self.teeth) if self.form else None

    def _faults(self) -> Faults:
        yield from super()._faults()
        yield from self._one_of("segments", "form")
        if self.form:
            yield from self.form.hobbing_faults()
            yield from self.form.one_count_faults(self.teeth)
        else:
            yield from self._unused({"teeth", "hob", "pin_diameter"}, "without a [form]")
