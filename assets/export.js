// The export dialog, and the sheet: charts that the user has kept, each with the view it had then.
(function (spancores) {
  "use strict";

  const STORED = "spancores-sheet";
  const MOST_PANELS = 12;

  let request = null; // What the dialog shows: its panels, and whether they are the sheet's.
  let drawing = null; // A promise of their SVG, its width and the stem of its file's name.
  let commands = {}; // By format.
  let format = "pdf";
  let unstored = { title: "", panels: [] }; // The sheet, in a browser that stores nothing.

  /** The sheet. It is read anew each time, since another tab may have added to it. */
  function sheet() {
    try {
      const stored = JSON.parse(localStorage.getItem(STORED));
      if (Array.isArray(stored?.panels)) return stored;
    } catch {}
    return unstored;
  }

  function keep(changes) {
    unstored = { ...sheet(), ...changes };
    try {
      localStorage.setItem(STORED, JSON.stringify(unstored));
    } catch {
      spancores.say("This browser stores nothing for the page, so a reload will lose the sheet.");
    }
    showSheet();
  }

  /** The button that opens the sheet is there as long as the sheet has panels. */
  function showSheet() {
    const { length } = sheet().panels;
    document.body.toggleAttribute("data-sheet", length > 0);
    if (length) spancores.set("sheet-open", { children: `Sheet (${length})` });
  }

  /** A chart as it is now. The URL may leave the record open, but a panel must name it. */
  function panelOf(chart) {
    const data = spancores.shown("data", "value");
    return { chart, query: { ...(data && { data }), ...spancores.query() }, title: "" };
  }

  function addToSheet(chart) {
    const { panels } = sheet();
    if (panels.length < MOST_PANELS) keep({ panels: [...panels, panelOf(chart)] });
    else spancores.say(`A sheet holds ${MOST_PANELS} panels at most. Open it and remove one.`);
  }

  function ask(wanted) {
    request = wanted;
    drawing = null;
    spancores.set("export-save", { disabled: true });
    spancores.set("export-request", { data: { ...wanted, at: Date.now() } });
  }

  function open(wanted) {
    document.getElementById("export-preview")?.removeAttribute("src");
    ask(wanted);
  }

  const openExport = (chart) => open({ isSheet: false, panels: [panelOf(chart)] });

  /** Let `edit` change the panels that the dialog lists, given the number of the one at `node`. */
  function editPanels(node, edit, more = {}) {
    const panels = structuredClone(request.panels);
    edit(panels, Number(node.closest("[data-panel]").dataset.panel));
    keep(panels.length ? { panels } : { panels, title: "" });
    ask({ ...sheet(), isSheet: true, ...more });
  }

  const EDITS = {
    up: (panels, n) => panels.splice(n - 1, 0, ...panels.splice(n, 1)),
    down: (panels, n) => panels.splice(n + 1, 0, ...panels.splice(n, 1)),
    remove: (panels, n) => panels.splice(n, 1),
  };

  addEventListener("click", ({ target }) => {
    const button = target.closest?.("button:enabled");
    const { addToSheet: chart, panelAction } = button?.dataset ?? {};
    if (chart) addToSheet(chart);
    else if (panelAction) editPanels(button, EDITS[panelAction]);
    else if (button?.id === "sheet-open") open({ ...sheet(), isSheet: true });
  });

  addEventListener("change", ({ target }) => {
    if (!target.closest("[data-panel]")) return;
    const retitle = (panels, n) => (panels[n].title = target.value);
    editPanels(target, retitle, { retitled: true });
  });

  // Another tab has changed the sheet.
  addEventListener("storage", ({ key }) => {
    if (key !== STORED) return;
    showSheet();
    const isOpen = document.getElementById("export-panels")?.offsetWidth;
    if (isOpen && request?.isSheet) ask({ ...sheet(), isSheet: true });
  });

  function entitleSheet(title) {
    if (request?.isSheet && title !== sheet().title) keep({ title });
  }

  /** One SVG of a sheet: its first figure, with the others laid over it. */
  async function drawSheet(parts) {
    let whole = null;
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
      if (!whole) {
        whole = svg;
        continue;
      }
      const panel = whole.appendChild(document.createElementNS(svg.namespaceURI, "g"));
      panel.setAttribute("transform", `translate(${x},${y})`);
      panel.append(...svg.childNodes);
    }
    return new XMLSerializer().serializeToString(whole);
  }

  async function preview({ parts, millimetres, stem, status, error, ...said }) {
    commands = said.commands ?? {};
    chooseFormat(format);
    spancores.set("export-status", {
      children: error ?? status,
      className: error ? "fault" : "hint",
    });
    spancores.set("export-warning", { children: said.warning ?? "" });
    spancores.set("export-folder", { children: said.folder ?? "" });
    spancores.set("export-save", { disabled: Boolean(error) });
    const mine = (drawing = parts && drawSheet(parts).then((svg) => ({ svg, millimetres, stem })));
    if (error) return document.getElementById("export-preview")?.removeAttribute("src");
    spancores.set("export-selection", { disabled: !said.markable });
    const address = `data:image/svg+xml,${encodeURIComponent((await mine).svg)}`;
    if (mine === drawing) document.getElementById("export-preview").src = address;
  }

  function chooseFormat(choice) {
    format = choice;
    spancores.set("export-command", { children: commands[choice] ?? "" });
  }

  async function saveFigure() {
    const [ending, dpi] = format.split("-");
    const [{ chart, query }] = request.panels;
    const { stem, ...options } = await drawing;
    await spancores.save(
      `${chart}.${ending}`,
      { ...options, dpi },
      query,
      () => `${stem}.${ending}`,
    );
  }

  /** A file for each panel. Those of a sheet start with their letter. */
  async function saveNumbers(ending) {
    const { panels } = request;
    for (const [n, { chart, query }] of panels.entries()) {
      const letter = panels.length > 1 ? `${String.fromCharCode(97 + n)}_` : "";
      await spancores.save(`${chart}.${ending}`, {}, query, (name) => letter + name);
    }
  }

  Object.assign(spancores, {
    openExport,
    showSheet,
    entitleSheet,
    drawSheet,
    preview,
    chooseFormat,
    saveFigure,
    saveNumbers,
  });
})((window.spancores ??= {}));
