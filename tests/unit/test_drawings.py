"""Forms and racks read from DXF files."""

import ezdxf
import numpy as np
import pytest
from drawings import dxf
from motion import apart
from support import SPLINE, curve, refusal, solved, turn

FORM = {"kind": "rack-profile", "teeth": 8, "form": {"dxf": "form.dxf"}}


def spline_corners():
    """Of the shaft 8x32x36x6, counter-clockwise, with the bulge that leaves each."""
    foot, top = np.sqrt(16**2 - 9), np.sqrt(18**2 - 9)
    key = np.array([foot - 3j, top - 3j, top + 3j, foot + 3j])
    sweeps = np.array([0, 2 * np.arcsin(3 / 18), 0, np.pi / 4 - 2 * np.arcsin(3 / 16)])
    return np.outer(turn(np.pi / 4 * np.arange(8)), key).ravel(), np.tile(np.tan(sweeps / 4), 8)


def polyline(space, scale=1.0, centre=0j, layer="0"):
    points, bulges = spline_corners()
    points = points * scale + centre
    rows = np.c_[points.real, points.imag, bulges].tolist()
    return space.add_lwpolyline(rows, format="xyb", close=True, dxfattribs={"layer": layer})


def loose_pieces(space, count=32):
    rng = np.random.default_rng(1)
    whole = polyline(space)
    pieces = list(whole.virtual_entities())[:count]
    space.delete_entity(whole)
    for k in rng.permutation(count):
        piece = pieces[k]
        if piece.dxftype() == "LINE" and k % 4:
            piece.dxf.start, piece.dxf.end = piece.dxf.end, piece.dxf.start
        space.add_entity(piece)


def with_splines(space):
    loose_pieces(space)
    for arc in space.query("ARC"):
        arc.to_spline()


def old_polyline(space):
    rows = polyline(space).get_points("xyb")
    space.delete_all_entities()
    space.add_polyline2d([(x, y, b or 1e-15) for x, y, b in rows], format="xyb", close=True)


def mirrored(space):
    polyline(space).scale(-1, 1, 1)


DRAWINGS = {
    "old polyline": lambda: dxf(old_polyline),
    "mirrored": lambda: dxf(mirrored),
    "polyline": lambda: dxf(polyline),
    "off the origin": lambda: dxf(lambda space: polyline(space, centre=100 + 40j)),
    "inches": lambda: dxf(lambda space: polyline(space, 1 / 25.4), ezdxf.units.IN),
    "shuffled": lambda: dxf(loose_pieces),
    "one pitch": lambda: dxf(lambda space: loose_pieces(space, 4)),
    "splines": lambda: dxf(with_splines),
    "drawn twice": lambda: dxf(lambda space: [polyline(space), polyline(space)]),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_drawing_gives_the_rack_of_the_same_built_in_form(name):
    drawn, built_in = solved(FORM, {"form.dxf": DRAWINGS[name]()}), solved(SPLINE)
    assert drawn.verdict == "pass"
    assert drawn.values["rack_arcs"] < 2 * built_in.values["rack_arcs"]
    assert apart(curve(drawn, "rack"), curve(built_in, "rack")) < 0.003
    assert drawn.values["form_diameter"] == pytest.approx(
        built_in.values["form_diameter"], abs=0.01
    )


def test_a_gap_is_reported_with_its_place():
    def draw(space):
        space.add_line((-3, 18), (-1, 16))
        space.add_line((-0.9, 16), (1, 16))

    assert "gap of 0.100 mm at (-1.000, 16.000)" in refusal(FORM, {"form.dxf": dxf(draw)})


def test_a_layer_can_be_picked():
    def draw(space):
        polyline(space, layer="Part")
        space.add_line((0, -30), (0, 30), dxfattribs={"layer": "Axes"})

    files = {"form.dxf": dxf(draw)}
    assert "Axes, Part: pick one with `dxf_layer`" in refusal(FORM, files)
    assert solved(FORM, files, form={"dxf": "form.dxf", "dxf_layer": "part"}).verdict == "pass"


def test_missing_units_are_pointed_out():
    assert "states no units" in " ".join(solved(FORM, {"form.dxf": dxf(polyline, 0)}).notes)


def test_the_wrong_tooth_count_is_noticed():
    assert "does not repeat 9 times" in refusal(FORM, {"form.dxf": dxf(polyline)}, teeth=9)


@pytest.mark.parametrize("data", [b"", b"hello", b"\x00\x01\x02" * 99])
def test_what_is_no_drawing_is_refused(data):
    assert "form.dxf" in refusal(FORM, {"form.dxf": data})
