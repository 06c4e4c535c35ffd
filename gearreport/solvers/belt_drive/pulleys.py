"""Pairs of pulleys for a law: the conjugate of a given driver, and strict pairs (Stachel)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InfeasibleError
from ...geometry.arrays import TURN, Floats
from ...geometry.fourier import Series, basis
from ...geometry.roots import root_between
from ..law import Law
from .wheels import Wheel, belt_length, clearance, least_radius, spans

ORDERS = (4, 8, 16, 24, 32, 48, 64)
STRICT_ENOUGH = 2e-5  # percent of the belt's length
CONVERGED = 1e-7  # the curvature settles later than the length
CYCLE = np.linspace(0, TURN, 361)


@dataclass(frozen=True)
class Drive:
    """Two finished pulleys, measured by their shapes and not by how they were found."""

    law: Law
    distance: float
    driver: Series
    driven: Series

    def wheels(self, t: Floats) -> list[Wheel]:
        side = 1 if self.law.ratio > 0 else -1
        return [
            Wheel(self.driver, 1, 0j, t),
            Wheel(self.driven, side, complex(self.distance), self.law.output(t)),
        ]

    @cached_property
    def normals(self) -> list[Floats]:
        """Of the lower and the upper span, over the cycle."""
        return spans(self.wheels(CYCLE))

    @cached_property
    def lengths(self) -> Floats:
        return belt_length(self.wheels(CYCLE), self.normals)

    @cached_property
    def variation(self) -> float:
        """In percent; infinite if no belt can be laid."""
        return float(
            np.nan_to_num(100 * np.ptp(self.lengths) / self.lengths[:-1].mean(), nan=np.inf)
        )

    @cached_property
    def least_radii(self) -> tuple[float, float]:
        return least_radius(self.driver), least_radius(self.driven)

    @property
    def convex(self) -> bool:
        return min(self.least_radii) > 0

    @cached_property
    def clearance(self) -> float:
        return float(clearance(*self.wheels(CYCLE[::2])).min())

    @property
    def speed_error(self) -> float:
        """In percent: the upper span's two arms against the law."""
        driver, driven = (wheel.arm(self.normals[1]) for wheel in self.wheels(CYCLE))
        return float(100 * abs(driver / driven / self.law.speed(CYCLE) - 1).max())


def _span_through_pole(law: Law, distance: float, driver: Series, t: Floats, upper: Any) -> Floats:
    """The normal of the driver's tangent that passes through the pole, which may be at infinity."""
    lever = 1 - 1 / law.speed(t)
    return root_between(
        lambda u: lever * driver(u - t) - distance * np.cos(u),
        0 * t,
        np.where(upper, np.pi, -np.pi),
    )


def _no_span() -> InfeasibleError:
    return InfeasibleError(
        "At this size no belt can be laid round the pulleys: one would reach over the other. Raise "
        "`centre_distance` (or the stock belt's `teeth`), or make the driver smaller."
    )


def _driven_samples(law: Law, driver: Series, t: Floats, normal: Floats) -> tuple[Floats, Floats]:
    """The driven pulley's own normals and support values on these spans (Theorem 4)."""
    facing = normal - law.output(t) + (np.pi if law.ratio < 0 else 0)
    return facing, driver(normal - t) / abs(law.speed(t))


def conjugate(law: Law, distance: float, driver: Series) -> Drive:
    """The one driven pulley for which the upper span gives the law."""
    t = np.linspace(0, TURN, 512, endpoint=False)
    normal = _span_through_pole(law, distance, driver, t, True)
    if np.isnan(normal).any():
        raise _no_span()
    facing, support = _driven_samples(law, driver, t, normal)
    for order in ORDERS[1:]:
        driven = Series.fit(facing, support, order, abs(law.ratio.numerator))
        if abs(driven(facing) - support).max() < 1e-9 * driven.mean:
            break
    return Drive(law, distance, driver, driven)


