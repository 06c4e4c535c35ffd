"""What a check is made of: a rule, the limit that it sets, and what was found."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .quantities import Quantity, quantity
from .result import Check, plain

# Where a limit comes from, besides a named standard or paper.
ASSUMED = "assumed"
GEOMETRY = "geometry"
STUDY = "the study"

LEAST_SCALE = 1e-3  # of a one-sided limit's margin, for a limit that lies on the nominal value


@dataclass(frozen=True)
class Rule:
    """One promise of a pass."""

    name: str  # of the quantity that it limits
    limit: str  # the default limit, in words
    reason: str  # what goes wrong beyond it
    source: str
    cure: str  # what to change, where nothing more specific is known

    def found(
        self,
        value: Any,
        *,
        low: float | None = None,
        high: float | None = None,
        advice: str = "",
        teeth: int | None = None,
    ) -> "Finding":
        return Finding(self, value, Limit(low, high, self.source), advice or self.cure, teeth)


@dataclass(frozen=True)
class Limit:
    low: float | None = None
    high: float | None = None
    source: str = ASSUMED
    nominal: float = 0.0

    def holds(self, value: Any) -> bool:
        return Check("", plain(value), self.low, self.high).ok

    def share(self, value: Any) -> Any:
        """The margin as a share: 0 on a limit; 1 in the middle of a band, or at the nominal value
        of a one-sided limit."""
        if self.low is not None and self.high is not None:
            half_band = max((self.high - self.low) / 2, 1e-9)
            return np.minimum(value - self.low, self.high - value) / half_band
        if self.low is not None:
            return (value - self.low) / max(abs(self.nominal - self.low), LEAST_SCALE)
        assert self.high is not None
        return (self.high - value) / max(abs(self.nominal - self.high), LEAST_SCALE)

    def overridden(self, low: float | None, high: float | None) -> "Limit":
        """With the study's own bounds in place of these, where it gives any."""
        return replace(
            self,
            low=self.low if low is None else low,
            high=self.high if high is None else high,
            source=STUDY,
        )


@dataclass(frozen=True)
class Finding:
    """A rule applied to a design. A value that could not be measured fails."""

    rule: Rule
    measured: Any
    limit: Limit
    advice: str
    teeth: int | None = None  # the tooth count at which the value was found
    is_requirement: bool = False  # from the study's `[requirements]`

    @property
    def check(self) -> Check:
        """As the result holds it."""
        name = self.rule.name
        if self.teeth is not None:
            name = f"{name} at {self.teeth} teeth"
        if self.is_requirement:
            name = f"required {name}"
        low, high = plain(self.limit.low), plain(self.limit.high)
        return Check(name, plain(self.measured), low, high, self.advice)

    @property
    def ok(self) -> bool:
        return self.check.ok

    @property
    def quantity(self) -> Quantity:
        """With the count in its label, and digits enough to show a near miss."""
        about = quantity(self.rule.name)
        label = about.label
        if self.teeth is not None:
            label = f"{label} at {self.teeth} teeth"
        if self.is_requirement:
            label = f"{label} (required)"
        return about._replace(label=label).showing(self.check.margin)


def failing(findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if not finding.ok]
