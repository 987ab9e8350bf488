// Draws figures with Plotly directly, as a detour through Dash's store would double a click's time,
// and turns clicks and drags on them into changes of the URL.
(function (spancores) {
  "use strict";

  const DOUBLE_CLICK_MS = 1000;
  const REST_MS = 40;
  const CONFIG = {
    displayModeBar: false,
    showSendToCloud: false, // Contact data is personal.
    doubleClick: "autosize",
    showTips: false,
    showAxisDragHandles: false,
  };

  // The page asks for Plotly before all else, and does not wait for it.
  const loading = new Promise((onload, onerror) => {
    if (window.Plotly) onload();
    else Object.assign(document.getElementById("plotly"), { onload, onerror });
  });

  const known = new Set(["scatter"]);

  /** Have Plotly ready for `traces`. Its other modules stay unloaded: see server/plotly_script.py. */
  async function prepare(traces) {
    await loading;
    while (Plotly.unloaded?.length && traces.some(({ type = "scatter" }) => !known.has(type))) {
      const module = Plotly.unloaded.shift()();
      Plotly.register(module);
      known.add(module.name);
    }
  }

  async function draw(id, data, layout) {
    await prepare(data);
    const holder = document.getElementById(id);
    if (!holder) return; // The user has left its page.
    const isNew = !holder.firstChild;
    const plot = holder.firstChild ?? holder.appendChild(document.createElement("div"));
    // Plotly writes a zoom into the layout that it is given.
    await Plotly.react(
      plot,
      data,
      { ...structuredClone(layout), width: holder.clientWidth },
      CONFIG,
    );
    if (isNew) adopt(holder, plot);
    spancores.mark(plot);
  }

  function adopt(holder, plot) {
    plot.on("plotly_click", clicked);
    plot.on("plotly_hover", hovered);
    plot.on("plotly_relayout", (event) => zoomed(holder.id, event));
    const observer = new ResizeObserver(async () => {
      const width = holder.clientWidth;
      if (!holder.isConnected) {
        observer.disconnect();
        Plotly.purge(plot);
      } else if (width && width !== plot.layout.width) {
        await Plotly.relayout(plot, { width });
        spancores.mark(plot);
      }
    });
    observer.observe(holder);
  }

  /** The width of each chart, which decides how many ticks and labels the server gives it. */
  function widths() {
    const plots = [...document.querySelectorAll(".plot")];
    const width = (plot) => plot.clientWidth - (plot.clientWidth % 20);
    return Object.fromEntries(plots.map((plot) => [plot.id.replace(/-plot$/, ""), width(plot)]));
  }

  let resting = null;

  function hovered({ points }) {
    clearTimeout(resting);
    const changes = spancores.changesOf(points[0]?.customdata ?? "");
    if (changes.core) resting = setTimeout(() => spancores.foresee(changes), REST_MS);
  }

  let beforeClick = null;

  /** Whatever can be clicked in a figure carries the change that it stands for. */
  function clicked({ points, event }) {
    const link = points[0]?.customdata;
    if (!link || event.detail > 1) return;
    const { core = null, group = null, anchor = null } = spancores.query();
    beforeClick = { at: performance.now(), fields: { core, group, anchor } };
    spancores.follow(spancores.changesOf(link));
  }

  function zoomed(id, event) {
    const find = (pattern) => Object.entries(event).find(([name]) => pattern.test(name))?.[1];
    const [low, high] = [find(/^xaxis\d*\.range\[0]/), find(/^xaxis\d*\.range\[1]/)];
    if (low === undefined && !find(/^xaxis\d*\.autorange/)) return;
    spancores.touch(`${id}.figure.layout`);
    const [first, last] = [Math.floor(low), Math.ceil(high) - 1].map((end) => Math.max(end, 0));
    if (low !== undefined) return spancores.change({ zoom: `${first}-${last}` });
    // A double click undoes the zoom. Its first half was not meant to select anything.
    const selected = performance.now() - (beforeClick?.at ?? -Infinity) < DOUBLE_CLICK_MS;
    spancores.change({ zoom: null, ...(selected && beforeClick.fields) });
  }

  Object.assign(spancores, { prepare, draw, widths });
})((window.spancores ??= {}));
