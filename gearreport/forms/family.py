"""A tooth form at any tooth count."""

from dataclasses import dataclass, field
from math import pi

from ..geometry.arrays import GeometryError
from ..geometry.chain import Chain
from .catalogue import Band, Standard
from .drawn import drawn_gap
from .gap import Gap
from .grooves import round_groove, trapezoid
from .spline import spline
from .sprocket import WIDENING, sprocket, tip_diameter


@dataclass(frozen=True)
class Family:
    """A standard's dimensions, or none, with the user's own laid over them."""

    standard: Standard
    own: dict[str, float] = field(default_factory=dict)
    outside_diameters: dict[int, float] = field(default_factory=dict)
    sprocket_gap: str = "mean"
    drawing: Chain | None = None

    @property
    def shape(self) -> str:
        return self.standard.shape

    def band(self, teeth: int) -> Band:
        for band in self.standard.bands:
            if band.first <= teeth <= band.last:
                return band
        raise GeometryError(f"{self.standard.name} has no dimensions for {teeth} teeth")

    def sizes(self, teeth: int) -> dict[str, float]:
        sizes = dict(self.band(teeth).sizes)
        if self.own.keys() & {"gap_width", "floor_width"}:
            sizes.pop("gap_width", None)
            sizes.pop("floor_width", None)
        return sizes | self.own

    def outside_diameter(self, teeth: int) -> float:
        sizes = self.sizes(teeth)
        if teeth in self.outside_diameters:
            return self.outside_diameters[teeth]
        if self.shape == "sprocket":
            return tip_diameter(teeth, sizes["pitch"], sizes["roller_diameter"])
        correction = self.standard.diameter_corrections.get(teeth, 0)
        return round(
            round(teeth * sizes["pitch"] / pi, 2) - sizes["diameter_offset"] + correction, 9
        )

    def gap(self, teeth: int) -> Gap:
        if self.drawing is not None:
            return drawn_gap(self.drawing, teeth)
        if self.shape == "spline":
            return spline(teeth, **self.sizes(teeth))
        radius = self.outside_diameter(teeth) / 2
        if self.shape == "sprocket":
            return sprocket(teeth, radius, WIDENING[self.sprocket_gap], **self.sizes(teeth))
        return self.groove(teeth, teeth, radius)

    def groove(self, teeth: int, round_teeth: float, outside_radius: float) -> Gap:
        """The groove of a pulley with `teeth`, where it bends like a round one of `round_teeth`."""
        sizes = self.sizes(teeth)
        del sizes["pitch"], sizes["diameter_offset"]
        construct = round_groove if self.shape == "round" else trapezoid
        return construct(round_teeth, outside_radius, **sizes)

    def provenance(self, counts: list[int]) -> str:
        """How far the dimensions used for these tooth counts can be trusted."""
        standard = self.standard
        if not standard.document:
            return "The form's dimensions are the study's own."
        agreeing = min(self.band(teeth).sources for teeth in counts)
        basis = (
            "two public transcriptions that agree"
            if agreeing > 1
            else "one public transcription only"
        )
        changed = (
            f"The study overrides {', '.join(f'`{k}`' for k in self.own)}." if self.own else ""
        )
        opening = (
            f"The {standard.name} dimensions ({standard.document}) rest on {basis}, not on the "
            "standard's own table."
        )
        return " ".join(filter(None, [opening, standard.remark, changed]))
