"""The keys of a `cutter-profile` study."""

from typing import Annotated

from .base import Faults, Study
from .fields import Length, Size, Teeth, measure, whole
from .shapes import Form

FEWEST_CUTTER_TEETH, MOST_CUTTER_TEETH = 4, 2000


class CutterProfile(Study):
    """The shaper cutter that generates a given form, external or internal."""

    _levers = ("cutter_teeth", "rolling_radius", "relief_angle")

    form: Form
    """The tooth form. `internal = true` in it makes the part a ring."""
    teeth: Teeth | None = None
    """The part's tooth count (a standard spline brings its own, and a drawing's is counted)."""
    cutter_teeth: Annotated[int, whole(FEWEST_CUTTER_TEETH, MOST_CUTTER_TEETH)] | None = None
    """The cutter's (default: a catalogue size; in a small ring, the largest that works)."""
    rolling_radius: Size | None = None
    """The part's rolling circle (default: an involute's reference circle; otherwise the truest that
    gives a sound cutter)."""
    form_diameter: Size | None = None
    """From it to the tips lies the working flank, which must be cut true (default: half the depth;
    for an involute, as deep as its mate reaches)."""
    allowed_leftover: Length | None = None
    """How much material may stay in concave corners and fillets (default: any; it is reported)."""
    relief_angle: Annotated[float, measure(1, 20, "°")] = 6
    """The clearance behind the cutter's tips."""
    pin_diameter: Size | None = None
    """Of the two pins that the part is measured over, or a ring between (default: one is
    proposed)."""

    @property
    def count(self) -> int:
        count = self.form.count(self.teeth)
        assert count
        return count

    def _faults(self) -> Faults:
        yield from super()._faults()
        if faults := list(self.form.one_count_faults(self.teeth)):
            yield from faults
        elif self.form.is_internal and (self.cutter_teeth or FEWEST_CUTTER_TEETH) >= self.count:
            key = "cutter_teeth" if self.cutter_teeth else "teeth"
            yield (
                key,
                f"leaves no room in the ring of {self.count} teeth; the cutter needs fewer, and"
                f" at least {FEWEST_CUTTER_TEETH}",
            )
