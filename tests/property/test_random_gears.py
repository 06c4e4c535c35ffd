"""Pairs for random laws, turned by brute force."""

import numpy as np
from hypothesis import event, given
from hypothesis import strategies as st
from motion import gear_gaps, law, polygon
from support import GEARS, curve, solved


def pair(ratio, teeth, sin, cos, backlash):
    keys = {"ratio": ratio, "sin": sin, "cos": cos}
    result = solved(GEARS, teeth=teeth, transmission=keys, backlash=backlash)
    if result.verdict == "pass":
        gaps = gear_gaps(result, law(**keys), turns=abs(ratio))
        assert gaps.min() >= 0, "it jams"
        assert gaps.max() <= backlash / 2 + 0.01, "it loses contact"
        assert all(polygon(curve(result, name)).is_valid for name in ("driver", "driven"))
    return result


def harmonics(most):
    amplitudes = st.lists(st.floats(-most, most), min_size=1, max_size=3)
    return amplitudes.map(lambda values: [a / k**3 for k, a in enumerate(values, 1)])


@given(
    st.sampled_from([-1, -2, -3, 2, 3]),
    st.integers(22, 40),
    harmonics(0.05),
    harmonics(0.05),
    st.sampled_from([0, 0.1]),
)
def test_a_feasible_law_passes_and_turns_without_a_jam(ratio, teeth, sin, cos, backlash):
    assert pair(ratio, teeth, sin, cos, backlash).verdict == "pass"


@given(st.sampled_from([-1, -2, 2, 3]), st.integers(10, 40), harmonics(0.25), st.floats(0, 0.2))
def test_whatever_passes_turns_without_a_jam(ratio, teeth, sin, backlash):
    event(pair(ratio, teeth, sin, np.roll(sin, 1).tolist()[:1], backlash).verdict)
