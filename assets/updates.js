// The browser's half of keeping the page in step with its URL. updates.py is the other.
// <body data-state> is "busy" while stages are to come, "waiting" for background work, or "ready".
(function (spancores) {
  "use strict";

  const POLL_MS = 250;
  const SLOW_MS = 900;
  // The stage that the user is looking at when a field changes, if it is not the first.
  const LEADS = { core: "inspector", person: "listings", cursor: "cursor", anomaly: "findings" };

  let tab = null;
  let path = null; // Of the page asked for.
  let stages = null; // Its stages in their usual order, once its layout is here.
  let toDo = []; // The stages that are out of date. The first is being asked for.
  let run = 0; // Counts the starts of `work`. A later one ends the earlier.
  let asking = false;
  let outrun = false; // Whether a drag has moved on since the question.
  let waited = false; // Whether a stage was drawn without the result of background work.
  const drawnAt = {}; // The charts' widths that each stage was drawn for.
  let good = null; // The last URL that worked.
  let failed = false;
  let digests = {};
  let shown = {}; // The value of each "id.property", as last set by the server or the user.

  const body = document.body.dataset;
  const set = (id, props) => dash_clientside.set_props(id, props);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const frame = () => new Promise(requestAnimationFrame).then(() => pause(0));
  const painted = () => Promise.race([frame(), pause(POLL_MS)]); // A hidden tab gets no frames.

  function start(id) {
    tab = id;
    if (matchMedia("(prefers-color-scheme: dark)").matches) spancores.complete({ theme: "dark" });
    refresh();
  }

  /** Show the URL, in which `field` has changed. */
  function refresh({ dragged = false, field = null } = {}) {
    body.state = "busy";
    showFrame();
    if (path !== location.pathname) {
      [path, stages, run] = [location.pathname, null, run + 1];
      return set("path", { data: path });
    }
    if (!stages) return;
    const stale = field === "cursor" && !failed ? toDo : stages;
    if (failed) say("");
    failed = false;
    toDo = [...new Set([LEADS[field], ...stale])].filter((stage) => stages.includes(stage));
    // A drag waits for each reply, or it would never see one. Any other change overtakes it.
    if (dragged && asking) outrun = true;
    else work();
  }

  function opened(page) {
    if (page.path !== path) return;
    [stages, digests, shown, waited] = [page.stages, {}, {}, false];
    scrollTo(0, 0);
    refresh();
  }

  /** What follows from the URL without the server. */
  function showFrame() {
    const theme = spancores.query().theme === "dark" ? "dark" : "light";
    if (body.theme !== theme) set("mantine", { forceColorScheme: theme });
    Object.assign(body, { theme, page: location.pathname });
    for (const link of document.querySelectorAll("nav a")) {
      link.search = location.search;
      link.setAttribute("aria-current", link.pathname === location.pathname && "page");
    }
  }

  /** Ask for each stage that is out of date, and then follow any background work to its end. */
  async function work() {
    const mine = ++run;
    let refitted = false; // One stage may change the width of another's charts.
    while (mine === run) {
      const stage = toDo[0] ?? "task";
      [asking, outrun] = [true, false];
      const widths = measure();
      const slow = setTimeout(() => mine === run && (body.slow = ""), SLOW_MS);
      const reply = await ask(stage, widths);
      clearTimeout(slow);
      if (mine !== run) return;
      asking = false;
      delete body.slow;
      apply(reply.changes);
      if ("error" in reply) return fail(reply.error);
      if (stage === (stages[0] ?? "task")) succeed(reply.implied ?? {});
      if (!outrun) toDo.shift();
      drawnAt[stage] = JSON.stringify(widths);
      waited ||= reply.waiting;
      if (stage !== "task" || outrun) {
        await painted();
        continue;
      }
      good = location.href;
      if (reply.waiting) {
        body.state = "waiting";
        await pause(POLL_MS);
      } else if (waited || (!refitted && stages.some((name) => drawnAt[name] !== drawnAt.task))) {
        [waited, refitted, toDo, body.state] = [false, !waited, [...stages], "busy"];
      } else {
        body.state = "ready";
        return;
      }
    }
  }

  /** The width of each chart, which decides how many ticks and labels fit. */
  function measure() {
    const plots = [...document.querySelectorAll(".plot")];
    const width = (plot) => plot.clientWidth - (plot.clientWidth % 20);
    return Object.fromEntries(plots.map((plot) => [plot.id.replace(/-plot$/, ""), width(plot)]));
  }

  let resizing = null;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => {
      if (stages && !failed && JSON.stringify(measure()) !== drawnAt.task) refresh();
    }, POLL_MS);
  });

  async function ask(stage, widths) {
    try {
      const question = { tab, path, query: spancores.query(), stage, widths, digests };
      return await (await spancores.post("/update", question)).json();
    } catch (error) {
      return { error: error.message, changes: [] };
    }
  }

  function apply(changes) {
    const updates = {};
    for (const { key, digest, json } of changes) {
      const [id, property, part] = key.split(".");
      if (outrun && property === "value") continue; // The thumb has moved on since.
      [shown[key], digests[key]] = [JSON.parse(json), digest];
      const figure = { data: shown[`${id}.figure.data`], layout: shown[`${id}.figure.layout`] };
      (updates[id] ??= {})[property] = part ? figure : shown[key];
    }
    for (const [id, props] of Object.entries(updates)) set(id, props);
  }

  function succeed(implied) {
    spancores.complete(implied);
    body.started = "shown";
    showFrame();
  }

  /** Keep what is shown, and return to the URL that describes it. */
  function fail(message) {
    const [back, moved] = [good !== null && new URL(good).pathname === path, good !== location.href];
    if (back) history.replaceState(null, "", good);
    else body.started = "stranded";
    [failed, digests, body.state] = [true, {}, "ready"];
    say(message);
    // The controls, and any stage that came before the error, still show the URL that failed.
    if (back && moved && message) {
      [toDo, body.state] = [[...stages], "busy"];
      work();
    }
  }

  function say(message) {
    set("error-text", { children: message });
    set("error", { hidden: !message });
  }

  /** Record what the user did to a component, so that the server will set it again. */
  function touch(key, value) {
    delete digests[key];
    if (value !== undefined) shown[key] = value;
  }

  Object.assign(spancores, {
    start,
    refresh,
    opened,
    say,
    touch,
    set,
    shown: (key) => shown[key],
    isFilled: (id) => Object.keys(shown).some((key) => key.startsWith(`${id}.`)),
    hasFailed: () => failed,
    isStranded: () => body.started === "stranded",
  });
})((window.spancores ??= {}));
