"""WebKit and Firefox, driven through Selenium. `make browsers` runs the tests of this folder."""

import io
import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pytest
from PIL import Image, ImageGrab
from selenium import webdriver

WIDTH, HEIGHT = 1440, 1000

# Firefox must not call anybody in the background.
_OFFLINE = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "toolkit.telemetry.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "app.update.auto": False,
    "app.normandy.enabled": False,
    "extensions.update.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "dom.push.connection.enabled": False,
    "services.settings.server": "data:,",
}


class Browser(NamedTuple):
    driver: webdriver.Remote
    screenshot: Callable[[], Image.Image]


def _program(name):
    if not (path := shutil.which(name)):
        pytest.fail(f"{name} is not on the PATH. .ci/run shows how to install it.", pytrace=False)
    return path


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    """Keep Selenium from fetching drivers, reporting its use, or going through a proxy."""
    monkeypatch.setenv("SE_OFFLINE", "true")
    monkeypatch.setenv("SE_AVOID_STATS", "true")
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")


@pytest.fixture
def display():
    """The name of a virtual screen, since WebKit cannot run without one."""
    command = [_program("Xvfb"), "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    with subprocess.Popen([*command, "-noreset"], stdout=subprocess.PIPE, text=True) as screen:
        yield f":{int(screen.stdout.readline())}"
        screen.terminate()


@pytest.fixture
def webkit(display):
    environment = os.environ | {
        "DISPLAY": display,
        "NO_AT_BRIDGE": "1",
        "GIO_USE_PROXY_RESOLVER": "dummy",
    }
    service = webdriver.WebKitGTKService(_program("WebKitWebDriver"), env=environment)
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit*/MiniBrowser")))
    options.add_argument("--automation")
    # The driver hangs if it waits for a page to load, or takes a screenshot itself.
    options.page_load_strategy = "none"
    with webdriver.WebKitGTK(options=options, service=service) as driver:
        yield Browser(driver, lambda: ImageGrab.grab(xdisplay=display))


@pytest.fixture
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox-esr")
    for argument in ("-headless", f"--width={WIDTH}", f"--height={HEIGHT}"):
        options.add_argument(argument)
    for name, value in _OFFLINE.items():
        options.set_preference(name, value)
    service = webdriver.FirefoxService(_program("geckodriver"))
    with webdriver.Firefox(options=options, service=service) as driver:
        yield Browser(driver, lambda: Image.open(io.BytesIO(driver.get_screenshot_as_png())))
