"""Headless Chromium that cannot reach any network."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

DESKTOP, PHONE = {"width": 1280, "height": 860}, {"width": 390, "height": 844}


def find_chromium():
    names = os.environ.get("TSPDKIT_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def chromium():
    # No name resolves, which also stops the requests that Chromium makes on its own.
    sealed = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=[*sealed, "--disable-gpu"]
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened(browser, path, viewport=DESKTOP, answer=lambda route: route.abort(), **settings):
    """The page at `path`. `answer` takes every request for a URL, and a script error fails."""
    errors = []
    with browser.new_context(viewport=viewport, service_workers="block", **settings) as context:
        context.route(lambda url: not url.startswith("file:"), answer)
        page = context.new_page()
        page.on("pageerror", errors.append)
        page.goto(path.resolve().as_uri())
        yield page
    assert errors == []
