// The browser's half of keeping the page in step with its URL. server/updates.py is the other.
//
//   drawing ──no stage is stale──▶ reviewing ──nothing left to do──▶ ready
//      ▲                            │   ▲  │
//      └───────a stage is stale─────┘   │  └─work goes on in the background─▶ waiting
//                                       └────────────────────────────────────────┘
//
// Any change of the URL starts again at drawing. <body data-state> is "busy", "waiting" or "ready",
// or "suspended" while the server does not answer (see connection.js).
(function (spancores) {
  "use strict";

  const POLL_MS = 250;
  const SLOW_MS = 900;
  const STATUS_MS = 500;

  let tab = null;
  let page = null; // Its `path`, and once its layout is here, all that `opened` gives it.
  let run = null; // The one pass through the states that still counts.
  let good = null; // The last URL that worked.
  let foreseen = null; // A question that was asked ahead, as `text`, and its `reply`.
  let failed = false;
  let outage = null; // Why the server cannot be used, while that lasts.

  const body = document.body.dataset;
  const { set, pause, pageOf } = spancores; // Dash loads the scripts in the order of their names.

  function start(id) {
    tab = id;
    if (matchMedia("(prefers-color-scheme: dark)").matches) spancores.complete({ theme: "dark" });
  }

  /** A page's layout is here. Its `leads` are the stages to draw first when a field changes. */
  function opened({ path, stages, leads, tab: id }) {
    if (!page) start(id);
    else if (path !== page.path) return;
    page = { path, stages, leads, stale: [], drawnFor: {}, errands: [] };
    spancores.forget();
    scrollTo(0, 0);
    refresh();
  }

  /** Show the URL, in which `field` has changed. */
  function refresh({ dragged = false, field = null } = {}) {
    showFrame();
    if (outage) return say(outage);
    body.state = "busy";
    if (page?.path !== pageOf()) {
      [page, run] = [{ path: pageOf() }, null];
      return set("path", { data: page.path });
    }
    if (!page.stages) return;
    if (failed) say("");
    failed = false;
    page.stale = [...new Set([...(page.leads[field] ?? []), ...page.stages])];
    // A drag waits for each reply, or it would never see one. Any other change overtakes it.
    if (!(dragged && run?.asking)) work();
  }

  /** What follows from the URL without the server. */
  function showFrame() {
    const theme = spancores.query().theme === "dark" ? "dark" : "light";
    if (body.theme !== theme) set("mantine", { forceColorScheme: theme });
    Object.assign(body, { theme, page: pageOf() });
    for (const link of document.querySelectorAll("nav a")) {
      link.search = location.search;
      link.setAttribute("aria-current", pageOf(link) === pageOf() && "page");
    }
    spancores.markAll();
  }

  /** Each state gives the next, or none. */
  async function work() {
    const mine = { asking: false };
    run = mine;
    for (let state = drawing; state && run === mine; ) state = await state(mine);
  }

  /** Ask for the first stale stage, and paint it. */
  async function drawing(mine) {
    const [stage] = page.stale;
    if (!stage) return reviewing;
    body.state = "busy";
    const reply = await ask(mine, stage);
    if (!reply) return null;
    if (!reply.outrun) page.stale = page.stale.filter((other) => other !== stage);
    page.drawnFor[stage] = circumstances(stage, reply);
    if (stage === page.stages[0]) succeed(reply);
    runErrands();
    return drawing;
  }

  /** Follow any background work, and find the stages that it or a new width has made stale. */
  async function reviewing(mine) {
    const reply = await ask(mine, "task");
    if (!reply) return null;
    if (reply.outrun) return drawing;
    if (!page.stages.length) succeed(reply);
    good = location.href;
    page.stale = page.stages.filter((one) => page.drawnFor[one] !== circumstances(one, reply));
    if (page.stale.length) return drawing;
    return reply.waiting ? waiting : ready;
  }

  async function waiting() {
    body.state = "waiting";
    await pause(POLL_MS);
    return reviewing;
  }

  function ready() {
    body.state = "ready";
    return null;
  }

  /** All that shapes a stage besides the URL: the work still awaited, and its charts' widths. */
  function circumstances(stage, { waiting, widths }) {
    const own = Object.entries(widths).filter(([id]) => spancores.stageOf(`${id}-plot`) === stage);
    return JSON.stringify([waiting, own]);
  }

  function question(stage, query) {
    const [widths, digests] = [spancores.widths(), spancores.digests()];
    return { tab, path: page.path, query, stage, widths, digests };
  }

  function replyTo(asked, route = "update") {
    return spancores
      .post(route, asked)
      .then((response) => response.json())
      .catch((error) => ({ error: error.message, changes: [] }));
  }

  /** The server's reply, once it is painted; or null, if it failed or has been overtaken. */
  async function ask(mine, stage) {
    const [search, asked] = [location.search, question(stage, spancores.query())];
    const early = foreseen && foreseen.text === JSON.stringify(asked) && foreseen.reply;
    foreseen = null;
    mine.asking = true;
    const reply = await patiently(mine, early || replyTo(asked));
    if (run !== mine) return null;
    await spancores.apply(stage, reply.changes, () => location.search !== search);
    mine.asking = false;
    if (run !== mine) return null;
    if ("error" in reply) return fail(reply.error);
    return { ...reply, widths: asked.widths, outrun: location.search !== search };
  }

  /** Await `reply`. If it is slow, show that the server is working, or how far it has compiled. */
  async function patiently(mine, reply) {
    let arrived = false;
    const isAwaited = () => !arrived && run === mine;
    pause(SLOW_MS).then(async () => {
      while (isAwaited()) {
        body.slow ??= "working";
        const { compiling, explanation } = await replyTo({}, "status");
        if (!isAwaited()) return;
        body.slow = compiling ? "compiling" : "working";
        if (compiling && !body.started) set("starting-text", { children: explanation });
        if (!body.started) set("starting-progress", { children: compiling ?? "" });
        await pause(STATUS_MS);
      }
    });
    await reply;
    arrived = true;
    delete body.slow;
    return reply;
  }

  /** Ask ahead for what `changes` would show first, since the user is likely to make them. */
  async function foresee(changes) {
    if (foreseen?.awaited || body.state !== "ready") return;
    const [stage] = page.leads[Object.keys(changes)[0]] ?? page.stages;
    const asked = question(stage, spancores.after(changes));
    const mine = { text: JSON.stringify(asked), reply: replyTo(asked), awaited: true };
    foreseen = mine;
    await mine.reply;
    mine.awaited = false;
  }

  function succeed({ implied = {}, outrun }) {
    if (!outrun) spancores.complete(implied);
    body.started = "shown";
    showFrame();
  }

  /** Keep what is shown, and return to the URL that describes it. */
  function fail(message) {
    const back = good !== null && pageOf(new URL(good)) === page.path;
    const moved = good !== location.href;
    if (back) history.replaceState(null, "", good);
    else body.started = "stranded";
    failed = true;
    Object.assign(page, { stale: [], errands: [] });
    spancores.distrust();
    say(message);
    showFrame();
    // The controls, and any stage that came before the error, still show the URL that failed.
    if (!(back && moved && message)) return ready();
    page.stale = [...page.stages];
    work();
    return null;
  }

  /** Stop asking, and say why. The URL may still change, and `resume` then shows it. */
  function suspend(reason) {
    [outage, run, foreseen] = [reason, null, null];
    body.state = "suspended";
    say(reason);
  }

  function resume() {
    outage = null;
    say("");
    if (!page.stages) page.path = null; // Its layout never came, so `refresh` must ask again.
    refresh();
  }

  function say(message) {
    set("error-text", { children: message });
    set("error", { hidden: !message });
  }

  /** Call `act` once `stage` shows the URL, and after all that was asked for before it. */
  function whenDrawn(stage, act) {
    if (!page.stages) return;
    page.errands.push({ stage, act });
    runErrands();
  }

  function runErrands() {
    while (page.errands?.length && !page.stale.includes(page.errands[0].stage)) {
      page.errands.shift().act();
    }
  }

  let resizing = null;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => body.state === "ready" && !failed && work(), POLL_MS);
  });

  Object.assign(spancores, {
    refresh,
    opened,
    suspend,
    resume,
    say,
    whenDrawn,
    foresee,
    hasFailed: () => failed,
    isStranded: () => body.started === "stranded",
  });
})((window.spancores ??= {}));
