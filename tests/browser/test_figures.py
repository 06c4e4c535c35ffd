"""The figures that move, and the page in the dark, without WebGL, and on paper."""

import io
import json

import numpy as np
import pytest
from chromium import launch
from motion import distances, line, polygon
from playwright.sync_api import expect
from pypdf import PdfReader
from reviewer import scrub, visit

ON_SCREEN = """path => {
  const matrix = path.ownerSVGElement.querySelector("g").getCTM().inverse().multiply(path.getCTM());
  return path.getAttribute("d").match(/-?[\\d.]+,-?[\\d.]+/g).map((pair) => {
    const point = new DOMPoint(...pair.split(",")).matrixTransform(DOMMatrix.fromMatrix(matrix));
    return [point.x, point.y];
  });
}"""


def test_the_slider_shows_each_count(tab, example_site):
    visit(tab, example_site, "t5-hob-28")
    figure = tab.locator("[data-form=slider]")
    before = figure.locator("[data-slot='1']").get_attribute("d")
    expect(figure.locator("output")).to_contain_text("35 teeth")
    figure.locator("input").press("ArrowRight")
    expect(figure.locator("output")).to_contain_text("36 teeth")
    expect(figure.locator("output")).to_contain_text("outside the limits")
    assert figure.locator("[data-slot='1']").get_attribute("d") != before


@pytest.mark.parametrize("slug", ["belt-stachel", "belt-crossed-ellipses", "belt-tightener"])
def test_the_belt_stays_tangent_to_both_pulleys(tab, example_site, slug):
    visit(tab, example_site, slug)
    values = json.loads((example_site / "reports" / slug / "result.json").read_text())["values"]
    figure = tab.locator("[data-form=player]")
    view = figure.locator(".gr-drawing").first
    for angle in (0, 47.5, 133, 222.2, 301, 359):
        scrub(figure, angle)
        belt = np.array(view.locator("[data-belt]").evaluate(ON_SCREEN)) @ [1, 1j]
        belt = np.r_[belt, belt[0]]
        length = values.get("belt_length_with_idler", values["belt_length"])
        assert line(belt).length == pytest.approx(length, abs=0.05)
        spans = np.flatnonzero(abs(np.diff(belt)) > 20)
        for pulley in view.locator("[data-pulley]").all():
            rim = np.array(pulley.evaluate(ON_SCREEN)) @ [1, 1j]
            touching = 0
            for start, end in zip(belt[spans], belt[spans + 1], strict=True):
                if distances(np.array([start, end]), rim).min() < 0.1:
                    extended = line(np.array([2 * start - end, 2 * end - start]))
                    assert not polygon(rim).buffer(-0.1).intersects(extended)
                    touching += 1
            assert touching == 2


def test_the_player_obeys_the_keyboard_and_moves_the_cursors(tab, example_site):
    visit(tab, example_site, "gears-ellipse")
    figure = tab.locator("[data-form=player]")
    expect(figure.locator("[data-play]")).to_have_text("Play")  # reduced motion
    tab.locator("[data-cursor]").first.scroll_into_view_if_needed()
    cursor = tab.locator(".gr-cursor").first
    start = cursor.bounding_box()["x"]
    for _ in range(5):
        figure.locator(".gr-views").press("ArrowRight")
    expect(figure).to_have_attribute("data-time", "5")
    assert cursor.bounding_box()["x"] > start
    assert figure.locator("[data-contacts] circle").count() >= 2
    figure.locator(".gr-views").press("+")
    expect(figure.locator("select")).to_have_value("2")
    figure.locator(".gr-views").press("Space")
    expect(figure).not_to_have_attribute("data-time", "5")


def test_charts_follow_dark_mode(tab, example_site):
    visit(tab, example_site, "t5-hob-28")
    tab.locator(".gr-plot").first.scroll_into_view_if_needed()
    label = tab.locator(".xtick text").first
    expect(label).to_have_css("fill", "rgb(36, 41, 47)")
    tab.get_by_title("Switch to dark mode").click()
    expect(label).to_have_css("fill", "rgb(213, 217, 223)")


def test_the_conical_hob_is_coloured_on_request(tab, example_site):
    visit(tab, example_site, "palloid-hob-crowned")
    tab.get_by_label("Colour by distance").check()
    expect(tab.locator(".colorbar")).to_contain_text("From the unmodified hob")


def test_without_webgl_a_hob_is_shown_still(playwright, watched, example_site):
    with launch(playwright, "--disable-3d-apis") as browser:
        tab = watched(browser)
        visit(tab, example_site, "spline-8x32x36")
        tab.locator("[data-form=solid]").scroll_into_view_if_needed()
        expect(tab.locator(".gr-section svg")).to_be_visible()
        expect(tab.locator(".gr-still[data-drawn]")).to_be_visible()


def test_the_verdict_needs_no_script(browser, watched, example_site):
    tab = watched(browser, java_script_enabled=False)
    visit(tab, example_site, "t5-hob-28")
    expect(tab.locator(".gr-verdict")).to_be_in_viewport()
    assert not tab.locator("script[src*=plotly]:not([defer])").count()


def test_a_page_that_was_never_scrolled_prints_every_figure_on_a4(tab, example_site):
    visit(tab, example_site, "t5-hob-28")
    pages = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True))).pages
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == pytest.approx((595, 842), abs=1)
    text = "".join(page.extract_text() for page in pages)
    assert text.count("cuts 21 to 35") == tab.locator(".gr-charts .gr-plot").count()
    assert "Steel added by the copy" in text, "the last chart"
    assert "design_teeth = 28" in text, "the folded source"
    assert any(len(page.images) for page in pages), "the hob"
