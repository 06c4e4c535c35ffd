"""A pulley whose shape the study gives: by name, or as a table, a formula or a drawing."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import StudyError
from ...geometry.arrays import TURN, dot, unit
from ...geometry.fourier import Series
from ...studies.belt_drive import Belt, Driver
from ..law import MOST_FITTED_HARMONICS
from ..tracing import ANGLES, TracedCurve, nearest_within, outline_of, radius_of
from .wheels import least_radius, rim

THINNEST_HUB = 0.01  # of the mean radius, between the axis and the rim
EASED_BEND = 0.1  # of the mean radius: the tightest bend of a given curve, if the belt allows it
FLATTEST = 1000  # likewise
ROUNDEST = 0.9  # likewise: no more can be asked of it
BEND_RESERVE = 1.02  # times the allowed radius, since the bend is held at whole degrees only


class FittedSupport(NamedTuple):
    """Of a given curve, at its own size."""

    support: Series
    is_eased: bool  # so that the belt can follow it


@dataclass(frozen=True)
class GivenPulley:
    name: str  # of its table
    keys: Driver
    belt: Belt
    radius: float  # its perimeter over 2 pi

    @cached_property
    def _of_curve(self) -> FittedSupport:
        return _support_of_curve(self.keys, self.belt, self.radius)

    @cached_property
    def traced(self) -> TracedCurve | None:
        if not (curve := self.keys.curve):
            return None
        support, is_eased = self._of_curve
        given = curve.points * unit(np.radians(self.keys.angle))
        used = rim(support, np.linspace(0, TURN, 8193))
        return TracedCurve.of(given, used, self.radius / support.mean, is_eased=is_eased)

    @cached_property
    def support(self) -> Series:
        keys = self.keys
        if keys.curve:
            return self._of_curve.support * (self.radius / self._of_curve.support.mean)
        normal = np.linspace(0, TURN, 1024, endpoint=False) - np.radians(keys.angle)
        oval = np.sqrt(1 - (keys.numerical_eccentricity * np.sin(normal)) ** 2)
        support = (
            self.radius * oval / oval.mean()
            + keys.offset * np.cos(normal)
            + Series.of(0, keys.cos, keys.sin)(normal)
        )
        if support.min() <= THINNEST_HUB * self.radius:
            raise StudyError.at(
                self.name, "its axis lies outside the pulley; reduce `offset`, `sin` or `cos`"
            )
        return Series.from_samples(support)


def mean_radius(keys: Driver, belt: Belt) -> float:
    """For whole teeth, if it has any."""
    radius = keys.mean_radius or 0
    if keys.curve and not radius:
        radius = _support_of_curve(keys, belt, None).support.mean
    if pitch := belt.tooth_pitch:
        return (keys.teeth or round(TURN * radius / pitch)) * pitch / TURN
    return radius


def _support_of_curve(keys: Driver, belt: Belt, radius: float | None) -> FittedSupport:
    """The pulley will be scaled to the mean `radius`."""
    assert keys.curve
    smooth = radius_of(keys.curve.points, keys.harmonics, 1, is_exact=keys.curve.is_exact)
    points = outline_of(smooth)[::2] * unit(np.radians(keys.angle))
    wanted = dot(unit(ANGLES)[:, None], points).max(axis=1)
    support = Series.fit(ANGLES, wanted, MOST_FITTED_HARMONICS)
    allowed = belt.least_bend_radius or belt.smallest_pulley_radius or 0
    share = min(max(EASED_BEND, BEND_RESERVE * allowed / (radius or support.mean)), ROUNDEST)
    if least_radius(support) >= share * support.mean:
        return FittedSupport(support, is_eased=False)
    evenly = np.ones(len(ANGLES))
    sharpest, flattest = share * support.mean * evenly, FLATTEST * support.mean * evenly
    eased = nearest_within(wanted, evenly, sharpest, flattest, 1)
    return FittedSupport(eased or support, is_eased=True)
