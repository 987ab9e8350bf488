// Turns what the user does into changes of the URL.
(function (spancores) {
  "use strict";

  const DOUBLE_CLICK_MS = 1000;
  const PLAY_MS = 350;
  const PLAY_STEPS = 200;

  // From a control's value to the URL's text. Null is the default, and undefined is no news.
  const CODECS = {
    plain: (value) => (typeof value === "boolean" ? (value ? "on" : "off") : value),
    chosen: (value) => value ?? undefined, // A menu empties itself when its options change.
    range: ([first, last]) => (first === last ? first : `${first}-${last}`),
    list: (values) => values.join(),
    json: (model) => (Object.keys(model ?? {}).length ? JSON.stringify(model) : null),
    row: (rows) => rows?.ids?.[0] ?? rows?.[0]?.core,
    doublings: (value) => `${Math.round(2 ** value / 5) * 5}m`,
    sort(columns) {
      const sorted = columns.find((column) => column.sort);
      if (columns.length) return sorted ? `${sorted.colId}:${sorted.sort}` : null;
    },
  };

  function encode(codec, value) {
    const text = value === undefined ? value : CODECS[codec](value);
    return text === null || text === undefined ? text : String(text);
  }

  /** A bound control has a new value: from the user, or as an echo of the server's. */
  function edited({ id, prop, field, codec, dragged }, value) {
    const key = `${id}.${prop}`;
    const text = encode(codec, value);
    if (!spancores.isFilled(id) && !spancores.isStranded()) return;
    if ((text ?? null) === (encode(codec, spancores.shown(key)) ?? null)) return;
    spancores.touch(key, value);
    const unchanged = text === (spancores.query()[field] ?? null) && !spancores.hasFailed();
    if (text !== undefined && !unchanged) spancores.change({ [field]: text }, { dragged });
  }

  let beforeClick = null;

  /** Whatever can be clicked in a figure carries the change that it stands for. */
  function clicked(id, event) {
    const link = event?.points[0]?.customdata;
    if (!link) return;
    spancores.set(id, { clickData: null }); // Or a second click on the same point would be no news.
    const { core = null, anchor = null } = spancores.query();
    beforeClick = { at: performance.now(), fields: { core, anchor } };
    follow(Object.fromEntries(new URLSearchParams(link)));
  }

  function follow(changes) {
    spancores.change(changes);
    if (changes.person) document.getElementById("person-card")?.scrollIntoView({ block: "nearest" });
  }

  function zoomed(id, event) {
    const find = (pattern) => Object.entries(event ?? {}).find(([name]) => pattern.test(name))?.[1];
    const [low, high] = [find(/^xaxis\d*\.range\[0]/), find(/^xaxis\d*\.range\[1]/)];
    if (low === undefined && !find(/^xaxis\d*\.autorange/)) return;
    spancores.touch(`${id}.figure.layout`);
    const [first, last] = [Math.floor(low), Math.ceil(high) - 1].map((end) => Math.max(end, 0));
    if (low !== undefined) return spancores.change({ zoom: `${first}-${last}` });
    // A double click undoes the zoom. Its first half was not meant to select anything.
    const selected = performance.now() - (beforeClick?.at ?? -Infinity) < DOUBLE_CLICK_MS;
    spancores.change({ zoom: null, ...(selected && beforeClick.fields) });
  }

  let player = null;

  function play(on) {
    clearInterval(player);
    player = on ? setInterval(advance, PLAY_MS) : null;
    document.getElementById("play")?.setAttribute("aria-pressed", on);
    if (on && spancores.shown("cursor.value") >= spancores.shown("cursor.max")) {
      moveCursor(spancores.shown("cursor.min"));
    }
  }

  function advance() {
    if (document.body.dataset.state === "busy") return;
    const [min, max, at] = ["min", "max", "value"].map((name) => spancores.shown(`cursor.${name}`));
    if (at < max) moveCursor(Math.min(at + Math.ceil((max - min) / PLAY_STEPS), max));
    else play(false);
  }

  const moveCursor = (to) => spancores.change({ cursor: String(to) }, { dragged: true });

  /** The end of an action on the server: an error to show, or a change of view. */
  function conclude({ error, change, path }) {
    spancores.say(error ?? "");
    if (change) spancores.change(change, { path });
  }

  const CLICKS = {
    "[data-view]": (button) => follow(JSON.parse(button.dataset.view)),
    "[data-export]": (button) => spancores.openExport(button.dataset.export),
    "[data-download]": (button) => spancores.saveFrom(button),
    "nav a": (link) => spancores.change({ zoom: null }, { path: link.pathname }),
    ".skip": () => document.getElementById("main").focus(),
    "#play": () => play(player === null),
    "#error-close": () => spancores.say(""),
    "#theme-switch": () =>
      spancores.change({ theme: document.body.dataset.theme === "dark" ? "light" : "dark" }),
  };

  addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    for (const [selector, act] of Object.entries(CLICKS)) {
      const target = event.target.closest?.(selector);
      if (target && !target.disabled) {
        event.preventDefault();
        return act(target);
      }
    }
  });

  // A debounced Autocomplete reports only when it is left, even after an option is picked.
  function commitPick({ type, key, target }) {
    const input = document.activeElement;
    const picked = type === "click" ? target.closest?.("[role=option]") : key === "Enter";
    if (picked && input.matches(".mantine-Autocomplete-input")) {
      setTimeout(() => input.dispatchEvent(new FocusEvent("focusout", { bubbles: true })));
    }
  }

  addEventListener("click", commitPick);
  addEventListener("keyup", commitPick);

  // These use the arrow keys themselves.
  const OWN_KEYS =
    "input:not([type=checkbox]), [role=slider], [role=tab], [role=dialog], [role=menu], .ag-root-wrapper";

  addEventListener("keydown", (event) => {
    const id = { ArrowLeft: "previous-day", ArrowRight: "next-day" }[event.key];
    const plain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    if (id && plain && !event.target.closest?.(OWN_KEYS)) document.getElementById(id)?.click();
  });

  window.dashMantineFunctions = {
    everyOption: ({ options }) => options,
    dayLabel(day, { firstDate, dated }) {
      if (!dated) return `Day ${firstDate + day}`;
      const format = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
      return new Date((firstDate + day - 1) * 86400e3).toLocaleDateString("en-GB", format);
    },
  };

  Object.assign(spancores, { edited, clicked, zoomed, conclude });
})((window.spancores ??= {}));
