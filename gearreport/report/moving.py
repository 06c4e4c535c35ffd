"""Figures that the page's script moves: mechanisms, sliders and solids."""

from base64 import b64encode
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..geometry.arrays import Floats
from ..geometry.mesh import Mesh
from .view import View


def rounded(values: Any, digits: int = 4) -> Any:
    return (np.round(values, digits) + 0.0).tolist()


@dataclass
class Player:
    """Drawings whose groups follow tracks, which are sampled evenly from `start` to `end` degrees.

    A group names its tracks in `data-x`, `data-y` and `data-angle`. An element with `data-from`
    shows from that time on, and one with `data-layer` has a switch.
    """

    views: list[View]
    tracks: dict[str, Floats]
    start: float = 0
    end: float = 360
    label: str = "Input angle"
    cyclic: bool = True  # the next cycle goes on from where the tracks end
    seconds: float = 10
    layers: dict[str, tuple[str, bool]] = field(default_factory=dict)
    extras: dict[str, Any] = field(default_factory=dict)
    form = "player"

    def spec(self) -> dict[str, Any]:
        timing = {
            "start": self.start,
            "end": self.end,
            "cyclic": self.cyclic,
            "seconds": self.seconds,
        }
        return (
            timing
            | {"tracks": {name: rounded(track) for name, track in self.tracks.items()}}
            | self.extras
        )


@dataclass
class Slider:
    """A drawing whose elements with `data-slot` take their paths from the chosen frame."""

    view: View
    frames: list[dict[str, Any]]
    chosen: int
    label: str
    form = "slider"


@dataclass
class Solid:
    """A mesh, and the section that stands in for it where there is no WebGL."""

    mesh: Mesh
    section: View
    shade: Floats | None = None
    shade_label: str = ""
    form = "solid"

    def spec(self) -> dict[str, Any]:
        low = self.mesh.vertices.min(axis=0)
        step = float(np.ptp(self.mesh.vertices, axis=0).max()) / 65535
        spec = {
            "low": rounded(low),
            "step": step,
            "vertices": _packed(np.round((self.mesh.vertices - low) / step)),
            "faces": _packed(self.mesh.faces),
        }
        return (
            spec
            if self.shade is None
            else spec | {"shade": rounded(self.shade, 1), "shadeLabel": self.shade_label}
        )


def _packed(values: Floats) -> str:
    assert values.max() <= 65535
    return b64encode(values.astype("<u2").tobytes()).decode()