def tangent_lines(law: Law, distance: float, radius: float, count: int) -> tuple[Floats, Floats]:
    """The paper's iteration: normals and distances of lines that touch the strict driver.

    An upper span, fixed to the driver, later becomes the lower span. Fixed then to the driven
    pulley, it becomes an upper span again, and so a new tangent of the driver. This is only a
    start, so the law is read from a table. Nothing is returned if the pole escapes.
    """
    inputs = np.linspace(0, TURN, 1441)
    speeds, outputs, ratio = law.speed(inputs), law.output(inputs), float(law.ratio)
    nothing = np.zeros(0), np.zeros(0)
    if np.ptp(np.sign(speeds - 1)) or (speeds == 1).any():
        return nothing
    poles, half_turn = distance / (1 - 1 / speeds), np.linspace(0, np.pi, 721)

    def pole(t: Any) -> Floats:
        return np.interp(t % TURN, inputs, poles)

    def convert(angle: Any, given: Floats, wanted: Floats) -> Floats:
        turns, rest = np.divmod(angle, given[-1])
        return turns * wanted[-1] + np.interp(rest, given, wanted)

    def crossing(miss: Floats) -> float:
        found = np.flatnonzero(np.diff(miss > 0))
        return (
            half_turn[found[0]] + half_turn[1] / (1 - miss[found[0] + 1] / miss[found[0]])
            if len(found)
            else np.nan
        )

    t, normal, lines = 0.0, np.arccos(radius / poles[0]), []
    for _ in range(count):
        if np.isnan(normal):
            return nothing
        on_driver, arm = normal - t, pole(t) * np.cos(normal)
        lines.append((on_driver % TURN, arm))
        lower = np.pi + crossing(-pole(np.pi + half_turn - on_driver) * np.cos(half_turn) - arm)
        t = lower - on_driver
        on_driven, arm = lower - convert(t, inputs, outputs), (pole(t) - distance) * np.cos(lower)
        times = convert(ratio * (half_turn - on_driven), ratio * outputs, inputs)
        normal = crossing((pole(times) - distance) * np.cos(half_turn) - arm)
        t = float(np.interp(normal, half_turn, times))
    normals, arms = np.array(lines).T
    return normals, arms


def start_from(lines: tuple[Floats, Floats], radius: float) -> Series:
    """The low-order driver that the lines envelop, at the wanted size; a circle if they do not."""
    normals, arms = lines
    ordered = np.sort(normals)
    if len(normals) and np.diff(np.r_[ordered, ordered[0] + TURN]).max() < 0.8 and (arms > 0).all():
        fitted = Series.fit(normals, arms, 3)
        return fitted * (radius / fitted.mean)
    return Series.of(radius)


def strict(law: Law, distance: float, start: Series) -> list[Drive]:
    """Drives of rising Fourier order, with the mean radius of `start`. The last is the answer."""
    drives: list[Drive] = []
    for order in ORDERS:
        drive = _refined(law, distance, drives[-1].driver if drives else start, order)
        drives.append(drive)
        hopeless = order >= 16 and min(drive.least_radii) < -0.5 * start.mean
        if drive.variation < CONVERGED or hopeless:
            break
    # High orders can resonate with the drive's geometry: they gain nothing and spoil curvature.
    sound = [
        k for k, drive in enumerate(drives) if drive.convex and drive.variation < STRICT_ENOUGH
    ]
    best = min(sound or range(len(drives)), key=lambda k: drives[k].variation)
    return drives[: best + 1]


def _refined(law: Law, distance: float, driver: Series, order: int) -> Drive:
    """Gauss-Newton on both pulleys' coefficients, until both spans pass through the pole."""
    t = np.tile(np.linspace(0, TURN, 6 * order + 24, endpoint=False), 2)
    upper, lobes = np.arange(len(t)) < len(t) // 2, abs(law.ratio.numerator)
    speed = law.speed(t)

    def attempt(vector: Floats) -> tuple[float, Series, Series, Floats, Floats]:
        shape = Series.from_vector(vector)
        normal = _span_through_pole(law, distance, shape, t, upper)
        if np.isnan(normal).any():
            return np.inf, shape, shape, t, t
        facing, support = _driven_samples(law, shape, t, normal)
        mate = Series.fit(facing, support, order, lobes)
        residual = mate(facing) - support
        waves, slope = basis(normal - t, order)[:, 1:], shape(normal - t, 1)
        swing = -(1 - 1 / speed) / ((1 - 1 / speed) * slope + distance * np.sin(normal))
        by_driver = (
            waves * ((mate(facing, 1) - slope / abs(speed)) * swing - 1 / abs(speed))[:, None]
        )
        return (
            float(residual @ residual),
            shape,
            mate,
            residual,
            np.c_[by_driver, basis(facing, order, lobes)],
        )

    vector = driver.vector(order)
    best = attempt(vector)
    if not np.isfinite(best[0]):
        raise _no_span()
    for _ in range(12):
        if best[0] < (1e-13 * driver.mean) ** 2:
            break
        step = np.r_[0, np.linalg.lstsq(best[4], -best[3], rcond=1e-7)[0][: 2 * order]]
        trials = (attempt(vector + step / 4**k) for k in range(3))
        better = next((trial for trial in trials if trial[0] < best[0]), None)
        if better is None:
            break
        settled, best, vector = better[0] > 0.8 * best[0], better, better[1].vector(order)
        if settled:
            break
    return Drive(law, distance, best[1], best[2])
