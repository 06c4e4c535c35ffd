import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from chromium import launch
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="module")
def browser(playwright):
    with launch(playwright) as running:
        yield running


@pytest.fixture
def watched():
    """Opens tabs that fail the test on any console error, dialog or outside request."""
    faults, tabs = [], []

    def open_tab(browser, **options):
        tab = browser.new_page(**{"reduced_motion": "reduce"} | options)
        tab.set_default_timeout(60_000)

        def outside(address):
            return not address.startswith(("file:", "data:", "blob:", "http://127.0.0.1:"))

        tab.route(outside, lambda route: [faults.append(route.request.url), route.abort()])
        tab.on("console", lambda note: note.type == "error" and faults.append(note.text))
        tab.on("pageerror", lambda error: faults.append(f"{tab.url}: {error}"))
        tab.on("dialog", lambda dialog: [faults.append(dialog.message), dialog.dismiss()])
        tabs.append(tab)
        return tab

    yield open_tab
    for tab in tabs:
        tab.context.close()
    assert faults == []


@pytest.fixture
def tab(browser, watched):
    return watched(browser)


@pytest.fixture(scope="module")
def hosted(example_site):
    """The example site's address under a sub-path."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    handler = partial(Quiet, directory=example_site.parent.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/examples/public"
        server.shutdown()
