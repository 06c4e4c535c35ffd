"""Known toothed outlines, and the many ways in which a sheet may hold one."""

import ezdxf
import numpy as np
from drawings import dxf
from ezdxf.math import Matrix44
from motion import involute
from support import turn


def spline_corners():
    """Of the shaft 8x32x36x6, counter-clockwise, with the bulge that leaves each."""
    foot, top = np.sqrt(16**2 - 9), np.sqrt(18**2 - 9)
    key = np.array([foot - 3j, top - 3j, top + 3j, foot + 3j])
    sweeps = np.array([0, 2 * np.arcsin(3 / 18), 0, np.pi / 4 - 2 * np.arcsin(3 / 16)])
    return np.outer(turn(np.pi / 4 * np.arange(8)), key).ravel(), np.tile(np.tan(sweeps / 4), 8)


def gear_corners(teeth, module=2.0, facets=6):
    """An involute gear as generators draw it: faceted flanks, radial below the base circle."""
    radius, angle = teeth * module / 2, np.radians(20)
    base, root = radius * np.cos(angle), radius - 1.25 * module
    radii = np.linspace(max(base, root), radius + module, facets + 1)
    halves = np.pi / (2 * teeth) + involute(angle) - involute(np.arccos(base / radii))
    if root < base:
        radii, halves = np.r_[root, radii], np.r_[halves[0], halves]
    tooth = np.r_[radii * turn(-halves), (radii * turn(halves))[::-1]]
    sweeps = np.zeros(len(tooth))
    sweeps[[len(radii) - 1, -1]] = 2 * halves[-1], 2 * np.pi / teeth - 2 * halves[0]
    points = np.outer(turn(2 * np.pi * np.arange(teeth) / teeth), tooth).ravel()
    return points, np.tile(np.tan(sweeps / 4), teeth)


def wave_corners(teeth, count, radius=30.0, height=1.5):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return (radius + height * np.cos(teeth * angles)) * turn(angles), np.zeros(count)


def polyline(space, corners=None, close=True, **attributes):
    points, bulges = corners or spline_corners()
    rows = np.c_[points.real, points.imag, bulges].tolist()
    return space.add_lwpolyline(rows, format="xyb", close=close, dxfattribs=attributes)


def loose_pieces(space, corners=None, count=None, seed=1, opening=0.0):
    """In any order and direction. Each line's ends are off by up to `opening`."""
    rng = np.random.default_rng(seed)
    whole = polyline(space, corners)
    pieces = list(whole.virtual_entities())[:count]
    space.delete_entity(whole)
    for k in rng.permutation(len(pieces)):
        piece = pieces[k]
        if piece.dxftype() == "LINE":
            ends = [piece.dxf.start, piece.dxf.end][:: rng.choice([1, -1])]
            shifts = opening * turn(rng.uniform(0, 7, 2))
            piece.dxf.start, piece.dxf.end = (
                end + ezdxf.math.Vec3(shift.real, shift.imag)
                for end, shift in zip(ends, shifts, strict=True)
            )
        space.add_entity(piece)


def with_splines(space, corners=None):
    loose_pieces(space, corners)
    for arc in space.query("ARC"):
        arc.to_spline()


def with_ellipses(space, corners=None):
    loose_pieces(space, corners)
    for arc in space.query("ARC"):
        arc.to_ellipse()


def old_polyline(space, corners=None):
    points, bulges = corners or spline_corners()
    rows = np.c_[points.real, points.imag, bulges].tolist()
    space.add_polyline2d([(x, y, b or 1e-15) for x, y, b in rows], format="xyb", close=True)


def in_a_block(space, corners=None):
    loose_pieces(space.doc.blocks.new("PART"), corners)
    space.add_blockref("PART", (0, 0))


def drawn_twice(space, corners=None):
    polyline(space, corners)
    loose_pieces(space, corners)


ENTITY_TYPES = (
    polyline,
    loose_pieces,
    with_splines,
    with_ellipses,
    old_polyline,
    in_a_block,
    drawn_twice,
)


def add_clutter(space, rng, corners):
    """Each thing is there two times in three."""
    points = corners[0]
    outside, root = abs(points).max(), abs(points).min()

    def line(start, end):
        space.add_line((start.real, start.imag), (end.real, end.imag))

    def loop(*points):
        polyline(space, (np.array(points), np.zeros(len(points))))

    def box(centre, size):
        loop(*(centre + (size.real * x + 1j * size.imag * y) for x, y in SQUARE))

    def hidden():
        space.doc.layers.add("OLD").freeze()
        polyline(space, wave_corners(7, 70, 1.2 * outside, outside / 9), layer="OLD")

    vertex, bore = rng.choice(points), 0.3 * root
    things = [
        lambda: space.add_circle((0, 0), bore),
        lambda: box(bore, bore * (0.3 + 0.25j)),
        lambda: [
            space.add_circle((p.real, p.imag), root / 12)
            for p in 0.6 * root * turn(np.arange(6) * np.pi / 3)
        ],
        lambda: [line(-1.2 * outside * way, 1.2 * outside * way) for way in (1 + 0j, 1j)],
        lambda: space.add_circle((0, 0), (outside + root) / 2),
        lambda: space.add_circle((0, 0), outside),
        lambda: [line(0j, point) for point in rng.choice(points, 3)],
        lambda: line(vertex, 1.5 * vertex),
        lambda: box(2 * outside, outside * (0.2 + 1j)),
        lambda: box(outside + 0j, outside * (4 + 3j)),
        lambda: loop(*(-2 * outside + outside / 3 * turn(np.arange(6) * np.pi / 3))),
        lambda: space.add_linear_dim((0, 1.5 * outside), (-outside, 0), (outside, 0)).render(),
        lambda: space.add_text("Z = ?"),
        lambda: [line(*(outside * rng.uniform(-2, 2, (2, 2)) @ [1, 1j])) for _ in range(12)],
        hidden,
    ]
    for thing in things:
        if rng.random() < 2 / 3:
            thing()


SQUARE = (1, 1), (-1, 1), (-1, -1), (1, -1)
UNITS = {4: 1, 1: 25.4, 5: 10, 6: 1000, 9: 0.0254, 13: 0.001, 2: 304.8, 14: 100}


def buried(corners, seed):
    """A DXF file with the outline among clutter, in some unit, place and plane."""
    rng = np.random.default_rng(seed)
    code = int(rng.choice(list(UNITS)))

    def draw(space):
        rng.choice(ENTITY_TYPES)(space, corners)
        add_clutter(space, rng, corners)
        placing = Matrix44.chain(
            Matrix44.z_rotate(rng.uniform(0, 7)),
            Matrix44.translate(*rng.uniform(-300, 300, 3)),
            Matrix44.x_rotate(rng.choice([0, 0, np.pi, np.pi / 2, 0.7])),
            Matrix44.scale(1 / UNITS[code]),
        )
        for entity in space:
            entity.transform(placing)

    return dxf(draw, code)
