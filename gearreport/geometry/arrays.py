"""Array types, and the vector algebra of complex points."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[Any]
Points: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[Any]
Curve: TypeAlias = Callable[[Floats], Points]

TURN = 2 * np.pi


class GeometryError(ValueError):
    """A shape that cannot be constructed from the given dimensions."""


def dot(a: Any, b: Any) -> Any:
    return np.real(np.conj(a) * b)


def cross(a: Any, b: Any) -> Any:
    return np.imag(np.conj(a) * b)


def unit(angle: Any) -> Any:
    return np.exp(1j * angle)


def wrapped(angle: Any) -> Any:
    """The same angle between -pi and pi."""
    return (angle + np.pi) % TURN - np.pi


def xy(points: Points) -> Floats:
    return np.array(points, dtype=complex)[..., None].view(float)


def from_xy(coordinates: Any) -> Points:
    pairs = np.asarray(coordinates, dtype=float)
    return pairs[..., 0] + 1j * pairs[..., 1]


def foot_on_edge(point: Any, start: Any, end: Any) -> tuple[Floats, Floats]:
    """Where on the straight edge the point is nearest (0 to 1), and how far it is from there."""
    edge = end - start
    share = np.clip(dot(edge, point - start) / np.maximum(dot(edge, edge), 1e-300), 0, 1)
    return share, np.abs(start + share * edge - point)


def slab(edge: Points, back: float) -> Points:
    """The closed outline between an edge and a level back."""
    return np.r_[edge, edge[[-1, 0]].real + 1j * back, edge[0]]


def preceding(values: NDArray[Any]) -> NDArray[Any]:
    """What comes before each value, round a loop."""
    return np.concatenate([values[-1:], values[:-1]])


def following(values: NDArray[Any]) -> NDArray[Any]:
    """What comes after each value, round a loop."""
    return np.concatenate([values[1:], values[:1]])


def windings(loop: Points) -> int:
    """How often a closed polyline goes round the origin, counter-clockwise."""
    return round(float(np.angle(loop[1:] * loop[:-1].conj()).sum() / TURN))


def runs_of(mask: NDArray[Any]) -> list[tuple[int, int]]:
    """First and last index of each unbroken run of true values."""
    steps = np.flatnonzero(np.diff(np.r_[False, mask, False]))
    return [(int(a), int(b) - 1) for a, b in zip(steps[::2], steps[1::2], strict=True)]


def ranks(counts: Indices) -> Indices:
    """0 .. n-1 for each n in turn: [2, 3] gives [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
