"""The files that parts are made from, read back by other libraries."""

import csv
import io
import json
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from drawings import flattened
from motion import apart, distances, polygon
from support import BELT, GEARS, SPLINE, T5, curve, solution, solved, turn

from gearreport.report.downloads import downloads, table


def files(base):
    return {download.name: download.data for download in downloads(solution(base), [])}


def outline_in(data, layer):
    document = ezdxf.read(io.StringIO(data.decode("cp1252")))
    audit = document.audit()
    assert not audit.errors
    assert not audit.fixes
    assert document.units == ezdxf.units.MM
    (entity,) = document.modelspace()
    assert (entity.dxftype(), entity.closed, entity.dxf.layer) == ("LWPOLYLINE", True, layer)
    assert layer in document.layers
    return entity


@pytest.mark.parametrize(
    ("base", "name", "exact"),
    [(GEARS, "driven", "driven"), (BELT, "driver_pitch_curve", "driver")],
)
def test_a_dxf_is_one_closed_polyline_of_few_arcs_within_tolerance(base, name, exact):
    result = solved(base)
    entity = outline_in(files(base)[f"{name}.dxf"], name.upper())
    points = flattened(entity, 5e-5)
    assert polygon(points).is_valid
    assert apart(points, curve(solved(base, tolerance=5e-5), exact)) < 0.001
    assert len(entity) < len(result.curves[exact]) / 3


@pytest.mark.parametrize(
    ("base", "name", "gap", "teeth"), [(T5, "part_28", "gap_28", 28), (SPLINE, "part", "gap", 8)]
)
def test_a_part_is_its_gap_all_round(base, name, gap, teeth):
    result = solved(base)
    points = flattened(outline_in(files(base)[f"{name}.dxf"], name.upper()))
    assert polygon(points).is_valid
    for k in (0, 3, teeth - 1):
        assert distances(curve(result, gap) * turn(2 * np.pi * k / teeth), points).max() < 0.001
    rack = flattened(outline_in(files(base)["rack.dxf"], "RACK"))
    assert distances(curve(result, "rack"), rack).max() < 0.001


def test_an_svg_is_at_true_scale():
    result = solved(GEARS)
    root = ElementTree.fromstring(files(GEARS)["driver.svg"])
    *_, width, height = root.get("viewBox").split()
    assert (root.get("width"), root.get("height")) == (f"{width}mm", f"{height}mm")
    assert 0 < float(width) - np.ptp(result.curves["driver"][:, 0]) < 3


def test_csv_and_json_hold_the_result():
    result = solved(T5)
    made = files(T5)
    assert np.loadtxt(io.BytesIO(made["rack.csv"]), delimiter=",", skiprows=1) == pytest.approx(
        result.curves["rack"], abs=1e-6
    )
    rows = list(csv.DictReader(io.StringIO(made["table_range.csv"].decode())))
    assert float(rows[4]["shift_mm"]) == pytest.approx(result.tables["range"][4]["shift"])
    assert json.loads(made["result.json"])["values"] == result.values


def test_text_in_a_csv_is_no_formula():
    data = table([{"reason": '=SUM(A1), "x"\n', "shift": -1.5}]).decode()
    assert list(csv.reader(io.StringIO(data)))[1] == ['\'=SUM(A1), "x"\n', "-1.5"]
