"""The rack that generates a profile, and the gap that a rack cuts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arcs import biarcs
from .arrays import TURN, Curve, Floats, GeometryError, Points, cross, runs_of, unit, wrapped
from .chain import CORNER, Chain
from .envelope import Conjugate, circle, from_rack, rack_speed, to_rack
from .roots import root_between
from .sampling import sample
from .trimming import Piece, Strand, inside_frame, outline, trim

LEAST_FLANK_ANGLE = np.radians(0.25)  # a tool's flank may be steep, but it cannot overhang
RUN_OUT = "run-out"


@dataclass(frozen=True)
class Generated:
    """A rack, and the stretches of the work's chain (as parameters) that it cuts as drawn."""

    rack: Chain
    spans: list[tuple[float, float]]


def rack_for_gap(gap: Chain, teeth: int, radius: float, tolerance: float) -> Generated:
    """One pitch of the largest rack that never cuts into the drawn part and does not overhang."""
    pitch = TURN * radius / teeth

    def conjugate(t: Floats) -> Conjugate:
        repeat, local = np.divmod(t, len(gap))
        found = to_rack(*gap.at(local), radius, LEAST_FLANK_ANGLE)
        return found._replace(points=found.points + repeat * pitch)

    def curve(t: Floats) -> Points:
        return conjugate(t).points

    t = sample(curve, gap.grid(4, 0.1), tolerance / 2)
    t = _with_neighbours(curve, t, lambda p: abs(p.real) < pitch / 2)
    return _largest_rack(gap, conjugate, t, (-pitch / 2, pitch / 2))


def rack_for_profile(profile: Chain, radius: float, tolerance: float) -> Generated:
    """The same for an open profile, whose two ends count as convex corners."""
    (first, last), normals = profile.at(np.array([0.0, len(profile)]))
    lead_in = max(float(wrapped(np.angle(1j * first / normals[0]))), 0.0)
    lead_out = max(float(wrapped(np.angle(1j * normals[1] / last))), 0.0)
    ends = Chain(
        np.array([first, last]),
        np.angle(-1j * normals) + np.array([lead_in, 0]),
        np.zeros(2),
        -np.array([lead_in, lead_out]) - 1e-8,
        np.array([RUN_OUT] * 2, dtype=object),
    )
    whole = Chain.join([ends[0], profile, ends[1]])

    def conjugate(t: Floats) -> Conjugate:
        return to_rack(*whole.at(t), radius, LEAST_FLANK_ANGLE)

    t = sample(lambda t: conjugate(t).points, whole.grid(4, 0.1), tolerance / 2)
    found = _largest_rack(whole, conjugate, t, None)
    working = np.flatnonzero(~np.isin(found.rack.label, [RUN_OUT, CORNER]))
    if not len(working):
        raise GeometryError("no part of the profile can be generated on this rolling circle")
    spans = [(max(a - 1, 0.0), min(b - 1, len(profile))) for a, b in found.spans]
    return Generated(found.rack[working[0] : working[-1] + 1], [(a, b) for a, b in spans if b > a])


def _with_neighbours(curve: Curve, t: Floats, inside: Callable[[Points], Floats]) -> Floats:
    """One period's parameters, with those of the periods on either side that come `inside`."""
    period, count = t[-1], len(t) - 1
    wide = np.r_[t[:-1] - period, t, t[1:] + period]
    needed = np.r_[np.flatnonzero(inside(curve(wide))), count, 2 * count]
    return wide[max(needed.min() - 2, 0) : needed.max() + 3]


def _largest_rack(
    work: Chain,
    conjugate: Callable[[Floats], Conjugate],
    t: Floats,
    sides: tuple[float, float] | None,
) -> Generated:
    raw = conjugate(t)
    top, bottom = raw.points.imag.max() + 1, raw.points.imag.min() - 1
    # Where the path of a work point turns vertical, the tool drops away at its steepest angle.
    drops = [(k, np.sign(raw.normals[k].real)) for run in runs_of(~raw.reached) for k in set(run)]
    if sides is None:
        drops += [(0, -1), (len(t) - 1, 1)]
        room = 1 + top - bottom
        sides = raw.points.real.min() - room, raw.points.real.max() + room
    left, right = sides
    corners = [left + 1j * top, right + 1j * top, right + 1j * bottom, left + 1j * bottom]
    strands = [Strand(lambda t: conjugate(t).points, [t]), Strand.straight(*corners, corners[0])]
    for k, side in drops:
        fall = (top - bottom) * (side * np.tan(LEAST_FLANK_ANGLE) - 1j)
        strands.append(Strand.straight(raw.points[k], raw.points[k] + fall))
    seed = (left + right) / 2 + 1j * (top - 0.5)
    parts, spans = [], []
    for piece in inside_frame(trim(strands, seed, clockwise=False), 1):
        if piece.strand:
            parts.append(Chain.line(piece.points[0], piece.points[-1], RUN_OUT))
            continue
        # Loops too small to cross themselves show as steps backwards.
        ahead = piece.points.real >= np.maximum.accumulate(piece.points.real) - 1e-12
        ahead &= piece.points.real <= piece.points[-1].real + 1e-12
        ahead[[0, -1]] = True
        kept = piece.t[ahead]
        labels = work.label[work.segment((kept[1:] + kept[:-1]) / 2 % len(work))]
        parts.append(biarcs(piece.points[ahead], conjugate(kept).normals, labels))
        spans.append((float(piece.t.min()), float(piece.t.max())))
    return Generated(Chain.join(parts), spans)


