import pytest
from playwright.sync_api import expect, sync_playwright

from driving import OFFLINE, Tab, serve

expect.set_options(timeout=30_000)


# Playwright keeps an event loop running, so it must end before other tests start one.
@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="session")
def address():
    return serve()


@pytest.fixture
def new_tab(browser, address):
    """Opens tabs. None of them may log an error, or ask anything of another host."""
    tabs = []

    def open_tab(at=address, **context):
        context.setdefault("viewport", {"width": 1440, "height": 900})
        tabs.append(Tab(browser.new_page(**context), at))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.page.context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


@pytest.fixture
def tab(new_tab):
    return new_tab()
