"""The two pitch curves of a law, by arc length."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InfeasibleError
from ...geometry.arrays import TURN, Floats, Points, unit
from ...geometry.centrode import CurvedCentrode
from ..law import Law
from .open_law import OpenLaw

DRIVER, DRIVEN = 0, 1
SAME_SPEED = 1e-3  # speed ratios this near 1 put the pole a thousand centre distances away
NODES_A_WAVE, FEWEST_NODES, MOST_NODES = 48, 2048, 8192  # a wave of the law's highest harmonic


@dataclass(frozen=True)
class Rolling:
    """Both pitch curves, each in its gear's frame, with arc length 0 at the pole at input 0, or at
    the start of the span."""

    law: Law | OpenLaw
    distance: float
    driver: CurvedCentrode
    driven: CurvedCentrode
    inputs: Floats  # at which each node passes the pole

    @property
    def centrodes(self) -> tuple[CurvedCentrode, CurvedCentrode]:
        return self.driver, self.driven

    @property
    def rings(self) -> tuple[bool, bool]:
        """Whether the driver is a ring gear, and whether the driven gear is."""
        return 0 < self.law.ratio < 1, self.law.ratio > 1

    def pole(self, t: Any) -> Floats:
        return self.distance * _pole(self.law, t)[0]

    def tangent(self, t: Any) -> Points:
        """The pitch curves' common tangent at the pole, in the housing."""
        pole, rate, _ = _pole(self.law, t)
        return (rate - 1j * pole) / np.hypot(rate, pole)

    def lean(self, t: Any) -> Floats:
        """The angle between that tangent and the pole's velocity."""
        return self.driver.side * np.angle(1j * np.sign(self.pole(t)) * self.tangent(t))

    @property
    def is_open(self) -> bool:
        return not self.driver.repeats

    def input_at(self, arc: Any) -> Floats:
        """Beyond the span of an open pair, its ends."""
        if self.is_open:
            return np.asarray(np.interp(arc, self.driver.arcs, self.inputs))
        period, local = np.divmod(arc, self.driver.length)
        return period * self.inputs[-1] + np.interp(local, self.driver.arcs, self.inputs)


def _pole(law: Law | OpenLaw, t: Any) -> tuple[Floats, Floats, Floats]:
    """The pole's place for a centre distance of 1, f' / (f' - 1), and its two derivatives."""
    lag, change, second = law.speed(t) - 1, law.speed(t, 1), law.speed(t, 2)
    return 1 + 1 / lag, -change / lag**2, (2 * change**2 / lag - second) / lag**2


def _arc_lengths(law: Law | OpenLaw) -> tuple[Floats, Floats]:
    """Inputs over one period, and the arc lengths there for a centre distance of 1.

    The pole's speed along the curve is periodic, so it is integrated as a Fourier series.
    """
    if isinstance(law, OpenLaw):
        return _open_arc_lengths(law)
    wanted = np.clip(NODES_A_WAVE * law.ripple.order, FEWEST_NODES, MOST_NODES)
    count = 2 ** int(np.ceil(np.log2(wanted)))  # for the Fourier transform
    t = np.linspace(0, TURN / law.ratio.denominator, count + 1)
    lag = law.speed(t) - 1
    if abs(lag).min() < SAME_SPEED or np.ptp(np.sign(lag)):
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


def _open_arc_lengths(law: OpenLaw) -> tuple[Floats, Floats]:
    """By Simpson's rule."""
    t, step = np.linspace(*law.span, 4097, retstep=True)
    pole, rate, _ = _pole(law, t)
    pace = np.hypot(pole, rate)
    return t[::2], np.r_[0, np.cumsum(pace[:-1:2] + 4 * pace[1::2] + pace[2::2]) * step / 3]


def unit_perimeter(law: Law | OpenLaw) -> float:
    """The driver's pitch curve's length for a centre distance of 1."""
    periods = 1 if isinstance(law, OpenLaw) else law.ratio.denominator
    return float(_arc_lengths(law)[1][-1] * periods)


def rolling(law: Law | OpenLaw, distance: float) -> Rolling:
    t, arcs = _arc_lengths(law)
    pole, rate, second = _pole(law, t)
    velocity = rate - 1j * pole
    heading, swing = np.unwrap(np.angle(velocity)), ((second - 1j * rate) / velocity).imag

    def centrode(arm: Floats, angle: Floats, speed: Any, side: int) -> CurvedCentrode:
        """Of the gear that stands at `angle`, turns at `speed`, and has the pole at `arm`."""
        curvature = (swing - speed) / (distance * abs(velocity))
        nodes = distance * arm * unit(-angle)
        repeats = isinstance(law, Law)
        return CurvedCentrode(distance * arcs, nodes, heading - angle, curvature, side, repeats)

    side = -1 if 0 < law.ratio < 1 else 1
    driver = centrode(pole, t, 1.0, side)
    driven = centrode(pole - 1, law.output(t), law.speed(t), -side)
    return Rolling(law, distance, driver, driven, t)
