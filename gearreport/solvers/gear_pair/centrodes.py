"""The two pitch curves of a law, by arc length."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...geometry.arrays import TURN, Floats, Points, dot, unit
from ...geometry.fourier import Series
from ...geometry.roots import root_between
from ...studies.gear_pair import PitchCurve
from ...studies.tables import POLAR, read_table
from ..law import Law, fit_periodic


@dataclass(frozen=True)
class Centrode:
    """A pitch curve in its gear's frame. Arc length 0 is at the pole at input 0.

    The nodes hold one period; the rest of the curve is that period turned.
    """

    arcs: Floats
    nodes: Points
    headings: Floats
    curvatures: Floats
    side: int  # 1 if the gear lies to the right of travel, -1 if to the left
    is_ring: bool

    def __call__(self, arc: Any) -> tuple[Points, Points]:
        """Points and unit tangents, by cubic Hermite interpolation."""
        period, local = np.divmod(arc, self.arcs[-1])
        k = np.minimum(np.searchsorted(self.arcs, local, side="right"), len(self.arcs) - 1) - 1
        step = self.arcs[k + 1] - self.arcs[k]
        u = (local - self.arcs[k]) / step
        rise, lead, trail = u * u * (3 - 2 * u), step * u * (1 - u) ** 2, step * u * u * (u - 1)

        def between(values: Any, before: Any, after: Any) -> Any:
            return values[k] + rise * (values[k + 1] - values[k]) + lead * before + trail * after

        turned = period * (self.headings[-1] - self.headings[0])
        point = between(self.nodes, unit(self.headings[k]), unit(self.headings[k + 1]))
        heading = between(self.headings, self.curvatures[k], self.curvatures[k + 1])
        return point * unit(turned), unit(heading + turned)

    def bend(self, arc: Any) -> Floats:
        """Curvature, positive where the gear is convex."""
        return -self.side * np.interp(arc % self.arcs[-1], self.arcs, self.curvatures)

    @property
    def tightest_hollow(self) -> float:
        """The least radius of a concave stretch; infinite if there is none."""
        return 1 / max(float((self.side * self.curvatures).max()), 1e-300)

    def facing(self, offset: Points) -> Points:
        """An offset with +y out of the gear, as one with +y to the left of travel."""
        return offset if self.side > 0 else offset.conj()

    def beside(self, arc: Any, height: Any) -> Points:
        point, tangent = self(arc)
        return point + 1j * self.side * height * tangent

    def height_of(self, points: Points, near: Floats) -> Floats:
        """How far points stand out of the curve, which they face at about the arc `near`."""
        for _ in range(6):
            foot, tangent = self(near)
            height = dot(1j * self.side * tangent, points - foot)
            near = near + dot(tangent, points - foot) / np.maximum(
                1 + self.bend(near) * height, 0.3
            )
        return height


@dataclass(frozen=True)
class Rolling:
    """Both pitch curves, and when each arc length passes the pole."""

    law: Law
    distance: float
    driver: Centrode
    driven: Centrode
    inputs: Floats

    def pole(self, t: Any) -> Floats:
        return self.distance * _pole(self.law, t)[0]

    def tangent(self, t: Any) -> Points:
        """The pitch curves' common tangent at the pole, in the housing."""
        pole, rate, _ = _pole(self.law, t)
        return (rate - 1j * pole) / np.hypot(rate, pole)

    def input_at(self, arc: Floats) -> Floats:
        period, local = np.divmod(arc, self.driver.arcs[-1])
        return period * self.inputs[-1] + np.interp(local, self.driver.arcs, self.inputs)


def _pole(law: Law, t: Any) -> tuple[Floats, Floats, Floats]:
    """The pole's place for a centre distance of 1, f' / (f' - 1), and its two derivatives."""
    lag, change, second = law.speed(t) - 1, law.speed(t, 1), law.speed(t, 2)
    return 1 + 1 / lag, -change / lag**2, (2 * change**2 / lag - second) / lag**2


