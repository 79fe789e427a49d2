import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.desk import Desk
from tests.double import ServicesDouble

# The first is Chromium without its own window to draw, which takes much less work.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
expect.set_options(timeout=15_000)


@pytest.fixture(scope="session")
def browser():
    # Playwright keeps an event loop in this thread, under which Django would refuse the other tests' queries.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    assert path, "Chromium is not on PATH; `make test` installs it"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def double(shared, installation):
    """Ask for it before a desk, since the server reads its environment as it starts."""
    with ServicesDouble(shared) as double:
        installation.environment |= double.environment
        yield double


@pytest.fixture
def desk_of(browser, installation):
    desks = []

    def open_desk(role, **options):
        if installation.process is None:
            installation.start()
        desks.append(Desk(browser.new_context(base_url=installation.url, **options)))
        desks[-1].context.set_default_timeout(20_000)
        if role:
            cookies = installation.cookies_of(role).items()
            desks[-1].context.add_cookies([{"name": k, "value": v, "url": installation.url} for k, v in cookies])
        return desks[-1]

    yield open_desk
    for desk in desks:
        desk.context.close()
    assert [fault for desk in desks for fault in desk.faults] == []


@pytest.fixture
def desk(desk_of):
    return desk_of("cataloguer")
