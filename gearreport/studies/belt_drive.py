"""The keys of a `belt-drive` study."""

from typing import Annotated, Literal

from ..forms.catalogue import SMALLEST_PULLEY
from ..forms.grooves import Groove
from ..geometry.arrays import TURN
from .base import Faults, Study, Table
from .curves import CURVE_KEYS, Shaped
from .fields import NAMED, Angle, Harmonics, Length, Point, Size, Teeth, measure, whole
from .shapes import Form
from .transmission import Eccentricity, Transmission

_SHAPE_KEYS = {
    "strict": set(),
    "round": set(),
    "eccentric": {"offset", "angle"},
    "ellipse": {"eccentricity", "offset", "angle"},
    "support": {"sin", "cos", "angle"},
}


class Driver(Shaped):
    """The driving pulley's pitch curve: a `shape`, or a table, formula or drawing as for a gear."""

    mean_radius: Size | None = None
    """Its perimeter over 2 pi (default: that of a given curve)."""
    teeth: Teeth | None = None
    """For a toothed belt, in place of `mean_radius` (default: the nearest whole count)."""
    shape: Annotated[Literal["strict", "round", "eccentric", "ellipse", "support"], NAMED] = (
        "strict"
    )
    """`"strict"` finds the shape that needs no tightener; the others are given."""
    offset: Length = 0
    """Eccentric, ellipse: from the axis to the centre."""
    eccentricity: Eccentricity | None = None
    """Ellipse: its numerical eccentricity."""
    angle: Angle = 0
    """The direction of the offset and the long axis, from +x; or the turn of a given curve."""
    sin: Harmonics = []
    """Support: millimetres; the support function has the terms `sin[k-1]` sin(k normal)."""
    cos: Harmonics = []
    """Support: likewise, with cosines."""

    def _faults(self) -> Faults:
        yield from self._one_of("mean_radius", "teeth", required=not self.curve_key)
        yield from self._one_of("shape", *CURVE_KEYS, required=False)
        yield from self._curve_faults()
        if self.curve_key:
            yield from self._unused({"offset", "eccentricity", "sin", "cos"}, "on a given curve")
            return
        others = set().union(*_SHAPE_KEYS.values()) - _SHAPE_KEYS[self.shape]
        yield from self._unused(others, f'with shape = "{self.shape}"')
        needed = {"eccentric": "offset", "ellipse": "eccentricity"}.get(self.shape)
        if needed and needed not in self.model_fields_set:
            yield needed, f'is missing; shape = "{self.shape}" needs it'


class Belt(Table):
    """The real belt."""

    pitch: Size | None = None
    """The tooth pitch (default: that of `form`)."""
    teeth: Annotated[int, whole(10, 20_000)] | None = None
    """The stock belt's tooth count. The centre distance is solved for it."""
    form: Form | None = None
    """The groove to put on both pulleys, such as `{ standard = "T5" }`."""
    least_bend_radius: Size | None = None
    """The tightest bend that the belt's maker allows, on the pitch line (default: that of the
    form's smallest pulley)."""

    @property
    def tooth_pitch(self) -> float | None:
        return self.form.tooth_form.pitch if self.form else self.pitch

    @property
    def smallest_pulley_radius(self) -> float | None:
        teeth = self.form.basis.smallest_pulley if self.form else SMALLEST_PULLEY
        return teeth * self.tooth_pitch / TURN if self.tooth_pitch else None

    @property
    def groove(self) -> Groove:
        form = self.form.tooth_form if self.form else None
        assert isinstance(form, Groove)
        return form

    def _faults(self) -> Faults:
        if self.form and not issubclass(self.form.family, Groove):
            yield "form", "must be a pulley groove, such as T5 or HTD 5M"
        elif self.form and self.form.internal:
            yield "form.internal", "cannot be set for a pulley; remove it"
        elif self.pitch and abs(self.pitch - (self.tooth_pitch or 0)) > 1e-9:
            yield "pitch", f"differs from the form's {self.tooth_pitch:g} mm; remove it"
        elif self.teeth and not self.tooth_pitch:
            yield "pitch", "is missing; `teeth` needs `pitch` or `form`"


class Tightener(Table):
    """An idler on the lower, slack span."""

    position: Point
    """Its centre when the belt is tightest, `[x, y]`."""
    radius: Size
    """To the belt's pitch line."""
    side: Annotated[Literal["outside", "inside"], NAMED] | None = None
    """Which face of the belt it presses (default: the side of the span that its centre is on)."""
    direction: Angle | None = None
    """In which it slides to take up slack, from +x (default: square to the span)."""
    max_travel: Size | None = None
    """How far it can slide (default: a quarter of the centre distance)."""


class BeltDrive(Study):
    """Two pulleys that produce a transmission law."""

    _levers = (
        "centre_distance",
        "driver.mean_radius",
        "driver.teeth",
        "belt.teeth",
        "tightener.position.1",
        "transmission.sin.0",
        "transmission.ellipse_eccentricity",
    )

    centre_distance: Size | None = None
    """Between the axes. A stock belt's `teeth` override it, and the report says so."""
    transmission: Transmission
    """The law of motion."""
    driver: Driver
    """The driving pulley."""
    belt: Belt = Belt.model_construct()
    """The real belt."""
    tightener: Tightener | None = None
    """An idler that takes up the slack."""
    allowed_slack_percent: Annotated[float, measure(0, 100)] | None = None
    """How much the belt's length may vary (default: 0.002, or what the tightener takes up)."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        if not self.centre_distance and not self.belt.teeth:
            yield "centre_distance", "is missing; give it, or a stock belt's `teeth` in [belt]"
        if self.driver.teeth and not self.belt.tooth_pitch:
            yield "driver.teeth", "needs the belt's `pitch` or `form`; add one in [belt]"