def least_radius(profile: Chain) -> float:
    """The least rolling radius at which every normal meets the circle and no flank has a cusp.

    Concave arcs are left out of the second condition: their loops grow with the radius.
    """
    index = np.repeat(np.arange(len(profile)), 33)
    t = index + np.tile(np.linspace(1e-9, 1 - 1e-9, 33), len(profile))
    points, normals = profile.at(t)
    flank = profile.turn[index] <= 0
    low = abs(cross(normals, points)).max() / np.cos(2 * LEAST_FLANK_ANGLE)
    high = 1.001 * abs(points).max()
    for _ in range(50):
        middle = (low + high) / 2
        speed = rack_speed(points, normals, profile.length[index], profile.turn[index], middle)
        low, high = (low, middle) if (speed[flank] >= 0).all() else (middle, high)
    return float(high)


def lowest(rack: Chain) -> float:
    """The parameter of the rack's deepest point."""
    level = -wrapped(rack.heading) / np.where(rack.turn == 0, np.inf, rack.turn)
    t = np.r_[np.arange(len(rack)) + level.clip(0, 1), len(rack)]
    return float(t[rack.points(t).imag.argmin()])


def cut_gap(
    rack: Chain, teeth: int, shift: float, blank_radius: float, tolerance: float
) -> tuple[Points, list[Piece]]:
    """One pitch of what the rack leaves of a round blank, left to right, and its pieces.

    Pieces of strand 0 carry the rack's parameters; strand 1 is the uncut blank.
    """
    pitch = rack.advance
    radius = pitch * teeth / TURN
    root = radius + shift + float(rack.points(lowest(rack)).imag)
    if not 0 < root < blank_radius:
        raise GeometryError("the tool misses the blank, or passes its axis")
    reach = 1.02 * np.sqrt(blank_radius**2 - root**2)

    def curve(t: Floats) -> Points:
        repeat, local = np.divmod(t, len(rack))
        points, normals = rack.at(local)
        return from_rack(points + repeat * pitch + 1j * shift, normals, circle(radius), reach)[0]

    def blank(t: Floats) -> Points:
        return 1j * blank_radius * unit(-t)

    half = np.pi / teeth
    t = sample(curve, rack.grid(1 + 24 // len(rack)), tolerance)
    t = _with_neighbours(
        curve, t, lambda p: (abs(np.angle(-1j * p)) < half) & (abs(p) < blank_radius)
    )
    chords = int(half * np.sqrt(blank_radius / tolerance) * 1.2) + 2
    beyond = 2j * blank_radius
    strands = [
        Strand(curve, [t]),
        Strand(blank, [np.linspace(-1.02 * half, 1.02 * half, chords + 1)]),
        Strand.straight(beyond * unit(half), 0, beyond * unit(-half)),
    ]
    pieces = inside_frame(trim(strands, 0.01j * root), 2)
    return outline(pieces), pieces


def trim_periodic(curve: Curve, t: Floats, pitch: float) -> Points:
    """One pitch of a tool's profile without its loops. The tool lies above the curve."""

    def repeated(u: Floats) -> Points:
        repeat, local = np.divmod(u, t[-1])
        return curve(local) + repeat * pitch

    height = curve(t).imag
    top, bottom = 1j * (height.max() + 1), 1j * (height.min() - 1)
    half = pitch / 2
    strands = [
        Strand(repeated, [_with_neighbours(repeated, t, lambda p: abs(p.real) < half)]),
        Strand.straight(bottom - half, top - half, top + half, bottom + half),
    ]
    return outline(inside_frame(trim(strands, top - 0.5j, clockwise=False), 1))


def one_pitch(drawn: Chain) -> Chain:
    """A drawn pitch of rack, rearranged to run left to right from land to land round x = 0."""
    if drawn.end[-1].real < drawn.start[0].real:
        drawn = drawn.reversed()
    span = drawn.end[-1] - drawn.start[0]
    if abs(span.imag) > 0.002 or span.real < 0.01:
        raise GeometryError("draw one pitch as an open chain whose two ends are level")
    twice = Chain.join([drawn, drawn.moved(span)])
    t = twice.grid(4, 0.02)
    points = twice.points(t)
    if (np.diff(points.real) < -1e-6).any() or np.ptp(points.imag) < 0.01 * span.real:
        raise GeometryError("its flanks must slope outwards from a tooth, and never overhang")
    lands = runs_of(points.imag > points.imag.max() - 1e-5 - abs(span.imag))
    whole = [land for land in lands if land[0] > 0 and land[1] < len(t) - 1]
    middle = points[list(whole[0])].real.mean()
    thrice = Chain.join([twice, drawn.moved(2 * span)])
    ends = root_between(
        lambda u: thrice.points(u).real - middle - np.array([0, span.real]),
        np.zeros(2),
        len(thrice),
    )
    return Chain.join([thrice.between(*ends)]).moved(-middle - span.real / 2)
