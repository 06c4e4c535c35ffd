"""The built-in forms, over their whole ranges."""

import numpy as np
import pytest
from motion import distances, line
from support import T5, refusal, solved, turn

from gearreport.forms.catalogue import STANDARDS, find_standard
from gearreport.forms.families import FAMILIES


def form_of(standard):
    return FAMILIES[standard.shape](standard)


def counts(standard):
    for band in standard.bands:
        yield from range(band.first, min(band.last, 220) + 1)
        yield band.last


@pytest.mark.parametrize("name", STANDARDS)
def test_every_count_is_tangent_and_closed(name):
    standard = STANDARDS[name]
    corners = {"trapezoid": 0, "round": 0, "sprocket": 2, "spline": 4}[standard.shape]
    for teeth in counts(standard):
        gap = form_of(standard).gap(teeth)
        chain = gap.chain[gap.chain.length > 0]
        assert abs(chain.start[1:] - chain.end[:-1]).max() < 1e-9, teeth
        kinks = np.angle(turn(chain.heading[1:] - (chain.heading + chain.turn)[:-1]))
        assert (abs(kinks) > 1e-7).sum() == corners, teeth
        assert abs(chain.start[0] * turn(-2 * np.pi / teeth) - chain.end[-1]) < 1e-9, teeth
        points = chain.points(chain.grid(4))
        assert abs(points).max() == pytest.approx(gap.outside_radius), teeth
        assert line(points).is_simple, teeth
        sizes = form_of(standard).sizes(teeth)
        arcs = abs(chain.turn) > 1e-9
        radii = chain.length[arcs] / abs(chain.turn[arcs])
        for key in sizes.keys() & {"tip_radius", "root_radius", "arc_radius"}:
            assert np.isclose(radii, sizes[key]).sum() == 2 + 2 * (
                sizes["tip_radius"] == sizes.get("root_radius")
            ), (teeth, key)


@pytest.mark.parametrize(
    ("name", "diameters"),
    [
        ("T5", {10: 15.05, 15: 23.05, 20: 31.00, 40: 62.85, 60: 94.65}),
        ("T10", {12: 36.35, 20: 61.80, 40: 125.45}),
        ("T2.5", {20: 15.40, 60: 47.25}),
    ],
)
def test_catalogue_outside_diameters(name, diameters):
    for teeth, diameter in diameters.items():
        assert 2 * form_of(STANDARDS[name]).gap(teeth).outside_radius == pytest.approx(
            diameter, abs=0.07
        )


@pytest.mark.parametrize(
    ("name", "teeth", "pitch", "less"),
    [("HTD 5M", 200, 5, 1.144), ("HTD 8M", 28, 8, 1.222), ("HTD 14M", 216, 14, 2.794)],
)
def test_htd_outside_diameters(name, teeth, pitch, less):
    found = form_of(STANDARDS[name]).outside_diameter(teeth)
    assert found == pytest.approx(teeth * pitch / np.pi - less, abs=0.005)


@pytest.mark.parametrize(("name", "pitch", "roller"), [("10B", 15.875, 10.16), ("08B", 12.7, 8.51)])
@pytest.mark.parametrize("teeth", [9, 19, 114])
def test_the_chains_roller_sits_on_the_pitch_circle(name, pitch, roller, teeth):
    outline = form_of(STANDARDS[name]).gap(teeth).chain.polyline(1e-5)
    centre = np.array([0.5j * pitch / np.sin(np.pi / teeth)])
    assert distances(centre, outline)[0] == pytest.approx(roller / 2, abs=1e-4)


def test_gap_width_is_between_the_sharp_corners():
    chain = form_of(STANDARDS["T5"]).gap(28).chain
    flank = chain[chain.label == "flank"][-1]
    along = flank.start[0] + np.linspace(0, 4, 400001) * (flank.end[0] - flank.start[0])
    assert 2 * along[abs(abs(along) - 43.695 / 2).argmin()].real == pytest.approx(3.345, abs=1e-4)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("t5", "T5"),
        (" T 2,5", "T2.5"),
        ("htd5m", "HTD 5M"),
        ("HTD-8M", "HTD 8M"),
        ("8b-1", "08B"),
        ("8 × 32 × 36 × 6", "8x32x36"),
    ],
)
def test_names_as_people_write_them(written, name):
    assert find_standard(written).name == name


def test_the_same_dimensions_by_shape_give_the_standards_result():
    sizes = {"pitch": 5, "gap_width": 3.345, "depth": 2.1, "flank_angle": 25, "tip_radius": 0.6}
    form = sizes | {"shape": "trapezoid", "root_radius": 0.4, "diameter_offset": 0.865}
    own, standard = solved(T5, form=form), solved(T5)
    assert own.tables["range"][5] == pytest.approx(standard.tables["range"][5])
    assert "are assumed" in " ".join(own.notes)
    assert "two public transcriptions" in standard.notes[-1]


def test_single_outside_diameters_can_be_overridden():
    result = solved(T5, form={"standard": "T5", "outside_diameters": {"28": 43.725}})
    assert [row["outside_diameter"] for row in result.tables["range"][7:9]] == [43.725, 45.285]


def test_a_count_without_dimensions_is_refused():
    assert "7 to 20 teeth" in refusal(T5, form={"standard": "T20"})
