"""What a reviewer does in the browser."""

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
            expect(figure.locator("[data-drawn] canvas").first).to_be_visible()
        else:
            size = "shapes => Math.max(shapes.getBBox().width, shapes.getBBox().height)"
            assert figure.locator(".gr-drawing > g").first.evaluate(size) > 0
        assert figure.locator("figcaption").inner_text().strip()


def search(tab, words):
    box = tab.locator("[data-md-component=search-query]")
    box.click()
    box.clear()
    box.press_sequentially(words)
    return tab.locator(".md-search-result__list")


def scrub(figure, value):
    slide = "(input, value) => { input.value = value; input.dispatchEvent(new Event('input')) }"
    figure.locator("[type=range]").evaluate(slide, value)
