"""A gap from the user's drawing."""

from dataclasses import dataclass

from .form import ToothForm
from .gap import Gap


@dataclass(frozen=True, kw_only=True)
class DrawnForm(ToothForm):
    drawn: Gap

    def gap(self, teeth: int) -> Gap:
        return self.drawn

    def provenance(self, counts: list[int]) -> str:
        return "The form is the drawing's."