def _arc_lengths(law: Law) -> tuple[Floats, Floats]:
    """Inputs over one period, and the arc lengths there for a centre distance of 1."""
    count = 2 ** int(np.ceil(np.log2(max(2048, 48 * min(law.ripple.order, 128)))))
    t = np.linspace(0, TURN / law.ratio.denominator, count + 1)
    lag = law.speed(t) - 1
    if abs(lag).min() < 1e-3 or np.ptp(np.sign(lag)):
        raise InfeasibleError(
            f"At an input of {np.degrees(t[abs(lag).argmin()]):.0f}° both gears would turn the same"
            " way at the same speed, so the pitch curves are infinite. Make `ratio` negative for"
            " external gears, or move it further from 1, or reduce the modulation."
        )
    pole, rate, _ = _pole(law, t[:-1])
    spectrum = np.fft.rfft(np.hypot(pole, rate))
    waves = 1j * law.ratio.denominator * np.arange(1, len(spectrum))
    ripple = np.fft.irfft(np.r_[0, spectrum[1:] / waves])
    return t, spectrum[0].real / count * t + np.r_[ripple, ripple[0]] - ripple[0]


def unit_perimeter(law: Law) -> float:
    """The driver's pitch curve's length for a centre distance of 1."""
    return float(_arc_lengths(law)[1][-1] * law.ratio.denominator)


def rolling(law: Law, distance: float) -> Rolling:
    t, arcs = _arc_lengths(law)
    pole, rate, second = _pole(law, t)
    velocity = rate - 1j * pole
    heading, swing = np.unwrap(np.angle(velocity)), ((second - 1j * rate) / velocity).imag

    def centrode(arm: Floats, angle: Floats, speed: Any, side: int, is_ring: bool) -> Centrode:
        curvature = (swing - speed) / (distance * abs(velocity))
        return Centrode(
            distance * arcs,
            distance * arm * unit(-angle),
            heading - angle,
            curvature,
            side,
            is_ring,
        )

    ring_drives = 0 < law.ratio < 1
    side = -1 if ring_drives else 1
    driver = centrode(pole, t, 1.0, side, ring_drives)
    return Rolling(
        law,
        distance,
        driver,
        centrode(pole - 1, law.output(t), law.speed(t), -side, law.ratio > 1),
        t,
    )


def law_of_shape(keys: PitchCurve) -> tuple[Law, float, float | None]:
    """A driver's law, the centre distance that closes its mate, and a table's fitting error.

    Lengths are in the table's millimetres, or in the units of the built-in shape.
    """
    ratio, error = keys.ratio, None
    if ratio == 1:
        raise InfeasibleError(
            "A ring gear cannot turn as fast as its pinion. Use `ratio = -1`, or a ratio further"
            " from 1."
        )
    t = np.linspace(0, TURN, 4096, endpoint=False)
    angle = np.pi * (ratio > 1) - t  # of the radius that is at the pole
    if keys.table:
        angles, radii = np.array(read_table(keys.table, POLAR)).T
        rows = angles < angles[0] + 360 - 1e-3
        shape, error = fit_periodic(
            np.radians(angles[rows]), radii[rows], keys.harmonics, ratio.denominator
        )
        radius = shape(angle)
        if min(radius.min(), radii.min()) <= 0:
            raise StudyError.at(
                "pitch_curve.table",
                "every radius must be positive, also between the rows; correct them",
            )
    elif keys.circle_eccentricity is not None:
        e = keys.circle_eccentricity
        radius = e * np.cos(angle) + np.sqrt(1 - (e * np.sin(angle)) ** 2)
    else:
        radius = 1 / (1 - (keys.ellipse_eccentricity or 0) * np.cos(keys.lobes * angle))
    pole = -radius if ratio > 1 else radius

    def speed(distance: Any) -> Floats:
        return pole / (pole - distance)

    low, high = 1e-9, (1 - 1e-9) * radius.min()
    if not 0 < ratio < 1:
        low, high = (1 + 1e-9) * radius.max() * (ratio < 0), 100 * radius.max()
    distance = float(root_between(lambda e: 1 / speed(e).mean() - float(ratio), low, high))
    if np.isnan(distance):
        raise InfeasibleError(
            "No centre distance closes the mate. Use a rounder driver, or a `ratio` nearer to 1."
        )
    ripple = Series.from_samples(float(ratio) * speed(distance)).ripple_integral()
    return Law(Fraction(ratio), ripple), distance, error
