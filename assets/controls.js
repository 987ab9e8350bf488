// Turns what the user does into changes of the URL.
(function (spancores) {
  "use strict";

  const PLAY_MS = 350;
  const PLAY_STEPS = 200;

  // From a control's value to the URL's text. Null is the default, and undefined is no news.
  const CODECS = {
    plain: (value) => (typeof value === "boolean" ? (value ? "on" : "off") : value),
    chosen: (value) => value ?? undefined, // A menu empties itself when its options change.
    range: ([first, last]) => (first === last ? first : `${first}-${last}`),
    lines: (text) => text.split("\n").filter(Boolean).join(),
    json: (model) => (Object.keys(model ?? {}).length ? JSON.stringify(model) : null),
    names: (names) =>
      names.map((name) => (/[",]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(),
    link: (rows) => rows?.ids?.[0] ?? rows?.[0]?.link,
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
    const text = encode(codec, value);
    if (!spancores.isFilled(id) && !spancores.isStranded()) return;
    if ((text ?? null) === (encode(codec, spancores.shown(id, prop)) ?? null)) return;
    spancores.touch(`${id}.${prop}`, value);
    if (text === undefined) return;
    if (codec === "link") return follow(spancores.changesOf(text));
    const unchanged = text === (spancores.query()[field] ?? null) && !spancores.hasFailed();
    if (!unchanged) spancores.change({ [field]: text }, { dragged });
  }

  /** Make a change, and if it names a tab, bring that into sight. */
  function follow(changes) {
    spancores.change(changes);
    const reveal = () => document.getElementById("views")?.scrollIntoView({ block: "nearest" });
    if (changes.tab) spancores.whenDrawn("tab", reveal);
  }

  /** A button's target is the server's, so after a quick click it must first catch up. */
  function press(button) {
    const stage = spancores.stageOf(button.id);
    const target = () => JSON.parse(spancores.shown(button.id, "data-view") ?? button.dataset.view);
    spancores.whenDrawn(stage, () => spancores.shown(button.id, "disabled") || follow(target()));
  }

  let player = null;
  const slider = (name) => spancores.shown("cursor", name);

  function play(on) {
    clearInterval(player);
    player = on ? setInterval(advance, PLAY_MS) : null;
    document.getElementById("play")?.setAttribute("aria-pressed", on);
    if (on && slider("value") >= slider("max")) moveCursor(slider("min"));
  }

  function advance() {
    if (document.body.dataset.state === "busy") return;
    const [min, max, at] = ["min", "max", "value"].map(slider);
    if (at < max && document.getElementById("cursor"))
      moveCursor(Math.min(at + Math.ceil((max - min) / PLAY_STEPS), max));
    else play(false);
  }

  const moveCursor = (to) => spancores.change({ cursor: String(to) }, { dragged: true });

  /** The end of an action on the server: an error to show, or a change of view. */
  function conclude({ error, change, path }) {
    spancores.say(error ?? "");
    if (change) spancores.change(change, { path });
  }

  const CLICKS = {
    "nav a": (link) =>
      spancores.change(
        { zoom: null, ...JSON.parse(link.dataset.view ?? "{}") },
        { path: spancores.pageOf(link) },
      ),
    "[data-view]": press,
    "[data-export]": (button) => spancores.openExport(button.dataset.export),
    "[data-download]": (button) => spancores.saveFrom(button),
    "#sidebar-switch": (button) =>
      button.setAttribute("aria-expanded", document.body.toggleAttribute("data-settings")),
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

  // Dash takes frames to report an edit. A control that is `at_once` has the server begin meanwhile.
  function editedAtOnce({ type, key, isComposing, target }) {
    const { id, checked, value, dataset } = target;
    if (!dataset?.edits) return;
    const binding = { id, field: dataset.edits, codec: "plain" };
    if (target.type === "checkbox") {
      if (type === "click") edited({ ...binding, prop: "checked" }, checked);
    } else if (key === "Enter" && !isComposing) {
      edited({ ...binding, prop: "value" }, value);
    }
  }

  addEventListener("click", editedAtOnce, { capture: true });
  addEventListener("keydown", editedAtOnce, { capture: true });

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
    "input:not([type=checkbox]), textarea, [role=slider], [role=dialog], [role=menu], .ag-root-wrapper";

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (key === "Enter" && target.matches?.(".ag-cell")) target.click(); // The grid knows only Space.
    const step = { ArrowLeft: "previous", ArrowRight: "next" }[key];
    if (!step || target.closest?.(OWN_KEYS)) return;
    const tab = target.closest?.("[role=tab]");
    const button = tab ? tab[`${step}ElementSibling`] : document.getElementById(`${step}-day`);
    if (tab) button?.focus();
    if (button?.dataset.view) press(button);
  });

  window.dashMantineFunctions = {
    everyOption: ({ options }) => options,
    dayLabel(day, { firstDate, dated }) {
      if (!dated) return `Day ${firstDate + day}`;
      const format = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
      return new Date((firstDate + day - 1) * 86400e3).toLocaleDateString("en-GB", format);
    },
  };

  Object.assign(spancores, { edited, follow, conclude });
})((window.spancores ??= {}));
