"""Finding and starting a browser. Run as a script, it exits with 0 if one starts."""

import os
import shutil
import sys

from playwright.sync_api import Error, sync_playwright

NAMES = "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"
FLAGS = [
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
    "--disable-background-networking",
    "--disable-component-update",
]


def launch(playwright, *flags):
    """The one named by CHROMIUM, or the first on PATH that starts, or Playwright's own."""
    for path in filter(None, [os.environ.get("CHROMIUM"), *map(shutil.which, NAMES)]):
        try:
            return playwright.chromium.launch(executable_path=path, args=[*FLAGS, *flags])
        except Error:
            continue
    return playwright.chromium.launch(args=[*FLAGS, *flags])


if __name__ == "__main__":
    with sync_playwright() as playwright:
        try:
            launch(playwright).close()
        except Error:
            sys.exit(1)
