"""A finished page, and what the overview pages need to know of it."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Card:
    slug: str
    title: str
    kind: str
    verdict: str  # "pass", "fail", or "error" for a study that could not be solved
    summary: str
    expect: str = "pass"
    tags: list[str] = field(default_factory=list)
    revision: str | None = None
    published: list[dict[str, Any]] = field(default_factory=list)
    change: str = ""  # against a baseline: "new", "changed", "verdict changed" or "same"
    has_thumbnail: bool = False
    warnings: list[str] = field(default_factory=list)
    is_relaxed: bool = False  # whether the study widens a built-in limit
    showcase: str = ""  # the main figure's HTML, if the study is featured

    @property
    def standing(self) -> str:
        """The verdict, with "meant" for a failure that the study expects."""
        return "meant" if self.verdict == self.expect == "fail" else self.verdict


@dataclass
class Page:
    card: Card
    files: dict[str, bytes]  # by name within the page's folder
