// Talks to the server's plain routes: exports and downloads to the user, uploads from them.
(function (spancores) {
  "use strict";

  let charts = []; // In the export dialog.
  let drawing = null; // A promise of their SVG and width.

  /** Ask the server for the file `name`, as the current view makes it, and save it. */
  async function save(name, options = {}) {
    try {
      const response = await spancores.post(`download/${name}${location.search}`, options);
      const link = document.createElement("a");
      link.href = URL.createObjectURL(await response.blob());
      link.download = decodeURIComponent(response.headers.get("X-File-Name"));
      link.click();
      spancores.say(decodeURIComponent(response.headers.get("X-Warning")));
      setTimeout(() => URL.revokeObjectURL(link.href), 60e3);
    } catch (error) {
      spancores.say(error.message);
    }
  }

  async function saveFrom(button) {
    const { name, ...options } = JSON.parse(button.dataset.download);
    button.setAttribute("aria-busy", true);
    await save(name, options);
    button.removeAttribute("aria-busy");
  }

  function openExport(chart) {
    charts = [chart];
    document.getElementById("export-preview")?.removeAttribute("src");
    spancores.set("export-request", { data: { chart, query: spancores.query(), at: Date.now() } });
  }

  /** One SVG of a sheet: its first figure, with the others laid over it. */
  async function drawSheet(parts) {
    let sheet = null;
    for (const { figure, x, y } of parts) {
      const { width, height } = figure.layout;
      await spancores.prepare(figure.data);
      const text = await Plotly.toImage(figure, {
        format: "svg",
        width,
        height,
        imageDataOnly: true,
      });
      const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
      if (!sheet) {
        sheet = svg;
        continue;
      }
      const panel = sheet.appendChild(document.createElementNS(svg.namespaceURI, "g"));
      panel.setAttribute("transform", `translate(${x},${y})`);
      panel.append(...svg.childNodes);
    }
    return new XMLSerializer().serializeToString(sheet);
  }

  async function preview({ parts, millimetres, status, warning = "", markable, error, ...sheet }) {
    charts = sheet.charts;
    spancores.set("export-status", {
      children: error ?? status,
      className: error ? "fault" : "hint",
    });
    spancores.set("export-warning", { children: warning });
    spancores.set("export-save", { disabled: Boolean(error) });
    const mine = (drawing = parts && drawSheet(parts).then((svg) => ({ svg, millimetres })));
    if (error) return document.getElementById("export-preview").removeAttribute("src");
    spancores.set("export-selection", { disabled: !markable });
    const address = `data:image/svg+xml,${encodeURIComponent((await mine).svg)}`;
    if (mine === drawing) document.getElementById("export-preview").src = address;
  }

  async function saveFigure(choice) {
    const [format, dpi] = choice.split("-");
    await save(`${charts.join("+")}.${format}`, { ...(await drawing), dpi });
  }

  let uploads = Promise.resolve(); // One at a time, so that all go into one draft.
  let draft = null;

  /** Send the files, and only then have them read. A file that fails keeps its message. */
  function upload(zone, files) {
    spancores.say("");
    for (const file of files) uploads = uploads.then(() => send(file, zone.dataset));
    uploads = uploads.then(() => {
      if (draft) spancores.set("draft", { data: { token: draft, at: Date.now() } });
    });
  }

  async function send(file, { role, limit }) {
    if (file.size > Number(limit)) {
      return spancores.say(
        `${file.name} is above the limit of ${limit / 1e9} GB: compress it first.`,
      );
    }
    try {
      await spancores.post(`room?bytes=${file.size}`, {});
    } catch (error) {
      return spancores.say(error.message);
    }
    const request = new XMLHttpRequest();
    const fields = new URLSearchParams({ role, name: file.name, ...(draft && { draft }) });
    spancores.set("upload-name", { children: file.name });
    spancores.set("uploading", { hidden: false });
    request.upload.onprogress = (event) =>
      spancores.set("upload-progress", { value: (100 * event.loaded) / event.total });
    request.open("POST", `upload?${fields}`);
    request.send(file);
    await new Promise((resolve) => (request.onloadend = resolve));
    spancores.set("uploading", { hidden: true });
    if (request.status === 200) draft = JSON.parse(request.response).draft;
    else spancores.say(await spancores.explain(responseOf(request), lost(file, role, request)));
  }

  /** A failed upload's answer as `fetch` would give it. Only the older API reports progress. */
  function responseOf(request) {
    if (!request.status) return Response.error();
    const lines = request.getAllResponseHeaders().matchAll(/^(.+?): (.*)$/gm);
    const headers = [...lines].map(([, name, value]) => [name, value]);
    return new Response(request.response, { status: request.status, headers });
  }

  /** What to say of an upload that did not arrive, although the server is running. */
  function lost(file, role, { status }) {
    const cause = status ? `status ${status}` : "the connection broke";
    const name = `"${file.name}"`;
    return (
      `${file.name} did not reach spancores (${cause}). A proxy, such as JupyterHub’s, may limit ` +
      "the size of uploads. Put the file on the machine that runs spancores, and open it from " +
      `disk there: spancores serve ${role === "people" ? `CONTACTS --people ${name}` : name}`
    );
  }

  addEventListener("change", ({ target }) => {
    const zone = target.closest(".drop");
    if (!zone) return;
    upload(zone, [...target.files]);
    target.value = "";
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      const zone = event.target.closest?.(".drop") ?? document.querySelector(".drop");
      if (!zone) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") upload(zone, [...event.dataTransfer.files]);
    });
  }

  /** The import page shows a draft, or none. Dash has no file input, so each zone gets one here. */
  function drafted({ token = null }) {
    draft = token;
    for (const zone of document.querySelectorAll(".drop:not(:has(input))")) {
      const input = Object.assign(document.createElement("input"), { type: "file" });
      input.multiple = zone.dataset.role === "contacts";
      zone.append(input);
    }
  }

  async function saveNumbers(format) {
    for (const chart of charts) await save(`${chart}.${format}`);
  }

  Object.assign(spancores, {
    saveFrom,
    openExport,
    drawSheet,
    preview,
    saveFigure,
    saveNumbers,
    drafted,
  });
})((window.spancores ??= {}));
