"""The keys of a `belt-drive` study."""

from typing import Annotated, Literal

from ..forms.catalogue import SMALLEST_PULLEY
from ..forms.grooves import Groove
from ..forms.sprocket import RollerSeats
from ..geometry.arrays import TURN
from .base import Faults, Table
from .curves import CURVE_KEYS, Shaped
from .fields import NAMED, Angle, Harmonics, Length, Point, Size, Teeth, measure, whole
from .parts import PairStudy
from .shapes import Form
from .transmission import Eccentricity, Transmission

_SHAPE_KEYS = {
    "strict": set(),
    "round": set(),
    "eccentric": {"offset", "angle"},
    "ellipse": {"eccentricity", "ovality", "offset", "angle"},
    "support": {"sin", "cos", "angle"},
}


class Driver(Shaped):
    """A pulley's pitch curve: a `shape`, or a table, formula or drawing as for a gear."""

    mean_radius: Size | None = None
    """Its perimeter over 2 pi (default: that of a given curve)."""
    teeth: Teeth | None = None
    """For a toothed belt, in place of `mean_radius` (default: the nearest whole count)."""
    shape: Annotated[Literal["strict", "round", "eccentric", "ellipse", "support"], NAMED] = (
        "strict"
    )
    """`"strict"` finds the driver that needs no tightener; the others are given. Without a
    `[transmission]` the default is round."""
    offset: Length = 0
    """Eccentric, ellipse: from the axis to the centre."""
    eccentricity: Eccentricity | None = None
    """Ellipse: its numerical eccentricity."""
    ovality: Annotated[float, measure(0, 125)] | None = None
    """Ellipse, in its place: the percent by which the long diameter exceeds the short one."""
    angle: Angle = 0
    """Its phase at input 0: the direction of the offset and the long axis, from +x; or the turn of
    a given curve."""
    sin: Harmonics = []
    """Support: millimetres; the support function has the terms `sin[k-1]` sin(k normal)."""
    cos: Harmonics = []
    """Support: likewise, with cosines."""

    @property
    def numerical_eccentricity(self) -> float:
        if self.ovality is None:
            return self.eccentricity or 0
        return float((1 - (1 + self.ovality / 100) ** -2) ** 0.5)

    def _faults(self) -> Faults:
        yield from self._one_of("mean_radius", "teeth", required=not self.curve_key)
        yield from self._one_of("shape", *CURVE_KEYS, required=False)
        yield from self._curve_faults()
        if self.curve_key:
            yield from self._unused(
                {"offset", "eccentricity", "ovality", "sin", "cos"}, "on a given curve"
            )
            return
        others = set().union(*_SHAPE_KEYS.values()) - _SHAPE_KEYS[self.shape]
        yield from self._unused(others, f'with shape = "{self.shape}"')
        needed = {"eccentric": "offset", "ellipse": "eccentricity"}.get(self.shape)
        yield from self._one_of("eccentricity", "ovality", required=False)
        if needed and not {needed, "ovality"} & self.model_fields_set:
            yield needed, f'is missing; shape = "{self.shape}" needs it'


class Belt(Table):
    """The real belt, or roller chain."""

    pitch: Size | None = None
    """The tooth pitch (default: that of `form`)."""
    teeth: Annotated[int, whole(10, 20_000)] | None = None
    """The stock belt's tooth count, or the chain's links. The centre distance is solved for it."""
    form: Form | None = None
    """The groove to put on both pulleys, such as `{ standard = "T5" }`; or a sprocket form, such
    as `{ standard = "08B" }`, for a roller chain."""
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
    def is_chain(self) -> bool:
        return bool(self.form and issubclass(self.form.family, RollerSeats))

    @property
    def groove(self) -> Groove:
        form = self.form.tooth_form if self.form else None
        assert isinstance(form, Groove)
        return form

    def _faults(self) -> Faults:
        if self.form and not issubclass(self.form.family, Groove | RollerSeats):
            yield "form", "must be a pulley groove or a sprocket, such as T5, HTD 5M or 08B"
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


class BeltDrive(PairStudy):
    """Two pulleys or sprockets: those for a transmission law, or two given ones."""

    _levers = (
        "centre_distance",
        "driver.mean_radius",
        "driver.teeth",
        "driver.ovality",
        "belt.teeth",
        "tightener.position.1",
        "transmission.sin.0",
        "transmission.ellipse_eccentricity",
    )

    centre_distance: Size | None = None
    """Between the axes. A stock belt's `teeth` override it, and the report says so."""
    transmission: Transmission | None = None
    """The law of motion."""
    driver: Driver
    """The driving pulley."""
    driven: Driver | None = None
    """The driven pulley, in place of the law, which then follows from the two shapes."""
    belt: Belt = Belt.model_construct()
    """The real belt."""
    tightener: Tightener | None = None
    """An idler that takes up the slack."""
    allowed_slack_percent: Annotated[float, measure(0, 100)] | None = None
    """How much the belt's length may vary (default: 0.002, for a chain 0.1, or what the tightener
    takes up)."""

    def _faults(self) -> Faults:
        yield from super()._faults()
        if not self.centre_distance and not self.belt.teeth:
            yield "centre_distance", "is missing; give it, or a stock belt's `teeth` in [belt]"
        yield from self._one_of("transmission", "driven")
        for name, keys in (("driver", self.driver), ("driven", self.driven)):
            if keys and keys.teeth and not self.belt.tooth_pitch:
                yield f"{name}.teeth", "needs the belt's `pitch` or `form`; add one in [belt]"
            if keys and self.driven and "shape" in keys.model_fields_set and keys.shape == "strict":
                yield f"{name}.shape", "is found for a law; beside [driven], give the shape"
