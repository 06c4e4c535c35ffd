"""The limits that a cut gap must meet, and how well it does."""

from dataclasses import dataclass

import numpy as np

from ...errors import StudyError
from ...forms.family import Family
from ...forms.gap import Gap
from ...geometry.arrays import Floats
from ...studies.hobbing import Hobbing

# Defaults where no source gives a tolerance. Reports label them as assumed.
ASSUMED_SHARE = 0.01  # of the pitch
ASSUMED_ANGLE = 1.5  # degrees


@dataclass(frozen=True)
class Allowance:
    low: float | None
    high: float | None
    nominal: float
    basis: str  # "standard", "assumed" or "study"

    def margin(self, value: Floats) -> Floats:
        """1 in the middle of a band, or at the nominal value of a one-sided limit; 0 on a limit."""
        if self.low is not None and self.high is not None:
            half = max((self.high - self.low) / 2, 1e-9)
            return np.minimum(value - self.low, self.high - value) / half
        bound, side = (self.low, 1) if self.low is not None else (self.high or 0.0, -1)
        return side * (value - bound) / max(abs(self.nominal - bound), 1e-3)


def allowances(study: Hobbing, criteria: str, family: Family, gap: Gap) -> dict[str, Allowance]:
    """The limits for a tool designed on this gap: the study's, the standard's, or assumed."""
    sizes, band = family.sizes(int(gap.teeth)), family.band(int(gap.teeth))
    slack = ASSUMED_SHARE * sizes["pitch"]
    angle = sizes.get("flank_angle", 0.0)
    rounding = gap.outside_radius - float(np.abs(gap.junction))
    nominal = {
        "depth": gap.outside_radius - gap.root_radius,
        "flank_angle": angle,
        "chord_angle": angle,
        "rounding_height": rounding,
    }
    bounds: dict[str, tuple[float | None, float | None]]
    if family.shape == "trapezoid":
        spread = band.tip_tolerance or slack
        bounds = {
            "depth": (nominal["depth"] - slack, None),
            "flank_angle": (angle - ASSUMED_ANGLE, angle + ASSUMED_ANGLE),
            "rounding_height": (rounding - spread, rounding + spread),
        }
    elif family.shape == "round":
        bounds = {"depth": (nominal["depth"] - slack, None), "form_error": (None, slack)}
    else:
        bounds = {
            "roller_clearance": (-slack / 10, None),
            "outside_band": (None, slack / 5),
            "form_error": (None, 2 * slack),
        }
    basis = dict.fromkeys(bounds, "assumed")
    if band.tip_tolerance:
        basis["rounding_height"] = "standard"
    # A standard's limit no longer applies once the study changes the dimension that it is about.
    moved_by = {"rounding_height": {"tip_radius", "flank_angle"}}
    for name, pair in band.limits.items():
        if not family.own.keys() & moved_by.get(name, {name}):
            bounds[name], basis[name] = pair, "standard"

    def override(name: str) -> None:
        (low, high), (old_low, old_high) = (
            study.limits[name].bounds(name),
            bounds.get(name, (None, None)),
        )
        low, high = old_low if low is None else low, old_high if high is None else high
        if low is not None and high is not None and low > high:
            raise StudyError.at(
                f"limits.{name}", f"leaves min {low:g} above max {high:g}; give both"
            )
        bounds[name], basis[name] = (low, high), "study"

    for name in study.limits:
        override(name)
    if criteria == "whole-flank" and "flank_angle" in bounds:
        bounds["chord_angle"], basis["chord_angle"] = bounds["flank_angle"], basis["flank_angle"]
        if "chord_angle" in study.limits:
            override("chord_angle")
    return {name: Allowance(*bounds[name], nominal.get(name, 0.0), basis[name]) for name in bounds}


def least_margin(limits: dict[str, Allowance], columns: dict[str, Floats]) -> Floats:
    """At each count, the margin of the tightest limit; minus infinity where nothing was cut."""
    margins = np.min([limit.margin(columns[name]) for name, limit in limits.items()], axis=0)
    return np.where(np.isnan(margins), -np.inf, margins)


def basis_notes(limits: dict[str, Allowance]) -> list[str]:
    assumed = ", ".join(f"`{name}`" for name, limit in limits.items() if limit.basis == "assumed")
    return [
        f"The limits on {assumed} are assumed, not the standard's. Give your own in `[limits]`."
    ] * bool(assumed)
