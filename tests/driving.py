"""Drive the dashboard in Chromium, and read back what it shows."""

from urllib.parse import parse_qsl, urlsplit

from spancores_dashboard.server.listening import Server
from spancores_dashboard.state.workspace import Workspace

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost",
    # Without a graphics card, Chromium would spend most of its time imitating one.
    "--disable-gpu",
    "--disable-software-rasterizer",
]

_COMPILING_MS = 180_000
_TRACES = """id => document.querySelector(`#${id} .js-plotly-plot`)._fullData.map(trace => {
    const plain = (values) => values && Array.from(values, (v) => (Number.isNaN(v) ? null : v));
    const { name, type, xaxis, yaxis, fillcolor } = trace;
    const [x, y, text, customdata] = [trace.x, trace.y, trace.text, trace.customdata].map(plain);
    return { name, type, xaxis, yaxis, fillcolor, x, y, text, customdata };
})"""
_PLACE = """([id, x, y]) => {
    const plot = document.querySelector(`#${id} .js-plotly-plot`);
    const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
    return [box.x + xaxis._offset + xaxis.d2p(x), box.y + yaxis._offset + yaxis.d2p(y)];
}"""
_MARK = """([id, kind]) => {
    const plot = document.querySelector(`#${id} .js-plotly-plot`);
    const style = plot.querySelector(`.mark.${kind}`)?.style, { xaxis, yaxis } = plot._fullLayout;
    if (!style) return null;
    const [left, width, top] = [style.left, style.width, style.top].map(parseFloat);
    const read = (axis, pixel) => Math.round(10 * axis.p2d(pixel - axis._offset)) / 10 + 0;
    return [read(xaxis, left), read(xaxis, left + width), read(yaxis, top)];
}"""
_GO = """address => {
    history.pushState(null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
}"""
# Playwright's own waiting would poll in every frame, and have the browser paint each.
_REACHED = """async ([states, fields, limit]) => {
    const has = ([name, text]) => new URLSearchParams(location.search).get(name) === text;
    const reached = () =>
        states.includes(document.body?.dataset.state) && Object.entries(fields).every(has);
    const deadline = performance.now() + limit;
    while (performance.now() < deadline) {
        if (!reached()) await new Promise((resolve) => setTimeout(resolve, 10));
        else if (await new Promise(requestAnimationFrame).then(reached)) return;
    }
    throw new Error(`The page is ${document.body.dataset.state} at ${location.search}`);
}"""


def serve(workspace=None):
    """Start a dashboard on a free loopback port, and give its address."""
    return Server(port=0).show(workspace or Workspace()).url.rstrip("/")


class Tab:
    """One browser tab. It notes every console error and every request that leaves the server."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.set_default_timeout(30_000)
        page.emulate_media(reduced_motion="reduce")
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("requestfailed", self._note)  # With `OFFLINE`, any request to another host fails.

    def _note(self, request):
        if not request.url.startswith((self.address, "data:", "blob:")):
            self.faults.append(f"outside request: {request.url}")

    def load(self, path, *states):
        """Follow a link from outside, which starts the dashboard anew."""
        self.page.goto(self.address + path)
        return self.settle(*states)

    def open(self, path, *states):
        """Show `path`. A running dashboard is sent there as by Back, in a fraction of the time."""
        if not self.page.url.startswith(f"{self.address}/"):
            return self.load(path, *states)
        self.page.evaluate(_GO, self.address + path)
        return self.settle(*states)

    def settle(self, *states):
        """Wait until every stage has come and every figure is drawn."""
        return self.reach(*states)

    def reach(self, *states, **fields):
        """Settle at a URL that has these fields, where None is an absent one."""
        self.page.evaluate(_REACHED, [list(states or ["ready"]), fields, _COMPILING_MS])
        return self

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query, keep_blank_values=True))

    def text(self, selector):
        return " ".join(self.page.inner_text(selector).split())

    def facts(self, selector):
        names, values = (
            self.page.locator(f"{selector} {tag}").all_inner_texts()
            for tag in ("dt", "dd:not(.range)")
        )
        return {
            " ".join(name.split()): " ".join(value.split())
            for name, value in zip(names, values, strict=True)
        }

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def type(self, label, text):
        field = self.page.get_by_role("textbox", name=label, exact=True)
        field.fill(text)
        field.press("Enter")

    def choose(self, label, option):
        self.page.get_by_role("textbox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def segment(self, id, text):
        self.page.locator(f"#{id}").get_by_text(text, exact=True).click()

    def switch(self, text):
        self.page.get_by_role("switch", name=text).click()

    def traces(self, id, **wanted):
        traces = self.page.evaluate(_TRACES, id)
        return [trace for trace in traces if wanted.items() <= trace.items()]

    def layout(self, id):
        return self.page.eval_on_selector(f"#{id} .js-plotly-plot", "plot => plot.layout")

    def shape(self, id, name):
        """The horizontal extent of the named shape, if the figure has it."""
        shapes = self.layout(id).get("shapes", [])
        return next(((s["x0"], s["x1"]) for s in shapes if s.get("name") == name), None)

    def mark(self, id, kind):
        """The left, right and top of a mark that the page laid over a figure, on its axes."""
        return self.page.evaluate(_MARK, [id, kind])

    def view(self, label, name):
        """Open a tab under the heatmap."""
        self.page.locator("#tabs").get_by_role("tab", name=label).click()
        return self.reach(tab=name)

    def point_at(self, id, x, y):
        """Move the pointer to a place in a figure's own coordinates."""
        self.page.locator(f"#{id}").evaluate("node => node.scrollIntoView({block: 'center'})")
        place = self.page.evaluate(_PLACE, [id, x, y])
        self.page.mouse.move(*place, steps=2)
        return place

    def click_at(self, id, x, y):
        place = self.point_at(id, x, y)
        self.page.wait_for_selector(f"#{id} .hovertext")
        self.page.wait_for_timeout(100)  # Plotly looks at the pointer only every 50 ms.
        self.page.mouse.click(*place)

    def rows(self, id):
        """The rows of a grid that are in sight, from the top."""
        return self.page.eval_on_selector_all(
            f"#{id} .ag-center-cols-container .ag-row",
            """rows => rows
                .sort((a, b) => a.getAttribute("row-index") - b.getAttribute("row-index"))
                .map((row) => Object.fromEntries([...row.querySelectorAll(".ag-cell")]
                    .map((cell) => [cell.getAttribute("col-id"), cell.textContent])))""",
        )

    def download(self, action):
        """The name and the content of the file that `action` saves."""
        with self.page.expect_download() as saving:
            action()
        return saving.value.suggested_filename, saving.value.path().read_bytes()

    def export(self, id):
        self.page.click(f"#{id}-export")
        self.page.wait_for_selector("#export-preview[src]")


def highest(trace):
    """The top of a trace."""
    return max((y for y in trace["y"] if y is not None), default=0)
