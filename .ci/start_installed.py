"""Start the installed `spancores` as a new user would, and check its styles, demo and report."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

command = [Path(sys.executable).with_name("spancores"), "--no-browser", "--port", "0"]
opener = build_opener(ProxyHandler({}))

with tempfile.TemporaryDirectory() as home:
    environment = os.environ | {"SPANCORES_HOME": home, "SPANCORES_DATA": ""}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(m[0] for line in server.stderr if (m := re.search(r"http\S+\d", line)))

            def fetch(path: str, body: bytes | None = None) -> str:
                request = Request(address + path, body, {"Content-Type": "application/json"})
                return opener.open(request, timeout=300).read().decode()

            assets = set(re.findall(r'"(/assets/[^"?]+)', fetch("/")))
            assert {"/assets/base.css", "/assets/updates.js"} <= assets, assets
            assert all(fetch(path) for path in [*assets, "/assets/icons/save.svg", "/plotly.js"])
            report = fetch("/download/report.html?reshuffles=2", b"{}")
            assert "Span-cores of Demo School (simulated)" in report
        finally:
            server.terminate()

print("The installed dashboard starts, with its styles and its demo.")
