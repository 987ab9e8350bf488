import pytest
from playwright.sync_api import expect, sync_playwright

from driving import OFFLINE, Tab, serve

expect.set_options(timeout=30_000)

# All tabs share one process, which keeps the scripts that it has compiled. That halves a page load.
_THRIFTY = [
    "--process-per-site",
    "--js-flags=--no-opt --no-maglev --min-semi-space-size=32 --no-flush-bytecode "
    "--no-enable-lazy-source-positions",
]

_SCREEN = {"width": 1440, "height": 900}

# Whether nothing is left but what the URL says: no dialog, upload, error or work under way.
_IS_AS_NEW = """document.querySelector("body[data-started=shown][data-state=ready]")
    && !document.querySelector("#export-preview, [role=dialog], .drop, #error:not([hidden])")"""


# Playwright keeps an event loop running, so it must end before other tests start one.
@pytest.fixture(scope="package")
def browser(headless_shell):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=headless_shell, args=[*OFFLINE, *_THRIFTY])


@pytest.fixture(scope="session")
def address():
    return serve()


@pytest.fixture(scope="package")
def kept_tab(browser, address):
    """The first tab of every test, which leaves the dashboard running for the next if it can."""
    return Tab(browser.new_context(viewport=_SCREEN).new_page(), address)


@pytest.fixture
def new_tab(kept_tab, address):
    """Opens tabs. None of them may log an error, or ask anything of another host."""
    tabs, context = [], kept_tab.page.context

    def open_tab(at=address, viewport=_SCREEN, color_scheme="light", offline=False):
        tab = Tab(context.new_page(), at) if tabs else kept_tab
        tab.address, tab.faults = at, []
        if tab.page.viewport_size != viewport:
            tab.page.goto("about:blank")  # A running dashboard would answer the resize too late.
            tab.page.set_viewport_size(viewport)
        tab.page.emulate_media(color_scheme=color_scheme)
        context.set_offline(offline)
        tabs.append(tab)
        return tab

    yield open_tab
    faults = [fault for tab in tabs for fault in tab.faults]
    for tab in tabs[1:]:
        tab.page.close()
    kept_tab.page.unroute_all()
    context.set_offline(False)
    if kept_tab.page.url.startswith("http"):  # It may have stored a sheet, and its options.
        kept_tab.page.evaluate("localStorage.clear(), sessionStorage.clear()")
    if kept_tab.page.evaluate(_IS_AS_NEW):
        kept_tab.page.evaluate("document.activeElement.blur(), scrollTo(0, 0)")
    else:
        kept_tab.page.goto("about:blank")
    kept_tab.page.mouse.move(0, 0)
    context.clear_cookies()
    assert faults == []


@pytest.fixture
def tab(new_tab):
    return new_tab()
