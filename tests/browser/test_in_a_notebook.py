"""A result's main figure, as a notebook shows it."""

import pytest
from playwright.sync_api import expect
from support import BELT, CUTTER, GEARS, PALLOID, SPLINE, T5

from gearreport import solve


def shown(tab, study):
    tab.set_content(solve(study | {"title": "</iframe><script>alert(1)</script>"})._repr_html_())
    return tab.frame_locator("iframe")


@pytest.mark.parametrize("study", [GEARS, BELT, CUTTER, SPLINE, PALLOID], ids=lambda s: s["kind"])
def test_the_main_figure_plays(browser, watched, study):
    figure = shown(watched(browser, reduced_motion="no-preference"), study)
    expect(figure.get_by_role("button", name="Pause")).to_be_visible()


def test_a_tooth_count_can_be_chosen(tab):
    figure = shown(tab, T5)
    expect(figure.locator(".gr-state")).to_contain_text("✓ 28-tooth")
    figure.get_by_role("slider").fill("40")
    expect(figure.locator(".gr-state")).to_contain_text("✗ 40-tooth")
