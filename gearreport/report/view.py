"""SVG drawings at true aspect ratio. Shapes are given in millimetres, with y up."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from markupsafe import Markup, escape

from ..geometry.arrays import Points
from ..geometry.chain import Chain
from ..geometry.distance import simplified

WIDTH = 720  # pixels


def round_number(limit: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is no greater than the limit."""
    decade = 10 ** np.floor(np.log10(limit))
    return float(max(step for step in (1, 2, 5) if step * decade <= limit * (1 + 1e-9)) * decade)


class View:
    """A view that holds the points in `extent`. Class names refer to the report's style sheet."""

    form = "drawing"

    def __init__(
        self, *extent: Any, margin: float = 36, tallest: float = 460, width: float = WIDTH
    ) -> None:
        points = np.concatenate([np.ravel(part) for part in extent])
        low = complex(points.real.min(), points.imag.min())
        size = complex(points.real.max(), points.imag.max()) - low
        self.scale = min(
            (width - 2 * margin) / max(size.real, 1e-6),
            (tallest - 2 * margin) / max(size.imag, 1e-6),
        )
        self.width, self.height = width, round(size.imag * self.scale + 2 * margin + 16)
        self.origin = (
            complex(width, self.height - 16) / 2 - self.scale * (low + size / 2).conjugate()
        )
        self.digits = max(int(np.ceil(np.log10(self.scale))) + 1, 0)
        self.shapes: list[str] = []
        self.marks: list[str] = []
        self.legend: list[tuple[str, str]] = []

    def path_data(self, points: Points) -> str:
        points = simplified(points, 0.08 / self.scale) if len(points) > 2 else points
        return "M" + " ".join(
            f"{p.real:.{self.digits}f},{p.imag:.{self.digits}f}" for p in points.tolist()
        )

    def path(self, points: Any, style: str, label: str = "", **attributes: Any) -> None:
        self.element(
            "path", style, label, d=self.path_data(np.asarray(points, dtype=complex)), **attributes
        )

    def pieces(self, pieces: Chain, style: str, label: str = "") -> None:
        """Lines and arcs of up to half a turn, which need not be connected."""

        def written(point: complex) -> str:
            return f"{point.real:.{self.digits}f},{point.imag:.{self.digits}f}"

        steps, reached = [], ""
        for start, end, length, turn in zip(
            pieces.start, pieces.end, pieces.length, pieces.turn, strict=True
        ):
            if written(start) != reached:
                steps.append(f"M{written(start)}")
            reached = written(end)
            if abs(turn) * length * self.scale < 1:  # it sags by under an eighth of a pixel
                steps.append(f"L{reached}")
            else:
                radius = f"{length / abs(turn):.{self.digits + 1}f}"
                steps.append(f"A{radius},{radius} 0 0 {int(turn > 0)} {reached}")
        self.element("path", style, label, d="".join(steps))

    def dot(
        self, point: complex, style: str, label: str = "", size: float = 4, **attributes: Any
    ) -> None:
        place = {
            "cx": f"{point.real:.4f}",
            "cy": f"{point.imag:.4f}",
            "r": f"{size / self.scale:.4g}",
        }
        self.element("circle", style, label, **place, **attributes)

    def element(self, tag: str, style: str, label: str = "", **attributes: Any) -> None:
        self.shapes.append(f"<{tag}{_attributes({'class': style} | attributes)}/>")
        if label and (style, label) not in self.legend:
            self.legend.append((style, label))

    @contextmanager
    def group(self, tag: str = "g", **attributes: Any) -> Iterator[None]:
        self.shapes.append(f"<{tag}{_attributes(attributes)}>")
        yield
        self.shapes.append(f"</{tag}>")

    def _pixel(self, point: complex) -> complex:
        return self.origin + self.scale * complex(point).conjugate()

    def _stroke(self, *pixels: complex) -> None:
        self.marks.append(
            '<path class="gr-dimension"'
            f' d="M{" ".join(f"{p.real:.1f},{p.imag:.1f}" for p in pixels)}"/>'
        )

    def _write(self, pixel: complex, text: str, anchor: str) -> None:
        self.marks.append(
            f'<text x="{pixel.real:.1f}" y="{pixel.imag:.1f}"'
            f' text-anchor="{anchor}">{escape(text)}</text>'
        )

    def text(self, point: complex, text: str, nudge: complex = 0, anchor: str = "middle") -> None:
        """`nudge` is in pixels, with y up."""
        self._write(self._pixel(point) + nudge.conjugate(), text, anchor)

    def leader(self, point: complex, text: str, nudge: complex) -> None:
        start = self._pixel(point)
        self._stroke(start, start + nudge.conjugate())
        self.text(
            point, text, nudge + np.sign(nudge.real) * 4, "start" if nudge.real > 0 else "end"
        )

    def dimension(self, first: complex, second: complex, nudge: complex, text: str) -> None:
        """Between two points, drawn `nudge` pixels away; level if that is up or down."""
        feet = self._pixel(first), self._pixel(second)
        level = nudge.real == 0
        across = feet[0] + nudge.conjugate()
        ends = [
            complex(foot.real, across.imag) if level else complex(across.real, foot.imag)
            for foot in feet
        ]
        for foot, end, other in zip(feet, ends, ends[::-1], strict=True):
            self._stroke(foot, end + 4 * nudge.conjugate() / abs(nudge))
            inward = 7 * np.exp(1j * np.angle(other - end))
            self._stroke(end + inward * (1 + 0.3j), end, end + inward * (1 - 0.3j))
        self._stroke(*ends)
        middle = (ends[0] + ends[1]) / 2
        if level:
            self._write(middle - 13j * np.sign(nudge.imag), text, "middle")
        else:
            self._write(
                middle + 6 * np.sign(nudge.real), text, "start" if nudge.real > 0 else "end"
            )

    def _geometry(self) -> str:
        matrix = (
            f"{self.scale:.6g} 0 0 {-self.scale:.6g} {self.origin.real:.2f} {self.origin.imag:.2f}"
        )
        return f'<g transform="matrix({matrix})">{"".join(self.shapes)}</g>'

    def svg(self, label: str) -> Markup:
        bar = round_number(90 / self.scale)
        end, y = 10 + bar * self.scale, self.height - 12
        ruler = (
            f'<path class="gr-dimension" d="M10,{y - 4}v4H{end:.1f}v-4"/><text x="{end + 6:.1f}"'
            f' y="{y - 2}">{bar:g} mm</text>'
        )
        opening = _attributes(
            {
                "class": "gr-drawing",
                "viewBox": f"0 0 {self.width:g} {self.height}",
                "role": "img",
                "aria-label": label,
            }
        )
        return Markup(f"<svg{opening}>{self._geometry()}{''.join(self.marks)}{ruler}</svg>")

    def standalone(self) -> bytes:
        """The shapes alone, in colours that suit both a light and a dark page."""
        style = (
            "path{fill:none;stroke:#4c8fd6;stroke-width:2;vector-effect:non-scaling-stroke;stroke-linejoin:round}"
            ".gr-work{fill:#4c8fd644}.gr-tool{fill:#e08a2e44;stroke:#e08a2e}.gr-second{stroke:#e08a2e}"
            ".gr-belt,.gr-guide{stroke:#888}.gr-bad{stroke:#e5484d}circle{fill:#888}"
        )
        box = f'viewBox="0 0 {self.width:g} {self.height - 16}"'
        return (
            '<svg xmlns="http://www.w3.org/2000/svg"'
            f" {box}><style>{style}</style>{self._geometry()}</svg>".encode()
        )


def thumbnail(*shapes: tuple[Any, str]) -> View:
    drawing = View(*(points for points, _ in shapes), margin=10, tallest=190, width=300)
    for points, style in shapes:
        drawing.path(points, style)
    return drawing


def _attributes(attributes: dict[str, Any]) -> str:
    return "".join(
        f' {name.replace("_", "-")}="{escape(value)}"' for name, value in attributes.items()
    )
