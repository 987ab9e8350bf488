// The browser's half of keeping the page in step with its URL. updates.py is the other.
// <body data-state> is "busy" while stages are to come, "waiting" for background work, or "ready".
(function (spancores) {
  "use strict";

  const POLL_MS = 250;
  const SILENCE_MS = 4000;

  let tab = null;
  let path = null; // Of the page asked for.
  let opened = false; // Whether its layout is here.
  let good = null; // The last URL that worked.
  let failed = false;
  let digests = {};
  let shown = {}; // The value of each "id.property", as last set by the server or the user.
  let number = 0; // Of the latest request. Replies to earlier ones are dropped.
  let stage = 0; // Asked for, or next to ask for.
  let stages = 0;
  let asking = false;
  let redo = null; // The stage to go back to, for a drag that outran the server.
  let waited = false;
  let timer = null;

  const set = (id, props) => dash_clientside.set_props(id, props);

  function start(id) {
    tab = id;
    if (matchMedia("(prefers-color-scheme: dark)").matches) spancores.complete({ theme: "dark" });
    refresh();
  }

  function refresh({ dragged = false, lastStageOnly = false } = {}) {
    document.body.dataset.state = "busy";
    showFrame();
    if (path !== location.pathname) {
      [path, opened, asking] = [location.pathname, false, false];
      number += 1;
      clearTimeout(timer);
      return set("path", { data: path });
    }
    if (!opened) return;
    const first = lastStageOnly && !failed ? Math.min(stage, stages - 1) : 0;
    if (dragged && asking) redo = Math.min(redo ?? first, first);
    else ask(first);
  }

  function pageOpened(name) {
    if (name !== path) return;
    [opened, digests, shown, waited] = [true, {}, {}, false];
    scrollTo(0, 0);
    ask(0);
  }

  /** What follows from the URL without the server. */
  function showFrame() {
    const theme = spancores.query().theme === "dark" ? "dark" : "light";
    if (document.body.dataset.theme !== theme) set("mantine", { forceColorScheme: theme });
    Object.assign(document.body.dataset, { theme, page: location.pathname });
    for (const link of document.querySelectorAll("nav a")) {
      link.search = location.search;
      link.setAttribute("aria-current", link.pathname === location.pathname && "page");
    }
  }

  function ask(next) {
    [stage, asking, redo] = [next, true, null];
    number += 1;
    document.body.dataset.stage = stage;
    set("request", { data: { number, tab, path, query: spancores.query(), stage, digests } });
    clearTimeout(timer);
    timer = setTimeout(checkServer, SILENCE_MS);
  }

  function checkServer() {
    fetch("/assets/logo.svg", { method: "HEAD", cache: "no-store" }).catch(() => {
      fail("The spancores server does not answer. Start it again, and reload this page.");
    });
  }

  function receive(reply) {
    if (reply.number !== number) return;
    clearTimeout(timer);
    [asking, stages] = [false, reply.stages];
    apply(reply.changes);
    if ("error" in reply) return fail(reply.error);
    if (stage === 0) succeed(reply.implied ?? {});
    waited ||= reply.waiting;
    if (redo !== null) return ask(redo);
    if (stage < stages) return afterPaint(stage + 1);
    good = location.href;
    if (reply.waiting) {
      document.body.dataset.state = "waiting";
      timer = setTimeout(() => ask(stages), POLL_MS);
    } else if (waited) {
      waited = false;
      ask(0);
    } else {
      document.body.dataset.state = "ready";
    }
  }

  function afterPaint(next) {
    const current = number;
    const go = () => number === current && ask(next);
    stage = next;
    requestAnimationFrame(() => setTimeout(go));
    timer = setTimeout(go, POLL_MS); // A hidden tab gets no frames.
  }

  function apply(changes) {
    const updates = {};
    digests = { ...digests };
    for (const { key, digest, json } of changes) {
      const [id, property, part] = key.split(".");
      if (redo !== null && property === "value") continue; // The thumb has moved on since.
      [shown[key], digests[key]] = [JSON.parse(json), digest];
      const figure = { data: shown[`${id}.figure.data`], layout: shown[`${id}.figure.layout`] };
      (updates[id] ??= {})[property] = part ? figure : shown[key];
    }
    for (const [id, props] of Object.entries(updates)) set(id, props);
  }

  function succeed(implied) {
    spancores.complete(implied);
    if (failed) say("");
    failed = false;
    document.body.dataset.started = "shown";
    showFrame();
  }

  /** Keep what is shown, and return to the URL that describes it. */
  function fail(message) {
    const back = good !== null && new URL(good).pathname === path;
    if (back) history.replaceState(null, "", good);
    else document.body.dataset.started = "stranded";
    [failed, asking, digests] = [true, false, {}];
    say(message);
    document.body.dataset.state = "ready";
  }

  function say(message) {
    set("error-text", { children: message });
    set("error", { hidden: !message });
  }

  /** Record what the user did to a component, so that the server will set it again. */
  function touch(key, value) {
    const { [key]: _, ...others } = digests;
    digests = others;
    if (value !== undefined) shown[key] = value;
  }

  Object.assign(spancores, {
    start,
    refresh,
    opened: pageOpened,
    receive,
    say,
    touch,
    set,
    shown: (key) => shown[key],
    isFilled: (id) => Object.keys(shown).some((key) => key.startsWith(`${id}.`)),
    hasFailed: () => failed,
    isStranded: () => document.body.dataset.started === "stranded",
  });
})((window.spancores ??= {}));
