"""Every page of the example site."""

from pathlib import Path
from urllib.parse import urldefrag, urlparse
from urllib.request import url2pathname

import pytest
from reviewer import see_every_figure, visit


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


@pytest.mark.parametrize(
    "slug", ["..", "validation", "t5-hob-set", "rack-arc", "gears-two-lobes", "belt-toothed"]
)
def test_a_page_with_its_figures_fits_a_phone(browser, watched, example_site, slug):
    tab = watched(browser, viewport={"width": 375, "height": 700})
    visit(tab, example_site, slug)
    see_every_figure(tab)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375
