"""What stands on a sheet, in millimetres of the paper, with y up."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ...geometry.arrays import Floats, Points

WIDTH, HEIGHT = 297, 210  # A4, which any office prints to scale
LETTERS = 2.2  # their height
LETTER_WIDTH = 0.8  # of their height, on average and with room to spare

# Each with the width of its lines.
LAYERS = {
    "OUTLINE": 0.35,
    "THIN": 0.18,
    "CENTRE": 0.18,
    "FRAME": 0.5,
    "TEXT": 0.18,
    "DIMENSIONS": 0.18,
}


@dataclass(frozen=True)
class Stroke:
    points: Points
    bulges: Floats  # of the arc that leaves each point
    layer: str


@dataclass(frozen=True)
class Lettering:
    place: complex  # on its base line
    text: str
    height: float
    align: Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Dimension:
    first: complex
    second: complex
    level: float  # the y of a level dimension line, or the x of an upright one
    is_upright: bool
    scale: float  # of its view
    prefix: str
    decimals: int

    @property
    def ends(self) -> list[complex]:
        """Of its line."""
        if self.is_upright:
            return [complex(self.level, foot.imag) for foot in (self.first, self.second)]
        return [complex(foot.real, self.level) for foot in (self.first, self.second)]

    @property
    def text(self) -> str:
        return f"{self.prefix}{abs(self.ends[1] - self.ends[0]) / self.scale:.{self.decimals}f}"


@dataclass
class Sheet2D:
    scale: float  # of the main views
    strokes: list[Stroke] = field(default_factory=list)
    letterings: list[Lettering] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)

    def line(
        self, points: Points | list[complex], layer: str = "OUTLINE", bulges: Floats | None = None
    ) -> None:
        points = np.asarray(points, dtype=complex)
        bends = np.zeros(len(points)) if bulges is None else np.r_[bulges, 0]
        self.strokes.append(Stroke(points, bends, layer))

    def circle(self, centre: complex, radius: float, layer: str = "OUTLINE") -> None:
        self.line(centre + radius * np.array([1, -1, 1]), layer, np.ones(2))

    def box(self, low: complex, high: complex, layer: str = "THIN") -> None:
        self.line(
            [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low], layer
        )

    def write(
        self,
        place: complex,
        text: str,
        align: Literal["start", "middle", "end"] = "start",
        height: float = LETTERS,
    ) -> None:
        if text:
            self.letterings.append(Lettering(complex(place), text, height, align))


@dataclass(frozen=True)
class Viewport:
    """A view on the sheet. Its methods take the part's own millimetres."""

    sheet: Sheet2D
    origin: complex
    scale: float

    def at(self, points: Points | complex) -> Any:
        return self.origin + self.scale * np.asarray(points, dtype=complex)

    def line(
        self, points: Points | list[complex], layer: str = "OUTLINE", bulges: Floats | None = None
    ) -> None:
        self.sheet.line(self.at(np.asarray(points)), layer, bulges)

    def across(
        self, first: complex, second: complex, y: float, prefix: str = "", decimals: int = 3
    ) -> None:
        """A level dimension, at this y of the paper."""
        self._dimension(first, second, y, False, prefix, decimals)

    def up(
        self, first: complex, second: complex, x: float, prefix: str = "", decimals: int = 3
    ) -> None:
        self._dimension(first, second, x, True, prefix, decimals)

    def _dimension(
        self,
        first: complex,
        second: complex,
        level: float,
        is_upright: bool,
        prefix: str,
        decimals: int,
    ) -> None:
        feet = complex(self.at(first)), complex(self.at(second))
        self.sheet.dimensions.append(
            Dimension(*feet, level, is_upright, self.scale, prefix, decimals)
        )


def scale_in_words(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
