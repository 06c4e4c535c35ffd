"""Every page of the example site."""

from pathlib import Path
from urllib.parse import urldefrag, urlparse
from urllib.request import url2pathname

from reviewer import see_every_figure


def test_every_figure_is_drawn_and_every_link_leads_somewhere(tab, example_site):
    pages = [page for page in sorted(example_site.rglob("*.html")) if page.name != "404.html"]
    assert len(pages) > 40
    for page in pages:
        tab.goto(page.as_uri())
        see_every_figure(tab)
        assert not tab.locator("[d*=NaN], [transform*=NaN]").count()
        for link in set(
            tab.locator("a[href], img").evaluate_all("all => all.map(a => a.href || a.src)")
        ):
            address = urlparse(urldefrag(link).url)
            assert address.scheme != "file" or Path(url2pathname(address.path)).exists(), link


def test_no_page_is_wider_than_a_phone(browser, watched, example_site):
    tab = watched(browser, viewport={"width": 375, "height": 700}, java_script_enabled=False)
    for page in [example_site / "index.html", *example_site.glob("*/**/*.html")]:
        tab.goto(page.as_uri())
        assert tab.evaluate("document.documentElement.scrollWidth") <= 375, page
