"""Every page of the example site."""

import re
from pathlib import Path
from urllib.parse import urldefrag, urlparse
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from reviewer import see_every_figure, visit
from support import STUDIES

MEETING_ROOM = {"width": 1440, "height": 900}
ONE_OF_EACH = (
    "t5-hob-28",
    "t5-hob-set",
    "spline-8x32x36",
    "cutter-ring",
    "palloid-hob-crowned",
    "gears-two-lobes",
    "gears-loaded-ellipse",
    "belt-stachel-as-printed",
)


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
        anchors = tab.locator("article a[href^='#']").evaluate_all("all => all.map(a => a.hash)")
        assert [
            name for name in set(anchors) if not tab.locator(f"[id='{name[1:]}']").count()
        ] == []
        assert not re.search(r"\d\.?\de-\d", tab.locator("article").first.inner_text()), page


def test_every_report_opens_with_its_verdict_key_figures_and_a_large_picture(
    browser, watched, example_site
):
    tab = watched(browser, viewport=MEETING_ROOM, java_script_enabled=False)
    for study in STUDIES.glob("*.toml"):
        visit(tab, example_site, study.stem)
        assert (example_site / "reports" / study.stem / "index.html").stat().st_size < 1e6
        assert 3 <= tab.locator(".gr-first-screen .gr-keys > div").count() <= 5
        verdict, keys, picture = (
            tab.locator(name).first.bounding_box()
            for name in (".gr-verdict", ".gr-keys", "#main-figure")
        )
        assert max(box["y"] + box["height"] for box in (verdict, keys)) < 900
        assert picture["width"] * min(picture["height"], 900 - picture["y"]) > 1440 * 900 / 3


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_barrier(browser, watched, example_site, scheme):
    """In our own part of the page. The rest is the theme's."""
    tab = watched(browser, viewport=MEETING_ROOM, color_scheme=scheme)
    for slug in ("..", "validation", *ONE_OF_EACH):
        visit(tab, example_site, slug)
        see_every_figure(tab)
        found = Axe().run(tab, context=".md-content", options={"preload": False})
        assert not found.violations_count, f"{slug}: {found.generate_report()}"


@pytest.mark.parametrize(
    "slug", ["..", "validation", "t5-hob-set", "rack-arc", "gears-two-lobes", "belt-toothed"]
)
def test_a_page_with_its_figures_fits_a_phone(browser, watched, example_site, slug):
    tab = watched(browser, viewport={"width": 375, "height": 700})
    visit(tab, example_site, slug)
    see_every_figure(tab)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375
