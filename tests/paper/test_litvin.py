"""Published centre distances of non-circular gears (Litvin and others 2009; Bäsel 2019)."""

import numpy as np
import pytest
from support import GEARS, STUDIES, curve, solved

from gearreport import solve


@pytest.mark.parametrize(
    ("name", "distance", "last_digit"),
    [("ellipse", 57.802512, 1e-6), ("internal", 60.73785, 1e-5), ("14-teeth", 28.4385, 1e-4)],
)
def test_centre_distance(name, distance, last_digit):
    result = solve(STUDIES / f"gears-{name}.toml")
    assert result.values["centre_distance"] == pytest.approx(distance, abs=last_digit)
    assert result.verdict == ("fail" if name == "14-teeth" else "pass"), "undercut interrupts it"


@pytest.mark.parametrize("ratio", [-1, -2, -3, 2, 3])
def test_closed_form_for_an_ellipse(ratio):
    keys = {"ratio": ratio, "ellipse_eccentricity": 0.25}
    result = solved(GEARS, transmission=None, pitch_curve=keys)
    points = curve(result, "driver_pitch_curve")
    half_axis = (abs(points).max() + abs(points).min()) / 2
    expected = half_axis * (np.sqrt(1 + (ratio**2 - 1) * (1 - 0.25**2)) - np.sign(ratio))
    assert result.values["centre_distance"] == pytest.approx(expected, abs=2e-3)
