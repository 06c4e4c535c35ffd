"""What a reviewer does in the browser."""

import re

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def visit(tab, site, slug):
    tab.goto((site.resolve() / "reports" / slug / "index.html").as_uri())


def see_every_figure(tab):
    for figure in tab.locator(".gr-figure").all():
        figure.scroll_into_view_if_needed()
        form = figure.get_attribute("data-form")
        if form == "chart":
            marks = ".js-line, .point, .hm image"
            expect(figure.locator("[data-drawn]").locator(marks).first).to_be_attached()
        elif form == "solid":
            assert painted_share(figure) > 0.1
        elif form == "sheet":
            assert figure.locator("img").evaluate(
                "img => img.decode().then(() => img.naturalWidth)"
            )
        elif form == "map":
            expect(figure.locator(".gr-own")).to_have_count(1)
        else:
            size = "shapes => Math.max(shapes.getBBox().width, shapes.getBBox().height)"
            assert figure.locator(".gr-drawing > g > g").first.evaluate(size) > 0
        assert figure.locator("figcaption").text_content().strip()


def painted_share(solid):
    expect(solid).to_have_attribute("data-drawn", re.compile("."))
    return solid.locator("canvas").evaluate("""canvas => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value, k) => k % 4 === 3 && value).length / (data.length / 4);
    }""")


def search(tab, words):
    box = tab.locator("[data-md-component=search-query]")
    box.click()
    box.clear()
    box.press_sequentially(words)
    return tab.locator(".md-search-result__list")


def scrub(figure, value):
    expect(figure).to_have_attribute("data-time", re.compile("."))
    slide = "(input, value) => { input.value = value; input.dispatchEvent(new Event('input')) }"
    figure.locator("[type=range]").evaluate(slide, value)
