"""A comparison as figures, and as a page of its own."""

from markupsafe import Markup

from ..comparison import Comparison, Overlay
from ..resources import TEMPLATES
from .drawing import Drawing
from .markup import render

MOST_OVERLAYS = 6


def overlays(comparison: Comparison) -> list[tuple[Overlay, Drawing]]:
    found = []
    for overlay in comparison.outlines[:MOST_OVERLAYS]:
        view = Drawing(overlay.old, overlay.new, tallest=380)
        view.path(overlay.old, "gr-second gr-dashed", "Old")
        view.path(overlay.new, "gr-first", "New")
        view.dot(overlay.place, "gr-contact", "Largest distance")
        found.append((overlay, view))
    return found


def comparison_page(comparison: Comparison) -> bytes:
    """One HTML file that needs nothing beside it."""
    style = Markup((TEMPLATES / "assets" / "report.css").read_text(encoding="utf-8"))
    return render(
        "comparison.html", comparison=comparison, overlays=overlays(comparison), style=style
    )
