import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import QUIET, sign_in
from tests.builders import require
from tests.installations import Installation

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def chromium():
    # One for each module: while it runs, this thread has an event loop, which Django and pyHanko refuse.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=require("chromium"), args=QUIET)


@pytest.fixture
def visit(chromium):
    """Opens a browser of its own on an installation, signed in if a role is given. A script error fails the test."""
    contexts, errors = [], []

    def open_page(installation, role=None, width=1400):
        contexts.append(
            context := chromium.new_context(base_url=installation.url, viewport={"width": width, "height": 900})
        )
        context.set_default_timeout(30_000)
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        page = context.new_page()
        if role:
            sign_in(page, *installation.logins[role])
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture(scope="module")
def lab(tmp_path_factory, demo_backup):
    """The demonstration lab, served for all the tests of a module."""
    with Installation(tmp_path_factory.mktemp("lab")) as installation:
        path, installation.logins = demo_backup
        installation.run("restore", path)
        installation.serve()
        yield installation
